"""The search for a cheap labeling: several starts, expansion moves, and the best of each."""

import math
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
#: The shakes in a round; and the most rounds on a small graph, which go on while they save.
_SHAKES, _MOST_ROUNDS = 2, 4
#: In a shake of a small graph, this share of the labels expands over all of it.
_ROAMING = 0.1
#: The starts were poor if moves over the whole graph still save this share of the cost.
_POOR = 0.001
#: Fixed, so that the labels do not depend on the number of threads.
_TEAMS = 2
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
    shakes, rounds = _SHAKES, 1
    if arcs < _FEW_ARCS:
        count, shakes, rounds = 2 * count, 2 * shakes, _MOST_ROUNDS
    seen = [*_starts(problem, count, rng, deadline), _isolated(problem)]
    if arcs > _MANY_ARCS or deadline.passed():
        return polish(problem, seen, seed, deadline)
    seen.append(_combined(problem, seen, rng, deadline))
    for _ in range(rounds):
        seeds = rng.integers(2**53, size=shakes).tolist()
        shaken = spread(_shaken, (problem, seen[-1], deadline), seeds, local=True)
        if not _take_in(problem, seen, list(shaken), rng, deadline):
            break
    before = problem.cost(seen[-1])
    best = _converged(problem, seen, rng, deadline)
    if problem.cost(best) < (1 - _POOR) * before and not deadline.passed():
        seen.append(best)
        if _take_in(problem, seen, _starts(problem, count, rng, deadline), rng, deadline):
            return _converged(problem, seen, rng, deadline)
    return best


def polish(problem: Problem, labelings: Sequence[Ints], seed: int, deadline: Deadline) -> Ints:
    """Combine `labelings`, and expand over the whole graph until no move saves anything."""
    if deadline.passed():
        return min(labelings, key=problem.cost)
    rng = np.random.default_rng(seed)
    seen = [*labelings, _combined(problem, list(labelings), rng, deadline)]
    return _converged(problem, seen, rng, deadline)


def _converged(
    problem: Problem, labelings: list[Ints], rng: np.random.Generator, deadline: Deadline
) -> Ints:
    """Go on from the last of `labelings`. Two teams of labels expand side by side."""
    seen, count = list(labelings), problem.label_count
    if not problem.assignment.size:  # Otherwise the input is as large as a round of all labels.
        count = max(_FEWEST_LABELS, _ROUND_ARCS // (len(problem.graph.heads) + 1))
        seen.append(improve_nearby(problem, seen[-1], deadline))
    if deadline.passed():
        return seen[-1]
    teams = [Expansion(problem, seen[-1], deadline) for _ in range(_TEAMS)]
    for team in teams:
        team.keep_flows()
    tour = as_tour(problem, by_promise(problem, seen[-1]), 1)
    member = np.argsort(tour) * _TEAMS // len(tour)
    while True:
        turns = by_promise(problem, seen[-1])[:count]
        rounds = [(team, [a for a in turns if member[a] == i]) for i, team in enumerate(teams)]
        saved = list(spread(_expand_everywhere, (), rounds, local=True))
        if deadline.passed() or not any(saved):
            return min((team.labels for team in teams), key=problem.cost)
        seen += [team.labels.copy() for team in teams]
        labels = reduce(partial(crossover, problem), seen[-_TEAMS:])
        labels = relabel_regions(problem, [*seen, labels], rng, deadline)
        seen.append(
            labels if problem.assignment.size else improve_nearby(problem, labels, deadline)
        )
        for team in teams:
            team.adopt(seen[-1])


def _take_in(
    problem: Problem,
    seen: list[Ints],
    new: list[Ints],
    rng: np.random.Generator,
    deadline: Deadline,
) -> bool:
    """Add `new` to `seen`, and then the best of them and its last. True if that is cheaper."""
    best = seen[-1]
    seen += [*new, reduce(partial(crossover, problem), new, best)]
    seen[-1] = relabel_regions(problem, seen, rng, deadline)
    return problem.cost(seen[-1]) < problem.cost(best)


def _starts(
    problem: Problem, count: int, rng: np.random.Generator, deadline: Deadline
) -> list[Ints]:
    plans = list(enumerate(rng.integers(2**53, size=count).tolist()))
    starts = spread(_start, (problem, deadline, count), plans, local=True)
    return [labels for labels in starts if labels is not None]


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
    misled.nearby()
    if len(weights) < _FEW_ARCS:
        turns = np.random.default_rng(seed).permutation(problem.label_count).tolist()
        misled.everywhere(turns[: math.ceil(_ROAMING * len(turns))])
    expansion = Expansion(problem, misled.labels, deadline)
    expansion.nearby(drift=True)
    expansion.settle()
    return expansion.labels


def _noise(problem: Problem, deviation: float, seed: int) -> Floats:
    """A factor for each arc, the same both ways."""
    factors = np.random.default_rng(seed).lognormal(0, deviation, len(problem.graph.heads) // 2)
    return factors[problem.edge_of_arc]


def _expand_everywhere(team: tuple[Expansion, list[int]]) -> bool:
    """One move over the whole graph for each of its labels. True if that saved anything."""
    expansion, turns = team
    return expansion.everywhere(as_tour(expansion.problem, turns, _LEADING))
