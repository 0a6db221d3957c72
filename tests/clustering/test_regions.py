"""`regions=` and `together=` in every method."""

import networkx as nx
import numpy as np
import pytest

import relaxed_voronoi as rv

CONNECTED = ["voronoi", "log-k", "connected", "doubling", "ball-growing"]
SWITCHES = {"kind": "switch"}


def country(seed):
    """A grid of four lands with an enclave, in which some edges inside a land are switches."""
    rng, graph = np.random.default_rng(seed), nx.grid_2d_graph(10, 10)
    for x, y in graph:
        enclave = x in (1, 2) and y in (1, 2)
        graph.nodes[x, y]["land"] = "land 3" if enclave else f"land {x // 5 * 2 + y // 5}"
    graph = nx.convert_node_labels_to_integers(graph)
    lands = nx.get_node_attributes(graph, "land")
    terminals = [0, 33, 8, 46, 72, 94]
    for u, v, data in graph.edges(data=True):
        switch = lands[u] == lands[v] and rng.random() < 0.1
        data.update(length=int(rng.integers(0, 9)), kind="switch" if switch else "line")
    switches = nx.Graph((u, v) for u, v, kind in graph.edges(data="kind") if kind == "switch")
    apart = [t for t in terminals if t not in switches]
    return graph, lands, switches, [*apart, min(switches)]


def check(graph, lands, switches, clusters, connected=True):
    assert all(clusters[u] == clusters[v] for u, v in switches.edges)
    for centre in set(clusters.values()) - {None}:
        members = [v for v in graph if clusters[v] == centre]
        assert centre in members
        assert {lands[v] for v in members} == {lands[centre]}
        assert not connected or nx.is_connected(graph.subgraph(members))


def pieces_without(graph, lands, terminals):
    inside = nx.restricted_view(graph, [], [(u, v) for u, v in graph.edges if lands[u] != lands[v]])
    return [piece for piece in nx.connected_components(inside) if not piece & set(terminals)]


@pytest.mark.parametrize("method", [*CONNECTED, "ckr", "fhrt", "random-rates"])
@pytest.mark.parametrize("seed", range(3))
def test_a_partition_respects_both_and_names_the_pieces_without_a_terminal(seed, method):
    graph, lands, switches, terminals = country(seed)
    adrift = pieces_without(graph, lands, terminals)
    with pytest.warns(rv.InputWarning, match=f"{len(adrift)} pieces? of .* no terminal"):
        result = rv.partition(graph, terminals, method=method, regions="land", together=SWITCHES)
    check(graph, lands, switches, result.clusters, method in CONNECTED)
    assert {v for v in graph if result.clusters[v] is None} == set().union(*adrift)


@pytest.mark.parametrize(
    "options",
    [*({"method": m} for m in CONNECTED), {}, {"max_junctions": 6}, {"max_distortion": 1.3}],
)
@pytest.mark.parametrize("seed", range(3))
def test_a_reduction_respects_both_and_keeps_a_junction_in_each_such_piece(seed, options):
    graph, lands, switches, terminals = country(seed)
    result = rv.reduce(graph, terminals, regions="land", together=SWITCHES, **options)
    check(graph, lands, switches, result.clusters)
    assert None not in result.clusters.values()
    assert all(piece & set(result.junctions) for piece in pieces_without(graph, lands, terminals))
    for u, v, weight in result.to_networkx().edges(data="weight"):
        assert weight == nx.dijkstra_path_length(graph, u, v, "length")


def test_the_method_for_trees_respects_regions_given_in_any_form():
    tree = nx.path_graph(6)
    for regions in (list("aaaabb"), dict(enumerate("aaaabb")), np.array([1, 1, 1, 1, 2, 2])):
        labels = rv.partition(tree, [5, 0], method="tree", regions=regions).labels
        assert labels.tolist() == [1, 1, 1, 1, 0, 0]


@pytest.mark.parametrize(
    ("terminals", "options", "message"),
    [
        ("ac", {"together": SWITCHES}, 'terminals "a" and "c" .* "a" - "b" - "c"'),
        ("ad", {"together": SWITCHES, "regions": "land"}, 'from "b" to "c" .* "west" and "east"'),
        ("ad", {"regions": "zone"}, r'vertex "b" has no region \(3 vertices in all\)'),
        ("ad", {"regions": "lnd"}, '"lnd".*"land"'),
        ("ad", {"regions": [1, 2]}, "each of the 4 vertices"),
        ("ad", {"regions": {"q": 1}}, '"q" is not in the graph'),
        ("ad", {"together": "switch"}, "Give columns and their values"),
    ],
)
def test_what_cannot_be_respected_is_named(terminals, options, message):
    graph = nx.Graph([("a", "b", SWITCHES), ("b", "c", SWITCHES), ("c", "d", {"kind": "line"})])
    nx.set_node_attributes(graph, {"a": "west", "b": "west", "c": "east", "d": "east"}, "land")
    graph.nodes["a"]["zone"] = 1
    with pytest.raises(rv.InputError, match=message):
        rv.partition(graph, list(terminals), **options)
