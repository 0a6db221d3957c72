"""pandapower's nets, and the JSON in which it saves them. No object in a file is ever made."""

import json
from collections.abc import Callable, Hashable, Iterator
from itertools import combinations
from typing import Any

from ...._errors import InputError, counted, notice
from ...records.records import Records
from ...records.request import Request
from ...records.table import Table, table_of_columns
from ...source import Source, library_errors
from ...text.json import parse_json
from ..elements import Row
from .grid import Grid, flag_in, number_in, rows_of

#: For each kind of branch: the columns of its buses, and the letter by which switches name it.
_BRANCHES = {
    "line": (("from_bus", "to_bus"), "l"),
    "trafo": (("hv_bus", "lv_bus"), "t"),
    "trafo3w": (("hv_bus", "mv_bus", "lv_bus"), "t3"),
    "impedance": (("from_bus", "to_bus"), ""),
    "tcsc": (("from_bus", "to_bus"), ""),
    "dcline": (("from_bus", "to_bus"), ""),
    "line_dc": (("from_bus_dc", "to_bus_dc"), ""),
    "vsc": (("bus", "bus_dc"), ""),
}
#: The columns whose sum is an element's power.
_LOADS = {
    "load": ["p_mw"],
    "motor": ["pn_mech_mw"],
    "asymmetric_load": ["p_a_mw", "p_b_mw", "p_c_mw"],
}
_SOURCES = {
    "ext_grid": [],
    "gen": ["p_mw"],
    "sgen": ["p_mw"],
    "asymmetric_sgen": ["p_a_mw", "p_b_mw", "p_c_mw"],
}
#: A table by its name, with its index as the column "index"; or None.
_Tables = Callable[[str], Table | None]


def read(source: Source, request: Request) -> list[Records]:
    net = parse_json(source)
    with library_errors(source.name, "a pandapower net"):
        net = _decoded(net["_object"])
        saved = {
            name: _decoded(value["_object"])
            for name, value in net.items()
            if isinstance(value, dict) and value.get("_class") == "DataFrame"
            if not name.startswith("res_")
        }

    def tables(name: str) -> Table | None:
        if name not in saved:
            return None
        with library_errors(source.name, "a pandapower net"):
            frame = saved[name]
            cells = zip(*frame["data"], strict=True)
            columns = dict(zip(frame["columns"], cells, strict=bool(frame["data"])))
            return _table(source.name, name, frame["index"], columns)

    return [_records(source.name, tables, request)]


def convert(net: Any, request: Request) -> list[Records]:
    def tables(name: str) -> Table | None:
        if name not in net:
            return None
        frame = net[name].astype(object)
        frame = frame.where(frame.notna(), None)
        return _table("the net", name, frame.index.tolist(), frame.to_dict("list"))

    return [_records("the net", tables, request)]


def _decoded(value: Any) -> Any:
    return json.loads(value) if isinstance(value, str) else value


def _plain(cell: Any) -> Hashable:
    return cell if isinstance(cell, Hashable) else json.dumps(cell, default=str)


def _table(origin: str, name: str, index: list[int], columns: dict[str, Any]) -> Table:
    """In the order of the index, which a file need not keep."""
    order = sorted(range(len(index)), key=index.__getitem__)
    columns = {
        key: [_plain(cells[i]) for i in order]
        for key, cells in (columns | {"index": index}).items()
    }
    return table_of_columns(origin, columns, lambda row: f"{origin}, {name} {index[order[row]]}")


def _records(origin: str, tables: _Tables, request: Request) -> Records:
    if tables("bus") is None:
        raise InputError(f"{origin} has no table of buses. Save it with pandapower's to_json.")
    grid = Grid(origin)
    for kind in ("bus", "bus_dc"):
        for place, row in rows_of(tables(kind)):
            row["in_service"] = flag_in(place, row, "in_service")
            if (point := _geometry(row)) and point.get("type") == "Point":
                row.update(zip("xy", point.get("coordinates", ()), strict=False))
            grid.add_bus(place, _bus(row.pop("index"), kind), row)
    for _, row in rows_of(tables("bus_geodata")):  # Before version 3.
        grid.vertices.get(row["index"], {}).update((a, row[a]) for a in "xy" if a in row)
    for place, bus, power in _powers(tables, _LOADS):
        grid.add_load(place, bus, power)
    for place, bus, power in _powers(tables, _SOURCES):
        grid.add_source(place, bus, power)
    _add_branches(grid, tables)
    lengths = [edge.get("length_km") for edge in grid.edges if edge["component"] == "line"]
    if request.weight is None and len(lengths) > 1 and set(lengths) == {1}:
        notice(
            f"{origin}: every line is 1 km long, as in a converted case, so distances count lines. "
            "For reactances, give --weight x_ohm_per_km --default-weight 0"
        )
    return grid.weighed(
        "length_km",
        "lines have their length in km; transformers, switches and other branches have 0",
        "a branch behind an open switch is out of service",
    )


def _add_branches(grid: Grid, tables: _Tables) -> None:
    switches = list(rows_of(tables("switch"), "bus", "element", "et"))
    opened = {
        (row["et"], row["element"], row["bus"] if row["et"] == "t3" else None)
        for place, row in switches
        if not flag_in(place, row, "closed")
    }
    for kind, (titles, letter) in _BRANCHES.items():
        for place, row in rows_of(tables(kind), *titles):
            buses, in_service = (
                [_bus(row.pop(t), t) for t in titles],
                flag_in(place, row, "in_service"),
            )
            row["component"] = kind
            if not kind.startswith("line"):
                row["length_km"] = 0.0
            if line := _geometry(row):
                row["geometry"] = line
            # A switch on one winding of three leaves the other two joined.
            for ends in combinations(buses, 2):
                cut = any((letter, row["index"], bus) in opened for bus in (None, *ends))
                grid.add_edge(place, *ends, row | {"in_service": in_service and not cut})
    for place, row in switches:
        if row["et"] == "b":
            own = {"component": "switch", "index": row["index"], "name": row.get("name")}
            own |= {"length_km": 0.0, "in_service": flag_in(place, row, "closed")}
            grid.add_edge(place, _bus(row["bus"]), _bus(row["element"]), own)
    for kind in ("b2b_vsc", "vsc_stacked", "vsc_bipolar"):
        if (table := tables(kind)) and table.size:
            notice(
                f"{grid.origin}: left out {counted(table.size, 'converter')} of the table {kind}"
            )


def _powers(tables: _Tables, kinds: dict[str, list[str]]) -> Iterator[tuple[str, Hashable, float]]:
    for kind, titles in kinds.items():
        for place, row in rows_of(tables(kind), "bus"):
            if flag_in(place, row, "in_service"):
                power = sum(number_in(place, row, title) for title in titles)
                yield place, _bus(row["bus"]), power * number_in(place, row, "scaling", 1.0)


def _bus(index: Any, title: str = "") -> Hashable:
    """DC buses are numbered apart from the others."""
    whole = int(index) if isinstance(index, float) and index.is_integer() else index
    return (
        f"dc{whole}" if title.endswith("_dc") else whole if isinstance(whole, int) else str(whole)
    )


def _geometry(row: Row) -> Row | None:
    """Takes the row's GeoJSON out of it. It is only for drawing, so a faulty one is left out."""
    try:
        geometry = _decoded(row.pop("geo", None))
    except ValueError:
        return None
    return geometry if isinstance(geometry, dict) else None
