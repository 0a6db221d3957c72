import pickle

import numpy as np
import pytest
from graphs import grid, instances, matrix
from hypothesis import given
from minors import trip_figures
from reading import refused
from scipy.optimize import linprog
from scipy.sparse.csgraph import dijkstra
from streets import streets
from verified import KINDS, brief_search, reported, tables, trips, verify  # noqa: F401

import relaxed_voronoi as rv

each_kind = pytest.mark.parametrize("kind", KINDS)
STAR = matrix(4, [(0, 1, 1), (0, 2, 1), (0, 3, 1)])


@pytest.fixture(scope="module")
def town():
    rng = np.random.default_rng(3)
    return grid(14, rng), rng.choice(196, 30, replace=False)


@each_kind
@pytest.mark.parametrize("options", [{}, {"method": "log-k"}, {"max_junctions": 14}], ids=str)
def test_a_fit_is_never_worse_than_true_weights(kind, options):
    case = streets(kind, 0)
    options = options | {"demand": trips(case, 3)}
    plain, ours = (rv.reduce(case.graph, case.terminals, fit=f, **options) for f in (False, True))
    verify(case, ours)
    assert (ours.fitted, plain.fitted) == (True, False)
    assert np.array_equal(ours.labels, plain.labels)
    assert ours.distortion <= plain.distortion * (1 + 1e-12)
    assert ours.mean_error <= plain.mean_error + 1e-12


@given(instances(exact=False))
def test_ties_zeros_and_any_scale_keep_the_promise(case):
    graph, terminals = case
    result = rv.reduce(graph, terminals, max_distortion=1.2, fit=True)
    true = dijkstra(graph, indices=terminals)[:, terminals]
    reduced = dijkstra(result.minor.to_scipy())[: len(true), : len(true)]
    assert (reduced <= true * 1.2 * (1 + 1e-12)).all()
    assert (reduced >= true / 1.2 * (1 - 1e-12)).all()
    assert result.distortion <= 1.2


def test_on_a_tree_the_fit_reaches_the_optimum_of_the_linear_program():
    rng = np.random.default_rng(0)
    tree = matrix(60, [(rng.integers(v), v, rng.uniform(1, 2)) for v in range(1, 60)])
    terminals, demand = np.arange(45, 60), rng.exponential(size=(15, 15))
    plain = rv.reduce(tree, terminals, method="tree", demand=demand)
    ours = rv.reduce(tree, terminals, method="tree", demand=demand, fit=True)
    hops = dijkstra(plain.minor.to_scipy(), unweighted=True)
    (u, v), (a, b) = np.nonzero(np.triu(hops == 1)), np.nonzero(hops)
    on_route = (hops[a][:, u] < hops[a][:, v]) != (hops[b][:, u] < hops[b][:, v])
    stretch = on_route / dijkstra(tree)[terminals[a], terminals[b], None]
    error, none, ones = np.eye(len(a)), np.zeros((len(a), len(a))), np.ones(len(a))
    best = linprog(
        np.r_[np.zeros(len(u)), demand[a, b] / demand[a, b].sum()],
        np.block([[stretch, -error], [-stretch, -error], [stretch, none], [-stretch, none]]),
        np.r_[ones, -ones, ones * plain.distortion, -ones / plain.distortion],
    )
    assert best.fun - 1e-9 <= ours.mean_error <= 1.03 * best.fun < 0.8 * plain.mean_error


def test_the_room_on_both_sides_spares_junctions(town):
    plain, ours = (rv.reduce(*town, max_distortion=1.1, fit=fit) for fit in (False, True))
    assert len(ours.junctions) < 0.7 * len(plain.junctions)
    assert 1 / 1.1 <= ours.least_stretch < 1 < ours.greatest_stretch <= 1.1


@pytest.mark.parametrize("distortion", [None, 1.15])
@pytest.mark.parametrize("total", [1, 1.002])
def test_a_fit_keeps_the_total_too(town, distortion, total):
    result = rv.reduce(*town, max_distortion=distortion, max_total_stretch=total, fit=True)
    true = dijkstra(town[0])[np.ix_(town[1], town[1])]
    found = trip_figures(true, dijkstra(result.minor.to_scipy())[:30, :30], fitted=True)
    assert found["total_stretch"] <= total + 1e-10
    assert found["distortion"] <= (distortion or np.inf)


def test_without_time_the_promise_still_holds(town):
    result = rv.reduce(*town, max_distortion=1.1, fit=True, time_limit=0)
    assert result.fitted
    assert result.distortion <= 1.1


def test_a_seed_gives_one_fit_on_any_number_of_threads(town):
    one, two = (rv.reduce(*town, method="log-k", fit=True, threads=n) for n in (1, 2))
    assert one.minor.to_frame().equals(two.minor.to_frame())
    assert reported(pickle.loads(pickle.dumps(one))) == reported(two)


def test_a_trip_that_is_too_short_can_be_the_worst():
    result = rv.reduce(STAR, [1, 2, 3], max_distortion=1.5, fit=True)
    edges = result.to_networkx().edges(data=True)
    assert (result.junctions, [edge["true_distance"] for *_, edge in edges]) == ((), [2, 2])
    short = rv.audit(
        STAR, result.clusters, [1, 2, 3], minor=result.minor.to_frame().assign(weight=1)
    )
    assert (short.distortion, short.worst_pairs(1)[0][2:5]) == (2, (0.5, 2, 1))
    counts, bins = short.stretch_histogram()
    assert (bins[0], counts[0], bins[-2], counts[-1], counts.sum()) == (0.5, 2, 1, 1, 3)


def test_worst_pairs_tell_the_fitted_distance():
    case = streets("directed", 0)
    result = rv.reduce(case.graph, case.terminals, max_distortion=1.2, fit=True)
    true, reduced = tables(case, result)
    for pair in result.worst_pairs(8):
        trip = tuple(map(result.terminals.index, pair[:2]))
        expected = reduced[trip] / true[trip], true[trip], reduced[trip]
        assert pair[2:5] == pytest.approx(expected)


def test_fit_is_true_or_false():
    with refused('fit is "no"'):
        rv.reduce(STAR, [1, 2, 3], fit="no")
