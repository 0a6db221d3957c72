"""A result as features on a map: what every map format holds."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._clustering.on_graphs.partition import Partition
from ..._errors import InputError, counted, did_you_mean, notice, shown
from ..._graph.annotations import has_own_names
from ..._graph.courses import Shapes, course, edge_lines
from ..._graph.graph import Graph, Name, network, own_edge_columns, own_vertex_columns
from ..._graph.terminals import site_points
from ..._paths.pairs import Paths
from ..._reduction.result import Reduction
from ..._runtime.arrays import Ints, Longs
from ..subject import Subject
from .areas import service_areas
from .shapes import lines_through, points_at
from .streets import Pieces, Streets, cut, streets_of, whole

#: The layer for each kind of feature.
LAYERS = {
    "edge": "edges",
    "terminal": "terminals",
    "junction": "junctions",
    "vertex": "vertices",
    "site": "sites",
    "street": "streets",
    "area": "areas",
}
#: A list, with None where there is no value; or an array of numbers or of truth values.
Column = Any


class Features(NamedTuple):
    #: "Point", "LineString" or "MultiPolygon".
    geometry: str
    shapes: Shapes
    #: The first is `kind`.
    columns: dict[str, Column]

    def of_kind(self, kind: str) -> "Features":
        rows = np.flatnonzero(np.array(self.columns["kind"], object) == kind)
        if len(rows) == len(self.shapes):
            return self
        columns = {title: picked(values, rows) for title, values in self.columns.items()}
        return Features(self.geometry, self.shapes[rows], columns)


class Atlas:
    """The features of one result, each kind made when it is asked for.

    `spell` turns a list of names into what a format stores of them.
    """

    def __init__(
        self, subject: Subject, spell: Callable[[Collection[Name]], list[Any]] = list
    ) -> None:
        self.subject, self._graph, self._result = subject, subject.graph, subject.result
        self._spell, self._names = spell, spell(subject.graph.names)
        # Each ends in None, which the label -1 picks.
        self._clusters = [*spell(subject.clusters), None]
        self._sites = [*map(subject.site_names.get, subject.clusters), None]

    @cached_property
    def streets(self) -> Streets:
        return streets_of(self._graph)

    @cached_property
    def pieces(self) -> Pieces:
        if isinstance(self._result, Partition):
            return cut(self.streets, self.subject, self._result.towards)
        return whole(self.streets, self.subject.labels)

    def features(self) -> Iterator[Features]:
        """All of them. The vertices stay together, in their order."""
        return (make() for make in dict.fromkeys(self._makers().values()))

    def layers(self) -> Iterator[tuple[str, Features]]:
        """By name: each that has features, and always that of the edges, on which scripts rely."""
        for i, features in enumerate(self.features()):
            kinds = set(features.columns["kind"]) if i else {"edge"}
            yield from ((LAYERS[kind], features.of_kind(kind)) for kind in LAYERS if kind in kinds)

    def layer(self, name: str) -> Features:
        kinds = {LAYERS[kind]: kind for kind in self._makers()}
        if not isinstance(name, str) or name not in kinds:
            raise InputError(
                f"this result has no layer {shown(name)}. It has {', '.join(kinds)}."
                f"{did_you_mean(name, kinds)}"
            )
        return self._makers()[kinds[name]]().of_kind(kinds[name])

    def _makers(self) -> dict[str, Callable[[], Features]]:
        makers = {"edge": self._edges}
        makers |= dict.fromkeys(["terminal", "junction", "vertex"], self.vertices)
        if (sites := self.subject.sites) and (has_own_names(sites) or sites.moves is not None):
            makers["site"] = self._own_sites
        if isinstance(self._result, Partition):
            makers |= {"street": self._cut_streets, "area": self._areas}
        return makers

    def _edges(self) -> Features:
        """Those of a reduction follow their routes."""
        result = self._result
        drawn = result.minor if isinstance(result, Reduction) else self._graph
        tails, heads, weights = network(drawn).edges()
        columns = {"weight": weights, "directed": np.full(len(weights), drawn.directed)}
        if isinstance(result, Reduction):
            if self.subject.site_names:
                columns["source_site"] = picked(self._sites, tails)
                columns["target_site"] = picked(self._sites, heads)
            tails, heads = result.kept[tails], result.kept[heads]
            lines = _routes(self._graph, tails, heads)
        else:
            lines = edge_lines(self._graph, tails, heads)
        columns = self._ends(tails, heads) | columns
        return _features("edge", "LineString", lines, columns, own_edge_columns(drawn))

    def vertices(self, chosen: Longs | None = None) -> Features:
        """Those at these positions, or all."""
        graph, subject = self._graph, self.subject
        assert graph.coordinates is not None
        rows = np.arange(graph.vertex_count) if chosen is None else chosen
        kinds = np.full(graph.vertex_count, "vertex", object)
        kinds[subject.junctions], kinds[subject.terminals] = "junction", "terminal"
        if unplaced := int(np.count_nonzero(~np.isfinite(graph.coordinates).all(axis=1))):
            count = counted(unplaced, "vertex", "vertices")
            notice(f"the map has no geometry for {count} without coordinates")
        columns = {"kind": kinds[rows].tolist(), **self._members(subject.labels[rows])}
        columns["vertex"] = picked(self._names, rows)
        if len(closed := network(graph).closed):
            columns["no_through"] = closed[rows]
        carrier, own_rows = graph, rows
        if isinstance(self._result, Reduction):
            carrier, kept = self._result.minor, np.full(graph.vertex_count, -1)
            kept[self._result.kept] = np.arange(carrier.vertex_count)
            own_rows = kept[rows]
        carried = {
            title: picked([*values, None], own_rows)
            for title, values in own_vertex_columns(carrier).items()
        }
        return _features("vertex", "Point", points_at(graph.coordinates[rows]), columns, carried)

    def _own_sites(self) -> Features:
        """Each where it stood before it was moved, or else at its vertex."""
        graph, sites = self._graph, self.subject.sites
        assert graph.coordinates is not None
        assert sites is not None
        vertices = np.array(list(map(graph.names.position, sites.vertices)), np.int64)
        columns = {
            "site": self._spell(sites.names),
            "vertex": picked(self._names, vertices),
            "cluster": picked(self._clusters, self.subject.labels[vertices]),
        }
        moves = {} if sites.moves is None else {"move": np.array(sites.moves, float)}
        stood = site_points(sites)
        points = points_at(graph.coordinates[vertices] if stood is None else stood)
        return _features("site", "Point", points, columns | moves)

    def _cut_streets(self) -> Features:
        streets, (rows, labels, shares, lines) = self.streets, self.pieces
        columns = self._ends(streets.tails[rows], streets.heads[rows]) | self._members(labels)
        columns |= {"weight": self._piece_weights(), "share": shares}
        return _features(
            "street", "LineString", lines, columns | {"directed": streets.one_way[rows]}
        )

    def _areas(self) -> Features:
        labels, count = np.array(list(self.subject.captions())), len(self._clusters)
        sizes = np.bincount(self.subject.labels + 1, minlength=count)[1:]
        weights = np.bincount(self.pieces.labels + 1, self._piece_weights(), count)[1:]
        columns = self._members(labels) | {"cluster_size": sizes[labels], "weight": weights[labels]}
        return _features(
            "area", "MultiPolygon", service_areas(self.subject, self.pieces)[labels], columns
        )

    def _piece_weights(self) -> Column:
        lighter = np.minimum(self.streets.along, self.streets.against)
        return lighter[self.pieces.streets] * self.pieces.shares

    def _ends(self, tails: Ints, heads: Ints) -> dict[str, Column]:
        return {"source": picked(self._names, tails), "target": picked(self._names, heads)}

    def _members(self, labels: Ints) -> dict[str, Column]:
        if isinstance(self._result, Graph):
            return {}
        sites = {"site": picked(self._sites, labels)} if self.subject.site_names else {}
        return {"cluster": picked(self._clusters, labels), **sites}


def check_coordinates(graph: Graph, purpose: str) -> None:
    if graph.coordinates is None:
        raise InputError(
            f"{purpose} needs coordinates, and the graph has none. Add a file of them with "
            "--vertices (vertices= in Python), or write GraphML."
        )


def picked(values: Column, rows: Ints | Longs) -> Column:
    if isinstance(values, np.ndarray):
        return values[rows]
    return list(map(values.__getitem__, rows.tolist()))


def _features(
    kind: str,
    geometry: str,
    shapes: Shapes,
    columns: dict[str, Column],
    carried: Mapping[str, Sequence[Any]] | None = None,
) -> Features:
    columns = {"kind": [kind] * len(shapes), **columns}
    for title, values in (carried or {}).items():
        # A GeoPackage has two columns of its own, and takes no notice of case.
        while str(title).casefold() in {"fid", "geom", "geometry", *map(str.casefold, columns)}:
            title = f"{title}_"
        columns[str(title)] = values
    return Features(geometry, shapes, columns)


def _routes(graph: Graph, tails: Ints, heads: Ints) -> Shapes:
    paths, ends = Paths(network(graph)), zip(tails.tolist(), heads.tolist(), strict=True)
    courses = [course(graph, paths.between(u, v)) for u, v in ends]
    return lines_through(np.concatenate([np.empty((0, 2)), *courses]), list(map(len, courses)))
