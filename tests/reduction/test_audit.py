import numpy as np
import pandas as pd
import paper
import pytest
from graphs import instances, matrix, path
from hypothesis import given
from hypothesis import strategies as st
from reading import refused

import relaxed_voronoi as rv

LINE = path([1, 1, 1, 1])


@given(instances(), st.sampled_from([None, 1.1]))
def test_our_own_clusters_give_back_their_figures(case, limit):
    graph, terminals = case
    result = rv.reduce(graph, terminals, max_distortion=limit)
    for clusters in result.clusters, result.to_frame():
        audit = rv.audit(graph, clusters, terminals, minor=limit and result.minor)
        assert audit.valid
        assert (audit.distortion, audit.mean_stretch) == (result.distortion, result.mean_stretch)
        assert sorted(audit.junctions) == sorted(audit.without_terminal) == list(result.junctions)


@given(instances(most=12), st.data())
def test_any_labels_are_judged_by_the_definition(case, data):
    graph, terminals = case
    size, count = graph.shape[0], len(terminals)
    labels = np.array(data.draw(st.lists(st.integers(0, count - 1), min_size=size, max_size=size)))
    labels[terminals] = range(count)
    audit = rv.audit(graph, labels, terminals)
    members = [np.flatnonzero(labels == j) for j in range(count)]
    reached = [paper.distances_within(graph, m, t) for m, t in zip(members, terminals, strict=True)]
    broken = {j for j in range(count) if max(reached[j].values()) == np.inf}
    assert set(audit.disconnected) == broken
    assert audit.valid == (not broken)
    assert audit.distortion == pytest.approx(paper.distortion(graph, terminals, labels))


def test_clusters_without_or_with_several_terminals_are_named():
    audit = rv.audit(LINE, pd.Series(["x", "x", "y", "z", "z"]), [0, 1, 4])
    assert (audit.several_terminals, audit.without_terminal) == (("x",), ("y",))
    assert (audit.junctions, audit.valid, audit.distortion) == ((), False, 1)


def test_vertices_without_a_cluster_can_cut_a_pair_off():
    audit = rv.audit(LINE, {0: 0, 1: 0, 2: np.nan, 4: 4})
    assert (audit.unassigned, audit.valid, audit.distortion) == (2, False, np.inf)
    assert audit.worst_pairs() == [(0, 4, np.inf, 4, np.inf, [0, 1, 2, 3, 4], [])]
    assert audit.stretch_histogram()[0].sum() == 1


@pytest.mark.parametrize("none", [-1, None, np.nan, pd.NA])
@pytest.mark.parametrize("form", [list, pd.Series, lambda labels: dict(enumerate(labels))])
def test_an_island_without_terminals_needs_no_cluster(form, none):
    assert rv.audit(matrix(4, [(0, 1, 1), (2, 3, 1)]), form([7, 7, none, none]), [0]).valid


def test_a_vertex_named_minus_one_can_name_its_cluster():
    edges = pd.DataFrame({"source": [-1, 0], "target": [0, 1], "weight": [1, 1]})
    assert rv.audit(edges, {-1: -1, 0: -1, 1: 1}, [-1, 1]).valid


@pytest.mark.parametrize(
    ("clusters", "phrase"),
    [
        ([0, 0], "2 labels for 5 vertices"),
        ("clusters.csv", '"clusters.csv"'),
        ({9: 0}, "vertex 9 is not in the graph"),
        ({0: None}, "no vertex has a cluster"),
        ({0: [1]}, "cannot name a cluster"),
        (list(np.eye(5)), "cannot name a cluster"),
        (np.array(3), "clusters is 3"),
        (pd.DataFrame({"vertex": [1, 1], "cluster": ["a", "b"]}), 'two clusters, "a" and "b"'),
        (pd.DataFrame({"node": [1], "zone": [1]}), "node, zone"),
    ],
)
def test_bad_clusters_are_named(clusters, phrase):
    with refused(phrase):
        rv.audit(LINE, clusters, [0, 4])


def edges(*rows):
    return pd.DataFrame(rows, columns=["source", "target", "weight"])


def test_a_given_minor_is_measured_with_its_own_edges():
    ring, each_alone = matrix(3, [(0, 1, 1), (1, 2, 1), (0, 2, 1)]), {0: 0, 1: 1, 2: 2}
    fewer = rv.audit(ring, each_alone, minor=edges((1, 0, 1), (1, 2, 1))).reduction
    assert (fewer.distortion, fewer.dropped_edges, fewer.fitted) == (2, 1, False)
    assert rv.audit(ring, each_alone, minor=edges()).distortion == np.inf


@pytest.mark.parametrize(
    ("minor", "phrase"),
    [
        (edges((0, 4, 4)), "from 0 to 4 joins clusters that do not touch"),
        (edges((0, 1, 1)), "vertex 1 is no terminal"),
        (edges((0, 9, 1)), "vertex 9 is not in the graph"),
        (edges((0, 2, -2)), "negative"),
        (edges((0, 2, 2)).drop(columns="weight"), "source, target and weight"),
        (rv.as_graph(edges((0, 2, 2)), directed=True), "--directed"),
    ],
)
def test_a_minor_that_does_not_fit_the_clusters_is_refused(minor, phrase):
    with refused(phrase):
        rv.audit(LINE, {0: 0, 1: 0, 2: 2, 3: 4, 4: 4}, minor=minor)
