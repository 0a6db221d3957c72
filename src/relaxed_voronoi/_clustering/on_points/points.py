"""The gate for points: coordinates under a metric, or a square matrix of distances."""

import math
import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._errors import InputError, counted, did_you_mean, shown
from ..._graph.globe import on_sphere
from ..._graph.graph import Graph
from ..._graph.names import Names
from ..._graph.points import Points
from ..._graph.terminals import as_terminals
from ..._runtime.arrays import Floats, floats
from ..._runtime.options import as_choice
from ..._runtime.workers import blocks
from .boxes import CHEBYSHEV, EUCLIDEAN, MANHATTAN, SPHERE
from .coordinates import CoordinateSpace
from .metric import TableSpace
from .tsplib import TSPLIB_METRICS, RoundedTable

_NORMS = {
    "euclidean": EUCLIDEAN,
    "manhattan": MANHATTAN,
    "chebyshev": CHEBYSHEV,
    "great-circle": SPHERE,
}
#: Distances that were computed in two directions, perhaps in single precision, differ this much.
_ROUNDING = 1e-6


class PointNames(Names):
    def position(self, name: object, role: str = "point") -> int:
        if (position := self.find(name)) is not None:
            return position
        hint = did_you_mean(name, self[:50_000]) if isinstance(name, str) else ""
        hint = hint or f" They are named {shown(self[0])} to {shown(self[-1])}."
        raise InputError(f"{role} {shown(name)} is not among the points.{hint}")


@dataclass(frozen=True, eq=False)
class CheckedPoints:
    names: PointNames
    #: Points by axes; or points by points if the metric is "precomputed".
    values: Floats
    metric: str

    def space(self, terminals: Any, dimension: float | None) -> CoordinateSpace | TableSpace:
        rows = isinstance(terminals, list) and any(isinstance(t, list) for t in terminals)
        if rows or getattr(terminals, "ndim", 1) == 2:
            raise InputError(
                "terminals is a table. Terminals are some of the points: give their row numbers "
                "or names. To use other places, add them to the points first."
            )
        chosen = as_terminals(self.names, () if terminals is None else terminals)
        if self.metric == "precomputed":
            return TableSpace(self.values, chosen.vertices, chosen, dimension)
        if self.metric in TSPLIB_METRICS:
            table = RoundedTable(self.values, self.metric)
            return TableSpace(table, chosen.vertices, chosen, dimension)
        if self.metric == "great-circle":
            return CoordinateSpace(on_sphere(self.values), SPHERE, chosen, dimension)
        # A power of two changes no comparison, and keeps squares from overflow and underflow.
        exponent = math.frexp(max(self.values.max(), -self.values.min()))[1]
        scaled = floats(np.ldexp(self.values, 400 - exponent))
        return CoordinateSpace(scaled, _NORMS[self.metric], chosen, dimension)


def is_points(obj: object) -> bool:
    """Whether `obj` could not be a graph."""
    return isinstance(obj, Points | np.ndarray | list | tuple)


def checked_points(points: Any, metric: str | None) -> CheckedPoints:
    """From an array, a data frame whose index names the points, or `Points`."""
    named: Sequence[Any] | None = None
    if isinstance(points, Points):
        points, named, metric = points.values, points.names, points.chosen_metric(metric)
    metric = "euclidean" if metric is None else metric
    as_choice(metric, "the metric", [*_NORMS, "precomputed", *TSPLIB_METRICS])
    values = _as_array(points)
    is_frame = hasattr(points, "index") and hasattr(points, "iloc")
    names = PointNames(_unique(points.index) if is_frame else named or range(len(values)))
    if metric == "precomputed":
        _check_distances(values, names)
    else:
        values = values.reshape(len(values), -1)
        _check_coordinates(values, names, metric)
    return CheckedPoints(names, values, metric)


def _as_array(points: Any) -> Floats:
    sparse = sys.modules.get("scipy.sparse")
    if isinstance(points, Graph) or hasattr(points, "adj") or (sparse and sparse.issparse(points)):
        raise InputError(
            f"a {type(points).__name__} is a graph, not points. Call partition, or give a dense "
            "array."
        )
    if isinstance(points, str | os.PathLike):
        raise InputError(f"points is the path {shown(str(points))}. Read it with read_points.")
    remedy = "Give an array of real numbers with a row for each point."
    for column, dtype in (
        points.dtypes.items() if hasattr(points, "iloc") and points.ndim == 2 else ()
    ):
        if dtype.kind not in "biuf":
            raise InputError(
                f"the column {shown(column)} holds {dtype}, not numbers. Leave it out, or make it "
                "the index, which names the points."
            )
    try:
        given = np.asarray(points)
        if given.dtype.kind not in "biufO":
            raise InputError(f"they are of type {given.dtype}")
        values = given.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"the points cannot be read: {str(error).rstrip('.')}. {remedy}") from None
    if values.ndim not in (1, 2) or values.size == 0:
        raise InputError(f"the points have shape {values.shape}. {remedy}")
    return np.where(points.mask, np.nan, values) if np.ma.is_masked(points) else values


def _unique(index: Any) -> Sequence[Any]:
    if not index.is_unique:
        name = index[index.duplicated()][0]
        raise InputError(f"two points are named {shown(name)}. Give the frame a unique index.")
    return list(index.tolist())


def _check_coordinates(values: Floats, names: Names, metric: str) -> None:
    if not np.isfinite(values).all():
        row, axis = np.argwhere(~np.isfinite(values))[0]
        raise InputError(
            f"point {shown(names[row])}: coordinate {axis} is {values[row, axis]}. "
            "Give finite numbers, or leave the point out."
        )
    if metric in TSPLIB_METRICS and values.shape[1] not in TSPLIB_METRICS[metric].axes:
        axes = counted(values.shape[1], "coordinate")
        raise InputError(f'the points have {axes}, which "{metric}" does not take. Choose another.')
    if metric != "great-circle":
        return
    remedy = "Give [longitude, latitude] in degrees"
    if values.shape[1] != 2:
        raise InputError(f"the points have {counted(values.shape[1], 'coordinate')}. {remedy}.")
    outside = np.abs(values) > (360, 90)
    if outside.any():
        row, axis = np.argwhere(outside)[0]
        swapped = not (np.abs(values) > (90, 360)).any()
        raise InputError(
            f"point {shown(names[row])}: the {('longitude', 'latitude')[axis]} "
            f"{values[row, axis]:.15g} is not on the globe. {remedy}"
            + ("; these would fit if swapped." if swapped else ", or choose another metric.")
        )


def _check_distances(matrix: Floats, names: Names) -> None:
    """In strips, so that no temporary array is as large as the matrix."""
    if matrix.shape != (len(matrix),) * 2:
        raise InputError(
            f"the distance matrix has shape {matrix.shape}. Give a square one, with a row and a "
            "column for each point."
        )

    def entry(i: int, j: int) -> str:
        return f"entry ({shown(names[i])}, {shown(names[j])}) is {matrix[i, j]:.15g}"

    strips = blocks(len(matrix), 128)
    for rows in strips:
        if not matrix[rows].min() >= 0:
            i, j = np.argwhere(~(matrix[rows] >= 0))[0]
            raise InputError(
                f"the distance matrix's {entry(rows.start + i, j)}. Distances must be 0 or more, "
                "or infinite where there is no way."
            )
    for rows in strips:
        strip, mirrored = matrix[rows, rows.start :], matrix[rows.start :, rows].T
        uneven = np.minimum(strip, mirrored) < np.maximum(strip, mirrored) * (1 - _ROUNDING)
        if uneven.any():
            i, j = np.argwhere(uneven)[0] + rows.start
            raise InputError(
                f"the distance matrix is not symmetric: {entry(i, j)}, but {entry(j, i)}. "
                "To keep the shorter, pass numpy.minimum(matrix, matrix.T)."
            )
    for i in np.flatnonzero(matrix.diagonal()).tolist():
        if matrix[i, i] > _ROUNDING * matrix[i].max(where=matrix[i] < np.inf, initial=0.0):
            raise InputError(
                f"the distance matrix's {entry(i, i)}, but a point is at distance 0 from itself. "
                "Give distances, not similarities."
            )
