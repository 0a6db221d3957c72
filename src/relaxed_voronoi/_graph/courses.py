"""Where a route runs on the map."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .._runtime.arrays import Floats
from .graph import Graph, details


def course(graph: Graph, route: Sequence[int]) -> Floats:
    """The known points along a route of vertex positions, with the bends of its edges."""
    assert graph.coordinates is not None
    points = graph.coordinates[list(route)]
    if details(graph).shapes:
        pieces = [points[:1]]
        for i, (u, v) in enumerate(pairwise(route), 1):
            shape = details(graph).shapes.get((min(u, v), max(u, v)))
            pieces.append(points[i : i + 1] if shape is None else shape[:: 1 if u < v else -1][1:])
        points = np.concatenate(pieces)
    return points[np.isfinite(points).all(axis=1)]
