"""The rows that are kept, as edges between numbered vertices."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.report import Report
from ..._runtime.arrays import Bools, ints
from ..records.cells import word
from ..records.columns import first_match
from ..records.edges import FORWARD, Edges
from ..records.records import Ends
from ..records.request import Request
from ..records.table import Table
from ..roles.choose import EdgeRoles
from ..roles.status import marked
from ..text.table import TextTable


def edges_of(roles: EdgeRoles, kept: Bools, request: Request, report: Report) -> Edges:
    table, records, none = roles.table, roles.records, np.empty(0, np.int32)
    ways = np.full(table.size, FORWARD, np.uint8) if roles.ways is None else roles.ways
    edges = Edges(table, None, none, none, ways, None if request.unit_weights else records.weights)
    edges.geometry, edges.measure, edges.ends = roles.geometry, roles.measure, roles.ends
    edges.states_ways, edges.ordered = roles.ways is not None, records.vertices is not None
    if records.ends is None and not request.names_ends:
        edges.guessed_ends = roles.ends[:2]
    if isinstance(records.ends, Ends):
        _take_ends(edges, records.ends)
    elif roles.ends and not (roles.drawn and _has_gaps(table, edges.guessed_ends)):
        if not kept.all() and _has_gaps(table, roles.ends[:2]):
            edges, kept = edges.take(np.flatnonzero(kept)), kept[kept]
        edges.names, codes = edges.table.names(*roles.ends[:2])
        edges.tails, edges.heads = ints(codes[:, 0]), ints(codes[:, 1])
        if isinstance(table, TextTable) and not table.headed and roles.weights[0] is None:
            _mind_bare_rows(table, edges, request)
    if not kept.all():
        edges = edges.take(np.flatnonzero(kept))
    if edges.names is not None:
        edges.closed = _closed_ends(edges)
        edges = _with_further_ends(edges, roles.ends[2:], report)
    if own := roles.vertices:
        _number_by(edges, own.names, own.table.origin)
    return edges


def _number_by(edges: Edges, names: Sequence[Hashable], origin: str) -> None:
    """Number the ends of `edges` by `names`, in which each must stand."""
    if edges.names is None or edges.names is names:
        return
    spelled = {str(name): position for position, name in enumerate(names)}
    positions = ints([spelled.get(str(name), -1) for name in edges.names])
    tails, heads = positions[edges.tails], positions[edges.heads]
    if len(strays := np.flatnonzero((tails < 0) | (heads < 0))):
        end = (edges.tails if tails[strays[0]] < 0 else edges.heads)[strays[0]]
        raise InputError(
            f"{edges.table.place(int(strays[0]))}: the edge ends at {shown(edges.names[end])}, "
            f"which is not among the vertices of {origin}. Correct it, or add the vertex."
        )
    edges.names, edges.tails, edges.heads = names, tails, heads


def _take_ends(edges: Edges, ends: Ends) -> None:
    size = len(ends.names)
    for some in ends.tails, ends.heads:
        if len(some) and not 0 <= some.min() <= some.max() < size:
            place = edges.table.place(int(np.argmax((some < 0) | (some >= size))))
            raise InputError(f"{place}: an end is not among the graph's {size:,} vertices.")
    edges.names, edges.tails, edges.heads = ends.names, ints(ends.tails), ints(ends.heads)
    edges.ordered = True


def _has_gaps(table: Table, columns: Sequence[int]) -> bool:
    return any(cell in (None, "#N/A") for c in columns for cell in table.distinct(c)[0])


def _closed_ends(edges: Edges) -> list[Hashable]:
    """Our own tables of edges mark the ends that are closed."""
    closed: list[int] = []
    for end, positions in ("source", edges.tails), ("target", edges.heads):
        if (column := first_match(edges.table.header, [f"{end}nothrough"])) is not None:
            closed += positions[marked(edges.table, column)].tolist()
    return [(edges.names or ())[position] for position in closed]


def _with_further_ends(edges: Edges, columns: Sequence[int], report: Report) -> Edges:
    """One more edge from a row's first end to each further one that it names."""
    if not columns:
        return edges
    positions = {name: position for position, name in enumerate(edges.names or ())}
    rows, heads = list(range(edges.table.size)), []
    for column in columns:
        filled = [row for row, cell in enumerate(edges.table.values(column)) if word(cell)]
        names, codes = edges.table.take(np.array(filled, np.intp)).names(column)
        # Gaps make pandas write the bus 3 as 3.0.
        names = [
            n if n in positions or not re.fullmatch(r"\d+\.0", str(n)) else word(n) for n in names
        ]
        rows += filled
        heads += [positions.setdefault(names[code], len(positions)) for code in codes[:, 0]]
    if heads:
        report.note(f"{counted(len(heads), 'more edge')} for {edges.table.listing(columns)}")
        edges = edges.take(np.array(rows))
        edges.names, edges.heads[-len(heads) :] = list(positions), heads
    return edges


def _mind_bare_rows(table: TextTable, edges: Edges, request: Request) -> None:
    """With no header and no weights, much that is no list of edges would pass for one."""
    if request.source is not None or edges.table is not table:
        return
    names = edges.names or ()
    if len(table.header) > 2:
        known = set(names)
        thirds = [(row, cell) for row, cell in enumerate(table.values(2)) if cell is not None]
        if thirds and len(set(table.rows.widths[table.body].tolist())) > 1:
            row = next((row for row, cell in thirds if cell in known), thirds[0][0])
            raise table.rows.error(
                table.body[row],
                "is not one edge. Give two names in each row, with quotes around any that has a "
                "space; or, to leave out the rest, give --source 1 --target 2.",
            )
    if table.size < 3:
        return
    first = table.rows[table.body[0]]
    apart = min(edges.tails[1:].min(), edges.heads[1:].min()) > 1 and not first[0].isdigit()
    if apart or first == [str(len(names)), str(table.size - 1)]:
        notice(
            f"{table.place(0)}: read {shown(table.rows.delimiter.join(first))} as an edge; if it "
            'is a header, make it "source" and "target"'
        )
