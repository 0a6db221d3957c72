"""Moves that relabel whole regions, many at once. Expansion can bring only one label at a time."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from .._runtime.arrays import Ints, ints
from .._runtime.progress import Deadline
from .expansion import Expansion
from .problem import Problem, components
from .shrink import contract

_MOST_RESTARTS = 3
#: A graph with fewer arcs gets as much effort as one with this many.
_FEW_ARCS = 2**14


def crossover(problem: Problem, first: Ints, second: Ints) -> Ints:
    """Take the cheaper of two labelings in each connected part where they differ."""
    tails, heads, _ = problem.edges
    differs = first != second
    inner = differs[tails] & differs[heads]
    count, part = components(len(first), tails[inner], heads[inner])
    edge_part = np.where(differs[tails], part[tails], part[heads])
    cost_of_first, cost_of_second = (
        np.bincount(edge_part, problem.edge_costs(labels), count)
        + np.bincount(part, problem.vertex_costs(labels), count)
        for labels in (first, second)
    )
    return ints(np.where((cost_of_second < cost_of_first)[part], second, first))


def relabel_regions(
    problem: Problem, labelings: Sequence[Ints], rng: Generator, deadline: Deadline
) -> Ints:
    """Improve the last of `labelings`, keeping together whatever none of them separates.

    That leaves a problem so small that it can be solved from scratch several times. Under a table
    of distances, neighbouring regions often hold each other in labels that are all a little off.
    """
    if problem.assignment.size or deadline.passed():
        return labelings[-1]
    tails, heads, _ = problem.edges
    together = (problem.pinned[tails] < 0) & (problem.pinned[heads] < 0)
    for labels in labelings:
        together &= labels[tails] == labels[heads]
    small, region = contract(problem, tails[together], heads[together])
    affordable = max(len(problem.graph.heads), _FEW_ARCS) // (4 * len(small.graph.heads) + 1)
    if affordable == 0:
        return labelings[-1]
    best = np.empty(small.graph.size, np.int32)
    best[region] = labelings[-1]
    best = _converged(small, best, rng, deadline)
    for label in rng.integers(small.label_count, size=min(affordable, _MOST_RESTARTS)):
        blank = np.where(small.pinned < 0, label, small.pinned)
        best = crossover(small, best, _converged(small, blank, rng, deadline))
    return best[region]


def _converged(problem: Problem, labels: Ints, rng: Generator, deadline: Deadline) -> Ints:
    expansion = Expansion(problem, labels, deadline)
    turns = rng.permutation(problem.label_count).tolist()
    while expansion.everywhere(turns):
        pass
    return expansion.labels
