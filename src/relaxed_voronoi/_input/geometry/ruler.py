"""Lengths on a map: on the globe where its coordinates would mislead, and else in their unit."""

from functools import cached_property

import numpy as np

from ..._graph.globe import arc_lengths, on_sphere
from ..._runtime.arrays import Floats, Longs
from .systems import DEGREES, System

#: A projection whose scale is off by more than this share is not measured in.
_MOST_DISTORTION = 0.01


class Ruler:
    """Measures among `points`, which lie in `system`."""

    def __init__(self, system: System, points: Floats) -> None:
        self.system, self._points = system, points.compress(np.isfinite(points[:, 0]), 0)
        projected = system.crs is not None and system.crs.is_projected and len(self._points) > 0
        unit = system.crs.axis_info[0].unit_conversion_factor if system.crs else 1.0
        #: The projection's lengths over the true ones, where they differ most.
        self.scale = self._worst_scale(unit) if projected else 1.0
        self.on_globe = system.geographic or abs(self.scale - 1) > _MOST_DISTORTION
        #: One metre, in the unit of the lengths. An unknown unit is taken for the metre.
        self.metre = 1.0 if self.on_globe else 1 / unit

    def space(self, points: Floats) -> Floats:
        """`points` where the nearer in a straight line is the nearer on the map."""
        return on_sphere(self.system.into(DEGREES, points)) if self.on_globe else points

    def between(self, starts: Floats, ends: Floats) -> Floats:
        return self._lengths(self.space(ends) - self.space(starts))

    def steps(self, points: Floats, starts: Longs) -> Floats:
        """The length from each of these points to the one after it."""
        return self._lengths(np.diff(self.space(points), axis=0))[starts]

    def offsets(self, starts: Floats, ends: Floats) -> Floats:
        """`ends` less `starts`, the short way round."""
        offsets = ends - starts
        if self.system.geographic:
            offsets[:, 0] -= 360 * np.round(offsets[:, 0] / 360)
        return offsets

    def feet(self, points: Floats, starts: Floats, ends: Floats) -> Floats:
        """For each point, the nearest one on its segment as a GIS draws it."""
        along, towards = self.offsets(starts, ends), self.offsets(starts, points)
        weighed = along.copy()
        if self.system.geographic:
            weighed[:, 0] *= np.cos(np.radians(points[:, 1])) ** 2
        squares, shares = (np.einsum("ij,ij->i", weighed, other) for other in (along, towards))
        shares /= np.where(squares > 0, squares, 1)
        feet = starts + np.clip(shares, 0, 1)[:, None] * along
        if self.system.geographic:
            feet[:, 0] -= 360 * np.sign(feet[:, 0]) * (np.abs(feet[:, 0]) > self._most_east)
        return np.where(shares[:, None] >= 1, ends, feet)

    @cached_property
    def _most_east(self) -> float:
        return 360.0 if self._points[:, 0].max(initial=0) > 180 else 180.0

    def _lengths(self, chords: Floats) -> Floats:
        if self.on_globe:
            return arc_lengths(np.sqrt(np.einsum("ij,ij->i", chords, chords)))
        return np.hypot(chords[:, 0], chords[:, 1])

    def _worst_scale(self, unit: float) -> float:
        """By short steps in four directions from some of the points, the outermost among them."""
        from pyproj import Geod, Transformer

        crs, points = self.system.crs, self._points
        assert crs is not None
        outermost = [*points.argmin(axis=0), *points.argmax(axis=0)]
        some = np.vstack([points[outermost], points[:: len(points) // 50 + 1]])
        steps = np.array([[10, 0], [0, 10], [8, 6], [-6, 8]]) / unit
        starts, ends = np.repeat(some, 4, axis=0), (some[:, None] + steps).reshape(-1, 2)
        # On its own datum, the way back to degrees needs no search for a transformation.
        base = crs.geodetic_crs
        assert base is not None
        back = Transformer.from_crs(crs, base, always_xy=True).transform
        to_degrees = np.degrees(base.axis_info[0].unit_conversion_factor)
        corners = to_degrees * np.array([*back(*starts.T), *back(*ends.T)])
        true = np.asarray(Geod(ellps="WGS84").inv(*corners)[2])
        if not (true > 0).all():  # The points lie where this projection has no land.
            return 1.0
        scales = 10 / true
        return float(scales[np.abs(scales - 1).argmax()])
