"""Pictures of one-way streets, closed vertices, lost routes and fitted weights."""

import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv

POINTS = {"a": (0, 0), "b": (1000, 0), "c": (1000, 1000), "d": (1001, 1000)}


def axes():
    return Figure().subplots()


def labelled(ax, start):
    return [mark for mark in [*ax.lines, *ax.collections] if mark.get_label().startswith(start)]


def directed(arcs, places=POINTS, **options):
    graph = nx.DiGraph()
    graph.add_nodes_from((name, {"x": x, "y": y}) for name, (x, y) in places.items())
    graph.add_edges_from(arcs, weight=1)
    return rv.as_graph(graph, directed=True, **options)


def arrows(marks):
    """Where each stands, and where its tip points."""
    tips = np.array([path.vertices[0] for path in marks.get_paths()])
    return np.column_stack([marks.get_offsets(), np.sign(tips.round(9))]).tolist()


@pytest.fixture(scope="module")
def fitted():
    demand = np.random.default_rng(0).integers(0, 4, (20, 20))
    return rv.reduce(*rv.example(directed=True), method="voronoi", fit=True, demand=demand)


def tables(result):
    kept = result.kept[: len(result.terminals)]
    return dijkstra(result.graph.to_scipy(), indices=kept)[:, kept], dijkstra(
        result.minor.to_scipy()
    )


def test_one_way_edges_have_arrows_where_there_is_room():
    graph = directed(["ab", "ba", "cb", "dc"])
    (reduced,) = labelled(
        rv.reduce(graph, list("abcd"), method="voronoi").plot(ax=axes()), "one way"
    )
    assert arrows(reduced) == [pytest.approx([1000, 500, 0, -1])]
    street, _ = rv.partition(graph, ["a"]).plot(ax=axes()).collections
    assert arrows(street) == arrows(reduced)


def test_closed_vertices_are_marked_whether_kept_or_not():
    graph = directed(["ab", "bc", "ac", "cd"], no_through=["a", "b"])
    for result in rv.partition(graph, ["d"]), rv.reduce(graph, ["a", "d"], method="voronoi"):
        (closed,) = labelled(result.plot(ax=axes()), "closed")
        assert closed.get_offsets().tolist() == [[0, 0], [1000, 0]]


@pytest.mark.parametrize("places", [POINTS, {}])
def test_a_lost_route_is_named_in_every_picture(places):
    graph = directed(["ab", "bc", "cd"], places)
    result = rv.audit(graph, {"a": "a", "c": "c", "d": "d"}, list("acd")).reduction
    ax = result.plot(ax=axes())
    assert ax.get_title("left").endswith("Distortion infinite")
    assert len(labelled(ax, "worst pair, true")[0].get_xydata()) >= 2
    assert len(labelled(ax, "worst pair, reduced: no route")[0].get_xydata()) == 0
    spread, cloud = result.plot_stretches(ax=axes()), result.plot_distances(ax=axes())
    assert labelled(spread, "not shown: 2 infinite stretches")
    assert spread.patches[0].get_data().values.sum() == pytest.approx(1 / 3)
    assert labelled(cloud, "not shown: 2 lost routes")
    for drawn in ax, spread, cloud:
        drawn.figure.savefig(io.BytesIO())


def test_fitted_stretches_lie_on_both_sides_of_one(fitted):
    true, reduced = tables(fitted)
    stretches = reduced[true > 0] / true[true > 0]
    shares, edges, _ = fitted.plot_stretches(ax=axes()).patches[0].get_data()
    assert (edges[0], edges[-1]) == pytest.approx((stretches.min(), stretches.max()), abs=0.002)
    expected = np.histogram(stretches, edges)[0] / len(stretches)
    assert np.abs(shares.cumsum() - expected.cumsum()).max() < 0.011
    title = fitted.plot(ax=axes()).get_title("left")
    assert stretches.min() < 1
    assert f"stretch {stretches.min():.2f} to {stretches.max():.2f}" in title


def test_each_pair_with_trips_is_a_dot_at_its_two_distances(fitted):
    true, reduced = tables(fitted)
    used = (true > 0) & (fitted.demand > 0)
    (dots,) = labelled(fitted.plot_distances(ax=axes()), "a pair")
    np.testing.assert_allclose(dots.get_offsets(), np.column_stack([true[used], reduced[used]]))
    np.testing.assert_allclose(np.corrcoef(dots.get_sizes(), fitted.demand[used]), 1)


@pytest.mark.parametrize(("count", "pairs"), [(1, 0), (3, 3), (310, 300 * 299 // 2)])
def test_two_way_pairs_are_drawn_once_and_many_terminals_are_sampled(count, pairs):
    ax = rv.reduce(nx.path_graph(310), range(count), method="voronoi").plot_distances(ax=axes())
    assert len(labelled(ax, "a pair")[0].get_offsets()) == pairs
    assert ("300 of 310" in ax.get_title("left")) == (count > 300)


def test_a_town_on_the_180th_meridian_is_drawn_in_one_piece():
    town, sites = rv.example()
    moved = replace(
        town, coordinates=(town.coordinates + np.array([0, 90])) % [360, 180] - [180, 90]
    )
    ax = rv.reduce(moved, sites, method="voronoi").plot(ax=axes())
    assert ax.viewLim.width < 0.1
    assert all(np.nanmax(np.abs(line.get_xdata() - 180)) < 0.05 for line in ax.lines)


def test_the_directed_town_has_the_same_streets_and_no_trap():
    town, one_way = rv.example()[0].to_networkx(), rv.example(directed=True)[0].to_networkx()
    assert nx.utils.graphs_equal(one_way.to_undirected(), town)
    assert nx.is_strongly_connected(one_way)
    assert 0.6 < nx.reciprocity(one_way) < 0.9
