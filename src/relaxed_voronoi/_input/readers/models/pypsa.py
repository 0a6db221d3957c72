"""PyPSA's networks, and the folders of CSV files in which it saves them."""

import csv
import re
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ...._errors import InputError, counted, notice, shown
from ...._graph.pieces import pieces_of
from ...records.records import Records
from ...records.request import Request
from ...records.table import Table
from ...source import Source
from .. import delimited
from ..elements import Row
from ..from_frame import frame_table
from .grid import Grid, flag_in, number_in, rows_of

#: For each table of branches: what PyPSA calls one of them, and the column of its capacity.
_BRANCHES = {
    "lines": ("Line", "s_nom"),
    "transformers": ("Transformer", "s_nom"),
    "links": ("Link", "p_nom"),
    "processes": ("Process", "p_nom"),
}
#: A table by the name of its file, with its index as the first column; or None.
_Tables = Callable[[str], Table | None]


def read(source: Source, request: Request) -> list[Records]:
    @cache
    def tables(name: str) -> Table | None:
        file = source.member(f"{name}.csv")
        return None if file is None else _whole_table(file)

    if (buses := tables("buses")) is None:
        raise InputError(f"{source.name} is not a folder with buses.csv. Name PyPSA's folder.")
    if "bus_id" in buses.header[:1]:
        return _extract(buses, tables)
    systems = [row.get("srid") for _, row in rows_of(tables("network"))]
    return [_records(source.name, tables, f"EPSG:{systems[0]}" if any(systems) else None, request)]


def convert(network: Any, request: Request) -> list[Records]:
    def tables(name: str) -> Table | None:
        component, _, series = name.partition("-")
        frame = (
            getattr(network, f"{component}_t")[series] if series else getattr(network, name, None)
        )
        if frame is None:
            return None
        # With scenarios, each component is listed once for each of them.
        if "scenario" in frame.index.names:
            frame = frame.droplevel("scenario").pipe(lambda f: f[~f.index.duplicated()])
        if "scenario" in frame.columns.names:
            frame = frame.droplevel("scenario", axis=1).T.groupby(level=0).mean().T
        named = frame.set_axis(frame.index.to_flat_index().rename("")).reset_index()
        return frame_table(named, f"the network's {name}")

    return [_records("the network", tables, network.crs, request)]


def _whole_table(file: Source) -> Table:
    """PyPSA takes a cell that is not there for its default, and so would we."""
    table, last = delimited.table(file), file.text.rpartition(b"\n")[2].decode()
    cells = next(csv.reader([last[:100_000].strip()]), [])
    if table.size and 1 < len(cells) < len(table.header):
        raise InputError(f"{table.place(table.size - 1)} ends too soon. Is the file cut short?")
    return table


def _extract(buses: Table, tables: _Tables) -> list[Records]:
    """GridKit and PyPSA-Eur give plain tables the same names, with other columns and units."""
    parts = [Records(vertices=buses)]
    for kind in ("lines", "links", "transformers", "converters"):
        if table := tables(kind):
            zeros = None if kind in ("lines", "links") else np.zeros(table.size)
            parts.append(Records(table, weights=zeros))
    return parts


def _records(origin: str, tables: _Tables, crs: object, request: Request) -> Records:
    grid = Grid(origin)
    for place, name, row in _named(tables("buses")):
        row.update((axis, number_in(place, row, axis)) for axis in "xy")
        grid.add_bus(place, name, {"carrier": "AC"} | row)
    if not grid.vertices:
        raise InputError(f"{origin} has no buses. Is it the right network?")
    if not any(row["x"] or row["y"] for row in grid.vertices.values()):  # The default is 0, 0.
        for row in grid.vertices.values():
            del row["x"], row["y"]
    _add_powers(grid, tables)
    for kind, (component, capacity) in _BRANCHES.items():
        for place, name, row in _named(tables(kind), "bus0", "bus1"):
            first, *others = (str(row.pop(title)) for title in _ports(row))
            row |= {
                "name": name,
                "component": component,
                "length": 0.0 if kind == "transformers" else number_in(place, row, "length"),
                "capacity": number_in(place, row, capacity),
                "active": flag_in(place, row, "active"),
            }
            for other in others:
                grid.add_edge(place, first, other, row)
    if request.weight in (None, "length") and not request.where:
        _notice_free_ways(grid)
    notes, defaults = ["lengths are in km, and 0 for transformers"], dict[str, object](busmap=True)
    if len({row["carrier"] for row in grid.vertices.values()}) > 1:
        defaults["regions"] = "carrier"
        notes.append("by default, buses of different carriers stay in different clusters")
    if _one_source_for_each_substation(grid):
        defaults["together"] = {"component": "Transformer"}
        notes.append("by default, the two ends of a transformer stay in one cluster")
    return grid.weighed("length", *notes, crs=crs or "EPSG:4326", defaults=defaults)


def _named(table: Table | None, *needed: str) -> list[tuple[str, str, Row]]:
    """Each row's place, its name, and its other cells. PyPSA's names are always text."""
    title = table.header[0] if table else ""
    return [(at, str(row.pop(title)), row) for at, row in rows_of(table, title, *needed)]


def _ports(row: Row) -> list[str]:
    return sorted((t for t in row if re.fullmatch(r"bus\d+", t)), key=lambda t: int(t[3:]))


def _add_powers(grid: Grid, tables: _Tables) -> None:
    """A load that changes over time counts with its mean."""
    series = tables("loads-p_set")
    varying = {name: i for i, name in enumerate(series.header)} if series and series.size else {}
    for place, name, row in _named(tables("loads"), "bus"):
        if flag_in(place, row, "active"):
            power = number_in(place, row, "p_set")
            if series and name in varying:
                power = float(np.nan_to_num(series.numbers(varying[name])).mean())
            grid.add_load(place, str(row["bus"]), power)
    for place, _, row in _named(tables("generators"), "bus"):
        if flag_in(place, row, "active"):
            grid.add_source(place, str(row["bus"]), number_in(place, row, "p_nom"))


def _notice_free_ways(grid: Grid) -> None:
    """PyPSA's default length is 0, which makes a short cut of a cable or of a shared fuel bus."""
    _, tails, heads = grid.ends()
    places = [(bus.get("x"), bus.get("y")) for bus in grid.vertices.values()]
    free = {
        (edge["component"], edge["name"]): None
        for edge, tail, head in zip(grid.edges, tails, heads, strict=True)
        if edge["active"] and not edge["length"] and edge["component"] != "Transformer"
        if places[tail] != places[head]
    }
    if free and any(edge["length"] for edge in grid.edges):
        component, name = next(iter(free))
        notice(
            f"{grid.origin}: took 0 km for {counted(len(free), 'branch', 'branches')} without a "
            f"length between buses in different places, such as the {component} {shown(name)}. "
            "Give them lengths, or choose branches with --where (where= in Python)"
        )


def _one_source_for_each_substation(grid: Grid) -> bool:
    """Buses that transformers join share a cluster, so only the greatest can be a terminal.

    Returns whether there is any transformer.
    """
    rows = [e["component"] == "Transformer" and e["active"] for e in grid.edges]
    names, tails, heads = grid.ends()
    substations = dict(zip(names, pieces_of(len(names), tails[rows], heads[rows]), strict=True))
    by_size = sorted(grid.sources, key=lambda bus: grid.vertices[bus]["generation"])
    grid.sources = dict.fromkeys({substations[bus]: bus for bus in by_size}.values())
    return any(rows)
