"""An adjacency matrix in a table: the cell in row u and column v weighs the way from u to v."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._errors import InputError, notice, shown
from ..records.cells import as_float, word
from ..records.columns import end_columns, weight_columns
from ..records.margins import TOTAL
from ..records.records import Ends, Records, numbered
from ..records.request import Request
from ..records.table import Table
from ..source import Source
from ..text.delimited import read_table


def read(source: Source, request: Request) -> list[Records]:
    table = read_table(source, lambda _: False)
    if not (records := _matrix(table, surely=True)):
        raise InputError(
            f"{source.name} has {table.size:,} rows and {len(table.header):,} columns. Give a "
            "square matrix, whose rows and columns have the same names."
        )
    return [records]


def records_of_table(table: Table, request: Request) -> Records:
    """A table that people lay out may also be a matrix."""
    columns_named = request.names_ends or not (request.weight is None or request.unit_weights)
    return (not (columns_named or request.vertices) and _matrix(table)) or Records(table)


def _matrix(table: Table, *, surely: bool = False) -> Records | None:
    """The table as a matrix, if its two sides have the same names, or its diagonal is empty."""
    width = len(table.header)
    if width < 3 - surely or not 0 < table.size <= width + 3:
        return None
    if table.headed:
        return _named(table, table.header) or _unnamed(table, surely)
    top = [table.values(column)[0] for column in range(width)]
    # Names that are numbers differ from a row of numbers only by their corner.
    cornered = not word(top[0]) or as_float(top[0]) is None
    return (cornered and _named(table.take(np.arange(1, table.size)), top)) or _unnamed(
        table, surely
    )


def _named(table: Table, top: list[Any]) -> Records | None:
    worded = [column for column in range(len(top)) if not _has_numbers(table, column)]
    first = next(iter(worded), 0)
    side = table.values(first)
    columns = [column for column in range(len(top)) if column not in (first, *worded)]
    down, across = set(map(word, side)), {word(top[column]) for column in columns}
    if len(shared := down & across) <= max(len(down | across) / 2, 1):
        return None
    for name in (n for n in [*side, *(top[c] for c in columns)] if word(n) not in shared):
        if word(name) and not TOTAL.fullmatch(word(name)):
            raise InputError(
                f"{table.origin} is a matrix, but {shown(name)} is on one side only, or stands "
                "above text. Give each vertex one row and one column of numbers."
            )
        notice(f"{table.origin}: skipped the matrix's margin {shown(name or '')}")
    table = table.take(np.flatnonzero([word(name) in shared for name in side]))
    names, columns = (
        table.distinct_names(first, "vertex"),
        [c for c in columns if word(top[c]) in shared],
    )
    spell = str if {str(top[column]) for column in columns} == set(map(str, names)) else word
    by_name = {spell(top[column]): column for column in columns}
    if not len(by_name) == len(columns) == len(names):
        raise InputError(f"{table.origin} is a matrix in which a name stands twice. Rename one.")
    return _entries(table, names, [by_name[spell(name)] for name in names])


def _unnamed(table: Table, surely: bool) -> Records | None:
    top, columns = table.header, range(len(table.header))
    if table.size != len(top) or not all(_has_numbers(table, column) for column in columns):
        return None
    if not surely:
        if table.headed and (weight_columns(top) or (end_columns(top) and len(top[0]) > 1)):
            return None
        if any(word(table.values(column)[column]) not in ("", "0") for column in columns):
            return None
        if len(top) == 3 and not table.headed:
            if table.values(0) != [table.values(column)[0] for column in columns]:
                return None
            raise InputError(
                f"{table.origin} could be a square matrix, or three edges. For a matrix, give "
                "--format adjacency, or a SciPy matrix; for edges, --source 1 --target 2."
            )
    if len(set(top)) < len(top):
        raise InputError(f"{table.origin} is a matrix in which a name stands twice. Rename one.")
    return _entries(table, top if table.headed else columns, columns)


def _has_numbers(table: Table, column: int) -> bool:
    return table.is_numeric(column) or not any(map(word, table.values(column)))


def _entries(table: Table, names: Sequence[Any], columns: Sequence[int]) -> Records:
    """A blank, 0 or infinite cell is no edge. One triangle alone stands for both."""
    values = np.column_stack([table.numbers(column) for column in columns])
    real = (values != 0) & (values != np.inf) & ~np.isnan(values)
    tails, heads = np.nonzero(real)
    values[~real] = 0
    halved = (tails <= heads).all() or (tails >= heads).all()
    directed = not halved and not np.array_equal(values, values.T)

    def place(edge: int) -> str:
        return f"{table.place(tails[edge])}, under {shown(names[heads[edge]])}"

    ends = Ends(names, tails, heads)
    records = numbered(table.origin, ends, values[real], bool(halved or directed), place)
    records.binding = directed
    records.notes = ["an adjacency matrix, in which a blank, 0 or inf is no edge"]
    return records
