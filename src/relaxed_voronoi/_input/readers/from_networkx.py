"""NetworkX's four kinds of graph."""

from typing import Any

from ..._errors import shown
from ..._runtime.arrays import ints
from ..records.records import Ends, Records
from ..records.request import Request
from ..records.table import table_of_records


def convert(graph: Any, request: Request) -> list[Records]:
    names = list(graph)
    positions = {name: position for position, name in enumerate(names)}
    listed = list(graph.edges(data=True))
    ends = ints([positions[name] for edge in listed for name in edge[:2]]).reshape(-1, 2)
    # Columns are read late, and the caller may change theirs.
    vertices = table_of_records(
        "the graph",
        [dict(data) for _, data in graph.nodes(data=True)],
        lambda v: f"vertex {shown(names[v])}",
    )
    edges = table_of_records(
        "the graph",
        [dict(edge[2]) for edge in listed],
        lambda e: f"the edge from {shown(names[ends[e, 0]])} to {shown(names[ends[e, 1]])}",
    )
    vertices.crs = edges.crs = graph.graph.get("crs")
    return [Records(edges, vertices, Ends(names, *ends.T), directed=graph.is_directed())]
