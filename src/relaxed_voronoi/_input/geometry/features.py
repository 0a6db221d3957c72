"""The features of a map layer: lines are edges, and points are vertices or sites."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..records.parts import Part, Request, VertexList, vertices_of_table
from ..records.table import Table
from ..roles.columns import end_columns, geometry_column, label_column, vertex_column
from .from_lines import edges_of_map, point_names
from .geometry import kind_of


def parts_of_features(features: Table, request: Request) -> list[Part]:
    kinds = _kinds(features)
    ends = end_columns(features.header, request)
    if ends:  # An edge that names its ends needs no line.
        named = np.array([cell is not None for cell in features.values(ends[0])], bool)
        kinds[(kinds == "none") & named] = "line"
    if "line" in kinds or "point" in kinds:
        if (column := vertex_column(features.header, surely=True)) is not None:
            named = np.array([cell is not None for cell in features.values(column)], bool)
            kinds[(kinds == "none") & named] = "point"
    else:
        raise InputError(f"{features.origin} holds no lines or points. Give a layer of lines.")
    if "broken" in kinds:
        raise InputError(
            f"{features.place(int(np.argmax(kinds == 'broken')))}: the geometry has too few "
            "points, or a coordinate that is no number. Correct or delete it."
        )
    lines, points = (features.rows_at(np.flatnonzero(kinds == kind)) for kind in ("line", "point"))
    if request.vertices or not lines.size:
        return [vertices_of_table(points)] if points.size else [edges_of_map(lines, request)]
    parts: list[Part] = [edges_of_map(lines, request)]
    if points.size and _are_vertices(points, parts[0]):
        parts.append(vertices_of_table(points))
    if unused := features.size - lines.size - points.size * (len(parts) - 1):
        notice(f"{features.origin}: left out {counted(unused, 'feature')} other than lines")
    return parts


def points_among(features: Table) -> Table:
    """The features that are not lines, if there are any."""
    others = np.flatnonzero(_kinds(features) != "line")
    if len(others) in (0, features.size):
        return features
    notice(f"{features.origin}: left out {counted(features.size - len(others), 'line')}")
    return features.rows_at(others)


def name_by_points(parts: list[Part]) -> list[Part]:
    """Lines that were joined by their coordinates take the names of the points that lie on them."""
    joined = [part for part in parts if not isinstance(part, VertexList) and part.by_position]
    tables = [part for part in parts if isinstance(part, VertexList)]
    if not joined or not tables:
        return parts
    names: dict[Any, Any] = {}
    for table in tables:
        if table.coordinates is not None:
            names.update(zip(point_names(table.coordinates), table.names, strict=True))
    if not any(name in names for part in joined for name in part.names):
        raise InputError(
            f"{tables[0].origin}: no point lies exactly on a line's vertex, such as "
            f"{shown(joined[0].names[0])}. If these are sites, give the file as --terminals."
        )
    renamed = {id(p): replace(p, names=[names.get(name, name) for name in p.names]) for p in joined}
    return [renamed.get(id(part), part) for part in parts]


def _kinds(features: Table) -> Any:
    column = geometry_column(features.header)
    shapes: Sequence[Any] = [None] * features.size if column is None else features.values(column)
    return np.array(list(map(kind_of, shapes)), "U6")


def _are_vertices(points: Table, edges: Part) -> bool:
    """Whether points beside the lines name those lines' ends, rather than stand for sites."""
    found = (vertex_column(points.header), label_column(points.header))
    column = next((column for column in found if column is not None), None)
    cells = [None] if column is None else points.values(column)
    names = set(map(str, cells))
    distinct = None not in cells and len(names) == points.size
    return distinct and not names.isdisjoint(map(str, edges.names))
