"""The elimination of vertices of low degree, one by one, on lists of arcs."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ..._graph.network import Network
from ..._runtime.arrays import Bools, Floats, Ints, Longs, ints
from ..._runtime.kernel import inlined, kernel
from ..._runtime.workers import spread
from .parts import on_rim, parts_of

#: The rank of a vertex that has not gone.
REMAINS = np.iinfo(np.int32).max
#: Above this degree, dense blocks are faster.
_LOW_DEGREE = 6
#: They are not worth setting up, or compiling, for fewer vertices x degree ** 2 than this.
_SMALL_CORE = 2**16
#: Room for arcs, over those given. Only the pages that are written take memory.
_ROOM = 8
#: The place of a vertex that has gone, and of one that has had no neighbour go.
_GONE, _NOWHERE = -2, -1
_USED, _END, _RANK, _LEFT, _LIMIT, _PASS, _WORK, _WANTED = range(8)


class Cost(NamedTuple):
    #: A step is a visit to an entry of a list, or as much in dense blocks.
    steps: float
    #: How many arcs lead up from the core.
    arcs: float

    def fits(self, budget: "Cost") -> bool:
        return self.steps <= budget.steps and self.arcs <= budget.arcs


class Arcs(NamedTuple):
    """v's arcs are `lengths[v]` entries from `starts[v]` on. They lead up once it has gone."""

    starts: Longs
    lengths: Ints
    heads: Ints
    weights: Floats
    #: The way back along each arc. Empty in a two-way network.
    backs: Floats
    #: Of two neighbours, the one that went first has the lower rank.
    ranks: Ints
    closed: Bools

    def with_room(self, used: int, wanted: int) -> "Arcs":
        """With space for `wanted` more arcs after the first `used`."""
        if used + wanted <= len(self.heads):
            return self
        heads, weights, backs = _pool(used + wanted, len(self.backs) > 0)
        heads[:used], weights[:used] = self.heads[:used], self.weights[:used]
        backs[:used] = self.backs[:used]
        return self._replace(heads=heads, weights=weights, backs=backs)


class Thinned(NamedTuple):
    arcs: Arcs
    #: How much of the arrays of arcs is taken.
    used: int
    #: The vertices that remain, and their degrees. Their lists may hold some that have gone.
    core: Ints
    degrees: Ints
    work: int


class _Scratch(NamedTuple):
    #: How long each list may grow where it stands.
    room: Ints
    #: How many of its arcs lead to vertices that remain.
    degrees: Ints
    #: The arc that leads to each vertex from the last of its neighbours to go.
    places: Longs
    #: The pass in which that was.
    passes: Ints


def thin(graph: Network) -> Generator[Cost, None, Thinned]:
    """Eliminate what has a low degree, or all of a small graph. Yields the cost so far."""
    size, count = graph.size, len(graph.forward.heads)
    pool = _pool(_ROOM * count, graph.directed)
    lengths, ranks, room, degrees, passes = np.empty((5, size), np.int32)
    arcs = Arcs(np.empty(size, np.int64), lengths, *pool, ranks, graph.closed)
    scratch = _Scratch(room, degrees, np.full(size, _NOWHERE, np.int64), passes)
    if len(parts := parts_of(size)) == 1:
        _load(graph, arcs, scratch, slice(0, size), 0)
        remaining, used, work = np.arange(size, dtype=np.int32), count, 0
    else:
        work = sum(spread(_thin_part, (graph, arcs, scratch), parts, local=True))
        remaining, used = ints(np.flatnonzero(ranks == REMAINS)), 4 * count
    state = np.array([used, len(arcs.heads), size, len(remaining), 2, 0, work, 0])
    while not _eliminate(arcs, scratch, remaining, state, _SMALL_CORE, min(16 * count, 2**24)):
        yield Cost(float(state[_WORK]), 0)
        if state[_WANTED]:
            arcs = arcs.with_room(state[_USED], state[_USED] + state[_WANTED])
            state[_END] = len(arcs.heads)
    core = remaining[: state[_LEFT]]
    return Thinned(arcs, int(state[_USED]), core, degrees[core], int(state[_WORK]))


def _pool(capacity: int, directed: bool) -> tuple[Ints, Floats, Floats]:
    return np.empty(capacity, np.int32), np.empty(capacity), np.empty(capacity if directed else 0)


def _load(graph: Network, arcs: Arcs, scratch: _Scratch, part: slice, first: int) -> None:
    """Copy these vertices' arcs to `first` and on."""
    starts = graph.forward.starts[part.start : part.stop + 1]
    old, new = slice(starts[0], starts[-1]), slice(first, first + int(starts[-1] - starts[0]))
    arcs.heads[new], arcs.weights[new] = graph.forward.heads[old], graph.forward.weights[old]
    if graph.directed:
        arcs.backs[new] = graph.backward.weights[old]
    arcs.starts[part] = starts[:-1] + np.int64(first - int(starts[0]))
    arcs.lengths[part] = scratch.room[part] = scratch.degrees[part] = starts[1:] - starts[:-1]
    arcs.ranks[part], scratch.passes[part] = REMAINS, 0


def _thin_part(graph: Network, arcs: Arcs, scratch: _Scratch, part: slice) -> int:
    starts, heads, _ = graph.forward
    first, last = int(starts[part.start]), int(starts[part.stop])
    _load(graph, arcs, scratch, part, 4 * first)
    remaining = ints(part.start + np.flatnonzero(~on_rim(starts, heads, part)))
    state = np.array([3 * first + last, 4 * last, part.start, len(remaining), 2, 0, 0, 0])
    _eliminate(arcs, scratch, remaining, state, 0, 32 * (last - first))
    scratch.passes[part] = 0
    return int(state[_WORK])


@kernel
def _eliminate(
    arcs: Arcs, scratch: _Scratch, remaining: Ints, state: Longs, small: int, steps: int
) -> bool:
    """False if it paused after `steps`, or for the room that is _WANTED.

    Passes under a rising limit come near the least-degree order, with no queue. No two neighbours
    go in one pass, which keeps the ways up short.
    """
    starts, lengths, heads, weights, backs, ranks, _ = arcs
    _, degrees, places, passes = scratch
    pause, state[_WANTED] = state[_WORK] + steps, 0
    while state[_LEFT]:
        before, limit, left = state[_LEFT], state[_LIMIT], 0
        if limit > _LOW_DEGREE and (before * limit * limit > small or limit > 62):
            break
        state[_PASS] += 1
        for i in range(before):
            v = remaining[left] = remaining[i]
            left += 1
            if degrees[v] > limit or passes[v] == state[_PASS] or state[_WORK] > pause:
                continue
            first = end = starts[v]
            wanted = 0
            for arc in range(first, first + lengths[v]):
                u = heads[arc]
                if places[u] != _GONE:
                    heads[end], weights[end], places[u] = u, weights[arc], end
                    if len(backs):
                        backs[end] = backs[arc]
                    wanted += 2 * (degrees[u] + limit)
                    end += 1
            lengths[v] = end - first
            if state[_USED] + wanted > state[_END]:
                pause, state[_WANTED] = -1, wanted
                continue
            places[v], ranks[v] = _GONE, state[_RANK]
            state[_RANK] += 1
            left -= 1
            if end == first + 1:  # Leaves cost nothing, even at a hub.
                degrees[heads[first]] -= 1
                passes[heads[first]] = state[_PASS]
            else:
                for arc in range(first, end):
                    _join(arcs, scratch, state, v, arc)
        state[_LEFT] = left
        if state[_WORK] > pause:
            return False
        if 10 * left > 9 * before:
            state[_LIMIT] += 1 + limit // 8
    return True


@inlined
def _join(arcs: Arcs, scratch: _Scratch, state: Longs, v: int, via: int) -> None:
    """Give the head of v's arc `via` an arc to each other neighbour of v."""
    starts, lengths, heads, weights, backs, _, closed = arcs
    room, degrees, places, passes = scratch
    u, first, degree = heads[via], starts[v], lengths[v]
    into, out = backs[via] if len(backs) else weights[via], weights[via]
    if len(closed) and closed[v]:
        into = out = np.inf
    old = end = starts[u]
    if degrees[u] + degree - 2 > room[u]:
        room[u] = 2 * (degrees[u] + degree)
        starts[u] = end = state[_USED]
        state[_USED] += room[u]
    joined = 1 << (via - first)  # A bit for each of v's arcs.
    for arc in range(old, old + lengths[u]):
        x, weight = heads[arc], weights[arc]
        back, place = backs[arc] if len(backs) else 0.0, places[x]
        if first <= place < first + degree:
            joined |= 1 << (place - first)
            weight = min(weight, into + weights[place])
            if len(backs):
                back = min(back, backs[place] + out)
        heads[end], weights[end] = x, weight
        if len(backs):
            backs[end] = back
        end += place != _GONE
    for i in range(degree):
        if not joined >> i & 1:
            heads[end], weights[end] = heads[first + i], into + weights[first + i]
            if len(backs):
                backs[end] = backs[first + i] + out
            end += 1
    state[_WORK] += lengths[u] + degree
    lengths[u] = degrees[u] = end - starts[u]
    passes[u] = state[_PASS]
