"""The search's last laps: among minors that meet the goal, find one that needs fewer edges.

Which edges a minor needs depends mostly on where its junctions stand. So they drift, or go and come
back elsewhere, and each outcome is thinned to count its edges.
"""

import math

from ..._runtime.progress import Deadline
from ..stretches import Truth
from ..thinning import needed_edges
from .chain import Chain, Lap, to_watch
from .editor import Editor, Terrain
from .goal import Candidate, Goal
from .schedule import Effort
from .state import Orders
from .tuning import Tuning

#: How many times a walk may mend what an audit has found, before its outcome is given up.
_MENDINGS = 4
#: The least work of the walk between two outcomes.
_STRIDE = 800_000


def spare(terrain: Terrain, truth: Truth, effort: Effort, goal: Goal, lap: Lap) -> Chain:
    """Go on from each outcome that has no more junctions and, with as many, no more edges."""
    chain, seed, stint = lap
    deadline, editor = Deadline(stint.seconds), Editor(terrain, chain.pairs, seed)
    while editor.work < stint.work and not deadline.passed():
        found: Candidate | None = chain.best
        if chain.edges < math.inf:
            found = _another(editor, terrain.tuning, truth, effort, goal, chain.best, deadline)
        if found is not None:
            edges, work = needed_edges(found.minor, truth, goal.enough, deadline)
            editor.charge(work)
            chain = min(chain._replace(best=found, edges=edges), chain, key=Chain.size)
    return chain._replace(pairs=editor.pairs)


def _another(
    editor: Editor,
    tuned: Tuning,
    truth: Truth,
    effort: Effort,
    goal: Goal,
    start: Candidate,
    deadline: Deadline,
) -> Candidate | None:
    """A minor near `start` that meets the goal too, with no more junctions."""
    orders = Orders(start.junctions, start.junctions, tuned.patience, tuned.least_gain)
    editor.load(start.kept, start.labels, start.minor)
    for mending in range(_MENDINGS):
        editor.set_limit(goal.enough)
        editor.walk(orders, 0, 20 * effort.audit, deadline)  # Routes the watched pairs.
        if not mending:
            editor.walk(orders, _STRIDE, _STRIDE + 10 * effort.audit, deadline)
        if deadline.passed():
            break
        kept, labels, minor = editor.snapshot()
        found = Candidate(kept, labels, minor, truth.measure(minor, goal.enough))
        editor.charge(effort.audit)
        if goal.met_by(found):
            return found
        editor.watch(*to_watch(found.stretches, goal.enough, many=True))
    return None
