"""The table of distances between terminals, whole or in blocks of columns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._graph.adjacency import Adjacency
from .._graph.graph import network
from .._graph.network import ALL_OPEN, Network
from .._input.gate import as_graph
from .._input.sites.gate import graph_terminals
from .._runtime.arrays import Bools, Floats, Ints
from .._runtime.intrinsics import LANES
from .._runtime.kernel import kernel
from .._runtime.options import require_memory
from .._runtime.progress import report
from .._runtime.workers import blocks, on_cluster, spread, workers
from .dijkstra import new_search, search_from
from .elimination import eliminate
from .sweeps import Hierarchy, hierarchy_of, sweep
from .waves import suits_waves, wave_distances

#: Elimination is not tried with fewer steps than this for each arc.
_FEWEST_SEARCHES = 40
#: Below this many arcs scanned in all, searches end before elimination has set up.
_LEAST_WORK = 100_000
#: Terminals go late, so that few other vertices become their ancestors.
_TERMINAL_DELAY = 4


def terminal_distances(
    graph: Any, terminals: Any = None, *, threads: int | None = None, client: Any = None
) -> Floats:
    """The exact, symmetric k x k table of distances between terminals.

    It is infinite where two terminals are not connected. On road-like networks the cost is that
    of a few dozen shortest-path searches, plus the table's size; at worst it is k searches.

    Parameters
    ----------
    terminals
        Vertex names. The default is the terminals that the graph declares.
    threads, client
        How many threads to use (default: all), or a Dask client to use instead.

    Examples
    --------
    >>> from scipy.sparse import csr_array
    >>> terminal_distances(csr_array([[0, 1, 0], [1, 0, 2], [0, 2, 0]]), [0, 2])
    array([[0., 3.],
           [3., 0.]])
    """
    graph = as_graph(graph)
    chosen = graph_terminals(graph, terminals)
    with workers(threads, client):
        table = distance_table(network(graph), chosen.vertices)
    return table if len(table) == len(chosen.slots) else table[np.ix_(chosen.slots, chosen.slots)]


@dataclass(frozen=True, eq=False)
class DistanceIndex:
    """What it takes to compute columns of the table: a hierarchy or, failing that, the graph."""

    source: Hierarchy | Adjacency
    terminals: Ints
    by_waves: bool = False
    closed: Bools = field(default_factory=ALL_OPEN.copy)

    @classmethod
    def build(cls, arrays: Network, terminals: Ints) -> "DistanceIndex":
        """The choice rests on counts alone, so that rounding does not depend on the machine."""
        graph = arrays.forward
        if not arrays.plain:
            return cls(graph, terminals, closed=arrays.closed)
        # Elimination may cost about as much as the way that would be left: waves, or searches.
        if hierarchy := _hierarchy(graph, terminals, effort=0.15):
            return cls(hierarchy, terminals)
        if suits_waves(graph, terminals):
            return cls(graph, terminals, by_waves=True)
        return cls(_hierarchy(graph, terminals, effort=2) or graph, terminals)

    def blocks(self) -> list[slice]:
        """Runs of columns that each take a moment, and little memory."""
        count = len(self.terminals)
        if isinstance(self.source, Hierarchy):
            return blocks(count, LANES * (4 if 1000 < count < 20_000 else 1))
        if self.by_waves:
            return blocks(count, LANES)
        return blocks(count, max(1, min(LANES, count // 4, 2**24 // (1 + len(self.source.heads)))))

    def columns(self, block: slice) -> Floats:
        """Entry (i, j) is the distance to terminal i from the block's terminal j."""
        columns = np.empty((len(self.terminals), block.stop - block.start))
        self.fill(block, columns, 0)
        return columns

    def fill(self, block: slice, columns: Floats, first_column: int) -> None:
        if isinstance(self.source, Hierarchy):
            sweep(self.source, block, columns, first_column)
            return
        graph, terminals = self.source, self.terminals
        for some in blocks(block.stop - block.start, LANES):
            sources, first = terminals[block][some], first_column + some.start
            if self.by_waves and (rows := wave_distances(graph, sources)) is not None:
                columns[:, first : first + len(sources)] = rows[terminals]
                continue
            search = new_search(graph, self.closed)
            for i in range(len(sources)):
                search_from(graph, sources[i : i + 1], targets=terminals, search=search)
                columns[:, first + i] = search.distance[terminals]


def _hierarchy(graph: Adjacency, terminals: Ints, effort: float) -> Hierarchy | None:
    """None if it takes more steps than `effort` times the arcs that the searches would scan."""
    searches = len(terminals) * len(graph.heads)
    if len(terminals) * effort < _FEWEST_SEARCHES or searches < _LEAST_WORK:
        return None
    delays = np.zeros(graph.size, np.int32)
    delays[terminals] = _TERMINAL_DELAY
    eliminated = eliminate(graph, delays, budget=effort * searches)
    return eliminated and hierarchy_of(eliminated, terminals)


def distance_table(arrays: Network, terminals: Ints) -> Floats:
    """The whole table for distinct terminals. Entry (i, j) leads from i to j."""
    count = len(terminals)
    require_memory(8.0 * count**2, f"a table for {count:,} terminals", "Choose fewer terminals.")
    report("Preparing the distance table")
    index = DistanceIndex.build(arrays, terminals)
    table, parts, activity = np.empty((count, count)), index.blocks(), "Computing distances"
    if on_cluster():
        results = spread(DistanceIndex.columns, (index,), parts, activity=activity)
        for block, columns in zip(parts, results, strict=True):
            table[:, block] = columns
    else:
        list(spread(lambda part: index.fill(part, table, part.start), (), parts, activity=activity))
    if arrays.directed:
        return table.T
    strips = blocks(count, 512)
    list(spread(lambda strip: _mirror(table, strip.start, strip.stop), (), strips, local=True))
    return table


@kernel
def _mirror(table: Floats, first: int, last: int) -> None:
    """Copy the upper triangle into these rows: a sum in the other direction rounds otherwise."""
    for start in range(0, last, 16):
        for row in range(first, last):
            for column in range(start, min(start + 16, row)):
                table[row, column] = table[column, row]
