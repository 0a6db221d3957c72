"""The lines of a table's rows, and what they tell of edges that name their ends."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._errors import InputError
from ..._graph.courses import Courses
from ..._runtime.arrays import Floats, Ints, Longs
from ..records.columns import plain
from ..records.edges import Edges
from ..records.shapes import LARGEST, broken_shape, kinds_of, parts_of, shapes_of
from .layers import Layer
from .places import system_in, system_of
from .ruler import Ruler
from .systems import DEGREES


@dataclass
class Lines:
    """The points of all lines, end to end. A row may have several lines, or none."""

    layer: Layer
    #: NaN where a point has none.
    heights: Floats
    #: For each point, the number of its line and of its row.
    parts: Longs
    rows: Longs

    @property
    def points(self) -> Floats:
        return self.layer.points

    @cached_property
    def starts(self) -> Longs:
        """The first point of each segment."""
        return np.flatnonzero(self.parts[1:] == self.parts[:-1])

    def per_row(self, steps: Floats, count: int) -> Floats:
        return np.asarray(np.bincount(self.rows[self.starts], steps, count), np.float64)

    def whole(self, ruler: Ruler) -> Courses:
        """One line for each row, in whatever order its parts are listed."""
        order = np.arange(len(self.rows))
        breaks = (self.parts[1:] != self.parts[:-1]) & (self.rows[1:] == self.rows[:-1])
        for row in np.unique(self.rows[1:][breaks]):
            own = np.arange(*np.searchsorted(self.rows, [row, row + 1]))
            parts = np.split(np.arange(len(own)), np.flatnonzero(np.diff(self.parts[own])) + 1)
            order[own] = own[_chained(parts, ruler.space(self.points[own]))]
        return Courses(self.points[order], self.rows)


def lines_of(edges: Edges) -> Lines | None:
    """None if no row has a line."""
    if not edges.geometry:
        return None
    table, system = edges.table, system_of(edges.table)
    if len(edges.geometry) == 4:
        points = np.column_stack(list(map(table.numbers, edges.geometry)))
        rows = np.flatnonzero((np.abs(points) < LARGEST).all(axis=1))
        parts, points = np.arange(len(rows)).repeat(2), points[rows].reshape(-1, 2)
        points = np.column_stack([points, np.full(len(points), np.nan)])
        system = system or (DEGREES if "lat" in plain(table.header[edges.geometry[1]]) else None)
    else:
        import shapely

        shapes = shapes_of(table.values(edges.geometry[0]))
        kinds, system = kinds_of(shapes), system or system_in(shapes, table.origin)
        if "broken" in kinds and (edges.names is None or edges.measure):
            raise broken_shape(table.place(int(np.argmax(kinds == "broken"))))
        shapes[kinds != "line"] = None
        pieces, rows = parts_of(shapes)
        pieces[shapely.get_dimensions(pieces) != 1] = None
        points, parts = shapely.get_coordinates(pieces, include_z=True, return_index=True)
    if len(points) == 0:
        return None
    spare = edges.names is not None and not edges.measure
    layer = Layer(table.origin, points[:, :2] + 0.0, system, table.assumes_degrees, spare)
    return Lines(layer, points[:, 2], parts, rows[parts])


def require_lines(edges: Edges, lines: Lines | None) -> Lines:
    drawn = np.bincount([] if lines is None else lines.rows, minlength=edges.table.size)
    if lines is None or not drawn.all():
        place = edges.table.place(int(drawn.argmin()))
        raise InputError(f"{place}: the edge has no line. Draw it, or delete it.")
    return lines


def tips_of(courses: Courses) -> tuple[Longs, Floats]:
    """The rows that have a line, and its first and last point: an array of rows x 2 x 2."""
    rows, first, sizes = np.unique(courses.owners, return_index=True, return_counts=True)
    return rows, courses.points[np.column_stack([first, first + sizes - 1])]


def coordinates_of_ends(ends: Ints, tips: Floats, size: int) -> Floats:
    """Each vertex's coordinates, from the two vertices and the two tips of each line."""
    vertices, points, others = ends.ravel(), tips.reshape(-1, 2), tips[:, ::-1].reshape(-1, 2)
    coordinates = np.full((size, 2), np.nan)
    coordinates[vertices] = points
    if (coordinates[vertices] == points).all():
        return coordinates
    # A line may be drawn backwards, so a vertex lies where most of its lines have either end.
    votes = np.column_stack([np.tile(vertices, 2), np.vstack([points, others])])
    places, ballots = np.unique(votes, axis=0, return_inverse=True)
    scores = np.bincount(ballots.ravel(), np.repeat([1.25, 1], len(vertices)))
    ranked = places[np.argsort(scores, kind="stable")]
    coordinates[ranked[:, 0].astype(np.intp)] = ranked[:, 1:]
    # The end of a blind alley has one line only, and lies opposite its neighbour.
    opposite, degrees = ends[:, ::-1].ravel(), np.bincount(vertices)
    taken = (coordinates[opposite] == points).all(axis=1)
    backwards = taken & (degrees[vertices] < degrees[opposite])
    coordinates[vertices[backwards]] = others[backwards]
    return coordinates


def names_fit(ends: Ints, tips: Floats, coordinates: Floats) -> bool:
    """Columns "from" and "to" may hold cross streets or house numbers, which are no vertices."""
    gaps = [np.abs(tips - coordinates[e]).sum(axis=(1, 2)) for e in (ends, ends[:, ::-1])]
    span = np.median(np.abs(tips[:, 0] - tips[:, 1]).sum(axis=1))
    places = len(np.unique(tips @ (1, 1j)))
    together = np.mean(np.minimum(*gaps) <= span / 2) >= 0.8
    return bool(together and len(np.unique(ends)) <= 1.2 * places + 1)


def _chained(parts: list[Longs], space: Floats) -> Longs:
    """Add the nearest part to either end of the first, again and again; as drawn, if that fits."""
    chain, rest = parts[0], parts[1:]
    tips = space[[[part[0], part[-1]] for part in rest]]
    while rest:
        pairs = [(-1, 0), (0, 1), (-1, 1), (0, 0)]
        gaps = [np.linalg.norm(tips[:, tip] - space[chain[end]], axis=1) for end, tip in pairs]
        fit, nearest = divmod(int(np.argmin(np.round(gaps, 6))), len(rest))
        part, tips = rest.pop(nearest)[:: 1 if fit < 2 else -1], np.delete(tips, nearest, axis=0)
        chain = np.concatenate([part, chain] if fit % 2 else [chain, part])
    return chain
