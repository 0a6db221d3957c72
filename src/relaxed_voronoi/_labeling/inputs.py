"""From a caller's graph, seeds and tables to a `Problem`."""

from dataclasses import replace
from typing import Any

import numpy as np

from .._errors import InputError, shown
from .._graph.graph import Graph, two_way
from .._runtime.arrays import FloatTable, Ints, floats, ints
from .grid import image_shape
from .metric import check_distances
from .problem import ABSENT, Problem, components
from .seeds import Seeds
from .shrink import contract
from .tables import Axis, as_numbers, as_table


def as_problem(graph: Graph, seeds: Seeds, distances: Any, assignment: Any) -> tuple[Problem, Ints]:
    """The problem, and its vertex for each of the graph's. Those that must share a label merge."""
    count, kept = len(seeds.distinct), seeds.distinct
    costs = ABSENT if assignment is None else _assignment(graph, seeds, assignment)
    table = ABSENT
    if distances is not None:
        table = as_table(distances, "label_distances", seeds.axis, seeds.axis)[np.ix_(kept, kept)]
        check_distances(table, seeds.names)
    problem = Problem(two_way(graph), count, ints([]), floats(np.minimum(table, table.T)), costs)

    leaders = np.full(count, -1, np.int32)
    leaders[seeds.labels] = seeds.vertices
    tails = heads = ints([])
    if seeds.terminals or (assignment is None and leaders.min() >= 0):
        problem = replace(problem, terminals=leaders)
        tails, heads = seeds.vertices, leaders[seeds.labels]
    elif len(seeds.vertices):
        problem = replace(problem, assignment=_forbidding(problem, seeds))
    elif assignment is None:
        raise InputError("there are no seeds. Give some label a vertex, or give assignment_costs.")

    if problem.graph.weights.max(initial=0.0) == np.inf:
        firm = problem.edges[2] == np.inf
        ends = problem.edges[0][firm], problem.edges[1][firm]
        _check_apart(graph, seeds, *ends)
        tails, heads = np.concatenate([tails, ends[0]]), np.concatenate([heads, ends[1]])
    if np.array_equal(tails, heads):
        return problem, np.arange(graph.vertex_count, dtype=np.int32)
    problem, merged_into = contract(problem, tails, heads)
    if problem.assignment.size and (stuck := _without_label(problem)[merged_into]).any():
        raise InputError(
            f"vertex {shown(graph.names[stuck.argmax()])} and those that infinite edges tie to it "
            "have no label that is allowed to them all. Make an edge or a cost finite."
        )
    return problem, merged_into


def _assignment(graph: Graph, seeds: Seeds, given: Any) -> FloatTable:
    """The caller's table, checked, with a row for each vertex and a column for each label."""
    shape = image_shape(graph)
    if shape is not None and not hasattr(given, "columns"):
        given, count = as_numbers(given, "assignment_costs"), len(seeds.axis.names)
        if given.shape not in ((*shape, count), (graph.vertex_count, count)):
            raise InputError(
                f"assignment_costs has shape {given.shape}. Give the grid's shape {shape}, and "
                "then an axis with an entry for each label."
            )
        given = given.reshape(graph.vertex_count, count)
    costs = as_table(given, "assignment_costs", Axis("vertex", [graph.names]), seeds.axis)
    costs = floats(costs if len(seeds.distinct) == costs.shape[1] else costs[:, seeds.distinct])
    if not costs.min(initial=0.0) > -np.inf:
        vertex, label = np.unravel_index(np.argmin(costs > -np.inf), costs.shape)
        raise InputError(
            f"assignment_costs: label {shown(seeds.names[label])} costs {costs[vertex, label]} at "
            f"{_place(graph, vertex)}. Give a finite cost, or inf to forbid a label."
        )
    if costs.max(initial=0.0) == np.inf:
        for faulty, what in (
            (np.flatnonzero((costs == np.inf).all(axis=1)), "every label"),
            (seeds.vertices[costs[seeds.vertices, seeds.labels] == np.inf], "its own label"),
        ):
            if len(faulty):
                raise InputError(
                    f"assignment_costs: {_place(graph, faulty[0])} has {what} forbidden. Give it a "
                    "finite cost."
                )
    return costs


def _place(graph: Graph, vertex: Any) -> str:
    if (shape := image_shape(graph)) is None:
        return f"vertex {shown(graph.names[vertex])}"
    return f"pixel {tuple(map(int, np.unravel_index(vertex, shape)))}"


def _forbidding(problem: Problem, seeds: Seeds) -> FloatTable:
    """The assignment costs, with all labels but its own forbidden to each seed."""
    shape = problem.graph.size, problem.label_count
    costs = problem.assignment.copy() if problem.assignment.size else np.zeros(shape)
    own = costs[seeds.vertices, seeds.labels]
    costs[seeds.vertices] = np.inf
    costs[seeds.vertices, seeds.labels] = own
    return costs


def _without_label(problem: Problem) -> Any:
    return problem.vertex_costs(problem.cheapest_labels()) == np.inf


def _check_apart(graph: Graph, seeds: Seeds, tails: Ints, heads: Ints) -> None:
    """Refuse infinite edges that join the seeds of two labels."""
    count, piece = components(graph.vertex_count, tails, heads)
    some_seed = np.zeros(count, np.int32)
    some_seed[piece[seeds.vertices]] = np.arange(len(seeds.vertices))
    partners = some_seed[piece[seeds.vertices]]
    if (torn := np.flatnonzero(seeds.labels != seeds.labels[partners])).size:
        first, second = (_place(graph, v) for v in seeds.vertices[[torn[0], partners[torn[0]]]])
        raise InputError(
            f"infinite edges join {first} to {second}, which must have different labels. Give an "
            "edge between them a finite cost."
        )
