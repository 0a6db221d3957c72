"""One line of search, advanced a lap at a time.

A lap depends on its arguments alone, so it may run on any worker.
"""

import math
from typing import NamedTuple

import numpy as np

from ..._runtime.arrays import Floats, Ints, Longs, ints
from ..._runtime.progress import Deadline
from ..stretches import Stretches, Truth
from .editor import Editor, Terrain
from .goal import Candidate, Goal
from .schedule import Effort, Stint
from .state import Orders
from .tally import Records
from .tuning import Tuning
from .watch import new_pairs

#: The limit while some stretch is infinite.
_FINITE = 1e9
#: The share of the effort at which patience has run out.
_PROMISE_DUE = 0.85
#: The most nodes in the trees that follow the total stretch. Beyond it, sources are sampled.
_MOST_NODES = 8_000_000


class Chain(NamedTuple):
    current: Candidate
    best: Candidate
    pairs: Records
    step: float
    price: float
    #: The work done since the best improved.
    idle: int = 0
    #: The share of its junctions that the best last lost.
    shed: float = 0.0
    #: How many edges the best needs, once they have been counted.
    edges: float = math.inf

    @classmethod
    def at(cls, start: Candidate, tuned: Tuning) -> "Chain":
        return cls(start, start, new_pairs(0), tuned.step, tuned.price)

    def size(self) -> tuple[int, float]:
        return self.best.junctions, self.edges


class Lap(NamedTuple):
    chain: Chain
    seed: int
    stint: Stint


def advance(terrain: Terrain, truth: Truth, effort: Effort, goal: Goal, lap: Lap) -> Chain:
    """Walk and audit in turn."""
    (current, best, pairs, step, price, idle, shed, _), seed, stint = lap
    deadline, tuned, rng = Deadline(stint.seconds), terrain.tuning, np.random.default_rng(seed)
    editor = Editor(terrain, pairs, seed)
    _load(editor, truth, goal, current, rng)
    stride = max(3 * effort.audit, min(stint.work // 16, 1_000_000))
    limit = _limit(goal, best, step)
    audit, improved, stepped = truth.measure(current.minor, limit), -idle, 0
    while editor.work < stint.work and not goal.perfect(best) and not deadline.passed():
        editor.watch(*to_watch(audit, limit, many=bool(goal.most_junctions)))
        editor.set_limit(limit)
        editor.set_total(min(audit.total, _FINITE), price)
        orders = _orders(goal, best, tuned, stint.progress(editor.work, deadline))
        met = goal.met_by(best)
        least, most = 0, stride * (10 if met else 3 if goal.promised else 1)
        if met and goal.met_by(current):
            least = stride // 2
            if not goal.counts_total and (batch := int(min(2 * shed, tuned.batch) * orders.enough)):
                # What a batch breaks takes several audits to mend, and that must end in time.
                orders = orders._replace(enough=orders.enough - batch)
                work = min(
                    tuned.batch_audits * effort.audit, stint.left(editor.work, deadline) / 2.5
                )
                least, most = 0, max(stride, int(work))
        editor.walk(orders, least, most, deadline)
        kept, labels, minor = editor.snapshot()
        audit, price = truth.measure(minor, limit), editor.price
        editor.charge(effort.audit)
        found = Candidate(kept, labels, minor, audit)
        if goal.standing(found) < goal.standing(best):
            step = min(tuned.most_step, step * 1.1) if found.distortion <= limit else step
            improved = stepped = editor.work
            shed = 1 - found.junctions / best.junctions if met else 1.0
        elif editor.work - stepped > 12 * stride:
            step, stepped = step / 2 if step > tuned.least_step else tuned.step, editor.work
        best = min(best, found, key=goal.rank)
        free = goal.promised or goal.counts_total
        ruined = not free and found.distortion > tuned.ruined * best.distortion
        current = current if ruined else found
        if ruined or editor.cramped:
            _load(editor, truth, goal, current, rng)
        limit = _limit(goal, best, step)
        if goal.promises_total and price < tuned.stalled and not goal.met_by(best):
            limit = min(limit, _squeezed(goal, current, tuned))
    return Chain(current, best, editor.pairs, step, price, editor.work - improved, shed)


def _load(
    editor: Editor, truth: Truth, goal: Goal, found: Candidate, rng: np.random.Generator
) -> None:
    editor.load(found.kept, found.labels, found.minor)
    if goal.counts_total and truth.demand is not None:
        room = min(len(found.labels), 3 * len(found.kept) // 2 + 64)
        sources = rng.permutation(np.flatnonzero(truth.demand.any(axis=1)))
        sources = ints(sources[: 1 + _MOST_NODES // room])
        editor.count_total(sources, *truth.rows(sources), room)


def _limit(goal: Goal, best: Candidate, step: float) -> float:
    if goal.promised or goal.counts_total or goal.met_by(best):
        return goal.enough
    if best.distortion == math.inf:
        return math.inf if best.stretches.lost else _FINITE
    return max(goal.enough, best.distortion - step * max(best.distortion - 1, 0.02))


def _squeezed(goal: Goal, current: Candidate, tuned: Tuning) -> float:
    """A limit for single trips, where no one junction lowers the total, however cheap it is.

    Watched pairs force their way out of such an optimum, and in the end they bound the total.
    """
    return min(_FINITE, max(goal.enough_total, 1 + tuned.squeeze * (current.distortion - 1)))


def _orders(goal: Goal, best: Candidate, tuned: Tuning, progress: float) -> Orders:
    heat = tuned.hot * (tuned.cold / tuned.hot) ** min(progress, 1)
    # Only the audit says whether the total is met, and it rounds in its own way.
    total = goal.enough_total * (1 - 1e-12)
    enough = most = goal.most_junctions or 0
    if goal.met_by(best):
        # The total is lowered at a junction's price, which needs room to swing.
        enough, most = best.junctions - 1, best.junctions - 1 + goal.counts_total
    elif goal.promised:
        # Junctions come more readily as the effort runs out with the promise still unmet.
        patience = tuned.first_patience_with_total if goal.counts_total else tuned.first_patience
        patience **= 1 - min(progress / _PROMISE_DUE, 1) ** 2
        return Orders(enough, most, patience, -math.inf, total, heat)
    return Orders(enough, most, tuned.patience, tuned.least_gain, total, heat)


def to_watch(audit: Stretches, limit: float, *, many: bool) -> tuple[Ints, Ints, Floats]:
    """A few of the worst pairs and more of the shortest bad ones, whose mending mends others."""
    worst = np.flatnonzero(audit.worst > limit)
    # Once most terminals are content, audits are the dearer part, and each must count.
    if not many or 10 * len(worst) > len(audit.worst):
        worst = _spread_out(worst, -audit.worst, audit.worst_partner)[:5]
    near = np.flatnonzero(audit.near_partner >= 0)
    if many:
        near = near[np.argsort(audit.near_distance[near], kind="stable")]
    else:
        near = _spread_out(near, audit.near_distance, audit.near_partner)[:20]
    partners = np.concatenate([audit.worst_partner[worst], audit.near_partner[near]])
    distances = np.concatenate([audit.worst_distance[worst], audit.near_distance[near]])
    return ints(np.concatenate([worst, near])), partners, distances


def _spread_out(terminals: Longs, keys: Floats, partners: Ints) -> Longs:
    """In order of key, one for each partner: a terminal that is cut off is everyone's worst."""
    terminals = terminals[np.argsort(keys[terminals], kind="stable")]
    return terminals[np.sort(np.unique(partners[terminals], return_index=True)[1])]
