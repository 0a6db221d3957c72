from itertools import pairwise, permutations

import networkx as nx
import numpy as np
import pytest
from reading import noticed, refused
from streets import streets
from verified import KINDS, brief_search, reported, tables, trips, verify  # noqa: F401

import relaxed_voronoi as rv

each_kind = pytest.mark.parametrize("kind", KINDS)


def one_way(text, closed=()):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((e[0], e[2], float(e[3:])) for e in text.split(", "))
    return rv.as_graph(graph, directed=True, no_through=list(closed))


def arcs_of(result):
    return {(a, b): weight for a, b, weight in result.minor.to_frame().to_numpy().tolist()}


@each_kind
@pytest.mark.parametrize("method", ["voronoi", "log-k", "connected", "doubling", "ball-growing"])
def test_each_method_is_measured_on_ordered_pairs(kind, method):
    for seed in range(4):
        case = streets(kind, seed)
        verify(case, rv.reduce(case.graph, case.terminals, method=method, rng=seed))


@each_kind
@pytest.mark.parametrize("goal", [{}, {"max_distortion": 1.2}, {"max_distortion": 1}])
def test_the_search_keeps_every_route(kind, goal):
    case = streets(kind, 1)
    result = rv.reduce(case.graph, case.terminals, **goal)
    verify(case, result)
    true, reduced = tables(case, result)
    assert np.array_equal(np.isinf(reduced), np.isinf(true[: len(reduced), : len(reduced)]))
    assert result.distortion <= goal.get("max_distortion", np.inf)


@each_kind
def test_routes_pairs_and_the_histogram_follow_direction(kind):
    case = streets(kind, 2)
    result = rv.reduce(case.graph, case.terminals, max_distortion=1.5)
    (true, reduced), arcs, count = tables(case, result), case.arcs.todok(), len(case.terminals)

    def length(route):
        assert not set(route[1:-1]) & set(case.closed)
        assert all(step in arcs for step in pairwise(route))
        return sum(arcs[step] for step in pairwise(route))

    for i, j in permutations(range(count), 2):
        if np.isinf(true[i, j]):
            with refused("not connected"):
                result.route(*case.terminals[[i, j]])
        else:
            assert length(result.route(*case.terminals[[i, j]])) == reduced[i, j]
    pairs = result.worst_pairs(4)
    assert (pairs[0].stretch, pairs[0][:2]) == (result.distortion, result.worst_pair)
    for pair in pairs:
        trip = tuple(map(result.terminals.index, pair[:2]))
        assert pair.true_distance == length(pair.true_route) == true[trip]
        assert pair.reduced_distance == length(pair.reduced_route) == reduced[trip]
        assert pair.stretch * true[trip] == pytest.approx(reduced[trip])
    ordered = np.isfinite(true[:count, :count]).sum() - count
    assert result.stretch_histogram()[0].sum() == ordered / (1 if case.directed else 2)


@pytest.mark.parametrize("kind", ["directed", "directed closed"])
def test_a_trade_off_is_measured_on_ordered_pairs(kind):
    case = streets(kind, 3)
    options = rv.trade_off(case.graph, case.terminals, distortions=[1.3, 1], demand=trips(case, 0))
    for option in options:
        verify(case, option)
    assert options[-1].distortion == 1


@each_kind
@pytest.mark.parametrize("options", [{}, {"max_distortion": 1.2, "fit": True}])
def test_a_result_is_audited_again_to_the_same_figures(kind, options):
    case = streets(kind, 4)
    result = rv.reduce(case.graph, case.terminals, demand=trips(case, 1), **options)
    for minor in result.minor, result.minor.to_frame().iloc[::-1]:
        again = rv.audit(
            case.graph, result.clusters, case.terminals, minor=minor, demand=result.demand
        )
        assert again.valid
        assert reported(again.reduction) == reported(result)
        assert again.reduction.minor.to_frame().equals(result.minor.to_frame())


def test_each_direction_has_its_own_distance():
    result = rv.reduce(one_way("a>b 1, b>c 1, c>a 5"), ["a", "c"])
    assert arcs_of(result) == {("a", "c"): 2, ("c", "a"): 5}
    assert (result.route("a", "c"), result.route("c", "a")) == (["a", "b", "c"], ["c", "a"])


def test_a_terminal_that_cannot_return_is_named_and_spoils_nothing():
    with noticed("cannot reach"):
        result = rv.reduce(one_way("a>b 1"), ["a", "b"])
    assert (arcs_of(result), result.distortion, result.total_stretch) == ({("a", "b"): 1}, 1, 1)
    with refused("not connected in that direction"):
        result.route("b", "a")


def test_a_closed_terminal_is_no_short_cut():
    graph = one_way("a>z 1, z>a 1, z>b 1, b>z 1, a>b 10, b>a 10", closed="z")
    result = rv.reduce(graph, ["a", "b", "z"])
    assert (arcs_of(result)["a", "b"], result.minor.no_through) == (10, ("z",))
    assert (result.distortion, result.least_stretch) == (1, 1)


@pytest.mark.parametrize(
    ("options", "remedy"),
    [({"max_junctions": 0}, "--max-junctions"), ({"method": "log-k"}, "auto")],
)
def test_a_lost_route_is_infinite_and_named(options, remedy):
    hub = one_way("a>h 1, h>a 1, b>h 2, h>b 2, c>h 2, h>c 2", closed="abc")
    with noticed("2 ordered pairs lost the route, such as from", remedy):
        result = rv.reduce(hub, ["a", "b", "c"], **options)
    (pair,) = result.worst_pairs(1)
    assert result.distortion == result.total_stretch == pair.reduced_distance == np.inf
    assert (pair.true_route, pair.reduced_route) == ([pair.source, "h", pair.target], [])
    with refused("was lost"):
        result.route(*result.worst_pair)
    assert rv.reduce(hub, ["a", "b", "c"], max_distortion=100).junctions == ("h",)
