"""Lower bounds that are checked here, whoever proposed them.

The relaxation's dual gives each edge a potential p for each label, which it pays to its head and
takes from its tail. That changes no labeling's cost, so for any potentials at all

    cost >= sum over vertices v of the least  assignment(v, a) + p paid to v - p taken from v
          + sum over edges of the least  weight x distance(a, b) + p(a) - p(b).
"""

import math

import numpy as np

from .._graph.adjacency import Adjacency
from .._runtime.arrays import Floats, FloatTable, Ints
from .._runtime.kernel import kernel
from .._runtime.workers import blocks
from .problem import Problem

#: More than the relative error of a sum, or of the costs as the search sees them.
MARGIN = 2.0**-36
_EPSILON = 2.0**-52


def proven_bound(problem: Problem, potentials: Floats) -> float:
    """The bound above, less all that rounding could have added. `potentials` is edges by labels."""
    weights = problem.edges[2] * (1 - 4 * _EPSILON)
    if not np.isfinite(potentials).all():
        return 0.0
    if problem.distances.size:
        least, spare = np.empty(len(weights)), np.empty(problem.label_count)
        for some in blocks(len(weights), 2**26 // problem.distances.size + 1):
            _edge_terms(weights[some], problem.distances, potentials[some], spare, least[some])
    else:
        least = np.minimum(0, weights - np.ptp(potentials, axis=1))
    return vertex_terms(problem, potentials) + math.fsum(least) * (1 + 4 * _EPSILON)


def vertex_terms(problem: Problem, potentials: Floats) -> float:
    """The first of the two sums. Where the second is known to be 0, it estimates the bound."""
    least, spare = np.empty(problem.graph.size), np.empty((2, problem.label_count))
    _vertex_terms(
        problem.graph,
        problem.edge_of_arc,
        problem.pinned,
        problem.assignment,
        potentials,
        spare,
        least,
    )
    return math.fsum(least)


def isolation_bound(problem: Problem, isolating_cuts: Floats) -> float:
    """Each cell's border weighs at least its isolating cut, and pays half the way to a label."""
    nearest = np.ones(problem.label_count)
    if problem.distances.size:
        nearest = np.partition(problem.distances, 1, axis=1)[
            :, 1
        ]  # Past the 0 of the label itself.
    return float(isolating_cuts @ nearest) / 2 * (1 - MARGIN)


def cheapest_assignments(problem: Problem) -> float:
    """What the vertices would pay if edges were free."""
    return float(problem.vertex_costs(problem.cheapest_labels()).sum()) * (1 - MARGIN)


def rounded_up(problem: Problem, bound: float) -> float:
    """Where every cost is a whole number, so is the optimum."""
    return float(math.ceil(bound)) if problem.is_whole else bound


@kernel
def _vertex_terms(
    graph: Adjacency,
    edge_of_arc: Ints,
    pinned: Ints,
    assignment: FloatTable,
    potentials: FloatTable,
    spare: FloatTable,
    least: Floats,
) -> None:
    starts, heads, _ = graph
    total, magnitude = spare[0], spare[1]
    for v in range(len(pinned)):
        for a in range(len(total)):
            total[a] = magnitude[a] = 0.0
        for arc in range(starts[v], starts[v + 1]):
            sign, paid = 1.0 if heads[arc] < v else -1.0, potentials[edge_of_arc[arc]]
            for a in range(len(total)):
                total[a] += sign * paid[a]
                magnitude[a] += abs(paid[a])
        error = _EPSILON * (starts[v + 1] - starts[v] + 4)
        least[v] = np.inf
        for a in range(len(total)):
            if pinned[v] < 0 or pinned[v] == a:
                own = assignment[v, a] * (1 - error) if len(assignment) else 0.0
                least[v] = min(least[v], own + total[a] - error * magnitude[a])


@kernel
def _edge_terms(
    weights: Floats, distances: FloatTable, potentials: FloatTable, spare: Floats, least: Floats
) -> None:
    for e in range(len(weights)):
        paid, weight = potentials[e], weights[e]
        for b in range(len(spare)):
            spare[b] = 0.0
        for a in range(len(spare)):
            row, taken = distances[a], paid[a]
            for b in range(len(spare)):
                spare[b] = min(spare[b], weight * row[b] - (paid[b] - taken))
        least[e] = 0.0
        for b in range(len(spare)):
            least[e] = min(least[e], spare[b])
