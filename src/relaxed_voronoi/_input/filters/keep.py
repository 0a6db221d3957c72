"""The third step: the rows that status, mode and `where` leave."""

from collections.abc import Sequence

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.report import Report
from ..._runtime.arrays import Bools
from ..records.columns import find_column, named_column
from ..records.edges import NEITHER, Edges, Vertices
from ..records.request import Request
from ..roles.choose import EdgeRoles, VertexRoles
from ..roles.status import marked
from .ends import edges_of
from .matching import conditions, matching
from .weights import weighed


def kept_parts(
    edges: Sequence[EdgeRoles], vertices: Sequence[VertexRoles], request: Request, report: Report
) -> tuple[list[Edges], list[Vertices]]:
    parts: list[EdgeRoles | VertexRoles] = [*edges, *vertices]
    kept = [np.ones(part.table.size, bool) for part in parts]
    if request.where is not None:
        _by_where(parts, kept, len(edges), request, report)
    if request.mode and not any(part.modes or part.records.has_mode for part in edges):
        raise InputError(
            f"{edges[0].table.origin} has no column of modes, such as "
            f'"allowed_uses", "modes" or "highway". It has: {edges[0].table.listing()}. Leave out '
            "--mode (mode= in Python), or choose edges with --where."
        )
    for part, rows in zip(parts, kept, strict=True):
        _by_status(part, rows, report)
        if isinstance(part, EdgeRoles):
            _by_mode(part, rows, request, report)
    if any(len(rows) for rows in kept[: len(edges)]) and not any(map(np.any, kept[: len(edges)])):
        raise InputError(
            f"no edge of {edges[0].table.origin} is left, after leaving out "
            f"{' and '.join(report.dropped)}. Choose others with --where or --mode."
        )
    described = [
        _vertices(part, rows) for part, rows in zip(vertices, kept[len(edges) :], strict=True)
    ]
    listed = zip(edges, kept, strict=False)
    found = [weighed(edges_of(p, rows, request, report), p, request, report) for p, rows in listed]
    return found, described


def _vertices(roles: VertexRoles, kept: Bools) -> Vertices:
    closed = None if roles.closed is None else marked(roles.table, roles.closed)
    return Vertices(roles.table, roles.names, roles.column, None if kept.all() else ~kept, closed)


def _leave_out(rows: Bools, out: Bools) -> int:
    count = int(np.count_nonzero(rows & out))
    rows &= ~out
    return count


def _by_where(
    parts: Sequence[EdgeRoles | VertexRoles],
    kept: list[Bools],
    lists: int,
    request: Request,
    report: Report,
) -> None:
    """A column that no edge has may be one of the vertices'."""
    for name, wanted in conditions(request.where, "where").items():
        columns = {i: find_column(part.table.header, name) for i, part in enumerate(parts)}
        found = {i: column for i, column in columns.items() if column is not None}
        found = {i: column for i, column in found.items() if i < lists} or found
        if not found:
            named_column(parts[0].table, name, " Correct --where (where= in Python).")
        matches = matching([(parts[i].table, c) for i, c in found.items()], wanted, "where")
        for (i, column), match in zip(found.items(), matches, strict=True):
            report.chose("where", parts[i].table.header[column])
            kind = "edges" if i < lists else "vertices"
            report.drop(f"{kind} that do not match", _leave_out(kept[i], ~match))
        for i in set(range(lists)) - set(found) if min(found) < lists else ():
            if parts[i].table.size:
                notice(f"{parts[i].table.origin} has no {shown(name)}: --where kept all its edges")


def _by_status(part: EdgeRoles | VertexRoles, rows: Bools, report: Report) -> None:
    one, many = ("edge", "edges") if isinstance(part, EdgeRoles) else ("vertex", "vertices")
    for column, out in part.statuses:
        name, count = part.table.header[column], _leave_out(rows, out)
        report.chose("status", name)
        message = (
            f"{part.table.origin}: left out {counted(count, one, many)} out of service, by "
            f"{shown(name)}; to choose otherwise, name that column in --where (where= in Python)"
        )
        report.drop(f"{many} out of service", count, message)
    if isinstance(part, EdgeRoles) and part.ways is not None:
        count = _leave_out(rows, part.ways == NEITHER)
        message = (
            f"{part.table.origin}: left out {counted(count, 'edge')} closed in both directions"
        )
        report.drop("edges closed in both directions", count, message)


def _by_mode(part: EdgeRoles, rows: Bools, request: Request, report: Report) -> None:
    if part.modes is None:
        return
    name, allowed = part.table.header[part.modes.column], part.modes.allowed
    if request.mode is not None:
        report.chose("mode", name)
        report.drop("edges of other modes", _leave_out(rows, ~allowed[request.mode]))
        return
    total = int(rows.sum())
    counts = {mode: int(np.count_nonzero(marks & rows)) for mode, marks in allowed.items()}
    chosen = any(find_column([name], column) is not None for column in request.where or ())
    # A network of streets for one mode has some that are closed to another.
    whole = total in counts.values() and name.casefold() in ("highway", "fclass")
    if set(counts.values()) - {0, total} and not chosen and not whole:
        shares = ", ".join(f"{count:,} {mode}" for mode, count in counts.items())
        message = f"{part.table.origin}: modes are mixed in {shown(name)} (of {total:,} edges, "
        message += f"{shares}), and routes use them all; choose with --mode (mode= in Python)"
        report.leave(name, "--mode", message)
