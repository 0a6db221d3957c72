"""Large graphs are searched zone by zone, or renumbered. Here small ones take those ways."""

import numpy as np
import pytest
from graphs import grid, matrix
from scipy.sparse import csr_array, triu
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import network, two_way
from relaxed_voronoi._paths import locality, nearest, pairs

WEIGHTS = {
    "whole": [0, 1, 2, 3],
    "rough": [0, 1e-9, 0.1, 0.2, 0.3, 1e9],
    "fine": np.arange(1, 9, 0.01),
}


def holed_grid(rng, weights):
    edges = triu(grid(14)).tocoo()
    ends = [(u, v) for u, v in zip(edges.row, edges.col, strict=True) if rng.random() < 0.75]
    return matrix(196, [(u, v, rng.choice(weights)) for u, v in ends])


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("seed", range(10))
def test_zones_give_what_one_search_gives(monkeypatch, seed, weights):
    rng = np.random.default_rng(seed)
    graph, terminals = holed_grid(rng, WEIGHTS[weights]), rng.choice(196, 3 + 3 * seed, False)
    methods = ["voronoi", "connected"] * (weights != "rough")
    whole = [rv.partition(graph, terminals, method=method).labels for method in methods]
    monkeypatch.setattr(nearest, "_zones", lambda *_: [slice(i, i + 49) for i in range(0, 196, 49)])
    found = nearest.nearest_terminal(two_way(rv.as_graph(graph)), terminals.astype(np.int32))
    assert np.array_equal(found.distance, dijkstra(graph, indices=terminals, min_only=True))
    led = np.flatnonzero(found.parent >= 0)
    assert len(led) == np.isfinite(found.distance).sum() - len(terminals)
    assert np.array_equal(found.terminal[led], found.terminal[found.parent[led]])
    steps = graph.toarray()[found.parent[led], led]
    assert np.array_equal(found.distance[found.parent[led]] + steps, found.distance[led])
    for method, labels in zip(methods, whole, strict=True):
        assert np.array_equal(rv.partition(graph, terminals, method=method).labels, labels)


def test_only_a_numbering_with_locality_has_zones(monkeypatch):
    monkeypatch.setattr(nearest, "_LEAST_ZONE", 1000)
    graph, order = grid(100), np.random.default_rng(0).permutation(10_000)
    assert nearest._zones(two_way(rv.as_graph(graph)), 200) == [slice(0, 5000), slice(5000, 10_000)]
    assert nearest._zones(two_way(rv.as_graph(graph[order][:, order])), 200) == []


@pytest.mark.parametrize("directed", [False, True])
def test_renumbering_changes_no_distance(monkeypatch, directed):
    rng = np.random.default_rng(1)
    dense = grid(14, rng).toarray() * (rng.random((196, 196)) < 0.8 if directed else 1)
    closed = rng.choice(196, 20, replace=False)
    arrays = network(rv.as_graph(csr_array(dense), directed=directed, no_through=closed))
    a, b = np.array([rng.choice(196, 2, replace=False) for _ in range(60)], np.int32).T.copy()
    monkeypatch.setattr(locality, "_CACHED_VERTICES", 4)
    assert locality.is_scattered(arrays.forward)
    cells = rng.integers(-1, 7, 196, np.int32)
    found = pairs.pair_distances(arrays, a, b, np.full(60, np.inf), np.zeros(196), cells)
    for source, target, distance in zip(a, b, found, strict=True):
        open_ = dense.copy()
        open_[np.setdiff1d(closed, [source])] = 0
        assert distance == pytest.approx(dijkstra(csr_array(open_), indices=source)[target], 1e-12)
