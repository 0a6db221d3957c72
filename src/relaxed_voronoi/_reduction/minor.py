"""The minor that a terminal partition induces."""

import numpy as np

from .._clustering.methods.table import Clusters
from .._graph.adjacency import Adjacency, adjacency_of
from .._graph.network import Network, network_of
from .._paths.dijkstra import Search, new_search, search_from
from .._paths.pairs import pair_distances
from .._runtime.arrays import Floats, Ints
from .._runtime.kernel import kernel


def induced_minor(graph: Network, kept: Ints, clusters: Clusters, nearest: Floats) -> Network:
    """Join each two kept vertices whose clusters touch, at their true distance in `graph`.

    In a directed graph they are joined in each direction that has a route. Closed vertices stay
    closed. `clusters` and `nearest`, which is at most each vertex's distance to the nearest kept
    one, are those of the two-way view.
    """
    a, b, bounds = touching(graph.two_way, len(kept), clusters).edges()
    if graph.directed:
        a, b = np.concatenate([a, b]), np.concatenate([b, a])
    if not graph.plain:  # The way across a border may be against the traffic, or closed.
        bounds = np.full(len(a), np.inf)
    lengths = pair_distances(graph, kept[a], kept[b], bounds, nearest, clusters.labels)
    real = lengths < np.inf
    minor = network_of(len(kept), a[real], b[real], lengths[real], graph.directed)
    return minor.closing(graph.is_closed(kept))


def minor_of_labels(
    graph: Network, kept: Ints, labels: Ints, reach: Floats | None = None
) -> Network:
    """`induced_minor`, for clusters of which no more is known. `reach` is as in `Clusters`."""
    if reach is None:
        reach = search_inside(graph.two_way, kept, labels).distance
    nearest = search_from(graph.two_way, kept).distance
    return induced_minor(graph, kept, Clusters(labels, reach), nearest)


def search_inside(graph: Adjacency, kept: Ints, labels: Ints) -> Search:
    """A search from all kept vertices in which each stays inside its own cluster."""
    crossing = labels[graph.tails()] != labels[graph.heads]
    walled = graph._replace(weights=np.where(crossing, np.inf, graph.weights))
    return search_from(walled, kept, search=new_search(graph))


def touching(graph: Adjacency, count: int, clusters: Clusters) -> Adjacency:
    """Which clusters touch, with the lightest way across: only a bound on their distance."""
    most = len(graph.heads) // 2
    a, b, lengths = np.empty(most, np.int32), np.empty(most, np.int32), np.empty(most)
    found = _crossings(graph, clusters, a, b, lengths)
    return adjacency_of(count, a[:found], b[:found], lengths[:found])


@kernel
def _crossings(graph: Adjacency, clusters: Clusters, a: Ints, b: Ints, lengths: Floats) -> int:
    starts, heads, weights = graph
    labels, reach = clusters
    found = 0
    for u in range(len(labels)):
        for arc in range(starts[u], starts[u + 1]):
            v = heads[arc]
            if labels[v] > labels[u] and labels[u] >= 0:
                a[found], b[found] = labels[u], labels[v]
                lengths[found] = reach[u] + weights[arc] + reach[v]
                found += 1
    return found
