"""`partition`: each vertex of a graph given to a terminal."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..._errors import counted
from ..._graph.annotations import Annotated
from ..._graph.graph import Graph, two_way
from ..._graph.terminals import Sites
from ..._graph.views import labels_by_name
from ..._input.gate import as_graph
from ..._input.sites.gate import graph_terminals
from ..._outlets import outlets
from ..._runtime.arrays import Floats, Ints, frozen
from ..._runtime.options import Seed, as_seed
from ..methods.parameters import as_given
from ..methods.table import checked_dimension, dimension_used, method_name, method_row
from .run import Instance, notice_unreachable, run_method


@dataclass(frozen=True, eq=False, repr=False)
class Partition(Annotated):
    """A graph's vertices, each given to a terminal.

    Attributes
    ----------
    graph
        The graph.
    terminals
        The terminals' vertex names, as they were listed.
    labels
        Each vertex's terminal, as a position in `terminals`; -1 where none can be reached.
        A terminal that was listed twice has its first position.
    method, order, magnitudes, distance, seed
        Pass them back, the seed as `rng`, to repeat the result.
    dimension
        The doubling dimension from which "doubling" drew its magnitudes; otherwise None.
    sites
        The terminals' own names, if they were given any.
    """

    graph: Graph
    terminals: tuple[Any, ...]
    labels: Ints
    method: str
    order: Ints
    magnitudes: Floats
    distance: str
    seed: int
    dimension: float | None = None
    sites: Sites | None = None

    @cached_property
    def clusters(self) -> Mapping[Any, Any]:
        """Each vertex's name, mapped to that of its terminal, or to None."""
        return labels_by_name(self.graph.names, self.labels, self.terminals)

    @cached_property
    def connected(self) -> bool:
        """Whether every cluster is connected. Unless the method says so, that takes a pass."""
        if method_row(self.method).connected:
            return True
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import connected_components

        tails, heads, _ = two_way(self.graph).edges()
        inside = self.labels[tails] == self.labels[heads]
        edges = np.ones(np.count_nonzero(inside), bool), (tails[inside], heads[inside])
        pieces = connected_components(csr_array(edges, (len(self.labels),) * 2), directed=False)[1]
        taken = self.labels >= 0
        return len(np.unique(pieces[taken])) == len(np.unique(self.labels[taken]))

    def plot(self, *, ax: Any = None) -> Any:
        """Draw the graph, coloured by cluster. Returns the Matplotlib axes."""
        return outlets().plot(self, ax)

    def __repr__(self) -> str:
        size = counted(self.graph.vertex_count, "vertex", "vertices")
        count = counted(len(set(self.terminals)), "cluster")
        return f"<Partition by {self.method}: {size} in {count}>"


def partition(
    graph: Any,
    terminals: Any = None,
    *,
    method: str | None = None,
    order: Any = None,
    magnitudes: Any = None,
    distance: str = "cluster",
    dimension: float | None = None,
    rng: Seed = 0,
) -> Partition:
    """Give each vertex to a terminal, so that neighbours rarely end up far apart.

    This is the paper's Algorithms 2 and 3. Each terminal t_j in turn grows a connected cluster
    over the free vertices v with d(v, t_j) <= R_j D(v), where D(v) is the distance to the nearest
    terminal. It costs about two shortest-path searches.

    Parameters
    ----------
    terminals
        Vertex names. The default is the terminals that the graph declares.
    method
        "connected" (the default: expected distortion O(log k)), "voronoi", "tree", "log-k",
        "doubling" or "ball-growing", whose clusters are connected; or "ckr", "fhrt" or
        "random-rates", which go by the graph's distances alone.
    order, magnitudes
        Positions in `terminals`, and R_j >= 1 as one number or one for each terminal. They replace
        the method's own. Without a method, the one left out is the listed order, or 1.
    distance
        What d is in Algorithm 3: the distance inside the growing "cluster", as in the paper's
        footnote, or in the whole "graph", which is slower.
    dimension
        For "doubling": the terminals' doubling dimension. The default is an estimate.
    rng
        A seed, or a NumPy `Generator` to draw one from.

    Examples
    --------
    >>> from scipy.sparse import diags_array
    >>> path = diags_array([[1.0] * 5] * 2, offsets=[-1, 1])
    >>> partition(path, [0, 5], method="voronoi").labels.tolist()
    [0, 0, 0, 1, 1, 1]
    >>> partition(path, [0, 5], order=[1, 0], magnitudes=2).labels.tolist()
    [0, 0, 1, 1, 1, 1]
    """
    graph, seed = as_graph(graph), as_seed(rng)
    method = method_name(method, order, magnitudes, "connected")
    chosen = graph_terminals(graph, terminals)
    instance = Instance(graph, chosen, checked_dimension(dimension, method))
    run = run_method(instance, method, seed, order, magnitudes, distance)
    notice_unreachable(run.clusters.labels)
    return Partition(
        graph,
        tuple(graph.names[chosen.given]),
        frozen(chosen.given_labels(run.clusters.labels)),
        method,
        *as_given(run.order, run.magnitudes, chosen),
        distance,
        seed,
        dimension_used(instance, method, magnitudes),
        chosen.sites,
    )
