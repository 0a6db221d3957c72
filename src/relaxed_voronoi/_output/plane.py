"""The flat ground on which a graph's map is measured."""

import math
from typing import NamedTuple

import numpy as np

from .._graph.globe import EARTH_RADIUS
from .._graph.graph import Graph
from .._runtime.arrays import Floats


class Plane(NamedTuple):
    """Coordinates around a graph's middle in which x and y have one scale: metres, on the globe."""

    centre: Floats
    scale: Floats
    geographic: bool

    @classmethod
    def of(cls, graph: Graph) -> "Plane":
        assert graph.coordinates is not None
        known = graph.coordinates[np.isfinite(graph.coordinates).all(axis=1)]
        known = known if len(known) else np.zeros((1, 2))
        if graph.geographic and np.ptp(known[:, 0]) > 180 > np.ptp(known[:, 0] % 360):
            known[:, 0] %= 360  # It lies across the 180th meridian.
        centre, scale = (known.min(axis=0) + known.max(axis=0)) / 2, np.ones(2)
        if graph.geographic:
            scale[0] = max(0.1, math.cos(math.radians(centre[1])))
            scale *= math.radians(EARTH_RADIUS)
        return cls(centre, scale, graph.geographic)

    def unbroken(self, points: Floats) -> Floats:
        """With the longitudes that are nearest to the middle, though they may pass 180."""
        if not self.geographic:
            return points
        return points - np.outer(np.round((points[:, 0] - self.centre[0]) / 360), [360, 0])

    def flat(self, points: Floats) -> Floats:
        return (self.unbroken(points) - self.centre) * self.scale

    def back(self, flat: Floats) -> Floats:
        return flat / self.scale + self.centre
