"""Reference systems: which one a file means, and the way from one to another, by pyproj."""

from __future__ import annotations

import re
import warnings
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..._errors import InputError, notice, shown
from ..._runtime.arrays import Floats

if TYPE_CHECKING:
    from pyproj import CRS

ASK_FOR_CRS = "--crs, as in --crs EPSG:25832 (crs= in Python)"
LONGITUDE_AND_LATITUDE = "EPSG:4326"


class System(NamedTuple):
    """What coordinates mean. Without a `crs`, degrees are taken for those of WGS 84."""

    crs: CRS | None = None
    geographic: bool = False

    @classmethod
    def of(cls, crs: CRS) -> System:
        return cls(crs, bool(crs.is_geographic))

    @property
    def known(self) -> bool:
        return self.geographic or self.crs is not None

    def __str__(self) -> str:
        if self.crs is None:
            return "longitude and latitude" if self.geographic else "no stated system"
        return ":".join(self.crs.to_authority() or ()) or shown(self.crs.name)

    def into(self, other: System, points: Floats) -> Floats:
        """`points` in the other system; as they are, if either is unknown. NaN stays NaN."""
        if not (self.known and other.known) or self == other:
            return points
        if self.geographic and other.geographic and None in (self.crs, other.crs):
            return points
        ends = (system.crs or LONGITUDE_AND_LATITUDE for system in (self, other))
        moved = np.column_stack(_transformer(*ends).transform(points[:, 0], points[:, 1]))
        moved[np.isnan(points).any(axis=1)] = np.nan
        return moved


DEGREES = System(None, True)


def given_system(crs: object) -> System | None:
    """The system that the caller names with `crs=`."""
    if crs is None:
        return None
    if (parsed := _parsed(crs)) is None:
        raise InputError(f"{shown(crs)} is no known reference system. Name one with {ASK_FOR_CRS}.")
    return System.of(parsed)


def stated_system(crs: object, origin: str) -> System | None:
    """The system that a file states, if it is one on the Earth."""
    if crs is None or (isinstance(crs, str) and not crs.strip()):
        return None
    if (parsed := _parsed(crs)) is None:
        notice(f"{origin}: ignored the unknown reference system {shown(crs)}; give {ASK_FOR_CRS}")
        return None
    # GeoPackage has two such entries, for layers that state none.
    return None if parsed.name.lower().startswith("undefined") else System.of(parsed)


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


def extent(points: Floats, system: System) -> str:
    """For a message: "(8.5, 47.1) to (8.6, 47.2) in EPSG:4326"."""
    corners = (f"({x:.7g}, {y:.7g})" for x, y in (np.nanmin(points, 0), np.nanmax(points, 0)))
    return f"{' to '.join(dict.fromkeys(corners))} in {system}"


def _parsed(crs: Any) -> CRS | None:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    if isinstance(crs, str):
        # PROJ knows these by longer names. The last is how old OSMnx saved a dict.
        crs = re.sub(r"(?i)^(?:OGC:)?CRS:?84(h?)$", r"OGC:CRS84\1", crs.strip())
        crs = re.sub(r"(?i)^(?:SRID=|\{'init': 'epsg:)(\d+)(;|'\})?$", r"EPSG:\1", crs)
    try:
        with warnings.catch_warnings(action="ignore", category=FutureWarning):  # On "+init=".
            return CRS.from_user_input(crs)
    except (CRSError, TypeError, ValueError):
        return None


@lru_cache(maxsize=16)
def _transformer(source: Any, target: Any) -> Any:
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        return Transformer.from_crs(source, target, always_xy=True)
    except ProjError as error:
        names = (shown(getattr(crs, "name", crs)) for crs in (source, target))
        raise InputError(
            f"there is no way from the reference system {' to '.join(names)}. Save both layers in "
            "one system."
        ) from error
