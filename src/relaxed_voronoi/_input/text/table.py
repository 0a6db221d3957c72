"""Rows of text as a table, whose columns are read as names or as numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any
from unicodedata import is_normalized, normalize

import numpy as np
from numpy.typing import NDArray

from ..._errors import counted, notice, shown
from ..._runtime.arrays import Floats, Ints, Longs
from ..records.cells import NO_NUMBER, SHEET_ERRORS, unescape
from ..records.columns import holds_degrees
from ..records.table import Table
from .numbers import looks_numeric, read_numbers
from .rows import Rows

#: A file with more names than this was not typed by hand.
_MOST_TYPED = 100_000
_NULL = re.compile(r"\0(NULL|null|N/A|n/a|NaN|nan|<NA>|\\N)\0")
_SAVED_FLOAT = re.compile(r"\d\.\d{18}e\+[01]\d")


class TextTable(Table):
    """The rows `body` of a text file, as a table."""

    by_rows = True

    def __init__(self, rows: Rows, header: Sequence[str] | int, body: Longs) -> None:
        self.rows, self.body = rows, body
        super().__init__(
            rows.source.name, header, len(body), self._texts, lambda row: rows.place(body[row])
        )

    @cached_property
    def _layout(self) -> tuple[Longs, int]:
        """Each row's first cell, and the least width of a row. Unbroken rows need no copy."""
        body = self.body
        unbroken = (
            len(body) and body[-1] - body[0] == len(body) - 1 and (body[1:] > body[:-1]).all()
        )
        some = slice(body[0], body[-1] + 1) if unbroken else body
        return self.rows.firsts[some], int(self.rows.widths[some].min(initial=2**30))

    def _cells(self, *columns: int) -> Longs:
        """The cells of `columns`, row by row."""
        firsts, width = self._layout
        cells = np.empty((self.size, len(columns)), firsts.dtype)
        for out, column in zip(cells.T, columns, strict=True):
            if column < width:
                np.add(firsts, column, out=out)
            else:
                out[:] = self.rows.column(self.body, column)
        return cells.ravel()

    def _texts(self, column: int) -> list[str]:
        return list(map(unescape, self.rows.texts(self._cells(column))))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.rows, self.header if self.headed else len(self.header), self.body)

    def take(self, rows: NDArray[Any]) -> "TextTable":
        kind, (text, header, body, *rest) = self.__reduce__()
        table: TextTable = kind(text, header, body[rows], *rest)
        table.crs = self.crs
        return table

    rows_at = take

    def distinct(self, column: int) -> tuple[list[Any], Ints]:
        texts, codes = self.rows.names(self._cells(column))
        return [unescape(text) or None for text in texts], codes

    def numbers(self, column: int) -> Floats:
        cells = self._cells(column)
        values, bad = read_numbers(self.rows, cells, holds_degrees(self.header[column]))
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

    def names(self, *columns: int) -> tuple[Sequence[str], Ints]:
        packed, codes = self.rows.names(self._cells(*columns))
        names: Sequence[str] = packed
        joined = packed.text
        ends = np.frombuffer(b"\0" + joined.encode(), np.uint8) == 0
        if (ends[1:] & ends[:-1]).any() or "#" in joined or ":" in joined:
            for code in (i for i, name in enumerate(names) if not name or name in SHEET_ERRORS):
                row, which = divmod(int(np.argmax(codes == code)), len(columns))
                raise self.no_name(row, columns[which], names[code])
        if "'" in joined or not is_normalized("NFC", joined):
            # An accent may be one character or two, and is the same text either way.
            spelled = list(map(unescape, names))
            firsts: dict[str, int] = {}
            merged = [firsts.setdefault(normalize("NFC", s), i) for i, s in enumerate(spelled)]
            kept, renumbered = np.unique(merged, return_inverse=True)
            names, codes = [spelled[i] for i in kept], renumbered.astype(np.int32)[codes]
            joined = "".join(name + "\0" for name in names)
        if len(names) <= _MOST_TYPED and (null := _NULL.search("\0" + joined)):
            notice(
                f"{self.origin}: read {shown(null[1])} as a name; if it means none, delete its rows"
            )
        _mind_twins(self.origin, names, joined)
        return _respelled(names, joined), codes.reshape(-1, len(columns))


def _respelled(names: Sequence[str], joined: str) -> Sequence[str]:
    """NumPy's `savetxt` writes the vertex 7 as 7.000000000000000000e+00."""
    if _SAVED_FLOAT.match(joined) and all(map(_SAVED_FLOAT.fullmatch, names)):
        spelled = [repr(float(name)).removesuffix(".0") for name in names]
        if len(set(spelled)) == len(spelled):
            notice(f"named the vertex {shown(names[0])} {shown(spelled[0])}, and so on")
            return spelled
    return names


def _mind_twins(origin: str, names: Sequence[str], joined: str) -> None:
    """Names such as "Bern" and "BERN", or "7" and "7.0", stay apart, but may be a slip."""
    if len(names) > _MOST_TYPED and ("." not in joined or ".0\0" not in joined):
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
