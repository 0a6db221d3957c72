"""One-way edges and closed vertices, however a source says so."""

import io
import json
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from reading import arcs, arcs_of, distance, noticed, refused
from samples import TNTP

import relaxed_voronoi as rv

RING = [(1, 2, 1), (2, 3, 1), (3, 1, 5)]


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


def ring_sources():
    network = nx.DiGraph()
    network.add_weighted_edges_from(RING)
    matrix = sp.coo_array(([1, 1, 5], ([1, 2, 3], [2, 3, 1])), shape=(4, 4))
    rows = "".join(f"{u} {v} {w}\n" for u, v, w in RING)
    features = [
        {
            "type": "Feature",
            "properties": {"source": u, "target": v, "weight": w, "oneway": "yes"},
            "geometry": {"type": "LineString", "coordinates": [[u, u * u], [v, v * v]]},
        }
        for u, v, w in RING
    ]
    return {
        "networkx": network,
        "csr": matrix.tocsr(),
        "csc": matrix.tocsc(),
        "frame": pd.DataFrame(RING, columns=["u", "v", "weight"]).assign(oneway=True),
        "graphml": written(lambda file: nx.write_graphml(network, file)),
        "npz": written(lambda file: sp.save_npz(file, matrix)),
        "matrix market": "%%MatrixMarket matrix coordinate real general\n3 3 3\n" + rows,
        "dimacs": "p sp 3 3\n" + "".join("a " + row for row in rows.splitlines(True)),
        "konect": "% asym posweighted\n" + rows,
        "table": "from,to,km,oneway\n" + rows.replace(" ", ",").replace("\n", ",yes\n"),
        "layer": json.dumps({"type": "FeatureCollection", "features": features}),
    }


@pytest.mark.parametrize(("kind", "source"), ring_sources().items(), ids=lambda x: str(x)[:12])
def test_direction_is_asked_for_and_offered(read, kind, source):
    load = read if isinstance(source, str | bytes) else rv.as_graph
    graph = load(source, directed=True)
    assert graph.directed
    assert [distance(graph, *pair) for pair in [(1, 3), (3, 1), (2, 1)]] == [2, 5, 6]
    with noticed("3 one-way edges", "--directed"):
        plain = load(source)
    with noticed():
        silent = load(source, directed=False)
    for each in plain, silent, rv.as_graph(graph, directed=False):
        assert (each.directed, arcs_of(each)) == (False, arcs("1-2 1, 2-3 1, 3-1 5"))
    assert arcs_of(rv.as_graph(plain, directed=True)) == arcs_of(graph)


def test_a_plain_table_leads_one_way_only_if_asked(read):
    with noticed():
        assert distance(read("from,to,km\na,b,1\n"), "b", "a") == 1
    assert distance(read("from,to,km\na,b,1\n", directed=True), "b", "a") == math.inf
    with noticed("1 one-way edge", "lighter direction of 1 edge"):
        read("from,to,km\na,b,1\nb,a,1\nb,c,2\nc,b,3\nc,d,1\n")


@pytest.mark.parametrize(
    ("column", "cells"),
    [
        ("oneway", "yes -1 no"),
        ("oneway", "true reverse "),
        ("ONEWAY", "1 -1 0"),
        ("oneway", "1.0 -1.0 0.0"),
        ("oneway", "YES REVERSED UNKNOWN"),
        ("oneway", "F T B"),
        ("One_Way", "FT TF "),
        ("one_way", "1 -1 2"),
        ("one_way", "1 -1 3"),
        ("direction", "1 -1 0"),
        ("Dir", "1 -1 0"),
    ],
)
def test_each_tools_words(read, column, cells):
    rows = zip(["a,b,1", "b,c,2", "c,d,3"], cells.split(" "), strict=True)
    text = f"source,target,length,{column}\n" + "".join(f"{row},{cell}\n" for row, cell in rows)
    expected = arcs("a>b 1, c>b 2, c-d 3")
    assert arcs_of(read(text, directed=True)) == expected
    assert arcs_of(rv.as_graph(pd.read_csv(io.StringIO(text)), directed=True)) == expected
    with noticed("2 one-way edges"):
        assert arcs_of(read(text)) == arcs("a-b 1, b-c 2, c-d 3")


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("u,v,km,oneway\na,b,1,F\nb,c,2,T", {}, "a>b 1, c>b 2"),
        ("u,v,km,oneway\na,b,1,f\nb,c,2,t", {}, "a-b 1, b>c 2"),
        ("u,v,km,oneway\na,b,1,FT\nb,c,2,N\nc,d,3,", {}, "a>b 1, c-d 3"),
        (
            "u,v,km,directed,dir_flag\na,b,1,1,-1\nb,c,2,false,1\nc,d,3,,0",
            {},
            "a>b 1, b-c 2, c>d 3",
        ),
        ("Source,Target,Type,Weight\na,b,Directed,1\nb,c,Undirected,2", {}, "a>b 1, b-c 2"),
        ("u,v,key,oneway,length\na,b,0,False,1\nb,a,0,False,2", {}, "a>b 1, b>a 2"),
        ("u,v,key,from,to,oneway,length\na,b,0,b,a,True,1\nb,c,0,b,c,False,2", {}, "b>a 1, b-c 2"),
        ("u,v,from,to,oneway,length\na,b,b,a,1,1", {"source": "u", "target": "v"}, "b>a 1"),
        (
            "u,v,km,oneway,highway,junction\na,b,1,,motorway,\nb,c,2,,primary,roundabout\n"
            "c,d,3,no,motorway,\nd,e,4,,primary,",
            {},
            "a>b 1, b>c 2, c-d 3, d-e 4",
        ),
        (
            'u,v,km,highway,other_tags\na,b,1,primary,"""oneway""=>""-1"""\nb,c,2,primary,',
            {},
            "b>a 1, b-c 2",
        ),
        ("u,v,km,oneway,highway\na,b,1,yes,primary", {"mode": "walk"}, "a-b 1"),
        (
            "a_node,b_node,direction,distance,time_ab,time_ba\n1,2,0,9,1,2\n2,3,-1,9,,3\n3,4,1,9,4,",
            {"weight": "time"},
            "1>2 1, 2>1 2, 3>2 3, 3>4 4",
        ),
        (
            "a_node,b_node,direction,distance,speed_ab,speed_ba\n1,2,0,12,3,4",
            {"speed": "speed_ab"},
            "1>2 4, 2>1 3",
        ),
        ("source,target,cost,reverse_cost\n1,2,1,1\n2,3,-1,2\n3,4,-1,-1", {}, "1-2 1, 3>2 2"),
        ("Source,Target,Cost,Reverse Cost\n1,2,-1,3", {}, "2>1 3"),
        ("source,target,length,cost,reverse_cost\n1,2,7,1,-1\n2,3,8,1,4", {}, "1>2 7, 2-3 8"),
        (
            "source,target,cost,reverse_cost,cost_s,reverse_cost_s\n1,2,1,1,5,6\n2,3,1,-1,7,-7",
            {"weight": "cost_s"},
            "1>2 5, 2>1 6, 2>3 7",
        ),
    ],
)
def test_each_tools_traps(read, text, options, expected):
    assert arcs_of(read(text, directed=True, **options)) == arcs(expected)


@pytest.mark.parametrize("closed", [-1, 1000000])
def test_a_closed_direction_never_gives_the_two_way_weight(read, closed):
    text = f"source,target,cost,reverse_cost\n1,2,1,1\n2,3,{closed},2\n"
    with noticed("--directed"):
        assert distance(read(text), 1, 3) == 3
    assert distance(read(text, directed=True), 3, 1) == 3


def test_a_word_that_no_tool_writes(read):
    text = "u,v,km,oneway\na,b,1,yes\nb,c,2,sundays\n"
    with refused("line 3", '"sundays"', '"oneway"'):
        read(text, directed=True)
    with noticed('"sundays"'):
        read(text)
    bearings = "u,v,km,direction\na,b,1,north\nb,c,2,east\n"
    with noticed():
        read(bearings)
    with noticed("was not used"):
        assert arcs_of(read(bearings, directed=True)) == arcs("a>b 1, b>c 2")


def test_graphml_edges_and_nested_graphs_have_their_own_direction(read):
    text = """<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c">
    <graph edgedefault="directed"><node id="d"/><node id="e"/><edge source="d" target="e"/>
    <edge source="c" target="d" directed="0"/></graph></node>
    <edge source="a" target="b" directed="1"/><edge source="b" target="c"/></graph></graphml>"""
    assert arcs_of(read(text, directed=True)) == arcs("a>b 1, b-c 1, c-d 1, d>e 1")


def test_an_undirected_osmnx_graph_knows_its_directions():
    streets = nx.MultiGraph()
    streets.add_edge(1, 2, length=3, oneway=True, **{"from": 2, "to": 1})
    streets.add_edge(2, 3, length=4, oneway=False, **{"from": 2, "to": 3})
    assert arcs_of(rv.as_graph(streets, directed=True)) == arcs("2>1 3, 2-3 4")
    with noticed('not from "oneway"'):
        rv.as_graph(nx.Graph([(1, 2, {"weight": 1, "oneway": True})]), directed=True)


@pytest.mark.parametrize("closed", [["z"], "z", {"z"}, np.array([False, True, False])])
def test_closed_vertices(closed):
    edges = ["a", "z", "a"], ["z", "b", "b"], [1, 1, 10]
    for graph in (
        rv.as_graph(edges, no_through=closed),
        rv.as_graph(rv.as_graph(edges, directed=True), no_through=closed),
    ):
        assert (distance(graph, "a", "b"), distance(graph, "a", "z")) == (10, 1)
    with refused('"y" is not in the graph'):
        rv.as_graph(edges, no_through=["y"])


def test_tntp_closes_its_zones_if_directed(read):
    assert read(TNTP).no_through == ()
    assert read(TNTP, directed=True).no_through == (1, 2)
    assert read(TNTP, directed=True, no_through=[4]).no_through == (1, 2, 4)


def test_closed_vertices_are_read_back(read, save):
    graph = rv.as_graph((["a", "z"], ["z", "b"], [1, 2]), directed=True, no_through=["z"])
    edges = "source,target,weight\na,z,1\nz,b,2\n"
    for copy in (
        rv.as_graph(graph.to_networkx(), directed=True),
        read(written(lambda file: nx.write_graphml(graph.to_networkx(), file)), directed=True),
        read(edges, vertices=save("id,no_through\na,false\nz,true\n", "nodes"), directed=True),
        read("source,target,weight,target_no_through\na,z,1,true\nz,b,2,false", directed=True),
    ):
        assert (arcs_of(copy), copy.no_through) == (arcs_of(graph), ("z",))
    with noticed("1 closed zone"):
        assert rv.as_graph(graph.to_networkx()).no_through == ()


@pytest.mark.parametrize("seed", range(5))
def test_random_streets_against_networkx(read, seed):
    rng = np.random.default_rng(seed)
    columns = rng.integers(0, [[12], [12], [9], [9], [3], [4]], (6, 60))
    frame = pd.DataFrame(columns.T, columns=["a", "b", "time_ab", "time_ba", "direction", "active"])
    frame = frame.assign(direction=frame.direction - 1, active=frame.active > 0)
    network = nx.MultiDiGraph()
    network.add_nodes_from(range(12))
    for a, b, ahead, back, direction, _ in frame[frame.active].itertuples(index=False):
        network.add_weighted_edges_from([(a, b, ahead)] * (direction >= 0))
        network.add_weighted_edges_from([(b, a, back)] * (direction <= 0))
    for graph in rv.as_graph(frame, directed=True), read(frame.to_csv(), directed=True):
        table = rv.terminal_distances(graph, list(range(12)))
        assert np.array_equal(table, nx.floyd_warshall_numpy(network))


@pytest.mark.parametrize("flag", ["oneway", "two_way", "in_service"])
def test_a_column_of_flags_is_never_an_end(read, flag):
    with refused("cannot tell which two columns"):
        read(f"to,km,{flag}\na,2,yes\nb,3,no\n")
    with noticed('from "here" to "there"'):
        graph = read(f"here,there,km,{flag}\na,b,2,yes\n", directed=True)
    assert distance(graph, "a", "b") == 2
    assert distance(graph, "b", "a") == (2 if flag == "two_way" else math.inf)
