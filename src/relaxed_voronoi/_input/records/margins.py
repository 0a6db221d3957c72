"""Rows that stand in a table without being part of it: its units, and its totals."""

import re
from typing import Any

import numpy as np

from ..._errors import shown
from ..._graph.report import Report
from .cells import word
from .columns import UNITS, end_columns, geometry_column
from .table import Table

_TOTAL = re.compile(
    r"((grand|sub)[ -]?)?(totals?|totaal|totale|sum|summe|somme|suma|gesamt\w*|insgesamt)"
    r"( [\w ()]*)?:?|.* total|σ|average|mean"  # noqa: RUF001
)
_UNIT = re.compile(
    rf"[\[(].*[\])]|(in )?({UNITS}|mm|cm|hr|deg(rees?)?|kv|mw|mva|ohms?|p\.?u\.?|veh"
    r"|eur|usd|[°%€$])(/\w+)?|mph|kph"
)
_FILLER = re.compile(r"|[-–—]+|units?:?|id|name|text")  # noqa: RUF001
_NUMERIC = re.compile(r"[-+]?\d[\d.,:' e+-]*")
#: In a table of at most this many rows, each may be a subtotal.
_TYPED = 2_000


def without_margins(table: Table, report: Report | None = None) -> Table:
    if table.size < 2 or len(table.header) < 3:
        return table
    size, ends = table.size, end_columns(table.header) or ()
    columns = [c for c in range(len(table.header)) if c != geometry_column(table.header)]
    suspects = {0, *range(max(size - 3, 0), size)}
    for end in ends if size <= _TYPED else ():
        suspects.update(row for row, cell in enumerate(table.values(end)) if cell is None)
    rows = np.array(sorted(suspects))
    some, found = table.take(rows), {}
    for row, cells in zip(rows.tolist(), zip(*map(some.values, columns), strict=True), strict=True):
        words = dict(zip(columns, map(_word, cells), strict=True))
        if row == 0 and _is_units(table, words):
            found[row] = "units"
        elif row and _is_total(table, row, words, ends):
            found[row] = "totals"
    for row, kind in found.items():
        text = shown(" ".join(str(c) for c in _row(table, row, columns) if c is not None))
        message = f"{table.place(row)}: skipped {text} as a row of {kind}"
        (report or Report()).drop(f"rows of {kind}", 1, message)
    return table.take(np.delete(np.arange(size), list(found))) if found else table


def _word(cell: object) -> str:
    return "-" if str(cell) == "-" else word(cell)


def _row(table: Table, row: int, columns: list[int]) -> list[Any]:
    one = table.take(np.array([row]))
    return [one.values(column)[0] for column in columns]


def _is_units(table: Table, words: dict[int, str]) -> bool:
    units = [column for column, cell in words.items() if _UNIT.fullmatch(cell)]
    if any(c not in units and not _FILLER.fullmatch(w) for c, w in words.items()):
        return False
    below = table.take(np.arange(1, min(table.size, 50)))
    dashes = [column for column, cell in words.items() if cell.startswith("-")]
    return any(map(below.is_numeric, units + dashes))


def _is_total(table: Table, row: int, words: dict[int, str], ends: tuple[int, ...]) -> bool:
    """A label and numbers, where a row of data would have more; or the sum alone."""
    labels = [column for column, cell in words.items() if _TOTAL.fullmatch(cell)]
    numbers = [column for column, cell in words.items() if _NUMERIC.fullmatch(cell)]
    blanks = [column for column, cell in words.items() if cell in ("", "-")]
    if len(labels) + len(numbers) + len(blanks) < len(words) or not numbers:
        return False
    if labels:
        named = [c for c in ends or list(words)[:2] if c not in (*labels, *blanks)]
        return not named if ends else len(named) < 1 or bool(blanks)
    if not set(ends or list(words)[:2]) <= set(blanks) or not table.is_numeric(numbers[0]):
        return False
    values = table.numbers(numbers[0])
    return bool(np.isclose(np.nansum(values[:row]), values[row], rtol=1e-3))
