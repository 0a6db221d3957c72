"""Tables as other tools make them, against the distances that those tools give."""

import networkx as nx
import numpy as np
import pytest
from reading import arcs_of, noticed

import relaxed_voronoi as rv


@pytest.mark.peer
@pytest.mark.filterwarnings("ignore")
def test_each_form_of_an_osmnx_graph(shared_data, tmp_path):
    ox = pytest.importorskip("osmnx", reason="OSMnx is not installed")
    streets = ox.graph_from_xml(shared_data / "files" / "West-Oakland.osm.bz2")
    expected = {}
    for u, v, length in streets.edges(data="length"):
        if u != v:
            expected[str(u), str(v)] = min(length, expected.get((str(u), str(v)), np.inf))
    assert any(pair[::-1] not in expected for pair in expected)
    ox.save_graphml(streets, tmp_path / "streets.graphml")
    ox.save_graph_geopackage(streets, tmp_path / "streets.gpkg")
    ox.save_graph_geopackage(streets, tmp_path / "arcs.gpkg", directed=True)
    nodes, edges = ox.graph_to_gdfs(streets)
    edges.to_csv(tmp_path / "edges.csv")
    edges[["length", "oneway", "geometry"]].rename_geometry("shape").to_parquet(
        tmp_path / "edges.pq"
    )
    objects = streets, ox.convert.to_undirected(streets), (nodes, edges), edges
    graphs = [rv.as_graph(each, directed=True) for each in objects]
    graphs += [rv.read_graph(path, directed=True) for path in sorted(tmp_path.iterdir())]
    for graph in graphs:
        assert arcs_of(graph) == pytest.approx(expected)
        assert graph.geographic


@pytest.mark.peer
@pytest.mark.filterwarnings("ignore")
def test_the_table_of_lines_of_a_pandapower_net():
    networks = pytest.importorskip("pandapower.networks", reason="pandapower is not installed")
    topology = pytest.importorskip("pandapower.topology", reason="pandapower is not installed")
    net = networks.case33bw()
    with noticed("5 edges out of service"):
        graph = rv.as_graph(net.line)
    expected = nx.floyd_warshall_numpy(topology.create_nxgraph(net), range(33))
    np.testing.assert_allclose(rv.terminal_distances(graph, range(33)), expected)
