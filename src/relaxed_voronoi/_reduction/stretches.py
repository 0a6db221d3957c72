"""The stretch of every ordered pair of terminals, measured in blocks to keep memory linear."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._graph.network import Network
from .._paths.table import DistanceIndex
from .._runtime.arrays import Floats, FloatTable, Ints, Longs, LongTable, floats
from .._runtime.kernel import inlined, kernel
from .._runtime.workers import blocks, spread

#: Bin BINS + i of the histogram holds the stretches s with i <= BINS (1 - 1 / s) < i + 1, and bin
#: i below those the ones with i <= BINS s < i + 1.
BINS = 4096
#: A search measures many minors, and keeps the true distances if they take no more bytes.
_KEPT_BYTES = 400e6
#: Stands for a demand of 1 for each pair.
_EVEN = np.zeros((0, 0))
#: The columns of `Stretches.tallies`. The first four are sums weighted by demand.
_TRIPS, _TRUE, _REDUCED, _ERROR, _STRANDED, _LEAST, _GREATEST = range(7)


class Stretches(NamedTuple):
    """For each terminal, over the trips that leave it and have a route in the original graph."""

    #: The greatest stretch or, if measured either way, the greatest of it and its inverse.
    worst: Floats
    #: Where that trip leads, or -1 if there is none; and its true distance.
    worst_partner: Ints
    worst_distance: Floats
    #: The nearest terminal to which the trip is lost or over the limit given, or -1; and how far.
    near_partner: Ints
    near_distance: Floats
    stretch_sums: Floats
    #: A row with the counts for `lost` and `unbounded`.
    endless: LongTable
    #: A row of sums and extremes, which the properties read. NaN if measured without `totals`.
    tallies: FloatTable
    #: Over all ordered pairs.
    histogram: Longs

    @property
    def distortion(self) -> float:
        """Infinite if a pair has lost its route."""
        return max(1.0, float(self.worst.max()))

    @property
    def has_totals(self) -> bool:
        """If not, the figures that come from `tallies` are not known."""
        return not np.isnan(self.tallies[0, 0])

    @property
    def least(self) -> float:
        return float(self.tallies[:, _LEAST].min()) if self.histogram.any() else 1.0

    @property
    def greatest(self) -> float:
        return float(self.tallies[:, _GREATEST].max()) if self.histogram.any() else 1.0

    @property
    def mean(self) -> float:
        pairs = int(self.histogram.sum())
        return float(self.stretch_sums.sum()) / pairs if pairs else 1.0

    @property
    def mean_error(self) -> float:
        """The mean of |stretch - 1|, weighted by demand."""
        trips = self._sum(_TRIPS)
        return self._sum(_ERROR) / trips if trips else 0.0

    @property
    def total(self) -> float:
        """The reduced length of all trips over their true length. See `lost` for other pairs."""
        true, reduced = self._sum(_TRUE), self._sum(_REDUCED)
        return reduced / true if true else np.inf if reduced else 1.0

    @property
    def true_length(self) -> float:
        """Of all trips together."""
        return self._sum(_TRUE)

    @property
    def lost(self) -> int:
        """How many ordered pairs have lost their route, with or without demand."""
        return int(self.endless[:, 0].sum())

    @property
    def lost_pair(self) -> tuple[int, int]:
        """A trip that has lost its route, if any has and no limit was given."""
        source = int(np.argmax(self.endless[:, 0]))
        return source, int(self.near_partner[source])

    @property
    def unbounded(self) -> int:
        """How many have an infinite stretch: those, and any that are 0 apart on one side only."""
        return int(self.endless[:, 1].sum())

    @property
    def stranded(self) -> float:
        """The demand between terminals that have no route in the original graph."""
        return self._sum(_STRANDED)

    def _sum(self, column: int) -> float:
        return float(self.tallies[:, column].sum())


class _Terms(NamedTuple):
    limit: float
    totals: bool
    either_way: bool


class _Trips(NamedTuple):
    """Entry (i, j) is about the trip to terminal i from terminal `first` + j."""

    true: FloatTable
    reduced: FloatTable
    demand: FloatTable
    first: int


@dataclass(frozen=True, eq=False)
class Truth:
    """The terminals' distances in the original graph, against which minors are measured."""

    index: DistanceIndex
    parts: list[slice]
    #: The blocks of columns by their first terminal, if they are kept.
    columns: dict[int, Floats] | None
    #: Entry (i, j) is the trips from terminal i to terminal j. None stands for 1 each.
    demand: Floats | None = None

    @classmethod
    def of(
        cls, graph: Network, terminals: Ints, *, demand: Floats | None = None, reused: bool = False
    ) -> "Truth":
        index, count = DistanceIndex.build(graph, terminals), len(terminals)
        if reused and 8 * count**2 <= _KEPT_BYTES:
            parts = blocks(count, 128)
            activity = "Computing distances"
            columns = spread(DistanceIndex.columns, (index,), parts, activity=activity)
            kept = {p.start: c for p, c in zip(parts, columns, strict=True)}
            return cls(index, parts, kept, demand)
        return cls(index, index.blocks(), None, demand)

    @property
    def count(self) -> int:
        """The number of terminals."""
        return len(self.index.terminals)

    def leaving(self, block: slice) -> Floats:
        """For one of `parts`: entry (i, j) is the distance to terminal i from the block's j."""
        return self.index.columns(block) if self.columns is None else self.columns[block.start]

    def rows(self, sources: Ints) -> tuple[Floats, Floats]:
        """For the trips from these terminals to each: the true distances, and the demand.

        That is 0 from a terminal to itself, and where there is no route.
        """
        true = np.empty((len(sources), self.count))
        for part in self.parts:
            if (inside := (part.start <= sources) & (sources < part.stop)).any():
                true[inside] = self.leaving(part)[:, sources[inside] - part.start].T
        demand = np.where(true < np.inf, 1.0 if self.demand is None else self.demand[sources], 0.0)
        demand[np.arange(len(sources)), sources] = 0
        return true, demand

    def measure(
        self,
        minor: Network,
        limit: float = np.inf,
        activity: str | None = None,
        *,
        totals: bool = False,
        either_way: bool = False,
    ) -> Stretches:
        """The stretches in a minor whose first vertices are the terminals.

        With true weights only rounding can make a trip too short, so that counts as a stretch of
        1. Other weights must be measured `either_way`. A search saves time by
        leaving out the `totals`, unless there is demand or the true distances are not kept.
        """
        reduced = DistanceIndex.build(minor, np.arange(self.count, dtype=np.int32))
        local = self.columns is not None  # Too brief to ship.
        totals = totals or either_way or self.demand is not None or not local
        arguments = (self, reduced, _Terms(float(limit), totals, either_way))
        histogram, parts = np.zeros(2 * BINS, np.int64), []
        for part in spread(_measure_block, arguments, self.parts, activity=activity, local=local):
            histogram += part.histogram
            parts.append(part[:-1])
        return Stretches._make([*map(np.concatenate, zip(*parts, strict=True)), histogram])


def _measure_block(truth: Truth, reduced: DistanceIndex, terms: _Terms, block: slice) -> Stretches:
    width = block.stop - block.start
    result = Stretches(
        np.zeros(width),
        np.full(width, -1, np.int32),
        np.zeros(width),
        np.full(width, -1, np.int32),
        np.full(width, np.inf),
        np.zeros(width),
        np.zeros((width, 2), np.int64),
        np.full((width, _GREATEST + 1), np.nan),
        np.zeros(2 * BINS, np.int64),
    )
    demand = _EVEN if truth.demand is None else floats(truth.demand[block].T)
    trips = _Trips(truth.leaving(block), reduced.columns(block), demand, block.start)
    _compare(trips, terms, result)
    if terms.totals:
        result.tallies[:], result.tallies[:, _LEAST] = 0, np.inf
        _tally(trips, terms.either_way, result.tallies)
    return result


@inlined
def _stretch(true: float, reduced: float, either_way: bool) -> float:
    return reduced / true if reduced > true or (either_way and reduced < true) else 1.0


@kernel
def _compare(trips: _Trips, terms: _Terms, result: Stretches) -> None:
    true, reduced, _, first = trips
    for other in range(true.shape[0]):
        for j in range(true.shape[1]):
            distance = true[other, j]
            if other == first + j or distance == np.inf:
                continue
            ratio = stretch = _stretch(distance, reduced[other, j], terms.either_way)
            result.stretch_sums[j] += stretch
            if terms.either_way and stretch < 1:
                ratio = 1 / stretch
                result.histogram[int(BINS * stretch)] += 1
            else:
                result.histogram[BINS + min(BINS - 1, int(BINS - BINS / stretch))] += 1
            if ratio > result.worst[j]:
                result.worst[j], result.worst_partner[j] = ratio, other
                result.worst_distance[j] = distance
            over = ratio > terms.limit
            if ratio == np.inf:
                over |= reduced[other, j] == np.inf
                result.endless[j, 0] += reduced[other, j] == np.inf
                result.endless[j, 1] += 1
            if over and distance < result.near_distance[j]:
                result.near_distance[j], result.near_partner[j] = distance, other


@kernel
def _tally(trips: _Trips, either_way: bool, tallies: FloatTable) -> None:
    true, reduced, demand, first = trips
    for other in range(true.shape[0]):
        for j in range(true.shape[1]):
            distance, length, tally = true[other, j], reduced[other, j], tallies[j]
            weight = demand[other, j] if len(demand) else 1.0
            if distance == np.inf:
                tally[_STRANDED] += weight
            elif other != first + j:
                stretch = _stretch(distance, length, either_way)
                tally[_LEAST] = min(tally[_LEAST], stretch)
                tally[_GREATEST] = max(tally[_GREATEST], stretch)
                if weight > 0:
                    tally[_TRIPS] += weight
                    tally[_TRUE] += weight * distance
                    tally[_REDUCED] += weight * (distance if stretch == 1 else length)
                    tally[_ERROR] += weight * abs(stretch - 1)
