"""What we write, we read back with the same names and weights."""

import networkx as nx
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from reading import edges_of

import relaxed_voronoi as rv
from relaxed_voronoi._input.records.cells import escape, unescape
from relaxed_voronoi._input.side.clusters import read_clusters

NAMES = st.text("ab01 \t\n=+-@'\"#%,;|:()[]<>&_./é\u00a0", min_size=1, max_size=6)


@given(NAMES)
def test_escaping_is_safe_and_reversible(name):
    cell = escape(name)
    assert unescape(cell) == name
    assert cell.lstrip()[:1] not in set("=+-@") or float(cell) <= 0


def tree_on(names, weights):
    network = nx.Graph()
    network.add_nodes_from((name, {"x": i, "y": i * i}) for i, name in enumerate(names))
    for i, name in enumerate(names[1:]):
        network.add_edge(names[i // 2], name, weight=weights[i % len(weights)])
    return rv.as_graph(network)


@pytest.mark.parametrize("suffix", ["csv", "graphml", "geojson", "newick"])
@given(
    names=st.lists(NAMES, min_size=2, max_size=8, unique=True),
    weights=st.lists(st.floats(0, 1e300), min_size=1),
)
@example(names=["007", "7", "NA", "1e3", "source", "target"], weights=[1.234])
def test_graphs(tmp_path_factory, suffix, names, weights):
    graph, path = tree_on(names, weights), tmp_path_factory.getbasetemp() / f"trip.{suffix}"
    rv.write(graph, path)
    assert edges_of(rv.read_graph(path)) == edges_of(graph)


@given(st.lists(NAMES, min_size=3, max_size=8, unique=True))
def test_clusters_and_minors_with_sites(tmp_path_factory, names):
    graph, folder = tree_on(names, [1.5]), tmp_path_factory.mktemp("out")
    result = rv.reduce(graph, {"=A": names[1], "B, b": names[2]}, method="voronoi")
    rv.write(result, folder)
    assert read_clusters(folder / "clusters.csv", graph) == result.clusters
    rv.write(result, folder / "minor.geojson")
    for name in ("minor.csv", "minor.geojson"):
        assert edges_of(rv.read_graph(folder / name)) == edges_of(result.minor)
