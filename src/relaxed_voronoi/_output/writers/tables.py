"""CSV: edges and clusters."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..._graph.annotations import site_names, vertex_table
from ..._graph.graph import Graph, network, own_edge_columns
from ..._input.records.cells import csv_cell
from ..._runtime.workers import blocks
from .spelling import spelled

_ROWS_PER_CHUNK = 1 << 16
_NAMES = "cluster", "site"


def edge_table(result: Any) -> Iterator[str]:
    """`source,target,weight` of a graph or of a reduction's minor, and what else they have."""
    graph = result if isinstance(result, Graph) else result.minor
    tails, heads, weights = (array.tolist() for array in network(graph).edges())

    def at_both_ends(suffix: str, cells: list[str]) -> dict[str, list[str]]:
        sources, targets = ([cells[v] for v in ends] for ends in (tails, heads))
        return {"source" + suffix: sources, "target" + suffix: targets}

    columns = at_both_ends("", name_cells(spelled(graph.names)))
    columns["weight"] = list(map(number_cell, weights))
    if sites := site_names(result):
        columns |= at_both_ends("_site", _repeated_cells(list(map(sites.get, graph.names))))
    if graph.directed:
        columns["directed"] = ["true"] * len(tails)
    if len(closed := network(graph).closed):
        columns |= at_both_ends("_no_through", _value_cells(closed.tolist()))
    columns |= {title: _value_cells(values) for title, values in own_edge_columns(graph).items()}
    yield from _table(columns)


def cluster_table(result: Any) -> Iterator[str]:
    """`vertex,cluster` and what else is known. A vertex without a cluster has an empty cell."""
    columns = {}
    for title, values in vertex_table(result).items():
        if title == "vertex":
            columns[title] = name_cells(spelled(values))
        else:
            columns[title] = (_repeated_cells if title in _NAMES else _value_cells)(values)
    yield from _table(columns)


def busmap_table(result: Any) -> Iterator[str]:
    """`name,busmap`, as PyPSA reads it."""
    buses = result.busmap
    names = name_cells(spelled(buses.index.tolist()))
    yield from _table({"name": names, "busmap": _repeated_cells(buses.tolist())})


def _table(columns: dict[str, list[str]]) -> Iterator[str]:
    yield ",".join(map(csv_cell, columns)) + "\n"
    for block in blocks(len(next(iter(columns.values()))), _ROWS_PER_CHUNK):
        rows = zip(*(column[block] for column in columns.values()), strict=True)
        yield "\n".join(map(",".join, rows)) + "\n"


def name_cells(texts: list[str]) -> list[str]:
    # One look at all the names spares a million looks at plain ones.
    if all(texts) and re.fullmatch(r"[\w.:]*", "".join(texts)):
        return texts
    return list(map(csv_cell, texts))


def _repeated_cells(values: Sequence[Any]) -> list[str]:
    distinct: Iterable[Any] = set(values)
    cells = {value: "" if value is None else csv_cell(str(value)) for value in distinct}
    return list(map(cells.__getitem__, values))


def _value_cells(values: Sequence[float | bool | None]) -> list[str]:
    return [
        ""
        if value is None
        else str(value).lower()
        if isinstance(value, bool)
        else number_cell(value)
        for value in values
    ]


def number_cell(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(value).removesuffix(".0")
