"""Runs of vertices that threads can thin at once, since few arcs lead from one to another."""

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._graph.network import Network
from ..._runtime.arrays import Bools, Ints, Longs
from ..._runtime.intrinsics import prefetch
from ..._runtime.kernel import kernel
from ..._runtime.workers import blocks
from ..locality import renumbered, sampled_arcs

#: This many vertices and their arcs about fit a core's cache.
_PART = 2**14
_MOST_PARTS = 32
#: New numbers pay if more than this share of the arcs lead from one part to another.
_MOST_CROSSING = 0.06


def parts_of(size: int) -> list[slice]:
    return blocks(size, size if size < 2 * _PART else max(_PART, size // _MOST_PARTS + 1))


def on_rim(starts: Ints | Longs, heads: Ints, part: slice) -> Bools:
    """Which of a part's vertices have a neighbour outside. The rest can go on their own."""
    starts = starts[part.start : part.stop + 1]
    heads, rim = heads[starts[0] : starts[-1]], np.zeros(len(starts) - 1, np.bool_)
    leaving = starts[0] + np.flatnonzero((heads < part.start) | (heads >= part.stop))
    rim[np.searchsorted(starts, leaving, "right") - 1] = True
    return rim


def with_locality(graph: Network) -> tuple[Network, Ints | None]:
    """`graph`, or a copy whose parts are compact and each vertex's number in that."""
    parts = parts_of(graph.size)
    if len(parts) < 4:
        return graph, None
    tails, heads = sampled_arcs(graph.forward)
    crossing = np.count_nonzero(tails // parts[0].stop != heads // parts[0].stop)
    if crossing <= _MOST_CROSSING * len(tails):
        return graph, None
    cells = np.full(graph.size, -1, np.int32)
    _grow_parts(graph.forward, parts[0].stop, np.empty(graph.size, np.int32), cells)
    return renumbered(graph, cells, np.zeros(graph.size))[:2]


@kernel
def _grow_parts(graph: Adjacency, part: int, queue: Ints, cells: Ints) -> None:
    """Breadth first, but afresh for each part, so that parts are round and not thin rings."""
    count = seed = 0
    for scanned in range(len(queue)):
        cell = scanned // part
        if scanned == count:
            while cells[seed] >= 0:
                seed += 1
            queue[count], cells[seed] = seed, cell
            count += 1
        if scanned + 8 < count:
            prefetch(graph.starts, queue[scanned + 8])
            prefetch(graph.heads, graph.starts[queue[scanned + 4]])
        u = queue[scanned]
        for arc in range(graph.starts[u], graph.starts[u + 1]):
            if count < (cell + 1) * part and cells[graph.heads[arc]] < 0:
                queue[count], cells[graph.heads[arc]] = graph.heads[arc], cell
                count += 1
