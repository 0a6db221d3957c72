"""Straight pieces of lines, and the search for those near a point.

SciPy's k-d tree holds points along them. Shapely's tree would need an object for each segment, and
a flat map: making those takes longer than this whole search.
"""

from typing import Any, NamedTuple

import numpy as np

from ..._runtime.arrays import Floats, Longs
from .ruler import Ruler

#: The most marks along one segment, and the most pairs of a point and a mark at a time.
_MOST_MARKS, _BLOCK = 8, 1 << 19


class Feet(NamedTuple):
    """For each of some points: a segment by its start, the nearest point on it, and how far."""

    starts: Longs
    points: Floats
    gaps: Floats


class _Marks(NamedTuple):
    """Points along segments of a like length. No part of those is beyond `radius` from one."""

    tree: Any
    starts: Longs
    radius: float


class Segments:
    """Segment i runs from point `starts[i]` to the point after it, and is `lengths[i]` long."""

    def __init__(self, ruler: Ruler, points: Floats, starts: Longs, lengths: Floats) -> None:
        self._ruler, self._points, self._levels = ruler, points, []
        while len(starts):
            spacing = 1.5 * float(np.median(lengths))
            short = ~(lengths > _MOST_MARKS * spacing)
            self._levels.append(self._marks(starts[short], lengths[short], spacing or 1))
            starts, lengths = starts[~short], lengths[~short]

    def nearest(self, points: Floats, within: Floats | float = np.inf) -> Feet:
        """The gap is infinite where no segment is nearer than `within`."""
        gaps, space = np.full(len(points), within), self._ruler.space(points)
        best = Feet(np.full(len(points), -1), points.copy(), gaps)
        for marks in self._levels:
            unsure, count = np.arange(len(points)), 1 if np.isfinite(gaps).all() else 8
            while len(unsure):
                count = min(count, len(marks.starts))
                blocks = np.array_split(unsure, min(len(unsure), len(unsure) * count // _BLOCK + 1))
                left = [self._improve(best, marks, count, rows, points, space) for rows in blocks]
                unsure, count = np.concatenate(left), 3 * count
        gaps[best.starts < 0] = np.inf
        return best

    def near(self, points: Floats, reach: float) -> tuple[Longs, Longs]:
        """Pairs of a point's number and a segment's start: all within `reach`, and some more."""
        own, size, found = point_tree(self._ruler.space(points)), len(self._points), []
        for marks in self._levels:
            pairs = own.sparse_distance_matrix(
                marks.tree, reach + marks.radius, output_type="ndarray"
            )
            found.append(np.sort(pairs["i"] * size + marks.starts[pairs["j"]]))
        keys = np.concatenate(found)
        return np.divmod(keys[np.diff(keys, prepend=-1) != 0], size)

    def feet(self, points: Floats, starts: Longs) -> Feet:
        feet = self._ruler.feet(points, *(self._points.take(starts + i, 0) for i in (0, 1)))
        return Feet(starts, feet, self._ruler.between(points, feet))

    def _marks(self, starts: Longs, lengths: Floats, spacing: float) -> _Marks:
        counts = np.clip(np.ceil(lengths / spacing), 1, _MOST_MARKS).astype(np.int64)
        owners, ranks = spread(counts)
        first, last = (self._points.take(starts[owners] + i, 0) for i in (0, 1))
        marks = first + ((ranks + 0.5) / counts[owners])[:, None] * self._ruler.offsets(first, last)
        # A line that is straight in degrees is a little longer than the way between its ends.
        radius = float((lengths / counts).max()) * (0.55 if self._ruler.on_globe else 0.501)
        return _Marks(point_tree(self._ruler.space(marks)), starts[owners], radius)

    def _improve(
        self, best: Feet, marks: _Marks, count: int, rows: Longs, points: Floats, space: Floats
    ) -> Longs:
        """Try the `count` nearest marks of these points; give those for which that is too few."""
        away, found = (a.reshape(len(rows), count) for a in marks.tree.query(space[rows], count))
        # The nearest mark's segment rules out most of the others.
        for some in (slice(1), slice(1, None)):
            at, ranks = np.nonzero(away[:, some] - marks.radius < best.gaps[rows, None])
            own = rows[at]
            feet = self.feet(points.take(own, 0), marks.starts[found[:, some][at, ranks]])
            np.minimum.at(best.gaps, own, feet.gaps)
            won = feet.gaps == best.gaps[own]
            best.starts[own[won]], best.points[own[won]] = feet.starts[won], feet.points[won]
        unsure = away[:, -1] - marks.radius < best.gaps[rows]
        return rows.compress(unsure & (count < len(marks.starts)))


def spread(counts: Longs) -> tuple[Longs, Longs]:
    """Each position as often as its count says, and 0, 1, ... among its copies."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]


def point_tree(space: Floats) -> Any:
    from scipy.spatial import KDTree

    return KDTree(space, balanced_tree=False, compact_nodes=False)
