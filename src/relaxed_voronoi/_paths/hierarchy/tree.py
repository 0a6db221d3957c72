"""What some terminals need of an elimination: their ancestors, and those vertices' arcs.

A vertex's parent is the earliest vertex that its arcs lead to, and all its arcs lead to ancestors.
So an arc's head can be known by its depth.
"""

from typing import NamedTuple

import numpy as np

from ..._runtime.arrays import Bools, Floats, Ints, Longs
from ..._runtime.kernel import kernel
from ..._runtime.workers import blocks, run_all
from .elimination import Eliminated
from .sparse import Arcs


class Hierarchy(NamedTuple):
    """The terminals and their ancestors, as nodes numbered in depth-first order."""

    parents: Ints
    depths: Ints
    closed: Bools
    #: Each node's position in the targets, or -1.
    targets: Ints
    #: Each source's node.
    nodes: Ints
    starts: Longs
    head_depths: Ints
    #: The way along each arc, and the way back. In a two-way network they are one array.
    ups: Floats
    downs: Floats
    height: int


class _Found(NamedTuple):
    """The ancestors, numbered as they are found, each after its parent."""

    vertices: Ints
    parents: Ints
    depths: Ints
    sizes: Ints
    nodes: Ints
    #: One more than each of the network's vertices' number here, or 0.
    numbers: Ints


def hierarchy_of(eliminated: Eliminated, sources: Ints, targets: Ints) -> Hierarchy:
    arcs, numbers = eliminated
    if numbers is not None:
        sources, targets = numbers[sources], numbers[targets]
    size = len(arcs.ranks)
    found = _Found._make([*np.empty((5, size), np.int32), np.zeros(size, np.int32)])
    count = _find_ancestors(arcs, np.concatenate([sources, targets]), found)
    vertices, parents, depths, positions = np.full((4, count), -1, np.int32)
    nodes = found.nodes[:count]
    vertices[nodes], depths[nodes] = found.vertices[:count], found.depths[:count]
    parents[nodes] = np.append(nodes, -1)[found.parents[:count]]
    positions[nodes[found.numbers[targets] - 1]] = np.arange(len(targets))
    starts = np.zeros(count + 1, np.int64)
    np.cumsum(arcs.lengths[vertices], out=starts[1:])
    ups = np.empty(starts[-1])
    tree = Hierarchy(
        parents,
        depths,
        arcs.closed[vertices] if len(arcs.closed) else np.zeros(count, np.bool_),
        positions,
        nodes[found.numbers[sources] - 1],
        starts,
        np.empty(len(ups), np.int32),
        ups,
        np.empty(len(ups)) if len(arcs.backs) else ups,
        int(depths.max()) + 1,
    )
    runs = blocks(count, count // (1 + len(ups) // 2**19) + 1)
    run_all(lambda run: _copy_arcs(arcs, found, vertices, tree, run.start, run.stop), (), runs)
    return tree


@kernel
def _find_ancestors(arcs: Arcs, terminals: Ints, found: _Found) -> int:
    """Returns how many there are."""
    vertices, parents, depths, sizes, nodes, numbers = found
    count = 0
    for terminal in terminals:
        v, length = terminal, 0
        while v >= 0 and numbers[v] == 0:
            nodes[length], parent = v, -1
            for arc in range(arcs.starts[v], arcs.starts[v] + arcs.lengths[v]):
                if parent < 0 or arcs.ranks[arcs.heads[arc]] < arcs.ranks[parent]:
                    parent = arcs.heads[arc]
            v, length = parent, length + 1
        above = numbers[v] - 1 if v >= 0 else -1
        for i in range(length - 1, -1, -1):
            vertices[count], parents[count], sizes[count] = nodes[i], above, 1
            depths[count] = depths[above] + 1 if above >= 0 else 0
            numbers[nodes[i]], above = count + 1, count
            count += 1
    for i in range(count - 1, -1, -1):
        if parents[i] >= 0:
            sizes[parents[i]] += sizes[i]
    next_root = 0
    for i in range(count):
        if parents[i] < 0:
            nodes[i] = next_root
            next_root += sizes[i]
        else:  # Children fill their parent's range of numbers from its end.
            sizes[parents[i]] -= sizes[i]
            nodes[i] = nodes[parents[i]] + sizes[parents[i]]
    return count


@kernel
def _copy_arcs(
    arcs: Arcs, found: _Found, vertices: Ints, tree: Hierarchy, first: int, last: int
) -> None:
    for node in range(first, last):
        shift = arcs.starts[vertices[node]] - tree.starts[node]
        for arc in range(tree.starts[node], tree.starts[node + 1]):
            tree.head_depths[arc] = found.depths[found.numbers[arcs.heads[arc + shift]] - 1]
            tree.ups[arc] = arcs.weights[arc + shift]
            if len(arcs.backs):
                tree.downs[arc] = arcs.backs[arc + shift]
