"""The options that say what to read."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import relaxed_voronoi as rv

from .._errors import InputError, notice
from .options import conditions

if TYPE_CHECKING:
    from .._graph.graph import Graph
    from .._graph.terminals import Sites

#: What --no-through takes for the terminals themselves.
_TERMINALS = "terminals"


def choosing(metavar: str, help: str) -> Any:
    return Option(metavar=metavar, help=help, rich_help_panel="Terminals")


def reading(metavar: str, help: str) -> Any:
    return Option(metavar=metavar, help=help, rich_help_panel="Reading")


Layer = Annotated[
    str | None, reading("NAME", "Which sheet, layer or tree: its name, or its number from 1.")
]
Encoding = Annotated[str | None, reading("NAME", "The text's encoding, such as cp1252.")]
Decimal = Annotated[str | None, reading(".|,", "The decimal mark, where a file leaves it open.")]


@dataclass
class Network:
    graph: Annotated[
        list[str] | None,
        Argument(
            metavar="GRAPH",
            help="One or more files of edges, compressed or not, or a folder; - is standard input.",
            show_default=False,
        ),
    ] = None
    example: Annotated[
        bool, Option("--example", help="Use the built-in town and its sites, in place of GRAPH.")
    ] = False
    weight: Annotated[
        str | None, reading("NAME", "The column or attribute of weights; none counts each as 1.")
    ] = None
    default_weight: Annotated[float | None, reading("X", "The weight of edges without one.")] = None
    directed: Annotated[
        bool | None,
        Option(
            "--directed/--two-way",
            help="Keep one-way edges and closed zones, or drop them without a notice.",
            rich_help_panel="Reading",
            show_default=False,
        ),
    ] = None
    no_through: Annotated[
        str | None,
        reading(
            "FILE|a,b,c",
            "Vertices where a route may start or end, but not pass through; or the word terminals.",
        ),
    ] = None
    mode: Annotated[str | None, reading("NAME", "Keep the ways open to: drive, bike or walk.")] = (
        None
    )
    where: Annotated[
        list[str] | None,
        reading("NAME=A,B", "Keep the edges with one of these values. May be repeated."),
    ] = None
    speed: Annotated[
        str | None, reading("NAME|X", "A column or a number: weights become length over speed.")
    ] = None
    source: Annotated[str | None, reading("NAME", "The column of each edge's first end.")] = None
    target: Annotated[str | None, reading("NAME", "The column of each edge's other end.")] = None
    vertices: Annotated[
        str | None, reading("FILE", "A file of the vertices' coordinates and attributes.")
    ] = None
    format: Annotated[
        str | None, reading("NAME", "Such as csv or graphml; by default, told from the content.")
    ] = None
    layer: Layer = None
    geographic: Annotated[
        bool | None,
        Option(
            "--geographic/--no-geographic",
            help="Whether x and y are longitude and latitude.",
            rich_help_panel="Reading",
            show_default=False,
        ),
    ] = None
    crs: Annotated[
        str | None, reading("EPSG:N", "The reference system of the files that state none.")
    ] = None
    join_within: Annotated[
        float | None, reading("METRES", "Join line ends that miss each other by this much.")
    ] = None
    encoding: Encoding = None
    decimal: Decimal = None

    def read(self, stored: Mapping[str, Any] | None = None) -> "Graph":
        """`stored` has keywords of `read_graph` for the options that are not given."""
        options = {name: value for name, value in asdict(self).items() if value is not None}
        paths, example = options.pop("graph", None), options.pop("example")
        closed = options.pop("no_through", None)
        if example:
            directed = options.pop("directed", (stored or {}).get("directed"))
            if paths or options:
                raise InputError("--example reads no file. Leave out GRAPH and how to read it.")
            graph = rv.example(directed=bool(directed))[0]
        elif paths:
            if self.where:
                options["where"] = conditions(self.where, "--where")
            if self.speed is not None:
                with suppress(ValueError):
                    options["speed"] = float(self.speed)
            graph = rv.read_graph(paths, **{**(stored or {}), **options})
        else:
            raise InputError("there is no graph. Name its file, or try --example.")
        if closed is None or closed == _TERMINALS:
            return graph
        try:
            names = rv.read_terminals(closed, graph, encoding=self.encoding, decimal=self.decimal)
        except InputError as error:
            reason = str(error).replace("terminal ", "vertex ", 1)
            raise InputError(f"--no-through: {reason}") from error
        return rv.as_graph(graph, no_through=names)

    def demand(self, path: str | None, graph: "Graph", terminals: "Sites | None") -> Any:
        """What to pass as `demand`: the path itself, unless its text needs our options."""
        if path is None or (self.encoding is None and self.decimal is None):
            return path
        from .._input.side.demand import read_demand
        from .._input.sites.gate import graph_terminals

        chosen = graph_terminals(graph, terminals)
        return read_demand(path, graph, chosen, encoding=self.encoding, decimal=self.decimal)

    def closing_terminals(self, graph: "Graph", terminals: "Sites | None") -> "Graph":
        """`graph` with its terminals closed, if that was asked for."""
        from .._graph.graph import details

        if self.no_through != _TERMINALS:
            return graph
        if details(graph).hosts is not None:
            notice(
                "closed sites that stand along a street block it for all other trips. To keep the "
                "streets open, leave out --no-through"
            )
        return rv.as_graph(graph, no_through=graph.terminals if terminals is None else terminals)


@dataclass
class TerminalChoice:
    terminals: Annotated[
        str | None,
        choosing(
            "FILE|a,b,c",
            "The vertices that matter: a list, or a file of names or of coordinates. "
            "By default, those that the graph's file declares.",
        ),
    ] = None

    terminal_column: Annotated[
        str | None, choosing("NAME", "The column of that file which names the vertices.")
    ] = None
    name_column: Annotated[
        str | None, choosing("NAME", "The column of that file with the sites' own names.")
    ] = None
    terminal_layer: Annotated[str | None, choosing("NAME", "That file's sheet or layer.")] = None
    terminal_attribute: Annotated[
        str | None,
        choosing("NAME[=VALUE]", "Take the vertices where this attribute is set, or has a value."),
    ] = None

    @property
    def given(self) -> bool:
        return any(value is not None for name, value in asdict(self).items() if name != "snap")

    def read(self, graph: Any, network: Any) -> Any:
        """What to pass as `terminals`: None stands for those that the graph declares.

        `graph` may be points, and `network` any group with `encoding` and `decimal`.
        """
        if not self.given:
            return rv.example()[1] if getattr(network, "example", False) else None
        return rv.read_terminals(self.terminals, graph, **self._options(network))

    def _options(self, network: Any) -> dict[str, Any]:
        return {
            "column": self.terminal_column,
            "attribute": self.terminal_attribute,
            "name_column": self.name_column,
            "layer": self.terminal_layer,
            "encoding": network.encoding,
            "decimal": network.decimal,
        }


@dataclass
class SiteChoice(TerminalChoice):
    """Terminals on a graph, where they may stand along its edges."""

    snap: Annotated[
        str | None,
        choosing(
            "vertex|edge",
            "Where sites with coordinates go. By default, to an edge on OpenStreetMap's streets, "
            "and otherwise to a vertex.",
        ),
    ] = None

    def problem(self, network: Network) -> "tuple[Graph, Sites | None]":
        """The graph, and what to pass as `terminals`."""
        return self.on(network.read(), network)

    def on(self, graph: "Graph", network: Network) -> "tuple[Graph, Sites | None]":
        if self.given:
            graph, sites = self._found(graph, self.terminals, network, self._options(network))
            return network.closing_terminals(graph, sites), sites
        declared = self.read(graph, network)
        return network.closing_terminals(graph, declared), declared

    def further(self, graph: "Graph", source: str, network: Network) -> "tuple[Graph, Sites]":
        """More sites, from a list or from a file whose columns have the usual names."""
        text = {"encoding": network.encoding, "decimal": network.decimal}
        return self._found(graph, source, network, text)

    def _found(
        self, graph: "Graph", source: str | None, network: Network, options: dict[str, Any]
    ) -> "tuple[Graph, Sites]":
        from .._input.sites.place import graph_and_terminals

        return graph_and_terminals(graph, source, snap=self.snap, crs=network.crs, **options)


def named_files(values: Iterable[Any]) -> list[Path]:
    """The files that these values of options name, which must then not be overwritten."""
    words = (word for value in values for word in (value if isinstance(value, list) else [value]))
    paths = (os.path.expanduser(word) for word in words if isinstance(word, str | Path))
    return [Path("/dev/stdin" if path == "-" else path) for path in paths]
