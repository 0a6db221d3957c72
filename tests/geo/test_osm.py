import bz2
import sys

import numpy as np
import pytest
from reading import noticed, refused
from scipy.sparse.csgraph import connected_components

import relaxed_voronoi as rv
from relaxed_voronoi._input.sites.place import graph_and_terminals

osmium = pytest.importorskip("osmium", reason="needs the geo extra")
#: A hundredth of a degree along the equator.
BLOCK = 6_371_008.8 * np.pi / 18_000
NODES = "".join(f'<node id="{n}" lon="{n / 100}" lat="0"/>\n' for n in range(1, 6))


def way(tags, nodes=(1, 2), number=10, more=""):
    pairs = (tag.split("=") for tag in tags.split())
    inner = [f'<nd ref="{n}"/>' for n in nodes] + [f'<tag k="{k}" v="{v}"/>' for k, v in pairs]
    return f'<way id="{number}" {more}>{"".join(inner)}</way>\n'.replace("_mph", " mph")


def extract(*elements):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">{"".join(elements)}</osm>'


def as_pbf(path):
    with osmium.SimpleWriter(packed := path.with_name("extract.pbf"), overwrite=True) as writer:
        osmium.apply(osmium.io.Reader(osmium.io.File(str(path), "osm")), writer)
    return packed


@pytest.mark.parametrize(
    ("tags", "drive", "bike", "walk"),
    [
        ("highway=residential", "<>", "<>", "<>"),
        ("highway=primary oneway=yes", ">", ">", "<>"),
        ("highway=primary oneway=1", ">", ">", "<>"),
        ("highway=primary oneway=-1", "<", "<", "<>"),
        ("highway=primary oneway=reverse", "<", "<", "<>"),
        ("highway=primary junction=roundabout", ">", ">", "<>"),
        ("highway=motorway", ">", "", ""),
        ("highway=motorway oneway=no", "<>", "", ""),
        ("highway=trunk motorroad=yes", "<>", "", ""),
        ("highway=residential oneway=yes oneway:bicycle=no", ">", "<>", "<>"),
        ("highway=residential oneway=yes cycleway:left=opposite_lane", ">", "<>", "<>"),
        ("highway=residential motor_vehicle:forward=no", "<", "<>", "<>"),
        ("highway=residential access=private", "", "", ""),
        ("highway=residential access=destination", "<>", "<>", "<>"),
        ("highway=residential access=no foot=yes", "", "", "<>"),
        ("highway=residential vehicle=no bicycle=yes", "", "<>", "<>"),
        ("highway=residential motor_vehicle=no motorcar=yes", "<>", "<>", "<>"),
        ("highway=footway access=yes", "", "", "<>"),
        ("highway=footway bicycle=designated", "", "<>", "<>"),
        ("highway=steps oneway:foot=yes", "", "", ">"),
        ("highway=cycleway", "", "<>", ""),
        ("highway=track", "", "<>", "<>"),
        ("highway=construction foot=yes", "", "", ""),
        ("waterway=river", "", "", ""),
    ],
)
def test_access_and_one_way_rules(save, tags, drive, bike, walk):
    others = way("highway=road", (1, 3), 11), way("highway=road", (2, 4), 12)
    path = save(extract(NODES, way(tags), *others))
    for mode, allowed in [(None, drive), ("drive", drive), ("bike", bike), ("walk", walk)]:
        found = rv.terminal_distances(rv.read_graph(path, mode=mode), [1, 2])
        expected = [BLOCK if arrow in allowed else np.inf for arrow in "><"]
        assert [found[0, 1], found[1, 0]] == pytest.approx(expected), mode


@pytest.mark.parametrize(
    ("tags", "mode", "there", "back"),
    [
        ("maxspeed=50", "drive", 50, 50),
        ("maxspeed=25_mph", "drive", 40.2336, 40.2336),
        ("maxspeed=70;50", "drive", 50, 50),
        ("maxspeed=DE:zone20", "drive", 20, 20),
        ("maxspeed=signals", "drive", 60, 60),
        ("maxspeed=0", "drive", 60, 60),
        ("maxspeed=80 maxspeed:backward=40", "drive", 80, 40),
        ("maxspeed=80", "bike", 15, 15),
        ("maxspeed=80", "walk", 5, 5),
    ],
)
def test_time_is_in_seconds(save, tags, mode, there, back):
    path = save(extract(NODES, way(f"highway=primary {tags}")))
    found = rv.terminal_distances(rv.read_graph(path, weight="time", mode=mode), [1, 2])
    assert [found[0, 1], found[1, 0]] == pytest.approx([3.6 * BLOCK / there, 3.6 * BLOCK / back])


def test_xml_and_pbf_give_one_directed_graph_with_sites_on_its_edges(save):
    text = extract(NODES, way("highway=primary oneway=yes", (1, 2, 3)))
    plain = save(text)
    saved = [save(bz2.compress(text.encode()), "a"), save(text.encode("utf-8-sig"), "b")]
    for path in (plain, as_pbf(plain), *saved):
        with noticed():
            graph = rv.read_graph(path)
        assert (graph.names, graph.directed, graph.crs.to_epsg()) == ([1, 2, 3], True, 4326)
        assert graph.coordinates.tolist() == [[0.01, 0], [0.02, 0], [0.03, 0]]
    placed = graph_and_terminals(graph, [(0.012, 0), (0.016, 0)], snap=None)
    assert rv.terminal_distances(*placed).ravel() == pytest.approx([0, 0.4 * BLOCK, np.inf, 0])
    assert rv.terminal_distances(rv.read_graph(plain, directed=False), [3, 1])[0, 1] < np.inf


def test_any_tag_can_choose_the_ways(save):
    path = save(extract(NODES, way("highway=road lit=yes"), way("highway=primary", (2, 3), 11)))
    assert rv.read_graph(path, where={"lit": "yes"}).edge_count == 1
    assert rv.read_graph(path, where={"highway": ["primary", "road"]}).edge_count == 2
    with refused('"tiem"', 'Did you mean "time"'):
        rv.read_graph(path, weight="tiem")


def test_what_is_not_honoured_is_counted(save):
    turn = '<relation id="{}"><member type="way" ref="{}" role="from"/>'
    turn += '<tag k="type" v="restriction"/><tag k="restriction" v="no_u_turn"/></relation>'
    post = '<node id="6" lon="0.06" lat="0"><tag k="barrier" v="bollard"/></node>'
    ways = way("highway=road oneway=reversible", (1, 6, 2)), way("route=ferry", (2, 3), 11)
    path = save(extract(NODES, post, *ways, turn.format(1, 10), turn.format(2, 99)))
    with noticed("1 turn restriction, 1 barrier, 1 conditional rule, 1 ferry route"):
        rv.read_graph(path)
    with noticed("did not honour 1 ferry route"):
        rv.read_graph(path, mode="walk")


def test_a_way_is_not_bridged_where_its_nodes_are_missing(save):
    with noticed("lacks nodes of 1 way"):
        graph = rv.read_graph(save(extract(NODES, way("highway=road", (1, 2, 77, 3, 4)))))
    assert rv.terminal_distances(graph, [1, 2, 3])[0] == pytest.approx([0, BLOCK, np.inf])
    with refused("lacks the nodes of its 1 way"):
        rv.read_graph(save(extract(way("highway=road"))))


def test_files_from_overpass_and_from_an_editor(save):
    inline = way("highway=road").replace('ref="1"', 'ref="1" lon="0.01" lat="0"')
    inline = inline.replace('ref="2"', 'ref="2" lon="0.02" lat="0"')
    draft = (
        '<node id="-5" action="modify" lon="0.015" lat="0"/>',
        way("highway=road", (1, -5, 2), -7),
    )
    gone = way("highway=road", (2, 3), 11, "action='delete'")
    backwards = "".join(reversed(NODES.splitlines()))
    for elements in ([way("highway=road"), backwards], [inline], [NODES, *draft, gone]):
        graph = rv.read_graph(save(extract(*elements)))
        assert rv.terminal_distances(graph, [1, 2])[0, 1] == pytest.approx(BLOCK)
        assert 3 not in graph.names


def test_a_cut_off_extract_is_an_error(save):
    text = extract(NODES, way("highway=road"), '<relation id="1"><tag k="a" v="b"/></relation>')
    whole = as_pbf(save(text)).read_bytes()
    # Between two blocks, nothing shows that more should follow.
    last_block = whole.rindex(b"OSMData") - 6
    cuts = [whole[:size] for size in range(20, len(whole)) if size != last_block]
    gave_up = extract(NODES, way("highway=road"), "<remark> runtime error: timed out </remark>")
    for content in [*cuts[::3], whole[: last_block + 2], text[:-6], text[:200], gave_up]:
        with refused("cut short"):
            rv.read_graph(save(content))


def test_no_way_for_the_mode_and_no_osmium(save, monkeypatch):
    path = save(extract(NODES, way("highway=footway")))
    with refused("mode drive", "--mode"):
        rv.read_graph(path)
    monkeypatch.setitem(sys.modules, "osmium", None)
    with refused("osmium", 'pip install ".[geo]"'):
        rv.read_graph(path)


def test_no_site_of_porto_alegre_is_lost_on_foot(shared_data):
    folder = shared_data / "files" / "porto-alegre"
    graph = rv.read_graph(folder / "poa_osm.pbf", mode="walk")
    for snap in ("edge", "vertex"):
        placed, sites = graph_and_terminals(graph, folder / "poa_hexgrid.csv", snap=snap)
        pieces = connected_components(placed.to_scipy())[1][placed.names.positions(sites.vertices)]
        # Three islands in the river, each over 900 m from the shore, keep their sites.
        assert sorted(np.unique(pieces, return_counts=True)[1]) == [2, 4, 7, 1214]


@pytest.mark.peer
@pytest.mark.parametrize("mode", ["drive", "walk"])
def test_west_oakland_agrees_with_osmnx(shared_data, mode):
    osmnx = pytest.importorskip("osmnx", reason="checks against OSMnx")
    import networkx as nx

    path = shared_data / "files" / "West-Oakland.osm.bz2"
    theirs = osmnx.graph_from_xml(
        path, bidirectional=mode == "walk", simplify=False, retain_all=True
    )
    kinds = {"residential", "secondary", "unclassified", "service"}
    kinds |= {"footway"} if mode == "walk" else set()
    for *edge, tags in list(theirs.edges(keys=True, data=True)):
        if tags.get("highway") not in kinds or tags.get("access") == "private":
            theirs.remove_edge(*edge)
    graph = rv.read_graph(path, mode=mode)
    assert set(graph.names) == set(theirs) - set(nx.isolates(theirs))
    true = dict(nx.all_pairs_dijkstra_path_length(theirs, weight="length"))
    expected = [[true[u].get(v, np.inf) for v in graph.names] for u in graph.names]
    np.testing.assert_allclose(rv.terminal_distances(graph, graph.names), expected, rtol=1e-6)
