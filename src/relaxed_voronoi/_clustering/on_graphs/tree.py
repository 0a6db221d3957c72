"""Theorem 3.1 in linear time: magnitude 3, with terminals in order of distance from a root."""

from typing import NamedTuple

import numpy as np

from ..._errors import InputError, shown
from ..._graph.adjacency import Adjacency
from ..._graph.graph import Graph, two_way
from ..._runtime.arrays import Floats, Ints, ints
from ..._runtime.kernel import kernel
from ..methods.laws import TREE_MAGNITUDE
from ..methods.table import Clusters


class Forest(NamedTuple):
    #: All vertices, each after its parent.
    downward: Ints
    #: -1 at a root.
    parent: Ints
    #: The weight of the edge to the parent.
    length: Floats


def rooted_forest(graph: Adjacency, root: int = 0) -> Forest | tuple[int, int]:
    """Hang each component from `root` or its first vertex. Or give an edge that is on a cycle."""
    size = graph.size
    forest = Forest(np.empty(size, np.int32), np.full(size, -2, np.int32), np.zeros(size))
    u, v = _hang(graph, root, forest)
    return forest if u < 0 else (u, v)


def require_forest(graph: Graph, root: int = 0) -> Forest:
    forest = rooted_forest(two_way(graph), root)
    if isinstance(forest, Forest):
        return forest
    u, v = (shown(graph.names[end]) for end in forest)
    raise InputError(
        f'the method "tree" needs a tree or a forest, but the edge from {u} to {v} lies on a '
        'cycle. Choose another method, such as "log-k".'
    )


def tree_clusters(forest: Forest, terminals: Ints) -> tuple[Clusters, Ints]:
    """The clusters, and an order of the terminals under which Algorithm 2 gives the same."""
    size = len(forest.parent)
    below = Clusters(np.full(size, -1, np.int32), np.full(size, np.inf))
    below.labels[terminals], below.reach[terminals] = np.arange(len(terminals)), 0.0
    clusters = Clusters(below.labels.copy(), below.reach.copy())
    nearest_distance, depth = np.empty((2, size))
    founded, keys = np.empty(len(terminals), np.int32), np.empty(len(terminals))
    _cluster(forest, below, nearest_distance, depth, clusters, founded, keys)
    return clusters, ints(founded[np.argsort(keys[founded], kind="stable")])


@kernel
def _hang(graph: Adjacency, root: int, forest: Forest) -> tuple[int, int]:
    starts, heads, weights = graph
    downward, parent, length = forest
    count = done = 0
    for i in range(-1, len(parent)):
        top = root if i < 0 else i
        if parent[top] == -2:
            parent[top], downward[count] = -1, top
            count += 1
        while done < count:
            u = downward[done]
            done += 1
            for arc in range(starts[u], starts[u + 1]):
                v = heads[arc]
                if parent[v] == -2:
                    parent[v], length[v], downward[count] = u, weights[arc], v
                    count += 1
                elif v != parent[u]:
                    return int(u), int(v)
    return -1, -1


@kernel
def _cluster(
    forest: Forest,
    below: Clusters,
    nearest_distance: Floats,
    depth: Floats,
    clusters: Clusters,
    founded: Ints,
    keys: Floats,
) -> None:
    """Up, to find the nearest terminal `below` each vertex; then down, to hand out the labels."""
    downward, parent, length = forest
    labels, reach = clusters
    for i in range(len(downward) - 1, -1, -1):
        v = downward[i]
        p, distance = parent[v], below.reach[v] + length[v]
        if p >= 0 and labels[p] < 0 <= below.labels[v] and distance <= below.reach[p]:
            below.labels[p], below.reach[p] = below.labels[v], distance
    count = 0
    for v in downward:
        p, j = parent[v], below.labels[v]
        depth[v], nearest_distance[v], earlier = 0.0, below.reach[v], 0.0
        if p >= 0 and labels[p] >= 0:
            depth[v], earlier = depth[p] + length[v], keys[labels[p]]
            nearest_distance[v] = min(below.reach[v], nearest_distance[p] + length[v])
            if j == labels[p]:
                labels[v], reach[v] = j, below.reach[v]
                continue
            # A vertex whose nearest terminal lies above it passes the test, but for rounding.
            within = reach[p] + length[v] <= TREE_MAGNITUDE * nearest_distance[v]
            if labels[v] < 0 and (within or nearest_distance[v] < below.reach[v]):
                labels[v], reach[v] = labels[p], reach[p] + length[v]
                continue
        if j >= 0:
            labels[v], reach[v] = j, below.reach[v]
            founded[count], keys[j] = j, max(earlier, depth[v] + reach[v])
            count += 1
