"""Tables in which each row is a line on a map."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._errors import InputError, notice
from ..._graph.globe import arc_lengths, on_sphere
from ..._runtime.arrays import Floats, Longs
from ..build.edges import EdgeList
from ..records.table import Table
from ..roles.columns import (
    Choices,
    end_columns,
    find_column,
    geometry_column,
    plain,
    weight_columns,
)
from ..roles.from_table import edges_of_table, ends_of_shapes
from ..roles.weights import choose_weights, wants_unit_weights
from .geometry import fits_the_globe, kind_of, lines_of, look_like_degrees

#: What `Graph.weight` says, and users may ask for, where the lines themselves were measured.
MEASURED = "geometry"


class Lines:
    """The points of all rows' lines, end to end."""

    def __init__(self, table: Table, shapes: Sequence[Any], choices: Choices) -> None:
        parts = [(row, part) for row, shape in enumerate(shapes) for part in lines_of(shape)]
        sizes = np.array([len(part) for _, part in parts], np.int64)
        self.points: Floats = np.concatenate([np.empty((0, 2)), *(p for _, p in parts)]) + 0.0
        #: Each segment's first point, and the row to which it belongs.
        self.starts: Longs = np.delete(np.arange(len(self.points)), np.cumsum(sizes) - 1)
        self.rows: Longs = np.repeat(np.array([row for row, _ in parts], np.int64), sizes - 1)
        self.table = table
        self.geographic = _in_degrees(table, self.points, choices)

    def lengths(self) -> Floats:
        space = on_sphere(self.points) if self.geographic else self.points
        chords = np.hypot.reduce(space[self.starts + 1] - space[self.starts], axis=1)
        return arc_lengths(chords) if self.geographic else chords

    def measured(self) -> Floats:
        """The segments' lengths, to be used as weights."""
        unit = "in metres on the globe" if self.geographic else "in the unit of their coordinates"
        notice(f"{self.table.origin}: the weights are the lengths of its lines, {unit}")
        return self.lengths()


def edges_of_rows(table: Table, choices: Choices) -> EdgeList:
    """The edges of any table. One that names their ends and has weights needs no look at lines."""
    column = geometry_column(table.header)
    shapes = [] if column is None else table.values(column)[:50]
    if "line" not in map(kind_of, shapes) or (
        end_columns(table.header, choices) and not _must_measure(table, choices)
    ):
        return edges_of_table(table, choices)
    return edges_of_map(table, choices)


def edges_of_map(table: Table, choices: Choices) -> EdgeList:
    """Lines meet at the ends that their rows name, or else wherever they share a point."""
    column = geometry_column(table.header)
    lines = Lines(table, [] if column is None else table.values(column), choices)
    measure = _must_measure(table, choices) and len(lines.rows) > 0
    named = choices.source is not None or choices.target is not None
    ends = end_columns(table.header, choices)
    if named or (ends and not any(None in table.values(end) for end in ends)):
        edges = edges_of_table(table, Choices("none", choices.source, choices.target))
        edges.coordinates, edges.geographic = ends_of_shapes(edges), lines.geographic
        if named or _names_fit(edges, lines):
            if not measure:
                edges.weight, edges.weights = choose_weights(table, choices, ignore=ends or ())
                return edges
            _require_lines(table, lines)
            edges.weight = MEASURED
            edges.weights = np.bincount(lines.rows, lines.measured(), table.size)
            return edges
    if ends:
        notice(
            f"{table.origin}: {table.listing(ends)} do not tell where the lines meet, so joined "
            "them at shared points; to use these columns, give --source and --target"
        )
    _require_lines(table, lines)
    return _joined(table, lines, choices, measure)


def point_names(points: Floats) -> list[str]:
    """Names in well-known text: the same in every file, and any GIS can draw them."""
    return [f"POINT({x + 0.0!r} {y + 0.0!r})" for x, y in points.tolist()]


def _joined(table: Table, lines: Lines, choices: Choices, measure: bool) -> EdgeList:
    """Every point is a vertex, so that a site can stand in the middle of a line."""
    places, codes = np.unique(lines.points.view(np.complex128).ravel(), return_inverse=True)
    points = np.column_stack([places.real, places.imag])
    weight, weights = (MEASURED, lines.measured()) if measure else choose_weights(table, choices)
    if not measure and weights is not None:  # Each segment gets its share of its line's weight.
        lengths = lines.lengths()
        totals = np.bincount(lines.rows, lengths, table.size)[lines.rows]
        shares = np.divide(lengths, totals, out=np.ones(len(lengths)), where=totals > 0)
        whole = weights[lines.rows]
        weights = np.multiply(whole, shares, out=whole, where=(whole > 0) & (whole < np.inf))
    real = np.flatnonzero(codes[lines.starts] != codes[lines.starts + 1])
    return EdgeList(
        point_names(points),
        codes[lines.starts[real]],
        codes[lines.starts[real] + 1],
        None if weights is None else weights[real],
        place=lambda edge: table.place(lines.rows[real[edge]]),
        weight=weight,
        coordinates=points,
        geographic=lines.geographic,
        by_position=True,
    )


def _must_measure(table: Table, choices: Choices) -> bool:
    if choices.weight is None:
        return not any(map(table.is_numeric, weight_columns(table.header)))
    if wants_unit_weights(choices):
        return False
    wanted = plain(str(choices.weight))
    return wanted == MEASURED or (wanted == "length" and find_column(table.header, wanted) is None)


def _names_fit(edges: EdgeList, lines: Lines) -> bool:
    """Columns "from" and "to" may hold cross streets or house numbers, which are no vertices."""
    if edges.coordinates is None:
        return True
    drawn, first, sizes = np.unique(lines.rows, return_index=True, return_counts=True)
    tips = lines.points[np.column_stack([lines.starts[first], lines.starts[first + sizes - 1] + 1])]
    ends = np.column_stack([edges.tails[drawn], edges.heads[drawn]])
    gaps = [np.abs(tips - edges.coordinates[e]).sum(axis=(1, 2)) for e in (ends, ends[:, ::-1])]
    span = np.median(np.abs(tips[:, 0] - tips[:, 1]).sum(axis=1))
    places = len(np.unique(tips.reshape(-1, 2), axis=0))
    together = np.mean(np.minimum(*gaps) <= span / 2) >= 0.8
    return bool(together and len(np.unique(ends)) <= 1.2 * places + 1)


def _require_lines(table: Table, lines: Lines) -> None:
    if len(bare := np.setdiff1d(np.arange(table.size), lines.rows)):
        raise InputError(f"{table.place(bare[0])}: the edge has no line. Draw it, or delete it.")


def _in_degrees(table: Table, points: Floats, choices: Choices) -> bool:
    stated = table.geographic if choices.geographic is None else choices.geographic
    if stated and not fits_the_globe(points):
        raise InputError(
            f"{table.origin}: the coordinates are too large to be longitude and latitude. Are they "
            "swapped? If they are projected, give --no-geographic (geographic=False in Python)."
        )
    if stated is not None:
        return stated
    return fits_the_globe(points) if table.assumes_degrees else look_like_degrees(points)
