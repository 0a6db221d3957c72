"""Ascent on the relaxation's dual by sequential tree-reweighted messages (Kolmogorov, 2006).

It takes memory for one number for each edge and label, and may stop at any time. It can stall
short of the relaxation's optimum, but often proves a labeling optimal long before a solver would.
"""

from typing import NamedTuple

import numpy as np

from .._graph.adjacency import Adjacency
from .._runtime.arrays import Floats, FloatTable, Ints
from .._runtime.kernel import inlined, kernel
from .._runtime.progress import Deadline
from .._runtime.workers import blocks
from .dual import MARGIN
from .problem import Problem, transposed

#: Beyond this many diagonals, it is quicker to go through the table's rows and skip most.
_WIDEST_BAND = 8
#: Entries of messages that one kernel call may send: some tens of milliseconds.
_ENTRIES_PER_CALL = 2**23


class _Field(NamedTuple):
    edge_of_arc: Ints
    pinned: Ints
    distances: FloatTable
    #: The greatest distance. Most tables on images have it everywhere but near the diagonal.
    farthest: float
    #: Those diagonals: row s - 1 holds d(a - s, a) for each a, and goes on past the last label.
    band: FloatTable
    is_banded: bool
    assignment: FloatTable
    #: Edges by labels: what each label costs the end that did not send last.
    messages: FloatTable
    belief: Floats
    #: With `_WIDEST_BAND` infinite entries before and after the labels'.
    offer: Floats


class Messages:
    """One message on each edge. Between rounds it is for the lower end, unless that is pinned."""

    def __init__(self, problem: Problem) -> None:
        count, pinned, distances = problem.label_count, problem.pinned, problem.distances
        messages = np.zeros((len(problem.graph.heads) // 2, count))
        if len(problem.terminals):
            tails, heads, weights = problem.edges
            sender = np.where(pinned[tails] >= 0, pinned[tails], pinned[heads])
            fixed = np.flatnonzero(sender >= 0)
            apart = problem.apart(sender[fixed, None], np.arange(count))
            messages[fixed] = weights[fixed, None] * apart
        farthest = float(distances.max()) if distances.size else 1.0
        width = int(np.ptp(np.nonzero(distances < farthest), axis=0).max(initial=0))
        band = np.zeros((min(width, _WIDEST_BAND), count + _WIDEST_BAND))
        for shift, row in enumerate(band, 1):
            row[shift:count] = distances.diagonal(shift)
        self._problem = problem
        self._field = _Field(
            problem.edge_of_arc,
            pinned,
            distances,
            farthest,
            band,
            width <= _WIDEST_BAND,
            problem.assignment,
            messages,
            np.empty(count),
            np.full(count + 2 * _WIDEST_BAND, np.inf),
        )

    @property
    def effort(self) -> int:
        """About the time of a round, in entries of a message under the uniform metric."""
        return self._field.messages.size * (2 + len(self._field.band)) // 2 + 1

    def round(self, deadline: Deadline | None = None, passed_on: float = 1.0) -> bool:
        """Send messages up through the vertices, and down again. False if time ran out first.

        Each vertex sends this share of its belief.
        """
        graph = self._problem.graph
        step = _ENTRIES_PER_CALL * graph.size // (self.effort) + 1
        for upward in (True, False):
            for some in blocks(graph.size, step):
                if deadline and deadline.passed():
                    return False
                _sweep(graph, self._field, upward, passed_on, some.start, some.stop)
        return True

    def potentials(self) -> Floats:
        # A little short of the limit, so that rounding puts no edge's term of the bound below 0.
        from_tail = self._problem.pinned[self._problem.edges[0]] >= 0
        return self._field.messages * (np.where(from_tail, 1.0, -1.0)[:, None] * (1 - MARGIN))

    def labels(self) -> Ints:
        """The labeling that the messages favour."""
        labels = self._field.pinned.copy()
        _decode(self._problem.graph, self._field, labels)
        return labels

    def by_label(self) -> FloatTable:
        """The messages as a table of labels by edges."""
        return transposed(self._field.messages)


@inlined
def _own_costs(field: _Field, v: int) -> None:
    for a in range(len(field.belief)):
        field.belief[a] = field.assignment[v, a] if len(field.assignment) else 0.0


@inlined
def _least(values: Floats) -> float:
    """Four at a time, as each comparison must otherwise wait for the one before."""
    first = second = third = fourth = np.inf
    for i in range(len(values) >> 2):
        first, second = min(first, values[4 * i]), min(second, values[4 * i + 1])
        third, fourth = min(third, values[4 * i + 2]), min(fourth, values[4 * i + 3])
    for a in range(len(values) & ~3, len(values)):
        first = min(first, values[a])
    return min(min(first, second), min(third, fourth))


@inlined
def _cheapest(values: Floats) -> int:
    least, a = _least(values), 0
    while values[a] > least:
        a += 1
    return a


@kernel
def _sweep(
    graph: Adjacency, field: _Field, upward: bool, passed_on: float, start: int, stop: int
) -> None:
    starts, heads, weights = graph
    pinned, belief, messages = field.pinned, field.belief, field.messages
    offer = field.offer[_WIDEST_BAND:-_WIDEST_BAND]
    for i in range(start, stop):
        u = i if upward else len(pinned) - 1 - i
        if pinned[u] >= 0:
            continue
        _own_costs(field, u)
        ahead = behind = 0
        for arc in range(starts[u], starts[u + 1]):
            message = messages[field.edge_of_arc[arc]]
            for a in range(len(belief)):
                belief[a] += message[a]
            if pinned[heads[arc]] < 0:
                ahead += (heads[arc] > u) == upward
                behind += (heads[arc] > u) != upward
        share = passed_on / max(ahead, behind, 1)
        for arc in range(starts[u], starts[u + 1]):
            if pinned[heads[arc]] < 0 and (heads[arc] > u) == upward:
                message = messages[field.edge_of_arc[arc]]
                for a in range(len(belief)):
                    offer[a] = share * belief[a] - message[a]
                _send(field, offer, weights[arc], message)


@inlined
def _send(field: _Field, offer: Floats, weight: float, message: Floats) -> None:
    """message(b) = the least offer(a) + weight x distance(a, b), less the least offer."""
    floor, count = _least(offer), len(offer)
    if field.is_banded:
        most = weight * field.farthest
        for b in range(count):
            message[b] = min(offer[b] - floor, most)
        for shift in range(1, len(field.band) + 1):
            below, above = field.offer[_WIDEST_BAND - shift :], field.offer[_WIDEST_BAND + shift :]
            down, up = field.band[shift - 1], field.band[shift - 1][shift:]
            for b in range(count):
                price = min(below[b] + weight * down[b], above[b] + weight * up[b])
                message[b] = min(message[b], price - floor)
        return
    row = field.distances[_cheapest(offer)]
    for b in range(count):
        message[b] = weight * row[b]
    for a in range(count):
        price, row = offer[a] - floor, field.distances[a]
        if price < message[a]:  # A label that is outbid at home is outbid everywhere.
            for b in range(count):
                message[b] = min(message[b], price + weight * row[b])


@kernel
def _decode(graph: Adjacency, field: _Field, labels: Ints) -> None:
    """Each vertex in turn answers the labels of those before it and the messages of the rest."""
    starts, heads, weights = graph
    belief = field.belief
    for u in range(len(labels)):
        if labels[u] >= 0:
            continue
        _own_costs(field, u)
        for arc in range(starts[u], starts[u + 1]):
            known, weight = labels[heads[arc]], weights[arc]
            if known >= 0 and len(field.distances) == 0:
                belief[known] -= weight  # The same as adding it to all others.
                continue
            row = field.distances[known] if known >= 0 else field.messages[field.edge_of_arc[arc]]
            factor = weight if known >= 0 else 1.0
            for a in range(len(belief)):
                belief[a] += factor * row[a]
        labels[u] = _cheapest(belief)
