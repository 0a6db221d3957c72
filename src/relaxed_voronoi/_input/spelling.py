"""From a name in one file to the vertex that another file means by it."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

from .._errors import InputError
from .._graph.names import Names
from .._runtime.arrays import Ints, ints


def find_name(names: Names, name: object) -> int | None:
    """The position of `name`, as it stands or as other tools respell it."""
    position = names.find(name)
    if position is not None or not isinstance(name, str):
        return position
    spellings = (
        name.strip(),
        re.sub(r"^(-?\d+)\.0+$", r"\1", name),  # pandas, for a column that had a gap.
        name + ".0" if name.isdigit() else name,
        name.replace(" ", "_"),  # Newick.
        name.replace("_", " "),
        unicodedata.normalize("NFC", name),
        unicodedata.normalize("NFD", name),
    )
    return next((found for s in spellings if (found := names.find(s)) is not None), None)


def positions_of(
    names: Names, wanted: Sequence[Any], role: str, place: Callable[[int], str] | None = None
) -> Ints:
    """The position of each of `wanted`. `place` tells where one stands that is not there."""
    positions = [find_name(names, name) for name in wanted]
    if None in positions:
        first, others = positions.index(None), positions.count(None) - 1
        try:
            names.position(wanted[first], f"{place(first)}: {role}" if place else role)
        except InputError as error:
            more = f" In all, {others + 1:,} of {len(wanted):,} are missing." if others else ""
            if place and 0 < 2 * others < len(wanted) and isinstance(next(iter(names), 0), str):
                more += " A vertex without edges exists only if a --vertices table lists it."
            raise InputError(f"{error}{more}") from None
    return ints(positions)
