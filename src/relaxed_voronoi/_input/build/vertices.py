"""The vertices that a graph's parts have among them."""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.names import Joined, Names
from ..._graph.report import Report
from ..._runtime.arrays import Bools, Floats, Ints, frozen, ints
from ..limits import check_size
from ..records.edges import Edges, Vertices
from ..records.kept import Kept, Piece

#: For each of a part's vertices, its position in the whole. None if that is its own.
_Positions = Ints | None


class Whole(NamedTuple):
    names: Names
    coordinates: Floats | None
    columns: Kept
    #: The parts, with their ends as positions in `names`.
    lists: list[Edges]

    def find(self, wanted: Iterable[Hashable]) -> list[int]:
        """The positions of those that are still there. Files are joined by their names as text."""
        found = (self.names.find(name if name in self.names else str(name)) for name in wanted)
        return [position for position in found if position is not None]


def whole_of(lists: list[Edges], tables: list[Vertices], report: Report) -> Whole:
    names, positions = _shared_names(lists, tables)
    size, out, pieces = len(names), np.zeros(len(names), bool), []
    for table, at in zip(tables, positions[len(lists) :], strict=True):
        hidden = () if table.column is None else (table.column,)
        pieces.append(Piece.at(table.table, at, size, hidden))
        if table.out is not None:
            out[np.flatnonzero(table.out) if at is None else at[table.out]] = True
    coordinates = _coordinates(size, [*lists, *tables], positions)
    renumbered = [_renumbered(part, at) for part, at in zip(lists, positions, strict=False)]
    whole = Whole(Names(names), coordinates, Kept(size, pieces), renumbered)
    return _without(whole, out, report) if out.any() else whole


def _shared_names(
    lists: Sequence[Edges], tables: Sequence[Vertices]
) -> tuple[Sequence[Hashable], list[_Positions]]:
    parts: list[Any] = [*lists, *tables]
    names = parts[0].names
    positions: list[Any] = [None] * len(parts)
    check_size(len(names), sum(len(part.tails) for part in lists))
    if isinstance(names, range) and all(_same(part.names, names) for part in lists):
        positions[len(lists) :] = (_numbered(names, table) for table in tables)
    elif not all(part.names is names for part in parts):
        names, positions = _by_spelling(parts)
    if any(part.ordered for part in lists) or (mentions := _counting(names)) is None:
        return names, positions
    order = np.empty_like(mentions)
    order[mentions] = np.arange(len(order))
    lazy = isinstance(names, Joined) and Joined(names.text, len(names), mentions)
    return lazy or Names(names)[mentions], [order if at is None else order[at] for at in positions]


def _same(names: object, numbering: range) -> bool:
    return isinstance(names, range) and names == numbering


def _numbered(numbering: range, part: Vertices) -> _Positions:
    if _same(part.names, numbering):
        return None
    return Names(numbering).positions(part.names, f"{part.table.origin}: vertex")


def _by_spelling(parts: Sequence[Any]) -> tuple[list[str], list[Any]]:
    known: dict[str, int] = {}
    positions = []
    for part in parts:
        before = len(known)
        positions.append(ints([known.setdefault(n, len(known)) for n in map(str, part.names)]))
        if isinstance(part, Vertices) and before and 0 < len(part.names) == len(known) - before:
            raise InputError(
                f"{part.table.origin}: none of its vertices, such as {shown(part.names[0])}, is "
                f'the end of an edge, such as {shown(next(iter(known)))}. Name their column "id"; '
                "or, if these are edges, name the columns of their ends with --source and --target."
            )
    return list(known), positions


def _counting(names: Sequence[Any]) -> Ints | None:
    """Where each of 0 to n - 1 stands, if they are the names. Arrays expect them in order."""
    if isinstance(names, Joined):
        return names.counting
    if len(names) and (0 if isinstance(names[0], int) else "0") in names:
        with suppress(TypeError, ValueError, OverflowError):
            numbers = np.fromiter(map(int, names), np.int64, len(names))
            mentions = np.argsort(numbers)
            if (numbers[mentions] == np.arange(len(names))).all():
                return ints(mentions)
    return None


def _coordinates(size: int, parts: list[Any], positions: list[_Positions]) -> Floats | None:
    """Later parts go before earlier ones, so a table of vertices before the ends of lines."""
    if all(part.coordinates is None for part in parts):
        return None
    whole = np.full((size, 2), np.nan)
    for part, at in zip(parts, positions, strict=True):
        if part.coordinates is not None:
            known = np.flatnonzero(~np.isnan(part.coordinates).any(axis=1))
            whole[known if at is None else at[known]] = part.coordinates[known]
    combined = any(part.names is not parts[0].names for part in parts)
    if combined and (lost := int(np.isnan(whole[:, 0]).sum())):
        notice(f"found no coordinates for {counted(lost, 'vertex', 'vertices')}")
    return frozen(whole)


def _renumbered(part: Edges, at: _Positions) -> Edges:
    return part if at is None else replace(part, tails=at[part.tails], heads=at[part.heads])


def _without(whole: Whole, out: Bools, report: Report) -> Whole:
    """Vertices that are left out take their edges with them."""
    kept, positions, lists = np.flatnonzero(~out), ints(np.cumsum(~out) - 1), []
    for part in whole.lists:
        lost = out[part.tails] | out[part.heads]
        report.drop("edges at vertices that were left out", int(lost.sum()))
        lists.append(_renumbered(part.take(np.flatnonzero(~lost)), positions))
    coordinates = None if whole.coordinates is None else frozen(whole.coordinates[kept])
    return Whole(Names(whole.names[kept]), coordinates, whole.columns.take(kept), lists)
