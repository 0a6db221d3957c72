import numpy as np
import pytest
import shapely
from reading import noticed, refused

import relaxed_voronoi as rv
from relaxed_voronoi._graph.courses import course

UTM, DEGREE = 25832, 6_371_008.8 * np.pi / 180


def distance(graph, *points):
    return rv.terminal_distances(graph, rv.read_terminals(np.array(points, float), graph))[0, 1]


@pytest.fixture
def streets(layer):
    """A graph of lines that are given in metres from a point in Germany, and a way to measure."""

    def streets(shapes, crs=UTM, columns=None, **options):
        rows = layer(shapes, UTM, **(columns or {}))
        rows.geometry = rows.geometry.translate(500_000, 5_500_000)
        graph = rv.as_graph(rows.to_crs(crs), **options)

        def between(*points):
            sites = layer(points, UTM).translate(500_000, 5_500_000)
            return rv.terminal_distances(graph, sites)[0, 1]

        return between

    return streets


@pytest.mark.parametrize("crs", [UTM, 4326, 3857])
def test_near_misses_and_t_junctions_are_joined_with_a_count(streets, crs):
    shapes = [[(0, 0), (100, 0)], [(100.000001, 0), (200, 0)], [(30, 0), (30, 50)]]
    with noticed("joined 3 line ends"):
        between = streets(shapes, crs)
    assert between((200, 0), (30, 50)) == pytest.approx(220, rel=5e-3)


def test_the_crossed_lines_weight_is_shared_at_the_junction(streets):
    shapes = [[(0, 0), (100, 0)], [(30, 0), (30, 50)], [(30, -20), (30, 0)], [(70, 0), (70, 5)]]
    between = streets(shapes, columns={"cost": [10, 1, 2, 4]})
    assert [between((0, 0), p) for p in [(30, 50), (30, -20), (70, 5)]] == pytest.approx([4, 5, 11])


@pytest.mark.parametrize("crs", [UTM, 4326, 2263])
@pytest.mark.parametrize("start", [(100.4, 0), (50, 0.4), (50, -0.4)])
def test_wider_misses_are_counted_and_joined_on_request(layer, start, crs):
    origin = {UTM: (500_000, 5_500_000), 4326: (500_000, 5_500_000), 2263: (590_000, 4_510_000)}
    rows = layer([[(0, 0), (100, 0)], [start, (start[0], 50)]], 32618 if crs == 2263 else UTM)
    rows = rows.set_geometry(rows.translate(*origin[crs])).to_crs(crs)
    ends = shapely.get_coordinates(rows.geometry)[[0, -1]]
    for within in (None, 0.3):
        with noticed("--join-within 1"):
            assert distance(rv.as_graph(rows, join_within=within), *ends) == np.inf
    unit = 0.3048 if crs == 2263 else 1
    found = distance(rv.as_graph(rows, join_within=0.5), *ends) * unit
    assert found == pytest.approx(start[0] + 50, abs=1)


def test_four_ends_that_miss_each_other_make_one_junction(streets):
    tips = [(0.3, 0.01), (0.3, -0.01), (-0.3, 0.01), (-0.3, -0.01)]
    far = [(100, 0), (0, -100), (0, 100), (-100, 0)]
    between = streets([[a, b] for a, b in zip(tips, far, strict=True)], join_within=1)
    assert [between(far[0], other) for other in far[1:]] == pytest.approx([200] * 3, abs=1)


def test_short_pieces_and_dense_points_are_no_misses(streets):
    dense = [(x / 10, 0) for x in range(200)]
    shapes = [dense, [dense[50], (5.3, 0.3)], [dense[-1], (20.2, 0)], [(20.2, 0), (40, 0)]]
    with pytest.warns(rv.InputWarning) as caught:
        between = streets(shapes, join_within=1)
    assert not [warning for warning in caught if "join" in str(warning.message)]
    assert between((0, 0), (40, 0)) == pytest.approx(40)


def test_a_line_may_end_on_itself_and_crossing_lines_do_not_meet(streets):
    between = streets([[(0, 0), (100, 0), (100, 30), (60, 30), (60, 0)], [(20, -9), (20, 9)]])
    assert between((0, 0), (60, 30)) == pytest.approx(90)
    assert between((0, 0), (20, 9)) == np.inf


def test_join_within_0_joins_only_shared_points(streets):
    assert streets([[(0, 0), (9, 0)], [(3, 0), (3, 5)]], join_within=0)((0, 0), (3, 5)) == np.inf
    with refused("join_within", "-1"):
        streets([[(0, 0), (9, 0)]], join_within=-1)


def test_a_small_drawing_is_not_joined_by_the_centimetre(layer):
    graph = rv.as_graph(layer([[(0, 0), (0.5, 0)], [(0.505, 0), (1, 0)]]))
    assert distance(graph, (0, 0), (1, 0)) == np.inf


@pytest.mark.parametrize(("height", "expected"), [(6, np.inf), (0.2, 100)])
@pytest.mark.parametrize("over", [[(50, -50), (50, 0), (50, 50)], [(40, 0), (50, 50)]])
def test_a_bridge_is_not_joined(streets, height, expected, over):
    shapes = [[(0, 0, 0), (50, 0, 0), (100, 0, 0)], [(*point, height) for point in over]]
    assert streets(shapes, join_within=8)((0, 0), (50, 50)) == pytest.approx(expected, rel=0.1)


def test_a_ramp_and_a_shaft_lead_up_to_the_bridge(streets):
    road, bridge = [(0, 0, 0), (50, 0, 0), (80, 0, 0)], [(50, 40, 6), (50, 0, 6), (50, -9, 6)]
    assert streets([road, bridge, [(80, 0, 0), (50, 40, 6)]])((0, 0), (50, -9)) == 179
    assert streets([road, bridge, [(50, 0, 0), (50, 0, 6)]])((0, 0), (50, -9)) == 59


@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize("order", [(2, 1, 0), (1, 2, 0), (0, 2, 1)])
def test_parts_in_any_order_are_one_line(layer, named, order):
    parts = [[(0, 0), (300, 0)], [(300, 400), (300, 0)], [(300, 400), (900, 400)]]
    shapes = [shapely.MultiLineString([parts[i] for i in order]), [(900, 400), (900, 0)]]
    shapes += [[(0, 0), (0, 70)], [(0, 70), (-9, 70)]]
    graph = rv.as_graph(layer(shapes, **({"u": list("abad"), "v": list("bcde")} if named else {})))
    assert distance(graph, (0, 0), (900, 0)) == 1700
    if named:
        assert course(graph, [0, 1])[:, 0].tolist() == [0, 300, 300, 300, 300, 900]


@pytest.mark.parametrize("named", [False, True])
def test_a_line_that_is_cut_at_the_180th_meridian_is_one_line(layer, named):
    line = shapely.MultiLineString([[(-180, 0), (-179, 0)], [(179, 0), (180, 0)]])
    graph = rv.as_graph(layer([line], 4326, **({"u": ["w"], "v": ["e"]} if named else {})))
    assert distance(graph, (179, 0), (-179, 0)) == pytest.approx(2 * DEGREE)
    assert graph.coordinates[0].tolist() == ([179, 0] if named else [-180, 0])


def test_lines_of_two_files_in_two_systems_are_joined(layer, tmp_path):
    main = layer([[(500_000, 5_500_000), (500_900, 5_500_000)]], UTM)
    side = layer([[(500_300, 5_500_000), (500_300, 5_500_200)]], UTM)
    main.to_file(tmp_path / "main.gpkg")
    side.to_crs(4326).to_file(tmp_path / "side.geojson")
    graph = rv.read_graph([tmp_path / "main.gpkg", tmp_path / "side.geojson"])
    assert graph.crs.to_epsg() == UTM
    assert distance(graph, (500_900, 5_500_000), (500_300, 5_500_200)) == pytest.approx(800)


@pytest.mark.parametrize("seed", range(5))
def test_a_grid_of_long_streets_and_jittered_blocks_has_taxicab_distances(streets, seed):
    rng = np.random.default_rng(seed)
    avenues = [[(0, 100 * y), (500, 100 * y)] for y in range(5)]
    xs = np.sort(rng.uniform(5, 495, 4))
    blocks = [[(x, 100 * y), (x, 100 * y + 100)] for x in xs for y in range(4)]
    jittered = [list(map(tuple, block + rng.uniform(-0.2, 0.2, (2, 2)))) for block in blocks]
    between = streets([*avenues, *jittered], 4326, join_within=0.7)
    assert between((xs[0], 0), (xs[3], 400)) == pytest.approx(400 + xs[3] - xs[0], rel=6e-3)
