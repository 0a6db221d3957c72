"""Gonzalez's order: the first terminal, and then always the one farthest from all before it."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._paths.dijkstra import Reach, Search, add_source, explore, forget, new_search
from ..._paths.heap import heap_pop, heap_push
from ..._runtime.arrays import Floats, Ints
from ..._runtime.kernel import kernel, subkernel
from ..._runtime.workers import blocks

#: Searches may reach each vertex this often, on average, before they overlook small gains.
_PATIENCE = 100
_SMALL_GAIN = 0.03


class Table(Protocol):
    """An array of distances, or what works them out when asked."""

    @property
    def shape(self) -> tuple[int, ...]: ...

    def __getitem__(self, block: tuple[Any, Any], /) -> Floats:
        """Rows by position; and columns as a slice, or by positions that broadcast with them."""


class Traversal(NamedTuple):
    order: Ints
    #: For each turn, that terminal's distance to those before it.
    radii: Floats

    def dimension(self) -> float:
        """An estimate of the terminals' doubling dimension, 1 or more.

        The terminals with radii above r form an r-net. This is log2 of the greatest factor by
        which a net grows when r is halved.
        """
        rising = self.radii[::-1]
        scales = rising[(rising > 0) & (rising < np.inf)]
        coarse, fine = len(rising) - np.searchsorted(rising, [scales, scales / 2], "right")
        return float(np.log2((fine / coarse).max(initial=2.0)))


class Queue(NamedTuple):
    """The terminals still to come, in a heap by falling gap. Keys are updated when they surface."""

    keys: Floats
    items: Ints
    #: Each terminal's distance to those that have come.
    gaps: Floats


def start_traversal(count: int) -> tuple[Traversal, Queue]:
    queue = Queue(np.full(count, -np.inf), np.arange(count, dtype=np.int32), np.full(count, np.inf))
    return Traversal(np.empty(count, np.int32), np.empty(count)), queue


@subkernel
def take_farthest(queue: Queue, traversal: Traversal, turn: int) -> int:
    keys, items, gaps = queue
    size = len(keys) - turn
    while -keys[0] > gaps[items[0]]:
        stale = items[0]
        heap_push(keys, items, heap_pop(keys, items, size), -gaps[stale], stale)
    j = items[0]
    heap_pop(keys, items, size)
    traversal.order[turn], traversal.radii[turn] = j, gaps[j]
    return int(j)


def table_traversal(distances: Table, rows: Ints, columns: Ints) -> Traversal:
    """Where `distances[rows[i], columns[j]]` is the distance between terminals i and j."""
    traversal, (*_, gaps) = start_traversal(len(rows))
    for turn in range(len(rows)):
        j = int(gaps.argmax())
        traversal.order[turn], traversal.radii[turn] = j, gaps[j]
        np.minimum(gaps, distances[rows[j], columns], out=gaps)
        gaps[j] = -1.0
    return traversal


def graph_traversal(graph: Adjacency, terminals: Ints) -> Traversal:
    """Each terminal searches only where it is nearer than all before it.

    In high dimension that can be everywhere, as on a star with unequal weights. Searches then turn
    to stopping where they are only slightly nearer, and the order is approximate.
    """
    traversal, queue = start_traversal(len(terminals))
    search, horizon = new_search(graph), np.full(graph.size, np.inf)
    slots = np.full(graph.size, -1, np.int32)
    slots[terminals] = np.arange(len(terminals))
    budget = _PATIENCE * graph.size + 10**6
    for some in blocks(len(terminals), 32):
        turns = some.start, some.stop, 1.0 if budget > 0 else 1 - _SMALL_GAIN
        budget -= _traverse(graph, search, terminals, slots, horizon, queue, traversal, turns)
    return traversal


@kernel
def _traverse(
    graph: Adjacency,
    search: Search,
    terminals: Ints,
    slots: Ints,
    horizon: Floats,
    queue: Queue,
    traversal: Traversal,
    turns: tuple[int, int, float],
) -> int:
    """Returns how many vertices the searches reached."""
    first, last, share = turns
    work = 0
    for turn in range(first, last):
        j = take_farthest(queue, traversal, turn)
        add_source(search, terminals[j], 0.0, terminals[j])
        for v in search.reached[: explore(graph, search, Reach(1.0, horizon, 0.0), slots[:0])]:
            horizon[v] = np.nextafter(share * search.distance[v], -np.inf)
            work += 1
            if slots[v] >= 0:
                queue.gaps[slots[v]] = search.distance[v]
        forget(search, np.inf)
    return work
