"""What the models of power grids share."""

from collections.abc import Hashable, Iterator
from typing import Any

from ...._errors import InputError, shown
from ...records.cells import as_float
from ...records.records import Records
from ...records.table import Table
from ..elements import Elements, Row


class Grid(Elements):
    """Each bus has its `load` and `generation`, in MW. Those that feed the grid are terminals."""

    def __init__(self, origin: str) -> None:
        super().__init__(origin, "bus")
        self.sources: dict[Hashable, None] = {}

    def add_bus(self, place: str, name: Hashable, row: Row) -> None:
        self.add_vertex(place, name, row | {"load": row.get("load") or 0.0, "generation": 0.0})

    def add_load(self, place: str, bus: Hashable, power: float) -> None:
        self.vertex(place, bus)["load"] += power

    def add_source(self, place: str, bus: Hashable, power: float) -> None:
        self.vertex(place, bus)["generation"] += power
        self.sources[bus] = None

    def weighed(self, weight: str, *notes: str, **declared: Any) -> Records:
        terminals = [bus for bus in self.vertices if bus in self.sources]
        return self.records(weight=weight, terminals=terminals, notes=notes, **declared)


def rows_of(table: Table | None, *needed: str) -> Iterator[tuple[str, Row]]:
    """Each row's place, and its cells that are not blank. The `needed` ones must not be."""
    if table is None:
        return
    columns = [table.values(column) for column in range(len(table.header))]
    for number, cells in enumerate(zip(*columns, strict=True)):
        row = {title: c for title, c in zip(table.header, cells, strict=True) if c is not None}
        for title in needed:
            if title not in row:
                raise InputError(f'{table.place(number)} has no "{title}". Is the file cut short?')
        yield table.place(number), row


def number_in(place: str, row: Row, title: str, default: float = 0.0) -> float:
    number = as_float(row.get(title))
    if number is None:
        raise InputError(
            f'{place}: {shown(row[title])} under "{title}" is not a number. Correct it.'
        )
    return number if number == number else default


def flag_in(place: str, row: Row, title: str) -> bool:
    """True unless the row says otherwise."""
    word = str(row.get(title, True)).strip().casefold().removesuffix(".0")
    if word not in ("true", "false", "1", "0"):
        raise InputError(f'{place}: {shown(row[title])} under "{title}" is neither True nor False.')
    return word in ("true", "1")
