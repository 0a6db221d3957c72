"""Shortest-path trees in the minor under edit, and what a move does to the total stretch.

Every trip counts towards the total, so no few pairs can stand for it. But a move cuts only small
branches from each source's tree, and only those are grown again.
"""

from typing import Annotated, NamedTuple

import numpy as np

from ..._paths.heap import heap_pop, heap_push
from ..._runtime.arrays import Floats, FloatTable, Ints, IntTable
from ..._runtime.kernel import inlined, subkernel
from .links import Links, changed_link
from .scout import Scout, is_closed
from .tally import Records, Tally, below, layout, new_stamp, uniform
from .watch import PAIR, new_pairs

_ENTRY = layout(distance="f8", link="i4", row="i4", cluster="i4")


class Trees(NamedTuple):
    #: The terminal at the root of each tree, in random order. The other arrays' rows follow it.
    sources: Ints
    #: By destination: the true distance, and what a unit of length adds to the total stretch.
    true: FloatTable
    shares: FloatTable
    #: By cluster: the distance, and the link that leads there or -1.
    distances: FloatTable
    parents: IntTable
    #: What the move has overwritten there.
    log: Annotated[Records, _ENTRY]
    #: The pair that moves try to shorten. Its `place` is its row.
    trip: Annotated[Records, PAIR]


def new_trees(sources: Ints, true: Floats, demand: Floats, room: int) -> Trees:
    """Trees for clusters with numbers below `room`, which have yet to be planted."""
    true = np.where(demand > 0, true, 0.0)
    shares = demand / (float((demand * true).sum()) or 1.0)
    shape = len(sources), room
    nodes = np.full(shape, np.inf), np.full(shape, -1, np.int32)
    log = np.zeros(len(sources) * room, _ENTRY)
    return Trees(sources, true, shares, *nodes, log, new_pairs(1))


@inlined
def _write(
    trees: Trees, scout: Scout, tally: Tally, row: int, x: int, link: int, distance: float
) -> None:
    """Lead to x by another link. Under each stamp, the log takes its old state once."""
    stamp = tally[0].stamp
    if scout.stops[x].mark != stamp:
        scout.stops[x].mark, entry = stamp, trees.log[tally[0].logged]
        entry.distance, entry.link = trees.distances[row, x], trees.parents[row, x]
        entry.row, entry.cluster = row, x
        tally[0].logged += 1
    trees.distances[row, x], trees.parents[row, x] = distance, link


@inlined
def _beyond(trees: Trees, scout: Scout, minor: Links, centres: Ints, row: int, link: int) -> float:
    """The distance at which a route by this link arrives."""
    x = minor.links[link ^ 1].head
    if x != trees.sources[row] and is_closed(scout, centres[x]):
        return np.inf
    return float(trees.distances[row, x] + minor.links[link].weight)


@subkernel
def grow(
    trees: Trees,
    scout: Scout,
    minor: Links,
    centres: Ints,
    tally: Tally,
    row: int,
    size: int,
) -> None:
    """Pass on the distances of the `size` clusters in the scout's heap."""
    keys, items, links = scout.keys, scout.items, minor.links
    while size > 0:
        here, x = keys[0], items[0]
        size = heap_pop(keys, items, size)
        link = minor.first[x] if here == trees.distances[row, x] else -1
        while link >= 0:
            y, distance = links[link].head, here + links[link].weight
            if distance < trees.distances[row, y]:
                _write(trees, scout, tally, row, y, link, distance)
                if not is_closed(scout, centres[y]):
                    size = heap_push(keys, items, size, distance, y)
            link = links[link].next
            tally[0].work += 1


@inlined
def _regrow(
    trees: Trees, scout: Scout, minor: Links, centres: Ints, tally: Tally, row: int
) -> float:
    """Bring one tree up to date. Gives what that adds to the total: infinity if a route is lost."""
    links, counts = minor.links, tally[0]
    new_stamp(tally)
    first = done = counts.logged
    for i in range(2 * counts.changed):
        link = changed_link(minor, i)
        y = links[link].head
        if links[link].weight > links[link].old_weight and trees.parents[row, y] == link:
            _write(trees, scout, tally, row, y, -1, np.inf)
    while done < counts.logged:  # The log is also the queue of what is cut off.
        link = minor.first[trees.log[done].cluster]
        done += 1
        while link >= 0:
            if trees.parents[row, links[link].head] == link:
                _write(trees, scout, tally, row, links[link].head, -1, np.inf)
            link = links[link].next
            counts.work += 1
    size = 0
    for i in range(first, done + 2 * counts.changed):
        # A cluster that was cut off looks at all ways in, and any other at those that have shrunk.
        if i < done:
            best, least, link = -1, np.inf, minor.first[trees.log[i].cluster]
            while link >= 0:
                distance = _beyond(trees, scout, minor, centres, row, link ^ 1)
                if distance < least:
                    best, least = link ^ 1, distance
                link = links[link].next
        else:
            best, least = changed_link(minor, i - done), np.inf
            if links[best].weight < links[best].old_weight:
                least = _beyond(trees, scout, minor, centres, row, best)
        if least < np.inf and least < trees.distances[row, links[best].head]:
            y = links[best].head
            _write(trees, scout, tally, row, y, best, least)
            if not is_closed(scout, centres[y]):
                size = heap_push(scout.keys, scout.items, size, least, y)
    if size > 0:
        grow(trees, scout, minor, centres, tally, row, size)
    counts.work += 2 + counts.changed + 2 * (counts.logged - first)
    change = 0.0
    for i in range(first, counts.logged):
        x, before = trees.log[i].cluster, trees.log[i].distance
        if x < counts.terminals and before < np.inf:
            if trees.distances[row, x] == np.inf:
                return np.inf
            change += trees.shares[row, x] * (trees.distances[row, x] - before)
    return change


@subkernel
def judge_total(
    trees: Trees,
    scout: Scout,
    minor: Links,
    centres: Ints,
    tally: Tally,
    allowance: float,
    doubt: float,
) -> float:
    """What the move adds to the total stretch; or infinity, once that looks like too much."""
    rows, change, squares = len(trees.sources), 0.0, 0.0
    for seen in range(rows):
        # The trip's own source comes first, as it may gain more than all others lose.
        more = _regrow(trees, scout, minor, centres, tally, (trees.trip[0].place + seen) % rows)
        change, squares = change + more, squares + more * more
        excess = change - allowance * (seen + 1) / rows
        hopeless = change > 0 and excess > 0 and excess * excess > doubt * doubt * squares
        if hopeless or more == np.inf:
            return np.inf
    return change


@subkernel
def settle_trees(trees: Trees, tally: Tally, keep: bool) -> None:
    """End a move."""
    for i in range(0 if keep else tally[0].logged):
        entry = trees.log[i]
        trees.distances[entry.row, entry.cluster] = entry.distance
        trees.parents[entry.row, entry.cluster] = entry.link
    tally[0].logged = 0


@subkernel
def draw_trip(trees: Trees, tally: Tally) -> None:
    """Turn to a trip from one of two random sources, in proportion to what it adds to the total."""
    trip, excess = trees.trip[0], 0.0
    trip.path_end, trip.length = 0, 0.0
    for _ in range(2):
        row = below(tally, len(trees.sources))
        for b in range(tally[0].terminals):
            length = trees.distances[row, b]
            more = trees.shares[row, b] * (length - trees.true[row, b])
            if 0 < more < np.inf:
                excess += more
                if uniform(tally) * excess <= more:
                    trip.place, trip.a, trip.b, trip.length = row, trees.sources[row], b, length
    tally[0].work += tally[0].terminals


@subkernel
def on_trip(trees: Trees, minor: Links, tally: Tally) -> int:
    """A random cluster on the trip's route."""
    trip = trees.trip[0]
    chosen = x = int(trip.b)
    seen = 1
    while trees.parents[trip.place, x] >= 0:
        x, seen = minor.links[trees.parents[trip.place, x] ^ 1].head, seen + 1
        chosen = x if below(tally, seen) == 0 else chosen
    return chosen
