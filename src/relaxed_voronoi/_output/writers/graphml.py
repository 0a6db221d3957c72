"""GraphML, for Gephi, Cytoscape, yEd, NetworkX and igraph."""

import math
import re
from collections.abc import Iterator
from typing import Any

from ..._errors import InputError, shown
from ..._graph.annotations import annotated_graph
from ..._graph.graph import network, own_edge_columns, own_vertex_columns
from .spelling import spelled

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# A parser would turn plain tabs and line ends in an attribute into spaces.
_ENTITIES = {ord(character): f"&#{ord(character)};" for character in '&<>"\t\n\r'}
_TYPES = {"x": "double", "y": "double", "cluster_size": "long", "no_through": "boolean"}


def graphml(result: Any) -> Iterator[str]:
    graph, columns = annotated_graph(result)
    arrays, carried = network(graph), own_vertex_columns(graph)
    if graph.coordinates is not None:
        for axis, values in zip("xy", graph.coordinates.T.tolist(), strict=True):
            columns[axis] = [value if math.isfinite(value) else None for value in values]
    if len(arrays.closed):
        columns["no_through"] = ["true" if closed else None for closed in arrays.closed.tolist()]
    tails, heads, weights = (array.tolist() for array in arrays.edges())
    along = {"weight": weights, **own_edge_columns(graph)}
    # A carried value's title is a user's text, and may stand on vertices and on edges alike.
    node_keys = [*columns, *(f"v{i}" for i in range(len(carried)))]
    edge_keys = ["weight", *(f"e{i}" for i in range(len(along) - 1))]
    crs = graph.crs.to_string() if graph.crs else "epsg:4326" if graph.geographic else None
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield _key("crs", "graph", "crs", "string") if crs else ""
    for key, title in zip(node_keys, [*columns, *carried], strict=True):
        yield _key(key, "node", title, "double" if title in carried else _TYPES.get(key, "string"))
    for key, title in zip(edge_keys, along, strict=True):
        yield _key(key, "edge", title, "double")
    yield f'<graph edgedefault="{"directed" if graph.directed else "undirected"}">\n'
    yield _data("crs", crs.replace("EPSG:4326", "epsg:4326")) + "\n" if crs else ""
    names = list(map(_text, spelled(graph.names)))
    for name, *row in zip(names, *columns.values(), *carried.values(), strict=True):
        yield f'<node id="{name}">{"".join(map(_data, node_keys, row))}</node>\n'
    for u, v, *row in zip(tails, heads, *along.values(), strict=True):
        data = "".join(map(_data, edge_keys, row))
        yield f'<edge source="{names[u]}" target="{names[v]}">{data}</edge>\n'
    yield "</graph>\n</graphml>\n"


def _key(key: str, owner: str, title: str, kind: str) -> str:
    return f'<key id="{key}" for="{owner}" attr.name="{_text(title)}" attr.type="{kind}"/>\n'


def _data(key: str, value: object) -> str:
    if value is None:
        return ""
    return f'<data key="{key}">{value if type(value) is float else _text(str(value))}</data>'


def _text(text: str) -> str:
    if fault := _NOT_IN_XML.search(text):
        raise InputError(
            f"the name {shown(text)} holds {fault[0]!a}, which XML cannot store. Rename it, or "
            "write CSV."
        )
    return text.translate(_ENTITIES)
