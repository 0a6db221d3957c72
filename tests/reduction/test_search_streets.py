"""Each goal of the search on each kind of network, against plain directed searches."""

import warnings

import numpy as np
import pytest
from streets import KINDS, distortion, streets, total_stretch, verified_tables

from relaxed_voronoi._reduction.search.auto import Searcher
from relaxed_voronoi._reduction.search.goal import LOSSLESS, Goal
from relaxed_voronoi._runtime.progress import Deadline

cases = pytest.mark.parametrize(
    "case",
    [
        pytest.param(streets(kind, i + 7, 36, 8, switches=True), id=kind)
        for i, kind in enumerate(KINDS)
    ],
)
DEMAND = np.random.default_rng(0).choice([0.0, 0, 1, 30], (8, 8))


def search(case, goal, demand=None, seconds=None):
    """The result, its true and reduced tables, and the notices."""
    deadline = Deadline(seconds)
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        found = Searcher(case.instance, 0, deadline, demand).search(goal, deadline)
    tables = verified_tables(case, *found[:3])
    assert found.distortion == pytest.approx(distortion(*tables))
    return found, tables, " ".join(str(notice.message) for notice in notices)


def keeps_routes(true, reduced):
    return np.array_equal(true < np.inf, reduced < np.inf)


def anchors(case):
    return len(case.constraints.anchors) if case.constraints else 0


@cases
@pytest.mark.parametrize("limit", [1, 1.2])
def test_the_promised_distortion_holds_on_ordered_pairs(case, limit):
    _, tables, notices = search(case, Goal.of(limit, None))
    assert distortion(*tables) <= max(limit, LOSSLESS)
    assert not notices


@cases
@pytest.mark.parametrize("limit", [None, 1.5])
def test_the_promised_total_holds_and_pairs_without_demand_keep_a_route(case, limit):
    _, tables, notices = search(case, Goal.of(limit, None, 1.03), DEMAND)
    assert total_stretch(*tables, DEMAND) <= 1.03
    assert keeps_routes(*tables)
    assert not notices
    assert distortion(*tables) <= (limit or np.inf)


@cases
@pytest.mark.parametrize("seconds", [None, 0])
def test_with_no_goal_every_route_is_kept_and_junctions_are_explained(case, seconds):
    found, tables, notices = search(case, Goal.of(None, None), seconds=seconds)
    assert keeps_routes(*tables)
    assert (found.junctions > anchors(case)) == ("junction" in notices)
    if seconds is None:
        assert found.junctions <= anchors(case) + np.isin(case.terminals, case.closed).sum() + 1


@cases
def test_a_budget_of_junctions_holds_even_if_routes_are_lost(case):
    found, tables, _ = search(case, Goal.of(None, 0))
    assert found.junctions == anchors(case)
    assert found.stretches.lost == np.sum((tables[0] < np.inf) & (tables[1] == np.inf))
    assert not (found.stretches.lost and Goal.of(1e300, None).met_by(found))


def test_groups_that_forbid_a_goal_leave_it_unmet():
    case, goal = streets("bound", 11, 36, 8), Goal.of(1.1, None)
    found, tables, _ = search(case, goal)
    assert distortion(*tables) > 1.1
    assert not goal.met_by(found)


def test_with_demand_and_no_promise_the_trips_that_are_made_count():
    case, demand = streets("two-way", 3, 100, 20), np.zeros((20, 20))
    demand[:4, 10:14] = 1
    blind, seeing = (search(case, Goal.of(None, 0), given)[1] for given in (None, demand))
    assert total_stretch(*seeing, demand) < total_stretch(*blind, demand)


def test_a_sample_of_sources_still_keeps_the_promise(monkeypatch):
    monkeypatch.setattr("relaxed_voronoi._reduction.search.chain._MOST_NODES", 100)
    case = streets("directed closed", 1, 36, 8)
    _, tables, _ = search(case, Goal.of(None, None, 1.03), DEMAND)
    assert total_stretch(*tables, DEMAND) <= 1.03
    assert keeps_routes(*tables)
