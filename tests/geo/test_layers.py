import sqlite3
from contextlib import closing

import numpy as np
import pytest
from reading import edges, edges_of, refused

import relaxed_voronoi as rv

CORNERS = [(8.5, 47.1), (8.51, 47.1), (8.51, 47.11)]


def test_flatgeobuf_follows_its_directions(layer, tmp_path, save):
    path = tmp_path / "streets.fgb"
    layer([CORNERS[:2], CORNERS[1:]], 4326, cost=[3, 4], oneway=["B", "T"]).to_file(path)
    graph = rv.read_graph(path)
    found = rv.terminal_distances(graph, rv.read_terminals(np.array(CORNERS[::2]), graph))
    assert found.tolist() == [[0, np.inf], [7, 0]]
    with refused("cut short"):
        rv.read_graph(save(path.read_bytes()[:-40]))
    layer([CORNERS], 4326).to_file(path)
    assert not rv.read_graph(path).directed


def test_an_aequilibrae_project(layer, tmp_path):
    path = tmp_path / "project_database.sqlite"
    small = np.array([1, 2, 3], np.int32)
    links = layer([CORNERS[:2], CORNERS[1:]], 4326, a_node=small[:2], b_node=small[1:])
    links = links.assign(direction=[0, -1], distance=[750.0, 1100.0], modes=["cw", "c"])
    nodes = layer(CORNERS, 4326, node_id=small, is_centroid=[1, 0, 1])
    nodes.to_file(path, driver="SQLite", layer="nodes")
    links.to_file(path, driver="SQLite", layer="links")
    # SQLite holds 64 bits in any column of integers.
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE nodes SET node_id = node_id + 5e9")
        database.execute("UPDATE links SET a_node = a_node + 5e9, b_node = b_node + 5e9")
    graph = rv.read_graph(path)
    assert list(map(int, graph.terminals)) == [5_000_000_001, 5_000_000_003]
    assert rv.terminal_distances(graph, graph.terminals).tolist() == [[0, np.inf], [1850, 0]]
    walking = rv.read_graph(path, mode="walk")
    assert edges_of(walking) == edges("5000000001-5000000002 750")


def test_a_layer_of_areas_gives_sites(layer, tmp_path):
    path = tmp_path / "town.gpkg"
    layer([CORNERS], 4326).to_file(path, layer="streets")
    parks = layer(CORNERS[::2], 4326, name=["West", "North"]).to_crs(2056)
    parks.set_geometry(parks.buffer(30)).to_file(path, layer="parks")
    sites = rv.read_terminals(path, rv.read_graph(path))
    assert sites.names == ("West", "North")
    assert sites.moves == pytest.approx([0, 0], abs=3)


@pytest.mark.parametrize("name", ["minor.gpkg", "minor.geojson"])
def test_our_own_maps_read_back_with_sites_on_edges(layer, tmp_path, name):
    streets = layer([CORNERS, [CORNERS[2], CORNERS[0]]], 4326, oneway=["F", "F"])
    placed = rv.place(rv.as_graph(streets, directed=True), [(8.505, 47.1), (8.51, 47.105)])
    result = rv.reduce(*placed)
    rv.write(result, tmp_path / name)
    graph = rv.read_graph(tmp_path / name, directed=True)
    assert rv.terminal_distances(graph, placed[1]) == pytest.approx(rv.terminal_distances(*placed))
