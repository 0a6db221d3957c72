"""The features of a map layer: lines are edges, and points are vertices or sites."""

from typing import Any

import numpy as np

from ..._errors import InputError, counted, notice
from ..._runtime.arrays import Bools
from ..records.columns import end_columns, geometry_column, label_column, vertex_column
from ..records.records import Records
from ..records.request import Request
from ..records.shapes import broken_shape, kinds_of, shapes_of
from ..records.table import Table

#: The kinds of feature in our own maps that only illustrate the network.
_DRAWINGS = ("street", "area", "site")


def records_of_features(features: Table, request: Request) -> list[Records]:
    features = _without_drawings(features)
    kinds, ends = _kinds(features), end_columns(features.header, request)
    if ends and not request.vertices:  # An edge that names its ends needs no line. A pump has none.
        kinds[(kinds == "none") & _filled(features, ends[0])] = "line"
        if "line" not in kinds:
            kinds[(kinds == "point") & _filled(features, ends[0]) & _filled(features, ends[1])] = (
                "line"
            )
    if "broken" in kinds:
        raise broken_shape(features.place(int(np.argmax(kinds == "broken"))))
    if "line" not in kinds and "point" not in kinds:
        raise InputError(f"{features.origin} holds no lines or points. Give a layer of lines.")
    kinds[(kinds == "none") & _filled(features, vertex_column(features.header, surely=True))] = (
        "point"
    )
    lines, points = (features.rows_at(np.flatnonzero(kinds == kind)) for kind in ("line", "point"))
    if points.size and (request.vertices or not lines.size):
        return [Records(vertices=points)]
    found = [Records(lines)]
    if points.size and ends and _name_the_ends(points, [features.values(end) for end in ends]):
        found.append(Records(vertices=points))
    if unused := features.size - lines.size - points.size * (len(found) - 1):
        notice(f"{features.origin}: left out {counted(unused, 'feature')} other than lines")
    return found


def sites_among(features: Table) -> Table:
    """The features that are not lines, if there are any."""
    others = np.flatnonzero(_kinds(features) != "line")
    if len(others) in (0, features.size):
        return features
    notice(f"{features.origin}: left out {counted(features.size - len(others), 'line')}")
    return features.rows_at(others)


def _without_drawings(features: Table) -> Table:
    kinds = features.values(features.header.index("kind")) if "kind" in features.header else []
    if "edge" not in kinds:
        return features
    return features.rows_at(np.flatnonzero([kind not in _DRAWINGS for kind in kinds]))


def _kinds(features: Table) -> Any:
    column = geometry_column(features.header)
    return kinds_of(
        shapes_of([None] * features.size if column is None else features.values(column))
    )


def _filled(features: Table, column: int | None) -> Bools:
    cells = [None] * features.size if column is None else features.values(column)
    return np.array([cell is not None for cell in cells], np.bool_)


def _name_the_ends(points: Table, ends: list[list[Any]]) -> bool:
    """Whether points beside the lines are their vertices, rather than sites."""
    found = (vertex_column(points.header), label_column(points.header))
    cells = next((points.values(column) for column in found if column is not None), [None])
    names = set(map(str, cells))
    distinct = None not in cells and len(names) == points.size
    return distinct and not names.isdisjoint(map(str, ends[0] + ends[1]))
