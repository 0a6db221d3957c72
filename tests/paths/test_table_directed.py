"""Tables on one-way streets and closed vertices, against a plain Dijkstra."""

import heapq
import warnings

import numpy as np
import pytest
from graphs import matrix
from reading import refused
from scipy.sparse import csr_array

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import network
from relaxed_voronoi._graph.network import network_of
from relaxed_voronoi._input.sites.gate import graph_terminals
from relaxed_voronoi._paths.hierarchy.elimination import Elimination
from relaxed_voronoi._paths.hierarchy.tree import hierarchy_of
from relaxed_voronoi._paths.stranded import notice_stranded
from relaxed_voronoi._paths.table import DistanceIndex, distance_table
from relaxed_voronoi._runtime.arrays import ints


def plain_dijkstra(size, arcs, closed, sources):
    leaving = [[] for _ in range(size)]
    for u, v, weight in arcs:
        leaving[u].append((v, weight))
    table = np.full((len(sources), size), np.inf)
    for row, source in zip(table, sources, strict=True):
        heap = [(0.0, source)]
        while heap:
            distance, u = heapq.heappop(heap)
            if row[u] == np.inf:
                row[u] = distance
                if u == source or not closed[u]:
                    for v, weight in leaving[u]:
                        heapq.heappush(heap, (distance + weight, v))
    return table


@pytest.mark.parametrize("seed", range(60))
def test_every_way_gives_dijkstras_table(seed):
    rng = np.random.default_rng(seed)
    size, directed = int(rng.integers(2, 70)), seed % 3 > 0
    tails, heads, weights = rng.integers([[size], [size], [9]], size=(3, 3 * size))
    closed = rng.random(size) < rng.choice([0, 0.1, 0.5])
    graph = network_of(size, tails, heads, weights, directed).closing(closed)
    arcs = list(zip(tails, heads, weights, strict=True))
    arcs += [] if directed else [(v, u, weight) for u, v, weight in arcs]
    sources, targets = (ints(rng.permutation(size)[: rng.integers(1, size + 1)]) for _ in "st")
    true = plain_dijkstra(size, arcs, closed, sources)
    assert np.array_equal(distance_table(graph, sources), true[:, sources])
    assert np.array_equal(distance_table(graph, sources, targets), true[:, targets])
    tree = hierarchy_of(Elimination(graph).within(1e9), sources, targets)
    for source, waves in (tree, False), (graph, True), (graph, False):
        index = DistanceIndex(source, sources, targets, waves)
        assert np.array_equal(index.columns(slice(0, len(sources))).T, true[:, targets])


def one_way(size, arcs, **options):
    tails, heads, weights = zip(*arcs, strict=True)
    entries = csr_array((np.array(weights, float), (tails, heads)), (size, size))
    return rv.as_graph(entries, directed=True, **options)


def test_a_one_way_ring():
    ring = one_way(3, [(0, 1, 1), (1, 2, 1), (2, 0, 5)])
    assert rv.terminal_distances(ring, [0, 1, 2]).tolist() == [[0, 1, 2], [6, 0, 1], [5, 6, 0]]
    assert rv.terminal_distances(ring, [2], targets=[1, 0]).tolist() == [[6, 5]]
    assert rv.terminal_distances(ring, [1, 0], targets=[2]).tolist() == [[1], [2]]


def test_a_route_may_end_at_a_closed_vertex_but_not_pass_it():
    entries = csr_array([[0, 1, 10], [1, 0, 1], [10, 1, 0]])
    table = rv.terminal_distances(rv.as_graph(entries, no_through=[1]), [0, 1, 2])
    assert table.tolist() == [[0, 1, 10], [1, 0, 1], [10, 1, 0]]


def test_a_repeated_target_has_a_column_each_time():
    ring = one_way(2, [(0, 1, 1), (1, 0, 2)])
    with pytest.warns(rv.InputWarning, match="merged 1"):
        table = rv.terminal_distances(ring, [0, 1], targets=[1, 0, 1])
    assert table.tolist() == [[1, 0, 1], [0, 2, 0]]


def test_targets_are_checked_under_their_own_name():
    ring = one_way(2, [(0, 1, 1), (1, 0, 2)])
    with refused("target 7", "not in the graph"):
        rv.terminal_distances(ring, [0], targets=[7])
    with refused("no targets"):
        rv.terminal_distances(ring, [0], targets=[])


#: A ring of 1, 2 and 3, with a way in from 0 and a way out to 4.
IN_AND_OUT = [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 1, 1), (3, 4, 1)]
BLAME = "1 terminal cannot reach the others: 4; 1 terminal cannot be reached from the others: 0\\."


def test_stranded_terminals_are_named_and_spoil_no_other_pair():
    with pytest.warns(rv.InputWarning, match=BLAME):
        table = rv.terminal_distances(one_way(5, IN_AND_OUT), range(5))
    assert table[:4, 1:].tolist() == [[1, 2, 3, 4], [0, 1, 2, 3], [2, 0, 1, 2], [1, 2, 0, 1]]
    assert np.isinf(table[1:, 0]).all()
    assert np.isinf(table[4, :4]).all()


def test_stranded_terminals_are_found_without_a_table():
    graph = one_way(5, IN_AND_OUT)
    with pytest.warns(rv.InputWarning, match=BLAME):
        notice_stranded(graph, graph_terminals(graph, range(5)))
    notice_stranded(graph, graph_terminals(graph, [1, 2, 3]))


def test_stranded_sites_and_targets_go_by_their_own_names():
    graph = one_way(5, IN_AND_OUT)
    with pytest.warns(
        rv.InputWarning, match='1 target cannot be reached from the terminals: "mill"'
    ):
        rv.terminal_distances(graph, [1, 2], targets={"mill": 0, "dock": 3})


@pytest.mark.parametrize("seed", range(40))
def test_there_is_a_notice_just_where_a_route_is_missing(seed):
    rng = np.random.default_rng(seed)
    arcs = {(u, v, 1) for u, v in rng.integers(8, size=(34, 2)) if u != v}
    graph = one_way(8, arcs, no_through=rng.permutation(8)[: seed % 6])
    terminals = graph_terminals(graph, range(5))
    table = distance_table(network(graph), terminals.vertices)
    for given in table, None:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            notice_stranded(graph, terminals, table=given)
        assert len(caught) == np.isinf(table).any()


def test_on_a_two_way_graph_only_a_terminal_that_reaches_no_other_is_named():
    pieces = matrix(5, [(0, 1, 1), (2, 3, 1)])
    assert np.isinf(rv.terminal_distances(pieces, range(4))).sum() == 8
    with pytest.warns(rv.InputWarning, match="1 terminal can reach no other: 4"):
        rv.terminal_distances(pieces, range(5))
    with pytest.warns(
        rv.InputWarning, match="no target: 2; 1 target can be reached by no terminal: 4"
    ):
        rv.terminal_distances(pieces, [0, 2], targets=[1, 4])


def test_a_terminal_that_is_cut_off_both_ways_is_named_once():
    with pytest.warns(rv.InputWarning, match="^1 terminal can neither reach .* be reached: 5\\. "):
        rv.terminal_distances(one_way(6, IN_AND_OUT), [5, 1, 2, 3])
