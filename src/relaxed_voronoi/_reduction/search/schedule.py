"""How a search's effort is cut into laps: by counted work, or by the clock."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..._runtime.progress import Deadline
from ..._runtime.workers import worker_count
from .goal import Goal

#: How many times more work a chain does if it may keep junctions.
_JUNCTION_FACTOR = 5
#: Chains with less work than this are mostly Python, so that more of them take more time.
_BRIEF_WORK = 4_000_000
#: With a time limit, it ends early after this many times that work without progress.
_IDLE_FACTOR = 40
#: Without one, it gives up on a promise only after this many times that work.
_OVERTIME = 10
#: Dropping edges takes about as long as this many audits; and this many until the first goes.
_THINNING_AUDITS, _FIRST_EDGE_AUDITS = 40, 10
#: The share of the effort that goes into `spare`, if that thins so many minors; and its laps.
_SPARING_SHARE, _FEWEST_THINNED, _SPARING_LAPS = 0.25, 6, 3
#: About how long a unit of work takes.
_SECONDS = 1e-8


class Effort(NamedTuple):
    """In a walk's units of work."""

    audit: int
    #: A chain's work without junctions and without a time limit.
    usual: int
    #: The same for annealing, which a small graph needs more of.
    patient: int

    @classmethod
    def of(cls, vertices: int, arcs: int, terminals: int) -> "Effort":
        """A blink on a small graph, seconds on a regional network, and never much more."""
        most = min(max(3000 * arcs, 150_000_000), 800_000_000)
        size = 1000 * arcs + 3000 * terminals**2
        usual, patient = (min(1_500_000 + factor * size, most) for factor in (1, 5))
        return cls(80_000 + terminals * (terminals + 300) + 2 * vertices, usual, patient)

    def budget(self, goal: Goal) -> int:
        work = self.patient if goal.promises_total else self.usual
        return max(_JUNCTION_FACTOR * work, 50 * self.audit) if goal.most_junctions else work

    def sparing(self, goal: Goal, work: float) -> float:
        """How much of `work` goes into the last laps, which look for fewer edges."""
        if not goal.promised or goal.counts_total or goal.enough == math.inf:
            return 0
        work *= _SPARING_SHARE
        return work if work >= _FEWEST_THINNED * _THINNING_AUDITS * self.audit else 0


class Stint(NamedTuple):
    """The effort of one lap, which ends with the first of `work` and `seconds` to run out."""

    work: int
    seconds: float | None
    #: The share of the whole search that is over when the lap begins, and when it ends.
    begin: float
    end: float

    def progress(self, work: int, deadline: Deadline) -> float:
        done = max(work / self.work, deadline.elapsed() / self.seconds if self.seconds else 0)
        return self.begin + done * (self.end - self.begin)

    def left(self, work: int, deadline: Deadline) -> float:
        """About how much work the whole search has left, at this lap's pace."""
        progress = self.progress(work, deadline)
        return (
            work * (1 - progress) / (progress - self.begin) if progress > self.begin else math.inf
        )


class Counted:
    """A fixed amount of work in a fixed number of chains: one result on any number of threads."""

    def __init__(self, effort: Effort, goal: Goal) -> None:
        self._budget, self._audit = effort.budget(goal), effort.audit
        self._sparing = int(effort.sparing(goal, self._budget))
        self.width = 2 if goal.most_junctions or self._budget < _BRIEF_WORK else 4

    def stints(self) -> Iterator[Stint]:
        laps = min(max(self._budget // (50 * self._audit), 1), 8)
        for lap in range(_OVERTIME * laps if self._budget >= 4 * self._audit else 0):
            yield Stint(self._budget // laps, None, lap / laps, (lap + 1) / laps)

    def over(self, stint: Stint, idle: int) -> bool:
        """Whether a search may end that owes nothing."""
        return stint.end >= 1

    def last_stints(self) -> Iterator[Stint]:
        for _ in range(_SPARING_LAPS if self._sparing else 0):
            yield Stint(self._sparing // _SPARING_LAPS, None, 1, 1)


class Timed:
    """A chain on each worker, until the deadline but for what it takes to finish.

    The time to spare and drop edges is kept back too, unless a promise is still unmet by then.
    """

    def __init__(self, effort: Effort, goal: Goal, deadline: Deadline, finishing: float) -> None:
        self._budget, self._deadline, self._finishing = effort.budget(goal), deadline, finishing
        left = deadline.remaining() - finishing
        audit = effort.audit * _SECONDS
        thinning = min(left / 10, 0.3 + _THINNING_AUDITS * audit)
        useful = goal.most_junctions and thinning > _FIRST_EDGE_AUDITS * audit
        self._thinning = thinning if useful else 0.0
        self._sparing = effort.sparing(goal, left / _SECONDS) * _SECONDS
        self._began, self._span = deadline.elapsed(), left - self._thinning - self._sparing
        if goal.counts_total:  # It must cool down before it would be found idle.
            self._span = min(self._span, _IDLE_FACTOR * self._budget * _SECONDS)
        self._usual = max(min(self._span / 10, 2), min(80 * audit, 8), 20 * audit)
        self.width = worker_count()

    def stints(self) -> Iterator[Stint]:
        while (left := self._deadline.remaining() - self._finishing) > 0:
            begin = self._share(0)
            seconds = min(self._usual, (1 - begin) * self._span if begin < 1 else left, left)
            yield Stint(10 * self._budget, seconds, begin, self._share(seconds))

    def over(self, stint: Stint, idle: int) -> bool:
        return self._share(0) >= 1 or idle > _IDLE_FACTOR * self._budget

    def last_stints(self) -> Iterator[Stint]:
        for laps in range(_SPARING_LAPS if self._sparing else 0, 0, -1):
            left = self._deadline.remaining() - self._finishing - self._thinning
            if left > 0:
                yield Stint(3 * self._budget, min(left, self._sparing) / laps, 1, 1)

    def _share(self, ahead: float) -> float:
        return (self._deadline.elapsed() + ahead - self._began) / self._span
