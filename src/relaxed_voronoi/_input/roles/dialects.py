"""How each tool writes direction in a table."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._errors import InputError, shown
from ..._graph.report import Report
from ..records.cells import TRUTHS, word
from ..records.columns import find_column, first_match, plain
from ..records.edges import BACKWARD, BOTH, FORWARD, NEITHER, Ways
from ..records.request import Request
from ..records.table import Table


class Dialect(NamedTuple):
    tool: str
    #: The name of the column that tells direction.
    column: str
    #: What its cells mean. None if each row leads from its first end to its second regardless.
    meanings: Mapping[str, int] | None
    #: Columns that stand beside it, by their plain names.
    beside: tuple[str, ...] = ()
    #: A cell that only this tool writes, of which there must be one.
    sign: str = ""


def _meanings(forward: str, backward: str, both: str, blank: int = BOTH) -> dict[str, int]:
    words = {FORWARD: forward, BACKWARD: backward, BOTH: both}
    return {"": blank} | {cell: way for way, cells in words.items() for cell in cells.split()}


_YES, _NO = (" ".join(w for w in TRUTHS if TRUTHS[w] is truth) for truth in (True, False))
_ONE_WAY = "(is[ _]?)?one[ _-]?way"
_OSM = _meanings(
    f"{_YES} forward", "-1 reverse reversed backward", f"{_NO} both unknown reversible alternating"
)
_SIGNED = _meanings(
    "1 ab ft forward one-way oneway", "-1 ba tf backward reverse", "0 b both two-way twoway"
)
#: The first that fits a table's header and cells is taken.
DIALECTS = (
    Dialect("OSMnx's GeoPackage", "oneway", _OSM, beside=("u", "v", "from", "to")),
    Dialect("OSMnx", "oneway", None, beside=("u", "v", "key|reversed")),
    Dialect("Geofabrik", _ONE_WAY, _meanings("f", "t", "b"), sign="[FTBb]"),
    Dialect("ArcGIS", _ONE_WAY, _meanings("ft", "tf", "b both") | {"n": NEITHER}, sign="(?i)ft|tf"),
    Dialect("OpenStreetMap", _ONE_WAY, _OSM),
    Dialect("osm2pgrouting", "one_way", _meanings("1", "-1", "0 2 3")),
    Dialect("GMNS", "(is_?)?directed", _meanings(_YES, "", _NO, blank=FORWARD)),
    Dialect("AequilibraE", "direction|dir", _SIGNED, sign=".+"),
    Dialect("Gephi", "type", _meanings("directed", "", "undirected mutual"), sign="(?i).*directed"),
    Dialect("a table of streets", "(is_?)?(two[ _-]?way|bidirectional)", _meanings(_NO, "", _YES)),
    Dialect("OpenStreetMap", "other_tags", _OSM, beside=("highway",)),
    Dialect("Path4GMNS", "from_node_id", None, beside=("tonodeid", "linkid")),
)
#: The others tell traffic rules, which do not bind walkers.
_MODELS = "GMNS", "AequilibraE", "Gephi"
#: From a column's plain name to that of its values for the way back.
_TWINS = (
    (r"(.+)", r"reverse\1"),
    (r"(.+)", r"\1reverse"),
    (r"cost", r"rcost"),
    (r"cost", r"reverseco"),  # A Shapefile has ten letters for a name.
    (r"(.+)ab", r"\1ba"),
    (r"ab(.+)", r"ba\1"),
    (r"ft(.+)", r"tf\1"),
    (r"(.+)forward", r"\1backward"),
)
#: What osm2po and some recipes for pgRouting charge for a way that is closed.
_PROHIBITIVE = 1_000_000


class Direction(NamedTuple):
    ways: Ways
    columns: tuple[int, ...]
    #: Whether these are traffic rules, which do not bind walkers.
    for_vehicles: bool = False


def twin_of(table: Table, column: int | None) -> int | None:
    """The column with the same values for the way back: `reverse_cost` for `cost`."""
    if column is None:
        return None
    names = list(map(plain, table.header))
    twins = (m.expand(other) for own, other in _TWINS if (m := re.fullmatch(own, names[column])))
    found = (names.index(twin) for twin in twins if twin in names)
    return next((c for c in found if table.is_numeric(c) or table.distinct(c)[0] == [None]), None)


def direction_of(
    table: Table, weight: int | None, request: Request, report: Report
) -> Direction | None:
    """What the columns say of each row's direction, if anything."""
    found = _by_dialect(table, request, report)
    costs = weight, first_match(table.header, ["cost"]), first_match(table.header, ["costs"])
    cost = next((column for column in costs if twin_of(table, column) is not None), None)
    back = twin_of(table, cost)
    if cost is None or back is None:
        return found
    ahead, behind = table.numbers(cost), table.numbers(back)
    shut = [(v < 0) | ((v == _PROHIBITIVE) & (cost != weight)) for v in (ahead, behind)]
    if found is None:  # With nothing else to tell direction, a way that has no cost is closed.
        shut = [shut[0] | (np.isnan(ahead) & (behind >= 0)), shut[1] | np.isnan(behind)]
    ways = (FORWARD * ~shut[0] + BACKWARD * ~shut[1]).astype(np.uint8)
    if found is None:
        return Direction(ways, (cost, back))
    return Direction(ways & found.ways, (*found.columns, cost, back))


def _by_dialect(table: Table, request: Request, report: Report) -> Direction | None:
    header, misfit = table.header, None
    for dialect in DIALECTS:
        for column in (c for c, n in enumerate(header) if re.fullmatch(dialect.column, n, re.I)):
            if any(first_match(header, [other]) is None for other in dialect.beside):
                continue
            if dialect.meanings is None:
                if misfit is None:
                    report.note(f"each row leads from its first end to its second ({dialect.tool})")
                    return Direction(np.full(table.size, FORWARD, np.uint8), ())
                continue
            cells, codes = _tag(table, column, "oneway")
            filled = (str(cell) for cell in cells if cell is not None)
            if dialect.sign and not any(re.fullmatch(dialect.sign, cell) for cell in filled):
                continue
            ways = np.array([dialect.meanings.get(word(cell), -1) for cell in cells], np.int8)[
                codes
            ]
            if (ways < 0).any():
                row = int(ways.argmin())
                if misfit is None or np.mean(ways < 0) < misfit[0]:
                    misfit = float(np.mean(ways < 0)), column, row, cells[codes[row]], dialect
                continue
            report.note(f"{shown(header[column])} tells direction as in {dialect.tool}")
            if dialect.meanings is _OSM:
                ways[np.array([not word(c) for c in cells], bool)[codes] & _implied(table)] = (
                    FORWARD
                )
            return Direction(ways.astype(np.uint8), (column,), dialect.tool not in _MODELS)
    if misfit is not None and request.directed is not False:
        _mind_misfit(table, request, report, *misfit)
    return None


def _tag(table: Table, column: int, key: str) -> tuple[list[Any], Any]:
    """As `Table.distinct`. GDAL packs most of OpenStreetMap's tags into one column."""
    cells, codes = table.distinct(column)
    if table.header[column] == "other_tags":
        found = (re.search(f'"{key}"=>"([^"]*)"', str(cell)) for cell in cells)
        cells = [match and match[1] for match in found]
    return cells, codes


def _implied(table: Table) -> Any:
    """Roundabouts and motorways are one-way unless they say otherwise."""
    implied = np.zeros(table.size, bool)
    for key, kinds in ("junction", ("roundabout", "circular")), ("highway", ("motorway",)):
        found = (find_column(table.header, name) for name in (key, "other_tags"))
        if (column := next((c for c in found if c is not None), None)) is not None:
            cells, codes = _tag(table, column, key)
            implied |= np.array([word(cell) in kinds for cell in cells], bool)[codes]
    return implied


def _mind_misfit(
    table: Table,
    request: Request,
    report: Report,
    share: float,
    column: int,
    row: int,
    cell: object,
    dialect: Dialect,
) -> None:
    """A column "direction" that holds no direction of ours may be a bearing, or "north"."""
    name = table.header[column]
    fault = f"{table.place(row)}: {shown(cell)} under {shown(name)} is no known direction"
    sure = share < 0.5 or dialect.tool != "AequilibraE"
    if request.directed and sure:
        known = ", ".join(list(filter(None, dialect.meanings or ()))[:12])
        raise InputError(f"{fault}, such as {known}. Correct it, or rename the column.")
    if request.directed or sure:
        report.leave(name, "--directed", f"{fault}, so the column was not used for --directed")
