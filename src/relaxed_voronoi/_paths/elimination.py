"""Gaussian elimination in the (min, +) semiring.

Eliminating a vertex joins its neighbours to each other, so that the distances among the rest stay
as they were. The arcs that a vertex has when its turn comes all lead *up*, to later vertices, and
any two vertices then have a shortest path that first goes up and then down.
"""

from typing import NamedTuple

import numpy as np

from .._graph.adjacency import Adjacency
from .._graph.network import Network
from .._runtime.arrays import Bools, Floats, Ints, Longs
from .._runtime.kernel import kernel, subkernel

_USED, _DONE, _WORK = 0, 1, 2


class Eliminated(NamedTuple):
    """Vertex v's arcs are `lengths[v]` entries from `starts[v]` on, with `room[v]` for growth."""

    starts: Longs
    lengths: Ints
    room: Ints
    #: How many of those arcs lead to vertices that remain; -1 once v itself is gone.
    degrees: Ints
    heads: Ints
    weights: Floats
    #: The way back along each arc. Empty in a two-way network.
    backs: Floats
    closed: Bools
    #: The vertices, in the order in which they went.
    order: Ints
    #: Scratch: each vertex's place among the neighbours of the one that goes, and a tick for it.
    place: Ints
    ticks: Ints
    counts: Longs


def eliminate(graph: Network, delays: Ints, budget: float) -> Eliminated | None:
    """Eliminate all vertices, those of low degree plus delay first.

    Gives None where that would take more than `budget` steps, as it does on expanders.
    """
    arcs = len(graph.forward.heads)
    state = _begin(graph, capacity=min(40 * arcs, 6 * arcs + 2**24))
    # Passes in vertex order under a rising limit come near the least-degree order, with no queue.
    remaining, limit = np.arange(graph.size, dtype=np.int32), 2
    while len(remaining):
        left = _eliminate_pass(state, remaining, delays, limit, float(budget))
        if left < 0 or state.counts[_WORK] + limit * min(limit, left) * left > budget:
            return None
        if left > 0.9 * len(remaining):
            limit += 1 + limit // 8
        remaining = remaining[:left]
    return state


def eliminate_chains(graph: Adjacency, spared: Ints) -> tuple[Eliminated, Ints]:
    """Eliminate dead ends and vertices of degree 2, which adds no arc. Also gives who remains."""
    state = _begin(Network.of(graph), capacity=len(graph.heads))
    delays = np.zeros(graph.size, np.int32)
    delays[spared] = 3
    remaining = np.arange(graph.size, dtype=np.int32)
    for _ in range(50):  # A chain can peel one vertex in a pass; those that are left do no harm.
        left = _eliminate_pass(state, remaining, delays, 2, 50.0 * len(graph.heads))
        if left == len(remaining):
            break
        remaining = remaining[:left]
    return state._replace(order=state.order[: state.counts[_DONE]]), remaining


def _begin(network: Network, capacity: int) -> Eliminated:
    graph = network.forward
    size, arcs, degrees = graph.size, len(graph.heads), np.diff(graph.starts)
    state = Eliminated(
        graph.starts[:-1].astype(np.int64),
        degrees.copy(),
        degrees.copy(),
        degrees,
        np.empty(capacity, np.int32),
        np.empty(capacity),
        np.empty(capacity if network.directed else 0),
        network.closed,
        np.empty(size, np.int32),
        np.full(size, -1, np.int32),
        np.full(size, -1, np.int32),
        np.array([arcs, 0, 0], np.int64),
    )
    state.heads[:arcs], state.weights[:arcs] = graph.heads, graph.weights
    if network.directed:
        state.backs[:arcs] = network.backward.weights
    return state


@kernel
def _eliminate_pass(
    state: Eliminated, remaining: Ints, delays: Ints, limit: int, budget: float
) -> int:
    """Returns how many vertices are left, now first in `remaining`; or -1 if out of room."""
    starts, lengths, _, degrees, heads, weights, backs, _, order, place, _, counts = state
    left = 0
    for v in remaining:
        if degrees[v] + delays[v] > limit or counts[_WORK] > budget:
            remaining[left] = v
            left += 1
            continue
        first, degree = starts[v], 0
        for arc in range(first, first + lengths[v]):
            u = heads[arc]
            if degrees[u] >= 0:
                heads[first + degree], weights[first + degree], place[u] = u, weights[arc], degree
                if len(backs):
                    backs[first + degree] = backs[arc]
                degree += 1
        lengths[v], degrees[v] = degree, -1
        order[counts[_DONE]] = v
        counts[_DONE] += 1
        if degree == 1:  # Leaves cost nothing, even at a hub.
            degrees[heads[first]] -= 1
        else:
            for arc in range(first, first + degree):
                if not _join(state, v, arc):
                    return -1
        for arc in range(first, first + degree):
            place[heads[arc]] = -1
    return left


@subkernel
def _join(state: Eliminated, v: int, via: int) -> bool:
    """Give the head of v's arc `via` an arc to each other neighbour of v. False if out of room."""
    starts, lengths, room, degrees, heads, weights, backs, closed, _, place, ticks, counts = state
    u, first, degree = heads[via], starts[v], lengths[v]
    into, out = backs[via] if len(backs) else weights[via], weights[via]
    if len(closed) and closed[v]:
        into = out = np.inf
    old = end = starts[u]
    if degrees[u] + degree - 2 > room[u]:
        room[u] = 2 * (degrees[u] + degree)
        starts[u] = end = counts[_USED]
        counts[_USED] += room[u]
        if counts[_USED] > len(heads):
            return False
    for i in range(degree):
        ticks[i] = 0
    ticks[via - first] = 1
    for arc in range(old, old + lengths[u]):
        x, weight = heads[arc], weights[arc]
        if degrees[x] >= 0:
            if len(backs):
                through = backs[first + place[x]] + out if place[x] >= 0 else np.inf
                backs[end] = min(backs[arc], through)
            if place[x] >= 0:
                weight = min(weight, into + weights[first + place[x]])
                ticks[place[x]] = 1
            heads[end], weights[end] = x, weight
            end += 1
    for i in range(degree):
        if not ticks[i]:
            heads[end], weights[end] = heads[first + i], into + weights[first + i]
            if len(backs):
                backs[end] = backs[first + i] + out
            end += 1
    counts[_WORK] += lengths[u] + degree
    lengths[u] = degrees[u] = end - starts[u]
    return True
