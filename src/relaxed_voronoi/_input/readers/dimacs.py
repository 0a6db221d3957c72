"""The DIMACS challenges' graphs (`p sp`, `p edge`, ...), and their coordinates (`p aux sp co`)."""

import numpy as np

from ..._errors import InputError, notice
from ..._runtime.arrays import Bools, Longs
from ..build.edges import EdgeList
from ..geometry.geometry import fits_the_globe
from ..records.parts import Part, Request, VertexList
from ..source import Source
from ..text.rows import Rows


def read(source: Source, request: Request) -> list[Part]:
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
    edges = EdgeList(
        names,
        rows.vertices(rows.column(listed, lettered), names),
        rows.vertices(rows.column(listed, lettered + 1), names),
        rows.numbers(rows.column(listed, width - 1), "the weight") if weighted else None,
        directed=bool(rows.starting("aA").any()),
        place=lambda edge: rows.place(listed[edge]),
    )
    if words[1] in ("max", "min"):
        supplied = np.flatnonzero(rows.starting("nN"))
        edges.terminals = (rows.vertices(rows.column(supplied, 1), names) + 1).tolist()
    return [edges]


def _only(rows: Rows, wanted: Bools, others: str = "") -> Longs:
    stray = ~(wanted | rows.starting("cCpP#%" + others))
    if stray.any():
        raise rows.error(int(stray.argmax()), 'is no DIMACS line. A comment starts with "c".')
    return np.flatnonzero(wanted)


def _coordinates(rows: Rows, problem: int, request: Request) -> VertexList:
    names = range(1, rows.count(problem, " ".join(rows[problem][4:]), "vertices") + 1)
    listed = _only(rows, rows.starting("vV"))
    rows.require_count(problem, len(names), len(listed), "vertices")
    rows.require_width(listed, (4,), "v vertex x y")
    points = np.full((len(names), 2), np.nan)
    positions = rows.vertices(rows.column(listed, 1), names)
    rows.require_distinct(listed, positions)
    points[positions] = rows.points(listed, 2, 2)
    table = VertexList(rows.source.name, names, points)
    # The challenge's roads are in millionths of a degree. No UTM zone reaches so far east or north.
    large = (np.abs(points) > (1e6, 1e7)).any() or (
        request.geographic and not fits_the_globe(points)
    )
    whole = not (points % 1).any()
    if request.geographic is not False and large and whole and fits_the_globe(points / 1e6):
        notice(
            f"{rows.source.name}: read x and y as millionths of a degree; if they are not, give "
            "--no-geographic (geographic=False in Python)"
        )
        table.coordinates, table.geographic = points / 1e6, True
    return table
