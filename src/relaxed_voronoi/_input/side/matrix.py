"""A matrix of numbers in a table, with or without names along its two sides."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.names import Names
from ..._graph.terminals import Sites
from ..._runtime.arrays import Floats, Ints, ints
from ..._runtime.options import require_memory
from ..detect import open_table
from ..records.columns import end_columns
from ..records.table import Table
from ..source import PathLike, open_source
from ..spelling import find_name
from ..text.numbers import looks_numeric


class Side(NamedTuple):
    """What the rows or the columns stand for. Each may go by a site's name or its vertex's."""

    spellings: tuple[Names, ...]

    @property
    def size(self) -> int:
        return len(self.spellings[0])

    def find(self, cells: Sequence[Any]) -> list[int | None]:
        """Each cell's position, under the spelling that fits the most."""
        found = ([find_name(names, cell) for cell in cells] for names in self.spellings)
        return min(found, key=lambda positions: positions.count(None))


def read_matrix(
    path: PathLike,
    rows: Sequence[Any] | Sites,
    columns: Sequence[Any] | Sites,
    *,
    missing: float | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Floats:
    """A matrix with a row for each of `rows` and a column for each of `columns`, in that order.

    Where the file has a header or a first column of names, they may come in any order. Rows that
    it leaves out hold `missing`; without that, they are an error. Where `rows` and `columns` are
    the same, the file may also list each pair once: `source,target,distance`.
    """
    down, across = _side(rows), _side(columns)
    require_memory(8.0 * down.size * across.size, "the matrix", "Use fewer terminals.")

    def is_header(cells: list[str]) -> bool:
        if down == across and len(cells) == 3 and end_columns(cells):
            return True
        titles = cells[-across.size :]
        return None not in across.find(titles) and not all(map(looks_numeric, titles))

    table = open_table(open_source(path, encoding=encoding, decimal=decimal), is_header)
    ends = end_columns(table.header) if len(table.header) == 3 else None
    if ends and down == across and None in across.find([table.header[c] for c in ends]):
        return _of_pairs(table, down, ends)
    return _of_grid(table, down, across, missing)


def read_headed_matrix(
    path: PathLike, rows: Sequence[Any], *, encoding: str | None = None, decimal: str | None = None
) -> tuple[list[str], Floats]:
    """The names in a header, and their columns. The first column says which of `rows` each is."""
    table = open_table(open_source(path, encoding=encoding, decimal=decimal), lambda _: True)
    names = table.header[1:]
    if not names:
        raise InputError(f"{table.origin} has one column. Give names, and then columns of numbers.")
    return names, _of_grid(table, _side(rows), _side(names), None)


def filled_numbers(table: Table, column: int) -> Floats:
    numbers = table.numbers(column)
    if np.isnan(numbers).any():
        raise InputError(
            f"{table.place(int(np.isnan(numbers).argmax()))}: the number under "
            f"{shown(table.header[column])} is missing. Fill it in."
        )
    return numbers


def _side(names: Sequence[Any] | Sites) -> Side:
    if isinstance(names, Sites):
        return Side((Names(names.vertices), Names(names.names)))
    return Side((names if isinstance(names, Names) else Names(names),))


def _of_grid(table: Table, down: Side, across: Side, missing: float | None) -> Floats:
    named = len(table.header) - across.size
    if named not in (0, 1):
        raise InputError(
            f"{table.origin} has {counted(len(table.header), 'column')}. Give {across.size:,}, one "
            "for each terminal, after an optional column of names."
        )
    header = table.header[named:] if table.headed else None
    if header is None and table.size:
        # Names that are numbers make a header only by its corner, or by one row too many.
        first = [table.values(column)[0] for column in range(len(table.header))]
        if down.find(first[:1]) == [None] if named else table.size == down.size + 1:
            header, table = first[named:], table.rows_at(np.arange(1, table.size))
    values = np.column_stack([filled_numbers(table, named + c) for c in range(across.size)])
    order = np.arange(across.size, dtype=np.int32)
    if header is not None:
        order = _positions(across, header, lambda _: f"{table.origin}, header", once=True)
    if named:
        listed = _positions(down, table.values(0), table.place, once=True)
    elif len(values) != down.size:
        raise InputError(
            f"{table.origin} has {counted(len(values), 'row')} of numbers. Give {down.size:,}, or "
            "name each row in a first column."
        )
    else:
        listed = order if down == across else np.arange(down.size, dtype=np.int32)
    if absent := down.size - len(listed):
        example = shown(down.spellings[0][int(np.setdiff1d(np.arange(down.size), listed)[0])])
        if missing is None:
            raise InputError(f"{table.origin} has no row for {example}. Add one.")
        notice(
            f"{table.origin} lacks {counted(absent, 'row')}, such as {example}: used {missing:g}"
        )
    matrix = np.full((down.size, across.size), missing or 0.0)
    matrix[np.ix_(listed, order)] = values
    return matrix


def _of_pairs(table: Table, side: Side, ends: tuple[int, int]) -> Floats:
    first, second = (_positions(side, table.values(c), table.place, once=False) for c in ends)
    values = filled_numbers(table, 3 - sum(ends))
    matrix = np.full((side.size, side.size), np.nan)
    np.fill_diagonal(matrix, 0)
    matrix[second, first] = values
    matrix[first, second] = values
    if (clashes := matrix[first, second] != values).any():
        raise InputError(
            f"{table.place(int(clashes.argmax()))}: this pair is listed again with another number. "
            "Keep one."
        )
    if np.isnan(matrix).any():
        a, b = map(shown, side.spellings[0][np.argwhere(np.isnan(matrix))[0]])
        raise InputError(f"{table.origin} has no row for the pair {a} and {b}. Add one.")
    return matrix


def _positions(side: Side, cells: Sequence[Any], place: Any, *, once: bool) -> Ints:
    positions = side.find(cells)
    seen = set()
    for index, position in enumerate(positions):
        if position is None:
            examples = ", ".join(map(shown, side.spellings[0][:5]))
            raise InputError(
                f"{place(index)}: {shown(cells[index] or '')} is not among the names that are "
                f"expected, which begin {examples}. Correct it."
            )
        if once and position in seen:
            raise InputError(f"{place(index)}: {shown(cells[index])} stands twice. Keep one.")
        seen.add(position)
    return ints(positions)
