import numpy as np
import pytest
from graphs import binary_tree, grid, instances, matrix, random_connected
from hypothesis import given
from hypothesis import strategies as st
from minors import least_distortion, verified_stretches
from reading import edges_of, noticed

import relaxed_voronoi as rv
from relaxed_voronoi._runtime.progress import Monitor, monitored

cases = st.one_of(instances(most=40), instances(exact=False, most=40))


@pytest.fixture(scope="module")
def town():
    rng = np.random.default_rng(3)
    return grid(30, rng), rng.choice(900, 40, replace=False)


@given(cases, st.integers(0, 3))
def test_auto_is_never_worse_than_the_methods_that_it_tries(case, seed):
    distortion = rv.reduce(*case, rng=seed).distortion
    for method in "voronoi", "log-k", "connected":
        named = rv.reduce(*case, method=method, rng=seed).distortion
        assert distortion <= max(named, 1 + 1e-10)


@given(instances(forest=True))
def test_on_trees_auto_keeps_the_promise_of_the_tree_method(case):
    assert rv.reduce(*case).distortion <= rv.reduce(*case, method="tree").distortion <= 8


def test_the_search_beats_every_start(town):
    starts = [rv.reduce(*town, magnitudes=size).distortion for size in (1, 1.1, 1.2, 1.5, 2, 3)]
    assert rv.reduce(*town).distortion < 0.9 * min(starts)


def test_the_search_finds_the_optimum_of_small_graphs():
    rng, hits, easy = np.random.default_rng(0), 0, 0
    for _ in range(100):
        graph = random_connected(rng, 12, rng.integers(2, 10), lightest=1)
        terminals = rng.choice(12, rng.integers(4, 7), replace=False).tolist()
        optimum, found = least_distortion(graph, terminals), rv.reduce(graph, terminals).distortion
        assert found >= optimum * (1 - 1e-12)
        hits += found <= optimum * (1 + 1e-12)
        easy += rv.reduce(graph, terminals, method="voronoi").distortion <= optimum * (1 + 1e-12)
    print(f"the optimum of 100 graphs: auto {hits}, Voronoi cells {easy}")
    assert hits >= 95 > easy


@given(cases, st.sampled_from([1, 1.001, 1.1, 1.5]))
def test_the_promised_distortion_holds(case, limit):
    result = rv.reduce(*case, max_distortion=limit)
    verified_stretches(*case, result, thinned=True)
    assert result.distortion <= max(limit, 1 + 1e-10)


@pytest.mark.parametrize("limit", [1, 1.1, 1.3])
@pytest.mark.filterwarnings("error")
def test_the_promise_is_met_by_search_on_a_grid_full_of_ties(limit):
    graph, terminals = grid(16), np.random.default_rng(4).choice(256, 24, replace=False)
    result = rv.reduce(graph, terminals, max_distortion=limit)
    assert verified_stretches(graph, terminals, result).max() <= limit
    assert len(result.junctions) < 60


def test_no_junction_is_kept_where_the_promise_is_just_met():
    star = matrix(4, [(0, 1, 1), (0, 2, 1), (0, 3, 1)])
    assert rv.reduce(star, [1, 2, 3], max_distortion=2).junctions == ()
    assert rv.reduce(star, [1, 2, 3], max_distortion=1.999).junctions == (0,)


def test_a_lossless_tree_keeps_its_branch_points_alone():
    tree, leaves = binary_tree(4)
    assert rv.reduce(tree, leaves, max_distortion=1).junctions == tuple(range(1, 15))


def test_the_promise_holds_when_time_runs_out(town):
    with noticed("More time"):
        result = rv.reduce(*town, max_distortion=1.05, time_limit=0)
    assert verified_stretches(*town, result).max() <= 1.05


@pytest.mark.parametrize("limit", [0, 0.3])
def test_a_time_limit_still_gives_a_true_minor(town, limit):
    result = rv.reduce(*town, time_limit=limit)
    verified_stretches(*town, result)
    assert result.distortion <= rv.reduce(*town, method="voronoi").distortion


@given(cases, st.integers(0, 3))
def test_no_more_junctions_are_kept_than_allowed(case, most):
    result = rv.reduce(*case, max_junctions=most)
    verified_stretches(*case, result)
    assert len(result.junctions) <= most


def test_a_budget_that_allows_a_lossless_minor_gets_one_even_without_time():
    tree, leaves = binary_tree(4)
    assert rv.reduce(tree, leaves, max_junctions=14, time_limit=0).distortion == 1


def test_more_junctions_give_less_distortion(town):
    few, some, many = (rv.reduce(*town, max_junctions=most).distortion for most in (0, 10, 40))
    assert few > some > many


def test_the_trade_off_is_a_front(town):
    results = rv.trade_off(*town, distortions=[1.05, 9, 1.2])
    for result in results:
        verified_stretches(*town, result)
    assert [result.distortion <= 1.2 for result in results] == [False, True, True]
    assert 0 == len(results[0].junctions) < len(results[1].junctions) < len(results[2].junctions)
    assert results[2].distortion <= 1.05


@pytest.mark.parametrize("options", [{}, {"max_distortion": 1.1}, {"method": "log-k"}])
def test_a_seed_gives_one_result_on_any_number_of_threads(town, options):
    one, several = (rv.reduce(*town, rng=7, threads=count, **options) for count in (1, 3))
    assert np.array_equal(one.labels, several.labels)
    assert (edges_of(one.minor), one.distortion) == (edges_of(several.minor), several.distortion)


def test_an_interruption_gives_the_best_so_far(town):
    class Impatient(Monitor):
        def report(self, activity, fraction=None):
            self.stop_requested |= activity.startswith("Searching: distortion") and self.searching

    with monitored(Impatient()):
        result = rv.reduce(*town, time_limit=3)
    assert result.interrupted
    verified_stretches(*town, result)
