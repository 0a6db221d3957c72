"""A graph's arrays with its directions and closed vertices: what routes are measured on."""

from typing import NamedTuple

import numpy as np

from .._runtime.arrays import Bools, Floats, Ints, floats, ints
from .._runtime.kernel import inlined, kernel
from .adjacency import Adjacency, adjacency_of

#: Stands for `closed` where no vertex is, so that a search need not look.
ALL_OPEN = np.zeros(0, np.bool_)


class Network(NamedTuple):
    """Three weighings of one set of arcs: they share `starts` and `heads`.

    So clusters and their contacts come from `two_way`, and an arc has one number in all three. In
    a network that is not directed, the three are one object.
    """

    #: The lighter direction of each edge.
    two_way: Adjacency
    #: The arc from u to v weighs the way from u to v, and is infinite where there is none.
    forward: Adjacency
    #: The arc from u to v weighs the way from v to u.
    backward: Adjacency
    #: Where a route may start or end, but not pass through. Empty if there is no such vertex.
    closed: Bools
    directed: bool

    @classmethod
    def of(cls, graph: Adjacency) -> "Network":
        """Two-way, with every vertex open."""
        return cls(graph, graph, graph, ALL_OPEN, False)

    @property
    def size(self) -> int:
        return self.two_way.size

    @property
    def plain(self) -> bool:
        """Whether `two_way` says all."""
        return not self.directed and len(self.closed) == 0

    def is_closed(self, vertices: Ints) -> Bools:
        return self.closed[vertices] if len(self.closed) else np.zeros(len(vertices), np.bool_)

    def closing(self, closed: Bools) -> "Network":
        """The same arcs, with just these vertices closed."""
        return self._replace(closed=np.array(closed, np.bool_) if closed.any() else ALL_OPEN)

    def reversed(self) -> "Network":
        return self._replace(forward=self.backward, backward=self.forward)

    def edges(self) -> tuple[Ints, Ints, Floats]:
        """Each two-way edge once or, if directed, each arc that can be taken; in order."""
        if not self.directed:
            return self.two_way.edges()
        real = self.forward.weights < np.inf
        return self.forward.tails()[real], self.forward.heads[real], self.forward.weights[real]


def network_of(size: int, tails: Ints, heads: Ints, weights: Floats, directed: bool) -> Network:
    """From edges that are known to be valid. Parallel edges keep the lightest."""
    two_way = adjacency_of(size, tails, heads, weights)
    return orient(two_way, tails, heads, weights) if directed else Network.of(two_way)


def orient(
    two_way: Adjacency, tails: Ints, heads: Ints, weights: Floats, both_ways: Bools = ALL_OPEN
) -> Network:
    """Direct the edges from which `two_way` was merged, but for those marked in `both_ways`."""
    forward = two_way._replace(weights=np.full(len(two_way.heads), np.inf))
    backward = two_way._replace(weights=np.empty(len(two_way.heads)))
    marks = np.require(both_ways, np.bool_, ("C", "W", "E"))
    _weigh_forward(forward, ints(tails), ints(heads), floats(weights), marks)
    _turn_round(forward, backward.weights, two_way.starts.copy())
    return Network(two_way, forward, backward, ALL_OPEN, True)


def arcs_between(graph: Adjacency, tails: Ints, heads: Ints) -> Ints:
    """The number of the arc from each tail to its head, or -1 where they are not neighbours."""
    arcs = np.empty(len(tails), np.int32)
    _find_arcs(graph, ints(tails), ints(heads), arcs)
    return arcs


@inlined
def _find_arc(graph: Adjacency, u: int, v: int) -> int:
    low, high = int(graph.starts[u]), int(graph.starts[u + 1])
    while low < high:
        middle = (low + high) >> 1
        if graph.heads[middle] < v:
            low = middle + 1
        else:
            high = middle
    return low if low < graph.starts[u + 1] and graph.heads[low] == v else -1


@kernel
def _find_arcs(graph: Adjacency, tails: Ints, heads: Ints, arcs: Ints) -> None:
    for e in range(len(tails)):
        arcs[e] = _find_arc(graph, tails[e], heads[e])


@kernel
def _weigh_forward(
    forward: Adjacency, tails: Ints, heads: Ints, weights: Floats, both_ways: Bools
) -> None:
    for e in range(len(tails)):
        if tails[e] != heads[e]:
            arc = _find_arc(forward, tails[e], heads[e])
            forward.weights[arc] = min(forward.weights[arc], weights[e])
            if len(both_ways) and both_ways[e]:
                arc = _find_arc(forward, heads[e], tails[e])
                forward.weights[arc] = min(forward.weights[arc], weights[e])


@kernel
def _turn_round(forward: Adjacency, backward: Floats, cursor: Ints) -> None:
    """Heads are sorted, so the arcs into a vertex come in the order of the arcs out of it."""
    for arc in range(len(forward.heads)):
        v = forward.heads[arc]
        backward[cursor[v]] = forward.weights[arc]
        cursor[v] += 1
