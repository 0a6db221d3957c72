"""MATPOWER's case files. They are programs, of which only the matrices are read; none is run."""

import re
from collections.abc import Iterator

from ...._errors import InputError, counted, notice, shown
from ...records.cells import as_float
from ...records.records import Records
from ...records.request import Request
from ...source import Source
from .grid import Grid

_IGNORED = re.compile(
    r"""^[ \t]*[%#]\{[ \t\r]*\n.*?^[ \t]*[%#]\}|[%#][^\n]*|(?<![\w)\]}.])'[^'\n]*'|"[^"\n]*\"""",
    re.M | re.S,
)
_FIELD = r"(?:^|;)[ \t]*(?:\w+\.)?(bus|gen|branch|dcline)[ \t]*"
_MATRIX = re.compile(_FIELD + r"=\s*\[([^][=]*)\](?=[ \t\r]*(?:[;,]|$))", re.M)
_ASSIGNMENT = re.compile(_FIELD + r"(?:\([^\n=]*\)[ \t]*)?[-+*/]?=", re.M)
#: Where MatACDC and PowerModels list further ways between buses.
_EXTRA = re.compile(r"^[ \t]*\w+\.(branchdc|dcbranch|switch)[ \t]*=\s*\[\s*\d", re.M)
_ROW = re.compile(r"(?:\.\.\.[^\n]*\n|[^;\n])+")
#: The columns that are used, by their numbers in MATPOWER's manual.
_COLUMNS = {
    "bus": {"id": 1, "type": 2, "load": 3, "area": 7, "voltage": 10, "zone": 11},
    "gen": {"bus": 1, "status": 8, "most": 9},
    "branch": {"from": 1, "to": 2, "r": 3, "x": 4, "rating": 6, "tap": 9, "status": 11},
    "dcline": {"from": 1, "to": 2, "status": 3},
}
_ISOLATED = 4
_Rows = list[tuple[str, dict[str, float]]]


def read(source: Source, request: Request) -> list[Records]:
    grid, matrices = Grid(source.name), _matrices(source)
    for place, bus in matrices["bus"]:
        name, kind = _whole(bus.pop("id")), bus.pop("type")
        bus["area"], bus["zone"] = _whole(bus["area"]), _whole(bus["zone"])
        grid.add_bus(place, name, {**bus, "in_service": kind != _ISOLATED})
    for place, generator in matrices.get("gen", []):
        if generator["status"] > 0:
            grid.add_source(place, _whole(generator["bus"]), generator["most"])
    for number, (place, branch) in enumerate(matrices["branch"], 1):
        columns = {
            "component": "transformer" if branch["tap"] else "line",
            "name": number,
            "reactance": abs(branch["x"]),
            "resistance": abs(branch["r"]),
            "capacity": branch["rating"] or float("inf"),
            "in_service": branch["status"] > 0,
        }
        grid.add_edge(place, _whole(branch["from"]), _whole(branch["to"]), columns)
    for number, (place, line) in enumerate(matrices.get("dcline", []), 1):
        columns = {"component": "dcline", "name": number, "reactance": 0.0, "resistance": 0.0}
        columns["in_service"] = line["status"] > 0
        grid.add_edge(place, _whole(line["from"]), _whole(line["to"]), columns)
    if count := sum(line["status"] > 0 for _, line in matrices.get("dcline", [])):
        notice(
            f"{source.name}: took 0 as the reactance of {counted(count, 'DC line')}; "
            "--where component=line,transformer (where= in Python) leaves them out"
        )
    meaning = "MATPOWER has no lengths: a branch's reactance, without its sign, stands for one"
    return [grid.weighed("reactance", meaning)]


def _matrices(source: Source) -> dict[str, _Rows]:
    text = source.text.decode().replace("\r\n", "\n")
    code = _IGNORED.sub(lambda ignored: "\n" * ignored[0].count("\n"), text)
    if sum(map(code.count, "[{")) > sum(map(code.count, "]}")):
        line = code.count("\n", 0, max(map(code.rfind, "[{"))) + 1
        raise InputError(f"{source.at(line)}: this matrix does not end. Is the file cut short?")
    matrices: dict[str, _Rows] = {}
    unread = []
    for assignment in _ASSIGNMENT.finditer(code):
        if matrix := _MATRIX.match(code, assignment.start()):
            first = code.count("\n", 0, matrix.start(2)) + 1
            matrices[matrix[1]] = list(_rows(source, matrix[1], matrix[2], first))
        else:
            unread.append(code.count("\n", 0, assignment.end()) + 1)
    for name in ("bus", "branch"):
        if name not in matrices:
            raise InputError(
                f'{source.name} has no matrix "mpc.{name} = [...];". Is the file cut short? If a '
                "program builds the case, save it with MATPOWER's savecase."
            )
    if unread:
        notice(
            f"{source.at(unread[0])}: did not run {counted(len(unread), 'statement')} that would "
            "change the matrices. To read their result, save the case with MATPOWER's savecase"
        )
    if extra := _EXTRA.findall(code):
        notice(f"{source.name}: left out the matrix {' and '.join(extra)}, whose rows join buses")
    return matrices


def _rows(
    source: Source, name: str, body: str, line: int
) -> Iterator[tuple[str, dict[str, float]]]:
    wanted, width, counted_to = _COLUMNS[name], 0, 0
    for row in _ROW.finditer(body):
        line, counted_to = line + body.count("\n", counted_to, row.start()), row.start()
        if not (cells := re.sub(r"\.\.\..*|,", " ", row[0]).split()):
            continue
        width = width or max(len(cells), *wanted.values())
        if len(cells) != width:
            raise InputError(
                f"{source.at(line)}: this row of mpc.{name} has {counted(len(cells), 'value')}, "
                f"and needs {width}. Correct it; a number takes a decimal point, not a comma."
            )
        place = source.at(line)
        yield place, {key: _number(place, key, cells[column - 1]) for key, column in wanted.items()}


def _number(place: str, key: str, cell: str) -> float:
    number = as_float(re.sub(r"(?<=[\d.])[dD](?=[-+\d])", "e", cell))
    if number is None and key == "voltage":  # Such as 135/sqrt(3). No distance depends on it.
        return float("nan")
    if number is None:
        raise InputError(
            f"{place}: {shown(cell)} is not a number, and the file is never run. Write its value, "
            "or save the case with MATPOWER's savecase."
        )
    return number


def _whole(number: float) -> float:
    return int(number) if number.is_integer() else number
