import pickle
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from graphs import grid, instances, matrix, path
from hypothesis import given
from hypothesis import strategies as st
from minors import verified_stretches
from reading import edges_of, noticed, refused
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv

METHODS = ["auto", "voronoi", "log-k", "connected", "doubling", "ball-growing"]


def network(*edges):
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    return graph


@pytest.mark.parametrize("method", METHODS)
@given(case=st.one_of(instances(), instances(exact=False)))
def test_every_method_gives_a_true_minor_with_exact_figures(method, case):
    result = rv.reduce(*case, method=method)
    assert np.isfinite(verified_stretches(*case, result)).all()
    assert result.junctions == ()


@pytest.mark.parametrize("method", ["voronoi", "log-k"])
def test_many_terminals_are_audited_in_blocks(method):
    rng = np.random.default_rng(0)
    graph, terminals = grid(45, rng), rng.choice(45**2, 300, replace=False)
    result = rv.reduce(graph, terminals, method=method)
    values = verified_stretches(graph, terminals, result)
    counts, edges = result.stretch_histogram()
    assert counts.sum() == len(values)
    assert np.abs(np.histogram(values, edges)[0].cumsum() - counts.cumsum()).max() <= 1


@given(instances())
def test_routes_add_up_to_reduced_distances(case):
    graph, terminals = case
    result = rv.reduce(graph, terminals, method="log-k")
    reduced = dijkstra(result.minor.to_scipy(), indices=0)
    for j, terminal in enumerate(terminals):
        if np.isinf(reduced[j]):
            with refused("not connected"):
                result.route(terminals[0], terminal)
            continue
        route = result.route(terminals[0], terminal)
        assert (route[0], route[-1]) == (terminals[0], terminal)
        assert all(v in graph[[u]].indices for u, v in pairwise(route))
        assert sum(graph[u, v] for u, v in pairwise(route)) == reduced[j]


def test_the_worst_pair_comes_with_both_routes():
    star = network(("hub", "a", 1), ("hub", "b", 2), ("hub", "c", 3))
    result = rv.reduce(star, ["a", "b", "c"], method="voronoi")
    assert (result.distortion, result.worst_pair) == (7 / 5, ("b", "c"))
    assert result.worst_pairs(1) == [
        ("b", "c", 7 / 5, 5, 7, ["b", "hub", "c"], ["b", "hub", "a", "hub", "c"])
    ]
    assert result.clusters == {"hub": "a", "a": "a", "b": "b", "c": "c"}
    with refused('"hub"', "not kept"):
        result.route("a", "hub")


def test_a_lone_vertex_has_no_cluster():
    graph = network(("a", "b", 1), ("b", "c", 1))
    graph.add_node("d")
    with noticed("1 vertex"):
        result = rv.reduce(graph, ["a", "c"])
    assert result.minor.to_frame().to_numpy().tolist() == [["a", "c", 2]]
    assert (result.labels[3], result.clusters["d"]) == (-1, None)


def test_tiny_weights_count():
    assert rv.reduce(path([1e-9, 1]), [0, 2]).minor.to_scipy()[0, 1] == 1.000000001


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("scale", [2.0**-40, 2.0**40])
def test_the_unit_changes_no_cluster(method, scale):
    graph, terminals = grid(12, np.random.default_rng(1)), range(0, 144, 13)
    plain, scaled = (rv.reduce(graph * s, terminals, method=method) for s in (1, scale))
    assert np.array_equal(plain.labels, scaled.labels)


@pytest.mark.parametrize("method", METHODS)
def test_zero_edges_are_edges(method):
    graph = network(("a", "b", 0), ("b", "c", 0), ("c", "d", 5))
    result = rv.reduce(graph, ["a", "c", "d"], method=method)
    assert result.minor.to_frame().to_numpy().tolist() == [["a", "c", 0], ["c", "d", 5]]
    assert result.distortion == 1


@pytest.mark.parametrize("terminals", [[0], [0, 2]])
def test_terminals_on_their_own_islands(terminals):
    with noticed("2 terminals cannot reach any other: 0, 2" if terminals[1:] else "2 vertices"):
        result = rv.reduce(matrix(4, [(0, 1, 1), (2, 3, 1)]), terminals)
    assert (result.minor.edge_count, result.distortion, result.worst_pair) == (0, 1, None)


def test_two_sites_at_one_vertex_keep_their_names():
    with noticed("merged 1 terminal"):
        result = rv.reduce(path([1, 1]), {"mill": 0, "mine": 0, "port": 2})
    assert result.terminals == (0, 2)
    assert result.route("mine", "port") == result.route("mill", "port") == [0, 1, 2]


def test_a_site_s_own_name_goes_before_a_vertex_that_is_only_spelled_alike():
    assert rv.reduce(path([1, 1]), {"2": 0, "0": 2}).route("2", "0") == [0, 1, 2]


def test_a_result_records_its_distance_and_dimension():
    graph, terminals = grid(10, np.random.default_rng(2)), [3, 17, 50, 99]
    for dimension in None, 3:
        options = {"method": "doubling", "distance": "graph", "dimension": dimension}
        result, cells = (job(graph, terminals, **options) for job in (rv.reduce, rv.partition))
        assert (result.distance, result.dimension) == ("graph", dimension or cells.dimension)
        assert np.array_equal(result.magnitudes, cells.magnitudes)


def test_a_time_limit_without_a_search_is_noticed():
    with noticed("ignored the time limit"):
        rv.reduce(path([1, 1]), [0, 2], method="log-k", time_limit=1)


def test_a_result_can_be_repeated_and_pickled():
    graph, terminals = grid(10, np.random.default_rng(2)), [3, 17, 50, 99]
    first = rv.reduce(graph, terminals, method="connected", rng=np.random.default_rng(5))
    by_seed = rv.reduce(graph, terminals, method=first.method, rng=first.seed)
    by_hand = rv.reduce(graph, terminals, order=first.order, magnitudes=first.magnitudes)
    for again in by_seed, by_hand, pickle.loads(pickle.dumps(first)):
        assert np.array_equal(again.labels, first.labels)
        assert edges_of(again.minor) == edges_of(first.minor)


@pytest.mark.parametrize(
    ("options", "phrases"),
    [
        ({"terminals": []}, ["no terminals"]),
        ({"terminals": [0, 9]}, ["terminal 9", "0 to 2"]),
        ({"method": "logk"}, ['Did you mean "log-k"']),
        ({"method": "ckr"}, ["disconnected"]),
        ({"method": "auto", "magnitudes": 2}, ["own order"]),
        ({"distance": "graph"}, ["own order, magnitudes and distance"]),
        ({"dimension": 2}, ['"auto" takes none']),
        ({"max_distortion": 10**400}, ["finite number"]),
        ({"max_distortion": 0.99}, ["0.99", "1 or more"]),
        ({"max_distortion": float("nan")}, ["nan"]),
        ({"max_distortion": 2, "max_junctions": 1}, ["one of them"]),
        ({"max_distortion": 2, "method": "voronoi"}, ["keeps no junctions"]),
        ({"max_junctions": -1}, ["-1", "0 or more"]),
        ({"max_junctions": 1.5}, ["whole number"]),
        ({"time_limit": -1}, ["time limit is -1"]),
        ({"threads": 0}, ["threads is 0"]),
        ({"rng": "seven"}, ['"seven"']),
        ({"client": "localhost"}, ["distributed.Client"]),
    ],
)
def test_bad_options_are_named(options, phrases):
    with refused(*phrases):
        rv.reduce(path([1, 1]), **{"terminals": [0, 2], **options})
