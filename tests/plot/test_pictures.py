import io
import math
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import grid, instances, matrix
from hypothesis import given, settings
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from scipy.spatial.distance import pdist

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import two_way
from relaxed_voronoi._output.pictures.canvas import FAINT, MAP_SIZE, picture_file
from relaxed_voronoi._output.pictures.colours import colour_of, distinct_colours
from relaxed_voronoi._output.pictures.layout import layout


@pytest.fixture(scope="module")
def town():
    return rv.reduce(*rv.example(), method="voronoi")


def axes():
    return Figure().subplots()


def labelled(ax, start):
    (found,) = (a for a in [*ax.lines, *ax.collections] if a.get_label().startswith(start))
    return found


def placed(edges, **points):
    graph = nx.Graph()
    graph.add_nodes_from((name, {"x": x, "y": y}) for name, (x, y) in points.items())
    graph.add_weighted_edges_from(edges)
    return graph


def test_the_map_shows_the_minor_the_sites_and_both_routes(town):
    ax, pair, places = town.plot(ax=axes()), town.worst_pairs(1)[0], town.graph.coordinates
    np.testing.assert_array_equal(labelled(ax, "terminal").get_offsets(), places[town.kept])
    assert len(labelled(ax, "reduced edge").get_xydata()) == 3 * town.minor.edge_count
    for label, route in ("true", pair.true_route), ("reduced", pair.reduced_route):
        drawn = labelled(ax, f"worst pair, {label}").get_xydata()
        np.testing.assert_array_equal(drawn, places[route])
    assert {"Mill", "Docks"} <= {text.get_text() for text in ax.texts}


def test_each_cluster_has_one_colour_that_its_neighbours_lack(town):
    vertex_at = {tuple(point): v for v, point in enumerate(town.graph.coordinates.tolist())}
    colours = {}
    for line in town.plot(ax=axes()).lines:
        if line.get_label().startswith("_") and line.get_color() != FAINT:
            for point in line.get_xydata()[::3].tolist():
                cluster = town.clusters[vertex_at[tuple(point)]]
                assert colours.setdefault(cluster, line.get_color()) == line.get_color()
    assert all(colours[a] != colours[b] for a, b in town.minor.to_networkx().edges)


@pytest.mark.parametrize("graph", [nx.complete_graph(30), nx.gnm_random_graph(200, 2000, seed=1)])
def test_neighbours_differ_even_where_the_palette_runs_out(graph):
    colours = list(map(colour_of, distinct_colours(two_way(rv.as_graph(graph))).tolist()))
    assert all(colours[a] != colours[b] for a, b in graph.edges)


@pytest.mark.parametrize(("crs", "aspect"), [("epsg:4326", 2), ("epsg:27700", 1)])
def test_a_map_has_the_right_aspect(crs, aspect):
    graph = placed([("a", "b", 1)], a=(10, 59), b=(11, 61))
    graph.graph["crs"] = crs
    assert rv.partition(graph, ["a"]).plot(ax=axes()).get_aspect() == pytest.approx(aspect)


def test_a_worst_pair_too_small_to_see_is_enlarged():
    edges = [("a", "x", 2), ("b", "x", 2), ("c", "x", 1), ("c", "far", 900)]
    graph = placed(edges, a=(0, 0), b=(4, 0), x=(2, 0), c=(2, 1), far=(900, 900))
    (inset,) = rv.reduce(graph, ["a", "b", "c"], method="voronoi").plot(ax=axes()).child_axes
    assert -3 < inset.get_xlim()[0] < 0 < 4 < inset.get_xlim()[1] < 7


def test_without_the_audit_nothing_is_measured():
    result = rv.reduce(grid(5), [0, 7, 24], method="voronoi")
    assert "Distortion" not in result.plot(ax=axes(), audit=False).get_title("left")
    assert "distortion" not in repr(result)


@pytest.mark.parametrize("side", [8, 34])
def test_a_layout_unfolds_a_grid(side):
    true = np.argwhere(np.ones((side, side)))
    places = layout(two_way(rv.as_graph(grid(side))))
    assert np.corrcoef(pdist(places), pdist(true))[0, 1] > 0.98


def test_the_branches_of_a_large_tree_do_not_cross():
    tree = nx.random_labeled_tree(300, seed=1)
    places = layout(two_way(rv.as_graph(tree))) @ [1, 1j]
    a, b = places[np.array(tree.edges)].T
    sides = [((ends[:, None] - a) / (b - a)).imag for ends in (a, b)]
    straddles = sides[0] * sides[1] < -1e-12
    assert not (straddles & straddles.T).any()
    assert np.abs(a - b) == pytest.approx(1)


def test_points_are_coloured_by_cluster():
    points = np.random.default_rng(0).random((500, 3))
    result = rv.assign(points, range(5))
    *clouds, terminals = result.plot(ax=axes()).collections
    label_at = dict(zip(points[:, 0], result.labels, strict=True))
    assert [len({label_at[x] for x, _ in cloud.get_offsets()}) for cloud in clouds] == [1] * 5
    np.testing.assert_array_equal(terminals.get_offsets(), points[:5, :2])
    with pytest.raises(rv.InputError, match="no coordinates to draw"):
        rv.assign([[0, 1], [1, 0]], [0], metric="precomputed").plot(ax=axes())


def test_many_small_clusters_are_tinted_on_the_same_frame(town):
    ax = rv.decompose(town.graph, diameter=1000).plot(ax=axes())
    assert len(ax.images) == 1
    assert ax.viewLim.bounds == pytest.approx(town.plot(ax=axes()).viewLim.bounds)


def test_a_layout_keeps_components_and_twins_apart():
    stars = [(hub, hub + leaf, 1) for hub in (0, 6) for leaf in range(1, 6)]
    assert pdist(layout(two_way(rv.as_graph(matrix(15, [*stars, (12, 13, 0)]))))).min() > 0.4


@settings(max_examples=15)
@given(instances(exact=False))
def test_any_graph_is_drawn_with_all_its_terminals_in_view(instance):
    result = rv.reduce(*instance, method="voronoi")
    ax = result.plot(ax=axes())
    assert all(ax.viewLim.contains(*point) for point in labelled(ax, "terminal").get_offsets())
    rv.partition(*instance).plot(ax=axes())
    result.plot_stretches(ax=axes())


def test_vertices_without_coordinates_are_left_off_the_map():
    graph = placed([(*ends, 1) for ends in pairwise("abcd")], a=(0, 0), b=(1, 0), c=(1, 1))
    ax = rv.reduce(graph, ["a", "d"], method="voronoi").plot(ax=axes())
    ax.figure.savefig(io.BytesIO())
    assert [text.get_text() for text in ax.texts] == ["a"]


def test_an_empty_graph_is_not_drawn():
    with pytest.raises(rv.InputError, match="no vertices"):
        rv.decompose(nx.Graph(), diameter=1).plot(ax=axes())


def test_the_trade_off_curve_goes_through_each_result():
    results = rv.trade_off(nx.star_graph(3), [1, 2, 3])
    curve = labelled(rv.plot_trade_off(results[::-1], ax=axes()), "worst pair")
    assert curve.get_xydata().tolist() == [[0, 2], [1, 1]]


def test_names_are_drawn_as_text():
    names = ["$x^$", "<b>&\x07", "東京"]
    result = rv.partition(nx.path_graph(names), names)
    with pytest.warns(rv.InputWarning, match="font lacks"):
        content = picture_file(lambda ax: result.plot(ax=ax), Path("p.svg"), MAP_SIZE)
    assert ElementTree.fromstring(content).tag.endswith("svg")


def test_the_histogram_agrees_with_scipy(town):
    from scipy.sparse.csgraph import dijkstra

    pairs = np.triu_indices(len(town.kept), 1)
    true = dijkstra(town.graph.to_scipy(), indices=town.kept)[:, town.kept][pairs]
    stretches = dijkstra(town.minor.to_scipy())[pairs] / true
    shares, edges, _ = town.plot_stretches(ax=axes()).patches[0].get_data()
    assert (edges[0], edges[-1]) == pytest.approx((1, stretches.max()), abs=0.002)
    assert math.isclose(shares.sum(), 1)
    expected = np.histogram(stretches, edges)[0] / len(stretches)
    assert np.abs(shares.cumsum() - expected.cumsum()).max() < 0.011


def test_without_axes_a_pyplot_figure_is_made(town):
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    assert town.plot_stretches().figure is pyplot.gcf()
    pyplot.close("all")
    with pytest.raises(rv.InputError, match="Give one Matplotlib Axes"):
        town.plot(ax=Figure())


def test_the_example_is_one_town_and_always_the_same(town):
    streets, sites = rv.example()
    assert nx.is_connected(streets.to_networkx())
    assert (streets.to_scipy() != town.graph.to_scipy()).nnz == 0
    assert streets.terminals == sites.vertices
    assert len(set(sites)) == 20


def test_a_labeled_grid_is_drawn_as_an_image_with_a_key():
    wanted = np.array([[0, 0, 1], [0, 2, 1]])
    costs = pd.DataFrame(100 * (1 - np.eye(3))[wanted.ravel()], columns=["_sky", "$x^$", "sea"])
    ax = rv.label(rv.grid(wanted.shape), assignment_costs=costs).plot(ax=axes())
    ax.figure.savefig(io.BytesIO())
    key = {line.get_label().strip(): to_rgba(line.get_color()) for line in ax.lines}
    expected = np.array([key[name] for name in costs])[wanted]
    np.testing.assert_allclose(ax.images[0].get_array() / 255, expected)
    assert len(set(key.values())) == len(ax.get_legend().get_texts()) == 3
