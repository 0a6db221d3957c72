"""From a caller's tables to a `Problem`, and from that to one without units."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._errors import InputError, shown
from .._graph.graph import Graph, two_way
from .._graph.names import Names
from .._graph.terminals import Terminals
from .._runtime.arrays import Floats, floats
from .problem import ABSENT, Problem
from .tables import Axis, as_table, own_labels

#: How far distances may break symmetry or the triangle inequality: single precision does.
_TOLERANCE = 1e-6
#: Bits of each cost that the search sees.
_BITS = 40


def label_axis(graph: Graph, terminals: Terminals | None, assignment: Any) -> Axis:
    """A label for each entry of the caller's terminals, or else for each column of costs."""
    if terminals is None:
        return own_labels(assignment)
    sites = [Names(terminals.sites.names)] if terminals.sites else []
    return Axis("label", [*sites, Names(graph.names[terminals.given])])


def as_problem(
    graph: Graph, terminals: Terminals | None, labels: Axis, distances: Any, assignment: Any
) -> Problem:
    """Check the tables, and keep the labels of the distinct terminals."""
    if assignment is not None:
        assignment = as_table(assignment, "assignment_costs", Axis("vertex", [graph.names]), labels)
    if distances is not None:
        distances = as_table(distances, "label_distances", labels, labels)
    kept = terminals.first if terminals else np.arange(len(labels.names))
    names = labels.names[kept]
    problem = Problem(
        two_way(graph),
        len(kept),
        terminals.vertices if terminals else np.empty(0, np.int32),
        ABSENT if distances is None else floats(distances[np.ix_(kept, kept)]),
        ABSENT if assignment is None else floats(assignment[:, kept]),
    )
    if distances is not None:
        _check_distances(problem.distances, names)
    if assignment is not None:
        _check_assignment(problem, graph, names)
    _check_sums(problem)
    return replace(problem, distances=np.minimum(problem.distances, problem.distances.T))


def without_units(problem: Problem, names: Sequence[Any]) -> tuple[Problem, float]:
    """The same problem whatever the scale of its costs, and what its cost of 1 stands for.

    Dividing by the least cost keeps simple ratios exact, and dropping the last bits removes the
    error of the caller's own scaling, which would otherwise decide ties.
    """
    distances = _metric_closure(problem.distances, names)
    length = _unit(distances, 0.0)
    assignment = problem.assignment / length
    weight = _unit(problem.graph.weights, _largest_finite(assignment))
    distances = _coarsened(distances / length)
    if np.array_equal(distances, 1 - np.eye(len(distances))):
        distances = ABSENT
    graph = problem.graph._replace(weights=_coarsened(problem.graph.weights / weight))
    assignment = _coarsened(assignment / weight)
    return replace(
        problem, graph=graph, distances=distances, assignment=assignment
    ), length * weight


def _unit(values: Floats, others: float) -> float:
    """The least positive value, unless dividing by it could overflow."""
    largest = max(values.max(initial=0.0), others)
    return float(max(values.min(initial=largest, where=values > 0), largest * 2.0**-300)) or 1.0


def _coarsened(values: Floats) -> Floats:
    fraction, exponent = np.frexp(values)
    return floats(np.ldexp(np.round(fraction * 2.0**_BITS), exponent - _BITS))


def _largest_finite(values: Floats) -> float:
    return float(values.max(initial=0.0, where=values < np.inf))


def _first(faults: Any) -> tuple[int, ...] | None:
    return (
        tuple(map(int, np.unravel_index(faults.argmax(), faults.shape))) if faults.any() else None
    )


def _check_distances(distances: Floats, names: Sequence[Any]) -> None:
    def entry(a: int, b: int) -> str:
        return f"label_distances: {_distance(distances, names, a, b)}"

    if fault := _first(~((distances >= 0) & (distances < np.inf))):
        raise InputError(f"{entry(*fault)}. Distances must be finite, and 0 or more.")
    if fault := _first(distances.diagonal() != 0):
        raise InputError(f"{entry(*fault * 2)}. A label's distance to itself must be 0.")
    if fault := _first(distances > distances.T * (1 + _TOLERANCE)):
        raise InputError(
            f"{entry(*fault)}, but {_distance(distances, names, *fault[::-1])}. "
            "Make the table symmetric."
        )


def _distance(distances: Floats, names: Sequence[Any], a: int, b: int) -> str:
    return f"d({shown(names[a])}, {shown(names[b])}) is {distances[a, b]:.10g}"


def _metric_closure(distances: Floats, names: Sequence[Any]) -> Floats:
    """`distances` with the triangle inequality made exact. Refuses more than a rounding error."""
    if not distances.size:
        return distances
    from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

    closure: Floats = floyd_warshall(csgraph_from_dense(distances, null_value=np.inf))
    if fault := _first(distances > closure * (1 + _TOLERANCE)):
        a = fault[0]
        detours = distances[a, :, None] + distances
        excess = (distances[a] - detours) / np.where(distances[a] > 0, distances[a], 1)
        b, c = map(int, np.unravel_index(excess.argmax(), excess.shape))
        direct, there, on = (
            _distance(distances, names, *ends) for ends in ((a, c), (a, b), (b, c))
        )
        raise InputError(
            f"label_distances is not a metric: {direct}, but {there} and {on}. No distance may "
            "exceed a detour; replace each by the shortest way through the table."
        )
    return closure


def _check_assignment(problem: Problem, graph: Graph, names: Sequence[Any]) -> None:
    costs = problem.assignment
    if fault := _first(~(costs >= 0)):
        raise InputError(
            f"assignment_costs: label {shown(names[fault[1]])} costs {costs[fault]:.10g} at vertex "
            f"{shown(graph.names[fault[0]])}. Costs must be 0 or more, or inf to forbid a label. "
            "Adding one number to a whole row changes no label."
        )
    if fault := _first(problem.vertex_costs(problem.cheapest_labels()) == np.inf):
        vertex = shown(graph.names[fault[0]])
        what = "every label" if problem.pinned[fault] < 0 else "its own label, as a terminal,"
        raise InputError(
            f"assignment_costs: vertex {vertex} has {what} forbidden. Give it a finite cost."
        )


def _check_sums(problem: Problem) -> None:
    farthest = float(problem.distances.max(initial=1.0))
    dearest = _largest_finite(problem.assignment)
    if float(problem.graph.weights.sum()) * farthest + dearest * problem.graph.size > 1e305:
        raise InputError(
            "the costs are so large that their sum could overflow. Scale them down; "
            "to forbid a label, give it the assignment cost inf."
        )
