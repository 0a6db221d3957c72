"""Excel workbooks, through openpyxl.

A sheet's header is found as in any table that people lay out, from its text. Its numbers are
never read from that text.
"""

import io
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
import openpyxl

from ..._errors import InputError, notice, shown
from ..._runtime.arrays import Floats, Longs
from ..limits import check_unpacked
from ..records.cells import as_float, csv_cell
from ..records.columns import end_columns, holds_degrees, is_graph_header
from ..records.records import Records
from ..records.request import Layer, Request, choose_layer
from ..source import Source, archive_members, library_errors
from ..text.delimited import read_table
from ..text.headers import HeaderTest
from ..text.numbers import read_numbers
from ..text.rows import Rows
from ..text.table import TextTable
from .adjacency import records_of_table

_MOST_ROWS = 1 << 20  # Excel's own limit.


class _Sheet(TextTable):
    """`typed` has the cells of each of the sheet's rows, and `texts` just those that are text."""

    def __init__(
        self, rows: Rows, header: Sequence[str] | int, body: Longs, typed: list[Any], texts: Rows
    ) -> None:
        super().__init__(rows, header, body)
        self._typed, self._worded = typed, texts

    def __reduce__(self) -> tuple[Any, ...]:
        return _Sheet, (*super().__reduce__()[1], self._typed, self._worded)

    def numbers(self, column: int) -> Floats:
        cells = self._worded.column(self.body, column)
        values, bad = read_numbers(self._worded, cells, holds_degrees(self.header[column]))
        for row, line in enumerate(self.rows.lines[self.body].tolist()):
            for cell in self._typed[line - 1][column : column + 1]:
                if not isinstance(cell, str):
                    number = as_float(cell)
                    values[row], bad = (
                        np.nan if number is None else number,
                        row if number is None else bad,
                    )
        if bad is not None:
            raise self.not_a_number(bad, column, self.values(column)[bad])
        return values


def read(source: Source, request: Request) -> list[Records]:
    def is_header(header: list[str]) -> bool:
        return is_graph_header(header, request)

    def is_wanted(header: list[str]) -> bool:
        has_ends = end_columns(header, request) is not None
        return not has_ends and is_header(header) if request.vertices else has_ends

    return [records_of_table(_sheet(source, is_wanted, is_header, request.layer), request)]


def table(source: Source, is_header: HeaderTest, layer: Layer) -> TextTable:
    return _sheet(source, is_header, is_header, layer)


def _sheet(source: Source, is_wanted: HeaderTest, is_header: HeaderTest, layer: Layer) -> _Sheet:
    """The sheet that the user chose, or else the first that has a wanted header."""
    archive_members(source.data, source.name)
    with library_errors(source.name, "a workbook"):
        book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
        sheets = book.worksheets
        for sheet in sheets:
            sheet.reset_dimensions()  # Some programs record wrong ones, which would cut rows off.
        if layer is not None:
            sheets = [sheets[choose_layer(source, "sheet", [s.title for s in sheets], layer)]]
        tops = [[list(map(_text, r)) for r in islice(_rows(s), 1000) if r][:60] for s in sheets]
        filled = [(sheet, top) for sheet, top in zip(sheets, tops, strict=True) if top]
        if not filled:
            raise InputError(f"{source.name} has no filled sheet. Is it the right file?")
        sheet, top = next((pair for pair in filled if any(map(is_wanted, pair[1]))), filled[0])
        margin = min(next(c for c, cell in enumerate(row) if cell) for row in top)
        typed, size = [], 0
        for row in _rows(sheet):
            typed.append(row if any(map(_text, row[:margin])) else row[margin:])
            check_unpacked(size := size + sum(8 + len(_text(cell)) for cell in row), source.name)
    if len(filled) > 1:
        remedy = f"choose with {source.layer_option}"
        notice(f"{source.name}: read the sheet {shown(sheet.title)}; {remedy}")

    def written(rows: Any) -> Source:
        text = "".join(",".join(c and csv_cell(c) for c in map(_text, row)) + "\n" for row in rows)
        name = f"{source.name}, sheet {shown(sheet.title)}"
        return Source(name, text.encode(), encoding="utf-8", decimal=source.decimal, unit="row")

    whole = read_table(written(typed), is_header, delimiter=",")
    # A number cell must be no evidence of what the text "1,234" means, so it stands as 0 there.
    texts = written([c if isinstance(c, str | None) else 0 for c in row] for row in typed)
    header = whole.header if whole.headed else len(whole.header)
    return _Sheet(whole.rows, header, whole.body, typed, Rows(texts, ",", quoting=True))


def _rows(sheet: Any) -> Iterator[list[Any]]:
    """Each row's cells, without the empty ones at its end."""
    for row in islice(sheet.iter_rows(values_only=True), _MOST_ROWS):
        cells = list(row)
        while cells and not _text(cells[-1]):
            cells.pop()
        yield cells


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return "" if cell is None else " ".join(str(cell).strip().splitlines())
