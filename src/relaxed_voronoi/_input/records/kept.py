"""A source's columns, which a graph keeps unread until one is asked for."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._runtime.arrays import Floats
from .table import Table, table_of_columns


class Piece(NamedTuple):
    table: Table
    #: For each row of the whole, its row in `table`, or -1. None if they are the same.
    rows: NDArray[Any] | None = None
    #: The columns that are not shown.
    hidden: Collection[int] = ()

    @classmethod
    def at(cls, table: Table, places: Any, size: int, hidden: Collection[int]) -> "Piece":
        """`places` has each row's position among the `size` of the whole, or is None."""
        if places is None:
            return cls(table, None, hidden)
        rows = np.full(size, -1, np.int32)
        rows[places] = np.arange(len(places))
        return cls(table, rows, hidden)

    def columns(self) -> dict[str, int]:
        return {name: c for c, name in enumerate(self.table.header) if c not in self.hidden}


class Kept(Mapping[str, Sequence[Any]]):
    """Columns by name, pieced together from several tables. Later ones go before earlier ones."""

    def __init__(self, size: int, pieces: Sequence[Piece]) -> None:
        self.size, self._pieces = size, [piece for piece in pieces if piece.columns()]
        self._names = dict.fromkeys(name for piece in self._pieces for name in piece.columns())
        self._read: dict[str, list[Any]] = {}

    @classmethod
    def of(cls, size: int, columns: Mapping[str, Sequence[Any]], origin: str) -> "Kept":
        if isinstance(columns, Kept):
            return columns
        return cls(size, [Piece(table_of_columns(origin, columns))])

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __getitem__(self, name: str) -> list[Any]:
        if name not in self._names:
            raise KeyError(name)
        if name not in self._read:
            values = np.full(self.size, None, object)
            for table, column, filled in self._sources(name):
                values[filled] = np.fromiter(table.values(column), object, table.size)
            self._read[name] = values.tolist()
        return self._read[name]

    def numbers(self, name: str) -> Floats:
        """NaN where there is none. Any other text is an error that tells its place."""
        numbers = np.full(self.size, np.nan)
        for table, column, filled in self._sources(name):
            numbers[filled] = table.numbers(column)
        return numbers

    def take(self, rows: NDArray[Any]) -> "Kept":
        """These rows, by position; -1 gives an empty one."""
        every = np.arange(self.size, dtype=np.int32)
        owns = (np.append(every if p.rows is None else p.rows, -1)[rows] for p in self._pieces)
        return Kept(
            len(rows), [p._replace(rows=r) for p, r in zip(self._pieces, owns, strict=True)]
        )

    def _sources(self, name: str) -> Iterator[tuple[Table, int, Any]]:
        for piece in self._pieces:
            if (column := piece.columns().get(name)) is None:
                continue
            if piece.rows is None:
                yield piece.table, column, slice(None)
            else:
                yield piece.table.take(piece.rows[piece.rows >= 0]), column, piece.rows >= 0
