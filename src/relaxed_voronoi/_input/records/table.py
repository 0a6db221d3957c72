"""Rows under a header: a data frame, a file, or the attributes of edges or vertices."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import chain
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError, shown
from ..._runtime.arrays import Floats, Ints, Longs, ints
from .cells import SHEET_ERRORS, as_float, is_blank, why_no_number

#: Only a table with more rows than this repays the time to import pandas.
LONG = 50_000
Place = Callable[[int], str]


class Table:
    """Columns go by position, and are fetched only when asked for.

    `header` is a count where the columns have no names. `fetch` gives a list, a NumPy array,
    or Arrow's array of text.
    """

    #: The reference system of its coordinates, as the source states it.
    crs: Any = None
    #: Whether they are degrees, if the source says just that.
    geographic: bool | None = None
    #: If it says neither: whether they are, unless they are too large for that, as in GeoJSON.
    assumes_degrees = False
    #: Whether a few rows can be had without fetching whole columns.
    by_rows = False

    def __init__(
        self,
        origin: str,
        header: Sequence[str] | int,
        size: int,
        fetch: Callable[[int], Any],
        place: Place | None = None,
    ) -> None:
        self.origin, self.size, self.cells = origin, size, fetch
        self.headed = not isinstance(header, int)
        self.header = (
            [f"column {i + 1}" for i in range(header)] if isinstance(header, int) else list(header)
        )
        self.place = place or (lambda row: f"{origin}, row {row + 1}")

    def __reduce__(self) -> tuple[Any, ...]:
        """A graph keeps its tables, and must pickle whatever functions or files they read from."""
        columns = [list(map(_picklable, self.values(c))) for c in range(len(self.header))]
        return Table, (self.origin, self.header, self.size, columns.__getitem__)

    def values(self, column: int) -> list[Any]:
        """A column's cells, with None for those that are blank."""
        return [None if is_blank(cell) else cell for cell in _listed(self.cells(column))]

    def numbers(self, column: int) -> Floats:
        """A column as numbers, with NaN for blanks. Any other text is an error."""
        cells = self.cells(column)
        if _is_array(cells, "biuf"):
            return np.array(cells, np.float64)
        if _is_array(cells, "m"):
            return np.asarray(cells / np.timedelta64(1, "s"), np.float64)
        cells = cells if isinstance(cells, np.ndarray) else _listed(cells)
        numbers = list(map(as_float, cells))
        if None in numbers:
            row = numbers.index(None)
            raise self.not_a_number(row, column, cells[row])
        return np.array(numbers, np.float64)

    def is_numeric(self, column: int) -> bool:
        """Whether most of the first cells that are filled hold numbers."""
        if _is_array(cells := self.cells(column), "iuf"):
            return not np.isnan(cells).all()
        filled = [cell for cell in self.values(column) if cell is not None][:200]
        numeric = sum(not isinstance(c, bool) and as_float(c) is not None for c in filled)
        return 2 * numeric > len(filled)

    def distinct(self, column: int) -> tuple[list[Any], Ints]:
        """A column's distinct values, with None for blanks; and each cell's position among them."""
        if _is_array(cells := self.cells(column), "biu"):
            values, positions = np.unique(cells, return_inverse=True)
            return values.tolist(), ints(positions)
        found: dict[Any, int] = {}
        hashable = (c if isinstance(c, Hashable) else str(c) for c in self.values(column))
        codes = ints([found.setdefault(cell, len(found)) for cell in hashable])
        return list(found), codes

    def names(self, *columns: int) -> tuple[Sequence[Hashable], Ints]:
        """The distinct names in `columns`, by first mention; and each cell's position among them.

        The positions have a row for each row, and a column for each of `columns`.
        """
        if self.size > LONG and (numbered := _numbered_at_once(list(map(self.cells, columns)))):
            return numbered
        cells = chain.from_iterable(zip(*map(self.values, columns), strict=True))
        positions: dict[Any, int] = {}
        try:
            codes = ints([positions.setdefault(cell, len(positions)) for cell in cells])
        except TypeError as error:
            raise InputError(
                f"{self.origin}: a vertex's name is a list or the like. Give text or numbers."
            ) from error
        for name in filter(positions.__contains__, (None, *sorted(SHEET_ERRORS))):
            row, which = divmod(int(np.argmax(codes == positions[name])), len(columns))
            raise self.no_name(row, columns[which], name)
        # One gap in a column of whole numbers makes pandas and GDAL store them all as floats.
        names = [int(n) if isinstance(n, float) and n.is_integer() else n for n in positions]
        return names, codes.reshape(-1, len(columns))

    def distinct_names(self, column: int, kind: str, remedy: str = "") -> Sequence[Hashable]:
        """A name for each row."""
        names, codes = self.names(column)
        if len(names) < self.size:
            row = int(np.argmax(codes[:, 0] != np.arange(self.size)))
            raise InputError(
                f"{self.place(row)}: the {kind} {shown(names[codes[row, 0]])} is listed a second "
                f"time. Keep one row for each.{remedy}"
            )
        return names

    def take(self, rows: NDArray[Any]) -> "Table":
        """These rows, by position. Any may be taken several times."""
        return self._view(rows, range(len(self.header)))

    def rows_at(self, rows: Longs) -> "Table":
        """Some of the rows, without the columns that are blank in all of them."""
        if len(rows) == self.size:
            return self
        some, columns = self.take(rows), range(len(self.header))
        return self._view(rows, [c for c in columns if any(v is not None for v in some.values(c))])

    def _view(self, rows: NDArray[Any], columns: Sequence[int]) -> "Table":
        def fetch(column: int) -> Any:
            cells = self.cells(columns[column])
            return cells.take(rows, 0) if isinstance(cells, np.ndarray) else _taken(cells, rows)

        header = [self.header[c] for c in columns]
        table = Table(self.origin, header, len(rows), fetch, lambda row: self.place(int(rows[row])))
        table.crs, table.geographic, table.headed = self.crs, self.geographic, self.headed
        table.assumes_degrees = self.assumes_degrees
        return table

    def not_a_number(self, row: int, column: int, value: object) -> InputError:
        where = f"{self.place(row)}: {shown(value)} under {shown(self.header[column])}"
        return InputError(f"{where} {why_no_number(value)}")

    def no_name(self, row: int, column: int, cell: str | None = None) -> InputError:
        fault = f"holds a spreadsheet's error, {shown(cell)}" if cell else "is empty"
        return InputError(
            f"{self.place(row)}: {shown(self.header[column])} {fault}. Name a vertex there, or "
            "delete the row."
        )

    def listing(self, columns: Iterable[int] | None = None) -> str:
        """Column names for a message."""
        names = self.header if columns is None else [self.header[c] for c in columns]
        return ", ".join(map(shown, names[:20])) + (", ..." if len(names) > 20 else "") or "none"


def table_of_columns(
    origin: str, columns: Mapping[str, Any], place: Place | None = None, *, size: int = 0
) -> Table:
    """A table of lists or arrays, by name. `size` counts the rows if there are no columns."""
    arrays = list(columns.values())
    return Table(
        origin, list(columns), len(arrays[0]) if arrays else size, arrays.__getitem__, place
    )


def table_of_records(origin: str, records: Sequence[Mapping[Any, Any]], place: Place) -> Table:
    """A table with a row for each dict, and a column for each key that any of them has."""
    keys = list(dict.fromkeys(chain.from_iterable(records)))

    def fetch(column: int) -> list[Any]:
        key = keys[column]
        return [record.get(key) for record in records]

    return Table(origin, list(map(str, keys)), len(records), fetch, place)


def _numbered_at_once(arrays: list[Any]) -> tuple[list[Hashable], Ints] | None:
    """As `Table.names`, if all are NumPy's integers, or all are Arrow's text and fit for names."""
    import pandas as pd
    import pyarrow as pa
    import pyarrow.compute as pc

    words = None
    if all(isinstance(array, pa.LargeStringArray) for array in arrays):
        encoded = pa.concat_arrays(arrays).dictionary_encode()
        unfit = pc.is_in(encoded.dictionary, pa.array(["", *SHEET_ERRORS], pa.large_string()))
        if encoded.null_count or unfit.true_count:
            return None
        words, arrays = encoded.dictionary, np.split(encoded.indices.to_numpy(), len(arrays))
    if not all(_is_array(array, "i") for array in arrays):
        return None
    codes, distinct = pd.factorize(np.column_stack(arrays).ravel())
    names = (distinct if words is None else words.take(distinct)).tolist()
    return names, ints(codes).reshape(-1, len(arrays))


def _picklable(cell: object) -> object:
    return cell if cell is None or isinstance(cell, str | bytes | Number | tuple) else str(cell)


def _is_array(cells: Any, kinds: str) -> bool:
    return isinstance(cells, np.ndarray) and cells.dtype.kind in kinds


def _listed(cells: Any) -> Any:
    return cells.tolist() if hasattr(cells, "tolist") else cells


def _taken(cells: Any, rows: NDArray[Any]) -> Any:
    return cells.take(rows) if hasattr(cells, "take") else [cells[row] for row in rows.tolist()]
