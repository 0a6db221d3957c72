import json
import sqlite3
import sys
from contextlib import closing
from dataclasses import replace

import geopandas
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pyproj import CRS, Transformer

import relaxed_voronoi as rv


def features(result, folder, kind):
    (file,) = rv.write(result, folder / "m.geojson")
    found = json.loads(file.read_text(), parse_constant=pytest.fail)["features"]
    return [feature for feature in found if feature["properties"]["kind"] == kind]


def arcs(graph):
    return {tuple(row) for row in graph.to_frame().itertuples(index=False)}


@pytest.fixture
def projected(placed):
    points = {"a": (500_000, 5_500_000), "b": (500_300, 5_500_400), "c": (500_600, 5_500_000)}
    graph = rv.as_graph(placed([("a", "b", 500), ("b", "c", 500)], **points))
    return replace(graph, crs=CRS("EPSG:25832"))


@pytest.mark.parametrize("name", ["m.geojson", "m.gpkg"])
def test_direction_and_closed_vertices_read_back(ring, tmp_path, name):
    result = rv.reduce(ring, list("abcz"), method="voronoi")
    for written, expected in (
        (ring, ring),
        (result, result.minor),
        (rv.partition(ring, ["a"]), ring),
    ):
        read = rv.read_graph(*rv.write(written, tmp_path / name), directed=True)
        assert (arcs(read), read.no_through) == (arcs(expected), ("z",))
        assert rv.terminal_distances(read, ["a", "c"]).tolist() == [[0, 3], [5, 0]]


@pytest.mark.parametrize("name", ["m.geojson", "m.gpkg"])
def test_a_two_way_partition_with_sites_reads_back_as_its_graph(projected, tmp_path, name):
    result = rv.partition(projected, {"Mill": "a", "Inn": "a", "Ford": "b"})
    read = rv.read_graph(*rv.write(result, tmp_path / name), directed=True)
    assert sorted(read.names) == list("abc")
    assert rv.terminal_distances(read, ["a", "c"]).tolist() == [[0, 1000], [1000, 0]]


def test_each_arc_follows_its_own_route(ring, tmp_path):
    edges = features(rv.reduce(ring, ["a", "c"], method="voronoi"), tmp_path, "edge")
    at = dict(zip(map(tuple, ring.coordinates.tolist()), ring.names, strict=True))
    routes = ["".join(at[tuple(p)] for p in edge["geometry"]["coordinates"]) for edge in edges]
    assert routes == ["abc", "ca"]
    assert [edge["properties"]["weight"] for edge in edges] == [3, 5]


def test_geojson_is_in_longitude_and_latitude_where_the_system_is_known(projected, tmp_path):
    result = rv.partition(projected, ["a", "c"])
    expected = Transformer.from_crs(25832, 4326, always_xy=True).transform(500_300, 5_500_400)
    (vertex,) = features(result, tmp_path, "vertex")
    assert vertex["geometry"]["coordinates"] == pytest.approx(expected, abs=1e-9)
    read = geopandas.read_file(tmp_path / "m.geojson")
    assert read.crs == "EPSG:4326"
    assert read.to_crs(25832).geom_equals_exact(result.to_geopandas(), 1e-3).all()
    assert all(area.exterior.is_ccw for area in read.query("kind == 'area'").explode().geometry)
    assert json.loads((tmp_path / "m.geojson").read_text())["original_crs"] == "EPSG:25832"


def test_a_projected_line_is_cut_at_the_180th_meridian(placed, tmp_path):
    graph = rv.as_graph(placed([("a", "b", 1)], a=(810_000, 8_140_000), b=(830_000, 8_140_000)))
    (edge,) = features(replace(graph, crs=CRS("EPSG:32760")), tmp_path, "edge")
    (west, cut), (rest, east) = np.array(edge["geometry"]["coordinates"])[..., 0]
    assert 179.8 < west < cut == 180 == -rest > -east > 179.8


def test_a_point_off_the_globe_is_refused(projected, tmp_path):
    graph = replace(projected, coordinates=projected.coordinates * 1000)
    with pytest.raises(rv.InputError, match="no longitude and latitude in EPSG:25832"):
        rv.write(graph, tmp_path / "m.geojson")
    assert list(tmp_path.iterdir()) == []


def test_a_geopackage_has_a_layer_for_each_kind_in_the_graphs_system(projected, tmp_path):
    result = rv.partition(projected, {"Mill": "a", "Inn": "c"})
    (file,) = rv.write(result, tmp_path / "m.gpkg")
    layers = geopandas.list_layers(file).set_index("name")["geometry_type"].to_dict()
    assert layers == {
        **dict.fromkeys(["edges", "streets"], "LineString"),
        **dict.fromkeys(["terminals", "vertices", "sites"], "Point"),
        "areas": "MultiPolygon",
    }
    for layer in layers:
        read, own = geopandas.read_file(file, layer=layer), result.to_geopandas(layer)
        assert read.crs == own.crs == "EPSG:25832"
        assert read.to_dict() == own.to_dict()
    with closing(sqlite3.connect(file)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_all_formats_hold_the_same_features(town, tmp_path):
    frame, (package,) = town.to_geopandas(), rv.write(town, tmp_path / "m.gpkg")
    layers = [geopandas.read_file(package, layer=n) for n in geopandas.list_layers(package)["name"]]
    collection = geopandas.read_file(*rv.write(town, tmp_path / "m.geojson"))
    counts = {"edge": town.minor.edge_count, "terminal": 20, "vertex": 2575, "site": 20}
    for other in frame, collection, pd.concat(layers):
        assert other["kind"].value_counts().to_dict() == counts
        assert sorted(other.geometry.to_wkb()) == sorted(frame.geometry.to_wkb())
    assert town.to_geopandas("terminals")["vertex"].tolist() == sorted(town.terminals)
    assert town.to_geopandas("junctions").empty


def test_sites_that_share_a_vertex_keep_their_names_and_moves(projected, tmp_path):
    sites = rv.Sites(["Mill", "Inn", "007"], ["a", "a", "c"], [12.5, 3.0, 0.0])
    result = rv.reduce(projected, sites, method="voronoi")
    rows = [("Mill", "a", 12.5), ("Inn", "a", 3), ("007", "c", 0)]
    for name, layer in ("m.geojson", None), ("m.gpkg", "sites"):
        read = geopandas.read_file(*rv.write(result, tmp_path / name), layer=layer)
        read = read.query("kind == 'site'")[["site", "vertex", "move"]]
        assert list(read.itertuples(index=False)) == rows


def test_a_placed_site_is_drawn_where_it_stood(projected):
    spot = geopandas.points_from_xy([500_110], [5_500_230], crs=25832).to_crs(4326)
    graph, sites = rv.place(projected, geopandas.GeoDataFrame({"name": ["Mill"]}, geometry=spot))
    result = rv.partition(graph, sites)
    (site,), (terminal,) = (result.to_geopandas(n).itertuples() for n in ("sites", "terminals"))
    assert site.geometry.coords[0] == pytest.approx((500_110, 5_500_230), abs=1e-3)
    assert (
        site.move == pytest.approx(site.geometry.distance(terminal.geometry)) == pytest.approx(50)
    )


def test_names_stay_text_in_a_geopackage(tmp_path):
    names = ["007", "7", "NA", "", 'O\'Neil "east"; --', "Łódź 東京", "%s"]
    graph = nx.path_graph(names)
    graph.add_nodes_from((name, {"x": 100 * i, "y": 0}) for i, name in enumerate(names))
    with pytest.warns(rv.InputWarning, match=r"no reference system.*--crs"):
        (file,) = rv.write(rv.partition(graph, names), tmp_path / "m.gpkg")
    assert geopandas.read_file(file, layer="terminals")["vertex"].tolist() == names
    with pytest.raises(rv.InputError, match="null character"):
        rv.write(rv.as_graph(nx.relabel_nodes(graph, {"7": "a\0b"})), file)


def test_points_make_a_frame_too():
    result = rv.assign([[0, 0], [1, 0], [9, 0]], [0, 2], method="voronoi")
    frame = result.to_geopandas()
    assert frame[["kind", "cluster"]].to_numpy().tolist() == [
        ["terminal", 0],
        ["vertex", 0],
        ["terminal", 2],
    ]
    assert frame.geometry.x.tolist() == [0, 1, 9]


def test_what_is_missing_is_named(town, tmp_path, monkeypatch):
    with pytest.raises(rv.InputError, match=r'no layer "edge".*Did you mean "edges"'):
        town.to_geopandas("edge")
    bare = rv.partition(nx.path_graph(3), [0])
    for call in bare.to_geopandas, lambda: rv.write(bare, tmp_path / "m.gpkg"):
        with pytest.raises(rv.InputError, match=r"needs coordinates.*--vertices"):
            call()
    for module in "geopandas", "pyogrio":
        monkeypatch.setitem(sys.modules, module, None)
    for call in town.to_geopandas, lambda: rv.write(town, tmp_path / "m.gpkg"):
        with pytest.raises(rv.InputError, match=r'pip install "\.\[geo\]"'):
            call()


@pytest.mark.parametrize("name", ["m.geojson", "m.gpkg", None])
def test_fitted_and_carried_values_reach_every_format(placed, tmp_path, name):
    graph = placed([], crs="epsg:4326", a=(8, 50), b=(8.1, 50), c=(8.2, 50), d=(8.2, 50.1))
    graph.add_edge("a", "b", weight=1, capacity=30, fid=1, Weight=7)
    graph.add_edge("b", "c", weight=5, capacity=20, fid=2, Weight=8)
    graph.add_edge("c", "d", weight=2, capacity=90, fid=3, Weight=9)
    nx.set_node_attributes(graph, {"a": 1, "b": 2, "c": 4, "d": 8}, "load")
    carry = {"capacity": "min", "load": "sum", "fid": "max", "Weight": "max"}
    result = rv.reduce(
        rv.as_graph(graph, weight="weight"), ["a", "d"], method="voronoi", fit=True, carry=carry
    )

    def layer(title, kind):
        if name is None:
            return result.to_geopandas(title)
        chosen = title if name == "m.gpkg" else None
        read = geopandas.read_file(*rv.write(result, tmp_path / name), layer=chosen)
        return read[read["kind"] == kind]

    edges = layer("edges", "edge")[["weight", "true_distance", "capacity", "fid_", "Weight_"]]
    assert edges.to_numpy().tolist() == [pytest.approx([8, 8, 20, 3, 9])]
    assert layer("terminals", "terminal")["load"].tolist() == [3, 12]
    assert layer("vertices", "vertex")["load"].isna().all()


def test_a_minor_without_edges_still_has_their_layer(projected, tmp_path):
    (file,) = rv.write(rv.reduce(projected, ["a"]), tmp_path / "m.gpkg")
    edges = geopandas.read_file(file, layer="edges")
    assert (len(edges), edges["weight"].dtype) == (0, float)
