"""The search under assignment costs: messages find the start, and most of each move's flow."""

import numpy as np

from .._runtime.arrays import Ints
from .._runtime.progress import Deadline, report
from .._runtime.workers import spread
from .expansion import Expansion
from .messages import Messages
from .problem import Problem
from .regions import crossover

#: What the rounds of messages may cost together, in `Messages.effort`; and their number.
_EFFORT, _FEWEST_ROUNDS, _MOST_ROUNDS = 2**27, 6, 32
#: In a last round each vertex keeps a little of its belief, where a move's flow can then end.
_PASSED_ON = 0.9


def assigned_search(problem: Problem, deadline: Deadline) -> Ints:
    if deadline.passed() or problem.label_count == 1:
        return problem.cheapest_labels()
    if problem.label_count == 2:  # One round of moves then finds the optimum from any start.
        return _expanded(problem, deadline, [0, 1])
    if problem.affords_table and _most_vertices_care(problem):
        return _by_messages(problem, deadline)
    turns = list(range(problem.label_count))
    found = spread(_expanded, (problem, deadline), [turns, turns[::-1]], local=True)
    best, other = sorted(found, key=problem.cost)
    if deadline.passed() or np.array_equal(both := crossover(problem, best, other), best):
        return best
    return _expanded(problem, deadline, turns, both)


def _most_vertices_care(problem: Problem) -> bool:
    """Messages are slow to cross a plain on which all labels cost the same."""
    sample = problem.assignment[:: problem.graph.size // 1009 + 1]
    return bool((sample != sample[:, :1]).any(axis=1).mean() > 0.5)


def _expanded(
    problem: Problem, deadline: Deadline, turns: list[int], labels: Ints | None = None
) -> Ints:
    expansion = Expansion(
        problem, problem.cheapest_labels() if labels is None else labels, deadline
    )
    expansion.keep_flows()
    while expansion.everywhere(turns):
        pass
    return expansion.labels


def _by_messages(problem: Problem, deadline: Deadline) -> Ints:
    messages = Messages(problem)
    rounds, seconds = min(max(_EFFORT // messages.effort, _FEWEST_ROUNDS), _MOST_ROUNDS), 0.0
    for done in range(rounds):
        report("Passing messages", done / rounds)
        if deadline.remaining() < 2 * seconds:  # Labels can be read only between rounds.
            break
        start = deadline.elapsed()
        if not messages.round(deadline):
            return messages.labels() if done else problem.cheapest_labels()
        seconds = deadline.elapsed() - start
    labels = messages.labels()
    if deadline.remaining() < 3 * seconds or not messages.round(deadline, _PASSED_ON):
        return labels
    flows = messages.by_label()
    del messages
    if deadline.passed():
        return labels
    expansion = Expansion(problem, labels, deadline)
    expansion.keep_flows(flows)
    turns = np.argsort(-np.bincount(labels, minlength=problem.label_count), kind="stable").tolist()
    while expansion.everywhere(turns):
        pass
    return expansion.labels
