"""Distances from LANES sources at once, by Bellman and Ford's rounds in vector instructions.

This pays where shortest paths have few edges, as on the expanders that defeat elimination. Its sums
are the same as Dijkstra's, to the last bit.
"""

import numpy as np

from .._graph.adjacency import Adjacency
from .._graph.network import Network
from .._runtime.arrays import Bools, Floats, Ints, ints
from .._runtime.intrinsics import LANES, lane_rows, relax_lanes
from .._runtime.kernel import kernel
from .dijkstra import search_from

#: Waves are tried if one source's paths have no more edges than this, and given up at twice it.
_MOST_HOPS = 32
#: A thread's rows for this many vertices take 128 MB.
_MOST_VERTICES = 500_000


def suits_waves(graph: Network, sources: Ints) -> bool:
    if len(sources) < LANES // 4 or graph.size > _MOST_VERTICES:
        return False
    search = search_from(graph.forward, sources[:1], closed=graph.closed)
    ancestors = np.append(np.where(search.distance < np.inf, search.parent, -1), -1)
    for _ in range(_MOST_HOPS.bit_length() - 1):
        ancestors = ancestors[ancestors]
    return bool(ancestors.max() < 0)


def wave_distances(graph: Network, sources: Ints) -> Floats | None:
    """A row for each vertex and a column for each source; or None if the rounds do not end."""
    rows = lane_rows(graph.size + 1)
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
    return rows[:-1, : len(sources)]


@kernel
def _round(graph: Adjacency, closed: Bools, rows: Floats, changed: Ints, turn: int) -> bool:
    """Each vertex learns from neighbours that `changed` in this turn or the last. Did any?"""
    starts, heads, weights = graph
    spare, any_better = len(changed), False
    for i in range(len(changed)):
        v, heard = i if turn & 1 else len(changed) - 1 - i, False
        if len(closed) and closed[v]:
            continue
        for lane in range(LANES):
            rows[spare, lane] = np.inf
        for arc in range(starts[v], starts[v + 1]):
            if changed[heads[arc]] >= turn - 1:
                relax_lanes(rows, spare, heads[arc], weights[arc])
                heard = True
        better = 0
        for lane in range(LANES if heard else 0):
            better += rows[spare, lane] < rows[v, lane]
        if better:
            relax_lanes(rows, v, spare, 0.0)
            changed[v], any_better = turn, True
    return any_better


@kernel
def _arrive(graph: Adjacency, vertices: Ints, rows: Floats, arrivals: Floats) -> None:
    for i, v in enumerate(vertices):
        for lane in range(LANES):
            best = rows[v, lane]
            for arc in range(graph.starts[v], graph.starts[v + 1]):
                best = min(best, rows[graph.heads[arc], lane] + graph.weights[arc])
            arrivals[i, lane] = best
