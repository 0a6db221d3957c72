"""Which columns of a table hold the weights and the speeds."""

import re
from collections.abc import Collection

import numpy as np

from ..._errors import InputError, notice, shown
from ..._graph.report import Report
from ..records.cells import as_float, word
from ..records.columns import (
    UNITS,
    find_column,
    first_match,
    is_identifier,
    named_column,
    plain,
    weight_columns,
)
from ..records.edges import MEASURED
from ..records.request import Request
from ..records.table import Table

#: A degree is between these many metres long, wherever there are streets.
_DEGREE = 20_000, 112_000
_METRES = {"length(m|metres|meters)": 1, "lengthkm": 1000}


def must_measure(table: Table, request: Request) -> bool:
    """Whether a table of lines has no weights but their lengths."""
    if request.weight is None:
        return not any(map(table.is_numeric, _usual(table, request)))
    wanted = plain(str(request.weight))
    return wanted == MEASURED or (wanted == "length" and find_column(table.header, wanted) is None)


def weight_column(
    table: Table, usual: str | None, taken: Collection[int], request: Request, report: Report
) -> int | None:
    """`usual` is the format's own default, and `taken` lists columns that have another role."""
    if request.unit_weights or table.size == 0:
        return None
    if request.weight is not None:
        if request.default_weight is not None or not table.header:
            return _found(table, request.weight)
        remedy = " Choose one with --weight, or give these edges a --default-weight."
        found = _found(table, request.weight)
        return named_column(table, request.weight, remedy) if found is None else found
    known = [column for column in _usual(table, request) if column not in taken]
    if usual in table.header and not (known and _outranks_usual(table, known[0], request)):
        return table.header.index(usual)
    if known:
        return _best(table, known, request, report)
    others = [c for c, n in enumerate(table.header) if c not in taken and not is_identifier(n)]
    if request.default_weight is None and (numeric := list(filter(table.is_numeric, others))):
        raise InputError(
            f"{table.origin}: cannot tell which numbers are the weights: {table.listing(numeric)}. "
            "Choose with --weight (weight= in Python), where none counts every edge as 1; or give "
            "these edges a --default-weight."
        )
    return None


def mind_units(table: Table, report: Report) -> None:
    """A column may give each row's weight a unit of its own."""
    if (column := first_match(table.header, ["(weight|length|distance|time)?units?"])) is not None:
        units = {word(cell) for cell in table.distinct(column)[0]}
        if len(units := {unit for unit in units if re.fullmatch(UNITS, unit)}) > 1:
            name = table.header[column]
            message = f"{table.origin}: {shown(name)} mixes {' and '.join(sorted(units))}"
            advice = "but weights are taken as they stand; convert them, or choose with --where"
            report.leave(name, "--where", f"{message}, {advice}")


def speed_column(table: Table, request: Request) -> int | None:
    """The column that `speed` names; or None, if it is a number or there is none."""
    if request.speed is None or as_float(request.speed) is not None or table.size == 0:
        return None
    found = _found(table, request.speed)
    remedy = " Give --speed (speed= in Python) a column or a number."
    return named_column(table, request.speed, remedy) if found is None else found


def _found(table: Table, name: object) -> int | None:
    """ "time" also finds "time_ab", which has "time_ba" beside it."""
    found = (find_column(table.header, n) for n in (name, f"{name}_ab", f"ab_{name}"))
    return next((column for column in found if column is not None), None)


def _usual(table: Table, request: Request) -> list[int]:
    columns = weight_columns(table.header)
    if request.speed is not None:  # Only a length is divided by a speed.
        names = [plain(name) for name in table.header]
        columns = [c for c in columns if not re.search("time|duration|minutes|seconds", names[c])]
        columns.sort(key=lambda column: not _is_length(names[column]))
    capacity = first_match(table.header, ["capacity", "cap"]) if request.costs else None
    return columns if capacity is None else [capacity]


def _is_length(name: str) -> bool:
    return bool(re.search("len|dist|km|miles|meters|metres", name))


def _outranks_usual(table: Table, column: int, request: Request) -> bool:
    name = plain(table.header[column])
    return name.startswith("cap") or (request.speed is not None and _is_length(name))


def _best(table: Table, known: list[int], request: Request, report: Report) -> int:
    best, rest = known[0], known[1:]
    find_column(table.header, table.header[best])  # Refuses a name that stands twice.
    for names, metres in _METRES.items() if plain(table.header[best]) == "length" else ():
        other = first_match(table.header, [names])
        if other is not None and table.is_numeric(other) and table.is_numeric(best):
            length, measured = table.numbers(best), table.numbers(other) * metres
            if np.mean((_DEGREE[0] * length < measured) & (measured < _DEGREE[1] * length)) > 0.5:
                report.note(f"{shown(table.header[best])} is in degrees")
                best, rest = other, [column for column in known if column != other]
                break
    if rest and plain(table.header[best]) != "weight":
        notice(
            f"took the weights from {table.listing([best])}, not {table.listing(rest)}; choose "
            "with --weight (weight= in Python)"
        )
    return best
