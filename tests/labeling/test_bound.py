import numpy as np
import pytest
from labeling_oracles import frustrated_case, gap_case, random_case

import relaxed_voronoi as rv
from relaxed_voronoi._labeling import bound, dual, inputs, seeds
from relaxed_voronoi._runtime.progress import Deadline, Monitor, monitored

ROUNDINGS = ["ckr", "fhrt", "doubling", "connected"]


def solve(case, **options):
    return rv.label(case.graph, case.terminals, **case.options, **options)


def assert_brackets(result, case):
    assert result.labels[case.terminals].tolist() == list(range(len(case.terminals)))
    assert result.cost == pytest.approx(case.costs(result.labels), rel=1e-12)
    assert 0 <= result.lower_bound <= case.optimum() <= result.cost * (1 + 1e-12)


@pytest.mark.parametrize("seed", range(45))
@pytest.mark.parametrize("assigned", [False, True])
def test_bound_and_cost_bracket_the_optimum(seed, assigned):
    case = random_case(seed, size=7 if assigned else 10, assigned=assigned)
    assert_brackets(solve(case, bound=True), case)


@pytest.mark.parametrize("messages", [True, False])
@pytest.mark.parametrize("seed", range(18))
def test_bound_is_as_strong_as_karzanovs_relaxation(seed, messages, monkeypatch):
    if not messages:
        monkeypatch.setattr(bound, "_MOST_MESSAGES", 0)
    case = random_case(seed, size=30, count=5)
    result = solve(case, bound=True)
    assert case.metric_relaxation() * (1 - 1e-7) <= result.lower_bound <= result.cost


@pytest.mark.parametrize("scale", [1e-30, 0.1, 1e30])
def test_a_gap_that_no_relaxation_closes_is_reported(scale):
    case = gap_case()
    graph = case.graph * scale
    graph[0, 4] = graph[4, 0] = graph[0, 4] * 1.00001  # Whole costs would round the bound up.
    result = solve(case._replace(graph=graph), bound=True)
    assert result.cost / scale == pytest.approx(8, rel=1e-4)
    assert result.lower_bound / scale == pytest.approx(7.5, rel=1e-4)
    assert result.gap == pytest.approx(1 / 16, rel=1e-3)


def test_whole_costs_have_a_whole_bound():
    assert solve(gap_case(), bound=True).lower_bound == 8


@pytest.mark.parametrize("seed", range(12))
def test_no_potentials_prove_too_much(seed):
    """Whatever a solver proposes, the check makes a true bound of it."""
    case, rng = random_case(seed, size=6, count=3, assigned=True), np.random.default_rng(seed)
    graph = rv.as_graph(case.graph)
    labels = seeds.as_seeds(graph, None, case.distances, case.assignment)
    problem, _ = inputs.as_problem(graph, labels, case.distances, case.assignment)
    optimum = case._replace(terminals=[]).optimum()
    potentials = np.zeros((len(problem.edges[0]), 3))
    best = dual.proven_bound(problem, potentials)
    for _ in range(400):  # Climb, so as to find any fault that lets the bound grow.
        trial = potentials + rng.normal(size=potentials.shape) * (
            rng.random(potentials.shape) < 0.1
        )
        if (proven := dual.proven_bound(problem, trial)) > best:
            best, potentials = proven, trial
    assert dual.cheapest_assignments(problem) <= best <= optimum
    assert dual.proven_bound(problem, potentials * np.nan) == 0


@pytest.mark.parametrize("assigned", [False, True])
def test_stopping_at_any_moment_leaves_a_true_bracket(assigned, monkeypatch):
    case = random_case(4, size=7, assigned=True) if assigned else frustrated_case(1, size=10)
    for polls in [*range(25), *range(25, 400, 15)]:
        left = iter(range(polls, 0, -1))
        monkeypatch.setattr(Deadline, "remaining", lambda _, left=left: float(next(left, 0)))
        assert_brackets(solve(case, bound=True, threads=1), case)


def test_running_out_of_time_is_said():
    case = random_case(0, size=10)
    with pytest.warns(rv.InputWarning, match="stopped: the lower bound is proven by"):
        result = solve(case, bound=True, time_limit=0)
    assert_brackets(result, case)
    assert not result.interrupted


def test_an_interruption_returns_the_best_so_far():
    class Impatient(Monitor):
        def report(self, activity, fraction=None):
            self.stop_requested |= self.searching

    case = random_case(0, size=10)
    with monitored(Impatient()):
        result = solve(case, bound=True)
    assert_brackets(result, case)
    assert result.interrupted


def test_beyond_the_practical_size_the_bound_is_cheaper_and_says_so(monkeypatch):
    monkeypatch.setattr(bound, "_MOST_MESSAGES", 0)
    monkeypatch.setattr(bound, "_MOST_ROWS", 0)
    with pytest.warns(rv.InputWarning, match="too large.*isolating cuts"):
        result = solve(gap_case(), bound=True)
    assert (result.lower_bound, result.proof) == (6, "isolating cuts")


@pytest.mark.parametrize("method", ROUNDINGS)
@pytest.mark.parametrize("seed", range(6))
def test_a_plain_rounding_is_a_labeling_with_the_relaxations_bound(method, seed):
    case = random_case(seed, size=10)
    result = solve(case, rounding=method, rng=seed)
    assert_brackets(result, case)
    assert result.lower_bound >= case.metric_relaxation() * (1 - 1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_roundings_are_plain_on_request_and_improved_otherwise(seed):
    case = frustrated_case(seed)
    best = solve(case, bound=True, rng=seed)
    assert_brackets(best, case)
    assert best.gap > 0.001
    assert best.cost <= case.best_expansion(best.labels) * (1 + 1e-9)
    plain = [solve(case, rounding=method, rng=seed) for method in ROUNDINGS]
    assert best.cost <= min(solve(case, rng=seed).cost, *(result.cost for result in plain)) * (
        1 + 1e-9
    )
    assert [result.method for result in plain] == ROUNDINGS
    assert [result.lower_bound for result in plain] == pytest.approx([best.lower_bound] * 4)
    assert any(case.best_expansion(result.labels) < result.cost - 1e-6 for result in plain)
