"""What only large networks go through, forced on small ones: parts, fronts, pauses and memory."""

import gc
import pickle
from concurrent.futures import CancelledError
from contextvars import copy_context
from threading import Event

import numpy as np
import pytest
from graphs import grid
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import network
from relaxed_voronoi._graph.network import network_of
from relaxed_voronoi._paths.hierarchy import dense, elimination, fronts, parts, sparse
from relaxed_voronoi._paths.hierarchy.elimination import Elimination
from relaxed_voronoi._paths.hierarchy.tree import hierarchy_of
from relaxed_voronoi._paths.table import DistanceIndex, distance_table
from relaxed_voronoi._runtime.arrays import ints
from relaxed_voronoi._runtime.progress import abandoned
from relaxed_voronoi._runtime.workers import workers


def lattice(rng, *sides):
    at = np.arange(np.prod(sides)).reshape(sides)
    axes = [np.moveaxis(at, axis, 0) for axis in range(at.ndim)]
    ends = np.hstack([[rows[:-1].ravel(), rows[1:].ravel()] for rows in axes])
    return at.size, ends[:, rng.random(ends.shape[1]) < 0.95]


SHAPES = {
    "grid": lambda rng: lattice(rng, 25, 30),
    "block": lambda rng: lattice(rng, 8, 9, 10),
    "expander": lambda rng: (400, rng.integers(400, size=(2, 2500))),
    "clique": lambda rng: (130, np.array(np.triu_indices(130, 1))),
    "twins": lambda rng: (90, np.indices((30, 60)).reshape(2, -1) + np.array([[0], [30]])),
    "islands": lambda rng: (600, rng.integers(40, size=(2, 4200)) + np.arange(4200) % 14 * 40),
    "hubs": lambda rng: (500, rng.integers([[12], [500]], size=(2, 3000))),
}


def random_network(shape, seed, directed, closed_share):
    rng = np.random.default_rng(seed)
    size, ends = SHAPES[shape](rng)
    if directed:
        ends = np.hstack([ends, ends[::-1]])[:, rng.random(2 * ends.shape[1]) < 0.8]
    graph = network_of(size, *ends, rng.integers(0, 99, ends.shape[1]) / 7, directed)
    return graph.closing(rng.random(size) < closed_share), ints(rng.permutation(size)[:150])


def scipy_table(graph, terminals):
    """Arcs into a closed vertex go to a twin, which has none out."""
    size, (starts, heads, weights) = graph.size, graph.forward
    arrival = ints(np.arange(size) + size * graph.is_closed(np.arange(size)))
    split = csr_array((weights, arrival[heads], np.pad(starts, (0, size), "edge")), (2 * size,) * 2)
    table = dijkstra(split, indices=terminals)[:, arrival[terminals]]
    np.fill_diagonal(table, 0)
    return table


def swept(graph, terminals):
    tree = hierarchy_of(Elimination(graph).within(1e12), terminals, terminals)
    return DistanceIndex(tree, terminals, terminals).columns(slice(None)).T


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(parts, "_PART", 48)
    monkeypatch.setattr(sparse, "_SMALL_CORE", 0)
    monkeypatch.setattr(fronts, "_LEAST_SHARE", 1)
    monkeypatch.setattr(dense, "_PAUSE", 1)
    monkeypatch.setattr(elimination, "_FEW_ARCS", np.inf)


@pytest.mark.usefixtures("as_if_large")
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("directed", "closed"), [(False, 0), (False, 0.1), (True, 0), (True, 0.2)])
@pytest.mark.parametrize("scattered", [False, True])
def test_fronts_give_one_exact_table_on_any_threads(
    shape, directed, closed, scattered, monkeypatch
):
    monkeypatch.setattr(parts, "_MOST_CROSSING", 0 if scattered else 1)
    graph, terminals = random_network(shape, scattered, directed, closed)
    tables = []
    for threads in 1, 3:
        with workers(threads):
            tables.append(swept(graph, terminals))
    np.testing.assert_allclose(tables[0], scipy_table(graph, terminals), rtol=1e-13)
    assert np.array_equal(*tables)


@pytest.mark.parametrize("shape", SHAPES)
def test_lists_that_outgrow_their_room_get_more(shape, monkeypatch):
    monkeypatch.setattr(sparse, "_SMALL_CORE", 2**40)
    monkeypatch.setattr(sparse, "_ROOM", 1)
    graph, terminals = random_network(shape, 2, True, 0.1)
    np.testing.assert_allclose(swept(graph, terminals), scipy_table(graph, terminals), rtol=1e-13)


@pytest.fixture
def starts(monkeypatch):
    """A network's size for each elimination that begins."""
    sizes = []
    monkeypatch.setattr(elimination, "thin", lambda g: sizes.append(g.size) or sparse.thin(g))
    return sizes


def test_a_larger_budget_goes_on_where_a_smaller_one_ran_out(starts):
    graph, _ = random_network("expander", 0, False, 0)
    attempt = Elimination(graph)
    assert attempt.within(1000) is None
    assert attempt.within(1e9) is not None
    assert attempt.within(1000) is None
    assert starts == [400]


def test_a_graph_is_eliminated_once_and_its_pickle_does_not_grow(starts):
    matrix = grid(60, np.random.default_rng(0))
    graph = rv.as_graph(matrix)
    before = len(pickle.dumps(graph))
    for terminals in np.arange(0, 3600, 9), np.arange(1, 3600, 11):
        true = dijkstra(matrix, indices=terminals[:5])[:, terminals]
        np.testing.assert_allclose(rv.terminal_distances(graph, terminals)[:5], true, rtol=1e-13)
    assert rv.reduce(graph, terminals, method="voronoi").distortion >= 1
    assert starts.count(3600) == 1
    assert len(pickle.dumps(graph)) == before
    key = id(network(graph).forward.heads)
    assert key in elimination._memories
    del graph
    gc.collect()
    assert key not in elimination._memories


def test_an_earlier_table_does_not_change_how_a_later_one_is_rounded():
    matrix = grid(60, np.random.default_rng(0))
    used = rv.as_graph(matrix)
    rv.terminal_distances(used, range(0, 3600, 5))
    for count in 5, 25, 300:
        terminals = np.arange(count) * 11
        tables = (rv.terminal_distances(graph, terminals) for graph in (used, matrix))
        assert np.array_equal(*tables)


def test_what_is_remembered_serves_the_reverse_and_no_other_network(starts, monkeypatch):
    monkeypatch.setattr(elimination, "_FEW_ARCS", 0)
    graph, terminals = random_network("grid", 3, True, 0.05)

    def check(graph):
        true = scipy_table(graph, terminals)
        np.testing.assert_allclose(distance_table(graph, terminals), true, rtol=1e-13)
        return len(starts)

    monkeypatch.setattr("relaxed_voronoi._paths.index._WAVE_STEPS", 100)
    assert [check(graph), check(graph), check(graph.reversed())] == [1, 1, 1]
    graph.forward.weights[:] *= 3
    graph.backward.weights[:] *= 3
    assert check(graph) == 2
    assert check(graph.closing(~graph.closed & (np.arange(graph.size) % 9 == 0))) == 3
    assert check(graph.of(graph.two_way)) == 4


def test_an_abandoned_elimination_is_not_remembered():
    graph, gone, context = network(rv.as_graph(grid(60))), Event(), copy_context()
    gone.set()
    context.run(abandoned.set, gone)
    with pytest.raises(CancelledError):
        context.run(workers(1)(Elimination(graph).within), 1e12)
    assert id(graph.forward.heads) not in elimination._memories
