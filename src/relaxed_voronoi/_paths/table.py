"""The table of distances between terminals, whole or in blocks of columns."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._graph.graph import network
from .._graph.network import Network
from .._input.gate import as_graph
from .._input.sites.gate import graph_terminals
from .._runtime.arrays import Floats, FloatTable, Ints, floats, ints
from .._runtime.kernel import kernel
from .._runtime.options import require_memory
from .._runtime.progress import report
from .._runtime.workers import blocks, on_cluster, run_all, spread, workers
from .index import SMALL
from .index import DistanceIndex as DistanceIndex
from .stranded import notice_stranded

if TYPE_CHECKING:
    from distributed import Client

    from .._graph.types import GraphLike, TerminalsLike

#: A square of the table with this side fits the cache, and so does its mirror image.
_TILE = 32
#: With fewer arcs than this for all sources together, threads cost more to start than they save.
_BRIEF = 1_000_000


def terminal_distances(
    graph: GraphLike,
    terminals: TerminalsLike | None = None,
    *,
    targets: TerminalsLike | None = None,
    threads: int | None = None,
    client: Client | None = None,
) -> Floats:
    """The exact table of distances: entry (i, j) leads from terminal i to terminal j.

    It is infinite where there is no route, and symmetric unless the graph is directed. On
    road-like networks the cost is that of a few shortest-path searches, plus the table's size; at
    worst it is a search from each terminal.

    Parameters
    ----------
    terminals
        Vertex names. The default is the terminals that the graph declares.
    targets
        Vertex names for the columns, if those are not the terminals.
    threads, client
        How many threads to use (default: all), or a Dask client to use instead.

    Examples
    --------
    >>> from scipy.sparse import csr_array
    >>> path = csr_array([[0, 1, 0], [1, 0, 2], [0, 2, 0]])
    >>> terminal_distances(path, [0, 2])
    array([[0., 3.],
           [3., 0.]])
    >>> terminal_distances(path, [0], targets=[1, 2])
    array([[1., 3.]])
    """
    graph = as_graph(graph)
    rows = graph_terminals(graph, terminals)
    columns = rows if targets is None else graph_terminals(graph, targets, "target")
    ends = None if targets is None else columns.vertices
    with workers(threads, client):
        table = distance_table(network(graph), rows.vertices, ends)
    notice_stranded(graph, rows, None if targets is None else columns, table)
    if table.shape == (len(rows.slots), len(columns.slots)):
        return table
    return table[np.ix_(rows.slots, columns.slots)]


def distance_table(graph: Network, sources: Ints, targets: Ints | None = None) -> Floats:
    """Entry (i, j) leads from source i to target j. Neither list has a vertex twice."""
    if targets is None:
        what, size = f"a table for {len(sources):,} terminals", len(sources) ** 2
    else:
        what = f"a table from {len(sources):,} terminals to {len(targets):,} targets"
        size = len(sources) * len(targets)
    require_memory(8.0 * size, what, "Choose fewer terminals.")
    report("Preparing the distance table")
    # A larger graph keeps its threads, which on a first run also compile its kernels.
    brief = graph.size <= SMALL and len(sources) * len(graph.forward.heads) < _BRIEF
    with workers(1 if brief else None):
        if targets is None:
            return _all_rows(DistanceIndex.build(graph, sources), symmetric=not graph.directed)
        if len(sources) <= len(targets):
            return _all_rows(DistanceIndex.build(graph, sources, targets), symmetric=False)
        # The work is for each vertex that it starts from, so the shorter list starts.
        backwards = DistanceIndex.build(graph.reversed(), targets, sources)
        return np.ascontiguousarray(_all_rows(backwards, symmetric=False).T)


def _all_rows(index: DistanceIndex, symmetric: bool) -> Floats:
    table, order = np.empty((len(index.terminals), len(index.targets))), index.order()
    parts, activity = [order[block] for block in index.blocks()], "Computing distances"
    if on_cluster():
        results = spread(_columns, (index, symmetric), parts, activity=activity)
        for part, columns in zip(parts, results, strict=True):
            _lay_down(floats(columns), part, table)
    else:

        def fill(part: Ints) -> None:
            _lay_down(_columns(index, symmetric, part), part, table)

        list(spread(fill, (), parts, activity=activity))
    if symmetric:
        turns, strips = ints(np.argsort(order)), blocks(len(table), 16 * _TILE)
        run_all(lambda strip: _mirror(table, turns, strip.start, strip.stop), (), strips[::-1])
    return table


def _columns(index: DistanceIndex, symmetric: bool, part: Ints) -> Floats:
    return index.columns(part, half=symmetric)


@kernel
def _lay_down(columns: FloatTable, rows: Ints, table: FloatTable) -> None:
    """table[rows] = columns.T, in pieces that fit the cache."""
    for start in range(0, len(columns), _TILE):
        piece = columns[start : start + _TILE]
        for j in range(len(rows)):
            row = table[rows[j], start:]
            for i in range(len(piece)):
                row[i] = piece[i, j]


@kernel
def _mirror(table: FloatTable, turns: Ints, first: int, last: int) -> None:
    """Each pair gets the distance from its later terminal: the other way would round otherwise."""
    for top in range(first, last, _TILE):
        for left in range(0, top + 1, _TILE):
            # Unsigned, which spares a test for each index.
            for row in range(np.uint64(top), np.uint64(min(top + _TILE, last))):
                turn = turns[row]
                for column in range(np.uint64(left), min(np.uint64(left + _TILE), np.uint64(row))):
                    there, back = table[row, column], table[column, row]
                    later = there if turn > turns[column] else back
                    table[row, column] = table[column, row] = later
