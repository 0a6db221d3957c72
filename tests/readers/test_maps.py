import json
import math
import shutil
import struct

import numpy as np
import pytest
from reading import edges, edges_of, noticed, refused
from samples import GEOJSON

import relaxed_voronoi as rv

DEGREE = 6_371_008.8 * math.pi / 180
#: A street along the equator, and one that leaves from its middle. The third crosses on a bridge.
STREETS = [[[0, 0], [1, 0], [3, 0]], [[1, 0], [1, 2]], [[2, -1], [2, 1]]]


def collection(shapes, properties=None, kind="LineString", **members):
    features = [
        {"type": "Feature", "properties": own, "geometry": {"type": kind, "coordinates": shape}}
        for shape, own in zip(shapes, properties or [{}] * len(shapes), strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def distance(graph, *points):
    return rv.terminal_distances(graph, rv.read_terminals(np.array(points), graph))[0, 1]


def test_lines_join_at_shared_points_and_are_measured_on_the_globe(read):
    with noticed("metres on the globe"):
        graph = read(collection(STREETS, [{"lanes": 2}] * 3))
    assert distance(graph, (3, 0), (1, 2)) == pytest.approx(4 * DEGREE)
    assert distance(graph, (0, 0), (2, 1)) == math.inf
    assert (graph.weight, graph.geographic) == ("geometry", True)
    assert graph.names[0] == "POINT(0.0 0.0)"


def test_a_lines_weight_is_shared_among_its_segments(read):
    graph = read(collection(STREETS, [{"cost": 30}, {"cost": 1}, {"cost": 0}]))
    assert distance(graph, (3, 0), (1, 2)) == pytest.approx(21, rel=1e-3)
    assert distance(graph, (3, 0), (0, 0)) == pytest.approx(30)
    with refused("feature 2", "-1", "negative"):
        read(collection(STREETS, [{"cost": 30}, {"cost": -1}, {"cost": 0}]))


def test_projected_lines_are_measured_in_their_unit(read):
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}
    assert distance(read(collection(STREETS, crs=crs)), (3, 0), (1, 2)) == 4
    assert distance(read(collection(STREETS), geographic=False), (3, 0), (1, 2)) == 4
    assert read(collection([[[5e5, 4e6], [5e5 + 3, 4e6 + 4]]])).to_scipy().max() == 5


def test_named_ends_keep_their_names(read):
    graph = read(GEOJSON)
    assert edges_of(graph) == edges("a-b 3, b-c 4")
    assert graph.coordinates.tolist() == [[0, 0], [1, 0], [1, 1]]
    assert edges_of(read(GEOJSON, weight="geometry"))["b", "c"] == pytest.approx(DEGREE)


@pytest.mark.parametrize("ends", [lambda i: (10 * i, 10 * i + 8), lambda i: ("Main St", "Elm St")])
def test_house_numbers_and_cross_streets_are_not_vertices(read, ends):
    blocks = [[[i, 0], [i + 1, 0]] for i in range(8)]
    text = collection(blocks, [dict(zip(["from", "to"], ends(i), strict=True)) for i in range(8)])
    with noticed("joined them at shared points"):
        assert distance(read(text), (0, 0), (8, 0)) == pytest.approx(8 * DEGREE)


def test_a_file_of_points_names_the_vertices_on_which_they_lie(read, save):
    points = collection([[0, 0], [1, 2]], [{"id": "west"}, {"id": "north"}], "Point")
    graph = read(collection(STREETS), vertices=save(points, "nodes"))
    assert rv.terminal_distances(graph, ["west", "north"])[0, 1] == pytest.approx(3 * DEGREE)


def test_one_feature_in_each_line_and_lines_in_a_csv(read):
    text = "\n".join(map(json.dumps, json.loads(collection(STREETS))["features"]))
    assert read(text).edge_count == 4
    table = 'WKT,name\n"LINESTRING (0 0,300 400)",a\n"LINESTRING (300 400,300 500)",b\n'
    assert distance(read(table), (0, 0), (300, 500)) == 600


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        (GEOJSON[:200], ["line 4", "cut short"]),
        (GEOJSON.replace("[0.5, 0.1]", '[0.5, "x"]'), ["feature 1", "no number"]),
        (GEOJSON.replace("[0.5, 0.1]", "[0.5, NaN]"), ["feature 1", "no number"]),
        (GEOJSON.replace("[0.5, 0.1]", "[0.5, -1.79e308]"), ["feature 1", "no number"]),
        ('{"roads": [], "towns": []}', ["no GeoJSON"]),
        (collection([[[[0, 0], [1, 0], [0, 1], [0, 0]]]], kind="Polygon"), ["no lines"]),
        ('{"a":' * 100_000, ["no GeoJSON"]),
    ],
    ids=range(7),
)
def test_faults(read, text, phrases):
    with refused(*phrases):
        read(text)


def write_layer(path, shapes, crs, layer=None, **fields):
    raw = pytest.importorskip("pyogrio.raw")
    lines = np.ndim(shapes[0]) == 2
    heads = [struct.pack("<BII", 1, 2, len(s)) if lines else b"\1\1\0\0\0" for s in shapes]
    binary = [head + np.array(s, "<f8").tobytes() for head, s in zip(heads, shapes, strict=True)]
    kind, columns = "LineString" if lines else "Point", list(map(np.array, fields.values()))
    geometry = np.array(binary, object)
    raw.write(str(path), geometry, columns, list(fields), layer=layer, geometry_type=kind, crs=crs)


@pytest.mark.parametrize("name", ["streets.gpkg", "streets.shp"])
@pytest.mark.parametrize(("crs", "unit"), [("EPSG:4326", DEGREE), ("EPSG:27700", 1)])
def test_geopackage_and_shapefile_plain_and_zipped(tmp_path, name, crs, unit):
    (folder := tmp_path / "download" / "layers").mkdir(parents=True)
    write_layer(folder / name, STREETS, crs, lanes=[1, 2, 3])
    for path in (folder / name, shutil.make_archive(tmp_path / "packed", "zip", folder.parent)):
        assert distance(rv.read_graph(path), (3, 0), (1, 2)) == pytest.approx(4 * unit)


def test_a_geopackage_gives_its_lines_as_edges_and_its_points_as_sites(tmp_path):
    path = tmp_path / "town.gpkg"
    write_layer(path, [[0, 0.01], [1, 2]], "EPSG:4326", "depots", name=np.array(["W", "N"], object))
    write_layer(path, STREETS, "EPSG:4326", "streets", length=[3.0, 2.0, 2.0])
    with noticed('layer "streets"', 'layer "depots"'):
        graph = rv.read_graph(path)
        sites = rv.read_terminals(path, graph)
    assert sites.names == ("W", "N")
    assert sites.moves == pytest.approx([DEGREE / 100, 0])
