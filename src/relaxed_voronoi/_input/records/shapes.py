"""Geometries, however a cell holds them: WKT, WKB, GeoJSON, GeoArrow, Shapely or a plain pair."""

import json
import re
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError
from ..._graph.courses import Shapes
from ..._runtime.arrays import Longs

_HEX = re.compile(r"(?:\\x)?(0[01][0-9A-Fa-f]{16,})\Z")
_WKT = re.compile(r"\s*(?:SRID=(\d+);)?(?=\s*[A-Z ]{5,}(\(|EMPTY))", re.I)
#: Shapely's kinds from this number on have parts.
_SEVERAL = 4
#: A coordinate beyond this is some tool's mark for no data, and its square would overflow.
LARGEST = 1e38


def shapes_of(cells: Sequence[Any]) -> Shapes:
    """Shapely's geometries, None for a blank, and a point at infinity for what is no geometry."""
    import shapely

    values = np.fromiter(cells, object, len(cells))
    unread = np.flatnonzero(~shapely.is_valid_input(values))
    forms, srids = np.zeros(len(values), np.int8), np.zeros(len(values), np.int32)
    for row, cell in zip(unread.tolist(), values[unread], strict=True):
        if isinstance(cell, bytes):
            forms[row] = 1
        elif isinstance(cell, str) and (digits := _HEX.match(cell)):
            forms[row], values[row] = 1, digits[1]
        elif isinstance(cell, str) and (start := _WKT.match(cell)):
            forms[row], srids[row], values[row] = 2, int(start[1] or 0) % 2**31, cell[start.end() :]
        else:
            values[row] = _of_lists(cell)
    for form, parse in ((1, shapely.from_wkb), (2, shapely.from_wkt)):
        values[forms == form] = _parsed(values[forms == form], parse)
    values[srids > 0] = shapely.set_srid(values[srids > 0], srids[srids > 0])
    values[unread[shapely.is_missing(values[unread])]] = shapely.Point(np.inf, np.inf)
    return values


def kinds_of(shapes: Shapes) -> NDArray[np.str_]:
    """For each one of "line", "point", "area", "broken", and "none" where nothing is drawn."""
    import shapely

    kinds = np.full(len(shapes), "none", "U6")
    parts, rows = parts_of(shapes)
    dimensions = shapely.get_dimensions(parts)
    for dimension, kind in ((0, "point"), (2, "area"), (1, "line")):
        kinds[rows[dimensions == dimension]] = kind
    points, rows = shapely.get_coordinates(shapes, return_index=True)
    kinds[rows[~(np.abs(points) < LARGEST).all(axis=1)]] = "broken"
    return kinds


def parts_of(shapes: Shapes) -> tuple[Shapes, Longs]:
    """The single points, lines and areas in `shapes`, in order, and the row of each."""
    import shapely

    rows = np.arange(len(shapes))
    while (shapely.get_type_id(shapes) >= _SEVERAL).any():
        shapes, owners = shapely.get_parts(shapes, return_index=True)
        rows = rows[owners]
    drawn = shapely.get_num_coordinates(shapes) > 0
    return shapes[drawn], rows[drawn]


def broken_shape(place: str) -> InputError:
    return InputError(
        f"{place}: the geometry has too few points, an arc, or a coordinate that is no number. "
        "Correct or delete it."
    )


def holds_lines(cells: Sequence[Any]) -> bool:
    """Whether there is a line among the first cells that are filled."""
    filled = [cell for cell in cells[:5000] if cell is not None][:50]
    return bool(filled) and "line" in kinds_of(shapes_of(filled))


def _parsed(cells: Shapes, parse: Any) -> Any:
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            return parse(cells, on_invalid="ignore")
    except NotImplementedError:  # One of them has an arc, which Shapely does not hold.
        halves = np.array_split(cells, 2)
        return np.concatenate([_parsed(h, parse) for h in halves]) if len(cells) > 1 else [None]


def _of_lists(cell: Any) -> Any:
    import shapely

    cell = getattr(cell, "__geo_interface__", cell)
    try:
        if isinstance(cell, str):
            braced = cell.lstrip().startswith("{")
            cell = json.loads(cell) if braced else cell.strip("()[]! ").replace(",", " ").split()
        if isinstance(cell, dict) and cell.get("type") == "GeometryCollection":
            return shapely.GeometryCollection(list(shapes_of(cell["geometries"])))
        if isinstance(cell, dict) and "type" in cell:
            plain = {"type": cell["type"], "coordinates": _triples(cell["coordinates"])[0]}
        else:  # GeoArrow names no kind in its cells.
            points, depth = _triples(cell)
            kinds = "Point", "LineString", "MultiLineString", "MultiPolygon"
            plain = {"type": kinds[depth], "coordinates": points}
        with np.errstate(invalid="ignore"):
            return shapely.geometry.shape(plain)
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError, RecursionError):
        return None
    except shapely.errors.ShapelyError:
        return None


def _triples(nested: Any) -> tuple[Any, int]:
    """Nested positions with just x, y and z each, and how deep they lie. Files mix 2 to 4 axes."""
    if isinstance(nested, dict):
        nested = [nested["x"], nested["y"], nested.get("z")]
    if len(nested) == 0:
        return [], 1
    if isinstance(nested[0], list | tuple | dict | np.ndarray):
        members = [_triples(member) for member in nested if len(member)]
        return [member for member, _ in members], 1 + members[0][1]
    height = nested[2] if len(nested) > 2 and isinstance(nested[2], Real) else np.nan
    return (float(nested[0]), float(nested[1]), height), 0
