"""Straight pieces of lines, and the search for those near a point."""

from functools import cached_property
from typing import Any

import numpy as np

from ..._runtime.arrays import Floats, Longs
from .ruler import Ruler


class Segments:
    """Segment i runs from point `starts[i]` to the point after it."""

    def __init__(self, ruler: Ruler, points: Floats, starts: Longs) -> None:
        self.ruler, self.points, self.starts = ruler, points, starts

    def nearest(self, points: Floats) -> Longs:
        """For each of `points`, the start of its nearest segment."""
        import shapely

        return self.starts[self._tree.nearest(shapely.points(self.ruler.plane(points)))]

    def near(self, points: Floats, reach: float) -> tuple[Longs, Longs]:
        """Pairs of a point's number and a segment's start: all within `reach`, and a few more."""
        import shapely

        plane = self.ruler.plane(points)
        margins = 1.01 * reach * self.ruler.enlargement(plane)[:, None]
        which, found = self._tree.query(shapely.box(*(plane - margins).T, *(plane + margins).T))
        return which, self.starts[found]

    def feet(self, points: Floats, starts: Longs) -> tuple[Floats, Floats]:
        """For each point, the nearest one on the segment with this start, and how far that is."""
        feet = self.ruler.feet(points, self.points[starts], self.points[starts + 1])
        return feet, self.ruler.between(points, feet)

    @cached_property
    def _tree(self) -> Any:
        import shapely

        plane = self.ruler.plane(self.points)
        ends = np.stack([plane[self.starts], plane[self.starts + 1]], axis=1)
        return shapely.STRtree(shapely.linestrings(ends))


def spread(counts: Longs) -> tuple[Longs, Longs]:
    """Each position as often as its count says, and 0, 1, ... among its copies."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
