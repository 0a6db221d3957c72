"""The layers of one network, and the one reference system that they are brought into."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..._errors import InputError, notice
from ..._runtime.arrays import Floats
from ..records.request import Request
from .systems import (
    ASK_FOR_CRS,
    DEGREES,
    LONGITUDE_AND_LATITUDE,
    System,
    extent,
    fits_the_globe,
    given_system,
    look_like_degrees,
)

_NOT_DEGREES = "give --no-geographic (geographic=False in Python)"


@dataclass
class Layer:
    """The coordinates that one table has. `bring_together` changes them, or sets them to NaN."""

    origin: str
    points: Floats
    system: System | None
    likely_degrees: bool
    #: Whether they only give the course of edges that have their ends and weights without them.
    spare: bool = False

    def __str__(self) -> str:
        return f"{self.origin} spans {extent(self.points, self.system or System())}"


def bring_together(layers: Sequence[Layer], request: Request) -> System:
    """The system of the first layer that has one. All the others are brought into it."""
    given = given_system(request.crs)
    for layer in layers:
        layer.system = _own_system(layer, given, request.geographic)
    if given and layers and all(layer.system is not given for layer in layers):
        notice(f"{layers[0].origin} is in {layers[0].system}, so --crs does not apply to it")
    main = next((layer for layer in layers if layer.system and layer.system.known), None)
    main = main or next((layer for layer in layers if not layer.spare), next(iter(layers), None))
    if main is None:
        return System()
    if main.system is None and look_like_degrees(main.points):
        notice(f"read x and y as longitude and latitude; if they are not, {_NOT_DEGREES}")
        main.system = DEGREES
    system = main.system or System()
    if (
        system.crs
        and system.geographic
        and "degree" not in system.crs.axis_info[0].unit_name.lower()
    ):
        grads, system = system, _wgs84()
        main.points, main.system = grads.into(system, main.points), system
    for layer in layers:
        if layer is not main:
            layer.points = _brought(layer, main, system)
    return system


def _own_system(layer: Layer, given: System | None, geographic: bool | None) -> System | None:
    system, fits = layer.system, fits_the_globe(layer.points)
    if given and (not system or not system.known or (system is DEGREES and given.geographic)):
        # The option may be meant for the sites, and no projected network is under a metre wide.
        tiny = (np.nanmax(layer.points, 0) - np.nanmin(layer.points, 0)).max() < 1
        degrees = fits and (tiny or (layer.likely_degrees and look_like_degrees(layer.points)))
        system = DEGREES if degrees and not given.geographic else given
    if system in (None, DEGREES) and layer.likely_degrees and fits:
        system = _wgs84()
    if geographic is not None and geographic != bool(system and system.geographic):
        system = DEGREES if geographic else System()
    elif geographic is False:
        system = system or System()
    if system and system.geographic and not fits:
        raise InputError(
            f"{layer.origin}: the coordinates are too large to be longitude and latitude. Are they "
            f"swapped? If they are projected, {_NOT_DEGREES}."
        )
    return system


def _brought(layer: Layer, main: Layer, system: System) -> Floats:
    points = (layer.system or system).into(system, layer.points)
    if not _apart(points, main.points):
        return points
    unstated = layer.system is None and system.crs and fits_the_globe(layer.points)
    if unstated and not _apart(moved := DEGREES.into(system, layer.points), main.points):
        notice(f"{layer.origin}: read x and y as {DEGREES}, since they then fit the network")
        return moved
    message = f"two layers lie far apart: {main}, and {layer}"
    stated = system.known and layer.system is not None and layer.system.known
    if not stated:
        message += f". Name the reference system of a file that states none with {ASK_FOR_CRS}"
    # Two towns may be one graph. Degrees beside metres cannot be.
    unlike = fits_the_globe(points) != fits_the_globe(main.points) and not stated
    if not unlike and not np.isinf(points).any():
        notice(message)
        return points
    if not layer.spare:
        raise InputError(f"{message}.")
    notice(f"left out the lines of {layer.origin}, as {message}")
    return np.full_like(points, np.nan)


def _apart(points: Floats, others: Floats) -> bool:
    """Whether the gap between their extents is over ten times the larger one."""
    if np.isinf(points).any():
        return True
    low, high = (np.array([f(points, 0), f(others, 0)]) for f in (np.nanmin, np.nanmax))
    gaps = low.max(axis=0) - high.min(axis=0)
    if fits_the_globe(points) and fits_the_globe(others):
        gaps[0] = min(gaps[0], 360 - (high[:, 0].max() - low[:, 0].min()))
    return bool(gaps.max() > 10 * (high - low).max() > 0)


def _wgs84() -> System:
    system = given_system(LONGITUDE_AND_LATITUDE)
    assert system is not None
    return system
