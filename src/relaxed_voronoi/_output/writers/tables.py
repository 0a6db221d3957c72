"""CSV: edges, clusters and distances."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..._graph.annotations import cluster_columns, has_own_names, site_names
from ..._graph.graph import Graph, two_way
from ..._graph.terminals import Terminals
from ..._input.records.cells import csv_cell
from ..._runtime.arrays import Floats
from ..._runtime.progress import report
from ..._runtime.workers import blocks
from .spelling import spelled

_ROWS_PER_CHUNK = 1 << 16


def edge_table(result: Any) -> Iterator[str]:
    """`source,target,weight` of a graph, or of a reduction's minor."""
    graph = result if isinstance(result, Graph) else result.minor
    tails, heads, weights = (array.tolist() for array in two_way(graph).edges())
    names = _cells(spelled(graph.names))
    columns = {
        "source": [names[u] for u in tails],
        "target": [names[v] for v in heads],
        "weight": list(map(_number, weights)),
    }
    if sites := site_names(result):
        own = _repeated_cells(list(map(sites.get, graph.names)))
        columns |= {"source_site": [own[u] for u in tails], "target_site": [own[v] for v in heads]}
    yield from _table(columns)


def cluster_table(result: Any) -> Iterator[str]:
    """`vertex,cluster`, with an empty cell for a vertex that has no cluster."""
    columns = cluster_columns(result)
    vertices = _cells(spelled(columns.pop("vertex")))
    others = {title: _repeated_cells(values) for title, values in columns.items()}
    yield from _table({"vertex": vertices, **others})


def pair_table(graph: Graph, terminals: Terminals, table: Floats) -> Iterator[str]:
    """`source,target,distance`, each pair once, from the table of the distinct terminals.

    Sites that share a vertex each have their rows.
    """
    vertices = _cells(spelled(graph.names[terminals.vertices]))
    if terminals.sites is not None and has_own_names(terminals.sites):
        yield "source,target,distance,source_site,target_site\n"
        sites = map(str, terminals.sites.names)
        entries = list(dict.fromkeys(zip(terminals.slots.tolist(), sites, strict=True)))
        slots, own = [slot for slot, _ in entries], ["," + csv_cell(site) for _, site in entries]
    else:
        yield "source,target,distance\n"
        slots, own = list(range(len(vertices))), [""] * len(vertices)
    names = [vertices[slot] for slot in slots]
    for i, (source, site) in enumerate(zip(names, own, strict=True)):
        report("Writing distances", 1 - (1 - i / len(slots)) ** 2)
        distances = map(_number, table[slots[i], slots[i + 1 :]].tolist())
        rows = zip(names[i + 1 :], distances, own[i + 1 :], strict=True)
        yield "".join([f"{source},{target},{far}{site}{other}\n" for target, far, other in rows])


def _table(columns: dict[str, list[str]]) -> Iterator[str]:
    yield ",".join(columns) + "\n"
    for block in blocks(len(next(iter(columns.values()))), _ROWS_PER_CHUNK):
        rows = zip(*(column[block] for column in columns.values()), strict=True)
        yield "\n".join(map(",".join, rows)) + "\n"


def _cells(texts: list[str]) -> list[str]:
    # One look at all the names spares a million looks at plain ones.
    if all(texts) and re.fullmatch(r"[\w.:]*", "".join(texts)):
        return texts
    return list(map(csv_cell, texts))


def _repeated_cells(values: Sequence[Any]) -> list[str]:
    distinct: Iterable[Any] = set(values)
    cells = {value: "" if value is None else csv_cell(str(value)) for value in distinct}
    return list(map(cells.__getitem__, values))


def _number(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(value).removesuffix(".0")
