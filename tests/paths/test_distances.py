from itertools import pairwise

import numpy as np
import pytest
from graphs import grid, instances, matrix, path
from hypothesis import given
from hypothesis import strategies as st
from reading import refused
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import network, two_way
from relaxed_voronoi._graph.network import Network
from relaxed_voronoi._paths.hierarchy.elimination import Elimination
from relaxed_voronoi._paths.hierarchy.tree import Hierarchy, hierarchy_of
from relaxed_voronoi._paths.nearest import nearest_terminal
from relaxed_voronoi._paths.table import DistanceIndex
from relaxed_voronoi._paths.waves import wave_distances

cases = st.one_of(instances(most=60), instances(exact=False, most=60))


def shapes():
    rng = np.random.default_rng(0)
    wild = grid(50).tocoo()
    ends = list(zip(wild.row, wild.col, strict=True))
    return {
        "path": path(rng.random(3000)),
        "star": matrix(3000, [(0, v, rng.random()) for v in range(1, 3000)]),
        "wheel": matrix(1200, [(u, v, rng.random()) for v in range(1, 1200) for u in (0, v - 1)]),
        "equal grid": grid(50),
        "18 orders": matrix(2500, [(u, v, 10 ** rng.uniform(-9, 9)) for u, v in ends]),
        "mostly zeros": matrix(2500, [(u, v, rng.random() < 0.8) for u, v in ends]),
        "islands": matrix(3000, [(v, v + 1, 1) for v in range(2999) if v % 7]),
        "expander": matrix(2500, [(*e, rng.random()) for e in rng.integers(2500, size=(9000, 2))]),
    }


SHAPES = shapes()


@given(cases)
def test_each_vertex_gets_a_nearest_terminal(case):
    graph, terminals = case
    nearest = nearest_terminal(two_way(rv.as_graph(graph)), np.array(terminals, np.int32))
    true = dijkstra(graph, indices=terminals)
    assert np.array_equal(nearest.distance, true.min(axis=0))
    reached = np.flatnonzero(np.isfinite(nearest.distance))
    assert np.array_equal(np.flatnonzero(nearest.terminal >= 0), reached)
    np.testing.assert_allclose(true[nearest.terminal[reached], reached], nearest.distance[reached])


@given(cases)
def test_searches_and_sweeps_both_give_the_table(case):
    graph, terminals = case[0], np.array(case[1], np.int32)
    true = dijkstra(graph, indices=terminals)[:, terminals]
    np.testing.assert_allclose(rv.terminal_distances(graph, terminals), true, rtol=1e-13)
    eliminated = Elimination(network(rv.as_graph(graph))).within(1e9)
    index = DistanceIndex(hierarchy_of(eliminated, terminals, terminals), terminals, terminals)
    np.testing.assert_allclose(index.columns(slice(0, len(terminals))), true, rtol=1e-13)


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_that_break_shortcuts(shape, monkeypatch):
    monkeypatch.setattr("relaxed_voronoi._paths.table._BRIEF", 0)  # So that threads take part.
    graph = SHAPES[shape]
    terminals = np.random.default_rng(1).choice(np.arange(1, graph.shape[0]), 150, replace=False)
    true = dijkstra(graph, indices=terminals)[:, terminals]
    one, several = (rv.terminal_distances(graph, terminals, threads=n) for n in (1, 3))
    np.testing.assert_allclose(one, true, rtol=1e-12)
    assert np.array_equal(one, one.T)
    assert np.array_equal(one, several)
    minor = rv.reduce(graph, terminals, method="log-k").minor.to_scipy().tocoo()
    np.testing.assert_allclose(minor.data, true[minor.row, minor.col], rtol=1e-12)


@pytest.mark.parametrize(("shape", "eliminates"), [("equal grid", True), ("expander", False)])
def test_elimination_is_chosen_where_it_pays(shape, eliminates):
    terminals = np.arange(0, 2500, 3, dtype=np.int32)
    index = DistanceIndex.build(Network.of(two_way(rv.as_graph(SHAPES[shape]))), terminals)
    assert isinstance(index.source, Hierarchy) == eliminates


def test_a_repeated_terminal_has_a_row_each_time():
    assert rv.terminal_distances(path([2]), [1, 0, 1]).tolist() == [[0, 2, 0], [2, 0, 2], [0, 2, 0]]


def test_a_table_beyond_memory_is_refused_before_any_work(monkeypatch):
    monkeypatch.setattr("relaxed_voronoi._runtime.options.total_memory", lambda: 1e4)
    with refused("a table for 50 terminals", "fewer terminals"):
        rv.terminal_distances(grid(10), range(50))


@pytest.mark.parametrize("first", [0, 1])
def test_a_hub_may_be_a_terminal_or_not(first):
    graph, terminals = SHAPES["wheel"], np.arange(first, 1200, 2)
    minor = rv.reduce(graph, terminals, method="voronoi").minor.to_scipy().tocoo()
    true = dijkstra(graph, indices=terminals)[:, terminals]
    np.testing.assert_allclose(minor.data, true[minor.row, minor.col], rtol=1e-12)


def test_waves_give_dijkstras_sums_and_leave_long_paths_to_it():
    rng = np.random.default_rng(2)
    tail = 99 + rng.permutation(400)
    edges = [(*ends, rng.random()) for ends in rng.integers(99, size=(900, 2))]
    graph = matrix(499, edges + [(u, v, 1) for u, v in pairwise(tail)])
    adjacency, terminals = network(rv.as_graph(graph)), np.arange(0, 120, 3, dtype=np.int32)
    true = dijkstra(graph, indices=terminals)
    assert np.array_equal(wave_distances(adjacency, terminals[:32]), true[:32].T)
    assert wave_distances(adjacency, terminals[32:]) is None
    index = DistanceIndex.build(adjacency, terminals)
    assert index.by_waves
    assert np.array_equal(index.columns(slice(0, 40)), true[:, terminals].T)


@pytest.mark.parametrize("shape", ["18 orders", "mostly zeros", "expander"])
def test_searches_that_give_up_are_done_again(shape, monkeypatch):
    monkeypatch.setattr("relaxed_voronoi._paths.pairs._FEW_VERTICES", 1)
    graph, terminals = SHAPES[shape], np.arange(0, 2500, 9)
    minor = rv.reduce(graph, terminals, method="connected").minor.to_scipy().tocoo()
    true = dijkstra(graph, indices=terminals)[:, terminals]
    np.testing.assert_allclose(minor.data, true[minor.row, minor.col], rtol=1e-12)
