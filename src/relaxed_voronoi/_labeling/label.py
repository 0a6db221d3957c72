"""`label`: 0-extension, multiway cut and metric labeling."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._clustering.on_graphs.run import notice_unreachable
from .._errors import InputError, notice, shown
from .._runtime.ahead import compiling_ahead
from .._runtime.arrays import Ints, frozen, ints
from .._runtime.options import Seed, as_choice, as_seed, as_time_limit
from .._runtime.progress import Deadline, interruptible
from .._runtime.workers import workers
from .bound import Bracket, first_bracket, round_once, tighten
from .costs import cost_graph
from .dual import rounded_up
from .inputs import as_problem
from .problem import Problem, components
from .result import Labeling
from .rounding import ROUNDINGS
from .search import search
from .seeds import as_seeds
from .shrink import shrink
from .units import Scale, without_units

if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping

    import pandas as pd
    from numpy.typing import ArrayLike, NDArray

    from .._graph.graph import Name
    from .._graph.types import GraphLike, TerminalsLike


def label(
    graph: GraphLike,
    terminals: TerminalsLike | Mapping[Any, Iterable[Name]] | NDArray[Any] | None = None,
    *,
    weight: str | None = None,
    label_distances: ArrayLike | pd.DataFrame | None = None,
    assignment_costs: ArrayLike | pd.DataFrame | None = None,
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
        Anything that `as_graph` takes, or a `grid`. Its weights are costs of separation: those
        of parallel edges add up, and an infinite edge is never cut. Direction is ignored.
    terminals
        Vertex names, one for each label. By default those that the graph declares. With
        `assignment_costs` there may be none. For several seeds, a dict from each label to a list
        of vertices; or, on a grid, an array of labels in its shape, with -1 where there is none.
    weight
        The column or attribute of the costs. By default `capacity`, if there is one.
    label_distances
        A metric on the labels, as a square table. By default all are 1 apart: multiway cut.
    assignment_costs
        What each label costs at each vertex, as a table of vertex positions by labels.
        On a grid, its shape and then the labels. Costs may be negative, and `inf` forbids a
        label. Either table may be a data frame, which is read by its names.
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
    method = "expansion"
    with workers(threads), compiling_ahead("_labeling.expansion"):
        graph = cost_graph(graph, weight)
        seeds = as_seeds(graph, terminals, label_distances, assignment_costs)
        start = deadline.elapsed()
        given, tied_into = as_problem(graph, seeds, label_distances, assignment_costs)
        if rounding is not None and given.assignment.size:
            raise InputError("the paper's roundings need a seed for every label. Leave it out.")
        problem, scale = without_units(given, seeds.names)
        # Ending takes about as long as that did: the last step, and then the labels' cost.
        deadline = deadline.part(1, spare=deadline.elapsed() - start)
        with interruptible():
            problem, merged_into, isolating_cuts = shrink(problem, deadline)
            labels, bracket = search(problem, seed, deadline), None
            if bound or rounding:
                bracket = first_bracket(problem, labels, isolating_cuts)
                method = _close_in(bracket, rounding, seed, deadline) or method
                labels = bracket.labels
    labels, cost = _labels_and_cost(given, labels[merged_into])
    labels, listed = labels[tied_into], seeds.terminals
    notice_unreachable(labels)
    vertices = tuple(graph.names[listed.given]) if listed else ()
    return Labeling(
        graph=graph,
        terminals=vertices,
        label_names=vertices or tuple(seeds.axis.names),
        labels=frozen(listed.given_labels(labels) if listed else labels),
        cost=cost,
        lower_bound=_lower_bound(given, bracket, scale, deadline) if bracket else None,
        proof=bracket.proof if bracket else None,
        method=method,
        seed=seed,
        interrupted=deadline.interrupted,
        sites=listed.sites if listed else None,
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


def _close_in(bracket: Bracket, rounding: str | None, seed: int, deadline: Deadline) -> str | None:
    """Raise the bound. Returns the rounding, if it gave the labels."""
    if rounding is None:
        tighten(bracket, seed, deadline)
    elif round_once(bracket, rounding, seed, deadline):
        return rounding
    else:
        notice(f"the relaxation was not solved: the labels come from expansion, not {rounding}")
    return None


def _labels_and_cost(problem: Problem, labels: Ints) -> tuple[Ints, float]:
    """With -1 for the vertices that nothing gives a label."""
    if problem.assignment.size:
        return labels, problem.cost(labels)
    count, component = components(problem.graph.size, *problem.edges[:2])
    reached = np.zeros(count, np.bool_)
    reached[component[problem.terminals]] = True
    labels = ints(np.where(reached[component], labels, -1))
    return labels, problem.cost(np.maximum(labels, 0))


def _lower_bound(given: Problem, bracket: Bracket, scale: Scale, deadline: Deadline) -> float:
    """The bracket's bound in the caller's units."""
    if not bracket.complete:
        reason = "the search was stopped" if deadline.passed() else bracket.obstacle
        notice(f"{reason}: the lower bound is proven by {bracket.proof}, and may be weak")
    return rounded_up(given, scale.bound(rounded_up(bracket.problem, bracket.bound)))
