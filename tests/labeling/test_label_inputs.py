import networkx as nx
import numpy as np
import pandas as pd
import pytest

import relaxed_voronoi as rv

STAR = nx.Graph([("hub", leaf, {"weight": 1}) for leaf in "abc"])
LINE = np.array([[0, 1, 2], [1, 0, 1], [2, 1, 0]], float)


def changed(table, value, *places):
    table = np.array(table, float)
    for place in places:
        table[place] = value
    return table


def distances(value, *places):
    return {"label_distances": changed(LINE, value, *places)}


def assignment(value, place):
    return {"assignment_costs": changed(np.ones((4, 3)), value, place)}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            distances(2.5, (0, 2), (2, 0)),
            r'not a metric: d\("a", "c"\) is 2.5, but d\("a", "b"\) is 1 and d\("b", "c"\) is 1',
        ),
        (distances(0, (0, 1), (1, 0)), r'not a metric: d\("a", "c"\) is 2, but d\("a", "b"\) is 0'),
        (distances(-1, (0, 1)), r'd\("a", "b"\) is -1'),
        (distances(np.nan, (2, 1)), r'd\("c", "b"\) is nan'),
        (distances(np.inf, (2, 1)), r'd\("c", "b"\) is inf'),
        (distances(1, (1, 1)), "distance to itself"),
        (distances(1.5, (0, 1)), "symmetric"),
        ({"label_distances": LINE * 1e305}, "overflow"),
        ({"label_distances": LINE[:2]}, r"shape \(2, 3\).*3 rows and 3 columns"),
        ({"label_distances": [[0, 1], [1]]}, "not a table"),
        ({"label_distances": "uniform"}, "not a table"),
        ({"label_distances": LINE + 0j}, "not a table"),
        (assignment(-np.inf, (0, 1)), 'label "b" costs -inf at vertex "hub"'),
        (assignment(np.nan, (0, 1)), 'label "b" costs nan at vertex "hub"'),
        (assignment(np.inf, 0), 'vertex "hub" has every label forbidden'),
        (assignment(np.inf, (1, 0)), 'vertex "a" has its own label'),
        ({"assignment_costs": np.ones((3, 4))}, "4 rows and 3 columns"),
        ({"assignment_costs": np.ones(4)}, r"shape \(4,\)"),
        ({"assignment_costs": np.ones((4, 3)), "rounding": "ckr"}, "Leave out one"),
        ({"label_distances": pd.DataFrame(LINE, [*"abc"], [*"abx"])}, 'lacks the label "c"'),
        ({"assignment_costs": pd.DataFrame(np.ones((4, 3)), [*"abcd"])}, 'lacks the vertex "hub"'),
        ({"rounding": "ckrr"}, 'Did you mean "ckr"'),
        ({"bound": "yes"}, "True or False"),
        ({"time_limit": -1}, "time limit"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(rv.InputError, match=message):
        rv.label(STAR, ["a", "b", "c"], **options)


def test_without_assignment_costs_there_must_be_terminals():
    with pytest.raises(rv.InputError, match="no terminals"):
        rv.label(STAR, [])


def test_single_precision_is_metric_enough():
    points = np.random.default_rng(0).random(3).astype(np.float32)
    table = np.abs(points[:, None] - points)
    result = rv.label(STAR, ["a", "b", "c"], label_distances=table, bound=True)
    assert result.cost == pytest.approx(np.ptp(points))
    assert 0 <= result.gap < 1e-6


def test_data_frames_are_read_by_name():
    costs = pd.DataFrame({"dry": [0, 0, 9, 0], "wet": [9, 9, 0, 0]}, ["c", "b", "a", "hub"])
    result = rv.label(STAR, assignment_costs=costs)
    assert dict(result.clusters) == {"hub": "dry", "a": "wet", "b": "dry", "c": "dry"}
    sites = {"east": "c", "west": "a", "mid": "b"}
    for names in (["a", "b", "c"], ["west", "mid", "east"]):
        result = rv.label(STAR, sites, label_distances=pd.DataFrame(LINE, names, names))
        assert result.clusters["hub"] == "b"


def test_numbers_that_could_be_names_or_positions_are_refused():
    with pytest.raises(rv.InputError, match="name or its position"):
        rv.label(nx.path_graph(3), [2, 0, 1], label_distances=pd.DataFrame(LINE))


@pytest.mark.parametrize("costs", [np.ones(4), np.ones((4, 0)), pd.DataFrame(LINE, None, [*"aab"])])
def test_without_terminals_the_costs_must_list_the_labels(costs):
    with pytest.raises(rv.InputError, match="does not list the labels"):
        rv.label(STAR, assignment_costs=costs)
