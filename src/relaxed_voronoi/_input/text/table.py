"""Rows of text as a table, whose columns are read as names or as numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from unicodedata import is_normalized, normalize

import numpy as np

from ..._errors import counted, notice, shown
from ..._runtime.arrays import Floats, Ints, Longs
from ..records.cells import unescape
from ..records.table import NO_NUMBER, Table
from .numbers import looks_numeric, read_numbers
from .rows import Rows

#: A file with more names than this was not typed by hand.
_MOST_TYPED = 100_000


class TextTable(Table):
    """The rows `body`, in ascending order, of a text file, as a table."""

    def __init__(self, rows: Rows, header: Sequence[str] | int, body: Longs) -> None:
        self.rows, self.body = rows, body
        super().__init__(
            rows.source.name, header, len(body), self._texts, lambda row: rows.place(body[row])
        )

    @cached_property
    def _layout(self) -> tuple[Longs, int]:
        """Each row's first cell, and the least width of a row. Unbroken rows need no copy."""
        body = self.body
        unbroken = len(body) and body[-1] - body[0] == len(body) - 1
        some = slice(body[0], body[-1] + 1) if unbroken else body
        return self.rows.firsts[some], int(self.rows.widths[some].min(initial=2**30))

    def _cells(self, *columns: int) -> Longs:
        """The cells of `columns`, row by row."""
        firsts, width = self._layout
        cells = np.empty((self.size, len(columns)), np.int64)
        for out, column in zip(cells.T, columns, strict=True):
            if column < width:
                np.add(firsts, column, out=out)
            else:
                out[:] = self.rows.column(self.body, column)
        return cells.ravel()

    def _texts(self, column: int) -> list[str]:
        return list(map(unescape, self.rows.texts(self._cells(column))))

    def rows_at(self, rows: Longs) -> "TextTable":
        return TextTable(
            self.rows, self.header if self.headed else len(self.header), self.body[rows]
        )

    def numbers(self, column: int) -> Floats:
        cells = self._cells(column)
        values, bad = read_numbers(self.rows, cells)
        if bad is not None:
            raise self.not_a_number(bad, column, self.rows.texts(cells[bad : bad + 1])[0])
        return values

    def is_numeric(self, column: int) -> bool:
        cells = self.rows.column(self.body[:200], column)
        if not self.rows.lengths(cells).all():
            cells = self._cells(column)
        texts = self.rows.texts(cells[self.rows.lengths(cells) > 0][:200])
        filled = [text for text in texts if text.casefold() not in NO_NUMBER]
        return 2 * sum(map(looks_numeric, filled)) > len(filled)

    def names(self, *columns: int) -> tuple[list[str], Ints]:
        joined, codes = self.rows.names(self._cells(*columns))
        names = joined.split("\0")
        names.pop()
        if joined.startswith("\0") or "\0\0" in joined:
            row, which = divmod(int(np.argmax(codes == names.index(""))), len(columns))
            raise self.no_name(row, columns[which])
        if "'" in joined or not is_normalized("NFC", joined):
            # An accent may be one character or two, and is the same text either way.
            spelled = list(map(unescape, names))
            firsts: dict[str, int] = {}
            merged = [firsts.setdefault(normalize("NFC", s), i) for i, s in enumerate(spelled)]
            kept, renumbered = np.unique(merged, return_inverse=True)
            names, codes = [spelled[i] for i in kept], renumbered.astype(np.int32)[codes]
            joined = "".join(name + "\0" for name in names)
        _mind_twins(self.origin, names, joined)
        return names, codes.reshape(-1, len(columns))


def _mind_twins(origin: str, names: list[str], joined: str) -> None:
    """Names such as "Bern" and "BERN", or "7" and "7.0", stay apart, but may be a slip."""
    if len(names) > _MOST_TYPED and ".0\0" not in joined:
        return
    folded = joined if joined.isascii() else normalize("NFKC", joined)
    folded = re.sub(r"\.0*(?=\0)", "", folded.casefold()) if "." in folded else folded.casefold()
    if folded == joined or len(set(keys := folded.split("\0")[:-1])) == len(names):
        return
    twin = Counter(keys).most_common(1)[0][0]
    first, second, *_ = (name for name, key in zip(names, keys, strict=True) if key == twin)
    count = counted(len(names) - len(set(keys)), "name")
    notice(
        f"{origin}: kept {count} apart from a like one, such as {shown(second)} from {shown(first)}"
    )
