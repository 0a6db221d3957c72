"""The real course of each edge, worked out only if a map or a picture asks for it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._runtime.arrays import Floats
from .geometry import lines_of


class Shapes(Mapping[tuple[int, int], Floats]):
    """The points of each edge that bends, ends included, from its lower to its higher position."""

    def __init__(
        self,
        geometries: Sequence[Any],
        tails: NDArray[Any],
        heads: NDArray[Any],
        weights: Floats,
        coordinates: Floats,
    ) -> None:
        self._geometries, self._coordinates = geometries, coordinates
        self._edges = tails, heads, weights

    def __getitem__(self, ends: tuple[int, int]) -> Floats:
        return self._bent[ends]

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self._bent)

    def __len__(self) -> int:
        return len(self._bent)

    @cached_property
    def _bent(self) -> dict[tuple[int, int], Floats]:
        tails, heads, weights = self._edges
        lower, higher = np.minimum(tails, heads).tolist(), np.maximum(tails, heads).tolist()
        heaviest_first = np.argsort(weights, kind="stable")[::-1].tolist()
        lightest = {(lower[e], higher[e]): e for e in heaviest_first if lower[e] != higher[e]}
        courses = ((ends, self._course(edge, *ends)) for ends, edge in lightest.items())
        return {ends: points for ends, points in courses if len(points) > 2}

    def _course(self, edge: int, first: int, last: int) -> Floats:
        geometry = self._geometries[edge]
        parts = [geometry] if isinstance(geometry, np.ndarray) else lines_of(geometry)
        ends = self._coordinates[[first, last]]
        if not parts or np.isnan(ends).any():
            return ends
        points = np.concatenate(parts)
        # Files draw a line in either direction, and may stop it short of its vertices.
        if np.abs(points[[-1, 0]] - ends).sum() < np.abs(points[[0, -1]] - ends).sum():
            points = points[::-1]
        points = np.concatenate([ends[:1], points, ends[1:]])
        return np.compress(np.append(True, (points[1:] != points[:-1]).any(axis=1)), points, axis=0)
