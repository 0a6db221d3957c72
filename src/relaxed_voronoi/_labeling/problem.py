"""A labeling problem as the algorithms see it, and what a labeling costs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._graph.adjacency import Adjacency, adjacency_of
from .._graph.network import arcs_between
from .._runtime.arrays import Floats, FloatTable, Ints, floats, ints
from .._runtime.kernel import inlined, kernel
from .._runtime.workers import blocks
from .maxflow import reverse_arcs

#: In place of a table of label distances or assignment costs. Kernels cannot take None.
ABSENT: Floats = np.empty((0, 0))
#: A table of edges by labels may have this many entries, or a few times those of the input.
_MOST_ENTRIES, _MOST_GROWTH = 2**25, 3


@dataclass(frozen=True, eq=False)
class Problem:
    """Least sum of weight x label distance over the edges, plus each vertex's assignment cost."""

    graph: Adjacency
    label_count: int
    #: Label j's terminal. Empty where there are only assignment costs.
    terminals: Ints
    #: ABSENT where all labels are 1 apart, so that many labels need no square table.
    distances: FloatTable
    #: Vertices by labels, or ABSENT.
    assignment: FloatTable

    @cached_property
    def edges(self) -> tuple[Ints, Ints, Floats]:
        return self.graph.edges()

    @cached_property
    def reverse(self) -> Ints:
        return reverse_arcs(self.graph)

    @cached_property
    def assignment_by_label(self) -> FloatTable:
        return transposed(self.assignment)

    @cached_property
    def degrees(self) -> Floats:
        """The weight of each vertex's edges."""
        return floats(np.bincount(self.graph.tails(), self.graph.weights, self.graph.size))

    @cached_property
    def pinned(self) -> Ints:
        """The label that each vertex must have, or -1."""
        pinned = np.full(self.graph.size, -1, np.int32)
        pinned[self.terminals] = np.arange(len(self.terminals))
        return pinned

    @cached_property
    def edge_of_arc(self) -> Ints:
        """Each arc's position in `edges`."""
        upward = self.graph.tails() < self.graph.heads
        position = np.cumsum(upward) - 1
        return ints(np.where(upward, position, position[self.reverse]))

    @cached_property
    def is_whole(self) -> bool:
        """Whether every cost is a whole number."""
        tables = self.graph.weights, self.distances, self.assignment
        return all(np.array_equal(table, np.floor(table)) for table in tables)

    @property
    def affords_table(self) -> bool:
        """Whether there is memory for a number for each edge and label."""
        entries = len(self.graph.heads) // 2 * self.label_count
        return entries <= max(_MOST_ENTRIES, _MOST_GROWTH * self.assignment.size)

    def cheapest_labels(self) -> Ints:
        """The best labeling if edges were free. There must be assignment costs."""
        return ints(np.where(self.pinned < 0, self.assignment.argmin(axis=1), self.pinned))

    def apart(self, first: Any, second: Any) -> Floats:
        """The distances between two arrays of labels."""
        table = self.distances
        return np.asarray(table[first, second] if table.size else first != second, np.float64)

    def edge_costs(self, labels: Ints) -> Floats:
        tails, heads, weights = self.edges
        return weights * self.apart(labels[tails], labels[heads])

    def vertex_costs(self, labels: Ints) -> Floats:
        if not self.assignment.size:
            return np.zeros(len(labels))
        return self.assignment[np.arange(len(labels)), labels]

    def cost(self, labels: Ints) -> float:
        return float(self.edge_costs(labels).sum() + self.vertex_costs(labels).sum())


@inlined
def label_distance(distances: FloatTable, first: int, second: int) -> float:
    if len(distances) == 0:
        return 0.0 if first == second else 1.0
    return float(distances[first, second])


def transposed(table: FloatTable) -> FloatTable:
    turned = np.empty(table.shape[::-1])
    for some in blocks(len(table), 2**10):  # Each fits in the processor's cache.
        turned[:, some] = table[some].T
    return turned


def components(size: int, tails: Ints, heads: Ints) -> tuple[int, Ints]:
    """How many components these edges make, and each vertex's, in the order of their first."""
    component = np.arange(size, dtype=np.int32)
    return _unite(ints(tails), ints(heads), component), component


@kernel
def _unite(tails: Ints, heads: Ints, parent: Ints) -> int:
    """Union and find, in which a parent comes before its children."""
    for e in range(len(tails)):
        u, v = tails[e], heads[e]
        while parent[u] != parent[v]:
            if parent[u] < parent[v]:
                u, v = v, u
            above, parent[u] = parent[u], parent[v]
            u = above
    count = 0
    for v in range(len(parent)):
        is_root = parent[v] == v
        parent[v] = count if is_root else parent[parent[v]]
        count += is_root
    return count


def summed(size: int, tails: Ints, heads: Ints, weights: Floats) -> Adjacency:
    """As `adjacency_of`, but parallel edges add up."""
    real = tails != heads
    tails, heads, weights = tails[real], heads[real], weights[real]
    graph = adjacency_of(size, tails, heads, weights)
    one_way = np.bincount(arcs_between(graph, tails, heads), weights, len(graph.heads))
    return graph._replace(weights=floats(one_way + one_way[reverse_arcs(graph)]))
