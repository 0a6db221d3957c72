"""Tables of edges and of vertices, from a data frame or from a file alike."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._errors import InputError, notice, shown
from ..._runtime.arrays import Floats
from ..build.edges import EdgeList
from ..geometry.geometry import fits_the_globe, lines_of, point_of
from ..records.table import Table, as_float
from .columns import (
    Choices,
    axis_columns,
    end_columns,
    find_column,
    geometry_column,
    is_identifier,
    named_column,
    paired_columns,
    weight_columns,
)
from .weights import choose_weights


class Places(NamedTuple):
    """Where the rows of a table lie."""

    coordinates: Floats | None = None
    #: None where the table does not say whether these are degrees.
    geographic: bool | None = None
    #: The columns that the coordinates came from.
    columns: tuple[int, ...] = ()


def edges_of_table(table: Table, choices: Choices, *, usual: int | None = None) -> EdgeList:
    """An edge for each row. `usual` is the column in which the format keeps its weights."""
    ends = _ends(table, choices)
    names, codes = table.names(*ends)
    if usual is None and not table.headed and len(table.header) == 3:
        usual = 3 - sum(ends) if table.is_numeric(3 - sum(ends)) else None
    weight, weights = choose_weights(table, choices, ignore=ends, usual=usual)
    edges = EdgeList(names, codes[:, 0], codes[:, 1], weights, place=table.place, weight=weight)
    edges.shapes, edges.geographic = geometries_of(table), table.geographic
    return edges


def geometries_of(table: Table) -> Sequence[Any]:
    column = geometry_column(table.header)
    return () if column is None else table.values(column)


def ends_of_shapes(edges: EdgeList) -> Floats | None:
    """Each vertex's coordinates, as the lines of its edges tell them."""
    lines = [(e, parts) for e, parts in enumerate(map(lines_of, edges.shapes)) if parts]
    if not lines:
        return None
    drawn = [edge for edge, _ in lines]
    vertices = np.concatenate([edges.tails[drawn], edges.heads[drawn]])
    points = np.array([p[0][0] for _, p in lines] + [p[-1][-1] for _, p in lines])
    # A line may be drawn backwards, so a vertex lies where most of its lines have either end.
    votes = np.column_stack(
        [np.tile(vertices, 2), np.vstack([points, np.roll(points, len(drawn), 0)])]
    )
    places, ballots = np.unique(votes, axis=0, return_inverse=True)
    scores = np.bincount(ballots.ravel(), np.repeat([1.25, 1], len(vertices)))
    coordinates = np.full((len(edges.names), 2), np.nan)
    ranked = places[np.argsort(scores, kind="stable")]
    coordinates[ranked[:, 0].astype(np.intp)] = ranked[:, 1:]
    # The end of a blind alley has one line only, and lies opposite its neighbour.
    opposite = np.roll(vertices, len(drawn))
    taken = (coordinates[opposite] == points).all(axis=1)
    backwards = taken & (np.bincount(vertices)[vertices] < np.bincount(vertices)[opposite])
    coordinates[vertices[backwards]] = np.roll(points, len(drawn), 0)[backwards]
    return coordinates


def places_of(table: Table) -> Places:
    """The coordinates in a table's x and y columns, or in its column of points."""
    column = geometry_column(table.header)
    drawn = column is not None and (table.geographic is not None or table.assumes_degrees)
    if not drawn and (axes := axis_columns(table.header)):
        x, y, geographic = axes
        points = np.column_stack([table.numbers(x), table.numbers(y)])
        if np.isinf(points).any():
            row, axis = np.argwhere(np.isinf(points))[0]
            raise table.not_a_number(row, (x, y)[axis], points[row, axis])
        if geographic and not fits_the_globe(points):
            raise _off_the_globe(table, points)
        places = Places(points, geographic, (x, y))
    elif column is not None:
        points = np.array(list(map(point_of, table.values(column)))).reshape(-1, 2)
        assumed = table.geographic is None and table.assumes_degrees and fits_the_globe(points)
        places = Places(points, True if assumed else table.geographic, (column,))
    else:
        return Places()
    return Places() if np.isnan(points).all() else places


def attributes_of(table: Table, skip: Sequence[int]) -> dict[str, list[Any]]:
    return {name: table.values(c) for c, name in enumerate(table.header) if c not in skip}


def _off_the_globe(table: Table, points: Floats) -> InputError:
    row = int((np.abs(points) > (360, 90)).any(axis=1).argmax())
    swapped = fits_the_globe(points[:, ::-1])
    return InputError(
        f"{table.place(row)}: longitude {points[row, 0]:g} and latitude {points[row, 1]:g} lie far "
        "outside the globe. "
        + ("They would fit if swapped." if swapped else "Name the columns x and y if not degrees.")
    )


def _is_matrix(table: Table) -> bool:
    """Whether the header repeats the first column, or the cells mirror about a diagonal of 0."""
    width = len(table.header)
    if width < 3 or width - table.size not in (0, 1):
        return False
    side, top = list(map(str, table.values(0))), table.header
    if width == table.size and not table.headed:
        top = [str(table.values(column)[0]) for column in range(width)]
    mirrored = side[1 - width :] == top[1:]
    return mirrored and (width > table.size or as_float(side[0]) == 0 or side[0] == "None")


def _ends(table: Table, choices: Choices) -> tuple[int, int]:
    named = [named_column(table, name) for name in (choices.source, choices.target) if name]
    if not named and _is_matrix(table):
        raise InputError(
            f"{table.origin} is a square matrix, not a table of edges. Give a row for each edge, a "
            "Matrix Market file or a SciPy sparse matrix. If these are edges, name the columns of "
            "their ends with --source and --target (source= and target= in Python)."
        )
    if ends := end_columns(table.header, choices):
        return ends
    width = len(table.header)
    if not named and width >= 2 and not table.headed:
        return 0, 1
    chosen = None if choices.weight is None else find_column(table.header, choices.weight)
    rest = [c for c in range(width) if c not in (chosen, *weight_columns(table.header))]
    if len(pairs := paired_columns(table.header)) == 1:
        rest = list(pairs[0])
    elif len(rest) > 2:
        rest = [c for c in rest if not is_identifier(table.header[c])]
    if not named and len(rest) == 2 and not axis_columns(table.header):
        source, target = (shown(table.header[column]) for column in rest)
        notice(f"{table.origin}: read each row as an edge from {source} to {target}")
        return rest[0], rest[1]
    raise InputError(
        f"{table.origin}: cannot tell which two columns hold the ends of the edges. It has: "
        f"{table.listing()}. Name them with --source and --target (source= and target= in Python)."
    )
