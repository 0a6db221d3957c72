"""A partition that any tool wrote: a table of each vertex and its cluster."""

import re
from typing import Any

from ..._errors import InputError, shown
from ..._graph.graph import Graph
from ..detect import open_table
from ..records.cells import NO_NUMBER
from ..records.columns import label_column, plain, vertex_column
from ..records.table import Table
from ..source import PathLike, open_source
from ..spelling import find_name, positions_of

_CLUSTER = [
    "cluster",
    "terminal|cent(er|re)|community|part(ition)?|group|zone|cell|region",
    "label",
]


def read_clusters(
    path: PathLike, graph: Graph, *, encoding: str | None = None
) -> dict[Any, Any | None]:
    """Each vertex of `graph`, mapped to its cluster's name, or to None if the file gives it none.

    A cluster that is named after a vertex gets that vertex's name, as the graph spells it.
    A file with one cluster in each line and a line for each vertex, as METIS writes, is read too.
    """
    file = open_source(path, encoding=encoding)
    table = open_table(file, lambda cells: _cluster_column(cells) is not None)
    if table.size == 0:
        raise InputError(f"{table.origin} lists no vertices. Is it the right file?")
    names = graph.names
    if len(table.header) == 1 and table.size == len(names):
        positions, column = list(range(table.size)), 0
    else:
        vertex, column = _columns(table)
        cells = table.values(vertex)
        if None in cells:
            raise table.no_name(cells.index(None), vertex)
        positions = positions_of(names, cells, "vertex", table.place).tolist()
    given = table.values(column)
    spelled = {cell: _cluster_name(cell, graph) for cell in set(map(_hashable, given))}
    clusters: dict[int, Any] = {}
    for row, (position, cell) in enumerate(zip(positions, given, strict=True)):
        cluster = spelled[_hashable(cell)]
        if clusters.setdefault(position, cluster) != cluster:
            raise InputError(
                f"{table.place(row)}: the vertex {shown(names[position])} is in the cluster "
                f"{shown(cluster)}, and before that in {shown(clusters[position])}. Keep one."
            )
    return {name: clusters.get(position) for position, name in enumerate(names)}


def _cluster_column(header: list[str]) -> int | None:
    matches = (
        column
        for words in _CLUSTER
        for column, name in enumerate(header)
        if re.fullmatch(f"({words})(id|name|no)?", plain(name))
    )
    return next(matches, None)


def _columns(table: Table) -> tuple[int, int]:
    cluster = _cluster_column(table.header)
    rest = ["?" if column == cluster else name for column, name in enumerate(table.header)]
    vertex = next((c for c in (vertex_column(rest), label_column(rest)) if c is not None), None)
    if len(rest) == 2:
        vertex = 1 - cluster if cluster is not None else vertex or 0
        cluster = 1 - vertex
    if vertex is None or cluster is None:
        raise InputError(
            f'{table.origin} needs the columns "vertex" and "cluster". It has: {table.listing()}.'
        )
    return vertex, cluster


def _hashable(cell: Any) -> Any:
    return cell if cell is None or isinstance(cell, str | int | float) else str(cell)


def _cluster_name(cell: Any, graph: Graph) -> Any:
    if cell is not None and (position := find_name(graph.names, cell)) is not None:
        return graph.names[position]
    return None if str(cell).casefold() in NO_NUMBER | {"-1", "-1.0"} else cell
