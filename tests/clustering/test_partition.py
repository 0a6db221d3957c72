import pickle

import graphs
import numpy as np
import pandas as pd
import paper
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv
from relaxed_voronoi._clustering.methods.table import METHODS
from relaxed_voronoi._clustering.on_graphs.balls import DELTA
from relaxed_voronoi._clustering.on_graphs.run import Instance, run_method
from relaxed_voronoi._input.sites.gate import graph_terminals

ON_ANY_GRAPH = [name for name in METHODS if name != "tree"]
CONNECTED = ["voronoi", "log-k", "connected", "doubling", "ball-growing"]
DISCONNECTED = ["ckr", "fhrt", "random-rates"]
seeds = st.integers(0, 2**32)


def own_parameters(terminals, seed, choices=(1, 1.25, 1.5, 2, 3, 40)):
    rng, count = np.random.default_rng(seed), len(terminals)
    return {"order": rng.permutation(count), "magnitudes": rng.choice(choices, count)}


@pytest.mark.parametrize("distance", ["cluster", "graph"])
@pytest.mark.parametrize("choices", [(1,), (1, 1.25, 1.5, 2, 3, 40)])
@settings(max_examples=120)
@given(graphs.instances(), seeds)
def test_algorithms_2_and_3(distance, choices, instance, seed):
    own = own_parameters(instance[1], seed, choices)
    result = rv.partition(*instance, distance=distance, **own)
    assert result.method == "custom"
    assert list(result.labels) == paper.graphic_relaxed_voronoi(*instance, **own, distance=distance)


def test_the_two_distance_tests_differ():
    # Terminal 0 takes the short cut, vertex 2, and leaves terminal 1 the long way to vertex 3.
    graph = graphs.matrix(5, [(0, 2, 1), (1, 2, 1), (2, 3, 1), (1, 3, 5), (3, 4, 1)])
    own = {"order": [0, 1, 2], "magnitudes": [1, 3, 1]}
    assert rv.partition(graph, [0, 1, 4], distance="graph", **own).labels[3] == 1
    assert rv.partition(graph, [0, 1, 4], distance="cluster", **own).labels[3] == 2


@pytest.mark.parametrize("method", ["voronoi", "log-k", "connected", "doubling"])
@given(graphs.instances(), seeds)
def test_named_instances_of_algorithm_2(method, instance, seed):
    result = rv.partition(*instance, method=method, rng=seed)
    expected = paper.graphic_relaxed_voronoi(*instance, result.order, result.magnitudes, "cluster")
    assert list(result.labels) == expected


def test_voronoi_settles_ties_by_order_on_an_equal_weight_grid():
    graph, terminals = graphs.grid(20), np.random.default_rng(0).choice(400, 25, replace=False)
    order = np.random.default_rng(1).permutation(25)
    first_nearest = order[dijkstra(graph, indices=terminals[order]).argmin(axis=0)]
    assert np.array_equal(rv.partition(graph, terminals, order=order).labels, first_nearest)


@pytest.mark.parametrize("method", DISCONNECTED)
@pytest.mark.parametrize("exact", [True, False])
@given(st.data(), seeds, st.booleans())
def test_methods_on_the_graphs_own_metric(method, exact, data, seed, replaced):
    graph, terminals = data.draw(graphs.instances(exact=exact))
    own = own_parameters(terminals, seed) if replaced else {}
    result = rv.partition(graph, terminals, method=method, rng=seed, **own)
    assert list(result.labels) == paper.replayed(method, dijkstra(graph), terminals, result)
    assert result.connected == paper.is_terminal_partition(graph, terminals, result.labels)


@given(graphs.instances(most=16), seeds, st.booleans())
def test_ball_growing(instance, seed, replaced):
    own = own_parameters(instance[1], seed) if replaced else {}
    result = rv.partition(*instance, method="ball-growing", rng=seed, **own)
    steps = np.random.default_rng(seed).spawn(3)[2]
    expected = paper.ball_growing(*instance, result.order, result.magnitudes, DELTA, steps)
    assert list(result.labels) == expected


@given(graphs.instances())
def test_doubling_takes_gonzalezs_order(instance):
    order = rv.partition(*instance, method="doubling").order
    assert paper.is_gonzalez_order(dijkstra(instance[0]), instance[1], order)


@pytest.mark.parametrize("method", CONNECTED)
@given(graphs.instances(exact=False), seeds)
def test_clusters_are_connected_despite_rounding_and_within_their_reach(method, instance, seed):
    graph = rv.as_graph(instance[0])
    run = run_method(Instance(graph, graph_terminals(graph, instance[1])), method, seed)
    labels, reach = run.clusters
    assert paper.is_terminal_partition(*instance, labels)
    true = dijkstra(instance[0], indices=instance[1])[labels, np.arange(len(labels))]
    assert (reach >= true * (1 - 1e-12)).all()
    assert (reach[labels >= 0] < np.inf).all()


def test_cells_stay_connected_where_rounding_hides_a_correction():
    rng = np.random.default_rng(0)
    for _ in range(1500):
        ends = rng.integers(8, size=(11, 2)).tolist()
        weights = rng.choice([0, 0.1, 0.2, 0.3, 0.7, 1, 1e17], 11)
        graph = graphs.matrix(8, [(*e, w) for e, w in zip(ends, weights, strict=True)])
        labels = rv.partition(graph, [0, 1, 2], method="voronoi").labels
        alone = [v for v in range(3, 8) if labels[v] not in labels[paper.neighbours(graph, v)]]
        assert (labels[alone] == -1).all()


def test_a_search_ends_where_rounding_swallows_the_typical_weight():
    result = rv.partition(graphs.path([2.0**53, 2] + [0.5] * 10), [0], method="voronoi")
    assert not result.labels.any()


@settings(max_examples=200)
@given(graphs.instances(forest=True))
def test_tree_is_algorithm_2_with_magnitude_3_and_distortion_at_most_8(instance):
    result = rv.partition(*instance, method="tree")
    threes = [3] * len(instance[1])
    assert list(result.labels) == paper.graphic_relaxed_voronoi(
        *instance, result.order, threes, "graph"
    )
    assert paper.distortion(*instance, result.labels) <= 8
    depths = dijkstra(instance[0], indices=0)[np.array(instance[1])[result.order]]
    assert (np.diff(depths[depths < np.inf]) >= 0).all()


@given(graphs.instances(forest=True, exact=False))
def test_tree_despite_rounding(instance):
    result = rv.partition(*instance, method="tree")
    assert paper.is_terminal_partition(*instance, result.labels)
    assert paper.distortion(*instance, result.labels) <= 8
    back = {"order": result.order, "magnitudes": result.magnitudes}
    assert np.array_equal(rv.partition(*instance, method="tree", **back).labels, result.labels)


@pytest.mark.parametrize("options", [{"order": range(64), "magnitudes": 3}, {"method": "tree"}])
def test_figure_2(options):
    tree, leaves = graphs.binary_tree(6)
    labels = rv.partition(tree, leaves, **options).labels
    assert paper.distortion(tree, leaves, labels) == 32 / 6


@pytest.mark.parametrize("method", METHODS)
def test_a_results_record_repeats_it(method):
    rng = np.random.default_rng(2)
    graph = graphs.random_connected(rng, 300, 0 if method == "tree" else 200)
    terminals = [*rng.choice(300, 12, replace=False)]
    terminals.insert(5, terminals[1])
    result = rv.partition(graph, terminals, method=method, rng=rng)
    record = {name: getattr(result, name) for name in ("method", "order", "magnitudes", "distance")}
    for options in (record, {"method": method}):
        again = rv.partition(graph, terminals, rng=result.seed, **options)
        assert np.array_equal(again.labels, result.labels)
        assert np.array_equal(again.order, result.order)


@pytest.mark.parametrize("method", ON_ANY_GRAPH)
def test_scale_changes_no_cluster(method):
    graph = graphs.grid(12, np.random.default_rng(3))
    plain, *scaled = (
        rv.partition(graph * scale, [0, 30, 77, 143], method=method).labels
        for scale in (1, 2.0**-40, 2.0**40, 2.0**-900, 2.0**900)
    )
    assert (plain == scaled).all()


@pytest.mark.parametrize("method", ON_ANY_GRAPH)
def test_the_greatest_magnitude_overflows_nothing(method):
    graph = graphs.matrix(5, [(0, 1, 10), (1, 2, 10), (2, 3, 10)])
    own = {"order": [0, 1], "magnitudes": [1e308, 1]}
    assert list(rv.partition(graph, [0, 3], method=method, **own).labels) == [0, 0, 0, 1, -1]


def test_names_repeats_and_unreachable_vertices():
    edges = pd.DataFrame({"source": [*"abx"], "target": [*"bcy"], "length": [1, 5, 1]})
    with pytest.warns(rv.InputWarning) as notices:
        result = rv.partition(edges, ["a", "a", "c"], method="voronoi")
    assert ["2 vertices cannot reach" in str(n.message) for n in notices] == [False, True]
    assert result.clusters == {"a": "a", "b": "a", "c": "c", "x": None, "y": None}
    assert result.labels[result.graph.names.index("c")] == 2
    assert repr(result) == "<Partition by voronoi: 5 vertices in 2 clusters>"
    assert pickle.loads(pickle.dumps(result)).clusters == result.clusters
    with pytest.raises(ValueError, match="read-only"):
        result.labels[0] = 1


def test_a_repeated_terminal_keeps_its_first_magnitude():
    with pytest.warns(rv.InputWarning) as notices:
        result = rv.partition(graphs.path([1] * 4), [0, 4, 0], magnitudes=[1, 2, 9])
    assert "ignored 1 magnitude" in str(notices[-1].message)
    assert list(result.magnitudes) == [1, 2, 1]


def test_disconnected_clusters_are_reported():
    own = {"order": [0, 1], "magnitudes": 3}
    result = rv.partition(graphs.path([1, 1]), [0, 1], method="ckr", **own)
    assert (list(result.labels), result.connected) == ([0, 1, 0], False)


@pytest.mark.parametrize("method", DISCONNECTED)
def test_reduce_refuses_methods_that_may_disconnect(method):
    with pytest.raises(rv.InputError, match=f'"{method}" can give disconnected clusters'):
        rv.reduce(graphs.path([1, 1]), [0, 2], method=method)


@pytest.mark.parametrize("method", ["doubling", "ball-growing"])
def test_reduce_takes_the_other_methods(method):
    graph, terminals = graphs.grid(9, np.random.default_rng(4)), [0, 8, 31, 49, 72, 80]
    result = rv.reduce(graph, terminals, method=method)
    assert result.distortion == pytest.approx(paper.distortion(graph, terminals, result.labels))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": [0, 1]}, "order has 2 entries for 3 terminals"),
        ({"order": [0, 1, 3]}, r"order\[2\] is 3, which is no position"),
        ({"order": [0, 1.5, 2]}, r"order\[1\] is 1.5"),
        ({"order": [2, 0, 2]}, r"order\[0\] and order\[2\] are both 2, and 1 is missing"),
        ({"order": ["a", "b", "c"]}, r'order\[0\] is "a", which is not a number'),
        ({"order": {0, 1, 2}}, "order is a set"),
        ({"order": [0, 1, 10**400]}, "order holds a number that is too large"),
        ({"magnitudes": 0.5}, "magnitudes is 0.5. Give finite numbers, 1 or more"),
        ({"magnitudes": [1, np.nan, 1]}, r"magnitudes\[1\] is nan"),
        ({"magnitudes": [1, 1, np.inf]}, r"magnitudes\[2\] is inf"),
        ({"magnitudes": [2]}, "magnitudes has 1 entry for 3 terminals"),
        ({"magnitudes": np.ones((3, 1))}, r"shape \(3, 1\)"),
        ({"magnitudes": {0: 2}}, "magnitudes is a dict"),
        ({"magnitudes": "2"}, 'magnitudes is "2", which is not a number'),
        ({"method": "vornoi"}, 'Did you mean "voronoi"'),
        ({"method": "tree"}, "lies on a cycle"),
        ({"distance": "true"}, "Choose from: cluster, graph"),
        ({"method": "ball-growing", "distance": "graph"}, "measures inside each ball"),
        ({"dimension": 2}, 'the method "connected" takes none'),
        ({"method": "doubling", "dimension": 0.5}, "the dimension is 0.5"),
        ({"rng": -1}, "the seed is -1"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(rv.InputError, match=message):
        rv.partition(graphs.grid(3), [0, 4, 8], **options)


def test_gonzalezs_order_on_a_star_where_searches_overlook_small_gains():
    weights = np.random.default_rng(5).uniform(1, 2, 4000)
    star = graphs.matrix(4001, [(4000, leaf, weight) for leaf, weight in enumerate(weights)])
    taken = weights[rv.partition(star, range(4000), method="doubling").order]
    # After the first, the farthest leaf is always the heaviest that is left.
    assert list(taken[1:]) == sorted(weights[1:], reverse=True)
