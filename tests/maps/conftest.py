import networkx as nx
import pytest

import relaxed_voronoi as rv


@pytest.fixture(scope="session")
def town():
    return rv.reduce(*rv.example(), method="voronoi")


@pytest.fixture(scope="session")
def placed():
    """Makes a NetworkX graph from weighted edges, and each vertex's x and y by its name."""

    def make(edges, kind=nx.Graph, crs=None, **points):
        graph = kind(crs=crs) if crs else kind()
        graph.add_nodes_from((name, {"x": x, "y": y}) for name, (x, y) in points.items())
        graph.add_weighted_edges_from(edges)
        return graph

    return make


@pytest.fixture
def ring(placed):
    """a>b>c>a, and a short cut from a to c through z, which is closed."""
    edges = [("a", "b", 1), ("b", "c", 2), ("c", "a", 5), ("a", "z", 0.5), ("z", "c", 0.5)]
    points = {"a": (8, 50), "b": (8.01, 50.01), "c": (8.02, 50), "z": (8.01, 49.99)}
    graph = placed(edges, nx.DiGraph, "epsg:4326", **points)
    return rv.as_graph(graph, directed=True, no_through=["z"])
