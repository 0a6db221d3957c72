import numpy as np
import pytest
from minors import verified_stretches
from scipy.sparse import csr_array
from streets import streets
from verified import KINDS, brief_search, figures, tables, trips, verify  # noqa: F401

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import network
from relaxed_voronoi._reduction import thinning
from relaxed_voronoi._reduction.search.schedule import Effort
from relaxed_voronoi._reduction.stretches import Truth
from relaxed_voronoi._runtime.progress import Deadline

each_kind = pytest.mark.parametrize("kind", KINDS)


def without_each_edge(result):
    arcs = result.minor.to_scipy().tocoo()
    for u, v in zip(*arcs.coords, strict=True):
        gone = (arcs.row == u) & (arcs.col == v)
        gone |= (arcs.row == v) & (arcs.col == u) & (not result.minor.directed)
        yield csr_array((arcs.data[~gone], (arcs.row[~gone], arcs.col[~gone])), arcs.shape)


@each_kind
@pytest.mark.parametrize(
    "goal",
    [
        {"max_distortion": 1},
        {"max_distortion": 1.25},
        {"max_distortion": 1.1, "fit": True},
        {"max_total_stretch": 1.03},
        {"max_distortion": 1.5, "max_total_stretch": 1.01},
    ],
    ids=str,
)
def test_the_goal_is_met_and_needs_every_edge(kind, goal):
    case = streets(kind, 5)
    result = rv.reduce(case.graph, case.terminals, demand=trips(case, 2), **goal)
    verify(case, result)
    routes = np.isfinite(tables(case, result)[0][: len(case.terminals), : len(case.terminals)])

    def meets(minor, slack):
        found = figures(case, result, minor)
        return (
            np.isfinite(tables(case, result, minor)[1][routes]).all()
            and found["distortion"] <= goal.get("max_distortion", np.inf) * slack
            and found["total_stretch"] <= goal.get("max_total_stretch", np.inf) * slack
        )

    assert meets(None, 1 + 1e-12)
    assert not any(meets(minor, 1) for minor in without_each_edge(result))


@pytest.fixture
def whole():
    case = streets("directed", 0, size=100, count=40)
    result = rv.reduce(case.graph, case.terminals, method="voronoi")
    return network(result.minor), Truth.of(network(case.graph), case.terminals), result.distortion


def test_terminals_that_do_not_fit_one_table_take_turns(whole, monkeypatch):
    minor, truth, distortion = whole
    monkeypatch.setattr(thinning, "_TABLE_BYTES", 15_000)
    total = 1.05 * truth.measure(minor).total
    fewer = thinning.thinned(minor, truth, distortion, total, Deadline(None))
    assert len(fewer.edges()[0]) < 0.9 * len(minor.edges()[0])
    assert truth.measure(fewer).distortion <= distortion
    assert truth.measure(fewer).total <= total


def test_without_time_no_edge_goes(whole):
    minor, truth, distortion = whole
    assert thinning.thinned(minor, truth, distortion, np.inf, Deadline(0)) is minor


def test_of_two_minors_with_as_many_junctions_the_search_prefers_the_sparser(monkeypatch):
    monkeypatch.setattr(Effort, "budget", lambda effort, goal: 20_000_000)
    town, sites = rv.example()
    sizes = []
    for work in 0, 100_000_000:
        monkeypatch.setattr(Effort, "sparing", lambda *_, work=work: work)
        result = rv.reduce(town, sites, max_distortion=1.05)
        assert verified_stretches(town.to_scipy(), list(sites), result).max() <= 1.05
        sizes.append((len(result.junctions), result.minor.edge_count))
    assert sizes[1] < sizes[0]
    assert sizes[1][1] < sizes[0][1]
