"""Distances between terminals, by sweeps up and down the elimination tree, LANES sources at once.

A vertex's parent is the earliest vertex that its arcs lead to, and all its arcs lead to ancestors.
So a depth-first sweep needs one row of distances for each depth, and those stay in the cache.
"""

from typing import NamedTuple

import numpy as np

from .._runtime.arrays import Bools, Floats, Ints
from .._runtime.intrinsics import LANES, lane_rows, relax_lanes
from .._runtime.kernel import kernel
from .elimination import Eliminated


class Hierarchy(NamedTuple):
    """The terminals and their ancestors, as nodes numbered in depth-first order."""

    parents: Ints
    depths: Ints
    #: Each node's position in the targets, or -1.
    targets: Ints
    #: Each source's node.
    nodes: Ints
    starts: Ints
    heads: Ints
    head_depths: Ints
    #: The way along each arc, and the way back. In a two-way network they are one array.
    ups: Floats
    downs: Floats
    closed: Bools


def hierarchy_of(eliminated: Eliminated, sources: Ints, targets: Ints) -> Hierarchy:
    size = len(eliminated.order)
    rank, parents = np.empty((2, size), np.int32)
    rank[eliminated.order] = np.arange(size, dtype=np.int32)
    sizes = np.zeros(size, np.int32)
    sizes[sources] = sizes[targets] = 1
    count, arcs = _find_ancestors(eliminated, rank, parents, sizes)
    parents_, depths, positions = np.full((3, count), -1, np.int32)
    ups = np.empty(arcs)
    tree = Hierarchy(
        parents_,
        depths,
        positions,
        np.empty(len(sources), np.int32),
        np.zeros(count + 1, np.int32),
        np.empty(arcs, np.int32),
        np.empty(arcs, np.int32),
        ups,
        np.empty(arcs) if len(eliminated.backs) else ups,
        np.empty(count, np.bool_),
    )
    node_of = rank  # The ranks have served.
    _number_depth_first(eliminated, parents, sizes, node_of, np.empty(count, np.int32), tree)
    tree.nodes[:] = node_of[sources]
    tree.targets[node_of[targets]] = np.arange(len(targets))
    return tree


@kernel
def _find_ancestors(state: Eliminated, rank: Ints, parents: Ints, sizes: Ints) -> tuple[int, int]:
    """Turn the terminals' marks in `sizes` into subtree sizes. Counts the nodes and their arcs."""
    count = arcs = 0
    for v in state.order:
        if sizes[v] > 0:
            parent = -1
            for arc in range(state.starts[v], state.starts[v] + state.lengths[v]):
                if parent < 0 or rank[state.heads[arc]] < rank[parent]:
                    parent = state.heads[arc]
            parents[v] = parent
            if parent >= 0:
                sizes[parent] = max(sizes[parent], 1) + sizes[v]
            count += 1
            arcs += state.lengths[v]
    return count, arcs


@kernel
def _number_depth_first(
    state: Eliminated, parents: Ints, sizes: Ints, node_of: Ints, vertex_of: Ints, tree: Hierarchy
) -> None:
    next_root = 0
    for i in range(len(state.order) - 1, -1, -1):
        v = state.order[i]
        if sizes[v] == 0:
            continue
        if parents[v] < 0:
            node = next_root
            next_root += sizes[v]
            tree.depths[node] = 0
        else:
            # Children fill their parent's range of numbers from its end.
            above = node_of[parents[v]]
            sizes[parents[v]] -= sizes[v]
            node = above + sizes[parents[v]]
            tree.parents[node], tree.depths[node] = above, tree.depths[above] + 1
        node_of[v], vertex_of[node] = node, v
    end = 0
    for node in range(len(vertex_of)):
        v = vertex_of[node]
        tree.closed[node] = len(state.closed) > 0 and state.closed[v]
        for arc in range(state.starts[v], state.starts[v] + state.lengths[v]):
            head = node_of[state.heads[arc]]
            tree.heads[end], tree.head_depths[end] = head, tree.depths[head]
            tree.ups[end] = state.weights[arc]
            if len(state.backs):
                tree.downs[end] = state.backs[arc]
            end += 1
        tree.starts[node + 1] = end


def sweep(tree: Hierarchy, sources: slice, columns: Floats, first_column: int) -> None:
    """Write the distances from some terminals to all, as columns from `first_column` on."""
    height = int(tree.depths.max()) + 1
    rows = lane_rows(height + min(len(tree.depths), LANES * height))
    rows[0] = np.inf
    row_of = np.zeros(len(tree.depths), np.int32)
    nodes = tree.nodes[sources]
    for start in range(0, len(nodes), LANES):
        some = nodes[start : start + LANES]
        _sweep(tree, some, rows, height, row_of, columns, first_column + start)


@kernel
def _sweep(
    tree: Hierarchy,
    sources: Ints,
    rows: Floats,
    height: int,
    row_of: Ints,
    columns: Floats,
    first_column: int,
) -> None:
    """The first `height` rows serve the way down, and the rest the sources' ancestors."""
    starts = tree.starts
    used = height
    for lane in range(len(sources)):
        node = sources[lane]
        while node >= 0 and row_of[node] == 0:
            row_of[node] = used
            for other in range(LANES):
                rows[used, other] = np.inf
            used += 1
            node = tree.parents[node]
        rows[row_of[sources[lane]], lane] = 0.0
    for node in range(len(row_of) - 1, -1, -1):
        if row_of[node] > 0:
            row = row_of[node]
            if tree.closed[node]:
                row = 0
                for lane in range(len(sources)):
                    rows[row, lane] = 0.0 if sources[lane] == node else np.inf
            for arc in range(starts[node], starts[node + 1]):
                relax_lanes(rows, row_of[tree.heads[arc]], row, tree.ups[arc])
    for node in range(len(row_of)):
        depth = tree.depths[node]
        for lane in range(LANES):
            rows[depth, lane] = np.inf
        if row_of[node] > 0:
            relax_lanes(rows, depth, row_of[node], 0.0)
            row_of[node] = 0
        for arc in range(starts[node], starts[node + 1]):
            relax_lanes(rows, depth, tree.head_depths[arc], tree.downs[arc])
        if tree.targets[node] >= 0:
            entries = columns[tree.targets[node], first_column:]
            for lane in range(len(sources)):
                entries[lane] = rows[depth, lane]
        if tree.closed[node]:  # Only a route that starts here goes on.
            for lane in range(len(sources)):
                rows[depth, lane] = 0.0 if sources[lane] == node else np.inf
