from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import shapely
from scipy.spatial import Delaunay

import relaxed_voronoi as rv


def cut_streets(result):
    streets = result.to_geopandas("streets")
    return {
        (row.cluster, row.weight, *row.geometry.coords) for row in streets.itertuples(index=False)
    }


def random_town(seed, directed):
    """Planar, with random weights. If directed, the two ways differ or one is missing."""
    rng = np.random.default_rng(seed)
    points, graph = rng.random((40, 2)) * 1000, nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from((v, {"x": x, "y": y}) for v, (x, y) in enumerate(points))
    for a, b, c in Delaunay(points).simplices.tolist():
        for ends in (a, b), (b, c), (c, a):
            if rng.random() < 0.6:
                graph.add_edge(*ends, weight=rng.uniform(1, 5))
    return graph


def test_a_street_is_cut_where_both_terminals_are_as_far(placed):
    graph = placed([("a", "b", 2), ("b", "c", 10)], a=(0, 0), b=(200, 0), c=(300, 100))
    graph.edges["b", "c"]["geometry"] = "LINESTRING (200 0, 300 0, 300 100)"
    assert cut_streets(rv.partition(graph, ["a", "c"], method="voronoi")) == {
        ("a", 2, (0, 0), (200, 0)),
        ("a", 4, (200, 0), (280, 0)),
        ("c", 6, (280, 0), (300, 0), (300, 100)),
    }


@pytest.mark.parametrize(("towards", "cluster"), [(True, "b"), (False, "a")])
def test_a_one_way_street_goes_whole_to_the_end_that_serves_it(placed, towards, cluster):
    graph = rv.as_graph(placed([("a", "b", 4)], nx.DiGraph, a=(0, 0), b=(400, 0)), directed=True)
    result = rv.partition(graph, ["a", "b"], method="voronoi", towards=towards)
    assert cut_streets(result) == {(cluster, 4, (0, 0), (400, 0))}
    assert result.to_geopandas("streets")["directed"].tolist() == [True]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("directed", "towards"), [(False, True), (True, True), (True, False)])
def test_each_spot_of_a_street_goes_to_its_nearest_terminal(seed, directed, towards):
    town, terminals, closed = random_town(seed, directed), [0, 1, 2, 3], [3, 4, 5]
    graph = rv.as_graph(town, directed=directed, no_through=closed)
    result = rv.partition(graph, terminals, method="voronoi", towards=towards)
    ways = town.to_directed().reverse() if towards else town.to_directed()
    place = {v: np.array([data["x"], data["y"]]) for v, data in town.nodes(data=True)}

    def reach(terminal):
        through = ways.subgraph(set(ways) - set(closed) | {terminal})
        return nx.single_source_dijkstra_path_length(through, terminal)

    known, streets = {t: reach(t) for t in terminals}, result.to_geopandas("streets")
    for row in streets.itertuples():
        for along in 0.01, 0.99:
            spot = np.array(row.geometry.interpolate(along, normalized=True).coords[0])
            whole = np.linalg.norm(place[row.source] - place[row.target])
            trips = [
                (far[u] + ways[u][v]["weight"] * np.linalg.norm(spot - place[u]) / whole, t)
                for u, v in [(row.source, row.target), (row.target, row.source)]
                for t, far in known.items()
                if u in far and ways.has_edge(u, v)
            ]
            assert row.cluster == min(trips, default=(0, None))[1]
    shares = streets.groupby(["source", "target"])["share"].sum()
    assert shares.tolist() == pytest.approx([1] * town.to_undirected().number_of_edges())


def test_loops_and_detours_have_a_cluster_and_a_street_listed_both_ways_is_one(placed):
    graph = placed([], nx.MultiDiGraph, a=(0, 0), b=(100, 100))
    graph.add_edge("a", "b", weight=2, geometry="LINESTRING (0 0, 100 0, 100 100)")
    graph.add_edge("b", "a", weight=2, geometry="LINESTRING (100 100, 100 0, 0 0)")
    graph.add_edge("a", "b", weight=6, geometry="LINESTRING (0 0, 0 100, 100 100)")
    graph.add_edge("b", "b", weight=1, geometry="LINESTRING (100 100, 150 100, 150 150, 100 100)")
    streets = rv.partition(graph, ["a", "b"], method="voronoi").to_geopandas("streets")
    assert streets.groupby("cluster")["weight"].apply(sorted).to_dict() == {
        "a": [1, 3],
        "b": [1, 1, 3],
    }


def check_areas(result):
    """Returns the share of the streets' length that lies in the right polygon."""
    areas = result.to_geopandas("areas").set_index("cluster")
    shapes = areas.geometry.to_dict()
    streets = result.to_geopandas("streets").dropna(subset="cluster")
    assert set(shapes) == set(result.terminals)
    assert all(shape.is_valid for shape in shapes.values())
    assert not any(a.relate_pattern(b, "T********") for a, b in combinations(shapes.values(), 2))
    for row in result.to_geopandas("terminals").itertuples():
        assert shapes[row.cluster].contains(row.geometry)
    assert areas["weight"].sum() == pytest.approx(streets["weight"].sum())
    lines, own = streets.geometry.to_numpy(), list(map(shapes.get, streets["cluster"]))
    shapely.prepare(own)
    astray = shapely.difference(lines, np.where(shapely.covers(own, lines), lines, own))
    return 1 - shapely.length(astray).sum() / (shapely.length(lines).sum() or 1)


@pytest.mark.parametrize(
    ("directed", "method"), [(False, "voronoi"), (False, "ckr"), (True, "connected")]
)
def test_the_towns_areas_hold_their_streets_and_do_not_overlap(directed, method):
    assert check_areas(rv.partition(*rv.example(directed=directed), method=method)) > 0.99


@pytest.mark.parametrize("shape", [(1, 1), (1, 2), (1, 9), (12, 12)])
def test_areas_on_a_line_or_an_exact_grid(shape):
    graph = nx.grid_2d_graph(*shape)
    graph.add_nodes_from([(v, {"x": 1000 + 100 * v[0], "y": 100 * v[1]}) for v in graph])
    terminals = sorted({min(graph), max(graph), (0, shape[1] // 3)})
    assert check_areas(rv.partition(graph, terminals, method="voronoi")) > 0.999


def test_islands_keep_the_sea_between_them_and_a_lone_terminal_has_ground(placed):
    points = {"a": (0, 0), "b": (100, 0), "c": (9000, 0), "d": (9100, 0), "e": (0, 9000)}
    result = rv.partition(placed([("a", "b", 1), ("c", "d", 1)], **points), ["a", "c", "e", "a"])
    assert check_areas(result) == 1
    assert not result.to_geopandas("areas").intersects(shapely.Point(4500, 0)).any()


def test_a_terminal_without_coordinates_has_no_polygon(placed):
    graph = placed([("a", "b", 1), ("b", "c", 9)], a=(0, 0), b=(400, 0))
    areas = rv.partition(graph, ["a", "c"], method="voronoi").to_geopandas("areas")
    assert areas.geometry.isna().tolist() == [False, True]


def test_areas_are_cut_at_the_180th_meridian():
    town, sites = rv.example()
    longitudes, latitudes = town.coordinates.T
    moved = replace(town, coordinates=np.column_stack([longitudes % 360 - 180, latitudes]))
    home, away = (
        rv.partition(graph, sites, method="voronoi").to_geopandas("areas").geometry.to_numpy()
        for graph in (town, moved)
    )
    assert np.abs(shapely.get_coordinates(away)[:, 0]).max() == 180
    np.testing.assert_allclose(shapely.area(away), shapely.area(home), rtol=0.02)


def test_with_too_many_points_areas_grow_coarser_but_keep_their_terminals(monkeypatch):
    monkeypatch.setattr("relaxed_voronoi._output.maps.areas._MOST_NEEDED", 300)
    assert 0.8 < check_areas(rv.partition(*rv.example(), method="voronoi")) < 0.99
