"""Checks of the distances between labels."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._errors import InputError, shown
from .._runtime.arrays import Floats

#: How far distances may break symmetry or the triangle inequality: single precision does.
_TOLERANCE = 1e-6


def _first(faults: Any) -> tuple[int, ...] | None:
    return (
        tuple(map(int, np.unravel_index(faults.argmax(), faults.shape))) if faults.any() else None
    )


def check_distances(distances: Floats, names: Sequence[Any]) -> None:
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


def metric_closure(distances: Floats, names: Sequence[Any]) -> Floats:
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
