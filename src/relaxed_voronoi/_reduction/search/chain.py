"""One line of search, advanced a lap at a time.

A lap depends on its arguments alone, so it may run on any worker.
"""

from typing import NamedTuple

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._graph.network import Network
from ..._runtime.arrays import Floats, Ints, Longs, ints
from ..._runtime.progress import Deadline
from ..stretches import Stretches, Truth
from .editor import Editor
from .goal import Candidate, Goal
from .router import Landmarks
from .tally import Records
from .walk import Orders
from .watch import new_pairs

#: The limit lies this share of the best excess over 1 below it: at first, at least and at most.
_STEP, _LEAST_STEP, _MOST_STEP = 0.04, 0.002, 0.2
#: A walk knows only the watched pairs. If it has ruined others by this factor, it is taken back.
_RUINED = 1.1


class Terrain(NamedTuple):
    """What all chains share."""

    skeleton: Adjacency
    landmarks: Landmarks
    #: What an audit costs, in a walk's units of work.
    audit_work: int


class Chain(NamedTuple):
    current: Candidate
    best: Candidate
    pairs: Records
    step: float = _STEP
    #: The work done since the best improved.
    idle: int = 0

    @classmethod
    def at(cls, start: Candidate) -> "Chain":
        return cls(start, start, new_pairs(0))


class Lap(NamedTuple):
    chain: Chain
    seed: int
    #: It ends with the first of these to run out.
    work: int
    seconds: float | None
    patience: float


def advance(terrain: Terrain, truth: Truth, goal: Goal, lap: Lap) -> Chain:
    deadline, (current, best, pairs, step, idle) = Deadline(lap.seconds), lap.chain
    editor = Editor(
        terrain.skeleton, terrain.landmarks, len(truth.index.terminals), pairs, lap.seed
    )
    editor.load(current.kept, current.labels, current.minor)
    stride = max(3 * terrain.audit_work, min(lap.work // 16, 1_000_000))
    limit = _limit(goal, best, step)
    audit, improved, stepped = truth.measure(Network.of(current.minor), limit), -idle, 0
    while editor.work < lap.work and not goal.perfect(best) and not deadline.passed():
        editor.watch(*_to_watch(audit, limit, many=goal.most_junctions > 0))
        editor.set_limit(limit)
        if goal.met_by(best):
            orders = Orders(best.junctions - 1, best.junctions - 1, lap.patience)
            editor.walk(orders, stride * goal.met_by(current) // 2, 10 * stride, deadline)
        else:
            orders = Orders(goal.most_junctions, goal.most_junctions, lap.patience)
            editor.walk(orders, 0, 10 * stride if goal.promised else stride, deadline)
        kept, labels, minor = editor.snapshot()
        audit = truth.measure(Network.of(minor), limit)
        editor.charge(terrain.audit_work)
        found = Candidate(kept, labels, minor, audit)
        if goal.standing(found) < goal.standing(best):
            step = min(_MOST_STEP, step * 1.1) if found.distortion <= limit else step
            improved = stepped = editor.work
        elif editor.work - stepped > 12 * stride:
            step, stepped = step / 2 if step > _LEAST_STEP else _STEP, editor.work
        best = min(best, found, key=goal.rank)
        if goal.promised or found.distortion <= _RUINED * best.distortion:
            current = found
        else:
            editor.load(current.kept, current.labels, current.minor)
        limit = _limit(goal, best, step)
    return Chain(current, best, editor.pairs, step, editor.work - improved)


def _limit(goal: Goal, best: Candidate, step: float) -> float:
    if goal.promised or goal.met_by(best):
        return goal.enough
    return max(goal.enough, best.distortion - step * max(best.distortion - 1, 0.02))


def _to_watch(audit: Stretches, limit: float, *, many: bool) -> tuple[Ints, Ints, Floats]:
    """A few of the worst pairs and more of the shortest bad ones, whose mending mends others."""
    bad = np.flatnonzero(audit.worst > limit)
    near = bad[audit.near_partner[bad] >= 0]
    worst = _spread_out(bad, -audit.worst, audit.worst_partner)[:5]
    near = _spread_out(near, audit.near_distance, audit.near_partner)
    near = near[: max(100, len(audit.worst) // 3) if many else 20]
    partners = np.concatenate([audit.worst_partner[worst], audit.near_partner[near]])
    distances = np.concatenate([audit.worst_distance[worst], audit.near_distance[near]])
    return ints(np.concatenate([worst, near])), partners, distances


def _spread_out(terminals: Longs, keys: Floats, partners: Ints) -> Longs:
    """In order of key, one for each partner: a terminal that is cut off is everyone's worst."""
    terminals = terminals[np.argsort(keys[terminals], kind="stable")]
    return terminals[np.sort(np.unique(partners[terminals], return_index=True)[1])]
