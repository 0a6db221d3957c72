"""Algorithms 2 and 3: Graphic-Relaxed-Voronoi and Create-Cluster."""

from typing import NamedTuple

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._paths.dijkstra import Reach, Search, add_source, explore, forget, new_search
from ..._paths.nearest import Nearest
from ..._runtime.arrays import Floats, Ints
from ..._runtime.kernel import inlined, kernel, subkernel
from ..._runtime.workers import blocks
from ..methods.table import Clusters
from .inside import grow_inside
from .voronoi import voronoi_cells


class _Growth(NamedTuple):
    """The paper's G, K, R_j and D(v), and the clusters so far. V_bot is where the label is -1."""

    graph: Adjacency
    terminals: Ints
    magnitudes: Floats
    nearest_distance: Floats
    clusters: Clusters


def graphic_relaxed_voronoi(
    graph: Adjacency,
    terminals: Ints,
    nearest: Nearest,
    order: Ints,
    magnitudes: Floats,
    distance: str = "cluster",
) -> Clusters:
    """Each terminal t_j in turn grows over the free vertices v with d(v, t_j) <= R_j D(v).

    With `distance="graph"`, d is the graph's distance, as in Algorithm 3. With "cluster" it is the
    distance inside the growing cluster, as in the paper's footnote, and all takes O(m log n).
    """
    if magnitudes.max() == 1 and (distance == "cluster" or not nearest.tied):
        return Clusters(voronoi_cells(graph, nearest, order), nearest.distance)
    turns = [order[some] for some in batches(graph, order)]
    if distance == "cluster":
        return grow_inside(graph, terminals, nearest, turns, magnitudes)
    clusters = Clusters(np.full(graph.size, -1, np.int32), np.full(graph.size, np.inf))
    clusters.labels[terminals], clusters.reach[terminals] = np.arange(len(terminals)), 0.0
    growth = _Growth(graph, terminals, magnitudes, nearest.distance, clusters)
    ball, members = _Ball(new_search(graph), np.empty(1)), np.empty(graph.size, np.int32)
    for some in turns:
        _algorithm_2(growth, some, ball, members)
    _adopt_leftovers(nearest, clusters, members)
    return clusters


def batches(graph: Adjacency, order: Ints) -> list[slice]:
    """Turns for each call of a kernel. Ctrl-C waits for a call, and a call costs a small draw."""
    return blocks(len(order), len(order) // min(16, 1 + len(graph.heads) // 30_000) + 1)


class _Ball(NamedTuple):
    """True distances from one terminal, known only as far as they were asked for."""

    search: Search
    #: One entry, which is negative before the first search.
    radius: Floats


@kernel
def _algorithm_2(growth: _Growth, order: Ints, ball: _Ball, members: Ints) -> None:
    """Graphic-Relaxed-Voronoi. A vertex leaves V_bot when it gets its label."""
    for j in order:
        ball.radius[0] = -1.0
        _create_cluster(growth, j, ball, members)
        forget(ball.search, np.inf)


@subkernel
def _create_cluster(growth: _Growth, j: int, ball: _Ball, members: Ints) -> None:
    """Algorithm 3. `members` is V_j, and N holds the free neighbours of those not yet `done`.

    There is no U: a vertex that failed the test fails it again, at the cost of a comparison.
    """
    starts, heads, weights = growth.graph
    labels, reach = growth.clusters
    terminal, magnitude = growth.terminals[j], growth.magnitudes[j]
    members[0], count, done = terminal, 1, 0
    while done < count:
        u = members[done]
        done += 1
        for arc in range(starts[u], starts[u + 1]):
            v, through_u = heads[arc], reach[u] + weights[arc]
            if labels[v] >= 0 or through_u == np.inf:
                continue
            limit = magnitude * growth.nearest_distance[v]
            if through_u <= limit or _within(growth.graph, ball, terminal, v, limit):
                labels[v], reach[v] = j, min(through_u, ball.search.distance[v])
                members[count] = v
                count += 1


@inlined
def _within(graph: Adjacency, ball: _Ball, terminal: int, v: int, limit: float) -> bool:
    """Whether d(v, terminal) <= limit. The ball doubles, so its searches cost about the last."""
    search, radius = ball
    if limit > radius[0] and search.distance[v] == np.inf:
        radius[0] = max(limit, 2 * radius[0])
        forget(search, np.inf)
        add_source(search, terminal, 0.0, 0)
        explore(graph, search, Reach(0.0, radius, radius[0]), search.reached[:0])
    return bool(search.distance[v] <= limit)


@kernel
def _adopt_leftovers(nearest: Nearest, clusters: Clusters, chain: Ints) -> None:
    """In exact arithmetic a vertex passes the test once its parent has. Rounding can fail it."""
    labels, reach = clusters
    for v in range(len(labels)):
        count = 0
        while labels[v] < 0 and nearest.parent[v] >= 0:
            chain[count] = v
            count += 1
            v = nearest.parent[v]
        for i in range(count):
            labels[chain[i]], reach[chain[i]] = labels[v], reach[v] + nearest.distance[chain[i]]
