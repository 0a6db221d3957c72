"""Distances between terminals, by sweeps up and down the elimination tree, LANES sources at once.

A depth-first sweep needs one row of distances for each depth, and those stay in the cache.
"""

import numpy as np

from ..._runtime.arrays import FloatTable, Ints
from ..._runtime.intrinsics import LANES, lane_rows, load_lanes, relaxed, same_lanes, store_lanes
from ..._runtime.kernel import kernel
from .tree import Hierarchy


def sweep(tree: Hierarchy, sources: Ints, columns: FloatTable, half: bool) -> None:
    """Write the distances from these nodes to the targets, a column for each.

    With `half`, targets whose nodes come after a source's may be left out.
    """
    rows = lane_rows(tree.height + min(len(tree.depths), LANES * tree.height))
    saved = np.zeros(len(tree.depths), np.int32)
    for first in range(0, len(sources), LANES):
        some = sources[first : first + LANES]
        _sweep(tree, some, rows, saved[: some.max() + 1] if half else saved, columns, first)


@kernel
def _sweep(
    tree: Hierarchy,
    sources: Ints,
    rows: FloatTable,
    saved: Ints,
    columns: FloatTable,
    first_column: int,
) -> None:
    """There is a row for each depth, and then one for each ancestor of a source: its `saved`."""
    parents, depths, closed, targets, _, starts, head_depths, ups, downs, used = tree
    far = same_lanes(np.inf)
    for lane, node in enumerate(sources):
        above = node
        while above >= 0 and saved[above] == 0:
            saved[above] = used
            store_lanes(rows, used * LANES, far)
            store_lanes(rows, depths[above] * LANES, far)
            above, used = parents[above], used + 1
        rows[saved[node], lane] = 0.0
    for node in range(len(saved) - 1, -1, -1):
        if saved[node]:
            here, kept = depths[node] * LANES, saved[node] * LANES
            own = load_lanes(rows, kept)
            best = relaxed(own, load_lanes(rows, here), 0.0)
            store_lanes(rows, kept, best)
            store_lanes(rows, here, far)
            if closed[node]:  # Only a route that starts here goes on.
                best = own
            for arc in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
                there = head_depths[arc] * LANES
                store_lanes(rows, there, relaxed(load_lanes(rows, there), best, ups[arc]))
    for node in range(len(saved)):
        best = load_lanes(rows, saved[node] * LANES) if saved[node] else far
        for arc in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            best = relaxed(best, load_lanes(rows, head_depths[arc] * LANES), downs[arc])
        depth, target = depths[node], targets[node]
        store_lanes(rows, depth * LANES, best)
        if target >= 0 and first_column + LANES <= columns.shape[1]:
            store_lanes(columns, target * columns.shape[1] + first_column, best)
        elif target >= 0:
            for lane in range(len(sources)):
                columns[target, first_column + lane] = rows[depth, lane]
        if closed[node]:
            store_lanes(rows, depth * LANES, far)
            for lane in range(len(sources) if saved[node] else 0):
                if sources[lane] == node:
                    rows[depth, lane] = 0.0
        saved[node] = 0
