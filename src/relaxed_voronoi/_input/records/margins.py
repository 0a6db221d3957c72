"""Rows that stand in a table without being part of it: its units, and its totals."""

import re

import numpy as np

from ..._errors import shown
from ..._graph.report import Report
from .cells import word
from .columns import UNITS, axis_columns, end_columns, geometry_column, vertex_column
from .table import Table

_TOTAL = re.compile(
    r"((grand|sub)[ -]?)?(totals?|totaal|totale|sum|summe|somme|suma|gesamt\w*|insgesamt)"
    r"( [\w ()]*)?:?|.* total|average|mean|\N{GREEK SMALL LETTER SIGMA}"
)
_UNIT = re.compile(
    rf"[\[(].*[\])]|(in )?({UNITS}|mm|cm|hr|deg(rees?)?|kv|mw|mva|ohms?|p\.?u\.?|veh|eur|usd"
    r"|[°%€$])(/\w+)?|mph|kph|-+"
)
_FILLER = re.compile(r"|[\N{EN DASH}\N{EM DASH}]|units?:?|id|name|text")
_NUMERIC = re.compile(r"[-+]?\d[\d.,:' e+-]*")
#: In a table of at most this many rows, any may be a subtotal.
_TYPED = 2_000


def without_margins(table: Table, report: Report | None = None) -> Table:
    size, header = table.size, table.header
    if size < 2 or len(header) < 3:
        return table
    ends, shapes = end_columns(header), geometry_column(header)
    # What a row of data cannot do without.
    needed = ends or (axis_columns(header) or ())[:2] or (shapes, vertex_column(header))
    keys = [column for column in needed if column is not None]
    suspects = {0, *range(max(size - 3, 0), size)}
    for end in (ends or ()) if size <= _TYPED else ():
        suspects.update(row for row, cell in enumerate(table.values(end)) if cell is None)
    rows, found = sorted(suspects), []
    columns = map(table.take(np.array(rows)).values, range(len(header)))
    for row, cells in zip(rows, zip(*columns, strict=True), strict=True):
        words = ["-" if str(cell) == "-" else word(cell) for cell in cells]
        if _is_total(table, row, words, keys) if row else _is_units(table, words):
            kind, text = "totals" if row else "units", " ".join(filter(None, words))
            message = f"{table.place(row)}: skipped {shown(text)} as a row of {kind}"
            (report or Report()).drop(f"rows of {kind}", 1, message)
            found.append(row)
    return table.take(np.delete(np.arange(size), found)) if found else table


def _is_units(table: Table, words: list[str]) -> bool:
    if not all(_UNIT.fullmatch(cell) or _FILLER.fullmatch(cell) for cell in words):
        return False
    below = table.take(np.arange(1, min(table.size, 50)))
    return any(below.is_numeric(c) for c, cell in enumerate(words) if _UNIT.fullmatch(cell))


def _is_total(table: Table, row: int, words: list[str], keys: list[int]) -> bool:
    """It has a label, it lacks ends or a place, and it has a sum. Any two of these will do."""
    labels = {column for column, cell in enumerate(words) if _TOTAL.fullmatch(cell)}
    numbers = [column for column, cell in enumerate(words) if _NUMERIC.fullmatch(cell)]
    blanks = {column for column, cell in enumerate(words) if cell in ("", "-")}
    if len(labels) + len(numbers) + len(blanks) < len(words) or not numbers:
        return False
    bare = (blanks | labels).issuperset(keys or (0, 1)) and not blanks.isdisjoint(keys or (0, 1))
    if bare == bool(labels):
        return bare
    # A place may be called Total, and its numbers may fit by chance.
    others = [c for c in numbers if c not in keys and table.is_numeric(c)]
    if labels and not (labels | blanks).issuperset(keys):
        return False
    sums = (table.take(np.arange(row + 1)).numbers(column) for column in others)
    return any(np.isclose(np.nansum(values[:-1]), values[-1], rtol=1e-3) for values in sums)
