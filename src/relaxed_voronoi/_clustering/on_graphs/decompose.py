"""`decompose`: Miller, Peng and Xu's clusters of low diameter, which need no terminals."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._errors import counted
from ..._graph.annotations import Annotated
from ..._graph.graph import Graph, two_way
from ..._graph.views import labels_by_name, two_way_view
from ..._input.gate import as_graph
from ..._outlets import outlets
from ..._paths.dijkstra import search_from
from ..._runtime.arrays import Ints, frozen, ints
from ..._runtime.options import Seed, as_number, as_seed
from ..methods.laws import log_k, truncated_exponential

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ..._graph.types import GraphLike

#: Keeps the rounding of sums along a path from taking a cluster past its diameter.
_MARGIN = 1 - 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition(Annotated):
    """A graph's vertices in connected clusters of bounded diameter.

    Attributes
    ----------
    graph
        The graph.
    centres
        The name of each cluster's centre. Its vertices are within half the diameter of it.
    labels
        Each vertex's cluster, as a position in `centres`.
    diameter, seed
        Pass them back, the seed as `rng`, to repeat the result.
    """

    graph: Graph
    centres: tuple[Any, ...]
    labels: Ints
    diameter: float
    seed: int

    @cached_property
    def clusters(self) -> Mapping[Any, Any]:
        """Each vertex's name, mapped to that of its cluster's centre."""
        return labels_by_name(self.graph.names, self.labels, self.centres)

    @cached_property
    def cut_edges(self) -> int:
        """How many edges join two clusters."""
        tails, heads, _ = two_way(self.graph).edges()
        return int(np.count_nonzero(self.labels[tails] != self.labels[heads]))

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the graph, coloured by cluster. Returns the Matplotlib axes."""
        return outlets().plot(self, ax)

    def __repr__(self) -> str:
        size = counted(self.graph.vertex_count, "vertex", "vertices")
        count = counted(len(self.centres), "cluster")
        return f"<Decomposition: {size} in {count} of diameter at most {self.diameter:g}>"


def decompose(graph: GraphLike, *, diameter: float, rng: Seed = 0) -> Decomposition:
    """Split a graph into connected clusters of at most this diameter, cutting few short edges.

    Each vertex u draws a head start s_u, and x joins the u with the least d(x, u) - s_u. Head
    starts are exponential and cut off at half the diameter, so the bound always holds, also for
    paths that stay inside a cluster. An edge of weight w is cut with probability
    O(w log n / diameter). It costs one shortest-path search. A directed graph is taken as two-way.

    Parameters
    ----------
    diameter
        In the unit of the weights.
    rng
        A seed, or a NumPy `Generator` to draw one from.

    Examples
    --------
    >>> from scipy.sparse import diags_array
    >>> path = diags_array([[1, 1, 500, 1]] * 2, offsets=[-1, 1], dtype=float)
    >>> decompose(path, diameter=400).labels.tolist()
    [0, 0, 0, 1, 1]
    """
    graph, seed = two_way_view(as_graph(graph), "decompose"), as_seed(rng)
    diameter, size = as_number(diameter, "the diameter", least=0), graph.vertex_count
    shifts = truncated_exponential(log_k(size), size, np.random.default_rng(seed))
    vertices = np.arange(size, dtype=np.int32)
    origin = search_from(two_way(graph), vertices, shifts * (-_MARGIN * diameter / 2)).origin
    is_centre = origin == vertices
    labels = ints(np.cumsum(is_centre) - 1)[origin]
    return Decomposition(graph, tuple(graph.names[is_centre]), frozen(labels), diameter, seed)
