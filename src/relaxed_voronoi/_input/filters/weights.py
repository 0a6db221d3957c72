"""The weights and speeds of the rows that are kept."""

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.report import Report
from ..._runtime.arrays import Bools, Floats
from ..._runtime.options import as_number
from ..records.cells import as_float, as_seconds, word
from ..records.edges import BACKWARD, BOTH, FORWARD, Edges
from ..records.request import Request
from ..records.table import Table
from ..roles.choose import EdgeRoles
from ..roles.weights import mind_units


def weighed(edges: Edges, roles: EdgeRoles, request: Request, report: Report) -> Edges:
    """A row whose two directions differ in weight or speed becomes two edges."""
    table = edges.table
    if roles.weights[1] is not None or roles.speeds[1] is not None:
        uneven = _differ(table, *roles.weights) | _differ(table, *roles.speeds)
        split = np.flatnonzero(uneven & (edges.ways == BOTH))
        edges = edges.take(np.concatenate([np.arange(table.size), split]))
        edges.ways[split], edges.ways[table.size :] = FORWARD, BACKWARD
    if (column := roles.weights[0]) is not None:
        edges.weight, edges.weights = table.header[column], _values(edges, column, roles.weights[1])
        _fill_gaps(edges, roles.records.fill, request)
        _mind_durations(table, column, report)
        mind_units(table, report)
    if (column := roles.speeds[0]) is not None:
        edges.speeds = _values(edges, column, roles.speeds[1])
    elif request.speed is not None and table.size:
        speed = as_number(as_float(request.speed), "the speed", least=0)
        edges.speeds = np.full(edges.table.size, speed)
    return edges


def _differ(table: Table, column: int | None, twin: int | None) -> Bools:
    if column is None or twin is None:
        return np.zeros(table.size, np.bool_)
    back = table.numbers(twin)
    differ: Bools = (table.numbers(column) != back) & ~np.isnan(back)
    return differ


def _values(edges: Edges, column: int, twin: int | None) -> Floats:
    """Each edge's value for the way that it leads. A blank for the way back means the same."""
    ahead = edges.table.numbers(column)
    if twin is None:
        return ahead
    back = edges.table.numbers(twin)
    return np.where((edges.ways == BACKWARD) & ~np.isnan(back), back, ahead)


def _mind_durations(table: Table, column: int, report: Report) -> None:
    cells = table.take(np.arange(min(table.size, 200))).values(column)
    timed = [as_seconds(cell) is not None for cell in cells]
    if not any(timed):
        return
    report.note(f"{shown(table.header[column])} holds durations, which count in seconds")
    for row in (r for r, cell in enumerate(cells) if not timed[r] and word(cell) not in ("", "0")):
        raise InputError(
            f"{table.place(row)}: {shown(cells[row])} stands among durations, and has no unit. "
            "Write it as they are, such as 0:05:00."
        )


def _fill_gaps(edges: Edges, fill: float | None, request: Request) -> None:
    assert edges.weights is not None
    missing, name = np.isnan(edges.weights), shown(edges.weight)
    if not (count := int(missing.sum())):
        return
    if request.default_weight is not None:
        fill = request.default_weight
        notice(f"gave the default weight to {counted(count, 'edge')} without {name}")
    elif fill is None:
        raise InputError(
            f"{edges.table.place(int(missing.argmax()))}: the weight {name} is missing or NaN "
            f"({counted(count, 'edge')} in all). Give such edges one with --default-weight "
            "(default_weight= in Python)."
        )
    edges.weights[missing] = fill
