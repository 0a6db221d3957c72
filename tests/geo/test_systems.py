import json

import numpy as np
import pandas as pd
import pytest
import shapely
from reading import edges, edges_of, noticed, refused

import relaxed_voronoi as rv

DEGREE = 6_371_008.8 * np.pi / 180
STREETS = [[(500_000, 5_500_000), (502_000, 5_500_000), (502_000, 5_501_000)]]
SITES = [(500_900, 5_500_010), (502_004, 5_500_500)]
SIXTY = [(10, 60), (10.018, 60)]


def apart(graph, sites, **options):
    return rv.terminal_distances(*rv.place(graph, sites, **options))[0, 1]


def geojson(features, **members):
    listed = [
        {"type": "Feature", "properties": own, "geometry": shapely.geometry.mapping(shape)}
        for shape, own in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed, **members})


@pytest.mark.parametrize("crs", [25832, 23032, 4326, 3857, 31467])
@pytest.mark.parametrize("name", [None, "sites.gpkg", "sites.fgb", "sites.parquet"])
def test_sites_are_brought_into_the_networks_system(layer, tmp_path, crs, name):
    sites = layer(SITES, 25832).to_crs(crs)
    if name:
        (sites.to_parquet if name.endswith("parquet") else sites.to_file)(tmp_path / name)
    found = apart(layer(STREETS, 25832), tmp_path / name if name else sites)
    assert found == pytest.approx(1600, abs=0.01)


def test_sites_in_plain_columns(layer):
    streets, degrees = layer(STREETS, 25832), layer(SITES, 25832).to_crs(4326).get_coordinates()
    assert apart(streets, degrees.set_axis(["lon", "lat"], axis=1)) == pytest.approx(1600)
    with noticed("read x and y as longitude and latitude"):
        assert apart(streets, degrees) == pytest.approx(1600)
    with refused("swapped"):
        apart(streets, degrees.set_axis(["lat", "lon"], axis=1))
    metres = pd.DataFrame(SITES, columns=["x", "y"])
    assert apart(streets.to_crs(4326), metres, crs=25832) == pytest.approx(1600, rel=4e-3)
    with refused("EPSG:4326", "(500900, 5500010) to (502004, 5500500)", "--crs"):
        apart(streets.to_crs(4326), metres)


def test_a_file_without_a_system_asks_for_one_only_when_it_is_needed(layer):
    bare, sites = layer(STREETS), layer(SITES, 25832)
    assert apart(bare, sites) == pytest.approx(1600)
    with refused("--crs", "(500000, 5500000) to (502000, 5501000)", "EPSG:4326"):
        apart(bare, sites.to_crs(4326))
    assert apart(rv.as_graph(bare, crs="EPSG:25832"), sites.to_crs(4326)) == pytest.approx(1600)
    with refused('"EPSG:99"', "no known reference system"):
        rv.as_graph(bare, crs="EPSG:99")
    with noticed("--crs does not apply"):
        assert rv.as_graph(layer(STREETS, 25832), crs=23032).crs.to_epsg() == 25832


def test_a_system_that_is_meant_for_the_sites_leaves_geojson_in_degrees(save):
    graph = rv.read_graph(save(geojson([(shapely.LineString(SIXTY), {})])), crs=25832)
    assert graph.crs.to_epsg() == 4326


def test_layers_that_lie_far_apart_are_described(layer, tmp_path, save):
    with refused("EPSG:25832", "(500000, 5500000)", "EPSG:4326", "(-51.2, -30.1)"):
        apart(layer(STREETS, 25832), layer([(-51.2, -30.1), (-51.1, -30)], 4326))
    layer(STREETS).to_parquet(bare := tmp_path / "bare.parquet")
    other = save(geojson([(shapely.LineString(SIXTY), {})]), "other.geojson")
    with refused("other.geojson spans (10, 60)", "bare.parquet spans (500000", "--crs"):
        rv.read_graph([other, bare])
    with noticed("two layers lie far apart"):
        assert rv.read_graph([other, bare], crs=25832).edge_count == 3


@pytest.mark.parametrize("crs", [3857, 4087, "ESRI:54009"])
def test_a_distorting_projection_is_measured_on_the_globe(layer, crs):
    with noticed("metres on the globe, since"):
        graph = rv.as_graph(layer([SIXTY], 4326).to_crs(crs))
    assert graph.to_scipy().max() == pytest.approx(1000.8, abs=0.05)
    assert (graph.crs, graph.geographic) == (crs, False)
    moves = rv.place(graph, layer([(10.009, 60.001)], 4326))[1].moves
    assert moves == pytest.approx([DEGREE / 1000], rel=1e-2)


def test_a_faithful_projection_keeps_its_unit(layer):
    assert rv.as_graph(layer([[(1e6, 2e5), (1e6 + 300, 2e5 + 400)]], 2263)).to_scipy().max() == 500


@pytest.mark.parametrize(
    "name",
    [
        "EPSG:9518",
        "EPSG:3824",
        "CRS84h",
        "urn:ogc:def:crs:OGC::CRS84h",
        "urn:ogc:def:crs:OGC:1.3:CRS84",
        "http://www.opengis.net/def/crs/OGC/1.3/CRS84",
        "http://www.opengis.net/def/crs/EPSG/0/4326",
        "+init=epsg:4326",
        "WGS84",
    ],
)
def test_degrees_by_any_name(save, name):
    crs = {"type": "name", "properties": {"name": name}}
    graph = rv.read_graph(save(geojson([(shapely.LineString([(0, 0), (1, 0)]), {})], crs=crs)))
    assert graph.geographic
    assert graph.crs.is_geographic
    assert graph.to_scipy().max() == pytest.approx(DEGREE)


@pytest.mark.parametrize("binary", [False, True])
def test_postgis_geometries_carry_their_system(save, binary):
    line = shapely.set_srid(shapely.LineString([(0, 0), (1, 0)]), 4326)
    cell = shapely.to_wkb(line, hex=True, include_srid=True) if binary else f"SRID=4326;{line}"
    for text in (f'gid,the_geom\n1,"{cell}"\n', f'source,target,the_geom\n1,2,"{cell}"\n'):
        text = text.replace('2,"01', '2,"\\x01')  # As psql prints bytes.
        graph = rv.read_graph(save(text))
        assert (graph.geographic, graph.coordinates.tolist()) == (True, [[0, 0], [1, 0]])
        assert graph.to_scipy().max() == pytest.approx(DEGREE)


@pytest.mark.parametrize("header", ["x1,y1,x2,y2", "from_x,from_y,to_x,to_y"])
def test_ends_as_four_columns_are_coordinates_never_names(save, header):
    graph = rv.read_graph(save(f"{header}\n0,0,300,400\n300,400,300,500\n"))
    assert graph.coordinates.tolist() == [[0, 0], [300, 400], [300, 500]]
    assert rv.terminal_distances(graph, graph.names)[0, 2] == 600
    graph = rv.read_graph(save(f"source,target,cost,{header}\na,b,7,0,0,300,400\n"))
    assert (edges_of(graph), graph.coordinates.tolist()) == (edges("a-b 7"), [[0, 0], [300, 400]])


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
@pytest.mark.parametrize("several", [False, True])
def test_geoparquet_is_read_by_its_primary_column(layer, tmp_path, encoding, several):
    line = shapely.MultiLineString([SIXTY]) if several else SIXTY
    rows = layer([[(0, 0), (5, 5)]], 4326)
    rows["route"] = layer([line], 4326).geometry
    rows.set_geometry("route").to_parquet(tmp_path / "roads.parquet", geometry_encoding=encoding)
    graph = rv.read_graph(tmp_path / "roads.parquet")
    assert graph.to_scipy().max() == pytest.approx(1000.8, abs=0.05)


@pytest.mark.parametrize("crs", [4326, 3857])
def test_lengths_in_a_misleading_unit_are_noticed(layer, crs):
    rows = layer([SIXTY], 4326, u=["a"], v=["b"]).to_crs(crs)
    with noticed("--weight geometry"):
        rv.as_graph(rows.assign(length=shapely.length(rows.geometry.values)))
    with noticed():
        rv.as_graph(rows.assign(length=1001.0))


@pytest.mark.parametrize("pump", [shapely.LineString([(1, 0), (1, 1)]), shapely.Point(1, 0.5)])
def test_pipes_and_pumps_in_two_files(save, pump):
    ends = [{"start_node_name": u, "end_node_name": v} for u, v in ("ab", "bc")]
    pipes = save(
        geojson([(shapely.LineString([(0, 0), (1, 0)]), ends[0] | {"length": 70})]), "pipes"
    )
    files = [pipes, save(geojson([(pump, ends[1])]), "pumps")]
    graph = rv.read_graph(files, weight="length", default_weight=0)
    assert edges_of(graph) == edges("a-b 70, b-c 0")


def test_an_arc_is_refused_by_its_line(save):
    with refused("line 3", "an arc"):
        rv.read_graph(save('wkt\n"LINESTRING (0 0,300 400)"\n"CIRCULARSTRING (0 0,1 1,2 0)"\n'))
