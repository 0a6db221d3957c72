"""The vertices that several parts have in common."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ..._errors import InputError, shown
from ..._graph.names import Joined, Names
from ..._runtime.arrays import Ints, ints
from ..limits import check_size
from ..records.edges import Edges, Vertices


def shared_names(
    lists: Sequence[Edges], tables: Sequence[Vertices]
) -> tuple[Sequence[Hashable], list[Ints | None]]:
    """All names; and each part's own as positions among them, or None where they are the same."""
    parts: list[Any] = [*lists, *tables]
    names = parts[0].names
    positions: list[Any]
    check_size(len(names), sum(len(part.tails) for part in lists))
    if all(part.names is names for part in parts):
        positions = [None] * len(parts)
    elif isinstance(names, range) and all(_same(part.names, names) for part in lists):
        positions = [None] * len(lists) + [_numbered(names, table) for table in tables]
    else:
        names, positions = _by_spelling(parts)
    if any(part.ordered for part in lists) or (mentions := _counting(names)) is None:
        return names, positions
    order = np.empty_like(mentions)
    order[mentions] = np.arange(len(order))
    lazy = isinstance(names, Joined) and Joined(names.text, len(names), mentions)
    return lazy or Names(names)[mentions], [order if at is None else order[at] for at in positions]


def _same(names: object, numbering: range) -> bool:
    return isinstance(names, range) and names == numbering


def _numbered(numbering: range, part: Vertices) -> Ints | None:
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
