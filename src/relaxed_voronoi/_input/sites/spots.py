"""Sites that come as coordinates, and whether they belong to a network."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.graph import Graph, two_way
from ..._graph.terminals import Sites
from ..._runtime.arrays import Bools, Floats, Longs, frozen
from ..geometry.places import Places
from ..geometry.ruler import Ruler
from ..geometry.segments import point_tree
from ..geometry.systems import ASK_FOR_CRS, DEGREES, System, extent, fits_the_globe

#: On the globe, a move of this many metres is never taken for a mistake.
_NEARBY = 1000.0
#: So many sites tell whether most of them fit. The search for one that does not is slow.
_SAMPLE = 200


@dataclass(frozen=True)
class Spots:
    """Sites that have no vertex yet."""

    names: Sequence[Any]
    places: Places
    origin: str
    #: Where site number i stands in its file.
    place: Callable[[int], str]
    files: tuple[Path, ...] = ()

    def some(self, chosen: Bools) -> str:
        """For a message: '2 sites ("Mill", "Ford")'."""
        rows = np.flatnonzero(chosen)
        names = [shown(self.names[row]) for row in rows[:10]] + ["..."] * (len(rows) > 10)
        return f"{counted(len(rows), 'site')} ({', '.join(names)})"


class Locator:
    """Brings sites into a graph's reference system, and finds the vertices nearest to them."""

    def __init__(self, graph: Graph, spots: Spots, given: System | None) -> None:
        if graph.coordinates is None or np.isnan(graph.coordinates @ (1, 1)).all():
            raise InputError(
                f"{spots.origin} gives coordinates, but the graph has none. Add them with "
                "--vertices (vertices= in Python), or name the terminals' vertices."
            )
        self.graph, self.spots, self.coordinates = graph, spots, graph.coordinates
        self._own = System(graph.crs, graph.geographic)
        self._guesses = _guesses(spots.places, given, self._own)
        # Sites in degrees show that a network which could be in degrees is so.
        degrees = self._guesses[0].geographic and not self._own.known
        if degrees and not fits_the_globe(self.coordinates):
            raise InputError(
                f"{spots.origin} spans {extent(spots.places.points, self._guesses[0])}, but the "
                f"graph's coordinates are projected: {extent(self.coordinates, self._own)}. Name "
                f"the graph's reference system with {ASK_FOR_CRS}."
            )
        self.ruler = Ruler(DEGREES if degrees else self._own, self.coordinates)
        self._space = self.ruler.space(self.coordinates)
        self._placed = np.flatnonzero(np.isfinite(sum(self._space.T)))
        self._tree = point_tree(self._space[self._placed])
        self.extent = float(np.linalg.norm(self._tree.maxes - self._tree.mins))
        tails, heads = (ends[:: len(ends) // 10_000 + 1] for ends in two_way(graph).edges()[:2])
        spans = np.linalg.norm(self._space[tails] - self._space[heads], axis=1)
        spans = spans[spans > 0]
        spacing = float(np.median(spans)) if len(spans) else self.extent or np.inf
        #: A longer move than this is no longer to a vertex that is "just there".
        self._reach = max(self.extent / 20, 3 * spacing, _NEARBY * self.ruler.on_globe)

    def fits(self, points: Floats, system: System) -> bool:
        """Whether most of `points` lie by the network."""
        return self._usual_gap(points, system) <= self._reach

    def bring_in(self) -> tuple[Floats, Longs]:
        """The sites in the network's system, and the nearest vertex of each."""
        given, guesses = self.spots.places.points, self._guesses
        system = next((guess for guess in guesses if self.fits(given, guess)), guesses[0])
        if system is not guesses[0]:
            notice(
                f"{self.spots.origin}: read x and y as {system}, since they then fit the network"
            )
        points = system.into(self.ruler.system, given)
        if not self.fits(given, system):
            low, high = np.nanmin(self.coordinates, axis=0), np.nanmax(self.coordinates, axis=0)
            outside = ((points < low) | (points > high)).any(axis=1)
            swapped = min(self._usual_gap(given[:, ::-1], guess) for guess in guesses)
            limit = min(self._reach, self._usual_gap(given, system) / 10)
            if 2 * outside.sum() >= len(points) and swapped <= limit:
                raise InputError(
                    f"{self._apart(int(outside.argmax()), system)} The sites would fit if their two"
                    " coordinates were swapped: x is the longitude, and y the latitude."
                )
        gaps, vertices = self._nearest(points)
        if gaps[worst := int(gaps.argmax())] > max(2 * self.extent, 10 * self._reach):
            if self.fits(given[worst : worst + 1, ::-1], system):
                remedy = "It would fit if its coordinates were swapped."
            elif self.fits(given, system):
                remedy = "Correct its coordinates, or leave it out."
            elif self._own.known and (self.spots.places.system or System()).known:
                remedy = "Are these the right files, and the right reference systems?"
            else:
                remedy = f"Name the reference system of the file that states none: {ASK_FOR_CRS}."
            raise InputError(f"{self._apart(worst, system)} {remedy}")
        return points, vertices

    def nearest_among(self, points: Floats, allowed: Bools) -> Longs:
        vertices = self._placed[allowed[self._placed]]
        tree = point_tree(self._space[vertices])
        return np.asarray(vertices[tree.query(self.ruler.space(points))[1]])

    def vertices_within(self, points: Floats, radii: Floats | float) -> Bools:
        near = np.zeros(len(self._space), np.bool_)
        for found in self._tree.query_ball_point(self.ruler.space(points), radii):
            near[self._placed[found]] = True
        return near

    def sites(self, graph: Graph, points: Floats, vertices: Longs) -> Sites:
        """The sites at these vertices of `graph`, which may have more than the first one."""
        assert graph.coordinates is not None
        ends, spots = graph.coordinates[vertices], self.spots
        moves = self.ruler.between(points, ends)
        if distant := int((moves > self._reach).sum()):
            site = self._site(int(moves.argmax()))
            notice(f"{site} is far from any vertex ({counted(distant, 'site')} in all)")
        if self.ruler.system is not self._own:
            moves = np.linalg.norm(points - ends, axis=1)
        found = tuple(graph.names[vertices])
        return Sites(tuple(spots.names), found, tuple(moves.tolist()), frozen(points), spots.files)

    def _site(self, row: int) -> str:
        x, y = self.spots.places.points[row]
        return f"{self.spots.place(row)}: the site at ({x:.9g}, {y:.9g})"

    def _apart(self, row: int, system: System) -> str:
        said = system if system is not self._own else System()
        return (
            f"{self._site(row)} lies far outside the network, which spans "
            f"{extent(self.coordinates, self._own)}. The sites span "
            f"{extent(self.spots.places.points, said)}."
        )

    def _usual_gap(self, points: Floats, system: System) -> float:
        some = system.into(self.ruler.system, points[:: len(points) // _SAMPLE + 1])
        return float(np.median(self._nearest(some)[0]))

    def _nearest(self, points: Floats) -> tuple[Floats, Longs]:
        lost = ~np.isfinite(points[:, 0] + points[:, 1])
        if self.ruler.system.geographic:
            lost |= (np.abs(points) > (360, 90)).any(axis=1)
        with np.errstate(invalid="ignore"):
            space = self.ruler.space(points)
        lost |= ~np.isfinite(space).all(axis=1)
        gaps, found = self._tree.query(np.where(lost[:, None], self._tree.mins, space))
        gaps[lost] = np.inf
        # Where a distance overflows, the tree answers with the position past its last.
        return gaps, self._placed[np.minimum(found, len(self._placed) - 1)]


def in_fitting_order(graph: Graph, spots: Spots, given: System | None) -> Spots | None:
    """Two columns without names are coordinates if just one order of them fits the network."""
    locator, (points, columns, *_) = Locator(graph, spots, given), spots.places
    orders = [step for step in (1, -1) if locator.fits(points[:, ::step], given or System())]
    if len(orders) != 1:
        return None
    x, y = (column + 1 for column in columns[:: orders[0]])
    notice(
        f"{spots.origin} has no header: read column {x} as x and column {y} as y, since they fit "
        "the network"
    )
    return replace(spots, places=Places(points[:, :: orders[0]], columns))


def _guesses(places: Places, given: System | None, network: System) -> list[System]:
    """What the sites' coordinates may mean, the likeliest first."""
    if places.system is DEGREES and given and given.geographic:
        return [given]
    if places.system and places.system.known:
        return [places.system]
    guesses = [DEGREES if places.likely_degrees else None, given, network]
    if network.crs is not None and places.system is None and fits_the_globe(places.points):
        guesses.append(DEGREES)
    return [guess for guess in guesses if guess is not None]
