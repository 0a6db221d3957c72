import io

import networkx as nx
import pytest
from reading import edges, edges_of, noticed, refused
from samples import GRAPHML

import relaxed_voronoi as rv
from relaxed_voronoi._graph.courses import course


def test_osmnx_style_multigraph_with_numbers_as_strings(read):
    with noticed("1 one-way edge", "1 parallel or opposite edge"):
        graph = read(GRAPHML)
    assert edges_of(graph) == edges("a-b&b 12.5, c-b&b 3")
    assert (graph.weight, graph.geographic) == ("length", True)
    assert graph.coordinates.tolist() == [[0, 50], [1, 50], [2, 50]]
    assert course(graph, [1, 2]).tolist() == [[1, 50], [1.5, 51], [2, 50]]


def test_as_networkx_writes_it(read):
    network = nx.gnm_random_graph(30, 60, seed=1)
    for number, edge in enumerate(network.edges):  # Mixed types get a key each.
        network.edges[edge]["weight"] = number if number % 2 else number / 7
    nx.write_graphml(network, file := io.BytesIO())
    expected = {tuple(sorted(map(str, e[:2]))): e[2] for e in network.edges(data="weight")}
    assert edges_of(read(file.getvalue())) == expected


@pytest.mark.parametrize("encoding", ["utf-16", "iso-8859-2"])
def test_the_declared_encoding(read, encoding):
    text = GRAPHML.replace("UTF-8", encoding).replace('"c"', '"Łódź"')
    assert read(text.encode(encoding)).names[2] == "Łódź"


def test_defaults_and_nested_graphs(read):
    text = """<graphml><key id="w" for="edge" attr.name="weight"><default>7</default></key><graph>
    <node id="a"><graph><node id="a1"/><edge source="a1" target="b"/></graph></node><node id="b"/>
    <edge source="a" target="b"><data key="w">2</data></edge></graph></graphml>"""
    assert edges_of(read(text)) == edges("a1-b 7, a-b 2")


def test_terminals_by_a_label_that_is_unique(read):
    graph = read(GRAPHML)
    sites = rv.read_terminals("Inn,Mill", graph)
    assert (sites.names, sites.vertices) == (("Inn", "Mill"), ("c", "a"))
    assert rv.read_terminals(None, graph, attribute="name=nowhere").vertices == ("b&b",)


@pytest.mark.parametrize(
    ("old", "new", "phrases"),
    [
        ('source="c"', 'source="d"', ["line 13", '"d"']),
        (">12.5<", ">[12.5, 3]<", ["line 11", '"[12.5, 3]"']),
        ('<data key="d0">14</data>', "", ["line 12", "--default-weight"]),
        ('id="c"', 'id="a"', ["line 10", "second node"]),
        ("</graph></graphml>", "", ["cut short"]),
        ("</graph>", "<hyperedge/></graph>", ["hyperedge"]),
        ("<graphml ", "<kml ", ["<kml>"]),
    ],
)
def test_faults(read, old, new, phrases):
    with refused(*phrases):
        read(GRAPHML.replace(old, new))


def test_entities_are_never_expanded_or_fetched(read, save):
    secret = save('<!ENTITY x "secret">', "secret.dtd").as_uri()
    for doctype in ['[<!ENTITY x "y">]', f'[<!ENTITY x SYSTEM "{secret}">]', f'SYSTEM "{secret}"']:
        text = GRAPHML.replace("<graphml ", f"<!DOCTYPE graphml {doctype}><graphml ")
        with refused("never expanded"):
            read(text.replace("Mill", "&x;"))
