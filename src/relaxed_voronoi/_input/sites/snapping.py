"""Sites that come as coordinates, each moved to its nearest vertex."""

from collections.abc import Callable

import numpy as np

from ..._errors import InputError, counted, notice
from ..._graph.globe import arc_lengths, on_sphere
from ..._graph.graph import Graph, two_way
from ..._runtime.arrays import Floats, Longs
from ..geometry.geometry import fits_the_globe

#: On the globe, a move of this many metres is never taken for a mistake.
_NEARBY = 1000.0


class Locator:
    """Finds the nearest of a graph's vertices, and judges whether points belong to the graph."""

    def __init__(self, graph: Graph, degrees: bool | None, origin: str) -> None:
        from scipy.spatial import KDTree

        if graph.coordinates is None or np.isnan(graph.coordinates).any(axis=1).all():
            raise InputError(
                f"{origin} gives coordinates, but the graph has none. Add them with --vertices "
                "(vertices= in Python), or name the terminals' vertices."
            )
        if degrees and not fits_the_globe(graph.coordinates):
            raise InputError(
                f"{origin} gives longitude and latitude, but the graph's coordinates are projected."
                " Project the sites likewise, and name their columns x and y."
            )
        self._graph, self._coordinates = graph, graph.coordinates
        self._globe = graph.geographic or bool(degrees)
        space = self._embedded(graph.coordinates)
        self._placed = np.flatnonzero(~np.isnan(space).any(axis=1))
        self._tree = KDTree(space[self._placed], balanced_tree=False)
        self._extent = float(np.linalg.norm(self._tree.maxes - self._tree.mins))
        tails, heads, _ = two_way(graph).edges()
        spans = np.linalg.norm(space[tails] - space[heads], axis=1)
        spans = spans[spans > 0]
        spacing = float(np.median(spans)) if len(spans) else self._extent or np.inf
        #: A longer move than this is no longer to a vertex that is "just there".
        self._reach = max(self._extent / 20, 3 * spacing, _NEARBY * self._globe)

    def fits(self, points: Floats) -> bool:
        """Whether most of `points` lie by the network."""
        return bool(np.median(self._nearest(points)[0]) <= self._reach)

    def snap(self, points: Floats, place: Callable[[int], str]) -> tuple[Longs, Floats]:
        """Each point's nearest vertex, and the length of the move."""
        gaps, vertices = self._nearest(points)
        worst = int(gaps.argmax())
        site = f"{place(worst)}: the site at ({points[worst, 0]:.9g}, {points[worst, 1]:.9g})"
        low, high = np.nanmin(self._coordinates, axis=0), np.nanmax(self._coordinates, axis=0)
        network = f"the network, which spans ({low[0]:g}, {low[1]:g}) to ({high[0]:g}, {high[1]:g})"
        outside = ((points < low) | (points > high)).any(axis=1)
        far = gaps[worst] > max(2 * self._extent, 10 * self._reach)
        swapped = self._nearest(points[:, ::-1])[0]
        if (
            not self.fits(points)
            and 2 * outside.sum() >= len(points)
            and np.median(swapped) <= min(self._reach, np.median(gaps) / 10)
        ):
            raise InputError(
                f"{site} lies far outside {network}. The sites would fit if their two coordinates "
                "were swapped: x is the longitude, and y the latitude."
            )
        if far:
            remedy = "It would fit if its coordinates were swapped."
            if swapped[worst] > self._reach:
                remedy = "Give it in the network's coordinate system, or leave it out."
            raise InputError(f"{site} lies far outside {network}. {remedy}")
        if distant := int((gaps > self._reach).sum()):
            notice(f"{site} is far from any vertex ({counted(distant, 'site')} in all)")
        if self._graph.geographic:
            return vertices, arc_lengths(gaps)
        return vertices, np.linalg.norm(points - self._coordinates[vertices], axis=1)

    def _embedded(self, points: Floats) -> Floats:
        return on_sphere(points) if self._globe else points

    def _nearest(self, points: Floats) -> tuple[Floats, Longs]:
        gaps, found = self._tree.query(self._embedded(points))
        if self._globe:
            gaps[(np.abs(points) > (360, 90)).any(axis=1)] = np.inf
        # Where a distance overflows, the tree answers with the position past its last.
        return gaps, self._placed[np.minimum(found, len(self._placed) - 1)]
