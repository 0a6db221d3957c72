"""The problem that the search sees: the same whatever the scale of the caller's costs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._errors import InputError
from .._runtime.arrays import Floats, FloatTable, floats
from .._runtime.kernel import inlined, kernel
from .dual import MARGIN
from .metric import metric_closure
from .problem import ABSENT, Problem

#: Bits of each cost that the search sees.
_BITS = 40


class Scale(NamedTuple):
    """A cost of 1 stands for `unit`, after each row of assignment costs was raised by `lifts`."""

    unit: float
    lifts: Floats

    def bound(self, bound: float) -> float:
        """A lower bound in the caller's units."""
        return bound * self.unit * (1 - MARGIN) - math.fsum(self.lifts) * (1 + 2.0**-50)


def without_units(problem: Problem, names: Sequence[Any]) -> tuple[Problem, Scale]:
    """With no cost below 0, and the least weight and the least distance 1.

    Dividing by the least cost keeps simple ratios exact, and dropping the last bits removes the
    error of the caller's own scaling, which would otherwise decide ties.
    """
    lifts = np.zeros(len(problem.assignment))
    dearest = _lift(problem.assignment, lifts)
    _check_sums(problem, max(dearest, lifts.max(initial=0.0)))
    distances = metric_closure(problem.distances, names)
    length = _unit(distances, 0.0)
    weight = _unit(problem.graph.weights, dearest / length)
    distances = _rescaled(distances, length)
    if np.array_equal(distances, 1 - np.eye(len(distances))):
        distances = ABSENT
    graph = problem.graph._replace(weights=_rescaled(problem.graph.weights[None], weight)[0])
    assignment = _rescaled(problem.assignment, length * weight, lifts)
    plain = replace(problem, graph=graph, distances=distances, assignment=assignment)
    return plain, Scale(length * weight, lifts)


def _unit(values: Floats, others: float) -> float:
    """The least positive value, unless dividing by it could overflow."""
    largest = max(values.max(initial=0.0), others)
    return float(max(values.min(initial=largest, where=values > 0), largest * 2.0**-300)) or 1.0


def _rescaled(table: FloatTable, unit: float, lifts: Floats | None = None) -> FloatTable:
    result = np.empty(table.shape)
    _rescale(floats(table), np.zeros(len(table)) if lifts is None else lifts, unit, result)
    return result


def _check_sums(problem: Problem, dearest: float) -> None:
    farthest = float(problem.distances.max(initial=1.0))
    if float(problem.graph.weights.sum()) * farthest + dearest * problem.graph.size > 1e305:
        raise InputError(
            "the costs are so large that their sum could overflow. Scale them down; "
            "to forbid a label, give it the assignment cost inf."
        )


@kernel
def _lift(table: FloatTable, lifts: Floats) -> float:
    """Find what raises each row to 0 or more. Returns the greatest finite entry after that."""
    dearest = 0.0
    for v in range(len(table)):
        least, most = 0.0, -np.inf
        for cost in table[v]:
            least, most = min(least, cost), max(most, cost if cost < np.inf else -np.inf)
        lifts[v], dearest = -least, max(dearest, most - least)
    return dearest


@kernel
def _rescale(table: FloatTable, lifts: Floats, unit: float, result: FloatTable) -> None:
    for v in range(len(table)):
        for a in range(table.shape[1]):
            result[v, a] = _coarsened((table[v, a] + lifts[v]) / unit)


@inlined
def _coarsened(value: float) -> float:
    """Veltkamp's rounding to `_BITS` bits."""
    raised = value * (2.0 ** (53 - _BITS) + 1)
    return raised - (raised - value) if raised < np.inf else value
