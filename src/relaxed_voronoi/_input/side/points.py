"""`read_points`: the input of `assign`, from a table or a TSPLIB file."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._errors import InputError, counted, notice
from ..._graph.names import Names
from ..._graph.points import Points
from ..._runtime.arrays import Floats, frozen
from ..detect import detect_format, open_table
from ..geometry.places import places_of
from ..readers.tsplib import read_tsplib
from ..records.columns import (
    axis_columns,
    is_identifier,
    label_column,
    named_column,
    plain,
    vertex_column,
)
from ..records.table import Table
from ..sites.site_table import header_test
from ..source import PathLike, open_source
from ..text.numbers import looks_numeric
from .matrix import filled_numbers


def read_points(
    path: PathLike,
    *,
    metric: str | None = None,
    columns: Sequence[str | int] | None = None,
    name_column: str | int | None = None,
    layer: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Points:
    """Read points for `assign`: a table with a row for each, a layer of points, or TSPLIB.

    A table's coordinates are its longitude and latitude, or its x, y and z, or else all its
    columns of numbers. A table whose header repeats its first column is a matrix of distances.
    Points without names are numbered from 0.

    Parameters
    ----------
    metric
        As for `assign`. By default, a TSPLIB file has the rounded distance that it declares,
        longitude and latitude have "great-circle", and other coordinates have "euclidean".
    columns, name_column
        The columns of the coordinates and of the names, by name or by number from 1.
    layer, encoding, decimal
        As for `read_graph`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     towns = pathlib.Path(folder, "towns.csv")
    ...     _ = towns.write_text("name,lat,lon\\nAsh,51.2,0.4\\nElm,51.3,0.6\\n")
    ...     points = read_points(towns)
    >>> points.names, points.values[0].tolist(), points.metric
    (['Ash', 'Elm'], [0.4, 51.2], 'great-circle')
    """
    file = open_source(path, encoding=encoding, decimal=decimal)
    columns = columns.split(",") if isinstance(columns, str) else columns
    if detect_format(file) == "tsplib":
        if columns or name_column is not None:
            raise InputError(f"{file.name} is a TSPLIB file, which has no columns to choose.")
        points = read_tsplib(file)
    else:
        table = open_table(file, header_test(*(columns or ()), name_column), layer)
        points = _points_of_table(table, metric, columns, name_column)
    if len(points) == 0:
        raise InputError(f"{file.name} lists no points. Is it the right file?")
    return Points(points.names, frozen(points.values), points.chosen_metric(metric))


def _points_of_table(
    table: Table, metric: str | None, columns: Sequence[str | int] | None, name: str | int | None
) -> Points:
    if not columns and (matrix := _matrix(table, metric == "precomputed")):
        return matrix
    geographic = None
    if columns:
        used = [named_column(table, column) for column in columns]
        axes = axis_columns([table.header[column] for column in used])
        if axes and axes[2] and len(used) == 2:
            used, geographic = [used[axes[0]], used[axes[1]]], True
        values = _numbers(table, used)
    elif places := places_of(table):
        values, used = places.points, list(places.columns)
        geographic = places.system.geographic if places.system else places.likely_degrees
        if (unknown := np.isnan(values).any(axis=1)).any():
            raise InputError(
                f"{table.place(int(unknown.argmax()))}: the point has no coordinates. Give them, "
                "or delete it."
            )
        heights = [c for c, title in enumerate(table.header) if plain(title) == "z"]
        if heights and not geographic and len(used) == 2:
            values, used = np.hstack([values, _numbers(table, heights[:1])]), used + heights[:1]
    else:
        naming = vertex_column(table.header) if name is None else named_column(table, name)
        labels = naming, label_column(table.header)
        titles = enumerate(table.header)
        used = [c for c, title in titles if c not in labels and not is_identifier(title)]
        used = list(filter(table.is_numeric, used))
        values = _numbers(table, used)
        if len(used) < len(table.header) or table.headed:
            notice(f"{table.origin}: took the coordinates from {table.listing(used)}")
    return Points(_names(table, used, name), values, "great-circle" if geographic else "euclidean")


def _numbers(table: Table, columns: Sequence[int]) -> Floats:
    if not columns:
        raise InputError(
            f"{table.origin} has no column of coordinates. It has: {table.listing()}. Choose with "
            "--columns (columns= in Python)."
        )
    return np.column_stack([filled_numbers(table, column) for column in columns])


def _names(table: Table, used: Sequence[int], chosen: str | int | None) -> Names:
    if chosen is not None:
        return Names(table.distinct_names(named_column(table, chosen), "point"))
    others = [c for c in range(len(table.header)) if c not in used]
    usual = [c for c in (label_column(table.header), vertex_column(table.header)) if c in others]
    fitting = [c for c in others if is_identifier(table.header[c]) or not table.is_numeric(c)]
    for column in [*usual, *fitting]:
        cells = table.values(column)
        if None not in cells and len(set(map(str, cells))) == table.size:
            return Names(table.distinct_names(column, "point"))
    if usual:
        notice(
            f"{table.origin}: {table.listing(usual[:1])} has repeats or gaps, so numbered from 0"
        )
    return Names(range(table.size))


def _matrix(table: Table, required: bool) -> Points | None:
    """The table as a square matrix, if the user or its two sides say that it is one."""
    width = len(table.header)
    if not (required or width in (table.size, table.size + 1)):
        return None
    top: list[Any] | None = table.header if table.headed else None
    if top is None and table.size and not looks_numeric(str(table.values(0)[0])):
        # Names that are numbers make a header that differs from a row only by its corner.
        top = [table.values(column)[0] for column in range(width)]
        if top[1:] == table.values(0)[1:]:
            table = table.rows_at(np.arange(1, table.size))
    named = width - table.size
    mirrored = top and named == 1 and list(map(str, table.values(0))) == list(map(str, top[1:]))
    if not (required or mirrored):
        return None
    if named not in (0, 1) or (named and table.headed and not mirrored):
        raise InputError(
            f"{table.origin} has {counted(table.size, 'row')} and {counted(width, 'column')}. Give "
            "a square matrix, whose rows and columns have the same names in the same order."
        )
    names = table.distinct_names(0, "point") if named else top or range(table.size)
    return Points(Names(names), _numbers(table, range(named, width)), "precomputed")
