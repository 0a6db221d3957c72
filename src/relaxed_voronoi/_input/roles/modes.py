"""Columns that say who may use an edge."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._runtime.arrays import Bools
from ..records.cells import items_of
from ..records.columns import first_match
from ..records.request import MODES
from ..records.table import Table

#: The words of GMNS and MATSim, and of people.
_USES = {
    "drive": "all|auto|car|cars|drive|driving|motorcar|sov|hov[23]?[+]?|vehicle",
    "bike": "all|bike|bicycle|cycle|cycling",
    "walk": "all|walk|walking|foot|ped|pedestrians?",
}
_LETTERS = {"drive": "c", "bike": "b", "walk": "w"}
_UNBUILT = "construction|proposed|planned|abandoned|raceway|busway|bus_guideway"
#: The kinds of road, in OpenStreetMap's words, that are not for each mode.
_BARRED = {
    "drive": f"{_UNBUILT}|footway|path|pedestrian|steps|cycleway|bridleway|corridor|elevator"
    "|platform|track.*",
    "bike": f"{_UNBUILT}|motorway.*|footway|steps|corridor|elevator|platform",
    "walk": f"{_UNBUILT}|motorway.*|cycleway",
}


class Modes(NamedTuple):
    column: int
    #: By mode: which rows allow it.
    allowed: dict[str, Bools]


def modes_of(table: Table) -> Modes | None:
    """From a list of uses, or from AequilibraE's letters, or from the kind of road."""
    readings: list[tuple[str, Callable[[list[str], str], bool]]] = [
        ("allowedus(es?)?|(allowed|travel)?modes?", _by_words),
        ("modes", _by_letters),
        ("highway|fclass", _by_road),
    ]
    for names, allows in readings:
        if (column := first_match(table.header, [names])) is None:
            continue
        cells, codes = table.distinct(column)
        listed = [items_of(cell) for cell in cells]
        if allows is _by_words:
            listed = [[part for item in items for part in item.split()] for items in listed]
        allowed = {m: np.array([not i or allows(i, m) for i in listed], bool) for m in MODES}
        # Text that names none of our modes is about something else.
        if not any(listed) or any(allows(items, m) for items in listed if items for m in MODES):
            return Modes(column, {mode: marks[codes] for mode, marks in allowed.items()})
    return None


def _by_words(items: list[str], mode: str) -> bool:
    return any(re.fullmatch(_USES[mode], item) for item in items)


def _by_letters(items: list[str], mode: str) -> bool:
    letters = "".join(items)
    is_word = letters in ("bus", "subway") or len(set(letters)) < len(letters)
    return _LETTERS[mode] in letters and not is_word


def _by_road(items: list[str], mode: str) -> bool:
    return not any(re.fullmatch(_BARRED[mode], item) for item in items)
