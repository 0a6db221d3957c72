"""Which column of a table holds the weights, and what becomes of those that are missing."""

from collections.abc import Collection

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._runtime.arrays import Floats
from ..records.table import Table
from .columns import Choices, find_column, is_identifier, named_column, plain, weight_columns


def choose_weights(
    table: Table, choices: Choices, *, ignore: Collection[int] = (), usual: int | None = None
) -> tuple[str | None, Floats | None]:
    """The name of the weights' column and its numbers; or None twice where there is none.

    `ignore` lists columns that cannot be weights, and `usual` is the format's own default.
    """
    column = _weight_column(table, choices, ignore, usual)
    if column is None:
        return None, None
    weights = table.numbers(column)
    missing = np.isnan(weights)
    if count := int(missing.sum()):
        name = shown(table.header[column])
        if choices.default_weight is None:
            raise InputError(
                f"{table.place(int(missing.argmax()))}: the weight {name} is missing or NaN "
                f"({counted(count, 'edge')} in all). Give such edges one with --default-weight "
                "(default_weight= in Python)."
            )
        weights[missing] = choices.default_weight
        notice(f"gave the default weight to {counted(count, 'edge')} without {name}")
    return table.header[column], weights


def wants_unit_weights(choices: Choices) -> bool:
    return str(choices.weight).casefold() == "none" and choices.weight is not None


def _weight_column(
    table: Table, choices: Choices, ignore: Collection[int], usual: int | None
) -> int | None:
    if wants_unit_weights(choices) or table.size == 0:
        return None
    if choices.weight is not None:
        if choices.default_weight is not None:
            return find_column(table.header, choices.weight)
        remedy = " Choose one with --weight, or give these edges a --default-weight."
        return named_column(table, choices.weight, remedy)
    if usual is not None:
        return usual
    if known := [column for column in weight_columns(table.header) if column not in ignore]:
        find_column(table.header, table.header[known[0]])  # Refuses a name that stands twice.
        if len(known) > 1 and plain(table.header[known[0]]) != "weight":
            notice(
                f"took the weights from {table.listing(known[:1])}, not {table.listing(known[1:])}"
                "; choose with --weight (weight= in Python)"
            )
        return known[0]
    others = [
        c for c, name in enumerate(table.header) if c not in ignore and not is_identifier(name)
    ]
    if choices.default_weight is None and (numeric := list(filter(table.is_numeric, others))):
        raise InputError(
            f"{table.origin}: cannot tell which numbers are the weights: {table.listing(numeric)}. "
            "Choose with --weight (weight= in Python), where none counts every edge as 1; or give "
            "these edges a --default-weight."
        )
    return None
