"""The method `auto`: the best of the paper's methods, improved by chains of local search."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import count

import numpy as np

from ..._clustering.on_graphs.run import Instance
from ..._errors import counted, notice
from ..._graph.graph import two_way
from ..._graph.network import Network
from ..._runtime.arrays import ints
from ..._runtime.progress import Deadline, interruptible, report
from ..._runtime.workers import spread, worker_count
from ..stretches import Truth, search_work
from .chain import Chain, Lap, Terrain, advance
from .finish import finished, lossless
from .goal import Candidate, Goal
from .router import choose_landmarks
from .skeleton import Skeleton
from .starts import list_starts, try_start

#: How many times more work a chain does if it may keep junctions.
_JUNCTION_FACTOR = 5
#: Chains with less work than this are mostly Python, so that more of them take more time.
_BRIEF_WORK = 4_000_000
#: With a time limit, it ends early after this many times that work without progress.
_IDLE_FACTOR = 40
#: Without one, it gives up on a promised distortion only after this many times that work.
_OVERTIME = 10
#: Beyond this many terminals, an audit takes so long that the user should hear of it.
_MANY_TERMINALS = 50_000


class Searcher:
    """What all searches on one graph and its terminals share."""

    def __init__(self, instance: Instance, seed: int, deadline: Deadline) -> None:
        graph, terminals = two_way(instance.graph), instance.terminals.vertices
        if len(terminals) > _MANY_TERMINALS:
            notice(
                f"the search audits all pairs of {len(terminals):,} terminals, which takes long. "
                'The method "log-k" needs no audit'
            )
        report("Preparing the search")
        self._instance, self._seed = instance, seed
        self._skeleton = Skeleton.of(graph, terminals, instance.nearest.terminal >= 0)
        self._truth = Truth.of(Network.of(graph), terminals, reused=True)
        size, arcs = self._skeleton.graph.size, len(self._skeleton.graph.heads)
        self._audit_work = 80_000 + len(terminals) * (len(terminals) + 300) + 2 * size
        self._work = _usual_work(arcs, len(terminals))
        self._start, self._start_seconds = self._best_start(deadline)
        self._audit_work += search_work(Network.of(self._start.minor), len(terminals))

    def search(self, goal: Goal, deadline: Deadline) -> Candidate:
        """The best that can be found in the time, or with a fixed amount of work."""
        if goal.perfect(self._start):
            return self._start
        best = start = self._skeleton.lowered(self._start)
        with interruptible():
            for best, fraction in self._laps(goal, start, deadline):
                junctions = f" with {counted(best.junctions, 'junction')}" * bool(best.junctions)
                report(f"Searching: distortion {best.distortion:.3f}{junctions}", fraction)
        report("Finishing")
        spare = self._skeleton.graph.size - len(start.kept)
        if spare <= goal.most_junctions and not goal.met_by(best):
            if goal.promised:
                notice(
                    "the search ended before it met the distortion asked for, so only dead ends "
                    "and chains are contracted. More time gives far fewer junctions"
                )
            return lossless(self._skeleton, self._truth)
        found = [self._start]
        if best is not start:
            found.append(self._skeleton.lifted(best))
            found.append(finished(two_way(self._instance.graph), self._truth, found[1], deadline))
        # Not even rounding may make the result worse than a method that was tried.
        worst = max(self._start.distortion, goal.enough)
        allowed: list[Candidate] = [c for c in reversed(found) if c.distortion <= worst]
        return min(allowed, key=goal.rank)

    def _best_start(self, deadline: Deadline) -> tuple[Candidate, float]:
        """Also gives how long one start takes."""
        instance, goal = self._instance, Goal.of(None, None)
        each = self._audit_work + 30 * len(two_way(instance.graph).heads)
        starts = list_starts(instance, self._seed)[: max(2, self._work // each)]
        began = deadline.elapsed()
        best = try_start(instance, self._truth, starts[0])
        seconds = deadline.elapsed() - began
        hurried = deadline.seconds is not None and deadline.remaining() < 2 * seconds
        others = [] if goal.perfect(best) or hurried else starts[1:]
        activity = "Trying the paper's methods"
        with interruptible():
            results = spread(try_start, (instance, self._truth), others, activity=activity)
            for done, found in enumerate(results, 2):
                best = min(best, found, key=goal.rank)
                seconds = min(seconds, (deadline.elapsed() - began) / done)
                if deadline.remaining() < 4 * deadline.elapsed():
                    break
        return best, seconds

    @cached_property
    def _terrain(self) -> Terrain:
        graph = self._skeleton.graph
        terminals = ints(self._skeleton.anchors[self._instance.terminals.vertices])
        return Terrain(graph, choose_landmarks(graph, terminals), self._audit_work)

    def _laps(
        self, goal: Goal, start: Candidate, deadline: Deadline
    ) -> Iterator[tuple[Candidate, float]]:
        """After each lap of all chains: the best so far, and the share of the effort used."""
        budget = self._work * (_JUNCTION_FACTOR if goal.most_junctions else 1)
        if goal.most_junctions:
            budget = max(budget, 50 * self._audit_work)
        if deadline.seconds is None and budget < 4 * self._audit_work:
            return
        laps = min(max(budget // (50 * self._audit_work), 1), 8)
        # A fixed number of chains keeps the result the same on any number of threads.
        width = 2 if goal.most_junctions or budget < _BRIEF_WORK else 4
        width = worker_count() if deadline.seconds else width
        chains, fraction = [Chain.at(start)] * width, 0.0
        for lap in count(1):
            work, seconds = budget // laps, None
            behind = goal.promised and not goal.met_by(chains[0].best)
            # Time is kept back to finish, and more if it may come to the lossless minor.
            reserve = max(4 * self._start_seconds, behind * (deadline.seconds or 0) / 10)
            if deadline.remaining() <= reserve:
                return
            if deadline.seconds is not None:
                usual = max(min(deadline.seconds / 10, 2), reserve)
                work, seconds = 10 * budget, min(usual, deadline.remaining() - reserve)
            patience = _patience(behind * fraction * (2 if deadline.seconds else 1))
            seeds = np.random.default_rng((self._seed, lap)).integers(2**62, size=width).tolist()
            items = [Lap(c, s, work, seconds, patience) for c, s in zip(chains, seeds, strict=True)]
            chains = _select(list(spread(advance, (self._terrain, self._truth, goal), items)), goal)
            leader = chains[0]
            fraction = deadline.elapsed() / deadline.seconds if deadline.seconds else lap / laps
            yield leader.best, min(fraction, 1)
            behind = goal.promised and not goal.met_by(leader.best)
            done = fraction >= 1 or goal.perfect(leader.best) or leader.idle > _IDLE_FACTOR * budget
            if fraction >= _OVERTIME if behind else done:
                return


def _usual_work(arcs: int, terminals: int) -> int:
    """A chain's work without a time limit, in units of about ten nanoseconds.

    That is a blink on a small graph, seconds on a regional network, and never much more.
    """
    most = min(max(3000 * arcs, 150_000_000), 800_000_000)
    return min(1_500_000 + 1000 * arcs + 3000 * terminals**2, most)


def _patience(fraction: float) -> float:
    """Junctions come more readily as the effort runs out with the promise still unmet."""
    return max(1.0, 50 * math.exp(-10 * max(0.0, fraction - 0.25)))


def _select(chains: list[Chain], goal: Goal) -> list[Chain]:
    """The leader first. Those in the worse half that trail it go on from where it is."""
    chains = sorted(chains, key=lambda chain: goal.rank(chain.best))
    leader, half = chains[0], (len(chains) + 1) // 2
    standing = goal.standing(leader.best)
    return chains[:half] + [
        c if goal.standing(c.best) == standing else leader for c in chains[half:]
    ]
