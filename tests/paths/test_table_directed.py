"""Tables on one-way streets and closed vertices, against a plain Dijkstra."""

import heapq

import numpy as np
import pytest

from relaxed_voronoi._graph.network import network_of
from relaxed_voronoi._paths.elimination import eliminate
from relaxed_voronoi._paths.sweeps import hierarchy_of
from relaxed_voronoi._paths.table import DistanceIndex, distance_table
from relaxed_voronoi._runtime.arrays import ints


def plain_dijkstra(size, arcs, closed, sources):
    leaving = [[] for _ in range(size)]
    for u, v, weight in arcs:
        leaving[u].append((v, weight))
    table = np.full((len(sources), size), np.inf)
    for row, source in zip(table, sources, strict=True):
        heap = [(0.0, source)]
        while heap:
            distance, u = heapq.heappop(heap)
            if row[u] == np.inf:
                row[u] = distance
                if u == source or not closed[u]:
                    for v, weight in leaving[u]:
                        heapq.heappush(heap, (distance + weight, v))
    return table


@pytest.mark.parametrize("seed", range(60))
def test_every_way_gives_dijkstras_table(seed):
    rng = np.random.default_rng(seed)
    size, directed = int(rng.integers(2, 70)), seed % 3 > 0
    tails, heads, weights = rng.integers([[size], [size], [9]], size=(3, 3 * size))
    closed = rng.random(size) < rng.choice([0, 0.1, 0.5])
    graph = network_of(size, tails, heads, weights, directed).closing(closed)
    arcs = list(zip(tails, heads, weights, strict=True))
    arcs += [] if directed else [(v, u, weight) for u, v, weight in arcs]
    sources, targets = (ints(rng.permutation(size)[: rng.integers(1, size + 1)]) for _ in "st")
    true = plain_dijkstra(size, arcs, closed, sources)
    assert np.array_equal(distance_table(graph, sources), true[:, sources])
    assert np.array_equal(distance_table(graph, sources, targets), true[:, targets])
    tree = hierarchy_of(eliminate(graph, np.zeros(size, np.int32), 1e9), sources, targets)
    for source, waves in (tree, False), (graph, True), (graph, False):
        index = DistanceIndex(source, sources, targets, waves)
        assert np.array_equal(index.columns(slice(0, len(sources))).T, true[:, targets])
