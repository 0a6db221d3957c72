"""The distances that TSPLIB defines. Each is rounded to a whole number, in a way of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..._runtime.arrays import Floats


class Rounded(NamedTuple):
    #: How many coordinates a point may have.
    axes: tuple[int, ...]
    #: Between two arrays of points that broadcast, with the coordinates on their last axis.
    distance: Callable[[Floats, Floats], Any]


def _nearest_whole(values: Any) -> Any:
    return np.floor(values + 0.5)


def _squares(a: Floats, b: Floats) -> Any:
    return np.square(a - b).sum(axis=-1)


def _geo(a: Floats, b: Floats) -> Any:
    """Kilometres between [longitude, latitude] pairs, with TSPLIB's own pi and Earth."""
    a, b = (3.141592 * points / 180 for points in (a, b))
    across = np.cos(a[..., 0] - b[..., 0])
    apart, together = np.cos(a[..., 1] - b[..., 1]), np.cos(a[..., 1] + b[..., 1])
    cosine = 0.5 * ((1 + across) * apart - (1 - across) * together)
    return np.floor(6378.388 * np.arccos(np.clip(cosine, -1, 1)) + 1)


def _xray(*speeds: float) -> Rounded:
    """The time that the slowest of a diffractometer's three motors takes. The first turns round."""

    def distance(a: Floats, b: Floats) -> Any:
        gaps = np.abs(a - b)
        gaps[..., 0] = np.minimum(gaps[..., 0], np.abs(gaps[..., 0] - 360))
        return _nearest_whole(100 * (gaps / speeds).max(axis=-1))

    return Rounded((3,), distance)


TSPLIB_METRICS = {
    "tsplib-euc": Rounded((2, 3), lambda a, b: _nearest_whole(np.sqrt(_squares(a, b)))),
    "tsplib-ceil": Rounded((2, 3), lambda a, b: np.ceil(np.sqrt(_squares(a, b)))),
    "tsplib-att": Rounded((2,), lambda a, b: np.ceil(np.sqrt(_squares(a, b) / 10))),
    "tsplib-man": Rounded((2, 3), lambda a, b: _nearest_whole(np.abs(a - b).sum(axis=-1))),
    "tsplib-max": Rounded((2, 3), lambda a, b: _nearest_whole(np.abs(a - b).max(axis=-1))),
    "tsplib-geo": Rounded((2,), _geo),
    "tsplib-xray1": _xray(1.0, 1.0, 1.0),
    "tsplib-xray2": _xray(1.25, 1.5, 1.15),
}


@dataclass(frozen=True, eq=False)
class RoundedTable:
    """Stands for the square matrix of distances, and works out only the block that is asked for."""

    points: Floats
    metric: str

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.points), len(self.points)

    def __getitem__(self, block: tuple[Any, Any]) -> Floats:
        rows, columns = block
        if isinstance(columns, slice):
            rows, columns = rows[:, None], np.arange(*columns.indices(len(self.points)))
        with np.errstate(over="ignore"):
            table = TSPLIB_METRICS[self.metric].distance(self.points[rows], self.points[columns])
        return np.where(rows == columns, 0.0, table)
