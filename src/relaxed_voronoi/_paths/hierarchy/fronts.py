"""The core as a tree of dense matrices: who is in each, where it is kept, and when it is due."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..._runtime.arrays import Floats, FloatTable, Ints, Longs, ints
from ..._runtime.kernel import kernel
from ..._runtime.workers import run_all
from .order import Order
from .parts import parts_of
from .sparse import REMAINS, Arcs

#: Subtrees of fewer sums than this are not shared between threads.
_LEAST_SHARE = 4e6


class Core(NamedTuple):
    """The vertices that `thin` has left, numbered afresh, and the arcs between them."""

    vertices: Ints
    starts: Longs
    heads: Ints
    #: A row for the way along each arc and, in a directed network, one for the way back.
    weights: FloatTable


class Fronts(NamedTuple):
    """A front's members are its pivots, which go, then its border; all in the order of going.

    What the pivots' going does to the border is its *update*, which the parent takes in.
    """

    starts: Longs
    members: Ints
    pivots: Ints
    #: Each front's children, as a chain that ends in -1.
    first_children: Ints
    siblings: Ints
    #: Where the pivots' arcs go, and where the update does.
    arc_starts: Longs
    update_starts: Longs
    updates: FloatTable


def core_of(arcs: Arcs, vertices: Ints, degrees: Ints) -> Core:
    numbers, starts = np.empty(len(arcs.ranks), np.int32), np.zeros(len(vertices) + 1, np.int64)
    numbers[vertices] = np.arange(len(vertices), dtype=np.int32)
    np.cumsum(degrees, out=starts[1:])
    weights = np.empty((2 if len(arcs.backs) else 1, starts[-1]))
    core, parts = (
        Core(vertices, starts, np.empty(starts[-1], np.int32), weights),
        parts_of(len(vertices)),
    )
    run_all(lambda part: _copy_core(arcs, numbers, core, part.start, part.stop), (), parts)
    return core


def plan_fronts(core: Core, order: Order, first_arc: int) -> tuple[Fronts, list[list[Ints]]]:
    """Also gives rounds of batches of fronts. A round's batches can run at once."""
    count, pivots, borders = len(order.pivots), order.pivots, order.borders.astype(np.int64)
    sizes = pivots + borders
    update_sizes = borders * (borders - 1) // 2
    starts, arc_starts = np.zeros((2, count + 1), np.int64)
    np.cumsum(sizes, out=starts[1:])
    np.cumsum(sizes * (sizes - 1) // 2 - update_sizes, out=arc_starts[1:])
    first_children, siblings, marks = np.full((3, count), -1, np.int32)
    fronts = Fronts(
        *(starts, np.empty(starts[-1], np.int32), pivots, first_children, siblings),
        *(arc_starts + first_arc, np.zeros(count, np.int64), np.empty((1, 0))),
    )
    homes = np.empty(len(order.vertices), np.int32)
    homes[order.vertices] = np.repeat(np.arange(count, dtype=np.int32), pivots)
    _list_members(core, order, homes, marks, starts[:-1].copy(), fronts)

    # Copying in and out costs about as much as eight pivots do.
    own = (pivots + 8.0) * sizes * (sizes + 32) / 2
    share = max(_LEAST_SHARE, own.sum() / 32)
    plan = _Plan._make([own.copy(), *np.zeros((4, count), np.int32), np.zeros(count, np.int64)])
    _plan(order.parents, update_sizes, share, plan, fronts)
    fronts.update_starts[:] += (np.cumsum(plan.peaks) - plan.peaks)[plan.tops]
    fronts = fronts._replace(updates=np.empty((len(core.weights), plan.peaks.sum())))
    due = np.empty(count, np.int32)
    due[plan.turns] = np.arange(count, dtype=np.int32)
    levels, rounds = plan.levels[due], []
    for level in range(levels.max() + 1):
        if len(some := due[levels == level]):
            ends = np.flatnonzero(plan.tops[some] == some)
            shares = np.cumsum(own[some])[ends] // (share / 2)
            cuts = ends[:-1][np.diff(shares) > 0] + 1
            rounds.append([ints(some[a:b]) for a, b in pairwise([0, *cuts, len(some)])])
    return fronts, rounds


class _Plan(NamedTuple):
    """A front's level is the logarithm of its subtree's work. A level's pieces are independent."""

    works: Floats
    #: How many fronts are below each.
    below: Ints
    levels: Ints
    #: The top of each front's piece: the highest ancestor on its level.
    tops: Ints
    #: Its place in depth-first order, in which a piece's updates come and go as on a stack.
    turns: Ints
    #: For a top, how high that stack gets.
    peaks: Longs


@kernel
def _copy_core(arcs: Arcs, numbers: Ints, core: Core, first: int, last: int) -> None:
    end = core.starts[first]
    for v in core.vertices[first:last]:
        for arc in range(arcs.starts[v], arcs.starts[v] + arcs.lengths[v]):
            if arcs.ranks[arcs.heads[arc]] == REMAINS:
                core.heads[end], core.weights[0, end] = numbers[arcs.heads[arc]], arcs.weights[arc]
                if len(arcs.backs):
                    core.weights[1, end] = arcs.backs[arc]
                end += 1


@kernel
def _list_members(
    core: Core, order: Order, homes: Ints, marks: Ints, ends: Longs, fronts: Fronts
) -> None:
    """A vertex is in each front on the way up from an earlier neighbour's home to its own."""
    for v in order.vertices:
        home = homes[v]
        fronts.members[ends[home]], marks[home] = v, v
        ends[home] += 1
        for arc in range(core.starts[v], core.starts[v + 1]):
            front = homes[core.heads[arc]]
            while front < home and marks[front] != v:
                fronts.members[ends[front]], marks[front] = v, v
                ends[front] += 1
                front = order.parents[front]


@kernel
def _plan(parents: Ints, update_sizes: Longs, share: float, plan: _Plan, fronts: Fronts) -> None:
    works, below, levels, tops, turns, peaks = plan
    for front in range(len(parents) - 1, -1, -1):
        if parents[front] >= 0:
            fronts.siblings[front] = fronts.first_children[parents[front]]
            fronts.first_children[parents[front]] = front
    for front in range(len(parents)):
        parent = parents[front]
        while share * (1 << levels[front]) < works[front]:
            levels[front] += 1
        if parent >= 0:
            works[parent] += works[front]
            below[parent] += below[front] + 1
    placed = 0
    for front in range(len(parents) - 1, -1, -1):
        if parents[front] < 0:
            placed += below[front] + 1
            tops[front], turns[front] = front, placed - 1
        height, top = fronts.update_starts[front], tops[front]
        peaks[top] = max(peaks[top], height + update_sizes[front])
        child, turn = fronts.first_children[front], turns[front] - below[front] - 1
        while child >= 0:
            turn += below[child] + 1
            turns[child], tops[child] = turn, child
            if levels[child] == levels[front]:
                tops[child], fronts.update_starts[child] = top, height
                height += update_sizes[child]
            child = fronts.siblings[child]
