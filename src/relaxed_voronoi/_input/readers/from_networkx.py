"""Graphs with attributes on their vertices and edges: NetworkX's four kinds, and their like."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ..._errors import shown
from ..._runtime.arrays import Bools, Ints, ints
from ..records.records import Ends, Records
from ..records.request import Request
from ..records.table import Place, table_of_records


def convert(graph: Any, request: Request) -> list[Records]:
    names = list(graph)
    positions = {name: position for position, name in enumerate(names)}
    listed = list(graph.edges(data=True))
    ends = ints([positions[name] for edge in listed for name in edge[:2]]).reshape(-1, 2)
    # Columns are read late, and the caller may change theirs.
    nodes, edges = [dict(d) for _, d in graph.nodes(data=True)], [dict(e[2]) for e in listed]
    crs = graph.graph.get("crs")
    return [attributed("the graph", names, nodes, ends, edges, graph.is_directed(), crs)]


def attributed(
    origin: str,
    names: Sequence[Hashable],
    nodes: Sequence[Mapping[Any, Any]],
    ends: Ints,
    edges: Sequence[Mapping[Any, Any]],
    directed: bool | Bools,
    crs: object,
    vertex_place: Place | None = None,
    edge_place: Place | None = None,
) -> Records:
    """`nodes` has a dict for each of `names`, and `edges` one for each pair of `ends`."""

    def between(edge: int) -> str:
        return f"the edge from {shown(names[ends[edge, 0]])} to {shown(names[ends[edge, 1]])}"

    vertices = table_of_records(
        origin, nodes, vertex_place or (lambda v: f"vertex {shown(names[v])}")
    )
    links = table_of_records(origin, edges, edge_place or between)
    vertices.crs = links.crs = crs
    return Records(links, vertices, Ends(names, ends[:, 0], ends[:, 1]), directed=directed)
