"""The search for a cheap labeling: several starts, expansion moves, and the best of each."""

from collections.abc import Sequence
from functools import partial, reduce

import numpy as np

from .._runtime.arrays import Ints, ints
from .._runtime.progress import Deadline
from .._runtime.workers import spread
from .assigned import assigned_search
from .expansion import Expansion
from .problem import Problem
from .regions import crossover, relabel_regions
from .rounding import cells
from .turns import as_tour, by_promise

#: Half as many beyond `_MANY_ARCS`. More than four found next to nothing.
_STARTS = 4
#: Arcs that one round of moves over the whole graph may span, and the fewest labels in it.
_ROUND_ARCS, _FEWEST_LABELS = 2**28, 16
#: How many of the most promising labels go first, and expand over the whole graph in each start.
_LEADING = 4
#: Beyond this, borders take long to settle, so one label first sweeps away those that cannot hold.
_MANY_ARCS = 2**18


def search(problem: Problem, seed: int, deadline: Deadline) -> Ints:
    if problem.assignment.size:
        return assigned_search(problem, deadline)
    count = _STARTS // 2 if len(problem.graph.heads) > _MANY_ARCS else _STARTS
    seeds = np.random.default_rng(seed).integers(2**53, size=count).tolist()
    starts = spread(_start, (problem, deadline), seeds, local=True)
    return polish(problem, [*starts, _isolated(problem)], seed, deadline)


def polish(problem: Problem, labelings: Sequence[Ints], seed: int, deadline: Deadline) -> Ints:
    """Combine `labelings`, and expand over the whole graph until no move saves anything."""
    count, rng = problem.label_count, np.random.default_rng(seed)
    if not problem.assignment.size:  # Otherwise the input is as large as a round of all labels.
        count = max(_FEWEST_LABELS, _ROUND_ARCS // (len(problem.graph.heads) + 1))
    seen = [*labelings, reduce(partial(crossover, problem), labelings)]
    expansion = Expansion(problem, relabel_regions(problem, seen, rng, deadline), deadline)
    expansion.keep_flows()
    while _expand_everywhere(expansion, count):
        seen.append(expansion.labels.copy())
        relabeled = relabel_regions(problem, seen, rng, deadline)
        if problem.cost(relabeled) < problem.cost(expansion.labels):
            expansion.adopt(relabeled)
    return expansion.labels


def improve_nearby(problem: Problem, labels: Ints, deadline: Deadline) -> Ints:
    expansion = Expansion(problem, labels, deadline)
    expansion.settle()
    return expansion.labels


def _isolated(problem: Problem) -> Ints:
    """One label for all but the terminals. After `shrink`, a fair answer if time runs out."""
    degrees = problem.degrees[problem.terminals]
    costs = (problem.distances * degrees).sum(axis=1) if problem.distances.size else -degrees
    return ints(np.where(problem.pinned < 0, costs.argmin(), problem.pinned))


def _start(problem: Problem, deadline: Deadline, seed: int) -> Ints:
    """Relaxed-Voronoi cells in which edges that are dear to cut are short, then improved."""
    rng = np.random.default_rng(seed)
    weights = problem.edges[2]
    lengths = rng.lognormal(0, 0.5, len(weights)) / np.maximum(weights, 0.5)
    graph = problem.graph._replace(weights=lengths[problem.edge_of_arc])
    expansion = Expansion(problem, cells(graph, problem.terminals, "connected", seed), deadline)
    if len(graph.heads) > _MANY_ARCS:
        expansion.everywhere(by_promise(problem, expansion.labels)[:1])
    expansion.settle()
    # Moves that tie lead out of many local optima.
    expansion.nearby(drift=True)
    _expand_everywhere(expansion, _LEADING)
    expansion.settle()
    return expansion.labels


def _expand_everywhere(expansion: Expansion, count: int) -> bool:
    """One move over the whole graph for each of the `count` labels that have most to gain."""
    problem = expansion.problem
    if not problem.assignment.size:
        expansion.settle()
    turns = by_promise(problem, expansion.labels)[:count]
    return expansion.everywhere(as_tour(problem, turns, _LEADING))
