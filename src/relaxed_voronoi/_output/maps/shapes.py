"""Arrays of Shapely geometries: made, walked along and cut."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ..._graph.courses import Courses, Shapes
from ..._runtime.arrays import Floats, Longs
from ..plane import Plane


class Traced(NamedTuple):
    """Lines end to end, each point with its distance from the very first along all of them."""

    points: Floats
    flat: Floats
    run: Floats
    #: Each line's first and last point.
    first: Longs
    last: Longs

    @classmethod
    def of(cls, lines: Shapes, plane: Plane) -> "Traced":
        """None of `lines` may be missing."""
        points, sizes = shapely.get_coordinates(lines), shapely.get_num_coordinates(lines)
        flat, last = plane.flat(points), np.cumsum(sizes, dtype=np.int64) - 1
        steps = np.hypot(*np.diff(flat, axis=0, prepend=flat[:1]).T)
        steps[last - sizes + 1] = 0
        return cls(points, flat, steps.cumsum(), last - sizes + 1, last)

    @property
    def lengths(self) -> Floats:
        return self.run[self.last] - self.run[self.first]

    def along(self, lines: Longs, shares: Floats) -> tuple[Longs, Floats]:
        """Go this share of the way along each line: the last point passed, and the flat step on."""
        wanted = self.run[self.first[lines]] + shares * self.lengths[lines]
        before = np.searchsorted(self.run, wanted, "right") - 1
        before = before.clip(self.first[lines], self.last[lines] - 1)
        whole = self.run[before + 1] - self.run[before]
        part = np.divide(wanted - self.run[before], whole, np.zeros(len(lines)), where=whole > 0)
        return before, part[:, None] * (self.flat[before + 1] - self.flat[before])


def points_at(coordinates: Floats) -> Shapes:
    shapes, known = np.full(len(coordinates), None), np.isfinite(coordinates).all(axis=1)
    shapes[known] = shapely.points(coordinates[known])
    return shapes


def lines_through(points: Floats, sizes: Sequence[int] | Longs) -> Shapes:
    """A line through each run of points, if it has two or more."""
    owners = np.repeat(np.arange(len(sizes)), sizes)
    enough = np.asarray(sizes)[owners] > 1
    return Courses(points[enough], owners[enough]).lines(len(sizes))


def split(lines: Shapes, shares: Floats, plane: Plane) -> tuple[Shapes, Shapes]:
    """Each line up to this share of its length, and from there on."""
    parts, drawn = np.full((len(lines), 2), None), ~shapely.is_missing(lines)
    traced = Traced.of(lines[drawn], plane)
    before, step = traced.along(np.arange(len(traced.first)), shares[drawn])
    cuts = traced.points[before] + step / plane.scale
    points = np.insert(traced.points, np.repeat(before + 1, 2), np.repeat(cuts, 2, axis=0), axis=0)
    sizes = np.column_stack([before - traced.first + 2, traced.last - before + 1])
    parts[drawn] = lines_through(points, sizes.ravel()).reshape(-1, 2)
    return parts[:, 0], parts[:, 1]


def cut_at_date_line(shapes: Shapes) -> Shapes:
    """Shapes in degrees, with those that cross the 180th meridian in parts on either side of it."""
    west, _, east, _ = shapely.bounds(shapes).T
    shapes = shapes.copy()
    for i in np.flatnonzero((east - west > 180) | (east > 180)).tolist():
        whole = shapely.transform(shapes[i], lambda p: p + np.outer(p[:, 0] < 0, [360, 0]))
        near, far = (shapely.clip_by_rect(whole, x, -91, x + 360, 91) for x in (-180, 180))
        parts = shapely.get_parts([near, shapely.transform(far, lambda p: p - np.array([360, 0]))])
        parts = parts[~shapely.is_empty(parts)]
        if len(parts):
            flat = shapely.get_dimensions(whole) == 2
            shapes[i] = shapely.multipolygons(parts) if flat else shapely.multilinestrings(parts)
    return shapes
