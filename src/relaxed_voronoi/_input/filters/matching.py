"""Which cells have a value that the user asks for, in whichever way either is spelled."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._errors import InputError, did_you_mean, notice, shown
from ..._runtime.arrays import Bools
from ..records.cells import TRUTHS, as_float, items_of, word
from ..records.table import Table


def conditions(where: object, option: str) -> dict[str, list[Any]]:
    """For each column, the values that are asked for."""
    if not isinstance(where, Mapping):
        raise InputError(
            f'{option}= is {shown(where)}. Give a dict of columns and values: {{"kind": "road"}}.'
        )
    asked = {
        str(name): [values] if isinstance(values, str) or not np.iterable(values) else list(values)
        for name, values in where.items()
    }
    for name in (name for name, values in asked.items() if not values):
        raise InputError(f"{option}= has no value for {shown(name)}. Give at least one.")
    return asked


def matching(columns: list[tuple[Table, int]], wanted: list[Any], option: str) -> list[Bools]:
    """For one column of each of several tables: which rows hold one of `wanted`."""
    coded = [table.distinct(column) for table, column in columns]
    values = [value for some, _ in coded for value in some]
    hits = np.array([[_fits(value, one) for value in values] for one in wanted], bool)
    if not (found := hits.any(axis=1)).all():
        (table, column), absent = columns[0], wanted[found.argmin()]
        seen = list(dict.fromkeys(value for value in values if value is not None))
        fault = (
            f"--{option} ({option}= in Python) asks for {shown(absent)} under "
            f"{shown(table.header[column])}, which no row has.{did_you_mean(absent, seen[:5000])} "
            f"Its values begin {', '.join(map(shown, seen[:8])) or 'with blanks'}"
        )
        if not found.any():
            raise InputError(fault + ".")
        notice(fault)
    marks = np.split(hits.any(axis=0), np.cumsum([len(some) for some, _ in coded]))
    return [mark[codes] for mark, (_, codes) in zip(marks, coded, strict=False)]


def _fits(value: object, wanted: object) -> bool:
    """Case does not matter, 2.50 is 2.5, true is 1 and yes, and a list has each of its items."""
    have, want = word(value), word(wanted)
    if not want:  # NA may be a blank, or Namibia.
        return not have if wanted is None or wanted == "" else str(value) == str(wanted)
    if have == want or (len(have) > 1 and have.isdigit()):  # "007" is a name, and no 7.
        return have == want
    if {have, want} & {"true", "false"}:
        return TRUTHS.get(have) == TRUTHS.get(want)
    number = as_float(have.replace(",", "."))
    return want in items_of(value) if number is None else number == as_float(want)
