"""A table of sites: which column says where each one is, and which one names it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._errors import InputError, counted, did_you_mean, notice, shown
from ..._graph.graph import Graph
from ..._graph.names import Names
from ..._graph.terminals import Sites
from ..records.table import Table
from ..roles.columns import (
    axis_columns,
    find_column,
    geometry_column,
    is_identifier,
    label_column,
    named_column,
    vertex_column,
)
from ..roles.from_table import Places, places_of
from ..side.matching import find_name, positions_of
from ..text.headers import HeaderTest
from .snapping import Locator

_REMEDY = "--terminal-column (column= in Python)"


def header_test(*chosen: str | int | None) -> HeaderTest:
    """A header of sites or points has a usual name, or one that the user has chosen."""
    named = [name for name in chosen if name is not None and not str(name).isdigit()]

    def is_header(cells: list[str]) -> bool:
        usual = (
            find(cells) for find in (vertex_column, label_column, geometry_column, axis_columns)
        )
        return any(found is not None for found in [*usual, *(find_column(cells, n) for n in named)])

    return is_header


def sites_of_table(
    table: Table, graph: Graph | Names, column: str | int | None, name_column: str | int | None
) -> Sites:
    """A site for each row: at the vertex that the row names, or nearest to its coordinates."""
    if table.size == 0:
        raise InputError(f"{table.origin} lists no terminals. Name at least one.")
    names = graph.names if isinstance(graph, Graph) else graph
    label = label_column(table.header) if name_column is None else named_column(table, name_column)
    if column is not None:
        return _at_vertices(table, names, named_column(table, column), label)
    located = axis_columns(table.header) or geometry_column(table.header) is not None
    mapped = isinstance(graph, Graph) and graph.coordinates is not None
    chosen = _vertex_column(table, names, surely=bool(located and mapped))
    if chosen is not None:
        title = table.header[chosen]
        if len(table.header) == 1 and table.headed and not header_test()([title]):
            if did_you_mean(title, names[:50_000]):  # A misspelt first name is no header.
                names.position(title, f"{table.origin}, line 1: terminal")
            notice(f"{table.origin}: took {shown(title)} for a header, as it is no vertex")
        if len(table.header) > 1:
            notice(f"{table.origin}: took the terminals from {table.listing([chosen])}")
        return _at_vertices(table, names, chosen, label)
    if isinstance(graph, Graph):
        if located and (places := places_of(table)).coordinates is not None:
            return _at_places(table, graph, places, label)
        if mapped and not table.headed and (sites := _at_bare_places(table, graph)):
            return sites
    if geometry_column(table.header) is not None and mapped:
        raise InputError(f"{table.origin} holds no points. Give each site as one point.")
    usual = (vertex_column(table.header), label, 0 if len(table.header) == 1 else None)
    if (chosen := next((c for c in usual if c is not None), None)) is not None:
        return _at_vertices(table, names, chosen, label)  # Says which name is not there.
    raise InputError(
        f"{table.origin}: no column names vertices of the graph, such as "
        f"{', '.join(map(shown, names[:3]))}, or gives x and y. It has: {table.listing()}. "
        f"Add a header, or choose with {_REMEDY}."
    )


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


def _at_vertices(table: Table, names: Names, column: int, label: int | None) -> Sites:
    cells = table.values(column)
    if None in cells:
        raise table.no_name(cells.index(None), column)
    vertices = names[positions_of(names, cells, "terminal", table.place)]
    own = vertices if label in (None, column) else _own_names(table, label, vertices)
    return Sites(tuple(own), tuple(vertices))


def _at_places(table: Table, graph: Graph, places: Places, label: int | None) -> Sites:
    points = places.coordinates
    assert points is not None
    if (unknown := np.isnan(points).any(axis=1)).any():
        raise InputError(
            f"{table.place(int(unknown.argmax()))}: the site is not given as one point "
            f"({counted(int(unknown.sum()), 'site')} in all). Give its coordinates, or delete it."
        )
    vertices, moves = Locator(graph, places.geographic, table.origin).snap(points, table.place)
    if label is None:
        others = [c for c in range(len(table.header)) if c not in places.columns]
        naming = (c for c in others if is_identifier(table.header[c]) or not table.is_numeric(c))
        label = next(naming, None)
    own = _own_names(table, label, [f"site {row + 1}" for row in range(table.size)])
    return Sites(tuple(own), tuple(graph.names[vertices]), tuple(moves.tolist()))


def _at_bare_places(table: Table, graph: Graph) -> Sites | None:
    """Without a header, two columns of numbers are coordinates if only one order of them fits."""
    numeric = tuple(filter(table.is_numeric, range(len(table.header))))
    if len(numeric) != 2:
        return None
    points = np.column_stack(list(map(table.numbers, numeric)))
    if not np.isfinite(points).all():
        return None
    locator = Locator(graph, None, table.origin)
    orders = [step for step in (1, -1) if locator.fits(points[:, ::step])]
    if len(orders) != 1:
        return None
    x, y = (table.header[column] for column in numeric[:: orders[0]])
    notice(f"{table.origin} has no header: read {x} as x and {y} as y, since they fit the network")
    return _at_places(table, graph, Places(points[:, :: orders[0]], None, numeric), None)


def _own_names(table: Table, label: int | None, fallbacks: Sequence[Any]) -> list[Any]:
    given = [None] * table.size if label is None else table.values(label)
    return [
        other if name is None else name if isinstance(name, str | int) else str(name)
        for name, other in zip(given, fallbacks, strict=True)
    ]
