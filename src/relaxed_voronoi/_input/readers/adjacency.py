"""An adjacency matrix in a table: the cell in row u and column v weighs the way from u to v."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._errors import InputError, shown
from ..records.cells import as_float, word
from ..records.columns import end_columns, weight_columns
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
    width, whole = len(table.header), table
    if width < 3 - surely or not 0 < table.size <= width + 1:
        return None
    top: list[Any] = table.header
    if not table.headed:
        top = [table.values(column)[0] for column in range(width)]
        table = table.take(np.arange(1, table.size))
    side = table.values(0)
    corner = table.headed or not word(top[0]) or as_float(top[0]) is None
    down, across = set(map(word, side)), set(map(word, top[1:]))
    alike = corner and len(down & across) > max(len(down | across) / 2, 1)
    if alike and all(_has_numbers(table, column) for column in range(1, width)):
        if down != across or len(side) != width - 1:
            odd = next((n for n in [*side, *top[1:]] if word(n) not in down & across), None)
            fault = f"{shown(odd)} is on one side only" if down != across else "a name is repeated"
            raise InputError(
                f"{table.origin} is a matrix, but {fault}. Give each vertex one row and one column."
            )
        names = table.distinct_names(0, "vertex")
        exact = set(map(str, top[1:])) == set(map(str, names))
        spell = str if exact else word
        columns = {spell(name): column for column, name in enumerate(top) if column}
        return _entries(table, names, [columns[spell(name)] for name in names])
    if whole.size != width or not all(_has_numbers(whole, column) for column in range(width)):
        return None
    if not surely:
        if whole.headed and (weight_columns(top) or (end_columns(top) and len(top[0]) > 1)):
            return None
        if any(word(whole.values(c)[c]) not in ("", "0") for c in range(width)):
            return None
        if width == 3 and not whole.headed:
            if side != top[1:]:
                return None
            raise InputError(
                f"{table.origin} could be a square matrix, or three edges. For a matrix, give "
                "--format adjacency, or a SciPy matrix; for edges, --source 1 --target 2."
            )
    if whole.headed and len(set(top)) < width:
        twice = next(name for name in top if top.count(name) > 1)
        raise InputError(f"{table.origin}: two columns are named {shown(twice)}. Rename one.")
    return _entries(whole, top if whole.headed else range(width), range(width))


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
