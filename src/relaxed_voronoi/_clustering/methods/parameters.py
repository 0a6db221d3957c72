"""Checks of a caller's own order and magnitudes, and the way back to the caller's positions."""

import numbers
from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.terminals import Terminals
from ..._runtime.arrays import Floats, Ints, floats, frozen, ints


def checked_order(order: Any, terminals: Terminals) -> Ints:
    """A permutation of the caller's terminals, as one of the distinct terminals."""
    count = len(terminals.slots)
    remedy = f"List each position in the terminals, 0 to {count - 1}, once."
    values = _numbers(order, "order", remedy)
    if values.shape != (count,):
        raise InputError(f"order has {_entries(values)} for {counted(count, 'terminal')}. {remedy}")
    valid = (values >= 0) & (values < count) & (values == np.floor(values))
    if not valid.all():
        i = int(valid.argmin())
        raise InputError(f"order[{i}] is {values[i]:.15g}, which is no position. {remedy}")
    positions = ints(values)
    uses = np.bincount(positions, minlength=count)
    if uses.max() > 1:
        i, again = np.flatnonzero(positions == uses.argmax())[:2]
        raise InputError(
            f"order[{i}] and order[{again}] are both {positions[i]}, and {uses.argmin()} is "
            f"missing. {remedy}"
        )
    slots = terminals.slots[positions]
    return ints(slots[terminals.first[slots] == positions])


def checked_magnitudes(magnitudes: Any, terminals: Terminals) -> Floats:
    """One magnitude for each distinct terminal."""
    count = len(terminals.slots)
    remedy = "Give one number, or a list with one for each terminal."
    values = _numbers(magnitudes, "magnitudes", remedy)
    if values.shape not in ((), (count,)):
        raise InputError(
            f"magnitudes has {_entries(values)} for {counted(count, 'terminal')}. {remedy}"
        )
    valid = (values >= 1) & (values < np.inf)
    if not valid.all():
        i = int(valid.argmin())
        raise InputError(
            f"magnitudes{f'[{i}]' if values.ndim else ''} is {values.flat[i]:.15g}. "
            "Give finite numbers, 1 or more: 1 is a plain Voronoi cell."
        )
    values = np.broadcast_to(values, count)
    distinct = values[terminals.first]
    if ignored := int(np.count_nonzero(distinct[terminals.slots] != values)):
        notice(f"ignored {counted(ignored, 'magnitude')}: a repeated terminal keeps its first")
    return floats(distinct)


def as_given(order: Ints, magnitudes: Floats, terminals: Terminals) -> tuple[Ints, Floats]:
    """An order and magnitudes for the caller's list of terminals, repeats included."""
    repeats = np.flatnonzero(terminals.first[terminals.slots] != np.arange(len(terminals.slots)))
    turns = ints(np.concatenate([terminals.first[order], repeats]))
    return frozen(turns), frozen(magnitudes[terminals.slots])


def _numbers(given: Any, what: str, remedy: str) -> Floats:
    if isinstance(given, Mapping | Set):
        raise InputError(f"{what} is a {type(given).__name__}. {remedy}")
    if isinstance(given, np.ndarray) and given.dtype.kind in "iuf":
        return given.astype(np.float64)
    values = np.array(given, dtype=object)
    for i, value in enumerate(values.ravel()):
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            place = f"{what}[{i}]" if values.ndim == 1 else what
            raise InputError(f"{place} is {shown(value)}, which is not a number. {remedy}")
    try:
        return values.astype(np.float64)
    except OverflowError:
        raise InputError(f"{what} holds a number that is too large. {remedy}") from None


def _entries(values: Floats) -> str:
    if values.ndim > 1:
        return f"shape {values.shape}"
    return counted(values.size, "entry", "entries") if values.ndim else "a single number"
