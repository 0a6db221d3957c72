"""Excel workbooks, through openpyxl. A sheet becomes CSV, so that one place finds the header."""

import io
from itertools import islice
from typing import Any

import openpyxl

from ..._errors import InputError, notice, shown
from ..limits import check_unpacked
from ..records.cells import csv_cell
from ..records.columns import end_columns, is_graph_header
from ..records.records import Records
from ..records.request import Layer, Request, choose_layer
from ..source import Source, archive_members, library_errors
from ..text.delimited import read_table
from ..text.headers import HeaderTest
from ..text.table import TextTable
from .delimited import records_of_table

_MOST_ROWS = 1 << 20  # Excel's own limit.


def read(source: Source, request: Request) -> list[Records]:
    def is_wanted(header: list[str]) -> bool:
        has_ends = end_columns(header, request) is not None
        return not has_ends and is_graph_header(header, request) if request.vertices else has_ends

    sheet = _sheet(source, is_wanted, request.layer)
    rows = read_table(sheet, lambda header: is_graph_header(header, request), delimiter=",")
    return [records_of_table(rows, request)]


def table(source: Source, is_header: HeaderTest, layer: Layer) -> TextTable:
    return read_table(_sheet(source, is_header, layer), is_header, delimiter=",")


def _sheet(source: Source, is_wanted: HeaderTest, layer: Layer) -> Source:
    """The sheet that the user chose, or else the first that has a wanted header."""
    archive_members(source.data, source.name)
    with library_errors(source.name, "a workbook"):
        book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
        sheets = book.worksheets
        for sheet in sheets:
            sheet.reset_dimensions()  # Some programs record wrong ones, which would cut rows off.
        if layer is not None:
            sheets = [sheets[choose_layer(source, "sheet", [s.title for s in sheets], layer)]]
        tops = [[r for r in islice(_rows(sheet), 1000) if r][:60] for sheet in sheets]
        filled = [(sheet, top) for sheet, top in zip(sheets, tops, strict=True) if top]
        if not filled:
            raise InputError(f"{source.name} has no filled sheet. Is it the right file?")
        sheet = next((s for s, top in filled if any(map(is_wanted, top))), filled[0][0])
        margin = min(next(c for c, cell in enumerate(row) if cell) for row in dict(filled)[sheet])
        text = io.BytesIO()
        for row in _rows(sheet):
            cells = row if any(row[:margin]) else row[margin:]
            text.write(",".join(cell and csv_cell(cell) for cell in cells).encode() + b"\n")
            check_unpacked(text.tell(), source.name)
    if len(filled) > 1:
        remedy = f"choose with {source.layer_option}"
        notice(f"{source.name}: read the sheet {shown(sheet.title)}; {remedy}")
    name = f"{source.name}, sheet {shown(sheet.title)}"
    return Source(name, text.getvalue(), encoding="utf-8", decimal=None, unit="row")


def _rows(sheet: Any) -> Any:
    """Each row's cells as text, without the empty ones at its end."""
    for row in islice(sheet.iter_rows(values_only=True), _MOST_ROWS):
        cells = list(map(_text, row))
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return "" if cell is None else " ".join(str(cell).strip().splitlines())
