"""The table of distances between terminals, whole or in blocks of columns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .._graph.graph import network
from .._graph.network import Network
from .._input.gate import as_graph
from .._input.sites.gate import graph_terminals
from .._runtime.arrays import Floats, Ints
from .._runtime.intrinsics import LANES
from .._runtime.kernel import kernel
from .._runtime.options import require_memory
from .._runtime.progress import report
from .._runtime.workers import blocks, on_cluster, run_all, spread, workers
from .dijkstra import new_search, search_from
from .elimination import eliminate
from .stranded import notice_stranded
from .sweeps import Hierarchy, hierarchy_of, sweep
from .waves import suits_waves, wave_distances

if TYPE_CHECKING:
    from distributed import Client

    from .._graph.types import GraphLike, TerminalsLike

#: Elimination is not tried with fewer steps than this for each arc.
_FEWEST_SEARCHES = 40
#: Below this many arcs scanned in all, searches end before elimination has set up.
_LEAST_WORK = 100_000
#: Terminals go late, so that few other vertices become their ancestors.
_TERMINAL_DELAY = 4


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
    columns = rows if targets is None else graph_terminals(graph, targets)
    ends = None if targets is None else columns.vertices
    with workers(threads, client):
        table = distance_table(network(graph), rows.vertices, ends)
    notice_stranded(graph, rows, None if targets is None else columns, table)
    if table.shape == (len(rows.slots), len(columns.slots)):
        return table
    return table[np.ix_(rows.slots, columns.slots)]


@dataclass(frozen=True, eq=False)
class DistanceIndex:
    """What it takes to compute columns of the table: a hierarchy or, failing that, the graph."""

    source: Hierarchy | Network
    terminals: Ints
    targets: Ints
    by_waves: bool = False

    @classmethod
    def build(cls, graph: Network, terminals: Ints, targets: Ints | None = None) -> DistanceIndex:
        """The choice rests on counts alone, so that rounding does not depend on the machine."""
        targets = terminals if targets is None else targets
        # Elimination may cost about as much as the way that would be left: waves, or searches.
        if hierarchy := _hierarchy(graph, terminals, targets, effort=0.15):
            return cls(hierarchy, terminals, targets)
        if suits_waves(graph, terminals):
            return cls(graph, terminals, targets, by_waves=True)
        return cls(_hierarchy(graph, terminals, targets, effort=2) or graph, terminals, targets)

    @property
    def work(self) -> int:
        """What all columns cost beyond the usual, in arcs scanned: 0 where elimination pays."""
        if isinstance(self.source, Hierarchy):
            return 0
        arcs = len(self.source.forward.heads)
        return len(self.terminals) * (arcs // 8 if self.by_waves else arcs + 1000)

    def blocks(self) -> list[slice]:
        """Runs of columns that each take a moment, and little memory."""
        count = len(self.terminals)
        if isinstance(self.source, Hierarchy):
            return blocks(count, LANES * (4 if 1000 < count < 20_000 else 1))
        if self.by_waves:
            return blocks(count, LANES)
        arcs = len(self.source.forward.heads)
        return blocks(count, max(1, min(LANES, count // 4, 2**24 // (1 + arcs))))

    def columns(self, block: slice) -> Floats:
        """Entry (i, j) is the distance to target i from the block's terminal j."""
        columns = np.empty((len(self.targets), block.stop - block.start))
        self.fill(block, columns, 0)
        return columns

    def fill(self, block: slice, columns: Floats, first_column: int) -> None:
        if isinstance(self.source, Hierarchy):
            sweep(self.source, block, columns, first_column)
            return
        graph, targets = self.source, self.targets
        for some in blocks(block.stop - block.start, LANES):
            sources, first = self.terminals[block][some], first_column + some.start
            if self.by_waves and (rows := wave_distances(graph, sources)) is not None:
                columns[:, first : first + len(sources)] = rows[targets]
                continue
            search = new_search(graph.forward, graph.closed)
            for i in range(len(sources)):
                search_from(graph.forward, sources[i : i + 1], targets=targets, search=search)
                columns[:, first + i] = search.distance[targets]


def _hierarchy(graph: Network, sources: Ints, targets: Ints, effort: float) -> Hierarchy | None:
    """None if it takes more steps than `effort` times the arcs that the searches would scan."""
    searches = len(sources) * len(graph.forward.heads)
    if len(sources) * effort < _FEWEST_SEARCHES or searches < _LEAST_WORK:
        return None
    delays = np.zeros(graph.size, np.int32)
    delays[sources] = delays[targets] = _TERMINAL_DELAY
    eliminated = eliminate(graph, delays, budget=effort * searches)
    return eliminated and hierarchy_of(eliminated, sources, targets)


def distance_table(graph: Network, sources: Ints, targets: Ints | None = None) -> Floats:
    """Entry (i, j) leads from source i to target j. Neither list has a vertex twice."""
    if targets is None:
        what, size = f"a table for {len(sources):,} terminals", len(sources) ** 2
    else:
        what = f"a table from {len(sources):,} terminals to {len(targets):,} targets"
        size = len(sources) * len(targets)
    require_memory(8.0 * size, what, "Choose fewer terminals.")
    report("Preparing the distance table")
    # An index gives a column for each vertex that it starts from, so the shorter list starts.
    if targets is not None and len(sources) < len(targets):
        return np.ascontiguousarray(_all_columns(DistanceIndex.build(graph, sources, targets)).T)
    starts = sources if targets is None else targets
    table = _all_columns(DistanceIndex.build(graph.reversed(), starts, sources))
    if targets is None and not graph.directed:
        run_all(lambda strip: _mirror(table, strip.start, strip.stop), (), blocks(len(table), 512))
    return table


def _all_columns(index: DistanceIndex) -> Floats:
    table = np.empty((len(index.targets), len(index.terminals)))
    parts, activity = index.blocks(), "Computing distances"
    if on_cluster():
        results = spread(DistanceIndex.columns, (index,), parts, activity=activity)
        for block, columns in zip(parts, results, strict=True):
            table[:, block] = columns
    else:
        list(spread(lambda part: index.fill(part, table, part.start), (), parts, activity=activity))
    return table


@kernel
def _mirror(table: Floats, first: int, last: int) -> None:
    """Copy the upper triangle into these rows: a sum in the other direction rounds otherwise."""
    for start in range(0, last, 16):
        for row in range(first, last):
            for column in range(start, min(start + 16, row)):
                table[row, column] = table[column, row]
