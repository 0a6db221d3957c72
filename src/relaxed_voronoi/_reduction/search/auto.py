"""The method `auto`: the best of the paper's methods, improved by chains of local search."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from ..._clustering.on_graphs.run import Instance
from ..._errors import counted, notice
from ..._graph.graph import network
from ..._paths.table import DistanceIndex
from ..._runtime.arrays import Floats, ints
from ..._runtime.progress import Deadline, interruptible, report
from ..._runtime.workers import spread
from ..stretches import Truth
from ..thinning import thinned
from .chain import Chain, Lap, advance
from .editor import Terrain
from .finish import compacted, finest
from .goal import Candidate, Goal
from .landmarks import choose_landmarks
from .schedule import Counted, Effort, Stint, Timed
from .skeleton import Skeleton
from .sparing import spare
from .starts import beside_closed, list_starts, try_start
from .tuning import TUNING

#: Beyond this many terminals, an audit takes so long that the user should hear of it.
_MANY_TERMINALS = 50_000
#: The share of a time limit for the paper's methods, without a promise and with one.
_STARTS_SHARE = {False: 0.25, True: 0.05}


class Searcher:
    """What all searches on one graph and its terminals share."""

    def __init__(
        self,
        instance: Instance,
        seed: int,
        deadline: Deadline,
        demand: Floats | None = None,
        promised: bool = False,
    ) -> None:
        arrays, terminals = network(instance.graph), instance.terminals.vertices
        if len(terminals) > _MANY_TERMINALS:
            notice(
                f"the search audits all pairs of {len(terminals):,} terminals, which takes long. "
                'The method "log-k" needs no audit'
            )
        report("Preparing the search")
        self._instance, self._seed = instance, seed
        self._closed = int(arrays.is_closed(terminals).sum())
        self._anchors = len(instance.kept) - len(terminals)
        reachable = instance.nearest.terminal >= 0
        self._skeleton = Skeleton.of(arrays, instance.kept, reachable, instance.constraints)
        self.truth = Truth.of(arrays, terminals, demand=demand, reused=True)
        graph = self._skeleton.network.two_way
        self._effort = Effort.of(graph.size, len(graph.heads), len(terminals))
        self._start, self._start_seconds = self._best_start(deadline, _STARTS_SHARE[promised])
        index = DistanceIndex.build(self._start.minor, ints(np.arange(len(terminals))))
        self._effort = self._effort._replace(audit=self._effort.audit + index.work)

    def search(self, goal: Goal, deadline: Deadline, thin: bool = True) -> Candidate:
        """The best that can be found in the time, or with a fixed amount of work.

        With `thin`, it is left without the edges that the goal can spare. Groups can make a
        promise impossible, and then the result does not meet it.
        """
        goal, unasked = self._suited(goal), goal.most_junctions is None
        found = self._start
        if not goal.perfect(found):
            best = start = self._skeleton.lowered(found)
            most = goal.most_junctions or 0
            if self._closed and most > self._anchors:
                free = most - self._anchors
                beside = beside_closed(self._terrain, self.truth, start.kept, free, self._seed)
                best = min(best, beside, key=goal.rank)
            if unasked and best.stretches.lost:
                best = self._improved(Goal.routes(most), best, deadline, share=0.3)
                goal = goal._replace(most_junctions=max(most, best.junctions))
            best = self._improved(goal, best, deadline)
            report("Finishing")
            found = found if best is start else self._finished(goal, best)
        if unasked:
            self._notice_junctions(found)
        return self._thinned(goal, found, deadline) if thin else found

    def _suited(self, goal: Goal) -> Goal:
        """The goal with what the instance adds: demand, closed terminals and regions' junctions."""
        most = self._closed + self._anchors if goal.most_junctions is None else goal.most_junctions
        if most < self._anchors:
            notice(
                f"kept {counted(self._anchors, 'junction')}, not {most:,}: no cluster may cross a "
                "region's border"
            )
        goal = goal._replace(most_junctions=max(most, self._anchors), few_junctions=self._anchors)
        return goal if self.truth.demand is None else goal.with_demand()

    def _improved(
        self, goal: Goal, start: Candidate, deadline: Deadline, share: float = 1.0
    ) -> Candidate:
        """On the skeleton: the chains' best or, if that is allowed and they fail, the finest."""
        best = start
        with interruptible():
            for best, fraction in self._laps(goal, start, deadline, share):
                report(f"Searching: {_described(goal, best)}", fraction)
        finest_junctions = int(self._skeleton.constraints.group.max()) + 1 - self.truth.count
        if goal.met_by(best) or finest_junctions > (goal.most_junctions or 0):
            return best
        if goal.promised and goal.met_by(self._finest):
            notice(
                "the search ended before it met its goal, so only dead ends and chains are "
                "contracted. More time gives far fewer junctions"
            )
        return min(best, self._finest, key=goal.rank)

    def _finished(self, goal: Goal, best: Candidate) -> Candidate:
        lifted = self._skeleton.lifted(best)
        found = [lifted, self._start]
        if len(best.kept) < len(best.labels):
            found.insert(0, compacted(self._instance, self.truth, lifted))
        # Not even rounding may make the result worse than a method that was tried.
        worst = max(self._start.distortion, goal.enough)
        return min((c for c in found if c.distortion <= worst), key=goal.rank)

    def _thinned(self, goal: Goal, found: Candidate, deadline: Deadline) -> Candidate:
        """Without a promise, edges go only from a minor with junctions, and no figure grows."""
        limits = goal.enough, goal.enough_total
        if not goal.promised and found.junctions > self._anchors:
            limits = found.distortion, found.stretches.total if goal.counts_total else np.inf
        elif not (goal.promised and goal.met_by(found)):
            return found
        if deadline.seconds is not None:  # Two audits follow.
            deadline = Deadline(max(0.0, deadline.remaining() - self._start_seconds))
        fewer = thinned(found.minor, self.truth, *limits, deadline)
        if fewer is found.minor:
            return found
        return found._replace(minor=fewer, stretches=self.truth.measure(fewer))

    def _notice_junctions(self, found: Candidate) -> None:
        if kept := found.junctions - self._anchors:
            closed = counted(self._closed, "closed terminal")
            reason = f"no route may pass through the {closed}"
            if kept > self._closed:
                reason = f"{reason}, and " * bool(self._closed) + "with fewer, routes were lost"
            notice(
                f"kept {counted(kept, 'junction')}, as {reason}. To choose, give --max-junctions "
                "or --max-distortion (max_junctions=, max_distortion=)"
            )

    def _best_start(self, deadline: Deadline, share: float) -> tuple[Candidate, float]:
        """Also gives how long one start takes."""
        instance, goal = self._instance, self._suited(Goal.of(None, None))
        each = self._effort.audit + 30 * len(network(instance.graph).two_way.heads)
        starts = list_starts(instance, self._seed)[: max(2, self._effort.usual // each)]
        began = deadline.elapsed()
        best = try_start(instance, self.truth, starts[0])
        seconds = deadline.elapsed() - began
        hurried = deadline.seconds is not None and share * deadline.remaining() < 2 * seconds
        others = [] if goal.perfect(best) or hurried else starts[1:]
        activity = "Trying the paper's methods"
        with interruptible():
            results = spread(try_start, (instance, self.truth), others, activity=activity)
            for done, found in enumerate(results, 2):
                best = min(best, found, key=goal.rank)
                seconds = min(seconds, (deadline.elapsed() - began) / done)
                if share * deadline.remaining() < deadline.elapsed():
                    break
        return best, seconds

    @cached_property
    def _terrain(self) -> Terrain:
        terminals = self._skeleton.hosts[self._instance.terminals.vertices]
        landmarks = choose_landmarks(self._skeleton.network, terminals)
        return Terrain(self._skeleton, landmarks, len(terminals), TUNING)

    @cached_property
    def _finest(self) -> Candidate:
        """It meets every goal, unless groups stand in the way."""
        return finest(self._skeleton, self.truth, self._skeleton.lowered(self._start))

    def _laps(
        self, goal: Goal, start: Candidate, deadline: Deadline, share: float
    ) -> Iterator[tuple[Candidate, float]]:
        """After each lap of all chains: the best so far, and the share of the effort used."""
        schedule: Counted | Timed = Counted(self._effort, goal)
        if deadline.seconds is not None:
            schedule = Timed(self._effort, goal, deadline, 4 * self._start_seconds)
        chains = [Chain.at(start, TUNING)] * schedule.width
        for lap, stint in enumerate(schedule.stints(), 1):
            if deadline.passed() or goal.perfect(chains[0].best):
                return
            chains = _select(self._lap(advance, goal, chains, (lap, 0), stint), goal)
            leader = chains[0]
            yield leader.best, min(stint.end, 1)
            if schedule.over(stint, leader.idle) or stint.end >= share:
                owing = goal.promised and not goal.met_by(leader.best)
                if not owing or (self._instance.constraints and not goal.met_by(self._finest)):
                    break
        leader = chains[0]
        for lap, stint in enumerate(schedule.last_stints() if goal.met_by(leader.best) else ()):
            if deadline.passed() or goal.perfect(leader.best):
                return
            chains = self._lap(spare, goal, [leader] * schedule.width, (lap, 1), stint)
            leader = min(chains, key=Chain.size)
            yield leader.best, 1

    def _lap(
        self,
        walk: Callable[[Terrain, Truth, Effort, Goal, Lap], Chain],
        goal: Goal,
        chains: list[Chain],
        number: tuple[int, int],
        stint: Stint,
    ) -> list[Chain]:
        seeds = np.random.default_rng((self._seed, *number)).integers(2**62, size=len(chains))
        laps = [Lap(c, seed, stint) for c, seed in zip(chains, seeds.tolist(), strict=True)]
        return list(spread(walk, (self._terrain, self.truth, self._effort, goal), laps))


def _described(goal: Goal, found: Candidate) -> str:
    figure = f"distortion {found.distortion:.3f}"
    if goal.counts_total:
        figure = f"total stretch {found.stretches.total:.3f}"
    return figure + f" with {counted(found.junctions, 'junction')}" * bool(found.junctions)


def _select(chains: list[Chain], goal: Goal) -> list[Chain]:
    """The leader first. Those in the worse half that trail it go on from where it is."""
    chains = sorted(chains, key=lambda chain: goal.rank(chain.best))
    leader, half = chains[0], (len(chains) + 1) // 2
    standing = goal.standing(leader.best)
    return chains[:half] + [
        c if goal.standing(c.best) == standing else leader for c in chains[half:]
    ]
