"""`partition` by the way to or from a terminal, and the calls that take the two-way view."""

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv

CONNECTED = "voronoi", "log-k", "connected", "doubling", "ball-growing"


def one_way_streets(seed):
    """A matrix of whole weights, some terminals, and some closed vertices."""
    rng, n = np.random.default_rng(seed), 40
    dense = rng.integers(1, 9, (n, n)) * (rng.random((n, n)) < 0.07) * (1 - np.eye(n))
    return dense, rng.choice(n, 5, replace=False), rng.choice(n, seed % 3 * 5, replace=False)


def distances_from(dense, closed, source):
    open_ = dense.copy()
    open_[np.setdiff1d(closed, [source])] = 0
    return dijkstra(csr_array(open_), indices=source)


def case(seed, towards):
    dense, terminals, closed = one_way_streets(seed)
    graph = rv.as_graph(csr_array(dense), directed=True, no_through=closed)
    way = dense.T if towards else dense
    return (
        graph,
        terminals,
        closed,
        way,
        np.array([distances_from(way, closed, t) for t in terminals]),
    )


@pytest.mark.parametrize("towards", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_a_vertex_goes_to_the_terminal_that_is_nearest_that_way(seed, towards):
    graph, terminals, _, _, table = case(seed, towards)
    labels = rv.partition(graph, terminals, method="voronoi", towards=towards).labels
    assert np.array_equal(labels, np.where(table.min(axis=0) < np.inf, table.argmin(axis=0), -1))


@pytest.mark.parametrize("method", CONNECTED)
@pytest.mark.parametrize("seed", range(6))
def test_each_vertex_has_a_way_to_its_terminal_inside_its_cluster(seed, method):
    graph, terminals, closed, way, table = case(seed, towards=True)
    for distance in ["cluster", "graph"][: 1 if method == "ball-growing" else 2]:
        labels = rv.partition(graph, terminals, method=method, distance=distance, rng=seed).labels
        assert np.array_equal(labels < 0, np.isinf(table.min(axis=0)))
        for j, terminal in enumerate(terminals):
            inside = way * np.outer(labels == j, labels == j)
            assert np.isfinite(distances_from(inside, closed, terminal)[labels == j]).all()


@pytest.mark.parametrize("seed", range(9))
def test_algorithm_1_runs_on_the_directed_distances(seed):
    graph, terminals, _, _, table = case(seed, towards=False)
    result = rv.partition(graph, terminals, method="ckr", towards=False, rng=seed)
    expected = np.full(graph.vertex_count, -1)
    for j in result.order[::-1]:
        expected[(table[j] <= result.magnitudes[j] * table.min(axis=0)) & (table[j] < np.inf)] = j
    expected[terminals] = np.arange(len(terminals))
    assert np.array_equal(result.labels, expected)


def test_the_two_ways_differ_and_each_names_who_is_left_out():
    line = rv.as_graph(csr_array(np.eye(5, k=1)), directed=True)
    with pytest.warns(rv.InputWarning, match="1 vertex cannot reach a terminal"):
        assert rv.partition(line, [1, 3]).labels.tolist() == [0, 0, 1, 1, -1]
    with pytest.warns(rv.InputWarning, match="no terminal can reach 1 vertex"):
        assert rv.partition(line, [1, 3], towards=False).labels.tolist() == [-1, 0, 0, 1, 1]
    with pytest.raises(rv.InputError, match='towards is "no"'):
        rv.partition(line, [1, 3], towards="no")


def test_calls_without_direction_say_that_they_take_the_two_way_view():
    dense = np.eye(6, k=1)
    directed = rv.as_graph(csr_array(dense), directed=True, no_through=[2])
    plain = rv.as_graph(csr_array(dense + dense.T))
    ignores = "two-way view .* direction of 5 edges, and that 1 vertex is closed"
    with pytest.warns(rv.InputWarning, match="decompose uses the " + ignores):
        labels = rv.decompose(directed, diameter=3).labels
    assert np.array_equal(labels, rv.decompose(plain, diameter=3).labels)
    with pytest.warns(rv.InputWarning, match="expected_distortion uses the " + ignores):
        measured = rv.expected_distortion(directed, [0, 5], draws=20)
    assert measured == rv.expected_distortion(plain, [0, 5], draws=20)
