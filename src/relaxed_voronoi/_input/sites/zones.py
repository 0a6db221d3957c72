"""Traffic zones as terminals, where a table of vertices says which vertex stands for each."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from ..._errors import InputError, shown
from ..._graph.graph import Graph, details
from ..._graph.names import Names
from ..._runtime.arrays import Ints, ints
from ..records.cells import as_float
from ..records.columns import is_identifier, plain
from ..records.table import Table

_ZONE = re.compile("(zone|taz)(s|id|no|number)?")


def zone_column(table: Table, graph: Graph | Names, *, keyed: bool) -> int | None:
    """The table's column of zones, if the graph's vertices have one too.

    With `keyed`, the rows must be those zones, rather than sites that lie in them.
    """
    column = _first(table.header, _ZONE)
    if column is None or _vertex_values(graph, _ZONE) is None:
        return None
    keys = (c for c, title in enumerate(table.header) if c == column or is_identifier(title))
    distinct = len(set(map(str, table.values(column)))) == table.size
    return column if not keyed or (next(keys) == column == 0 and distinct) else None


def vertices_of_zones(table: Table, graph: Graph | Names, column: int) -> Ints | None:
    """The position of each row's zone; or None if this column or this graph has no zones."""
    zones = _vertex_values(graph, _ZONE) if _ZONE.fullmatch(plain(table.header[column])) else None
    if zones is None or not isinstance(graph, Graph):
        return None
    members = defaultdict(list)
    for vertex, zone in enumerate(zones):
        members[_key(zone)].append(vertex)
    kinds = _vertex_values(graph, re.compile("nodetype|type|kind"))
    found = []
    for row, zone in enumerate(table.values(column)):
        among = members[_key(zone)]
        if len(among) > 1:  # Each vertex may be given the zone in which it lies.
            centroids = [v for v in among if kinds and "centroid" in str(kinds[v]).lower()]
            among = centroids or [v for v in among if _key(graph.names[v]) == _key(zone)] or among
        if len(among) != 1:
            raise InputError(
                f"{table.place(row)}: {len(among) or 'no'} vertices have the zone {shown(zone)}. "
                'Give it to just one in the table of vertices, or add a column "node_id" here.'
            )
        found.append(among[0])
    return ints(found)


def _key(value: Any) -> Any:
    return None if value is None else str(value) if as_float(value) is None else as_float(value)


def _first(titles: Sequence[str], pattern: re.Pattern[str]) -> int | None:
    return next((c for c, title in enumerate(titles) if pattern.fullmatch(plain(title))), None)


def _vertex_values(graph: Graph | Names, pattern: re.Pattern[str]) -> Sequence[Any] | None:
    columns = details(graph).vertex_columns if isinstance(graph, Graph) else {}
    column = _first(list(columns), pattern)
    values = None if column is None else columns[list(columns)[column]]
    return values if values is not None and any(value is not None for value in values) else None
