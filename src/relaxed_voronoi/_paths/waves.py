"""Distances from LANES sources at once, by Bellman and Ford's rounds in vector instructions.

This pays where shortest paths have few edges, as on the expanders that defeat elimination. Its sums
are the same as Dijkstra's, to the last bit.
"""

import numpy as np

from .._graph.adjacency import Adjacency
from .._graph.network import Network
from .._runtime.arrays import Bools, FloatTable, Ints, ints
from .._runtime.intrinsics import LANES, any_less, lane_rows, load_lanes, relaxed, store_lanes
from .._runtime.kernel import kernel
from .dijkstra import search_from

#: Waves are tried if one source's paths have no more edges than this, and given up at twice it.
_MOST_HOPS = 32
#: A thread's rows for this many vertices take 128 MB.
_MOST_VERTICES = 500_000


def wave_hops(graph: Network, sources: Ints) -> int | None:
    """A power of 2 above the edges on one source's paths; or None if waves would not pay."""
    if len(sources) < LANES // 4 or graph.size > _MOST_VERTICES:
        return None
    search = search_from(graph.forward, sources[:1], closed=graph.closed)
    ancestors, hops = np.append(np.where(search.distance < np.inf, search.parent, -1), -1), 1
    while hops < _MOST_HOPS and ancestors.max() >= 0:
        ancestors, hops = ancestors[ancestors], 2 * hops
    return hops if ancestors.max() < 0 else None


def wave_distances(graph: Network, sources: Ints) -> FloatTable | None:
    """A row for each vertex and a lane for each source; or None if the rounds do not end."""
    rows = lane_rows(graph.size)
    rows.fill(np.inf)
    rows[sources, np.arange(len(sources))] = 0
    changed = np.full(graph.size, -1, np.int32)
    changed[sources] = 0
    for turn in range(1, 2 * _MOST_HOPS):
        if not _round(graph.backward, graph.closed, rows, changed, turn):
            break
    else:
        return None
    if len(graph.closed):  # They have only sent so far. All learn at once, so that none passes on.
        closed = ints(np.flatnonzero(graph.closed))
        arrivals = np.empty((len(closed), LANES))
        _arrive(graph.backward, closed, rows, arrivals)
        rows[closed] = arrivals
    return rows


@kernel
def _round(graph: Adjacency, closed: Bools, rows: FloatTable, changed: Ints, turn: int) -> bool:
    """Each open vertex learns from neighbours that `changed` in this turn or the last. Did any?"""
    starts, heads, weights = graph
    any_better = False
    for i in range(len(changed)):
        v = i if turn & 1 else len(changed) - 1 - i
        if len(closed) and closed[v]:
            continue
        best = load_lanes(rows, v * LANES)
        for arc in range(starts[v], starts[v + 1]):
            if changed[heads[arc]] >= turn - 1:
                best = relaxed(best, load_lanes(rows, heads[arc] * LANES), weights[arc])
        if any_less(best, load_lanes(rows, v * LANES)):
            store_lanes(rows, v * LANES, best)
            changed[v], any_better = turn, True
    return any_better


@kernel
def _arrive(graph: Adjacency, vertices: Ints, rows: FloatTable, arrivals: FloatTable) -> None:
    for i, v in enumerate(vertices):
        best = load_lanes(rows, v * LANES)
        for arc in range(graph.starts[v], graph.starts[v + 1]):
            best = relaxed(best, load_lanes(rows, graph.heads[arc] * LANES), graph.weights[arc])
        store_lanes(arrivals, i * LANES, best)
