import numpy as np
import pytest
from labeling_oracles import random_metric
from scipy.sparse import csr_array, triu
from scipy.sparse.csgraph import maximum_flow

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import two_way
from relaxed_voronoi._labeling.expansion import Expansion
from relaxed_voronoi._labeling.messages import Messages
from relaxed_voronoi._labeling.problem import Problem
from relaxed_voronoi._runtime.arrays import ints
from relaxed_voronoi._runtime.progress import Deadline


@pytest.mark.parametrize("shape", [(5,), (4, 6), (1, 3), (3, 4, 2)])
def test_the_cost_is_that_of_the_image(shape):
    rng, axes = np.random.default_rng(0), range(len(shape))
    weights = [rng.random(np.diff(np.zeros(shape), axis=axis).shape) for axis in axes]
    costs = rng.normal(size=(*shape, 3))
    result = rv.label(rv.grid(shape, weights=weights), assignment_costs=costs)
    borders = sum(weights[a][np.diff(result.image, axis=a) != 0].sum() for a in axes)
    own = np.take_along_axis(costs, result.image[..., None], -1).sum()
    assert result.image.shape == shape
    assert result.cost == pytest.approx(borders + own)


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        (None, [1, 1, 1, 1]),
        (2, [2, 2, 2, 2]),
        ((3, 5), [5, 3, 3, 5]),
        (np.array([[0, 2], [4, 8]]), [1, 2, 5, 6]),
        ([np.array([[1, 2]]), np.array([[3, 9], [4, 9]])], [3, 1, 2, 4]),
    ],
)
def test_each_form_of_weights(weights, expected):
    assert triu(rv.grid((2, 2), weights=weights).to_scipy()).data.tolist() == expected


STRIP = rv.grid((2, 5), weights=[9, np.array([[3, 1, 3, 3]] * 2)])
MARKS = np.array([[0, -1, -1, -1, 1], [0, -1, -1, 1, -1]])


@pytest.mark.parametrize(
    ("seeds", "names"),
    [
        (MARKS, (0, 1)),
        (MARKS.tolist(), (0, 1)),
        ((MARKS + 1).astype(np.uint8) * 7, (7, 14)),
        (np.ma.masked_equal(np.where(MARKS < 0, 5, MARKS), 5), (0, 1)),
        (np.where(MARKS < 0, np.nan, MARKS), (0, 1)),
        ([(0, 0), (1, 4)], (0, 1)),
        ({"left": [(0, 0), (1, 0)], "right": (1, 3)}, (0, 1)),
    ],
)
@pytest.mark.parametrize("more", [{}, {"assignment_costs": np.zeros((2, 5, 2))}])
def test_each_form_of_seeds(seeds, names, more):
    result = rv.label(STRIP, seeds, **more)
    assert result.image.tolist() == [[names[0]] * 2 + [names[1]] * 3] * 2
    assert result.cost == 2


def test_a_label_without_seeds_can_be_taken():
    costs = np.zeros((2, 5, 3))
    costs[:, 2, 2] = -9
    assert rv.label(STRIP, MARKS, assignment_costs=costs).image[0].tolist() == [0, 0, 2, 1, 1]


def test_infinite_weights_keep_neighbours_together():
    graph = rv.grid(4, weights=[5, np.inf, 7])
    assert rv.label(graph, assignment_costs=[[0, 99], [0, 9], [9, 0], [99, 0]]).cost == 14


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rv.grid((3, 0)), "a side of the grid is 0"),
        (lambda: rv.grid(np.ones((2, 2))), "Give the image's shape"),
        (lambda: rv.grid((10**6, 10**6)), "smaller image"),
        (lambda: rv.grid((2, 3), weights=np.ones((3, 2))), r"weights has shape \(3, 2\)"),
        (lambda: rv.grid((2, 3), weights=[np.ones((2, 2)), 1]), r"axis 0 .* shape \(1, 3\)"),
        (lambda: rv.grid((2, 2), weights=[1, [[1], [-2]]]), r"axis 1 at \(1, 0\) is -2"),
        (lambda: rv.grid((2, 2), weights=np.nan), "is nan"),
        (lambda: rv.label(STRIP, MARKS.T), r"shape \(5, 2\). Give the grid's"),
        (lambda: rv.label(STRIP, MARKS * 0), "no seeds"),
        (lambda: rv.label(STRIP, MARKS / 2), "holds 0.5"),
        (lambda: rv.label(STRIP, [(0, 0), (2, 0)]), r"pixel \(2, 0\) is outside"),
        (lambda: rv.label(STRIP, MARKS + 1, assignment_costs=np.ones((2, 5, 3))), "from 0 to 2"),
        (lambda: rv.label(STRIP, assignment_costs=np.ones((5, 2, 3))), "the grid's shape"),
        (lambda: rv.label(STRIP, assignment_costs=np.ones((2, 5))), "the grid's shape"),
        (lambda: rv.label(STRIP, assignment_costs=np.full((2, 5, 2), np.nan)), r"pixel \(0, 0\)"),
        (lambda: rv.label(STRIP.to_scipy(), [0, 1]).image, "only a graph from grid"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(rv.InputError, match=message):
        call()


def noisy_image(seed, count=13):
    rng, steps = np.random.default_rng(seed), np.abs(np.subtract.outer(*[np.arange(count)] * 2))
    metrics = steps > 0, np.minimum(steps, 3), steps, random_metric(rng, count, "plane")
    graph = rv.grid((24, 30), weights=rng.uniform(0, 2, (24, 30)))
    costs = rng.uniform(0, 6, (720, count)) * (rng.random((720, 1)) < (1 if seed < 8 else 0.2))
    return graph, Problem(two_way(graph), count, ints([]), metrics[seed % 4] * 1.0, costs)


@pytest.mark.parametrize("seed", range(12))
def test_remembered_flows_miss_no_move(seed):
    """No move saves anything, by SciPy's flow or by ours from nothing."""
    graph, problem = noisy_image(seed)
    result = rv.label(graph, label_distances=problem.distances, assignment_costs=problem.assignment)
    for label in range(problem.label_count):
        two = np.stack([result.labels, np.full(720, label)], axis=1)
        assert best_choice(problem, two) >= result.cost * (1 - 1e-6)
    assert not Expansion(problem, result.labels, Deadline(None)).everywhere(list(range(13)))


def best_choice(problem, two):
    """The least cost with one of two labels at each vertex, by SciPy's integer maximum flow."""
    (tails, heads, weights), size = problem.edges, len(two)
    pair = [[weights * problem.distances[a, b] for b in two[heads].T] for a in two[tails].T]
    own = np.take_along_axis(problem.assignment, two, 1)
    slope = own[:, 1] - own[:, 0] + np.bincount(tails, pair[1][0] - pair[0][0], size)
    slope += np.bincount(heads, pair[1][1] - pair[1][0], size)
    rows = np.r_[tails, np.full(size, size), np.arange(size)].astype(np.int32)
    columns = np.r_[heads, np.arange(size), np.full(size, size + 1)].astype(np.int32)
    bends = pair[0][1] + pair[1][0] - pair[0][0] - pair[1][1]
    values = np.ceil(np.maximum(np.r_[bends, slope, -slope], 0) * 1e6).astype(np.int32)
    flow = maximum_flow(csr_array((values, (rows, columns)), (size + 2,) * 2), size, size + 1)
    return own[:, 0].sum() + pair[0][0].sum() + np.minimum(slope, 0).sum() + flow.flow_value / 1e6


@pytest.mark.parametrize("seed", range(4))
def test_messages_are_exact_on_a_path(seed):
    _, image = noisy_image(seed)
    costs, table = image.assignment[:40], image.distances
    problem = Problem(two_way(rv.grid(40, weights=0.7)), 13, ints([]), table, costs)
    messages, least = Messages(problem), costs[0]
    messages.round()
    for row in costs[1:]:
        least = row + (least[:, None] + 0.7 * table).min(axis=0)
    assert problem.cost(messages.labels()) == pytest.approx(least.min())
