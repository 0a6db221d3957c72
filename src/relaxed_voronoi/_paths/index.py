"""The three ways to the distances between terminals, and the choice among them."""

from __future__ import annotations

from contextlib import nullcontext
from dataclasses import dataclass

import numpy as np

from .._graph.network import Network
from .._runtime.ahead import compiling_ahead
from .._runtime.arrays import Floats, Ints, ints
from .._runtime.intrinsics import LANES
from .._runtime.workers import blocks
from .dijkstra import new_search, search_from
from .hierarchy.elimination import Elimination
from .hierarchy.sweeps import sweep
from .hierarchy.tree import Hierarchy, hierarchy_of
from .waves import wave_distances, wave_hops

#: Elimination is not tried with fewer steps than this for each arc.
_FEWEST_STEPS = 32
#: Below this many arcs scanned in all, searches end before elimination has set up.
_LEAST_WORK = 100_000
#: This many added arcs take 3 GB, or 5 GB if they are directed.
_MOST_FILL = 2**28
#: A network of up to this many vertices seldom needs the kernels for a core.
SMALL = 2000
#: For each source and arc, quick waves take as long as this many steps of elimination; and so do
#: searches, or waves along paths of more than `_QUICK_HOPS` edges.
_WAVE_STEPS, _SEARCH_STEPS, _QUICK_HOPS = 0.15, 1, 16
#: A sweep does this many sums in the time of a step.
_SUMS_PER_STEP = 2 * LANES


@dataclass(frozen=True, eq=False)
class DistanceIndex:
    """What it takes to compute columns of the table: a hierarchy or, failing that, the graph."""

    source: Hierarchy | Network
    terminals: Ints
    targets: Ints
    by_waves: bool = False

    @classmethod
    def build(cls, graph: Network, terminals: Ints, targets: Ints | None = None) -> DistanceIndex:
        """The choice rests on counts alone, so that rounding does not depend on the machine."""
        targets = terminals if targets is None else targets
        arcs, elimination = len(graph.forward.heads), Elimination(graph)
        scans = len(terminals) * arcs

        def swept(steps: float) -> DistanceIndex | None:
            """Elimination, and sweeps too, may cost about as much as the way that would be left."""
            if len(terminals) * steps < _FEWEST_STEPS or scans < _LEAST_WORK:
                return None
            most_arcs = min(steps * _SUMS_PER_STEP * arcs, 8 * arcs + _MOST_FILL)
            with compiling_ahead("_paths.hierarchy") if graph.size > SMALL else nullcontext():
                done = elimination.within(steps * scans, most_arcs)
                return done and cls(hierarchy_of(done, terminals, targets), terminals, targets)

        if index := swept(_WAVE_STEPS):
            return index
        hops = wave_hops(graph, terminals)
        if (hops is None or hops > _QUICK_HOPS) and (index := swept(_SEARCH_STEPS)):
            return index
        return cls(graph, terminals, targets, by_waves=hops is not None)

    @property
    def work(self) -> int:
        """What all columns cost beyond the usual, in arcs scanned: 0 where elimination pays."""
        if isinstance(self.source, Hierarchy):
            return 0
        arcs = len(self.source.forward.heads)
        return len(self.terminals) * (arcs // 8 if self.by_waves else arcs + 1000)

    def order(self) -> Ints:
        """The terminals' positions, so that neighbours in the list share most of their work."""
        if isinstance(self.source, Hierarchy):
            return ints(np.argsort(self.source.nodes))
        return np.arange(len(self.terminals), dtype=np.int32)

    def blocks(self) -> list[slice]:
        """Runs of columns that each take a moment, and little memory."""
        count = len(self.terminals)
        if isinstance(self.source, Hierarchy):
            wide = 1000 < count < 20_000 and len(self.source.ups) < 2**20
            return blocks(count, LANES * (4 if wide else 1))
        if self.by_waves:
            return blocks(count, LANES)
        arcs = len(self.source.forward.heads)
        return blocks(count, max(1, min(LANES, count // 4, 2**24 // (1 + arcs))))

    def columns(self, block: slice | Ints, half: bool = False) -> Floats:
        """Entry (i, j) is the distance to target i from the block's terminal j.

        With `half`, the targets are the terminals, and an entry is arbitrary if i comes after j in
        `order`.
        """
        sources, targets = self.terminals[block], self.targets
        columns = np.empty((len(targets), len(sources)))
        if isinstance(self.source, Hierarchy):
            sweep(self.source, self.source.nodes[block], columns, half)
            return columns
        graph = self.source
        for some in blocks(len(sources), LANES):
            if self.by_waves and (rows := wave_distances(graph, sources[some])) is not None:
                columns[:, some] = rows[targets, : some.stop - some.start]
                continue
            search = new_search(graph.forward, graph.closed)
            for j in range(some.start, some.stop):
                search_from(graph.forward, sources[j : j + 1], targets=targets, search=search)
                columns[:, j] = search.distance[targets]
        return columns
