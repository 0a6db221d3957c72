"""Points and lines, however a cell holds them: GeoJSON, WKT, WKB, Shapely or a plain pair."""

import re
import struct
from typing import Any

import numpy as np

from ..._runtime.arrays import Floats

_WKT = re.compile(r"\s*(?:SRID=\d+;)?\s*(?:MULTI)?(POINT|LINESTRING)\s*Z?M?\s*(\(.*)", re.I | re.S)
_GEOGRAPHIC = re.compile(r"\b(4326|4269|4258|4283|4979|CRS84|longlat|latlong)\b|^WGS ?84$", re.I)
_FAULTS = (TypeError, ValueError, LookupError, OverflowError, RecursionError, struct.error)


def lines_of(value: Any) -> list[Floats]:
    """The x and y of each line in a geometry. Anything else has none."""
    return [part for part in _parts(value) if len(part) > 1]


def point_of(value: Any) -> tuple[float, float]:
    """The x and y of a geometry that is one point. NaN for anything else."""
    parts = _parts(value)
    if len(parts) == 1 and len(parts[0]) == 1:
        return float(parts[0][0, 0]), float(parts[0][0, 1])
    return np.nan, np.nan


def kind_of(value: Any) -> str:
    """One of "line", "point", "other" (an area, say), "broken", and "none" for no geometry."""
    if value is None:
        return "none"
    if sizes := list(map(len, _parts(value))):
        if isinstance(value, dict) and "Line" in value["type"] and 1 in sizes:
            return "broken"
        return ("other", "point", "line")[min(max(sizes), 2)]
    try:
        return "broken" if any(map(len, _coordinate_lists(value))) else "other"
    except _FAULTS:
        return "broken"


def is_geographic(crs: object) -> bool | None:
    """Whether a coordinate reference system counts in degrees. None if its name does not tell."""
    if crs is None or crs == "":
        return None
    if hasattr(crs, "is_geographic"):
        return bool(crs.is_geographic)
    text = str(crs).strip()
    if re.match("PROJ(CS|CRS)|GEOG(CS|CRS)", text):
        return text.startswith("GEOG")
    if _GEOGRAPHIC.search(text):
        return True
    # From 4000 to 9999, EPSG's numbers mix both kinds.
    return None if re.search(r"(?i)EPSG:+[4-9]\d{3}$", text) else False


def fits_the_globe(points: Floats) -> bool:
    """Whether all known rows could be a longitude and a latitude."""
    return not (np.abs(points) > (360, 90)).any()


def look_like_degrees(points: Floats) -> bool:
    """Drawings and generated networks have round coordinates, or start or centre at the origin."""
    points = points[~np.isnan(points).any(axis=1)]
    if len(points) == 0 or not fits_the_globe(points) or not (points * 2 % 1).any():
        return False
    low, high = points.min(axis=0), points.max(axis=0)
    margin = (high - low) / 4
    return bool(((low > margin) | (high < -margin)).any()) and np.abs(points).max() > 1


def _parts(value: Any) -> list[Floats]:
    try:
        parts = [np.array(part, np.float64) for part in _coordinate_lists(value)]
    except _FAULTS:
        return []
    if all(p.ndim == 2 and p.shape[1] >= 2 and np.isfinite(p[:, :2]).all() for p in parts):
        return [part[:, :2] for part in parts]
    return []


def _coordinate_lists(value: Any) -> list[Any]:
    value = getattr(value, "__geo_interface__", value)
    if isinstance(value, dict):
        if value["type"] == "GeometryCollection":
            return [part for member in value["geometries"] for part in _coordinate_lists(member)]
        points = value["coordinates"]
        if value["type"] in ("Point", "LineString"):
            points = [[points]] if value["type"] == "Point" else [points]
        elif value["type"] == "MultiPoint":
            points = [[point] for point in points]
        elif value["type"] != "MultiLineString":
            return []
        return [[point[:2] for point in part] for part in points if len(part)]
    if isinstance(value, bytes):
        return _well_known_binary(value, 0)[0]
    if not isinstance(value, str):
        return [] if value is None else [[value]]
    if match := _WKT.match(value):
        parts = re.findall(r"\(([^()]*)\)", match[2])
        parts = ",".join(parts).split(",") if match[1].upper() == "POINT" else parts
        return [[point.split()[:2] for point in part.split(",")] for part in parts]
    return [[value.strip("()[]! ").replace(",", " ").split()]]


def _well_known_binary(data: bytes, at: int) -> tuple[list[Any], int]:
    """The parts of the geometry that starts at byte `at`, and where it ends."""
    order = "<" if data[at] else ">"
    (code,) = struct.unpack_from(order + "I", data, at + 1)
    # ISO marks a third and fourth axis by thousands, PostGIS and GDAL by the high bits.
    thousands, kind = divmod(code & 0xFFFF, 1000)
    axes = 2 + (0, 1, 1, 2)[thousands] + (code >> 31) + (code >> 30 & 1)
    at += 9 if code >> 29 & 1 else 5
    count = 1
    if kind != 1:
        (count,), at = struct.unpack_from(order + "I", data, at), at + 4
    if kind in (1, 2):
        points = np.frombuffer(data, order + "f8", count * axes, at).reshape(count, axes)
        return [points], at + points.nbytes
    if kind not in (4, 5, 7):
        return [], len(data)
    parts = []
    for _ in range(count):
        more, at = _well_known_binary(data, at)
        parts += more
    return parts, at
