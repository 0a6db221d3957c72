"""Algorithms 2 and 3: Graphic-Relaxed-Voronoi and Create-Cluster."""

from typing import NamedTuple

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._paths.dijkstra import BLOCKED, Reach, Search, add_source, explore, forget, new_search
from ..._paths.nearest import Nearest
from ..._runtime.arrays import Floats, Ints
from ..._runtime.kernel import kernel
from ..._runtime.workers import blocks
from .voronoi import voronoi_cells


class Clusters(NamedTuple):
    #: Each vertex's terminal, as a position in the terminals; or -1.
    labels: Ints
    #: At least each vertex's distance to that terminal. It bounds searches for a minor's weights.
    reach: Floats


class _Turns(NamedTuple):
    terminals: Ints
    order: Ints
    magnitudes: Floats


def graphic_relaxed_voronoi(
    graph: Adjacency,
    terminals: Ints,
    nearest: Nearest,
    order: Ints,
    magnitudes: Floats,
    distance: str = "cluster",
) -> Clusters:
    """Algorithm 2: each terminal t_j in turn grows over free vertices v with d(v, t_j) <= R_j D(v).

    With `distance="graph"`, d is the graph's distance, as in Algorithm 3. With "cluster" it is the
    distance inside the growing cluster, as in the paper's footnote, and all takes O(m log n).
    """
    if magnitudes.max() == 1 and (distance == "cluster" or not nearest.tied):
        return Clusters(voronoi_cells(graph, nearest, order), nearest.distance)
    clusters = Clusters(np.full(graph.size, -1, np.int32), np.full(graph.size, np.inf))
    clusters.labels[terminals], clusters.reach[terminals] = np.arange(len(terminals)), 0.0
    search, members = new_search(graph), np.empty(graph.size, np.int32)
    if distance == "cluster":
        search.distance[terminals] = BLOCKED
    for some in batches(graph, order):
        turns = _Turns(terminals, order[some], magnitudes)
        if distance == "cluster":
            _create_clusters_inside(graph, search, turns, nearest.distance, clusters)
        else:
            _create_clusters(graph, search, turns, nearest.distance, clusters, members)
    _adopt_leftovers(nearest, clusters, members)
    return clusters


def batches(graph: Adjacency, order: Ints) -> list[slice]:
    """Turns for each call of a kernel. Ctrl-C waits for a call, and a call costs a small draw."""
    return blocks(len(order), len(order) // min(16, 1 + len(graph.heads) // 30_000) + 1)


@kernel
def _create_clusters_inside(
    graph: Adjacency, search: Search, turns: _Turns, nearest_distance: Floats, clusters: Clusters
) -> None:
    for j in turns.order:
        add_source(search, turns.terminals[j], 0.0, j)
        enlarged_cell = Reach(turns.magnitudes[j], nearest_distance, 0.0)
        for i in range(explore(graph, search, enlarged_cell, turns.order[:0])):
            v = search.reached[i]
            clusters.labels[v], clusters.reach[v] = j, search.distance[v]
        forget(search, BLOCKED)


@kernel
def _create_clusters(
    graph: Adjacency,
    search: Search,
    turns: _Turns,
    nearest_distance: Floats,
    clusters: Clusters,
    members: Ints,
) -> None:
    """Algorithm 3 for each turn.

    Where the way through the cluster is too long, a ball that doubles gives the true distance.
    """
    starts, heads, weights = graph
    labels, reach = clusters
    for j in turns.order:
        members[0], count, done, radius = turns.terminals[j], 1, 0, -1.0
        while done < count:
            u = members[done]
            done += 1
            for arc in range(starts[u], starts[u + 1]):
                v = heads[arc]
                if labels[v] >= 0:
                    continue
                limit = turns.magnitudes[j] * nearest_distance[v]
                bound = reach[u] + weights[arc]
                if bound > limit > radius and search.distance[v] == np.inf:
                    radius = max(limit, 2 * radius)
                    forget(search, np.inf)
                    add_source(search, turns.terminals[j], 0.0, j)
                    explore(graph, search, Reach(0.0, reach, radius), members[:0])
                bound = min(bound, search.distance[v])
                if bound <= limit:
                    labels[v], reach[v], members[count] = j, bound, v
                    count += 1
        forget(search, np.inf)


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
