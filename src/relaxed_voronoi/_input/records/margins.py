"""Rows that stand in a table without being part of it: its units, and its totals."""

import re
from contextlib import suppress

import numpy as np

from ..._errors import InputError, shown
from ..._graph.report import Report
from .cells import word
from .columns import UNITS, axis_columns, end_columns, geometry_column, vertex_column
from .table import LONG, Table

TOTAL = re.compile(
    r"((grand|sub)[ -]?)?(totals?|totaal|totale|sum|summe|somme|suma|gesamt\w*|insgesamt)"
    r"( [\w ()]*)?:?|.* total|average|mean|\N{GREEK SMALL LETTER SIGMA}"
)
_UNIT = re.compile(
    rf"[\[(]\D.*[\])]|(in )?({UNITS}|mm|cm|hr|deg(rees?)?|kv|mw|mva|ohms?|p\.?u\.?|veh|eur|usd"
    r"|[°%€$])(/\w+)?|mph|kph|(kilo)?met(re|er)s?"
)
_FILLER = re.compile(r"-*|[\N{EN DASH}\N{EM DASH}]|units?:?|id|name|text")
_NUMERIC = re.compile(r"[-+]?\d[\d.,:' e+-]*")
#: In a table of at most this many rows, any may be a subtotal.
_TYPED = 2_000


def without_margins(table: Table, report: Report | None = None) -> Table:
    size, header = table.size, table.header
    if size < 2 or len(header) < 3 or (size > LONG and not table.by_rows):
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
        if (
            _is_total(table, int(0 in found), row, words, keys)
            if row
            else _is_units(table, words, keys)
        ):
            kind, text = "totals" if row else "units", " ".join(filter(None, words))
            message = f"{table.place(row)}: skipped {shown(text)} as a row of {kind}"
            (report or Report()).drop(f"rows of {kind}", 1, message)
            found.append(row)
    return table.take(np.delete(np.arange(size), found)) if found else table


def _is_units(table: Table, words: list[str], keys: list[int]) -> bool:
    """Words above numbers: units, or anything in a row that names no vertex."""
    if any(map(_NUMERIC.fullmatch, words)):
        return False
    nameless = all(_FILLER.fullmatch(words[c]) for c in keys or (0, 1))
    below = table.take(np.arange(1, min(table.size, 50)))
    titles = (c for c, cell in enumerate(words) if _UNIT.fullmatch(cell) or (nameless and cell))
    return any(map(below.is_numeric, titles))


def _is_total(table: Table, first: int, row: int, words: list[str], keys: list[int]) -> bool:
    """It has a label, it lacks ends or a place, and it has a sum. Any two of these will do."""
    labels = {column for column, cell in enumerate(words) if TOTAL.fullmatch(cell)}
    blanks = {column for column, cell in enumerate(words) if cell in ("", "-")}
    numbers = [column for column, cell in enumerate(words) if _NUMERIC.fullmatch(cell)]
    needed = set(keys or (0, 1))
    bare = needed <= blanks | labels and not needed.isdisjoint(blanks)
    if bare and labels:
        return bool(numbers)
    # A place may be called Total, and its numbers may fit by chance.
    if not (bare or (labels & needed and row > 1)):
        return False
    above = table.take(np.arange(first, row + 1))
    for column in (c for c in numbers if c not in keys and table.is_numeric(c)):
        with suppress(InputError), np.errstate(all="ignore"):  # Other text is no sum.
            if np.isclose(np.nansum((values := above.numbers(column))[:-1]), values[-1], 1e-3):
                return True
    return False
