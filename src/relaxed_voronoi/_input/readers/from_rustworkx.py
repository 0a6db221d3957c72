"""rustworkx's graphs, whose nodes and edges each hold one Python object."""

import numbers
from collections.abc import Mapping
from typing import Any

from ..._errors import notice
from ..records.records import Records
from ..records.request import Request
from .elements import Elements, Row

#: Where `networkx_converter` keeps a node's name beside its attributes.
_NAME = "__networkx_node__"


def convert(graph: Any, request: Request) -> list[Records]:
    """Vertices are named by what they hold, if each holds a name of its own; otherwise by index."""
    elements, directed = Elements("the graph"), hasattr(graph, "in_degree")
    for index in graph.node_indices():
        elements.add_vertex(f"node {index}", index, _row(graph[index], _NAME))
    for index, (tail, head, held) in graph.edge_index_map().items():
        elements.add_edge(f"edge {index}", tail, head, _row(held, "weight"), one_way=directed)
    held = [row.get(_NAME) for row in elements.vertices.values()]
    numbered = all(type(name) is int for name in held) and len(set(held)) == len(held)
    if numbered and held != list(elements.vertices):
        notice("named the graph's vertices by the numbers that they hold, not by their indices")
    crs = graph.attrs.get("crs") if isinstance(graph.attrs, Mapping) else None
    return [elements.records(named_by=_NAME, crs=crs)]


def _row(held: Any, title: str) -> Row:
    """A mapping's or an object's attributes. A plain value goes under `title`."""
    if isinstance(held, Mapping):
        return dict(held)
    if isinstance(held, str | tuple | numbers.Number):
        return {title: held}
    return dict(getattr(held, "__dict__", {}))
