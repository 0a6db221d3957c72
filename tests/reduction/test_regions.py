import networkx as nx
import numpy as np
import pytest
from reading import noticed, refused
from verified import brief_search  # noqa: F401

import relaxed_voronoi as rv

SWITCHES = {"kind": "switch"}


@pytest.fixture(scope="module")
def grid():
    """Three strips, of which the middle one has no terminal, with some switches 0 long."""
    graph, rng = (
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 6)),
        np.random.default_rng(0),
    )
    nx.set_node_attributes(graph, {v: "ABC"[v // 18] for v in graph}, "country")
    for u, v, edge in graph.edges(data=True):
        switch = v == u + 1 and u % 3 == 1
        edge.update(kind="switch" if switch else "line", weight=0 if switch else rng.uniform(1, 2))
    return graph, [0, 4, 14, 36, 41, 49]


@pytest.mark.parametrize(
    "options",
    [
        *({"method": method} for method in ("auto", "voronoi", "log-k", "doubling")),
        {"max_distortion": 1.05},
        {"max_distortion": 1.05, "fit": True},
        {"distortions": [1.1, 1]},
    ],
    ids=str,
)
def test_clusters_keep_to_regions_and_hold_switches(grid, options):
    (graph, terminals), job = grid, rv.trade_off if "distortions" in options else rv.reduce
    with noticed("1 piece of a region has no terminal"):
        results = job(graph, terminals, regions="country", together=SWITCHES, **options)
    true = dict(nx.all_pairs_dijkstra_path_length(graph))
    for result in results if isinstance(results, list) else [results]:
        clusters, country = result.clusters, graph.nodes(data="country")
        assert all(country[vertex] == country[centre] for vertex, centre in clusters.items())
        assert all(clusters[u] == clusters[v] for u, v, w in graph.edges(data="weight") if w == 0)
        assert rv.audit(graph, clusters, terminals).valid
        reduced = dict(nx.all_pairs_dijkstra_path_length(result.to_networkx()))
        ratios = [reduced[a][b] / true[a][b] for a in terminals for b in terminals if a != b]
        assert result.distortion == pytest.approx(max(*ratios, 1 / min(ratios)))
        assert result.distortion <= options.get("max_distortion", np.inf)


def test_a_promise_that_groups_make_impossible_is_refused():
    graph = nx.Graph([("a", "x"), ("b", "x"), ("c", "y"), ("d", "y")])
    nx.set_edge_attributes(graph, 1, "weight")
    graph.add_edge("x", "y", weight=10, kind="switch")
    graph.add_weighted_edges_from([("e", "x", 1), ("f", "y", 1), ("g", "x", 1), ("h", "y", 1)])
    with refused("cannot be met", "--together"):
        rv.reduce(graph, [*"abcdefgh"], together=SWITCHES, max_distortion=1.1)
    with noticed("left out the distortion 1.1"):
        options = rv.trade_off(graph, [*"abcdefgh"], together=SWITCHES, distortions=[1.1])
    assert all(option.clusters["x"] == option.clusters["y"] for option in options)
