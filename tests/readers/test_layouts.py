"""Tables that are more than rows of edges, and graphs that come in several pieces."""

import datetime
import gzip
import io
import pickle
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from reading import arcs, arcs_of, distance, edges, edges_of, noticed, refused

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import details


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def path_of(*weights):
    return workbook(["from", "to", "length"], *([i, i + 1, w] for i, w in enumerate(weights)))


def test_a_workbooks_numbers_stay_numbers(read):
    assert distance(read(path_of(1.234, 3.125, "2,5")), 0, 3) == pytest.approx(6.859)
    assert distance(read(path_of(1.5, 1e-20, "2.25")), 0, 3) == 3.75
    with refused("row 3", "1234 or 1.234"):
        read(path_of(1.5, "1,234"))
    assert distance(read(path_of(1.125, "1,250"), decimal=","), 0, 2) == 2.375
    with refused("row 3", "2024-05-02", "not a number"):
        read(path_of(1, datetime.datetime(2024, 5, 2)))


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#NV"])
@pytest.mark.parametrize("first", [False, True])
def test_a_spreadsheets_error_is_no_vertex(read, error, first):
    rows = [["from", "to", "km"], ["A", "B", 10], [error, "A", 1] if first else ["A", error, 1]]
    text = "".join(",".join(map(str, row)) + "\n" for row in rows)
    for content, place in (workbook(*rows), "row 3"), (text, "line 3"):
        with refused(place, error):
            read(content)
    for content in text.replace(",", " "), f"{error},B,1\nA,B,1\n":
        with refused(error):
            read(content)
    with refused("index 1", error):
        rv.as_graph(pd.DataFrame(rows[1:], columns=rows[0]))


@pytest.mark.parametrize(
    ("above", "below"),
    [
        (",,km", ""),
        ("-,-,[m]", ""),
        (",,-", ""),
        ("node,node,km", "Total,2 links,3"),
        (",,furlongs", ",,3"),
        ("", "Total,,3"),
        ("", ",Sum:,3"),
        ("", ",,3"),
        ("id,id,(km)", "\nGrand total,,3"),
    ],
)
def test_rows_of_units_and_totals(read, above, below):
    text = f"from,to,length\n{above}\na,b,1\nb,c,2\n{below}\n"
    with noticed(*["row of units"] * bool(above), *["row of totals"] * bool(below)):
        assert edges_of(read(text)) == edges("a-b 1, b-c 2")
    assert edges_of(rv.as_graph(pd.read_csv(io.StringIO(text)))) == edges("a-b 1, b-c 2")


def test_rows_that_only_look_like_margins(read):
    assert read("from,to,length\nm,s,1\nTotal,7,2\n").edge_count == 2
    assert read("from,to,km\na,b,1\nSubtotal,,1\nb,c,2\nc,d,2\nd,e,2\ne,f,2").edge_count == 5
    with refused("line 4", "empty"):
        read("from,to,length\na,b,1\nb,c,2\n,,7\n")


def test_durations(read):
    text = 'from,to,time\na,b,0:05:00\nb,c,"1 day, 1:00:00.5"\nc,d,PT1M30S\n'
    assert edges_of(read(text)) == edges("a-b 300, b-c 90000.5, c-d 90")
    assert (
        distance(read(path_of(datetime.time(0, 5), datetime.timedelta(hours=30))), 0, 2) == 108300
    )
    with refused("line 2", "5:30:00 or 0:05:30"):
        read("from,to,time\na,b,5:30\n")
    with refused("line 3", '"7"', "durations"):
        read("from,to,time\na,b,0:05:00\nb,c,7\n")


def test_a_null_is_a_name_with_a_notice(read):
    with noticed('"NULL" as a name'):
        assert read("u,v,km\na,NULL,1\n").names == ["a", "NULL"]


def test_mixed_units_are_named(read):
    with noticed("mixes km and m"):
        read("from,to,length,unit\na,b,2,km\nb,c,300,m\n")


def test_the_further_buses_of_a_link(read, save):
    links = "bus0,bus1,bus2,bus3,length\ngas,heat,plant,,2\nx,y,,,1\n"
    graph = rv.read_graph([save(links, "links"), save("bus0,bus1,length\nplant,town,5\n", "lines")])
    assert distance(graph, "gas", "town") == 7
    numbered = pd.DataFrame({"bus0": [0, 1], "bus1": [1, 2], "bus2": [3, None], "km": [2, 1]})
    for each in rv.as_graph(numbered), read(numbered.to_csv(index=False)):
        assert edges_of(each) == edges("0-1 2, 1-2 1, 0-3 2")


def test_a_length_in_degrees_gives_way_to_one_in_metres(read):
    assert read("source,target,length,length_m\n1,2,0.001,87\n").weight == "length_m"
    assert read("source,target,length,length_m\n1,2,0.087,87\n").weight == "length"


def test_weights_that_are_all_zero_and_tables_without_rows(read):
    with noticed("nothing to measure"):
        read("u,v,w\na,b,0\n")
    for content in "source,target,weight\n", "wkt,length\n", workbook(["from", "to", "km"]):
        with refused("no edges"):
            read(content)


def test_vertices_that_count_from_zero_keep_their_positions(read):
    frame = pd.DataFrame({"u": [2, 3, 1], "v": [0, 2, 3], "w": [1, 2, 3]})
    for graph in rv.as_graph(frame), read(frame.to_csv()), rv.as_graph(tuple(frame.to_numpy().T)):
        assert list(map(int, graph.names)) == [0, 1, 2, 3]
        assert graph.to_scipy()[3, 1] == 3
        assert pickle.loads(pickle.dumps(graph)).names == graph.names
    assert rv.as_graph(nx.Graph([(1, 0)]), weight="none").names == [1, 0]


def test_a_port_does_not_move_its_node(read):
    text = """<graphml><key id="x" attr.name="x"/><key id="y" attr.name="y"/><graph><node id="a">
    <data key="x">1</data><data key="y">2</data><port name="p"><data key="x">9</data></port></node>
    </graph></graphml>"""
    assert read(text).coordinates.tolist() == [[1, 2]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",a,b,c\na,0,1,\nb,1,0,2\nc,,2,0", "a-b 1, b-c 2"),
        ("from/to;c;a;b\na;inf;-;1,5\nb;2;1,5;-\nc;-;inf;2", "a-b 1.5, b-c 2"),
        (",1,2,3\n1,,1,\n2,,,2\n3,,,", "1-2 1, 2-3 2"),
        ("a,b,c\n0,1,0\n4,0,2\n0,0,0", "a>b 1, b>a 4, b>c 2"),
        ('"a" "b"\n"a" 0 1\n"b" 1 0', "a-b 1"),
        ("c,b,a,\n0,1,0,a\n2,0,1,b\n0,2,0,c", "a-b 1, b-c 2"),
        (",a,b,c,Sum,note\na,0,1,0,1,x\nb,1,0,2,3,y\nc,0,2,0,2,\nTotal,1,3,2,6,", "a-b 1, b-c 2"),
        ("0 1 0 0\n1 0 2 0\n0 2 0 3\n0 0 3 0", "0-1 1, 1-2 2, 2-3 3"),
    ],
)
def test_adjacency_matrices(read, text, expected):
    assert arcs_of(read(text)) == arcs(expected)


def test_matrices_as_pandas_writes_them_and_edges_that_resemble_one(read):
    network = nx.gnm_random_graph(9, 20, seed=1, directed=True)
    frame, expected = (
        nx.to_pandas_adjacency(network),
        {(str(u), str(v)): 1 for u, v in network.edges},
    )
    frame.to_excel(book := io.BytesIO())
    assert arcs_of(read(frame.to_csv())) == arcs_of(read(book.getvalue())) == expected
    assert arcs_of(rv.as_graph(frame)) == expected
    named = nx.to_pandas_adjacency(nx.Graph([("a", "b", {"weight": 2}), ("b", "c")]))
    assert edges_of(rv.as_graph(named)) == edges("a-b 2, b-c 1")
    assert rv.as_graph(pd.DataFrame([[1, 2, 3], [2, 3, 4], [3, 1, 5]])).edge_count == 3
    assert edges_of(read("1,2,3\n2,3,4\n3,1,5\n")) == edges("1-2 3, 2-3 4, 1-3 5")
    assert read("0,1,2\n1,0,4\n2,4,0\n", format="adjacency").edge_count == 3
    with refused('"c" is on one side only'):
        read(",a,b,c\na,0,1,2\nb,1,0,3\n")
    with refused("line 3", 'under "a"', "negative"):
        read(",a,b\na,0,1\nb,-1,0\n")


def test_arrays():
    assert edges_of(rv.as_graph((np.array([5, 6]), [6, 7], pd.Series([1.5, 2])))) == edges(
        "5-6 1.5, 6-7 2"
    )
    with noticed("no weights"):
        assert rv.as_graph((np.array(["a"]), np.array(["b"]))).names == ["a", "b"]
    with refused("looks like an edge"):
        rv.as_graph((("a", "b", 1), ("b", "c", 2)))
    with refused("lengths"):
        rv.as_graph(([1, 2], [2], [1]))
    with refused("position 1", "negative"):
        rv.as_graph(([1, 2], [2, 3], [1, -1]))


def test_frames_of_nodes_and_edges():
    nodes = pd.DataFrame({"osmid": [30, 10, 20], "x": [3e5, 1e5, 2e5], "y": 0.0}).set_index("osmid")
    links = pd.DataFrame(
        {"u": [10, 20], "v": [20, 10], "key": 0, "length": [1, 2], "oneway": False}
    )
    links = links.set_index(["u", "v", "key"])
    for pair in (nodes, links), (links, nodes), (nodes.rename_axis(None), links):
        graph = rv.as_graph(pair, directed=True)
        assert (graph.names, graph.coordinates[0, 0]) == ([30, 10, 20], 3e5)
        assert arcs_of(graph) == arcs("10>20 1, 20>10 2")
    with refused("ends at 20"):
        rv.as_graph((nodes[:2], links))


def test_a_series_of_lines():
    geopandas = pytest.importorskip("geopandas", reason="the geo extra is not installed")
    lines = geopandas.GeoSeries.from_wkt(["LINESTRING (5e5 5e6, 500003 5000004)"], crs=25832)
    assert rv.as_graph(lines).to_scipy().max() == 5


def test_a_gmns_folder(tmp_path):
    files = {
        "link.csv": "link_id,from_node_id,to_node_id,directed,length,geometry_id\n"
        "1,3,4,1,5,g\n2,4,7,0,6,\n",
        "node.csv": "node_id,x_coord,y_coord,zone_id\n"
        "3,5e5,5e6,0\n4,500003,5000004,1\n7,5e5,5000009,\n",
        "geometry.csv": "geometry_id,geometry\n"
        'g,"LINESTRING (5e5 5e6,5e5 5000004,500003 5000004)"\n',
        "config.csv": "dataset_name,crs\ntown,25832\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    graph = rv.read_graph(tmp_path)
    assert (arcs_of(graph), graph.terminals) == (arcs("3>4 5, 4-7 6"), ("3", "4"))
    assert graph.crs.to_epsg() == 25832
    assert {file.name for file in details(graph).files} == set(files)
    assert not rv.read_graph(tmp_path, directed=False).directed
    with noticed("1 one-way edge"):
        assert not rv.read_graph([tmp_path / "link.csv", tmp_path / "node.csv"]).directed


@pytest.mark.parametrize(("town", "mode"), [("lima", None), ("cambridge", "drive")])
def test_real_gmns_against_networkx(shared_data, town, mode):
    folder = shared_data / "files" / f"gmns-{town}"
    links = pd.read_csv(folder / "link.csv", low_memory=False)
    links = links.rename(columns={"from_node_": "from_node_id"})
    if mode:
        links = links[links.allowed_us.str.contains("auto")]
    network = nx.MultiDiGraph()
    for link in links.itertuples():
        network.add_edge(link.from_node_id, link.to_node_id, weight=link.length)
        if link.directed == 0:
            network.add_edge(link.to_node_id, link.from_node_id, weight=link.length)
    sample = np.random.default_rng(0).choice(list(network), 12, replace=False).tolist()
    found = [nx.single_source_dijkstra_path_length(network, start) for start in sample]
    expected = [[lengths.get(end, np.inf) for end in sample] for lengths in found]
    table = rv.terminal_distances(rv.read_graph(folder, mode=mode), sample)
    np.testing.assert_allclose(table, expected, rtol=1e-12)


def unread_files():
    frame = pd.DataFrame({"u": [1], "v": [2]})
    frame.to_feather(feather := io.BytesIO())
    np.save(array := io.BytesIO(), np.eye(2))
    with zipfile.ZipFile(sheet := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", "<a/>")
    return {
        "Feather": feather.getvalue(),
        "pickle": pickle.dumps(frame),
        "NumPy array": array.getvalue(),
        "OpenDocument": sheet.getvalue(),
        "NetCDF": b"\x89HDF\r\n\x1a\n\0\0",
        "R data": gzip.compress(b"X\n\0\0\0\3\0\4"),
        "PDF": b"%PDF-1.7\n",
        "KML": '<?xml version="1.0"?>\n<kml xmlns="x"><Document/></kml>',
        "SUMO": '<?xml version="1.0"?>\n<!-- made today -->\n<net version="1.9"></net>',
        "HTML": "<!DOCTYPE html>\n<html><body>Not found</body></html>",
        "TopoJSON": '{"type": "Topology", "arcs": []}',
        "JSON list": '[{"source": "a", "target": "b"}]',
        "Overpass": '{"version": 0.6, "osm3s": {}, "elements": []}',
        "Visum": "$VISION\n$VERSION:VERSNR;FILETYPE\n10;Net\n",
        "DOT": "// roads\ndigraph {a -> b}",
    }


@pytest.mark.parametrize("name", unread_files())
def test_an_intact_file_that_is_not_read_is_called_by_its_name(read, name):
    with pytest.raises(rv.InputError, match=name) as caught:
        read(unread_files()[name])
    assert not any(word in str(caught.value) for word in ("damaged", "encoding", "quote"))
