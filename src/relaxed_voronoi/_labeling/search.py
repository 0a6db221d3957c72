"""The search for a cheap labeling: several starts, expansion moves, and the best of each."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial, reduce

import numpy as np

from .._runtime.arrays import Floats, Ints, ints
from .._runtime.progress import Deadline
from .._runtime.workers import spread
from .assigned import assigned_search
from .expansion import Expansion
from .problem import Problem
from .regions import crossover, relabel_regions
from .rounding import cells
from .turns import as_tour, by_promise

#: Under the uniform metric starts differ only in places, which shaking explores for less. Under a
#: table of distances they differ as a whole. A large graph gets the fewer.
_FEW_STARTS, _MANY_STARTS = 2, 4
_SHAKES = 2
#: The standard deviations of the logarithms of the weights in a start, and in a shake.
_START_NOISE, _SHAKE_NOISE = 0.5, 0.25
#: In a shake the edges that are cut weigh this much more, so that other cuts get their turn.
_SHAKE_PENALTY = 1.5
#: Arcs that one round of moves over the whole graph may span, and the fewest labels in it.
_ROUND_ARCS, _FEWEST_LABELS = 2**28, 16
#: How many labels expand over the whole graph in each start, and go first in a full round.
_LEADING = 4
#: Beyond this, borders take long to settle, so one label first sweeps away those that cannot hold.
_MANY_ARCS = 2**18
#: Below this, a graph gets twice the starts and more shaking, which take next to no time.
_FEW_ARCS = 2**13


def search(problem: Problem, seed: int, deadline: Deadline) -> Ints:
    if problem.assignment.size:
        return assigned_search(problem, deadline)
    arcs, rng = len(problem.graph.heads), np.random.default_rng(seed)
    count = _MANY_STARTS if problem.distances.size and arcs <= _MANY_ARCS else _FEW_STARTS
    count *= 2 if arcs < _FEW_ARCS else 1
    plans = list(enumerate(rng.integers(2**53, size=count).tolist()))
    starts = spread(_start, (problem, deadline, count), plans, local=True)
    seen = [*(labels for labels in starts if labels is not None), _isolated(problem)]
    if arcs > _MANY_ARCS or deadline.passed():
        return polish(problem, seen, seed, deadline)
    seen.append(_combined(problem, seen, rng, deadline))
    for _ in range(2 if arcs < _FEW_ARCS else 1):
        seeds = rng.integers(2**53, size=_SHAKES).tolist()
        seen += list(spread(_shaken, (problem, seen[-1], deadline), seeds, local=True))
        seen.append(polish(problem, seen, int(rng.integers(2**53)), deadline))
    return seen[-1]


def polish(problem: Problem, labelings: Sequence[Ints], seed: int, deadline: Deadline) -> Ints:
    """Combine `labelings`, and expand over the whole graph until no move saves anything."""
    if deadline.passed():
        return min(labelings, key=problem.cost)
    count, rng, seen = problem.label_count, np.random.default_rng(seed), list(labelings)
    if not problem.assignment.size:  # Otherwise the input is as large as a round of all labels.
        count = max(_FEWEST_LABELS, _ROUND_ARCS // (len(problem.graph.heads) + 1))
    expansion = Expansion(problem, _combined(problem, seen, rng, deadline), deadline)
    expansion.keep_flows()
    while True:
        if not problem.assignment.size:
            expansion.settle()
        if not _expand_everywhere(expansion, count):
            return expansion.labels
        seen.append(expansion.labels.copy())
        relabeled = relabel_regions(problem, seen, rng, deadline)
        if problem.cost(relabeled) < problem.cost(expansion.labels):
            expansion.adopt(relabeled)


def improve_nearby(problem: Problem, labels: Ints, deadline: Deadline) -> Ints:
    expansion = Expansion(problem, labels, deadline)
    expansion.settle()
    return expansion.labels


def _combined(
    problem: Problem, labelings: list[Ints], rng: np.random.Generator, deadline: Deadline
) -> Ints:
    """At least as cheap as each of `labelings`."""
    best = reduce(partial(crossover, problem), labelings)
    return relabel_regions(problem, [*labelings, best], rng, deadline)


def _isolated(problem: Problem) -> Ints:
    """One label for all but the terminals. After `shrink`, a fair answer if time runs out."""
    degrees = problem.degrees[problem.terminals]
    costs = (problem.distances * degrees).sum(axis=1) if problem.distances.size else -degrees
    return ints(np.where(problem.pinned < 0, costs.argmin(), problem.pinned))


def _start(problem: Problem, deadline: Deadline, count: int, plan: tuple[int, int]) -> Ints | None:
    """Relaxed-Voronoi cells in which edges that are dear to cut are short, then improved."""
    if deadline.passed():
        return None
    number, seed = plan
    lengths = _noise(problem, _START_NOISE, seed) / np.maximum(problem.graph.weights, 0.5)
    labels = cells(problem.graph._replace(weights=lengths), problem.terminals, "connected", seed)
    if deadline.passed():
        return labels
    expansion = Expansion(problem, labels, deadline)
    if len(lengths) > _MANY_ARCS:
        expansion.everywhere(by_promise(problem, expansion.labels)[:1])
    expansion.nearby()
    # Which label takes a sprawling cell shapes all else, so each start tries others.
    turns = by_promise(problem, expansion.labels)
    expansion.everywhere((turns[number::count] if problem.distances.size else turns)[:_LEADING])
    expansion.nearby(drift=True)  # Moves that tie lead out of many local optima.
    expansion.settle()
    return expansion.labels


def _shaken(problem: Problem, labels: Ints, deadline: Deadline, seed: int) -> Ints:
    """Another local optimum near `labels`, by way of moves under slightly wrong weights."""
    weights = problem.graph.weights * _noise(problem, _SHAKE_NOISE, seed)
    weights[labels[problem.graph.tails()] != labels[problem.graph.heads]] *= _SHAKE_PENALTY
    misled = Expansion(
        replace(problem, graph=problem.graph._replace(weights=weights)), labels, deadline
    )
    if len(weights) < _FEW_ARCS:
        misled.everywhere(np.random.default_rng(seed).permutation(problem.label_count).tolist())
    else:
        misled.nearby()
    expansion = Expansion(problem, misled.labels, deadline)
    expansion.nearby(drift=True)
    expansion.settle()
    return expansion.labels


def _noise(problem: Problem, deviation: float, seed: int) -> Floats:
    """A factor for each arc, the same both ways."""
    factors = np.random.default_rng(seed).lognormal(0, deviation, len(problem.graph.heads) // 2)
    return factors[problem.edge_of_arc]


def _expand_everywhere(expansion: Expansion, count: int) -> bool:
    """One move over the whole graph for each of the `count` labels that have most to gain."""
    turns = by_promise(expansion.problem, expansion.labels)[:count]
    return expansion.everywhere(as_tour(expansion.problem, turns, _LEADING))
