import pandas as pd
import pytest
import shapely
from reading import refused

import relaxed_voronoi as rv

ROADS = "u,v,length\n1,2,1\n2,3,2\n3,4,4\n"
NODES = (
    "node_id,x_coord,y_coord,zone_id\n1,8.50,47.1,\n2,8.51,47.1,\n3,8.52,47.12,0\n4,8.53,47.13,1\n"
)


@pytest.fixture
def town(save):
    return rv.read_graph(save(ROADS, "link.csv"), vertices=save(NODES, "node.csv"))


@pytest.mark.parametrize("key", ["id", "fid", "OBJECTID", "no"])
def test_a_row_number_is_no_vertex(town, save, key):
    sites = save(f"{key},name,lon,lat\n1,Mill,8.53,47.13\n2,Inn,8.52,47.12\n")
    assert rv.read_terminals(sites, town).vertices == ("4", "3")
    bare = rv.read_graph(save(ROADS, "roads"))
    with refused("the graph has none", "--vertices", "--terminal-column"):
        rv.read_terminals(sites, bare)
    assert rv.read_terminals(sites, bare, column=key).vertices == ("1", "2")


@pytest.mark.parametrize("text", ["zone_id\n0\n1\n", "zone_id,population\n0,3\n1,4\n"])
def test_zones_stand_at_the_nodes_that_have_them(town, save, text):
    sites = rv.read_terminals(save(text), town)
    assert (sites.names, sites.vertices) == (("0", "1"), ("3", "4"))


def test_a_zone_needs_just_one_node(town, save):
    with refused("line 3", "no vertices have the zone", '"2"'):
        rv.read_terminals(save("zone_id,jobs\n0,5\n2,5\n"), town)
    nodes = "node_id,zone_id,node_type\n1,7,\n2,7,centroid\n3,8,\n4,8,\n"
    graph = rv.read_graph(save(ROADS, "roads"), vertices=save(nodes, "nodes"))
    assert rv.read_terminals(pd.DataFrame({"zone_id": [7]}), graph).vertices == ("2",)
    with refused("2 vertices have the zone 8"):
        rv.read_terminals(pd.DataFrame({"zone_id": [8]}), graph)


def test_sites_that_merely_lie_in_zones_go_by_their_coordinates(town, save):
    assert rv.read_terminals(save("name,zone_id,lon,lat\nA,0,8.5,47.1\n"), town).vertices == ("1",)


def test_three_decimals_between_semicolons_are_degrees(town, save):
    sites = rv.read_terminals(save("name;latitude;longitude\nMill;47.131;8.531\n"), town)
    assert sites.vertices == ("4",)


def test_frames_and_series_are_terminals(town):
    frame = pd.DataFrame({"name": ["Mill", "Inn"], "node": [1, 4]}, index=[5, 9])
    placed = pd.DataFrame({"name": ["Mill", "Inn"], "lon": [8.5, 8.53], "lat": [47.1, 47.13]})
    for terminals in (frame, placed, frame.set_index("name")["node"]):
        result = rv.reduce(town, terminals)
        assert result.sites.names == ("Mill", "Inn")
        assert result.route("Mill", "Inn") == ["1", "2", "3", "4"]
    assert rv.terminal_distances(town, frame["node"])[0, 1] == 7


def test_a_polygon_stands_at_a_point_inside_it(town, layer):
    # The middle of this horseshoe is vertex 2, but all of it is nearer to vertex 1 or 3.
    shoe = shapely.Point(8.51, 47.1).buffer(0.0105) - shapely.box(8.5015, 47.08, 8.6, 47.12)
    sites = layer([shoe, (8.53, 47.13)], 4326, name=["Park", "Inn"]).to_crs(25832)
    assert rv.partition(town, sites).sites.vertices == ("1", "4")


def test_the_file_of_terminals_is_not_overwritten(town, save):
    for text in ("node\n1\n4\n", "1\n4\n", "lon,lat\n8.5,47.1\n8.53,47.13\n"):
        path = save(text, "sites.csv")
        with refused("sites.csv"):
            rv.write(rv.reduce(town, rv.read_terminals(path, town)), path)
        assert path.read_text() == text


def test_rows_of_units_and_totals_are_no_sites(town, save):
    text = "name,lon,lat,beds\n,(deg),(deg),\nMill,8.5,47.1,3\nInn,8.53,47.13,4\nTotal,,,7\n"
    assert rv.read_terminals(save(text), town).names == ("Mill", "Inn")
    whole = "name,lon,lat,beds\nMill,8.5,47.1,3\nTotal,8.53,47.13,\n"
    assert rv.read_terminals(save(whole), town).names == ("Mill", "Total")
