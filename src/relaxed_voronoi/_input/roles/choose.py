"""The second step: what each column of a source's tables stands for."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..._errors import InputError
from ..._graph.report import Report
from ..records.cells import word
from ..records.columns import (
    WAY_FLAGS,
    axis_columns,
    end_columns,
    find_column,
    first_match,
    geometry_column,
    label_column,
    named_column,
    plain,
    segment_columns,
    vertex_column,
)
from ..records.edges import BACKWARD, BOTH, FORWARD, MEASURED, Ways
from ..records.margins import without_margins
from ..records.records import Ends, Records
from ..records.request import Request
from ..records.shapes import holds_lines
from ..records.table import Table
from .dialects import Direction, direction_of, twin_of
from .ends import ends_of, further_ends
from .modes import Modes, modes_of
from .status import Status, statuses_of
from .weights import must_measure, speed_column, weight_column


@dataclass
class VertexRoles:
    table: Table
    names: Sequence[Hashable]
    column: int | None
    statuses: list[Status]
    closed: int | None


@dataclass
class EdgeRoles:
    records: Records
    table: Table
    #: The vertices that the same source lists.
    vertices: VertexRoles | None = None
    #: The columns of the ends. None where the source numbers them, or lines meet at their points.
    ends: tuple[int, ...] = ()
    geometry: tuple[int, ...] = ()
    #: Whether the rows are lines on a map, which need no ends.
    drawn: bool = False
    measure: bool = False
    #: The columns for the way there and for the way back.
    weights: tuple[int | None, int | None] = (None, None)
    speeds: tuple[int | None, int | None] = (None, None)
    #: None where nothing tells direction.
    ways: Ways | None = None
    statuses: list[Status] = field(default_factory=list)
    modes: Modes | None = None


def roles_of(
    records: Records, request: Request, report: Report
) -> tuple[EdgeRoles | None, VertexRoles | None]:
    if records.edges and not records.vertices and records.ends is None:
        table = without_margins(records.edges, report)
        if not request.alone and _describes_vertices(table, request):
            records = replace(records, edges=None, vertices=table)
        else:
            records = replace(records, edges=table)
    elif not records.edges and records.vertices and records.names is None:
        records = replace(records, vertices=without_margins(records.vertices, report))
    for sentence in records.notes:
        report.note(sentence)
    vertices = None
    if records.vertices:
        vertices = _vertex_roles(records, records.vertices, request, report)
    if not records.edges:
        return None, vertices
    return _edge_roles(EdgeRoles(records, records.edges, vertices), request, report), vertices


def _describes_vertices(table: Table, request: Request) -> bool:
    header = table.header
    if end_columns(header, request) or segment_columns(header) or _has_lines(table):
        return False
    return vertex_column(header) is not None or axis_columns(header) is not None


def _has_lines(table: Table) -> bool:
    column = geometry_column(table.header)
    first = table.take(np.arange(min(table.size, 5000)))
    return column is not None and holds_lines(first.values(column))


def _edge_roles(roles: EdgeRoles, request: Request, report: Report) -> EdgeRoles:
    records, table, header = roles.records, roles.table, roles.table.header
    column = geometry_column(header)
    roles.geometry = segment_columns(header) if column is None else (column,)
    if not isinstance(records.ends, Ends):
        roles.drawn = len(roles.geometry) == 4 or _has_lines(table)
        if records.ends and not request.names_ends:
            roles.ends = tuple(named_column(table, name) for name in records.ends)
        elif request.names_ends or not roles.drawn or end_columns(header):
            roles.ends = ends_of(table, request)
        roles.ends += further_ends(table, roles.ends)
    if roles.drawn and (request.weight is not None or records.weight not in header):
        roles.measure = must_measure(table, request)
    elif roles.geometry and plain(str(request.weight)) == MEASURED:
        roles.measure = True
    roles.statuses = statuses_of(table, [*roles.ends, *_named(table, request)], report)
    roles.modes = None if records.has_mode else modes_of(table)
    speed = speed_column(table, request)
    weight = None if roles.measure else _weight(roles, speed, request, report)
    roles.weights, roles.speeds = ((c, twin_of(table, c)) for c in (weight, speed))
    roles.ways = _ways(roles, request, report)
    for role, columns in ("ends", roles.ends), ("weight", roles.weights), ("speed", roles.speeds):
        report.chose(role, *(header[c] for c in columns if c is not None))
    return roles


def _named(table: Table, request: Request) -> list[int | None]:
    """The columns that the user has given a use."""
    names = [request.weight, *(request.where or ())]
    return [find_column(table.header, name) for name in names if name is not None]


def _weight(roles: EdgeRoles, speed: int | None, request: Request, report: Report) -> int | None:
    table, usual = roles.table, roles.records.weight
    if not table.headed and len(table.header) == 3 and len(roles.ends) == 2:
        third = 3 - sum(roles.ends)
        usual = usual or (table.header[third] if table.is_numeric(third) else None)
    flags = f"{WAY_FLAGS}|dir(ection)?|(source|target)nothrough"
    taken = {
        *(roles.ends or end_columns(table.header) or ()),
        *roles.geometry,
        *(status.column for status in roles.statuses),
        *(c for c, name in enumerate(table.header) if first_match([name], [flags]) is not None),
        *([] if speed is None else [speed]),
    }
    return weight_column(table, usual, taken, request, report)


def _ways(roles: EdgeRoles, request: Request, report: Report) -> Ways | None:
    table, declared = roles.table, roles.records.directed
    if request.mode == "walk" and {"oneway", "highway"} <= set(table.header):
        return np.full(table.size, BOTH, np.uint8)
    if declared is None or (declared is False and {"from", "to", "oneway"} <= set(table.header)):
        if found := direction_of(table, roles.weights[0], request, report):
            report.chose("direction", *(table.header[column] for column in found.columns))
            return _along_the_ends(roles, found, request)
    elif request.directed:
        # OSMnx's "oneway" says nothing that the arcs of its graphs do not.
        names = ["reversecost", "dir(ection)?", *["oneway"] * (declared is False)]
        if (column := first_match(table.header, names)) is not None:
            name = table.header[column]
            message = f'took direction from the graph itself, not from "{name}"'
            report.leave(name, "a table of edges", f"{message}; to use that, give a table of edges")
    if declared is None:
        return None
    return np.where(np.broadcast_to(declared, table.size), np.uint8(FORWARD), np.uint8(BOTH))


def _along_the_ends(roles: EdgeRoles, found: Direction, request: Request) -> Ways:
    table, ways, numbered = roles.table, found.ways, roles.records.ends
    if request.mode == "walk" and found.for_vehicles:
        return np.full(table.size, BOTH, np.uint8)
    if request.mode == "bike" and "oneway:bicycle" in table.header:
        exempt = [word(cell) == "no" for cell in table.values(table.header.index("oneway:bicycle"))]
        ways = np.where(exempt, np.uint8(BOTH), ways)
    start = table.header.index("from") if {"from", "to"} <= set(table.header) else None
    if start is None or start in roles.ends[:1] or not found.for_vehicles:
        return ways
    # OSMnx says by "from" and "to" which way a street runs, and "u" may be either.
    if isinstance(numbered, Ends):
        heads = [numbered.names[head] for head in numbered.heads.tolist()]
    else:
        heads = table.values(roles.ends[1]) if roles.ends else [None] * table.size
    against = [word(a) == word(b) != "" for a, b in zip(table.values(start), heads, strict=True)]
    return np.where(np.array(against, bool) & (ways == FORWARD), np.uint8(BACKWARD), ways)


def _vertex_roles(records: Records, table: Table, request: Request, report: Report) -> VertexRoles:
    names = records.ends.names if isinstance(records.ends, Ends) else records.names
    column = None
    if names is None or isinstance(names, str):
        column = _name_column(table) if names is None else named_column(table, names)
        remedy = " If these are edges, name the columns of their ends with --source and --target."
        names = table.distinct_names(column, "vertex", remedy if names is None else "")
    statuses = statuses_of(table, [column, *_named(table, request)], report)
    return VertexRoles(table, names, column, statuses, first_match(table.header, ["nothrough"]))


def _name_column(table: Table) -> int:
    """The usual column, or else the first."""
    if table.size == 0:
        raise InputError(f"{table.origin} lists no vertices. Is it the right file?")
    if not table.headed and len(table.header) == 3:
        table.header[1:] = "x", "y"
    header = table.header
    column = next(c for c in (vertex_column(header), label_column(header), 0) if c is not None)
    if not header or column in (*(axis_columns(header) or ())[:2], geometry_column(header)):
        raise InputError(
            f"{table.origin}: no column names the vertices. It has: {table.listing()}. Add one "
            'named "id"; or, if these are sites, give the file as --terminals.'
        )
    return column
