"""The DIMACS challenges' graphs (`p sp`, `p edge`, ...), and their coordinates (`p aux sp co`)."""

import numpy as np

from ..._errors import InputError, notice
from ..._runtime.arrays import Bools, Longs
from ..records.records import Records
from ..records.request import Request
from ..source import Source
from ..text.rows import Rows


def read(source: Source, request: Request) -> list[Records]:
    rows = Rows(source)
    problems = np.flatnonzero(rows.starting("pP"))
    if len(problems) == 0:
        raise InputError(f'{source.name} has no line "p sp vertices arcs". Is it a DIMACS file?')
    if len(problems) > 1:
        raise rows.error(problems[1], "is a second problem. Keep one graph in each file.")
    problem = int(problems[0])
    words = [word.lower() for word in rows[problem]]
    if words[1:4] == ["aux", "sp", "co"]:
        return [_coordinates(rows, problem, request)]
    rows.require_width(problems, (4,), "p sp vertices arcs")
    names = range(1, rows.count(problem, words[2], "vertices") + 1)
    # The PACE challenges leave out the letter before an edge.
    lettered = int(rows.starting("aAeE").any())
    listed = _only(rows, rows.starting("aAeE" if lettered else "0123456789"), "nNvV")
    rows.require_count(problem, rows.count(problem, words[3], "edges"), len(listed), "edges")
    weighted = words[1] == "sp" or bool((rows.widths[listed] > lettered + 2).any())
    # A minimum-cost flow's arc has two capacities before its cost.
    width = lettered + (5 if words[1] == "min" else 2 + weighted)
    rows.require_width(listed, (width,), "a vertex vertex weight")
    weights = rows.numbers(rows.column(listed, width - 1), "the weight") if weighted else None
    edges = rows.edges(listed, lettered, names, weights, rows.starting("aA")[listed])
    if words[1] in ("max", "min"):
        supplied = np.flatnonzero(rows.starting("nN"))
        edges.terminals = (rows.vertices(rows.column(supplied, 1), names) + 1).tolist()
    return [edges]


def _only(rows: Rows, wanted: Bools, others: str = "") -> Longs:
    stray = ~(wanted | rows.starting("cCpP#%" + others))
    if stray.any():
        raise rows.error(int(stray.argmax()), 'is no DIMACS line. A comment starts with "c".')
    return np.flatnonzero(wanted)


def _coordinates(rows: Rows, problem: int, request: Request) -> Records:
    names = range(1, rows.count(problem, " ".join(rows[problem][4:]), "vertices") + 1)
    listed = _only(rows, rows.starting("vV"))
    rows.require_count(problem, len(names), len(listed), "vertices")
    rows.require_width(listed, (4,), "v vertex x y")
    rows.require_distinct(listed, rows.vertices(rows.column(listed, 1), names))
    table = rows.places(listed, names)
    points = np.column_stack([table.numbers(0), table.numbers(1)])
    # The challenge's roads are in millionths of a degree. No UTM zone reaches so far east or north.
    reach = np.abs(points).max(axis=0, initial=0) / (360, 90)
    large = (np.abs(points) > (1e6, 1e7)).any() or (request.geographic and reach.max() > 1)
    whole = not (points % 1).any()
    if request.geographic is not False and large and whole and reach.max() <= 1e6:
        notice(
            f"{rows.source.name}: read x and y as millionths of a degree; if they are not, give "
            "--no-geographic (geographic=False in Python)"
        )
        table.cells, table.geographic = (points.T / 1e6).__getitem__, True
    return Records(vertices=table, names=names)
