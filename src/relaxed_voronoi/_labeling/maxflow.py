"""Boykov and Kolmogorov's maximum flow (IEEE TPAMI, 2004), on any part of a graph.

One tree grows from the sources and one from the sinks. Where they meet, flow is pushed; the
vertices that this cuts off are given new parents, so that the trees are never built again.
"""

from typing import NamedTuple

import numpy as np

from .._graph.adjacency import Adjacency
from .._runtime.arrays import Bools, Floats, Ints, Longs
from .._runtime.kernel import inlined, kernel
from .._runtime.progress import Deadline

SOURCE, SINK = 1, -1

# In place of the arc to a parent.
_ROOT, _ORPHAN = -1, -2
# Places in `Network.counters`.
_FIRST_ACTIVE, _ACTIVE, _CLOCK = 0, 1, 2
#: Arcs that one kernel call may visit: some tens of milliseconds.
STEPS_PER_CALL = 2**20


class Network(NamedTuple):
    """A residual network on a graph's arcs, and the workspace to saturate it."""

    starts: Ints
    heads: Ints
    #: Each arc's opposite.
    reverse: Ints
    residual: Floats
    #: What a vertex can still supply, or, if negative, absorb. May be infinite.
    excess: Floats
    #: The tree that holds a vertex: SOURCE, SINK or 0.
    side: Ints
    parent: Ints
    #: The arc at which a vertex last found a parent.
    adopted: Ints
    #: The distance to the root, which was right when the clock showed `stamp`.
    depth: Ints
    stamp: Longs
    #: Two circular queues.
    active: Ints
    orphans: Ints
    is_active: Bools
    counters: Longs


def reverse_arcs(graph: Adjacency) -> Ints:
    reverse = np.empty(len(graph.heads), np.int32)
    _pair_arcs(graph.heads, graph.starts.copy(), reverse)
    return reverse


@kernel
def _pair_arcs(heads: Ints, cursor: Ints, reverse: Ints) -> None:
    """Heads are sorted, so the arcs into a vertex come in the order of the arcs out of it."""
    for arc in range(len(heads)):
        reverse[arc] = cursor[heads[arc]]
        cursor[heads[arc]] += 1


def empty_network(graph: Adjacency, reverse: Ints) -> Network:
    size = graph.size
    side, parent, depth, active, orphans = np.zeros((5, size), np.int32)
    return Network(
        graph.starts,
        graph.heads,
        reverse,
        np.zeros(len(reverse)),
        np.zeros(size),
        side,
        parent,
        graph.starts[:-1].copy(),
        depth,
        np.zeros(size, np.int64),
        active,
        orphans,
        np.zeros(size, np.bool_),
        np.zeros(3, np.int64),
    )


def saturate(network: Network, region: Ints, deadline: Deadline) -> bool:
    """Push all that can flow among the vertices of `region`. False if time ran out first.

    Arcs into and out of the region must have no residual, and `side` must be 0 outside it.
    Afterwards the SOURCE tree is the smallest source side of a minimum cut, and all that is not
    in the SINK tree is the largest.
    """
    plant(network, region)
    while network.counters[_ACTIVE] > 0:
        if deadline.passed():
            return False
        push(network, STEPS_PER_CALL)
    return True


@inlined
def is_saturated(network: Network) -> bool:
    return bool(network.counters[_ACTIVE] == 0)


@inlined
def activate(network: Network, v: int) -> None:
    if not network.is_active[v]:
        network.is_active[v] = True
        place, size = network.counters[_FIRST_ACTIVE] + network.counters[_ACTIVE], len(network.side)
        network.active[place - size if place >= size else place] = v
        network.counters[_ACTIVE] += 1


@inlined
def _outward(network: Network, arc: int, side: int) -> int:
    """The arc that carries flow if `arc` leads from parent to child in the tree `side`."""
    return arc if side == SOURCE else int(network.reverse[arc])


@inlined
def make_root(network: Network, v: int) -> None:
    """Of the source tree or the sink tree, by its excess. A vertex that has none is in neither."""
    network.side[v] = (network.excess[v] > 0) - (network.excess[v] < 0)
    network.parent[v], network.depth[v], network.stamp[v] = _ROOT, 0, network.counters[_CLOCK]


@inlined
def next_active(network: Network) -> int:
    first = network.counters[_FIRST_ACTIVE]
    network.counters[_FIRST_ACTIVE] = first + 1 if first + 1 < len(network.side) else 0
    network.counters[_ACTIVE] -= 1
    network.is_active[network.active[first]] = False
    return int(network.active[first])


@kernel
def plant(network: Network, region: Ints) -> None:
    """Make each source and sink an active root."""
    for v in region:
        make_root(network, v)
        if network.side[v] != 0:
            activate(network, v)


@kernel
def push(network: Network, steps: int) -> int:
    """Grow the trees and augment, for about `steps` arcs. Returns how many are left over."""
    while steps > 0 and not is_saturated(network):
        steps -= grow(network, next_active(network))
    return steps


@inlined
def grow(network: Network, u: int) -> int:
    """Take u's free neighbours into its tree, and fill paths to the other. Returns the steps."""
    starts, heads, side = network.starts, network.heads, network.side
    depth, stamp = network.depth, network.stamp
    arc, tree, steps = starts[u], side[u], 0
    while arc < starts[u + 1] and side[u] != 0:
        v, carrier = heads[arc], _outward(network, arc, tree)
        if network.residual[carrier] > 0:
            if side[v] == -tree:
                steps += _augment(network, carrier)
                continue  # The same arc may carry more.
            closer = stamp[v] <= stamp[u] and depth[v] > depth[u] + 1
            if side[v] == 0 or closer:
                if side[v] == 0:
                    activate(network, v)
                side[v], network.parent[v] = tree, network.reverse[arc]
                depth[v], stamp[v] = depth[u] + 1, stamp[u]
        arc += 1
        steps += 1
    return steps


@inlined
def _augment(network: Network, bridge: int) -> int:
    """Fill the path through `bridge`, an arc from the source tree to the sink tree, and mend both.

    Returns the steps taken.
    """
    heads, reverse, residual = network.heads, network.reverse, network.residual
    parent, excess = network.parent, network.excess
    amount, steps, orphans = residual[bridge], 0, 0
    for tree in (SOURCE, SINK):
        v = heads[_outward(network, bridge, -tree)]
        while parent[v] != _ROOT:
            amount = min(amount, residual[_outward(network, parent[v], -tree)])
            v = heads[parent[v]]
            steps += 1
        amount = min(amount, tree * excess[v])
    residual[bridge] -= amount
    residual[reverse[bridge]] += amount
    for tree in (SOURCE, SINK):
        v = heads[_outward(network, bridge, -tree)]
        while True:
            up = parent[v]
            if up == _ROOT:
                excess[v] -= tree * amount
                spent = excess[v] == 0
            else:
                carrier = _outward(network, up, -tree)
                residual[carrier] -= amount
                residual[reverse[carrier]] += amount
                spent = residual[carrier] == 0
            if spent:
                parent[v] = _ORPHAN
                network.orphans[orphans] = v
                orphans += 1
            if up == _ROOT:
                break
            v = heads[up]
    network.counters[_CLOCK] += 1
    return steps + _adopt(network, orphans)


@inlined
def _adopt(network: Network, waiting: int) -> int:
    """Give each of the first `waiting` orphans a parent, or free it and orphan its children."""
    starts, heads, side, parent = network.starts, network.heads, network.side, network.parent
    size, steps = len(side), 0
    for i in range(waiting // 2):  # Those nearest the root first: the others may hang below them.
        j = waiting - 1 - i
        network.orphans[i], network.orphans[j] = network.orphans[j], network.orphans[i]
    first = 0
    while waiting > 0:
        u = network.orphans[first]
        first, waiting = first + 1 if first + 1 < size else 0, waiting - 1
        tree, best, least = side[u], _ORPHAN, size
        # Going round from the last success keeps a vertex of high degree from being quadratic.
        arc = network.adopted[u]
        for _ in range(starts[u + 1] - starts[u]):
            arc = arc + 1 if arc + 1 < starts[u + 1] else starts[u]
            steps += 1
            if side[heads[arc]] == tree and network.residual[_outward(network, arc, -tree)] > 0:
                depth = _rooted_depth(network, heads[arc])
                if depth < least:
                    best, least = arc, depth
                    if depth < network.depth[u]:
                        break
        if best != _ORPHAN:
            parent[u] = network.adopted[u] = best
            network.depth[u], network.stamp[u] = least + 1, network.counters[_CLOCK]
            continue
        side[u] = 0
        for arc in range(starts[u], starts[u + 1]):
            v = heads[arc]
            if side[v] == tree:
                if network.residual[_outward(network, arc, -tree)] > 0:
                    activate(network, v)
                if parent[v] == network.reverse[arc]:
                    parent[v] = _ORPHAN
                    place = first + waiting
                    network.orphans[place - size if place >= size else place] = v
                    waiting += 1
    return steps


@inlined
def _rooted_depth(network: Network, start: int) -> int:
    """The distance from `start` to its root, or the number of vertices if an orphan is between."""
    parent, depth, stamp = network.parent, network.depth, network.stamp
    clock, v, climbed = network.counters[_CLOCK], start, 0
    while stamp[v] != clock and parent[v] >= 0:
        v, climbed = network.heads[parent[v]], climbed + 1
    if parent[v] == _ORPHAN:
        return len(parent)
    total = climbed if parent[v] == _ROOT else climbed + int(depth[v])
    v = start
    for below in range(climbed + 1):
        depth[v], stamp[v] = total - below, clock
        if below < climbed:
            v = network.heads[parent[v]]
    return total
