"""The vertices that several parts have in common."""

from collections.abc import Hashable, Sequence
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
    names, positions = parts[0].names, []
    check_size(len(names), sum(len(part.tails) for part in lists))
    if all(part.names is names for part in parts):
        positions = [None] * len(parts)
    elif isinstance(names, range) and all(_same(part.names, names) for part in lists):
        positions = [None] * len(lists) + [_numbered(names, table) for table in tables]
    else:
        names, positions = _by_spelling(parts)
    if any(part.ordered for part in lists) or (order := _counting(names)) is None:
        return names, positions
    mentions = np.empty_like(order)
    mentions[order] = np.arange(len(order))
    ordered = (
        Joined(names.text, len(names), mentions)
        if isinstance(names, Joined)
        else Names(names)[mentions]
    )
    return ordered, [order if at is None else order[at] for at in positions]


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
    """Names that are 0 to n - 1, as numbers. Those are their positions, as arrays would expect."""
    size = len(names)
    if not size or not (
        ("0" in names and str(size - 1) in names) or (isinstance(names, list) and 0 in names)
    ):
        return None
    if isinstance(names, Joined):
        if not (names.text.isascii() and names.text.encode().replace(b"\0", b"").isdigit()):
            return None
        numbers = np.fromstring(names.text.replace("\0", " "), np.int64, sep=" ")
    else:
        try:
            numbers = np.fromiter(map(int, names), np.int64, size)
        except (TypeError, ValueError, OverflowError):
            return None
    counts = numbers.min() == 0 and numbers.max() == size - 1 and np.bincount(numbers).all()
    return ints(numbers) if counts else None
