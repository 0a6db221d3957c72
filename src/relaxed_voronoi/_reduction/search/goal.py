"""What a search is after, and how its candidates compare."""

import math
from typing import NamedTuple

from ..._graph.network import Network
from ..._runtime.arrays import Ints
from ..stretches import Stretches

#: A stretch up to this is 1, but for rounding.
LOSSLESS = 1 + 1e-10
#: More junctions than any graph has.
ANY = 2**31


class Candidate(NamedTuple):
    """A partition with its minor and its exact audit."""

    kept: Ints
    labels: Ints
    minor: Network
    stretches: Stretches

    @property
    def distortion(self) -> float:
        return self.stretches.distortion

    @property
    def junctions(self) -> int:
        return len(self.kept) - len(self.stretches.worst)


class Goal(NamedTuple):
    """The least stretch with `most_junctions`; and once that is enough, the fewest of them.

    A minor that loses a route meets no goal.
    """

    #: The distortion and the total stretch that are enough. Infinite where one does not count.
    enough: float
    enough_total: float
    #: None leaves it to the search, which keeps what closed terminals and routes need.
    most_junctions: int | None
    #: Whether enough must be reached, whatever that takes.
    promised: bool
    #: With no more junctions than this, there is no use in looking for fewer.
    few_junctions: int = 0

    @classmethod
    def of(
        cls,
        max_distortion: float | None,
        max_junctions: int | None,
        max_total_stretch: float | None = None,
    ) -> "Goal":
        if max_distortion is None and max_total_stretch is None:
            return cls(LOSSLESS, math.inf, max_junctions and min(max_junctions, ANY), False)
        limits = (max(limit or math.inf, LOSSLESS) for limit in (max_distortion, max_total_stretch))
        return cls(next(limits), next(limits), ANY, True)

    @classmethod
    def routes(cls, few_junctions: int) -> "Goal":
        """To keep every route, however long."""
        return cls(math.inf, math.inf, ANY, True, few_junctions)

    def with_demand(self) -> "Goal":
        """Where nothing is promised, the trips that people make count, and not the worst one."""
        return self if self.promised else self._replace(enough=math.inf, enough_total=LOSSLESS)

    @property
    def counts_total(self) -> bool:
        return self.enough_total < math.inf

    @property
    def promises_total(self) -> bool:
        return self.promised and self.counts_total

    def met_by(self, candidate: Candidate) -> bool:
        stretches = candidate.stretches
        if stretches.distortion > self.enough or stretches.lost:
            return False
        return not self.counts_total or stretches.total <= self.enough_total

    def perfect(self, candidate: Candidate) -> bool:
        return candidate.junctions <= self.few_junctions and self.met_by(candidate)

    def standing(self, candidate: Candidate) -> tuple[float, ...]:
        """Less is better. Rounding does not count as progress."""
        stretches = candidate.stretches
        if self.met_by(candidate):
            return 0, candidate.junctions
        worst = (stretches.unbounded, candidate.distortion) if self.enough < math.inf else ()
        total = (stretches.total,) if self.counts_total else ()
        return 1, stretches.lost, *(round(figure, 12) for figure in (*worst, *total))

    def rank(self, candidate: Candidate) -> tuple[float, ...]:
        """The standing, with ties going to the lower total, distortion and mean, in that order."""
        stretches = candidate.stretches
        figures = stretches.total if self.counts_total else 1, candidate.distortion, stretches.mean
        return *self.standing(candidate), *(round(figure, 12) for figure in figures)
