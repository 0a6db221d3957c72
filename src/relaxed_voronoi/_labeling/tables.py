"""A caller's array or data frame as a table of numbers, in our order."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._errors import InputError, counted, shown
from .._graph.names import Names
from .._runtime.arrays import Floats


class Axis(NamedTuple):
    """What the rows or the columns of a table stand for."""

    noun: str
    #: The names that a data frame may use: a label goes by its site's or by its vertex's.
    spellings: Sequence[Names]

    @property
    def names(self) -> Names:
        return self.spellings[0]


def own_labels(assignment: Any) -> Axis:
    """Where there are no terminals, the columns of the assignment costs are the labels."""
    names = getattr(assignment, "columns", None)
    if names is None:
        is_array = hasattr(assignment, "shape")
        shape = (assignment if is_array else as_numbers(assignment, "assignment_costs")).shape
        names = range(shape[-1] if len(shape) >= 2 else 0)
    if len(names) == 0 or len(set(names)) < len(names):
        raise InputError(
            "assignment_costs does not list the labels. Without terminals, give a row for each "
            "vertex and one column for each label."
        )
    return Axis("label", [Names(list(names))])


def as_table(values: Any, what: str, rows: Axis, columns: Axis) -> Floats:
    """An array is read by position, and a data frame by name."""
    table = as_numbers(values, what)
    if table.shape != (len(rows.names), len(columns.names)):
        raise InputError(
            f"{what} has shape {table.shape}. Give a row for each {rows.noun} and a column for "
            f"each {columns.noun}: {counted(len(rows.names), 'row')} and "
            f"{counted(len(columns.names), 'column')}."
        )
    if hasattr(values, "columns") and hasattr(values, "index"):
        return table[
            np.ix_(_order(values.index, rows, what), _order(values.columns, columns, what))
        ]
    return table


def as_numbers(values: Any, what: str) -> Floats:
    try:
        table = np.asarray(values.toarray() if hasattr(values, "toarray") else values)
        if table.dtype.kind not in "biufO":
            raise TypeError
        return table.astype(np.float64, copy=False)
    except (TypeError, ValueError):
        raise InputError(
            f"{what} is not a table of real numbers. Give an array, or a data frame that has its "
            "names in the index."
        ) from None


def _order(index: Any, axis: Axis, what: str) -> list[int]:
    """Where each of the axis's names stands in a data frame's index."""
    given, in_order = Names(index.tolist()), list(range(len(index)))
    matches = ([given.find(name) for name in names] for names in axis.spellings)
    found = min(matches, key=lambda positions: positions.count(None))
    positions = [position for position in found if position is not None]
    by_name = len(positions) == len(found)
    if given != in_order:
        if by_name:
            return positions
        raise InputError(
            f"{what} is a data frame that lacks the {axis.noun} "
            f"{shown(axis.names[found.index(None)])}. Correct its names, or pass .to_numpy() to "
            "have it read by position."
        )
    if by_name and positions != in_order:
        raise InputError(
            f"{what} is a data frame numbered from 0, and each number could be a {axis.noun}'s "
            "name or its position. Pass .to_numpy() for positions, or reindex it by the names."
        )
    return in_order
