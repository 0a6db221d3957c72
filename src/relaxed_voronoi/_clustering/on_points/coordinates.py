"""Algorithm 1 and Gonzalez's order on coordinates, in memory that is linear in their size."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._graph.terminals import Terminals
from ..._runtime.arrays import Floats, Ints, ints
from ..._runtime.kernel import inlined, kernel
from ..._runtime.workers import blocks, run_all
from ..methods.gonzalez import Queue, Traversal, start_traversal, take_farthest
from ..methods.table import Clusters, Draw, Rule
from .boxes import STACK, Boxes, box_distance, boxes_of, leaf_distances, over_nodes


class _Claims(NamedTuple):
    """A point goes to the terminal with the least (score, turn)."""

    turns: Ints
    magnitudes: Floats
    #: The least turn and greatest magnitude under each node.
    first_turns: Ints
    greatest: Floats
    by_rate: bool


@dataclass(frozen=True, eq=False)
class CoordinateSpace:
    points: Floats
    norm: int
    terminals: Terminals
    given_dimension: float | None = None

    @cached_property
    def boxes(self) -> Boxes:
        return boxes_of(self.points[self.terminals.vertices], self.norm)

    @cached_property
    def nearest(self) -> Clusters:
        """Each point's first nearest terminal, and D(x): Random-Rates with equal rates."""
        size, count = len(self.points), len(self.terminals.vertices)
        nearest = Clusters(np.zeros(size, np.int32), np.full(size, np.inf))
        self._improve(nearest, ints(np.arange(count)), np.ones(count), None)
        return nearest

    @cached_property
    def traversal(self) -> Traversal:
        sites, boxes = self.points[self.terminals.vertices], self.boxes
        traversal, queue = start_traversal(len(sites))
        stack, distances = np.empty(STACK, np.int32), np.empty(boxes.members.shape[1])
        for some in blocks(len(sites), 256):
            _traverse(boxes, sites, queue, traversal, some.start, some.stop, stack, distances)
        return traversal

    def labels(self, drawn: Draw) -> Ints:
        # The nearest terminal always passes the test, so only earlier ones need a look.
        clusters = Clusters(self.nearest.labels.copy(), self.nearest.reach.copy())
        scales = None if drawn.rule is Rule.RATES else drawn.scales(self.nearest.reach)
        self._improve(clusters, drawn.turns(), drawn.magnitudes, scales)
        clusters.labels[self.terminals.vertices] = np.arange(len(drawn.order))
        return clusters.labels

    def _improve(self, best: Clusters, order: Ints, sizes: Floats, scales: Floats | None) -> None:
        """Let the terminals claim points: by rate, or by Algorithm 1's test against `scales`."""
        boxes, turns = self.boxes, ints(np.argsort(order))
        first = over_nodes(np.minimum, turns[boxes.members])
        greatest = over_nodes(np.maximum, sizes[boxes.members])
        claims = _Claims(turns, sizes, first, greatest, scales is None)
        limits = best.reach if scales is None else scales

        def improve(some: slice) -> None:
            part = Clusters(best.labels[some], best.reach[some])
            work = np.empty(STACK, np.int32), np.empty(STACK), np.empty(boxes.members.shape[1])
            _claim(boxes, claims, self.points[some], limits[some], part, *work)

        at_once = np.clip(2**28 // boxes.coordinates.size, 256, 2**15)
        run_all(improve, (), blocks(len(self.points), int(at_once)))


@inlined
def _score(by_rate: bool, distance: float, magnitude: float, scale: float) -> float:
    if by_rate:
        return distance / magnitude
    return 0.0 if distance <= magnitude * scale else np.inf


@inlined
def _beats(score: float, turn: int, other_score: float, other_turn: int) -> bool:
    return (score < other_score) | ((score == other_score) & (turn < other_turn))


@kernel
def _claim(
    boxes: Boxes,
    claims: _Claims,
    points: Floats,
    scales: Floats,
    best: Clusters,
    stack: Ints,
    bounds: Floats,
    distances: Floats,
) -> None:
    """Branch and bound: no terminal in a box scores less than its nearest corner could."""
    turns, magnitudes, first_turns, greatest, by_rate = claims
    leaves = len(boxes.members)
    for x in range(len(points)):
        point, scale, j = points[x], scales[x], best.labels[x]
        least, turn = _score(by_rate, best.reach[x], magnitudes[j], scale), turns[j]
        stack[0], bounds[0], size = 1, 0.0, 1
        while size > 0:
            size -= 1
            node = stack[size]
            if not _beats(bounds[size], first_turns[node], least, turn):
                continue
            if node >= leaves:
                leaf_distances(boxes, node - leaves, point, distances)
                for i in range(len(distances)):
                    j = boxes.members[node - leaves, i]
                    score = _score(by_rate, distances[i], magnitudes[j], scale)
                    if _beats(score, turns[j], least, turn):
                        least, turn = score, turns[j]
                        best.labels[x], best.reach[x] = j, distances[i]
                continue
            a, b = 2 * node, 2 * node + 1
            bound_a = _score(by_rate, box_distance(boxes, a, point), greatest[a], scale)
            bound_b = _score(by_rate, box_distance(boxes, b, point), greatest[b], scale)
            on_top = int(_beats(bound_a, first_turns[a], bound_b, first_turns[b]))
            stack[size + on_top], bounds[size + on_top] = a, bound_a
            stack[size + 1 - on_top], bounds[size + 1 - on_top] = b, bound_b
            size += 2


@kernel
def _traverse(
    boxes: Boxes,
    sites: Floats,
    queue: Queue,
    traversal: Traversal,
    first: int,
    last: int,
    stack: Ints,
    distances: Floats,
) -> None:
    """No gap exceeds that of the farthest terminal, so only those within it can narrow."""
    leaves = len(boxes.members)
    for turn in range(first, last):
        point = sites[take_farthest(queue, traversal, turn)]
        stack[0], size = 1, 1
        while size > 0:
            size -= 1
            node = stack[size]
            if box_distance(boxes, node, point) >= traversal.radii[turn]:
                continue
            if node < leaves:
                stack[size], stack[size + 1] = 2 * node, 2 * node + 1
                size += 2
                continue
            leaf_distances(boxes, node - leaves, point, distances)
            for i in range(len(distances)):
                j = boxes.members[node - leaves, i]
                queue.gaps[j] = min(queue.gaps[j], distances[i])
