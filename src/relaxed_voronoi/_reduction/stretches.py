"""The stretch of every pair of terminals, measured in blocks so that memory stays linear."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._graph.network import Network
from .._paths.table import DistanceIndex
from .._runtime.arrays import Floats, Ints, Longs
from .._runtime.kernel import kernel
from .._runtime.workers import blocks, spread

#: Bin i of the histogram holds stretches s with i <= BINS (1 - 1 / s) < i + 1.
BINS = 4096
#: A search measures many minors, and keeps the true distances if they take no more bytes.
_KEPT_BYTES = 400e6


class Stretches(NamedTuple):
    """For each terminal, over the others in its component; then over all ordered pairs."""

    worst: Floats
    #: Who has that stretch, or -1 if there is no one; and how far it is.
    worst_partner: Ints
    worst_distance: Floats
    #: The nearest terminal whose stretch exceeds the limit given, or -1; and how far it is.
    near_partner: Ints
    near_distance: Floats
    totals: Floats
    histogram: Longs

    @property
    def distortion(self) -> float:
        return max(1.0, float(self.worst.max()))

    @property
    def mean(self) -> float:
        pairs = int(self.histogram.sum())
        return max(1.0, float(self.totals.sum()) / pairs) if pairs else 1.0


@dataclass(frozen=True, eq=False)
class Truth:
    """The terminals' distances in the original graph, against which minors are measured."""

    index: DistanceIndex
    parts: list[slice]
    columns: dict[int, Floats] | None

    @classmethod
    def of(cls, graph: Network, terminals: Ints, *, reused: bool = False) -> "Truth":
        index, count = DistanceIndex.build(graph, terminals), len(terminals)
        if reused and 8 * count**2 <= _KEPT_BYTES:
            parts = blocks(count, 128)
            activity = "Computing distances"
            columns = spread(DistanceIndex.columns, (index,), parts, activity=activity)
            return cls(index, parts, {p.start: c for p, c in zip(parts, columns, strict=True)})
        return cls(index, index.blocks(), None)

    def measure(
        self, minor: Network, limit: float = np.inf, activity: str | None = None
    ) -> Stretches:
        """The stretches in a minor whose first vertices are the terminals."""
        count = len(self.index.terminals)
        reduced = DistanceIndex.build(minor, np.arange(count, dtype=np.int32))
        local = self.columns is not None  # Too brief to ship.
        arguments = (self, reduced, float(limit))
        histogram, parts = np.zeros(BINS, np.int64), []
        for part in spread(_measure_block, arguments, self.parts, activity=activity, local=local):
            histogram += part.histogram
            parts.append(part[:-1])
        return Stretches(*map(np.concatenate, zip(*parts, strict=True)), histogram)  # type: ignore[call-arg]


def search_work(minor: Network, terminal_count: int) -> int:
    """What an audit of this minor costs beyond the usual, if elimination does not pay on it."""
    index = DistanceIndex.build(minor, np.arange(terminal_count, dtype=np.int32))
    arcs = len(minor.forward.heads)
    arcs = arcs // 8 if index.by_waves else arcs + 1000
    return terminal_count * arcs if index.source is minor.forward else 0


def _measure_block(truth: Truth, reduced: DistanceIndex, limit: float, block: slice) -> Stretches:
    true = truth.index.columns(block) if truth.columns is None else truth.columns[block.start]
    width = block.stop - block.start
    result = Stretches(
        np.zeros(width),
        np.full(width, -1, np.int32),
        np.zeros(width),
        np.full(width, -1, np.int32),
        np.full(width, np.inf),
        np.zeros(width),
        np.zeros(BINS, np.int64),
    )
    _compare(true, reduced.columns(block), block.start, limit, result)
    return result


@kernel
def _compare(true: Floats, reduced: Floats, first: int, limit: float, result: Stretches) -> None:
    for other in range(true.shape[0]):
        for j in range(true.shape[1]):
            distance = true[other, j]
            if other == first + j or distance == np.inf:
                continue
            stretch = reduced[other, j] / distance if reduced[other, j] > distance else 1.0
            result.totals[j] += stretch
            result.histogram[min(BINS - 1, int(BINS - BINS / stretch))] += 1
            if stretch > result.worst[j]:
                result.worst[j], result.worst_partner[j] = stretch, other
                result.worst_distance[j] = distance
            if stretch > limit and distance < result.near_distance[j]:
                result.near_distance[j], result.near_partner[j] = distance, other
