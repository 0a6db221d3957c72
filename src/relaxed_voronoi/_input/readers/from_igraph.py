"""igraph's graphs. Its licence is the GPL, so we use its objects and never import it."""

from typing import Any

from ..records.records import Records
from ..records.request import Request
from .elements import Elements


def convert(graph: Any, request: Request) -> list[Records]:
    """Vertices are named by their attribute `name`, if each has its own; otherwise by index."""
    elements, directed = Elements("the graph", "vertex"), graph.is_directed()
    for vertex in graph.vs:
        elements.add_vertex(f"vertex {vertex.index}", vertex.index, vertex.attributes())
    for edge in graph.es:
        tail, head = edge.tuple
        elements.add_edge(f"edge {edge.index}", tail, head, edge.attributes(), one_way=directed)
    attributes = graph.vs.attributes()
    # A graph that came from NetworkX has its names under "_nx_name".
    named_by = "_nx_name" if "_nx_name" in attributes else "name"
    crs = graph["crs"] if "crs" in graph.attributes() else None
    return [elements.records(named_by=named_by, crs=crs)]
