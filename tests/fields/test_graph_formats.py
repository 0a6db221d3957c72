"""GML, GEXF, Pajek, node-link JSON, MATSim, igraph and rustworkx. NetworkX is the judge."""

import gzip
import inspect
import json
import random
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from fields.samples import GEXF, GML, MATSIM, NODE_LINK, PAJEK
from reading import edges, edges_of, noticed, refused

import relaxed_voronoi as rv

MELUN = "melun_drt_network.xml.gz"
WRITERS = {
    "gml": nx.write_gml,
    "gexf": nx.write_gexf,
    "net": nx.write_pajek,
    "json": lambda graph, file: file.write_text(node_link(graph, "edges")),
}


def node_link(graph, key):
    """NetworkX 3.4 gave the argument that names the list of edges a new name."""
    argument = "edges" if "edges" in inspect.signature(nx.node_link_data).parameters else "link"
    return json.dumps(nx.node_link_data(graph, **{argument: key}))


def assert_distances(graph, expected, weight="weight", most=40):
    assert (set(graph.names), graph.directed) == (set(expected), expected.is_directed())
    names = random.Random(0).sample(list(expected), min(most, len(expected)))
    rows = [nx.single_source_dijkstra_path_length(expected, u, weight=weight) for u in names]
    table = [[row.get(v, np.inf) for v in names] for row in rows]
    np.testing.assert_allclose(rv.terminal_distances(graph, names), table, rtol=1e-12)


def random_graph(kind):
    rng, graph = random.Random(1), kind()
    graph.add_nodes_from(names := ["007", "7", "Łódź", "a & b", *"cdefgh", "lone"])
    for _ in range(20):
        graph.add_edge(*rng.sample(names[:-1], 2), weight=rng.choice([0, 1, rng.random()]))
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("suffix", WRITERS)
def test_what_networkx_writes(tmp_path, kind, suffix):
    WRITERS[suffix](expected := random_graph(kind), tmp_path / "graph")
    assert_distances(rv.read_graph(tmp_path / "graph"), expected)
    assert_distances(rv.read_graph(tmp_path / "graph", directed=False), two_way(expected))


def two_way(graph):
    result = nx.MultiGraph()
    result.add_nodes_from(graph)
    result.add_edges_from(graph.edges(data=True))
    return result


def test_gml(read):
    graph = read(GML)
    assert list(graph.names) == ["Mill & Ford", "Inn"]
    assert graph.coordinates.tolist() == [[1, 2.5], [3, 4]]
    assert rv.terminal_distances(graph, graph.names).tolist() == [[0, 1.5], [np.inf, 0]]
    assert not read(GML.replace("length", "directed 0 length")).directed
    assert edges_of(read(GML.replace("length", "id"))) == {("Inn", "Mill & Ford"): 1}
    assert list(read(GML.replace("Mill &amp; Ford", "Inn")).names) == [7, 3]


def test_gexf(read):
    inf = np.inf
    assert rv.terminal_distances(read(GEXF), list("abc")).tolist() == [
        [0, 2.5, 3.5],
        [inf, 0, 1],
        [inf, 1, 0],
    ]
    assert edges_of(read(GEXF, weight="toll")) == edges("a-b 7, b-c 3")
    with noticed("changes over time"):
        read(GEXF.replace('weight="2.5"', 'weight="2.5" start="1999"'))


def test_pajek(read):
    graph = read(PAJEK)
    assert list(graph.names) == ["Old Mill", "Ford", "Inn", "Moor"]
    assert graph.coordinates[0].tolist() == [0.1, 0.2]
    assert rv.terminal_distances(graph, ["Old Mill", "Inn"]).tolist() == [[0, 3.5], [np.inf, 0]]
    assert rv.terminal_distances(graph, ["Ford", "Inn"]).tolist() == [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    ("text", "expected", "directed"),
    [
        ("*Vertices 3\n*Edgeslist\n1 2 3\n", "1-2 1, 1-3 1", False),
        ('*vertices 3\n*arcslist :1 "likes"\n1 2\n2 3\n', "1-2 1, 2-3 1", True),
        ("*Vertices 3\n*Matrix\n0 2 0\n0 0 4\n0 0 0\n", "1-2 2, 2-3 4", True),
        ("*Vertices 3 1\n*Matrix\n5 6\n", "1-2 5, 1-3 6", False),
    ],
)
def test_pajek_s_lists_and_matrices(read, text, expected, directed):
    assert (edges_of(read(text)), read(text).directed) == (edges(expected), directed)


def test_node_link_names(read):
    d3 = {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "cost": 2}]}
    assert edges_of(read(json.dumps(d3))) == edges("a-b 2")
    grid = nx.grid_2d_graph(2, 2)
    assert_distances(read(node_link(grid, "links")), grid)


def test_matsim(read):
    with noticed("--mode"):
        graph = read(MATSIM)
    assert (graph.crs.to_epsg(), graph.weight) == (25832, "length")
    assert rv.terminal_distances(graph, list("ac")).tolist() == [[0, 150], [np.inf, 0]]
    cars = read(MATSIM, mode="drive", speed="freespeed")
    assert rv.terminal_distances(cars, list("ac"))[0, 1] == 16
    assert edges_of(read(MATSIM, where={"type": "primary"})) == edges("b-c 120")


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        (GML[:-3], ["line 8", "cut short"]),
        (GML[: GML.index("Inn")], ["line 7", "cut short"]),
        (GML.replace("id 3", "id 7"), ["line 7", "second node"]),
        (GML.replace("target 3 length 2", "target 4 length 2"), ["line 8", "no node 4"]),
        (GML.replace("1.5", "-1.5"), ["line 5", "negative"]),
        (GEXF[:-20], ["cut short"]),
        (GEXF.replace("2.5", "far"), ["line 9", '"far"']),
        (GEXF.replace('target="c"', ""), ["line 10", '"target"']),
        (PAJEK.replace("2 3\n", "2 5\n"), ["line 11", "no vertex 5"]),
        (PAJEK.replace("2 3\n", "2\n"), ["line 11", "one end"]),
        (PAJEK.replace("2.5", "2,5"), ["line 9", '"2,5"']),
        ("*Vertices 2\n*Matrix\n0 1\n1", ["line 2", "cut short"]),
        ("*Vertices 99999999999\n*Edges\n1 2\n", ["limit"]),
        (MATSIM[:-30], ["cut short"]),
        (MATSIM.replace('to="b"', 'to="z"'), ["line 12", 'no node "z"']),
        (NODE_LINK[:-5], ["line 2", "cut short"]),
        (NODE_LINK.replace('"target": "b"', '"target": "z"'), ["link 1", 'no node "z"']),
    ],
)
def test_faults(read, text, phrases):
    with refused(*phrases):
        read(text)


def test_real_files(shared_data):
    files = shared_data / "files"
    text = (files / "Cogentco.gml").read_text().replace("graph [", "graph [ multigraph 1", 1)
    cogent = rv.read_graph(files / "Cogentco.gml")
    assert_distances(cogent, nx.parse_gml(text, label="id"))
    assert cogent.geographic
    novel = files / "les_miserables.gexf"
    assert_distances(rv.read_graph(novel), nx.read_gexf(novel), most=77)
    melun, root = nx.MultiDiGraph(), ElementTree.XML(gzip.decompress((files / MELUN).read_bytes()))
    melun.add_nodes_from(node.get("id") for node in root.iter("node"))
    for link in root.iter("link"):
        melun.add_edge(link.get("from"), link.get("to"), weight=float(link.get("length")))
    assert_distances(rv.read_graph(files / MELUN), melun, most=12)


@pytest.mark.peer
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_igraph(kind, tmp_path):
    igraph = pytest.importorskip("igraph", reason="igraph is a peer")
    theirs = igraph.Graph.from_networkx(expected := random_graph(kind))
    assert_distances(rv.as_graph(theirs), expected)
    del theirs.vs["_nx_name"]
    assert list(rv.as_graph(theirs).names) == list(range(theirs.vcount()))
    table = theirs.distances(weights="weight")
    np.testing.assert_allclose(rv.terminal_distances(theirs, range(theirs.vcount())), table)
    for write in (theirs.write_gml, theirs.write_pajek):
        write(str(tmp_path / "graph"))
        graph = rv.read_graph(tmp_path / "graph")
        np.testing.assert_allclose(rv.terminal_distances(graph, graph.names), table)
    theirs.vs["name"] = list(expected)
    assert_distances(rv.as_graph(theirs), expected)


@pytest.mark.peer
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_rustworkx(kind, read):
    rustworkx = pytest.importorskip("rustworkx", reason="rustworkx is a peer")
    for keep in (False, True):
        theirs = rustworkx.networkx_converter(expected := random_graph(kind), keep_attributes=keep)
        assert_distances(rv.as_graph(theirs), expected)
    gappy = rustworkx.PyGraph()
    gappy.extend_from_weighted_edge_list([(0, 1, 1.0), (1, 3, 2.0), (2, 3, 4.0)])
    gappy.remove_node(2)
    assert edges_of(rv.as_graph(gappy)) == edges("0-1 1, 1-3 2")
    text = rustworkx.node_link_json(gappy, edge_attrs=lambda weight: {"weight": str(weight)})
    assert edges_of(read(text)) == edges("0-1 1, 1-3 2")
