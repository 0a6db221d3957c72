"""Vertices chosen by an attribute."""

from typing import Any

import numpy as np

from ..._errors import InputError, did_you_mean, shown
from ..._graph.graph import Graph, details
from ..._graph.names import Names
from ..records.cells import NO_NUMBER, as_float
from ..records.columns import find_column

_FALSE = NO_NUMBER | {"false", "f", "no", "n"}


def vertices_with(graph: Graph | Names, attribute: str) -> list[Any]:
    """The vertices at which "key" is set and not false, or at which "key=value" holds."""
    columns = details(graph).vertex_columns if isinstance(graph, Graph) else {}
    keys = list(columns)
    key, equals, wanted = (attribute, "", "") if attribute in keys else attribute.partition("=")
    found = None if key.strip().isdigit() and key not in keys else find_column(keys, key.strip())
    if found is None or not isinstance(graph, Graph):
        raise InputError(
            f"the vertices have no attribute {shown(key)}.{did_you_mean(key, keys)} They have: "
            f"{', '.join(map(shown, keys[:20])) or 'none'}. A table given as --vertices adds more."
        )
    values = columns[keys[found]]
    chosen = [_equal(v, wanted.strip()) if equals else _is_set(v) for v in values]
    if not any(chosen):
        seen = list(dict.fromkeys(str(value) for value in values if value is not None))
        raise InputError(
            f"no vertex has {shown(attribute)}.{did_you_mean(wanted, seen[:5000])} "
            f"Its values begin {', '.join(map(shown, seen[:8]))}."
        )
    return list(graph.names[np.array(chosen)])


def _is_set(value: Any) -> bool:
    return str(value).strip().casefold() not in _FALSE and as_float(value) != 0


def _equal(value: Any, wanted: str) -> bool:
    if value is None:
        return False
    number = as_float(value)
    return str(value).casefold() == wanted.casefold() or (
        number is not None and number == as_float(wanted)
    )
