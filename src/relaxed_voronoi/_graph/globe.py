"""Distances on the Earth, taken as a sphere."""

import numpy as np

from .._runtime.arrays import Floats

#: The mean radius, in metres.
EARTH_RADIUS = 6_371_008.8


def on_sphere(degrees: Floats) -> Floats:
    """Longitudes and latitudes as points in space, in metres. Nearer there is nearer on land."""
    longitude, latitude = np.radians(degrees).T
    ring = np.cos(latitude)
    points = np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])
    points *= EARTH_RADIUS
    return points


def arc_lengths(chords: Floats) -> Floats:
    """The distances along the surface, for straight distances between points of `on_sphere`."""
    return 2 * EARTH_RADIUS * np.arcsin(np.minimum(chords / (2 * EARTH_RADIUS), 1))


def gaps_to_arcs(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """How far each point of `on_sphere` is from its arc of a great circle; NaN if not beside it."""
    along, towards = ends - starts, points - starts
    poles, gone = np.cross(starts, along), (along * towards).sum(axis=1)
    beside = (gone > 0) & (gone < (along * along).sum(axis=1))
    sizes = np.where(beside, np.linalg.norm(poles, axis=1), np.nan)
    return np.asarray(np.abs((poles * towards).sum(axis=1)) / sizes)
