"""Our own output folder, read back, so that an audit meets the network that was reduced."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._errors import InputError, counted, notice, shown
from .._graph.graph import Graph
from .._graph.terminals import Sites
from .._input.gate import as_graph
from .._input.read import read_graph
from .._input.sites.place import place
from .writers.summary import FORMAT_VERSIONS, Summary, heading

if TYPE_CHECKING:
    import pandas as pd

_REMEDY = "Name the terminals with --terminals."


@dataclass(frozen=True)
class Stored:
    """The `summary.json` beside a `clusters.csv`. The table alone does not say enough."""

    file: Path
    summary: Summary

    @classmethod
    def beside(cls, clusters: Path) -> "Stored | None":
        """None unless there is a summary of ours."""
        file = clusters.with_name("summary.json") if clusters.name == "clusters.csv" else None
        if file is None or not file.is_file():
            return None
        with _blamed(file):
            summary = json.loads(file.read_bytes())
            if not isinstance(summary, dict) or "format_version" not in summary:
                return None
            version = summary["format_version"]
            if version not in FORMAT_VERSIONS:
                newest = FORMAT_VERSIONS[-1]
                raise InputError(f"it has format {shown(version)}, and this version reads {newest}")
            if version > 1 and not isinstance(summary.get("directed"), bool):
                raise InputError(f"it has format {version}, but does not give the direction")
        return cls(file, summary)

    def reading(self) -> dict[str, Any]:
        """The keywords with which the graph was read."""
        with _blamed(self.file):
            options = dict(self.summary.get("input", {}).get("options", {}))
        if "directed" in self.summary:
            options["directed"] = self.summary["directed"]
        return options

    def check_weight(self, graph: Graph) -> None:
        weight = None if graph.weight is None else str(graph.weight)
        if (theirs := self.summary.get("weight", weight)) != weight:
            notice(
                f"{self.file} was weighted by {shown(theirs)}, and this audit by {shown(weight)}"
            )

    def with_terminals(self, graph: Graph) -> tuple[Graph, Sites | None]:
        """The graph with the sites placed on it again, if they were; and the terminals."""
        if "terminal_names" not in self.summary:
            return graph, None
        with _blamed(self.file):
            plain = [{"name": name, "vertex": name} for name in self.summary["terminal_names"]]
            sites = self.summary.get("sites", plain)
            if self.summary.get("snap") == "edge":
                import pandas as pd

                spots = pd.DataFrame(sites, columns=["name", "x", "y"])
                graph = place(graph, spots, name_column="name")[0]
            found = [graph.names.position(site["vertex"], "its terminal") for site in sites]
            names = [site["name"] for site in sites]
        notice(f"took {counted(len(plain), 'terminal')} from {self.file}")
        return graph, Sites(tuple(names), tuple(graph.names[found]))

    def closing(self, graph: Graph) -> Graph:
        """The graph with the vertices closed that were."""
        with _blamed(self.file, "Name the closed vertices with --no-through."):
            closed = self.summary.get("no_through")
            return as_graph(graph, no_through=closed) if closed else graph

    def minor(self, graph: Graph, terminals: Sites | None) -> "Graph | pd.DataFrame | None":
        """The stored edges, where the clusters alone do not give them and the job is the same."""
        if not (self.summary.get("fitted") or self.summary.get("dropped_edges")):
            return None
        file, then = self.file.with_name("minor.csv"), self.summary
        now = heading(graph)
        same = all(
            now[key] == then.get(key) for key in ("directed", "no_through", "weight", "edges")
        )
        names = set(map(str, graph.terminals if terminals is None else terminals))
        if not same or names != set(then.get("terminal_names", ())):
            notice(f"left out {file}, which was made for another graph or other terminals")
            return None
        if not file.is_file():
            raise InputError(
                f"{file} is missing, and the clusters alone do not give its edges. To audit the "
                "clusters with every edge at its true weight, add --minor none."
            )
        notice(f"took the edges and their weights from {file}")
        if then.get("minor_edges") == 0:
            import pandas as pd

            return pd.DataFrame(columns=["source", "target", "weight"])
        return read_graph(file, weight="weight", directed=graph.directed)


@contextmanager
def _blamed(file: Path, remedy: str = _REMEDY) -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise InputError(f"{file} cannot be used: {str(error).rstrip('.?')}. {remedy}") from error
