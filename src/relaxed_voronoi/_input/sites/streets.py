"""A graph's edges as they lie on the map, and the point on them that is nearest to a site."""

import numpy as np

from ..._errors import notice
from ..._graph.courses import listed_courses
from ..._graph.graph import listing
from ..._runtime.arrays import Bools, Floats, Ints, Longs, floats
from ..geometry.segments import Feet, Segments
from .pieces import Pieces
from .spots import Locator

#: In metres, and in a small drawing at most as a share of its extent: a detour that is better than
#: no route at all, and the distance from a street to the doors along it.
_SLACK, _DOORSTEP = (250.0, 0.05), (20.0, 0.015)
#: In metres. Three times as far is about as near only across a few blocks, not across a county.
_FAR = 500.0
#: Sites are few if there are this many edges for each.
_FEW = 100


class Streets:
    """The rows of the listing that have coordinates, loops and parallel edges included."""

    def __init__(self, locator: Locator) -> None:
        self.graph, self.ruler, self._locator = locator.graph, locator.ruler, locator
        self.points, self.rows = listed_courses(self.graph)
        self._starts = np.flatnonzero(self.rows[1:] == self.rows[:-1])
        #: From each point to the next of its row.
        self.steps = np.zeros(len(self.points))
        self.steps[self._starts] = self.ruler.steps(self.points, self._starts)
        count = len(listing(self.graph).tails)
        self.lengths = floats(np.bincount(self.rows, self.steps, count))
        self.pieces = Pieces(self.graph, self.lengths)
        self._slack, self.doorstep = (
            min(metres * self.ruler.metre, share * locator.extent)
            for metres, share in (_SLACK, _DOORSTEP)
        )

    def nearest(self, points: Floats) -> Feet:
        """On the nearest edge, unless that is astray and the main network is about as near."""
        main = self.nearest_of(points, main=True)
        stray = self.nearest_of(points, main=False, within=main.gaps)
        vertices = listing(self.graph).tails[self.rows[stray.starts]]
        astray = stray.gaps < main.gaps
        stays = astray & ~self.rescued(vertices, astray, stray.gaps, main.gaps)
        for column, other in zip(main, stray, strict=True):
            column[stays] = other[stays]
        return main

    def nearest_of(self, points: Floats, *, main: bool, within: Floats | float = np.inf) -> Feet:
        """On the nearest edge of the main network, or on the nearest of the others."""
        rows = self.pieces.main_rows == main
        if np.isfinite(within).all() and _FEW * len(points) < rows.sum():
            # Indexing all edges takes longer than finding those that may matter.
            usual = 4 * float(np.median(self.lengths[:: len(rows) // 10_000 + 1]))
            near = self._locator.vertices_within(points, within + usual)
            rows &= near[listing(self.graph).tails] | (self.lengths > usual)
        starts = self._starts[rows[self.rows[self._starts]]]
        return Segments(self.ruler, self.points, starts, self.steps[starts]).nearest(points, within)

    def rescued(
        self, vertices: Ints | Longs, astray: Bools, gaps: Floats, main_gaps: Floats
    ) -> Bools:
        """As `Pieces.rescued`, for the sites to which the main network is about as near."""
        farther = np.minimum(2 * gaps, gaps / 2 + _FAR * self.ruler.metre) + self._slack
        movable = main_gaps <= gaps + farther
        rescued = self.pieces.rescued(vertices, astray, movable, gaps <= self.doorstep)
        if rescued.any():
            kind = "a stray piece or one-way trap" if self.graph.directed else "a stray piece"
            sites = self._locator.spots.some(rescued)
            notice(f"put {sites} on the main network, though {kind} is nearer")
        return rescued
