"""A table of sites: which column says where each one is, and which one names it."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._errors import InputError, counted, did_you_mean, notice, shown
from ..._graph.graph import Graph
from ..._graph.names import Names
from ..._graph.terminals import Sites
from ..geometry.places import Places, places_of
from ..geometry.systems import System
from ..records.cells import as_float
from ..records.columns import (
    axis_columns,
    find_column,
    geometry_column,
    is_identifier,
    label_column,
    named_column,
    plain,
    vertex_column,
)
from ..records.table import Table
from ..spelling import find_name, positions_of
from ..text.headers import HeaderTest
from .spots import Spots, in_fitting_order
from .zones import vertices_of_zones, zone_column

_REMEDY = "--terminal-column (column= in Python)"


class SiteColumns(NamedTuple):
    """What the caller said about a table of sites."""

    vertex: str | int | None
    name: str | int | None
    system: System | None
    #: Whether the sites are for a graph. Points for `assign` are chosen by their names alone.
    for_graph: bool


def header_test(*chosen: str | int | None) -> HeaderTest:
    """A header of sites or points has a usual name, or one that the user has chosen."""
    named = [name for name in chosen if name is not None and not str(name).isdigit()]

    def is_header(cells: list[str]) -> bool:
        usual = (
            find(cells) for find in (vertex_column, label_column, geometry_column, axis_columns)
        )
        return any(found is not None for found in [*usual, *(find_column(cells, n) for n in named)])

    return is_header


def sites_of_table(table: Table, graph: Graph | Names, chosen: SiteColumns) -> Sites | Spots:
    """A site for each row: at the vertex that the row names, or at its coordinates."""
    if table.size == 0:
        raise InputError(f"{table.origin} lists no terminals. Name at least one.")
    names = graph.names if isinstance(graph, Graph) else graph
    label = label_column(table.header) if chosen.name is None else named_column(table, chosen.name)
    located = bool(axis_columns(table.header)) or geometry_column(table.header) is not None
    mapped = isinstance(graph, Graph) and graph.coordinates is not None
    if chosen.vertex is not None:
        column: int | None = named_column(table, chosen.vertex)
    elif (column := _vertex_column(table, names, surely=True)) is None:
        column = zone_column(table, graph, keyed=located and mapped)
    if column is None and not (located and mapped):
        column = _vertex_column(table, names, surely=False)
        if column is not None and located and chosen.for_graph and _counts_rows(table, column):
            raise InputError(
                f"{table.origin} gives coordinates, but the graph has none, and "
                f"{table.listing([column])} seems only to number the rows. Add the graph's with "
                f"--vertices (vertices= in Python); or, if these are vertices, give {_REMEDY}."
            )
    if column is not None:
        if chosen.vertex is None:
            _mention(table, names, column)
        return _at_vertices(table, graph, column, label)
    if isinstance(graph, Graph):
        if located and (places := places_of(table)):
            return _at_places(table, places, label)
        if mapped and not table.headed and (spots := _at_bare_places(table, graph, chosen.system)):
            return spots
    if geometry_column(table.header) is not None and mapped:
        raise InputError(f"{table.origin} holds no points. Give each site as one point or area.")
    usual = (vertex_column(table.header), label, 0 if len(table.header) == 1 else None)
    if (column := next((c for c in usual if c is not None), None)) is not None:
        return _at_vertices(table, graph, column, label)  # Says which name is not there.
    raise InputError(
        f"{table.origin}: no column names vertices of the graph, such as "
        f"{', '.join(map(shown, names[:3]))}, or gives x and y. It has: {table.listing()}. "
        f"Add a header, or choose with {_REMEDY}."
    )


def _mention(table: Table, names: Names, column: int) -> None:
    title = table.header[column]
    if len(table.header) == 1 and table.headed and not header_test()([title]):
        if did_you_mean(title, names[:50_000]):  # A misspelt first name is no header.
            names.position(title, f"{table.origin}, line 1: terminal")
        notice(f"{table.origin}: took {shown(title)} for a header, as it is no vertex")
    if len(table.header) > 1:
        notice(f"{table.origin}: took the terminals from {table.listing([column])}")


def _counts_rows(table: Table, column: int) -> bool:
    """Whether its numbers are those of the rows, perhaps after some were deleted or sorted."""
    if re.search("node|vertex|bus|junction|zone|osm", plain(table.header[column])):
        return False
    numbers = np.array(list(map(as_float, table.values(column))), np.float64)
    few = (numbers >= 0) & (numbers <= 2 * table.size) & (numbers % 1 == 0)
    return bool(few.all()) and len(set(numbers.tolist())) == table.size


def _vertex_column(table: Table, names: Names, *, surely: bool) -> int | None:
    """The column that names the graph's vertices: by its header, or else by its content."""

    def matches(column: int) -> bool:
        cells = [cell for cell in table.values(column)[:1000] if cell is not None]
        return 2 * sum(find_name(names, cell) is not None for cell in cells) > len(cells)

    usual = vertex_column(table.header, surely=True)
    if usual is not None and matches(usual):
        return usual
    if surely:
        return None
    axes = (axis_columns(table.header) or ())[:2]
    fitting = [c for c in range(len(table.header)) if c not in axes and matches(c)]
    usual = vertex_column(table.header)
    # An "id" may only count the rows, and be a vertex's number by chance.
    counter = usual is not None and list(map(str, table.values(usual))) in (
        list(map(str, range(first, first + table.size))) for first in (0, 1)
    )
    if usual in fitting and not (counter and len(fitting) > 1):
        return usual
    if len(fitting) > 1:
        raise InputError(
            f"{table.origin}: cannot tell which column holds the terminals: "
            f"{table.listing(fitting)}. Choose with {_REMEDY}."
        )
    return fitting[0] if fitting else None


def _at_vertices(table: Table, graph: Graph | Names, column: int, label: int | None) -> Sites:
    cells = table.values(column)
    if None in cells:
        raise table.no_name(cells.index(None), column)
    names = graph.names if isinstance(graph, Graph) else graph
    zoned = vertices_of_zones(table, graph, column)
    vertices = names[
        positions_of(names, cells, "terminal", table.place) if zoned is None else zoned
    ]
    usual = vertices if zoned is None else cells
    own = usual if label in (None, column) else _own_names(table, label, usual)
    return Sites(tuple(own), tuple(vertices))


def _at_places(table: Table, places: Places, label: int | None) -> Spots:
    if (unknown := np.isnan(places.points).any(axis=1)).any():
        raise InputError(
            f"{table.place(int(unknown.argmax()))}: the site is not given as one point "
            f"({counted(int(unknown.sum()), 'site')} in all). Give its coordinates, or delete it."
        )
    if label is None:
        others = [c for c in range(len(table.header)) if c not in places.columns]
        naming = (c for c in others if is_identifier(table.header[c]) or not table.is_numeric(c))
        label = next(naming, None)
    own = _own_names(table, label, [f"site {row + 1}" for row in range(table.size)])
    return Spots(own, places, table.origin, table.place)


def _at_bare_places(table: Table, graph: Graph, system: System | None) -> Spots | None:
    numeric = tuple(filter(table.is_numeric, range(len(table.header))))
    if len(numeric) != 2:
        return None
    points = np.column_stack(list(map(table.numbers, numeric)))
    if not np.isfinite(points).all():
        return None
    return in_fitting_order(graph, _at_places(table, Places(points, numeric), None), system)


def _own_names(table: Table, label: int | None, fallbacks: Sequence[Any]) -> list[Any]:
    given = [None] * table.size if label is None else table.values(label)
    return [
        other if name is None else name if isinstance(name, str | int) else str(name)
        for name, other in zip(given, fallbacks, strict=True)
    ]
