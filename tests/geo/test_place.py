import math
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from reading import noticed, refused

import relaxed_voronoi as rv
from relaxed_voronoi._graph.courses import course, edge_lines
from relaxed_voronoi._graph.graph import details, listing
from relaxed_voronoi._input.geometry.ruler import Ruler
from relaxed_voronoi._input.geometry.segments import Segments
from relaxed_voronoi._input.geometry.systems import System
from relaxed_voronoi._input.sites.place import graph_and_terminals

STREET = [(0, 0), (2000, 0)]
ALONG = np.array([(900.0, 3), (1100, -4)])


def table(graph, sites):
    return rv.terminal_distances(*rv.place(graph, sites))


def test_sites_along_a_street_are_as_far_apart_as_they_stand(layer):
    graph, sites = rv.place(layer([STREET]), ALONG)
    assert rv.terminal_distances(graph, sites) == pytest.approx(np.array([[0, 200], [200, 0]]))
    assert sites.moves == (3, 4)
    assert graph.coordinates[2:].tolist() == [[900, 0], [1100, 0]]


@pytest.mark.parametrize(("oneway", "there", "back"), [("F", 200, np.inf), ("T", np.inf, 200)])
def test_a_one_way_street_is_split_only_in_its_direction(layer, oneway, there, back):
    graph = rv.as_graph(layer([STREET], oneway=[oneway]), directed=True)
    assert table(graph, ALONG) == pytest.approx(np.array([[0, there], [back, 0]]))


def test_each_direction_shares_its_own_weight(layer):
    bend = [(0, 0), (300, 400), (600, 0)]
    rows = layer([bend, bend[::-1]], u=["a", "b"], v=["b", "a"], time=[10, 50])
    found = table(rv.as_graph(rows, directed=True), [(150, 200), (450, 200)])
    assert found == pytest.approx(np.array([[0, 5], [25, 0]]))


def test_without_the_flag_a_notice_offers_it(layer):
    graph = rv.as_graph(layer([STREET]))
    with noticed("--snap edge"):
        assert rv.read_terminals(ALONG, graph).moves == pytest.approx([900, 900], abs=0.1)
    with noticed():
        assert graph_and_terminals(graph, ALONG, snap="vertex")[0] is graph
        rv.read_terminals(np.array([(2.0, 1), (1995, 0)]), graph)
    with refused("--snap", '"edges"'):
        graph_and_terminals(graph, ALONG, snap="edges")


def test_a_site_stays_on_its_street_beside_a_dead_end(layer):
    streets = layer([STREET, [(0, 0), (0, 500), (1000, 500), (1000, 40)]])
    assert table(streets, [(1000, 0), (2000, 0)])[0, 1] == 1000


def test_parallel_streets_and_loops_are_streets_too(layer):
    crescent, loop = (
        [(0, 0), (0, 30), (100, 30), (100, 0)],
        [(100, 0), (140, 0), (140, 30), (100, 0)],
    )
    shapes = [[(0, 0), (100, 0)], crescent, loop, loop[::-1]]
    rows = layer(shapes, u=[1, 1, 2, 2], v=[2, 2, 2, 2], length=[100, 160, 120, 120])
    found = table(rows, [(0, 0), (40, 31), (130, -1), (141, 10)])
    assert found[0] == pytest.approx([0, 70, 130, 150])
    assert found[2, 3] == pytest.approx(20)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("directed", [False, True])
def test_against_shapely_and_networkx(layer, seed, directed):
    rng = np.random.default_rng(seed)
    corners = rng.uniform(0, 1000, (12, 2))
    ends = [(v, (v + 1) % 12) for v in range(12)] + rng.integers(12, size=(10, 2)).tolist()
    lines = [
        shapely.LineString([corners[u], *rng.uniform(0, 1000, (2, 2)), corners[v]]) for u, v in ends
    ]
    weights, one_way = rng.uniform(1, 9, len(ends)), rng.random(len(ends)) < 0.5
    points = rng.uniform(0, 1000, (30, 2))
    stops = [[(0, u), (1, v)] for u, v in ends]
    for site, point in enumerate(shapely.points(points)):
        nearest = np.argmin(shapely.distance(lines, point))
        stops[nearest].append((lines[nearest].project(point, normalized=True), f"s{site}"))
    oracle = nx.MultiDiGraph()
    for (first, last, *between), weight, only in zip(stops, weights, one_way, strict=True):
        along = [first, *sorted(between), last]
        for (a, u), (b, v) in zip(along, along[1:], strict=False):  # noqa: RUF007
            oracle.add_edge(u, v, weight=(b - a) * weight)
            if not (only and directed) or (a == b):
                oracle.add_edge(v, u, weight=(b - a) * weight)
    true = dict(nx.all_pairs_dijkstra_path_length(oracle))
    u, v = zip(*ends, strict=True)
    rows = layer(lines, u=u, v=v, weight=weights, directed=one_way)
    graph, sites = rv.place(rv.as_graph(rows, directed=directed), points)
    expected = [[true[f"s{a}"][f"s{b}"] for b in range(30)] for a in range(30)]
    assert rv.terminal_distances(graph, sites) == pytest.approx(np.array(expected), abs=1e-6)
    old = [[true[a][b] for b in range(12)] for a in range(12)]
    assert rv.terminal_distances(graph, range(12)) == pytest.approx(np.array(old))
    assert shapely.length(listing(graph).lines).sum() == pytest.approx(shapely.length(lines).sum())


@pytest.mark.parametrize("west", [10, 179.991])
def test_on_the_globe_and_across_the_180th_meridian(layer, west):
    def east(by):
        return (west + by + 180) % 360 - 180

    streets = layer([[(west, 60), (east(0.018), 60)], [(west, 60), (west, 60.01)]], 4326)
    # In plain degrees, the first site would be nearer to the first street.
    graph, sites = rv.place(streets, [(east(0.003), 60.002), (east(0.012), 60)])
    metre = 180 / math.pi / 6_371_008.8
    assert sites.moves == pytest.approx([0.0015 / metre, 0], rel=1e-3, abs=1e-6)
    assert rv.terminal_distances(graph, sites)[0, 1] == pytest.approx(0.008 / metre, rel=1e-4)
    assert np.abs(graph.coordinates).max() <= 180


def test_columns_lines_and_closed_vertices_stay_usable(layer):
    bend = [(0, 0), (300, 400), (600, 0)]
    rows = layer(
        [bend, [(600, 0), (900, 0)]], u=["a", "b"], v=["b", "c"], length=[10, 3], toll=[8, 1]
    )
    before = rv.as_graph(rows, no_through=["b"])
    graph, sites = rv.place(before, [(150, 200), (900, 0)])
    assert graph.no_through == ("b",)
    assert rv.terminal_distances(graph, sites)[0, 1] == np.inf
    assert details(graph).report is details(before).report
    assert course(graph, [1, 3]).tolist() == [[600, 0], [300, 400], [150, 200]]
    assert edge_lines(graph, np.array([0]), np.array([3]))[0].wkt == "LINESTRING (0 0, 150 200)"
    assert np.dot(listing(graph).columns["toll"], listing(graph).shares) == pytest.approx(9)
    again, more = rv.place(pickle.loads(pickle.dumps(graph)), [(450, 200), (150, 200)])
    assert rv.terminal_distances(again, more)[0, 1] == pytest.approx(5)
    assert np.dot(listing(again).columns["toll"], listing(again).shares) == pytest.approx(9)


def test_new_vertices_are_named_after_their_sites_without_a_clash(layer):
    rows = layer([STREET], u=["Inn"], v=["7"])
    names, x = ["Inn", "Mill", "Mill", 7, "Forge", "End"], [100, 200, 300, 400, 400, 2005]
    graph, sites = rv.place(rows, pd.DataFrame({"name": names, "x": x, "y": 0}))
    assert sites.names == tuple(names)
    assert sites.vertices == ("Inn (2)", "Mill", "Mill (2)", "site 7", "site 7", "7")
    assert len(set(graph.names)) == graph.vertex_count == 6


def test_every_kind_of_sites(layer, save):
    file = save("name,x,y\nA,900,3\nB,1100,-4\n", "sites.csv")
    points = layer(list(map(tuple, ALONG)))
    kinds = [file, str(file), pd.read_csv(file), points, points.geometry, list(points.geometry)]
    for sites in [*kinds, rv.read_points(file), ALONG.tolist()]:
        assert table(layer([STREET]), sites)[0, 1] == pytest.approx(200)
    with refused("the graph has none"):
        rv.place(pd.DataFrame({"u": ["a"], "v": ["b"]}), file)


ROAD, PATH = [(0, 0), (500, 0), (1000, 0)], [(490, 44), (510, 44)]


@pytest.mark.parametrize("snap", ["vertex", "edge"])
def test_a_site_goes_to_the_road_rather_than_a_stray_path(layer, snap):
    graph = rv.as_graph(layer([ROAD, PATH]))
    sites = pd.DataFrame({"name": ["Farm", "Inn"], "x": [500, 0], "y": [33, 0]})
    with noticed('1 site ("Farm") on the main network'):
        graph, found = graph_and_terminals(graph, sites, snap=snap)
    assert rv.terminal_distances(graph, found)[0, 1] == 500
    assert found.moves == (33, 0)


@pytest.mark.parametrize("snap", ["vertex", "edge"])
def test_a_real_island_keeps_its_sites_and_a_lone_one_is_named(layer, snap):
    graph = rv.as_graph(layer([ROAD, [(490, 644), (510, 644)], [(100, 40), (160, 40)]]))
    x, y = [490, 100, 160, 0, 1000], [640, 41, 41, 0, 0]
    sites = pd.DataFrame({"name": ["Light", "A", "B", "C", "D"], "x": x, "y": y})
    with noticed('1 site ("Light") to any other', "to the largest group"):
        graph, found = graph_and_terminals(graph, sites, snap=snap)
    assert max(found.moves) == 4
    assert rv.terminal_distances(graph, found)[1].tolist() == [np.inf, 0, 60, np.inf, np.inf]


@pytest.mark.parametrize("oneway", ["F", "T"])
def test_a_site_avoids_a_one_way_trap(layer, oneway):
    graph = rv.as_graph(layer([ROAD, [(500, 0), (560, 40)]], oneway=["B", oneway]), directed=True)
    with noticed("one-way trap"):
        assert table(graph, [(550, 30), (0, 0)]) == pytest.approx(np.array([[0, 550], [550, 0]]))


def test_a_river_is_no_trap(layer):
    shapes = [[(0, 0), (1000, 0)], [(1000, 0), (2000, 0)], [(1000, 0), (1000, 30)]]
    graph = rv.as_graph(layer(shapes, oneway=["F", "F", "B"]), directed=True)
    assert table(graph, [(980, 1), (1020, 1)])[0, 1] == pytest.approx(40)


def test_carried_values_add_up_over_a_split_edge(layer):
    rows = layer([STREET], u=["a"], v=["b"], length=[2000], toll=[10], lanes=[2])
    graph, sites = rv.place(rows, [(0, 0), (500, 0), (2000, 0)])
    minor = rv.reduce(graph, sites, carry={"toll": "sum", "lanes": "min"}).to_networkx()
    carried = sorted((edge["toll"], edge["lanes"]) for *_, edge in minor.edges(data=True))
    assert carried == [(2.5, 2), (7.5, 2)]


@pytest.mark.parametrize("degrees", [False, True])
def test_the_nearest_edge_is_found_among_edges_of_very_different_lengths(degrees):
    rng = np.random.default_rng(5)
    starts, sizes = rng.uniform(0, 1, (400, 2)), 10 ** rng.uniform(-5, 0, (400, 1))
    courses = np.stack([starts, starts + sizes * rng.normal(size=(400, 2))], axis=1) / 100
    lines, points = shapely.linestrings(courses), rng.uniform(-0.01, 0.02, (300, 2))
    flat, firsts = courses.reshape(-1, 2), 2 * np.arange(400)
    ruler = Ruler(System(None, degrees), flat)
    gaps = Segments(ruler, flat, firsts, ruler.steps(flat, firsts)).nearest(points).gaps
    expected = shapely.distance(lines[:, None], shapely.points(points)).min(axis=0)
    assert gaps == pytest.approx(expected * (111_195.08 if degrees else 1), rel=1e-6)
