"""GeoJSON: all of a result's features in one collection."""

import json
import math
from collections.abc import Iterator
from functools import partial
from json.encoder import encode_basestring

import numpy as np
import shapely

from ..._errors import InputError, notice
from ..._graph.graph import Graph
from ..._input.geometry.systems import LONGITUDE_AND_LATITUDE, System
from ..._runtime.arrays import Floats
from ..._runtime.workers import blocks
from ..maps.features import Atlas, Column, Features, check_coordinates
from ..maps.shapes import cut_at_date_line
from ..subject import Result, subject_of
from .spelling import spelled

_FEATURES_PER_CHUNK = 1 << 14


def check_geojson(graph: Graph) -> None:
    check_coordinates(graph, "GeoJSON")
    if graph.coordinates is not None and _needs_moving(graph):
        _in_degrees(graph, graph.coordinates)


def geojson(result: Result) -> Iterator[str]:
    subject = subject_of(result)
    check_coordinates(graph := subject.graph, "GeoJSON")
    if not (moving := _needs_moving(graph)) and not graph.geographic:
        notice(
            "the GeoJSON holds the graph's own coordinates, which are not longitude and latitude: "
            "name their reference system with --crs (crs= in Python), or set it in your GIS"
        )
    origin = "" if graph.crs is None else f'"original_crs":{_value(graph.crs.to_string())},'
    yield f'{{"type":"FeatureCollection",{origin}"features":['
    separator = "\n"
    for features in Atlas(subject, spelled).features():
        if moving:
            shapes = shapely.transform(features.shapes, partial(_in_degrees, graph))
            features = features._replace(shapes=shapely.orient_polygons(cut_at_date_line(shapes)))
        for block in blocks(len(features.shapes), _FEATURES_PER_CHUNK):
            yield separator + ",\n".join(_texts(features, block))
            separator = ",\n"
    yield "\n]}\n"


def _needs_moving(graph: Graph) -> bool:
    """Whether the coordinates are on the Earth, but not in WGS 84."""
    if graph.crs is None or graph.crs.ellipsoid is None:
        return False
    on_earth = 6.3e6 < graph.crs.ellipsoid.semi_major_metre < 6.4e6
    return on_earth and not graph.crs.equals(LONGITUDE_AND_LATITUDE, ignore_axis_order=True)


def _in_degrees(graph: Graph, points: Floats) -> Floats:
    from pyproj import CRS

    system = System(graph.crs, graph.geographic)
    degrees = system.into(System.of(CRS(LONGITUDE_AND_LATITUDE)), points)
    if (astray := np.isinf(degrees).any(axis=1)).any():
        raise InputError(
            f"the point {tuple(points[astray][0].tolist())} has no longitude and latitude in "
            f"{system}. Correct the reference system, or write a GeoPackage."
        )
    return degrees


def _texts(features: Features, block: slice) -> Iterator[str]:
    titles = (encode_basestring(title).replace("%", "%%") for title in features.columns)
    properties = ",".join(f"{title}:%s" for title in titles)
    form = f'{{"type":"Feature","properties":{{{properties}}},"geometry":%s}}'
    columns = [_values(values[block]) for values in features.columns.values()]
    shapes = [text or "null" for text in shapely.to_geojson(features.shapes[block]).tolist()]
    return map(form.__mod__, zip(*columns, shapes, strict=True))


def _values(values: Column) -> list[str]:
    cells = values.tolist() if isinstance(values, np.ndarray) else values
    return list(map(encode_basestring if set(map(type, cells)) == {str} else _value, cells))


def _value(value: object) -> str:
    if value is None or value != value:
        return "null"
    if isinstance(value, float):
        # JSON has no infinity, and summary.json spells it as text too.
        return repr(value) if math.isfinite(value) else f'"{json.dumps(value)}"'
    if isinstance(value, bool):
        return "true" if value else "false"
    return str(value) if isinstance(value, int) else encode_basestring(str(value))
