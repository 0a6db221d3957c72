"""Algorithm 1, Metric-Relaxed-Voronoi, on a table of distances."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._graph.terminals import Terminals
from ..._runtime.arrays import Floats, FloatTable, Ints, floats
from ..._runtime.kernel import kernel
from ..._runtime.workers import blocks
from ..methods.gonzalez import Table, Traversal, table_traversal
from ..methods.table import Draw, Rule


@dataclass(frozen=True, eq=False)
class TableSpace:
    """Points with known distances, of which `distances[rows[j]]` are those from terminal j."""

    distances: Table
    rows: Ints
    terminals: Terminals
    given_dimension: float | None = None

    @cached_property
    def traversal(self) -> Traversal:
        return table_traversal(self.distances, self.rows, self.terminals.vertices)

    def labels(self, drawn: Draw) -> Ints:
        """Each point's terminal, or -1 where all are infinitely far. Takes O(nk)."""
        order = drawn.turns()
        rows, magnitudes = self.rows[order], drawn.magnitudes[order]
        labels = np.full(self.distances.shape[1], -1, np.int32)
        for some in blocks(len(labels), 2**17 // len(order) + 8):
            table = floats(self.distances[rows, some])
            nearest_distance = table.min(axis=0)
            if drawn.rule is Rule.RATES:
                fastest = order[(table / magnitudes[:, None]).argmin(axis=0)]
                labels[some] = np.where(nearest_distance < np.inf, fastest, -1)
            else:
                _algorithm_1(table, order, magnitudes, drawn.scales(nearest_distance), labels[some])
        labels[self.terminals.vertices] = np.arange(len(order))
        return labels


@kernel
def _algorithm_1(
    distances: FloatTable, order: Ints, magnitudes: Floats, nearest_distance: Floats, labels: Ints
) -> None:
    """Metric-Relaxed-Voronoi. Row j is for the paper's t_j, and `labels` is its f."""
    for j in range(len(order)):
        for x in range(len(labels)):
            unmapped = labels[x] < 0 and distances[j, x] < np.inf
            if unmapped and distances[j, x] <= magnitudes[j] * nearest_distance[x]:
                labels[x] = order[j]
