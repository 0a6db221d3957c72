"""Where a table's header is, and where its rows begin."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from ..._errors import InputError
from ..records.cells import NO_NUMBER, unescape
from .numbers import looks_numeric
from .rows import Rows

#: Whether these cells are the header of the kind of table that is wanted.
HeaderTest: TypeAlias = Callable[[list[str]], bool]

COMMENTS = "#%"
SAMPLE_ROWS = 60


class Top(NamedTuple):
    #: The columns' names, or their count if they have none.
    header: list[str] | int
    #: The first row of data.
    start: int


def known_header(rows: Rows, is_header: HeaderTest) -> Top | None:
    """The first row that passes the test, if nothing but titles and comments stands above it."""
    remarks = rows.starting(COMMENTS)
    first = int(remarks.argmin()) if not remarks.all() else len(rows)
    plain_rows = np.flatnonzero(~remarks[: first + SAMPLE_ROWS]).tolist()
    # SNAP and NumPy put the header in the last comment.
    for row in [*range(max(first - 1, 0), first), *plain_rows]:
        cells = _header_cells(rows, row, bool(remarks[row]))
        below = rows.widths[row + 1 : row + SAMPLE_ROWS]
        # A title can have the words of a header, but not the width of the rows below it.
        if (remarks[row] or rows.delimiter == " ") and len(below) and len(cells) not in below:
            continue
        if remarks[row] and first < len(rows) and _passes(rows, first, rows[first], is_header):
            continue
        if row > first and (_is_numbers(cells) or _follows_data(rows, row, len(cells))):
            return None
        if _passes(rows, row, cells, is_header):
            return Top([unescape(cell) for cell in cells], row + 1)
    return None


def guessed_header(rows: Rows) -> Top:
    """After any titles, the first row is a header if it has words where the others have numbers."""
    sample = np.flatnonzero(~rows.starting(COMMENTS))[:SAMPLE_ROWS].tolist()
    if not sample:
        raise InputError(f"{rows.source.name} has no rows. Is it the right file?")
    filled = [sum(map(bool, rows[row])) for row in sample]
    usual = Counter(reversed(filled)).most_common(1)[0][0]
    while len(sample) > 1 and _is_title(rows, sample[0], filled.pop(0), usual, sample[1:]):
        del sample[0]
    first = _header_cells(rows, sample[0], False)
    if _words_over_numbers(rows, sample[0], first) and not looks_numeric(first[-1]):
        return Top([unescape(cell) for cell in first], sample[0] + 1)
    return Top(int(rows.widths[sample].max() if rows.delimiter == " " else len(first)), sample[0])


def _header_cells(rows: Rows, row: int, remark: bool) -> list[str]:
    cells = rows[row]
    if remark:
        cells[0] = cells[0].lstrip(COMMENTS + " ")
        return cells[1:] if not cells[0] and rows.delimiter in " \t" else cells
    some = slice(row + 1, row + SAMPLE_ROWS)
    # R leaves the header one short, and puts each row's number or name in quotes.
    numbered = (rows.widths[some] == len(cells) + 1) & (rows.leads[some] == ord('"'))
    if (
        len(numbered)
        and numbered.all()
        and (rows[row + 1][0].isdigit() or rows[row + 1][0] == cells[0])
    ):
        return ["", *cells] if rows.leads[row] == ord('"') else cells
    return cells


def _passes(rows: Rows, row: int, cells: list[str], is_header: HeaderTest) -> bool:
    """A first edge from "a" to "b", or from "source" to "sink", has the words of a header too."""
    if _is_numbers(cells) or not is_header(cells):
        return False
    if len(cells) == 1 or _words_over_numbers(rows, row, cells):
        return True
    ends = {cell for cells in _below(rows, row) if cells != rows[row] for cell in cells[:2]}
    recurs = not ends.isdisjoint(filter(None, cells[:2]))
    letters = all(len(cell) == 1 for cell in cells[:2])
    if any(map(looks_numeric, cells)):
        return not (recurs or letters)
    return not (letters and (recurs or cells[0] in "aA"))


def _below(rows: Rows, row: int) -> list[list[str]]:
    after = range(row + 1, min(row + SAMPLE_ROWS, len(rows)))
    return [rows[other] for other in after if chr(rows.leads[other]) not in COMMENTS]


def _words_over_numbers(rows: Rows, row: int, header: list[str]) -> bool:
    below = [cells for cells in _below(rows, row) if cells != header]
    for column, title in enumerate(header):
        under = [cells[column] for cells in below if column < len(cells)]
        under = [cell for cell in under if cell.casefold() not in NO_NUMBER]
        worded = title.casefold() not in NO_NUMBER and not looks_numeric(title)
        if worded and under and all(map(looks_numeric, under)):
            return True
    return False


def _is_numbers(cells: list[str]) -> bool:
    return sum(map(looks_numeric, cells[:3])) > 1


def _follows_data(rows: Rows, row: int, width: int) -> bool:
    """Whether the row above is as full as those of a table, which a title is not."""
    above = rows[row - 1]
    if width == 1 and rows.lines[row] > rows.lines[row - 1] + 1:
        return looks_numeric(above[0])  # Over one column, only a blank line sets a title apart.
    return (
        len(above) == width
        and all(above)
        and not above[0].startswith(tuple(COMMENTS))
        and (rows.delimiter != " " or looks_numeric(above[-1]))
    )


def _is_title(rows: Rows, row: int, filled: int, usual: int, below: list[int]) -> bool:
    cells = rows[row]
    if filled == 1 < usual:
        return True
    if filled == 2 < usual and cells[0].isdigit():  # The counts of vertices and edges.
        return cells[1] == str(np.count_nonzero(~rows.starting(COMMENTS)[row + 1 :]))
    return (
        rows.delimiter == " "
        and filled > 1
        and not any(map(looks_numeric, cells[:2] + cells[usual - 1 : usual]))
        and (filled > usual or looks_numeric(rows[below[0]][0]))
        and filled not in rows.widths[below]
        and not any(cells[1] in other for other in _below(rows, row))
    )
