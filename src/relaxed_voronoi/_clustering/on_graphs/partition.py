"""`partition`: each vertex of a graph given to a terminal."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.annotations import Annotated
from ..._graph.graph import Graph, two_way
from ..._graph.pieces import pieces_of
from ..._graph.terminals import Sites
from ..._graph.views import labels_by_name
from ..._outlets import outlets
from ..._runtime.arrays import Floats, Ints, frozen
from ..._runtime.options import Seed, as_seed
from ..._runtime.workers import workers
from ..methods.parameters import as_given
from ..methods.table import checked_dimension, dimension_used, method_name, method_row
from .regions import notice_pieces_without_terminal
from .run import Instance, instance_of, notice_unreachable, run_method

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

    from ..._graph.types import GraphLike, Regions, TerminalsLike, Where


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
    method, order, magnitudes, distance, towards, seed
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
    towards: bool = True

    @cached_property
    def clusters(self) -> Mapping[Any, Any]:
        """Each vertex's name, mapped to that of its terminal, or to None."""
        return labels_by_name(self.graph.names, self.labels, self.terminals)

    @cached_property
    def connected(self) -> bool:
        """Whether every cluster is connected. Unless the method says so, that takes a pass."""
        if method_row(self.method).connected:
            return True
        tails, heads, _ = two_way(self.graph).edges()
        inside = self.labels[tails] == self.labels[heads]
        pieces = pieces_of(len(self.labels), tails[inside], heads[inside])
        taken = self.labels >= 0
        return len(np.unique(pieces[taken])) == len(np.unique(self.labels[taken]))

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the graph, coloured by cluster. Returns the Matplotlib axes."""
        return outlets().plot(self, ax)

    def __repr__(self) -> str:
        size = counted(self.graph.vertex_count, "vertex", "vertices")
        count = counted(len(set(self.terminals)), "cluster")
        return f"<Partition by {self.method}: {size} in {count}>"


def partition(
    graph: GraphLike,
    terminals: TerminalsLike | None = None,
    *,
    method: str | None = None,
    order: ArrayLike | None = None,
    magnitudes: ArrayLike | None = None,
    distance: str = "cluster",
    dimension: float | None = None,
    towards: bool = True,
    regions: Regions | None = None,
    together: Where | None = None,
    rng: Seed = 0,
    threads: int | None = None,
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
    towards
        On a directed graph: whether a vertex goes by its way to the terminal, or from it. The
        methods' bounds do not hold there.
    regions
        A vertex attribute that no cluster crosses, or each vertex's region. A piece of a region
        that has no terminal gets the label -1. "none" sets aside what a format implies.
    together
        Edges whose ends share a cluster, as a dict from a column to a value or values.
    rng
        A seed, or a NumPy `Generator` to draw one from.
    threads
        How many threads to use (default: all).

    Examples
    --------
    >>> from scipy.sparse import diags_array
    >>> path = diags_array([[1.0] * 5] * 2, offsets=[-1, 1])
    >>> partition(path, [0, 5], method="voronoi").labels.tolist()
    [0, 0, 0, 1, 1, 1]
    >>> partition(path, [0, 5], order=[1, 0], magnitudes=2).labels.tolist()
    [0, 0, 1, 1, 1, 1]
    """
    seed, method = as_seed(rng), method_name(method, order, magnitudes, "connected")
    if not isinstance(towards, bool | np.bool_):
        raise InputError(f"towards is {shown(towards)}. Give True or False.")
    instance = instance_of(
        graph,
        terminals,
        dimension=checked_dimension(dimension, method),
        regions=regions,
        together=together,
        towards=bool(towards),
    )
    with workers(threads):
        run = run_method(instance, method, seed, order, magnitudes, distance)
    chosen = instance.terminals
    return Partition(
        instance.graph,
        tuple(instance.graph.names[chosen.given]),
        frozen(chosen.given_labels(_labels(instance, run.clusters.labels))),
        method,
        *as_given(run.order, run.magnitudes, chosen),
        distance,
        seed,
        dimension_used(instance, method, magnitudes),
        chosen.sites,
        bool(towards),
    )


def _labels(instance: Instance, labels: Ints) -> Ints:
    """Positions in the terminals, with a notice for those who have none."""
    if instance.towards or not instance.graph.directed:
        notice_unreachable(labels)
    elif count := int(np.count_nonzero(labels < 0)):
        notice(f"no terminal can reach {counted(count, 'vertex', 'vertices')}: label -1")
    if instance.constraints is None:
        return labels
    notice_pieces_without_terminal(instance.graph, instance.constraints, "label -1")
    return np.where(labels < len(instance.terminals.vertices), labels, np.int32(-1))
