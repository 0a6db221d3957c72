"""Algorithm 1, Metric-Relaxed-Voronoi, on a table of distances."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._graph.terminals import Terminals
from ..._runtime.arrays import Ints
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
        rows, magnitudes = self.rows[order], drawn.magnitudes[order, None]
        labels = np.empty(self.distances.shape[1], np.int32)
        for some in blocks(len(labels), 2**17 // len(order) + 8):
            table = self.distances[rows, some]
            nearest_distance = table.min(axis=0)
            if drawn.rule is Rule.RATES:
                turn = (table / magnitudes).argmin(axis=0)
            else:
                with np.errstate(over="ignore"):
                    within = table <= magnitudes * drawn.scales(nearest_distance)
                turn = (within & (table < np.inf)).argmax(axis=0)
            labels[some] = np.where(nearest_distance < np.inf, order[turn], -1)
        labels[self.terminals.vertices] = np.arange(len(order))
        return labels
