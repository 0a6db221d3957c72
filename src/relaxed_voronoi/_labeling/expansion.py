"""Rounds of expansion moves: where each label may spread, and when it need not try."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._runtime.arrays import Floats, FloatTable, Ints, Longs, ints
from .._runtime.kernel import kernel, subkernel
from .._runtime.progress import Deadline, report
from . import maxflow
from .lazy import FORGOTTEN, open_all, open_sources, push_outward, remember
from .maxflow import Network, empty_network, is_saturated, plant, push
from .move import State, set_capacities, switch
from .problem import ABSENT, Problem

#: A nearby move spans this many times the arcs of the label's cell and of an average one.
_REACH = 3
# Places in `_History.counters`. An unfinished move has a region of size `_OPEN`, and opens all
# vertices after `_PATIENCE` more steps.
_MOVES, _LAST_SAVING, _LAST_CHANGE, _TURN, _OPEN, _PATIENCE = range(6)


class _Cells(NamedTuple):
    #: Label a's cell is `members[starts[a]:starts[a + 1]]`, and it may span `reach[a]` more arcs.
    members: Ints
    starts: Ints
    reach: Longs
    #: The weight of each cell's border.
    border: Floats


class _History(NamedTuple):
    """Moves are numbered, so that a label can be skipped while nothing has changed for it."""

    #: By label, its last move; and its last over the whole graph.
    tried: Longs
    tried_everywhere: Longs
    counters: Longs
    #: The vertices of the current move.
    region: Ints


class Expansion:
    """A labeling, and rounds of one move for each label. A round is true if it saved."""

    def __init__(self, problem: Problem, labels: Ints, deadline: Deadline) -> None:
        graph, count = problem.graph, problem.label_count
        self.problem, self.labels, self._deadline = problem, labels.astype(np.int32), deadline
        self._network = empty_network(graph, problem.reverse)
        self._state = State(
            graph.weights,
            problem.distances,
            problem.assignment_by_label,
            problem.pinned,
            self.labels,
            np.zeros(graph.size, np.int64),
            np.zeros(graph.size, np.bool_),
            np.zeros(len(graph.heads)),
            problem.edge_of_arc,
            ABSENT,
        )
        tried, everywhere = np.full(count, -1, np.int64), np.full(count, FORGOTTEN, np.int64)
        counters = np.zeros(6, np.int64)
        self._history = _History(tried, everywhere, counters, np.empty(graph.size, np.int32))

    def keep_flows(self, guess: FloatTable | None = None) -> None:
        """Spend memory to make repeated moves over the whole graph cheap. Call it before any."""
        if guess is not None:
            self._state = self._state._replace(flows=guess)
            self._history.tried_everywhere[:] = -1
        elif self.problem.affords_table:
            shape = self.problem.label_count, len(self._network.heads) // 2
            self._state = self._state._replace(flows=np.zeros(shape))

    def adopt(self, labels: Ints) -> None:
        """Go on from other labels. What is known of the places where they are the same holds."""
        counters, graph = self._history.counters, self.problem.graph
        changed = labels != self.labels
        counters[_LAST_CHANGE] = counters[_MOVES] = counters[_MOVES] + 1
        changed[graph.heads[np.repeat(changed, np.diff(graph.starts))]] = True
        self._state.disturbed[changed], self.labels[:] = counters[_MOVES], labels

    def nearby(self, *, drift: bool = False) -> bool:
        """Expand each label around its own cell. With `drift`, also where that is a tie."""
        if self._deadline.passed():
            return False
        size, count = len(self.labels), self.problem.label_count
        members, starts = np.empty(size, np.int32), np.zeros(count + 2, np.int32)
        cells = _Cells(members, starts, np.zeros(count, np.int64), np.zeros(count))
        _survey(self._network, self._state, cells)
        # The label whose border weighs most is the likeliest to take much.
        turns = ints(np.argsort(-cells.border, kind="stable"))
        return self._play(_advance_nearby, turns, cells, drift)

    def settle(self) -> None:
        while self.nearby():
            pass

    def everywhere(self, turns: list[int]) -> bool:
        """Expand each of these labels over the whole graph."""
        return self._play(_advance_everywhere, ints(turns))

    def _play(self, advance: Callable[..., None], turns: Ints, *more: object) -> bool:
        counters = self._history.counters
        counters[_TURN], before = 0, counters[_LAST_SAVING]
        while counters[_TURN] < len(turns):
            if self._deadline.passed():
                return False
            report("Expanding labels", int(counters[_TURN]) / len(turns))
            advance(self._network, self._state, self._history, turns, *more, maxflow.STEPS_PER_CALL)
        return bool(counters[_LAST_SAVING] > before)


@kernel
def _advance_everywhere(
    network: Network, state: State, history: _History, turns: Ints, steps: int
) -> None:
    """Go on with the round for about `steps` arcs."""
    counters, region = history.counters, history.region
    while counters[_TURN] < len(turns) and steps > 0:
        label = turns[counters[_TURN]]
        if history.tried_everywhere[label] >= counters[_LAST_CHANGE]:
            counters[_TURN] += 1
            continue
        since = history.tried_everywhere[label] if len(state.flows) else FORGOTTEN
        if counters[_OPEN] == 0:
            counters[_OPEN] = open_sources(network, state, label, since, region)
            counters[_PATIENCE] = len(network.heads) + 1
            steps -= len(network.heads)
        if counters[_PATIENCE] > 0:
            most = min(steps, counters[_PATIENCE])
            size, left = push_outward(network, state, label, since, region, counters[_OPEN], most)
            counters[_OPEN], counters[_PATIENCE] = size, counters[_PATIENCE] - most + left
            steps -= most - left
            if counters[_PATIENCE] <= 0:
                counters[_OPEN] = open_all(network, state, label, since, region)
        else:
            steps = push(network, steps)
        if is_saturated(network):
            if len(state.flows):
                remember(network, state, label, since, region[: counters[_OPEN]])
            history.tried_everywhere[label] = _finish(network, state, history, label, False)


@kernel
def _advance_nearby(
    network: Network,
    state: State,
    history: _History,
    turns: Ints,
    cells: _Cells,
    drift: bool,
    steps: int,
) -> None:
    counters = history.counters
    while counters[_TURN] < len(turns) and steps > 0:
        label = turns[counters[_TURN]]
        if counters[_OPEN] == 0:
            counters[_OPEN] = _surround(network, state, history, cells, label, drift)
            steps -= cells.reach[label]
            set_capacities(network, state, label, history.region[: counters[_OPEN]])
            plant(network, history.region[: counters[_OPEN]])
        steps = push(network, steps)
        if is_saturated(network):
            _finish(network, state, history, label, drift)


@subkernel
def _finish(network: Network, state: State, history: _History, label: int, drift: bool) -> int:
    """Take the move if it pays, and pass the turn on. Returns the move's number."""
    counters = history.counters
    move = history.tried[label] = counters[_MOVES] = counters[_MOVES] + 1
    if switch(network, state, label, history.region[: counters[_OPEN]], drift, move):
        counters[_LAST_SAVING] = counters[_LAST_CHANGE] = move
    elif drift:
        counters[_LAST_CHANGE] = move
    counters[_TURN], counters[_OPEN] = counters[_TURN] + 1, 0
    return int(move)


@kernel
def _survey(network: Network, state: State, cells: _Cells) -> None:
    """Fill `cells`. Counting two places ahead lets starts[a + 1] serve as label a's cursor."""
    labels, arcs = state.labels, len(network.heads)
    for u in range(len(labels)):
        cells.starts[labels[u] + 2] += 1
        cells.reach[labels[u]] += network.starts[u + 1] - network.starts[u]
        for arc in range(network.starts[u], network.starts[u + 1]):
            if labels[network.heads[arc]] != labels[u]:
                cells.border[labels[u]] += state.weights[arc]
    for a in range(len(cells.reach)):
        cells.starts[a + 2] += cells.starts[a + 1]
        cells.reach[a] = min(_REACH * cells.reach[a] + _REACH * arcs // len(cells.reach), arcs)
    for u in range(len(labels)):
        cells.members[cells.starts[labels[u] + 1]] = u
        cells.starts[labels[u] + 1] += 1


@subkernel
def _surround(
    network: Network, state: State, history: _History, cells: _Cells, label: int, drift: bool
) -> int:
    """Make a region of the vertices that may switch, of those fewest hops from the label's cell.

    Returns their number, or 0 if none of them was disturbed since the label's last move.
    """
    starts, heads, seen, queue = network.starts, network.heads, state.in_region, history.region
    found, arcs = 0, cells.reach[label]
    for v in cells.members[cells.starts[label] : cells.starts[label + 1]]:
        if state.labels[v] == label:
            seen[v], queue[found] = True, v
            found += 1
    done = 0
    while done < found and arcs > 0:
        u = queue[done]
        done += 1
        for arc in range(starts[u], starts[u + 1]):
            v = heads[arc]
            degree = starts[v + 1] - starts[v]
            if not seen[v] and degree <= arcs:
                seen[v], queue[found] = True, v
                found += 1
                arcs -= degree
    size, disturbed = 0, drift
    for v in queue[:found]:
        seen[v] = False
        if state.labels[v] != label and state.pinned[v] < 0:
            queue[size] = v
            size += 1
            disturbed |= state.disturbed[v] > history.tried[label]
    return size if disturbed else 0
