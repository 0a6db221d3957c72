"""A text file as rows of cells, each of which knows its line."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError, shown
from ..._graph.names import Joined
from ..._runtime.arrays import Ints, Longs
from ..records.cells import SHEET_ERRORS
from ..source import Source
from . import scan


class Cells:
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
        breaks, delimiters = scan.count_marks(data, ord(delimiter))
        most_rows, most_cells = breaks + 2, breaks + delimiters + 4
        # Narrow positions halve the memory, and filling memory is much of the time.
        index: Any = np.int32 if 2 * len(data) + 8 < 2**31 else np.int64
        self.packed = scan.Packed(np.empty(len(data), np.uint8), np.empty(most_cells, index))
        firsts, lines = np.empty(most_rows, index), np.empty(most_rows, np.int32)
        leads = np.empty(most_rows, np.uint8)
        count, self.open_quote = scan.split_cells(
            data, ord(delimiter), quoting, self.packed, firsts, lines, leads
        )
        self.firsts: Longs = firsts[: count + 1]
        self.widths: Ints = np.empty(count, np.int32)
        np.subtract(self.firsts[1:], self.firsts[:-1], out=self.widths)
        self.lines: Ints = lines[:count]
        self.leads: scan.Bytes = leads[:count]
        if quoting:  # A row that begins with a spreadsheet's error is no comment.
            marked = np.flatnonzero(self.leads == ord("#"))
            texts = self.texts(self.firsts[marked])
            self.leads[marked[[text in SHEET_ERRORS for text in texts]]] = ord("?")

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

    def names(self, cells: Longs) -> tuple[Joined, Ints]:
        """The distinct texts of `cells`, by first mention; and each cell's position among them."""
        slots = np.zeros(2 << (len(cells) * 5 // 4 + 1).bit_length(), np.int32)
        room, index = len(self.packed.text) + len(cells), self.firsts.dtype
        names = scan.Packed(np.empty(room, np.uint8), np.empty(len(cells) + 1, index))
        codes = np.empty(len(cells), np.int32)
        count = scan.number_names(self.packed, np.asarray(cells, index), slots, names, codes)
        joined = Joined(str(names.text[: names.bounds[count]].data, "utf-8"), count)
        if count and (numbered := slots[len(slots) // 2 :][:count]).all():
            joined.counting = numbered - 1
        return joined, codes
