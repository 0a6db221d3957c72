"""What readers are asked for, and what they give back."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from ..._errors import InputError, shown
from ..._runtime.arrays import Floats
from ..build.edges import EdgeList
from ..roles.columns import Choices, label_column, vertex_column
from ..roles.from_table import attributes_of, places_of
from ..source import Source
from .request import Layer, Request, choose_layer  # noqa: F401
from .table import Table

@dataclass
class VertexList:
    """What a companion file says about vertices."""

    origin: str
    names: Sequence[Hashable]
    coordinates: Floats | None = None
    geographic: bool | None = None
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)


Part: TypeAlias = EdgeList | VertexList


def vertices_of_table(table: Table) -> VertexList:
    """A vertex for each row, named by the usual column or else by the first."""
    if table.size == 0:
        raise InputError(f"{table.origin} lists no vertices. Is it the right file?")
    if not table.headed and len(table.header) == 3:
        table.header[1:] = "x", "y"
    coordinates, geographic, used = places_of(table)
    found = (vertex_column(table.header), label_column(table.header), 0)
    column = next(column for column in found if column is not None)
    if column in used or not table.header:
        raise InputError(
            f"{table.origin}: no column names the vertices. It has: {table.listing()}. Add one "
            'named "id"; or, if these are sites, give the file as --terminals.'
        )
    remedy = " If these are edges, name the columns of their ends with --source and --target."
    names = distinct_names(table, column, "vertex", remedy)
    attributes = attributes_of(table, (column, *used))
    return VertexList(table.origin, names, coordinates, geographic, attributes)


def distinct_names(table: Table, column: int, kind: str, remedy: str = "") -> Sequence[Hashable]:
    names, codes = table.names(column)
    if len(names) < table.size:
        row = int(np.argmax(codes[:, 0] != np.arange(table.size)))
        raise InputError(
            f"{table.place(row)}: the {kind} {shown(names[codes[row, 0]])} is listed a second "
            f"time. Keep one row for each.{remedy}"
        )
    return names


