from itertools import pairwise
from statistics import mean

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import noticed, refused
from streets import streets
from verified import KINDS, brief_search  # noqa: F401

import relaxed_voronoi as rv

RULES = {"sum": sum, "min": min, "max": max, "mean": mean}


def line(**columns):
    """a - b - c - d, each 1 long."""
    return pd.DataFrame({"source": [*"abc"], "target": [*"bcd"], "weight": 1, **columns})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("fit", [False, True])
def test_values_are_gathered_along_routes_and_over_clusters(kind, fit):
    case, rng = streets(kind, 6), np.random.default_rng(0)
    roads = case.graph.to_networkx()
    for *_, values in [*roads.edges(data=True), *roads.nodes(data=True)]:
        values.update(dict.fromkeys(RULES, rng.integers(100).item()))
    graph = rv.as_graph(roads, directed=case.directed, no_through=case.closed.tolist())
    carry = {rule: rule for rule in RULES}
    result = rv.reduce(graph, case.terminals, max_distortion=1.3, fit=fit, carry=carry)
    minor, edges = result.to_networkx(), result.minor.to_frame()
    for name, rule in RULES.items():
        for a, b, value in zip(edges["source"], edges["target"], edges[name], strict=True):
            expected = rule(roads.edges[step][name] for step in pairwise(result.route(a, b)))
            assert value == minor.edges[a, b][name] == pytest.approx(expected)
        for centre, value in minor.nodes(data=name):
            members = [vertex for vertex, own in result.clusters.items() if own == centre]
            assert value == pytest.approx(rule(roads.nodes[vertex][name] for vertex in members))


def test_of_parallel_edges_the_one_on_the_route_counts():
    bypass = pd.DataFrame({"source": ["b"], "target": ["a"], "weight": 5, "toll": [100]})
    result = rv.reduce(pd.concat([bypass, line(toll=[1, 2, 4])]), ["a", "d"], carry={"toll": "sum"})
    assert result.minor.to_frame()["toll"].tolist() == [7]


def test_blanks_are_counted_and_do_not_pass_for_0():
    with noticed('2 edges on routes have no "capacity"'):
        result = rv.reduce(line(capacity=[None, 900, None]), [*"acd"], carry={"capacity": "min"})
    assert list(result.to_networkx().edges(data="capacity")) == [("a", "c", 900), ("c", "d", None)]


def test_load_that_reaches_no_terminal_is_noticed():
    graph = nx.Graph([("a", "b")])
    graph.add_nodes_from([("a", {"load": 1}), ("b", {"load": 2}), ("island", {"load": 4})])
    with noticed('"load" of 1 vertex without a cluster'):
        result = rv.reduce(graph, ["a"], carry={"load": "sum"})
    assert dict(result.to_networkx().nodes(data="load")) == {"a": 3}


@pytest.mark.parametrize(
    ("carry", "phrases"),
    [
        ({"tol": "sum"}, ['Did you mean "toll"', '"kind"', "--carry"]),
        ({"toll": "total"}, ['"total"', "sum, min, max, mean"]),
        ({"kind": "max"}, ['"road"', '"kind"']),
        (["toll"], ["capacity:min"]),
    ],
)
def test_what_cannot_be_carried_is_named(carry, phrases):
    with refused(*phrases):
        rv.reduce(line(toll=1, kind="road"), ["a", "d"], carry=carry)


def test_a_split_edge_gives_each_part_its_share():
    graph = nx.Graph([("a", "b", {"weight": 2000, "toll": 8, "lanes": 2})])
    graph.add_nodes_from(
        [("a", {"x": 0, "y": 0, "load": 1}), ("b", {"x": 2000, "y": 0, "load": 2})]
    )
    placed, sites = rv.place(graph, pd.DataFrame({"name": [*"pq"], "x": [500, 1000], "y": 5}))
    with noticed():
        result = rv.reduce(placed, sites, carry={"toll": "sum", "lanes": "mean", "load": "sum"})
    assert result.minor.to_frame().iloc[0, 2:].tolist() == [500, 2, 2]
    assert [load for _, load in result.to_networkx().nodes(data="load")] == [1, 2]
