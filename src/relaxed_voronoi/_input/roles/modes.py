"""Columns that say who may use an edge."""

import re
from collections.abc import Callable
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..._runtime.arrays import Bools
from ..readers.osm_rules import BUILT, passage
from ..records.cells import items_of
from ..records.columns import first_match, plain
from ..records.request import MODES
from ..records.table import Table

#: The words of GMNS and MATSim, and of people.
_USES = {
    "drive": "all|auto|car|cars|drive|driving|motorcar|sov|hov[23]?[+]?|vehicle",
    "bike": "all|bike|bicycle|cycle|cycling",
    "walk": "all|walk|walking|foot|ped|pedestrians?",
}
_LETTERS = {"drive": "c", "bike": "b", "walk": "w"}
_TAGS = "access", "vehicle", "motor_vehicle", "motorcar", "bicycle", "foot", "service", "motorroad"


class Modes(NamedTuple):
    column: int
    #: By mode: which rows allow it.
    allowed: dict[str, Bools]


def modes_of(table: Table) -> Modes | None:
    """From a list of uses, or from AequilibraE's letters, or from the kind of road."""
    readings: list[tuple[str, Callable[[list[str], str], bool]]] = [
        ("allowedus(es?)?|(allowed|travel)?modes?", _by_words),
        ("modes", _by_letters),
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
        sure = plain(table.header[column]).startswith("allowed") or not any(listed)
        if sure or any(allows(items, m) for items in listed if items for m in MODES):
            return Modes(column, {mode: marks[codes] for mode, marks in allowed.items()})
    road = first_match(table.header, ["highway", "fclass"])
    return None if road is None else _by_road(table, road)


def _by_words(items: list[str], mode: str) -> bool:
    return any(re.fullmatch(_USES[mode], item) for item in items)


def _by_letters(items: list[str], mode: str) -> bool:
    letters = "".join(items)
    is_word = letters in ("bus", "subway") or len(set(letters)) < len(letters)
    return _LETTERS[mode] in letters and not is_word


def _by_road(table: Table, road: int) -> Modes | None:
    """By the rules for OpenStreetMap. OSMnx lists the kinds of all ways that it has merged."""
    keys = [key for key in _TAGS if key in table.header]
    kinds, *tags = coded = [table.distinct(c) for c in (road, *map(table.header.index, keys))]
    roads = [[item.partition("_grade")[0] for item in items_of(cell)] for cell in kinds[0]]
    if BUILT.isdisjoint(chain.from_iterable(roads)):
        return None
    combined = np.zeros(table.size, np.int64)
    for cells, codes in coded:
        _, firsts, combined = np.unique(combined * len(cells) + codes, True, True)

    def allows(row: int, mode: str) -> bool:
        own = {
            k: ";".join(items_of(c[codes[row]])) for k, (c, codes) in zip(keys, tags, strict=True)
        }
        ways = (passage(own | {"highway": kind}, mode) for kind in roads[kinds[1][row]] or [""])
        return all(way.forward or way.backward for way in ways)

    return Modes(road, {m: np.array([allows(row, m) for row in firsts])[combined] for m in MODES})
