"""The compiled walk, stopped after every few moves and compared with a fresh computation."""

import numpy as np
import pytest
from streets import KINDS, distances, streets, total_stretch, verified_tables

from relaxed_voronoi._graph.graph import network
from relaxed_voronoi._reduction.search.editor import Editor, Terrain
from relaxed_voronoi._reduction.search.landmarks import choose_landmarks
from relaxed_voronoi._reduction.search.skeleton import Skeleton
from relaxed_voronoi._reduction.search.starts import Start, try_start
from relaxed_voronoi._reduction.search.state import Orders
from relaxed_voronoi._reduction.search.tuning import TUNING
from relaxed_voronoi._reduction.search.watch import new_pairs
from relaxed_voronoi._reduction.stretches import Truth
from relaxed_voronoi._runtime.progress import Deadline


class Stepper:
    def __init__(self, kind, seed, switches=False):
        self.case = case = streets(kind, seed, switches=switches)
        instance, arrays, count = case.instance, network(case.graph), len(case.terminals)
        self.skeleton = Skeleton.of(arrays, instance.kept, np.ones(49, bool), case.constraints)
        self.truth = Truth.of(arrays, case.terminals)
        self.start = self.skeleton.lowered(try_start(instance, self.truth, Start("voronoi", 0)))
        self.landmarks = choose_landmarks(self.skeleton.network, self.start.kept[:count])
        terrain = Terrain(self.skeleton, self.landmarks, count, TUNING._replace(crowd=999))
        self.editor = Editor(terrain, new_pairs(0), seed)
        self.editor.load(*self.start[:3])
        self.true = distances(case.arcs, case.closed)[np.ix_(case.terminals, case.terminals)]
        a, b = np.nonzero((self.true < np.inf) & ~np.eye(count, dtype=bool))
        self.editor.watch(a.astype(np.int32), b.astype(np.int32), self.true[a, b])

    def step(self, orders, work):
        """The number of junctions, the labels and the reduced distances after some moves."""
        self.editor.walk(orders, 0, work, Deadline(None))
        found = self.skeleton.lifted(self.start._make([*self.editor.snapshot(), None]))
        _, reduced = verified_tables(self.case, *found[:3], whole=True)
        return len(found.kept) - len(reduced), found.labels.tobytes(), reduced


@pytest.mark.parametrize("most_junctions", [0, 3, 99])
@pytest.mark.parametrize("kind", KINDS)
def test_every_move_keeps_clusters_connected_and_the_books_right(kind, most_junctions):
    seen = set()
    for stepper in (Stepper(kind, seed) for seed in (0, 1, 3)):
        stepper.editor.set_limit(1.02)
        most = stepper.start.junctions + most_junctions
        for work in [1500, 15_000, 150_000] * 4:
            junctions, labels, reduced = stepper.step(Orders(-1, most, 5.0), work)
            seen.add(labels)
            assert junctions <= most
            pairs = stepper.editor.pairs
            reduced = reduced[pairs["a"], pairs["b"]]
            violated = reduced > pairs["allowed"]
            assert np.array_equal(pairs["place"] >= 0, violated)
            assert np.array_equal(pairs["length"][violated], reduced[violated])
    assert len(seen) > 9


@pytest.mark.parametrize("kind", KINDS)
def test_the_trees_follow_the_total_stretch(kind):
    totals, sources = [], np.arange(12, dtype=np.int32)
    for stepper in (Stepper(kind, seed, switches=True) for seed in (0, 1, 3, 4, 5)):
        editor, (true, demand) = stepper.editor, stepper.truth.rows(sources)
        editor.set_limit(np.inf)
        reduced = stepper.step(Orders(99, 99, 1.0), 1_000_000)[2]
        demand *= np.random.default_rng(0).integers(3, size=demand.shape)
        editor.count_total(sources, true, demand, len(stepper.start.labels))
        editor.set_total(total_stretch(true, reduced, demand), 1.0)
        for _ in range(12):
            reduced = stepper.step(Orders(-1, 99, 50.0, total=1.01, heat=9.0), 100_000)[2]
            totals.append(total_stretch(true, reduced, demand))
            assert editor.total == pytest.approx(totals[-1], rel=1e-12)
    assert len(set(totals)) > 9


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(1, 4))
def test_the_skeleton_keeps_distances_and_landmarks_bound_them(kind, seed):
    stepper = Stepper(kind, seed)
    case, skeleton, marks = stepper.case, stepper.skeleton, stepper.landmarks
    true = distances(case.arcs, case.closed)[np.ix_(skeleton.vertices, skeleton.vertices)]
    arcs = type(case.arcs)(tuple(skeleton.network.forward)[::-1], true.shape)
    assert len(true) < 49
    assert np.array_equal(distances(arcs, np.flatnonzero(skeleton.closed)), true)
    gaps = marks.arriving[None].astype(np.int64) - marks.leaving[:, None]
    bounds = ((np.abs(gaps) if marks.mirrored else gaps).max(axis=2) - 2) * marks.unit
    np.fill_diagonal(bounds, 0)
    assert (bounds <= true).all()
    assert (true[bounds > marks.longest] == np.inf).all()
    assert np.median(bounds[true < np.inf]) > 0.5 * np.median(true[true < np.inf])
