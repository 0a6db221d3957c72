"""A text file as rows of cells, each of which knows its line."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError, shown
from ..._runtime.arrays import Floats, Ints, Longs
from ..limits import check_declared
from ..source import Source
from . import scan
from .numbers import read_numbers


class Rows:
    """The rows that are not blank. Cells are numbered through the file, and cell 0 is empty.

    The delimiter " " stands for any run of spaces and tabs.
    """

    def __init__(
        self,
        source: Source,
        delimiter: str = " ",
        *,
        quoting: bool = False,
        text: bytes | None = None,
    ) -> None:
        self.source, self.delimiter = source, delimiter
        data = np.frombuffer(source.text if text is None else text, np.uint8)
        most_rows = int(np.count_nonzero(data < scan.SPACE)) + 2
        most_cells = most_rows + int(np.count_nonzero(data == ord(delimiter))) + 2
        self.packed = scan.Packed(np.empty(len(data), np.uint8), np.empty(most_cells, np.int64))
        firsts, lines = np.empty(most_rows, np.int64), np.empty(most_rows, np.int32)
        leads = np.empty(most_rows, np.uint8)
        count, self.open_quote = scan.split_cells(
            data, ord(delimiter), quoting, self.packed, firsts, lines, leads
        )
        self.firsts: Longs = firsts[: count + 1]
        self.widths: Ints = np.empty(count, np.int32)
        np.subtract(self.firsts[1:], self.firsts[:-1], out=self.widths)
        self.lines: Ints = lines[:count]
        self.leads: scan.Bytes = leads[:count]

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, row: int) -> list[str]:
        return self.texts(np.arange(self.firsts[row], self.firsts[row + 1]))

    def place(self, row: int) -> str:
        return self.source.at(self.lines[row])

    def place_of_cell(self, cell: int) -> str:
        return self.place(int(np.searchsorted(self.firsts, cell, "right")) - 1)

    def error(self, row: int, fault: str) -> InputError:
        """An error that quotes the row, and goes on with `fault`."""
        return InputError(f"{self.place(row)}: {shown(self.delimiter.join(self[row]))} {fault}")

    def starting(self, characters: str) -> NDArray[np.bool_]:
        """Which rows start with one of `characters`."""
        found = np.zeros(len(self), bool)
        for byte in characters.encode():
            found |= self.leads == byte
        return found

    def column(self, rows: Longs, position: int) -> Longs:
        """The cell at `position` in each of `rows`; the empty cell where a row is too short."""
        cells = self.firsts.take(rows)
        if position:
            cells += position
            cells[self.widths.take(rows) <= position] = 0
        return cells

    def cells_of(self, rows: Longs) -> Longs:
        """Every cell of `rows`, in order."""
        widths = self.widths[rows]
        before = np.cumsum(widths) - widths
        cells: Longs = np.repeat(self.firsts[rows] - before, widths)
        cells += np.arange(len(cells))
        return cells

    def lengths(self, cells: Longs) -> Longs:
        return self.packed.bounds[cells + 1] - self.packed.bounds[cells]

    def texts(self, cells: Longs) -> list[str]:
        text, bounds = self.packed.text.data, self.packed.bounds
        spans = zip(bounds[cells].tolist(), bounds[cells + 1].tolist(), strict=True)
        return [str(text[start:end], "utf-8") for start, end in spans]

    def names(self, cells: Longs) -> tuple[str, Ints]:
        """The distinct texts of `cells`, each ended by a NUL; and each cell's position there."""
        slots = np.zeros(2 << (len(cells) * 5 // 4 + 1).bit_length(), np.int32)
        room = len(self.packed.text) + len(cells)
        names = scan.Packed(np.empty(room, np.uint8), np.empty(len(cells) + 1, np.int64))
        codes = np.empty(len(cells), np.int32)
        count = scan.number_names(self.packed, cells, slots, names, codes)
        return str(names.text[: names.bounds[count]].data, "utf-8"), codes

    def numbers(self, cells: Longs, what: str) -> Floats:
        """`cells` as numbers, none of which may be missing."""
        values, _ = read_numbers(self, cells)
        self._require(~np.isnan(values), cells, what, "is not a number. Correct it.")
        return values

    def points(self, rows: Longs, first: int, axes: int) -> Floats:
        """The coordinates in `axes` cells of each of `rows`, from position `first` on."""
        cells = (self.firsts[rows, None] + np.arange(first, first + axes)).ravel()
        values = self.numbers(cells, "the coordinate")
        self._require(np.isfinite(values), cells, "the coordinate", "is infinite. Correct it.")
        return values.reshape(-1, axes)

    def vertices(self, cells: Longs, names: range) -> Ints:
        """`cells` as positions in the numbering that the file declares."""
        values, _ = read_numbers(self, cells)
        values -= names.start
        with np.errstate(invalid="ignore"):
            positions = values.astype(np.int32)
        fault = (
            f"is not among the vertices that the file declares, {names.start} to {names.stop - 1}. "
            "Correct it, or the declared count."
        )
        valid = (positions == values) & (positions >= 0) & (positions < len(names))
        self._require(valid, cells, "the vertex", fault)
        return positions

    def count(self, row: int, text: str, what: str) -> int:
        """A count that a header declares, within the limits."""
        if not (text.isascii() and text.isdigit() and len(text) < 100):
            raise self.error(row, f"must give the number of {what}, as a whole number.")
        check_declared(int(text), what, self.place(row))
        return int(text)

    def require_width(self, rows: Longs, widths: tuple[int, ...], form: str) -> None:
        found = self.widths[rows]
        fits = np.logical_or.reduce([found == width for width in widths])
        if not fits.all():
            raise self.error(rows[fits.argmin()], f'should read "{form}". Correct or complete it.')

    def require_count(self, row: int, declared: int, found: int, what: str) -> None:
        if declared != found:
            cause = "Is it cut short? If not, correct" if found < declared else "Correct"
            raise InputError(
                f"{self.place(row)} declares {declared:,} {what}, but the file has {found:,}. "
                f"{cause} the count."
            )

    def require_distinct(self, rows: Longs, positions: Ints) -> None:
        """No two of `rows` may describe the same vertex."""
        if len(positions) and (uses := np.bincount(positions)).max() > 1:
            second = np.flatnonzero(positions == uses.argmax())[1]
            raise self.error(rows[second], "has the number of an earlier line. Correct it.")

    def _require(self, valid: NDArray[Any], cells: Longs, what: str, fault: str) -> None:
        if not valid.all():
            cell = cells[valid.argmin() :][:1]
            value = shown(self.texts(cell)[0])
            raise InputError(f"{self.place_of_cell(cell[0])}: {what} {value} {fault}")
