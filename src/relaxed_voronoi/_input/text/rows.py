"""The rows of a format that declares its counts and numbers its vertices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError, shown
from ..._runtime.arrays import Bools, Floats, Ints, Longs
from ..limits import check_declared
from ..records.records import Ends, Records, numbered
from ..records.table import Table, table_of_columns
from .cells import Cells
from .numbers import read_numbers


class Rows(Cells):
    """Cells, and the checks of what they must hold."""

    def edges(
        self, rows: Longs, first: int, names: range, weights: Floats | None, directed: bool | Bools
    ) -> Records:
        """An edge for each of `rows`, which has its ends from position `first` on."""
        tails, heads = (self.vertices(self.column(rows, first + end), names) for end in (0, 1))
        place = self.source.placer(self.lines[rows])  # type: ignore[arg-type]
        return numbered(self.source.name, Ends(names, tails, heads), weights, directed, place)

    def places(self, rows: Longs, names: range) -> Table:
        """The x and y of each of `names`, from rows that read "keyword vertex x y"."""
        points = np.full((len(names), 2), np.nan)
        points[self.vertices(self.column(rows, 1), names)] = self.points(rows, 2, 2)
        return table_of_columns(self.source.name, dict(zip("xy", points.T, strict=True)))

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
