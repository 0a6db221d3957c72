"""Weights as costs: parallel and opposite edges, capacities, infinities, seeds and direction."""

import itertools
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from labeling_oracles import Case, random_case
from scipy.sparse import coo_array, csr_array

import relaxed_voronoi as rv


def table(rows, *more):
    cells = [row.split() for row in rows.split(", ")]
    frame = pd.DataFrame(cells, columns=["source", "target", *(more or ["weight"])])
    return frame.astype(dict.fromkeys(frame.columns[2:], float))


def labeled(*arguments, **options):
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        return rv.label(*arguments, **options), "\n".join(str(each.message) for each in notices)


@pytest.mark.parametrize("read_earlier", [False, True])
@pytest.mark.parametrize(
    ("rows", "cost", "said"),
    [
        ("s x 2, s x 2, x t 3", 3, "added up the costs of 2 parallel edges"),
        ("s x 2, s x 0.5, x t 3, x x 9", 2.5, "added up"),
        ("s x 2, x s 2, x t 3, t x 3", 2, ""),
        ("s x 2, x s 2, x t 3", 2, ""),
        ("s x 1, x s 1, s x 1.5, x s 1.5, x t 3", 2.5, "2 parallel edges"),
        ("s x 1, s x 1, x s 1, x t 3", 2, "2 parallel edges"),
        ("s x 2, x s 2.5, x t 3", 2, "different costs"),
    ],
)
def test_parallel_costs_add_and_opposite_rows_are_one_edge(rows, cost, said, read_earlier):
    graph = rv.as_graph(table(rows)) if read_earlier else table(rows)
    result, notices = labeled(graph, ["s", "t"], bound=True)
    assert (result.cost, result.gap) == (cost, pytest.approx(0, abs=1e-9))
    assert said in notices
    assert "parallel" not in notices.replace("costs of 2 parallel", "")
    assert rv.label(result.graph, ["s", "t"]).cost == cost


def test_duplicate_entries_of_a_matrix_add():
    once = coo_array(([2, 2, 3], ([0, 0, 1], [1, 1, 2])), (3, 3))
    mirrored = coo_array(([2, 2, 4, 5, 5], ([0, 0, 1, 1, 2], [1, 1, 0, 2, 1])), (3, 3))
    assert [rv.label(matrix, [0, 2]).cost for matrix in (once, mirrored)] == [3, 4]


@pytest.mark.parametrize("seed", range(8))
def test_a_multigraph_is_cut_as_networkx_cuts_its_sums(seed):
    """With lengths beside the capacities, and edges that have no capacity and cannot be cut."""
    rng, multi, simple = np.random.default_rng(seed), nx.MultiGraph(), nx.Graph()
    for u, v in rng.integers(12, size=(70, 2)).tolist():
        capacity = np.inf if min(u, v) > 1 and rng.random() < 0.1 else rng.uniform(0, 5)
        multi.add_edge(u, v, length=1, **({"capacity": capacity} if capacity < np.inf else {}))
        before = simple.get_edge_data(u, v, {"capacity": 0})["capacity"]
        simple.add_edge(u, v, capacity=before + capacity)
    result, notices = labeled(multi, [0, 1])
    assert result.cost == pytest.approx(nx.minimum_cut_value(simple, 0, 1))
    assert 'took the costs from "capacity"' in notices


@pytest.mark.parametrize("other", ["length", "weight"])
def test_capacity_is_the_default_weight(other):
    edges = table("s x 7 1, x t 5 2", "Capacity", other)
    for graph in edges, rv.as_graph(edges):
        result, notices = labeled(graph, ["s", "t"])
        assert (result.cost, result.graph.weight) == (5, "Capacity")
        assert 'took the costs from "Capacity"' in notices
    assert labeled(edges, ["s", "t"], weight=other)[1] == ""
    assert rv.label(edges, ["s", "t"], weight=other).cost == 1
    assert rv.label(rv.as_graph(edges, weight=other), ["s", "t"]).cost == 1


def test_a_bad_capacity_in_a_graph_that_was_read_earlier_is_named():
    graph = rv.as_graph(table("s x -7 1, x t 5 2", "capacity", "length"))
    with pytest.raises(rv.InputError, match='from "s" to "x" has the capacity -7'):
        rv.label(graph, ["s", "t"])


@pytest.mark.parametrize("assigned", [False, True])
@pytest.mark.parametrize("seed", range(1, 13))
def test_an_infinite_edge_is_never_cut(seed, assigned):
    case = random_case(seed, size=7, count=3, assigned=assigned)
    u, v = [x for x in range(7) if x not in case.terminals][:2]
    firm = case.graph.tolil()
    firm[u, v] = firm[v, u] = np.inf
    result = rv.label(csr_array(firm), case.terminals, **case.options, bound=True)
    choices = [[case.terminals.index(x)] if x in case.terminals else range(3) for x in range(7)]
    best = case.costs([each for each in itertools.product(*choices) if each[u] == each[v]]).min()
    assert result.labels[u] == result.labels[v]
    assert result.lower_bound <= best * (1 + 1e-12)
    assert result.cost == pytest.approx(case.costs(result.labels)) == best


def test_infinite_edges_that_leave_no_labeling_are_named():
    edges = table("s x inf, x t inf, t y 1")
    with pytest.raises(rv.InputError, match='infinite edges join vertex "s" to vertex "t"'):
        rv.label(edges, ["s", "t"])
    with pytest.raises(rv.InputError, match='vertex "s" and those that infinite edges tie'):
        rv.label(edges, assignment_costs=[[0, np.inf], [0, 0], [np.inf, 0], [0, 0]])


@pytest.mark.parametrize("seed", range(12))
def test_assignment_costs_may_be_negative(seed):
    case = random_case(seed, size=7, count=3, assigned=True)
    case = case._replace(assignment=case.assignment - np.arange(7)[:, None] * 5)
    result = rv.label(case.graph, case.terminals, **case.options, bound=True)
    assert result.cost == pytest.approx(case.costs(result.labels)) == case.optimum()
    assert result.lower_bound <= result.cost < 0
    assert 0 <= result.gap < 0.02


@pytest.mark.parametrize("assigned", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_a_label_may_have_several_seeds(seed, assigned):
    graph, _, distances, _ = random_case(seed, size=9, count=3)
    costs = np.random.default_rng(seed).uniform(0, 3, (9, 3)) * assigned
    options = {"label_distances": distances, "assignment_costs": costs if assigned else None}
    result = rv.label(graph, {"a": [0, 5], "b": 1, "c": {2, 7, 8}}, **options, bound=True)
    choices = [[0], [1], [2], range(3), range(3), [0], range(3), [2], [2]]
    best = Case(graph, [], distances, costs).costs(list(itertools.product(*choices))).min()
    assert result.cost == pytest.approx(best)
    assert [result.clusters[v] for v in (0, 5, 1, 2, 7, 8)] == [*"aabccc"]


def test_a_tuple_is_one_seed_where_it_is_a_name():
    result = rv.label(nx.grid_2d_graph(1, 4), {"a": (0, 0), "b": ((0, 1), (0, 3))})
    assert list(result.clusters.values()) == [*"abbb"]
    with pytest.raises(rv.InputError, match='vertex 1 is a seed of both "a" and "b"'):
        rv.label(nx.path_graph(3), {"a": [0, 1], "b": [1, 2]})


def test_a_directed_or_closed_graph_is_labeled_two_way():
    edges = table("s x 4, x s 2, x t 3")
    for options in {"directed": True}, {"no_through": ["x"]}:
        result, notices = labeled(rv.as_graph(edges, **options), ["s", "t"])
        assert (result.cost, result.graph.directed, result.graph.no_through) == (2, False, ())
        assert "label uses the two-way view" in notices
