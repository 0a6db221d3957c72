"""Public files as their authors saved them, against what they declare or other readers find."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import edges_of, refused

import relaxed_voronoi as rv
from relaxed_voronoi._clustering.on_points.tsplib import RoundedTable


@pytest.fixture
def files(shared_data):
    return shared_data / "files"


def lightest(triples):
    heaviest_first = sorted(triples, key=lambda edge: -float(edge[2]))
    return {tuple(sorted(map(str, (u, v)))): float(w) for u, v, w in heaviest_first if u != v}


@pytest.mark.parametrize(
    ("name", "counts", "placed"),
    [
        ("ChicagoRegional_net.tntp", (12982, 20627, 1790), True),
        ("SiouxFalls_net.tntp", (24, 38, 24), True),
        ("celegansneural.graph", (297, 2148, 0), False),
        ("power.graph", (4941, 6594, 0), False),
        ("out.subelj_euroroad_euroroad", (1174, 1417, 0), False),
        ("rome99.gr", (3353, 4444, 0), False),
        ("mammals.newick", (6618, 6617, 4510), False),
        ("pythonidae.beast.summary.tre", (65, 64, 33), False),
    ],
)
def test_counts(files, name, counts, placed):
    graph = rv.read_graph(files / name)
    assert (graph.vertex_count, graph.edge_count, len(graph.terminals)) == counts
    assert (graph.coordinates is not None) == placed


def test_anaheim_is_the_same_in_tntp_and_geojson(files):
    links = [
        f["properties"] for f in json.loads((files / "anaheim.geojson").read_text())["features"]
    ]
    expected = lightest((p["init_node"], p["term_node"], p["free_flow_time"]) for p in links)
    model = rv.read_graph(files / "Anaheim_net.tntp", vertices=files / "anaheim_nodes.geojson")
    drawn = rv.read_graph(files / "anaheim.geojson", weight="free_flow_time")
    assert edges_of(model) == edges_of(drawn) == expected
    sites = rv.read_terminals(files / "anaheim_nodes.geojson", drawn)
    assert sites.names == sites.vertices == tuple(model.names)


def test_westminster(files):
    path = files / "westminster.graphml"
    assert edges_of(rv.read_graph(path)) == lightest(nx.read_graphml(path).edges(data="length"))


def test_the_power_grid(files):
    lines, transformers, buses, generators = (
        files / "power-grid" / f"{name}.csv"
        for name in ("lines", "transformers", "buses", "generators")
    )
    with refused("transformers.csv", "--default-weight"):
        rv.read_graph([lines, transformers])
    graph = rv.read_graph([lines, transformers], vertices=buses, default_weight=0)
    options = {"quotechar": "'", "dtype": {"length": str}}
    table = pd.concat([pd.read_csv(path, **options) for path in (lines, transformers)])
    assert edges_of(graph) == lightest(
        zip(table.bus0, table.bus1, table.length.fillna("0"), strict=True)
    )
    plants = pd.read_csv(generators, **options).bus_id
    assert rv.read_terminals(generators, graph).vertices == tuple(map(str, plants))
    assert graph.geographic
    assert np.isfinite(graph.coordinates).all()


@pytest.mark.parametrize(
    ("name", "size", "metric"),
    [
        ("berlin52", 52, "tsplib-euc"),
        ("gr666", 666, "tsplib-geo"),
        ("si535", 535, "precomputed"),
        ("usa13509", 13509, "tsplib-euc"),
    ],
)
def test_tsplib(files, name, size, metric):
    result = rv.assign(rv.read_points(files / f"{name}.tsp"), [1, size])
    assert (len(result.labels), result.metric, result.clusters[size]) == (size, metric, size)


def test_the_length_of_gr666s_plain_tour_is_the_one_that_tsplib_gives_as_a_check(files):
    points = rv.read_points(files / "gr666.tsp")
    matrix = RoundedTable(points.values, points.metric)[np.arange(666), :]
    assert matrix[np.arange(666), np.roll(np.arange(666), 1)].sum() == 423_710
