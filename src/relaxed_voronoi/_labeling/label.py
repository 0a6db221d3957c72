"""`label`: 0-extension, multiway cut and metric labeling."""

from collections.abc import Sized
from typing import Any

import numpy as np

from .._clustering.on_graphs.run import notice_unreachable
from .._errors import InputError, notice, shown
from .._graph.graph import Graph
from .._graph.terminals import Terminals
from .._input.gate import as_graph
from .._input.sites.gate import graph_terminals
from .._runtime.arrays import Ints, frozen, ints
from .._runtime.options import Seed, as_choice, as_seed, as_time_limit
from .._runtime.progress import Deadline, interruptible
from .._runtime.workers import workers
from .bound import Bracket, first_bracket, round_once, tighten
from .dual import MARGIN, rounded_up
from .inputs import as_problem, label_axis, without_units
from .problem import Problem, components
from .result import Labeling
from .rounding import ROUNDINGS
from .search import search
from .shrink import shrink


def label(
    graph: Any,
    terminals: Any = None,
    *,
    label_distances: Any = None,
    assignment_costs: Any = None,
    bound: bool = False,
    rounding: str | None = None,
    time_limit: float | None = None,
    rng: Seed = 0,
    threads: int | None = None,
) -> Labeling:
    """Give each vertex a label, so that dear edges join equal or similar labels.

    Seeks the least sum, over the edges, of weight x distance between the labels of the two ends,
    plus any assignment costs. Each terminal keeps its own label. With two labels the result is
    optimal. With more the problem is NP-hard: the search ends when no expansion move saves
    anything, which under the uniform metric is within twice the optimum.
    It takes a few maximum flows for each label. Above 130 million edges x labels, and without
    assignment costs, only some labels expand over the whole graph, and the factor is not promised.

    Parameters
    ----------
    graph
        Anything that `as_graph` takes. Its weights are costs of separation, not lengths.
    terminals
        Vertex names, one for each label. By default those that the graph declares. With
        `assignment_costs` there may be none.
    label_distances
        A metric on the labels, as a square table. By default all are 1 apart: multiway cut.
    assignment_costs
        What each label costs at each vertex, as a table of vertex positions by labels.
        `inf` forbids a label. Either table may be a data frame, which is read by its names.
    bound
        Also prove a lower bound, by the earthmover relaxation, which often improves the labels
        too. If size or time forbids that, the bound is weaker, still proven, and a notice says so.
    rounding
        "ckr", "fhrt", "doubling" or "connected": solve the relaxation and return one draw of
        that method as the paper has it, with no improvement. Implies `bound`.
    time_limit
        Seconds after which to return the best labels and bound so far.
    rng
        A seed or a NumPy `Generator`.
    threads
        By default, one for each core.

    Examples
    --------
    >>> from scipy.sparse import diags_array
    >>> path = diags_array([[5.0, 1.0, 4.0]] * 2, offsets=[1, -1])
    >>> result = label(path, [0, 3], bound=True)
    >>> result
    <Labeling: 4 vertices, 2 labels, cost 1, gap 0.00%>
    >>> result.labels.tolist()
    [0, 0, 1, 1]
    """
    deadline, seed = Deadline(as_time_limit(time_limit)), as_seed(rng)
    _check_options(bound, rounding, assignment_costs)
    graph = as_graph(graph)
    seeds = _terminals(graph, terminals, optional=assignment_costs is not None)
    axis = label_axis(graph, seeds, assignment_costs)
    given = as_problem(graph, seeds, axis, label_distances, assignment_costs)
    problem, unit = without_units(given, axis.names[seeds.first] if seeds else axis.names)
    method = "expansion"
    with workers(threads), interruptible():
        problem, merged_into, isolating_cuts = shrink(problem, deadline)
        bracket = first_bracket(problem, search(problem, seed, deadline), isolating_cuts)
        if rounding is None:
            if bound:
                tighten(bracket, seed, deadline)
        elif round_once(bracket, rounding, seed, deadline):
            method = rounding
        else:
            notice(f"the relaxation was not solved: the labels come from expansion, not {rounding}")
    labels, cost = _labels_and_cost(given, bracket.labels[merged_into])
    lower_bound = _lower_bound(given, bracket, unit, deadline) if bound or rounding else None
    vertices = tuple(graph.names[seeds.given]) if seeds else ()
    return Labeling(
        graph=graph,
        terminals=vertices,
        label_names=vertices or tuple(axis.names),
        labels=frozen(seeds.given_labels(labels) if seeds else labels),
        cost=cost,
        lower_bound=lower_bound,
        proof=None if lower_bound is None else bracket.proof,
        method=method,
        seed=seed,
        interrupted=deadline.interrupted,
        sites=seeds.sites if seeds else None,
    )


def _check_options(bound: object, rounding: object, assignment_costs: object) -> None:
    if not isinstance(bound, bool | np.bool_):
        raise InputError(f"bound is {shown(bound)}. Give True or False.")
    if rounding is not None:
        as_choice(rounding, "the rounding", ROUNDINGS)
        if assignment_costs is not None:
            raise InputError(
                "the paper's roundings take no account of assignment costs. Leave out one of them."
            )


def _terminals(graph: Graph, terminals: Any, *, optional: bool) -> Terminals | None:
    listed = graph.terminals if terminals is None else terminals
    is_list = isinstance(listed, Sized) and getattr(listed, "ndim", 1) == 1
    if optional and is_list and len(listed) == 0:
        return None
    return graph_terminals(graph, terminals)


def _labels_and_cost(problem: Problem, labels: Ints) -> tuple[Ints, float]:
    """With -1 for the vertices that nothing gives a label."""
    if problem.assignment.size:
        return labels, problem.cost(labels)
    _, component = components(problem.graph.size, *problem.edges[:2])
    labels = ints(np.where(np.isin(component, component[problem.terminals]), labels, -1))
    notice_unreachable(labels)
    return labels, problem.cost(np.maximum(labels, 0))


def _lower_bound(given: Problem, bracket: Bracket, unit: float, deadline: Deadline) -> float:
    """The bracket's bound in the caller's units."""
    if not bracket.complete:
        reason = "the search was stopped" if deadline.passed() else bracket.obstacle
        notice(f"{reason}: the lower bound is proven by {bracket.proof}, and may be weak")
    return rounded_up(given, rounded_up(bracket.problem, bracket.bound) * unit * (1 - MARGIN))
