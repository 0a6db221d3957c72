"""Which columns of a table hold the ends of its edges."""

import re

from ..._errors import InputError, notice, shown
from ..records.columns import (
    WAY_FLAGS,
    axis_columns,
    end_columns,
    find_column,
    is_identifier,
    named_column,
    paired_columns,
    plain,
    weight_columns,
)
from ..records.request import Request
from ..records.table import Table

#: Fewer names than `status` knows: a column called "state" or "status" may well hold vertices.
_FLAG = re.compile(f"{WAY_FLAGS}|(is)?(inservice|outofservice|active|enabled)")
_REMEDY = "--source and --target (source= and target= in Python)."


def ends_of(table: Table, request: Request) -> tuple[int, int]:
    """As the user names them, or by their usual names, or as the two that have no other role."""
    named = [named_column(table, name) for name in (request.source, request.target) if name]
    if ends := end_columns(table.header, request):
        return ends
    width = len(table.header)
    if not named and width >= 2 and not table.headed:
        return 0, 1
    chosen = None if request.weight is None else find_column(table.header, request.weight)
    rest = [c for c in range(width) if c not in (chosen, *weight_columns(table.header))]
    rest = [c for c in rest if not _FLAG.fullmatch(plain(table.header[c]))]
    if len(pairs := paired_columns(table.header)) == 1:
        rest = list(pairs[0])
    elif len(rest) > 2:
        rest = [c for c in rest if not is_identifier(table.header[c])]
    if not named and len(rest) == 2 and not axis_columns(table.header):
        source, target = (shown(table.header[column]) for column in rest)
        notice(f"{table.origin}: read each row as an edge from {source} to {target}")
        return rest[0], rest[1]
    if table.size == 0:
        raise no_edges(table)
    raise InputError(
        f"{table.origin}: cannot tell which two columns hold the ends of the edges. It has: "
        f"{table.listing()}. Name them with {_REMEDY}"
    )


def no_edges(table: Table) -> InputError:
    return InputError(f"{table.origin} has a header but no edges. Is it the right one?")


def further_ends(table: Table, ends: tuple[int, ...]) -> tuple[int, ...]:
    """A link of PyPSA leads from bus0 to bus1, and also to bus2, bus3 and so on."""
    names = list(map(plain, table.header))
    if sorted(names[end] for end in ends) != ["bus0", "bus1"]:
        return ()
    return tuple(c for c, name in enumerate(names) if re.fullmatch(r"bus([2-9]|[1-9]\d)", name))
