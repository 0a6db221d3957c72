"""GraphML, for Gephi, Cytoscape, yEd, NetworkX and igraph."""

import math
import re
from collections.abc import Iterator
from typing import Any

from ..._errors import InputError, shown
from ..._graph.annotations import annotated_graph
from ..._graph.graph import two_way
from .spelling import spelled

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# A parser would turn plain tabs and line ends in an attribute into spaces.
_ENTITIES = {ord(character): f"&#{ord(character)};" for character in '&<>"\t\n\r'}
_TYPES = {"x": "double", "y": "double", "cluster_size": "long"}


def graphml(result: Any) -> Iterator[str]:
    graph, columns = annotated_graph(result)
    if graph.coordinates is not None:
        for axis, values in zip("xy", graph.coordinates.T.tolist(), strict=True):
            columns[axis] = [value if math.isfinite(value) else None for value in values]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield _key("graph", "crs", "string") if graph.geographic else ""
    yield from (_key("node", title, _TYPES.get(title, "string")) for title in columns)
    yield _key("edge", "weight", "double")
    yield '<graph edgedefault="undirected">\n'
    yield _data("crs", "epsg:4326") + "\n" if graph.geographic else ""
    names = list(map(_text, spelled(graph.names)))
    for name, *row in zip(names, *columns.values(), strict=True):
        yield f'<node id="{name}">{"".join(map(_data, columns, row))}</node>\n'
    for u, v, weight in zip(*(array.tolist() for array in two_way(graph).edges()), strict=True):
        yield f'<edge source="{names[u]}" target="{names[v]}">{_data("weight", weight)}</edge>\n'
    yield "</graph>\n</graphml>\n"


def _key(owner: str, title: str, kind: str) -> str:
    return f'<key id="{title}" for="{owner}" attr.name="{title}" attr.type="{kind}"/>\n'


def _data(title: str, value: object) -> str:
    if value is None:
        return ""
    return f'<data key="{title}">{value if type(value) is float else _text(str(value))}</data>'


def _text(text: str) -> str:
    if fault := _NOT_IN_XML.search(text):
        raise InputError(
            f"the name {shown(text)} holds {fault[0]!a}, which XML cannot store. Rename it, or "
            "write CSV."
        )
    return text.translate(_ENTITIES)
