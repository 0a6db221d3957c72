"""A k-d tree of the terminals' bounding boxes, which Algorithm 1 searches in place of a table.

SciPy's tree cannot skip a box for its terminals' turns and magnitudes. In high dimension no box
can be skipped for its distance, and the leaves are wide blocks that are measured with SIMD.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ..._graph.globe import EARTH_RADIUS
from ..._runtime.arrays import Floats, Ints, floats, ints
from ..._runtime.kernel import inlined

#: On the sphere, points are in space, and the distance is the arc over the Euclidean chord.
EUCLIDEAN, MANHATTAN, CHEBYSHEV, SPHERE = range(4)
#: More than the depth of any tree, so a stack of this many nodes never overflows.
STACK = 40


class Boxes(NamedTuple):
    """Node 1 is the root, i has the children 2i and 2i + 1, and the later half are the leaves."""

    #: Nodes x axes.
    low: Floats
    high: Floats
    #: Leaves x width: each leaf's terminals. Some stand twice, so that all leaves are full.
    members: Ints
    #: Leaves x axes x width.
    coordinates: Floats
    norm: int


def boxes_of(sites: Floats, norm: int) -> Boxes:
    count, axes = sites.shape
    depth = max(0, math.ceil(math.log2(count / min(8 * axes, 128))))
    members = np.resize(np.arange(count), -(-count // 2**depth) << depth)
    for level in range(depth):
        members = members.reshape(2**level, -1)
        widest = np.ptp(sites[members], axis=1).argmax(axis=1)
        halves = sites[members, widest[:, None]].argpartition(members.shape[1] // 2, axis=1)
        members = np.take_along_axis(members, halves, axis=1)
    members = members.reshape(2**depth, -1)
    low, high = (over_nodes(extreme, sites[members]) for extreme in (np.minimum, np.maximum))
    return Boxes(low, high, ints(members), floats(sites[members].transpose(0, 2, 1)), norm)


def over_nodes(extreme: np.ufunc, by_member: Any) -> Any:
    """Each node's least or greatest value, from an array shaped as `Boxes.members`."""
    levels = [extreme.reduce(by_member, axis=1)]
    while len(levels[-1]) > 1:
        levels.append(extreme(levels[-1][::2], levels[-1][1::2]))
    return np.concatenate([levels[-1], *reversed(levels)])  # There is no node 0.


@inlined
def box_distance(boxes: Boxes, node: int, point: Floats) -> float:
    """At most the distance to any terminal under `node`, also after rounding."""
    total = 0.0
    for axis in range(len(point)):
        gap = max(boxes.low[node, axis] - point[axis], point[axis] - boxes.high[node, axis], 0.0)
        total = _added(boxes.norm, total, gap)
    return _finished(boxes.norm, total)


@inlined
def leaf_distances(boxes: Boxes, leaf: int, point: Floats, distances: Floats) -> None:
    coordinates, norm = boxes.coordinates, boxes.norm
    for i in range(len(distances)):
        distances[i] = 0.0
    for axis in range(len(point)):
        here = point[axis]
        for i in range(len(distances)):
            distances[i] = _added(norm, distances[i], abs(coordinates[leaf, axis, i] - here))
    for i in range(len(distances)):
        distances[i] = _finished(norm, distances[i])


@inlined
def _added(norm: int, total: float, gap: float) -> float:
    if norm == CHEBYSHEV:
        return gap if gap > total else total
    return total + (gap if norm == MANHATTAN else gap * gap)


@inlined
def _finished(norm: int, total: float) -> float:
    if norm == SPHERE:
        return 2 * EARTH_RADIUS * math.asin(min(math.sqrt(total) / (2 * EARTH_RADIUS), 1.0))
    return math.sqrt(total) if norm == EUCLIDEAN else total
