"""Rows under a header: a data frame, a file, or the attributes of edges or vertices."""

import math
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from ..._errors import InputError, shown
from ..._runtime.arrays import Floats, Ints, Longs, ints

#: How tools write a missing number. As names, these are ordinary text.
NO_NUMBER = frozenset(["", "-", "na", "n/a", "#n/a", "nan", "none", "null", "<na>", "\\n"])
#: Only a table with more rows than this repays the time to import pandas.
LONG = 50_000
_NUMBER = re.compile(r"[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf(inity)?)", re.I | re.A)


class Table:
    """Columns go by position, and are fetched only when asked for.

    `header` is a count where the columns have no names. `fetch` gives a list, a NumPy array,
    or Arrow's array of text.
    """

    #: Whether its geometries are in degrees, if the source says.
    geographic: bool | None = None
    #: If it does not say: whether they are, unless they are too large for that, as in GeoJSON.
    assumes_degrees = False

    def __init__(
        self,
        origin: str,
        header: Sequence[str] | int,
        size: int,
        fetch: Callable[[int], Any],
        place: Callable[[int], str] | None = None,
    ) -> None:
        self.origin, self.size, self._fetch = origin, size, fetch
        self.headed = not isinstance(header, int)
        self.header = (
            [f"column {i + 1}" for i in range(header)] if isinstance(header, int) else list(header)
        )
        self.place = place or (lambda row: f"{origin}, row {row + 1}")

    def values(self, column: int) -> list[Any]:
        """A column's cells, with None for those that are blank."""
        return [None if _is_blank(cell) else cell for cell in _listed(self._fetch(column))]

    def numbers(self, column: int) -> Floats:
        """A column as numbers, with NaN for blanks. Any other text is an error."""
        cells = self._fetch(column)
        if isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf":
            return cells.astype(np.float64)
        if isinstance(cells, np.ndarray) and cells.dtype.kind == "m":
            return np.asarray(cells / np.timedelta64(1, "s"), np.float64)
        cells = cells if isinstance(cells, np.ndarray) else _listed(cells)
        numbers = list(map(as_float, cells))
        if None in numbers:
            row = numbers.index(None)
            raise self.not_a_number(row, column, cells[row])
        return np.array(numbers, np.float64)

    def is_numeric(self, column: int) -> bool:
        """Whether most of the first cells that are filled hold numbers."""
        filled = [cell for cell in self.values(column) if cell is not None][:200]
        numeric = sum(not isinstance(c, bool) and as_float(c) is not None for c in filled)
        return 2 * numeric > len(filled)

    def names(self, *columns: int) -> tuple[Sequence[Hashable], Ints]:
        """The distinct names in `columns`, by first mention; and each cell's position among them.

        The positions have a row for each row, and a column for each of `columns`.
        """
        if self.size > LONG and (numbered := _numbered_at_once(list(map(self._fetch, columns)))):
            return numbered
        cells = chain.from_iterable(zip(*map(self.values, columns), strict=True))
        positions: dict[Any, int] = {}
        try:
            codes = ints([positions.setdefault(cell, len(positions)) for cell in cells])
        except TypeError as error:
            raise InputError(
                f"{self.origin}: a vertex's name is a list or the like. Give text or numbers."
            ) from error
        if None in positions:
            row, which = divmod(int(np.argmax(codes == positions[None])), len(columns))
            raise self.no_name(row, columns[which])
        # One gap in a column of whole numbers makes pandas and GDAL store them all as floats.
        names = [int(n) if isinstance(n, float) and n.is_integer() else n for n in positions]
        return names, codes.reshape(-1, len(columns))

    def rows_at(self, rows: Longs) -> "Table":
        """Some of the rows, without the columns that are blank in all of them."""
        if len(rows) == self.size:
            return self
        wanted = rows.tolist()
        columns = [list(map(self.values(c).__getitem__, wanted)) for c in range(len(self.header))]
        kept = [c for c, cells in enumerate(columns) if any(cell is not None for cell in cells)]
        table = Table(
            self.origin,
            [self.header[c] for c in kept],
            len(rows),
            lambda column: columns[kept[column]],
            lambda row: self.place(wanted[row]),
        )
        table.geographic, table.assumes_degrees = self.geographic, self.assumes_degrees
        return table

    def not_a_number(self, row: int, column: int, value: object) -> InputError:
        return InputError(
            f"{self.place(row)}: {shown(value)} under {shown(self.header[column])} is not a "
            "number. Correct it, or choose another column."
        )

    def no_name(self, row: int, column: int) -> InputError:
        return InputError(
            f"{self.place(row)}: {shown(self.header[column])} is empty. Name a vertex there, or "
            "delete the row."
        )

    def listing(self, columns: Iterable[int] | None = None) -> str:
        """Column names for a message."""
        names = self.header if columns is None else [self.header[c] for c in columns]
        return ", ".join(map(shown, names[:20])) + (", ..." if len(names) > 20 else "") or "none"


def table_of_records(
    origin: str, records: Sequence[Mapping[Any, Any]], place: Callable[[int], str]
) -> Table:
    """A table with a row for each dict, and a column for each key that any of them has."""
    keys = list(dict.fromkeys(chain.from_iterable(records)))

    def fetch(column: int) -> list[Any]:
        key = keys[column]
        return [record.get(key) for record in records]

    return Table(origin, list(map(str, keys)), len(records), fetch, place)


def as_float(value: Any) -> float | None:
    """A cell as a number: NaN if it is blank, and None if it is something else."""
    if value is None:
        return math.nan
    if isinstance(value, str):
        text = value.strip()
        if _NUMBER.fullmatch(text):
            return float(text)
        return math.nan if text.casefold() in NO_NUMBER else None
    try:
        return None if isinstance(value, complex | bytes | np.ndarray) else float(value)
    except (TypeError, ValueError, OverflowError):
        return None


def _numbered_at_once(arrays: list[Any]) -> tuple[list[Hashable], Ints] | None:
    """As `Table.names`, if all are NumPy's integers, or all are Arrow's text without a blank."""
    import pandas as pd
    import pyarrow as pa

    words = None
    if all(isinstance(array, pa.LargeStringArray) for array in arrays):
        encoded = pa.concat_arrays(arrays).dictionary_encode()
        if encoded.null_count or encoded.dictionary.index("").as_py() >= 0:
            return None
        words, arrays = encoded.dictionary, np.split(encoded.indices.to_numpy(), len(arrays))
    if not all(isinstance(array, np.ndarray) and array.dtype.kind == "i" for array in arrays):
        return None
    codes, distinct = pd.factorize(np.column_stack(arrays).ravel())
    names = (distinct if words is None else words.take(distinct)).tolist()
    return names, ints(codes).reshape(-1, len(arrays))


def _listed(cells: Any) -> Any:
    return cells.tolist() if hasattr(cells, "tolist") else cells


def _is_blank(cell: object) -> bool:
    return (isinstance(cell, float) and math.isnan(cell)) or (isinstance(cell, str) and not cell)
