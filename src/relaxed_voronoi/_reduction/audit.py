"""`audit`: what anyone's clustering does to the terminals' distances."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import counted
from .._graph.graph import Graph, network, two_way
from .._graph.terminals import as_terminals
from .._input.gate import as_graph
from .._paths.nearest import nearest_terminal
from .._runtime.arrays import Floats, Ints, Longs, ints
from .._runtime.workers import workers
from .given import GivenClusters, given_clusters, given_minor
from .job import Found, Job
from .minor import minor_of_labels, search_inside
from .result import Reduction, StretchedPair
from .stretches import Truth

if TYPE_CHECKING:
    import pandas as pd
    from distributed import Client

    from .._graph.types import GraphLike, TerminalsLike
    from .._input.side.demand import DemandLike
    from .given import ClustersLike


@dataclass(frozen=True, eq=False, repr=False)
class Audit:
    """What is wrong with a clustering, and what contracting it does to the terminals' distances.

    Attributes
    ----------
    disconnected, without_terminal, several_terminals
        The names of such clusters.
    junctions
        Those of `without_terminal` that are named after a vertex of theirs, as `reduce` names them.
    unassigned
        How many vertices can reach a terminal but have no cluster.
    reduction
        The contracted graph, to route in, draw or write. It is a true minor if `valid`.
    """

    disconnected: tuple[Any, ...]
    without_terminal: tuple[Any, ...]
    several_terminals: tuple[Any, ...]
    junctions: tuple[Any, ...]
    unassigned: int
    reduction: Reduction

    @property
    def valid(self) -> bool:
        """Whether each vertex is in a connected cluster around one terminal or junction."""
        adrift = len(self.without_terminal) > len(self.junctions)
        return not (self.disconnected or self.several_terminals or adrift or self.unassigned)

    @property
    def distortion(self) -> float:
        """As `Reduction.distortion`. Infinite if a pair has lost its route."""
        return self.reduction.distortion

    @property
    def mean_stretch(self) -> float:
        return self.reduction.mean_stretch

    @property
    def total_stretch(self) -> float:
        return self.reduction.total_stretch

    @property
    def worst_pair(self) -> tuple[Any, Any] | None:
        return self.reduction.worst_pair

    def worst_pairs(self, count: int = 5) -> list[StretchedPair]:
        return self.reduction.worst_pairs(count)

    def stretch_histogram(self) -> tuple[Longs, Floats]:
        return self.reduction.stretch_histogram()

    def __repr__(self) -> str:
        size = counted(len(self.reduction.terminals), "terminal")
        verdict = "valid" if self.valid else "not valid"
        return f"<Audit: {size}, {verdict}, distortion {self.distortion:.4g}>"


def audit(
    graph: GraphLike,
    clusters: ClustersLike,
    terminals: TerminalsLike | None = None,
    *,
    minor: Graph | pd.DataFrame | None = None,
    demand: DemandLike | None = None,
    threads: int | None = None,
    client: Client | None = None,
) -> Audit:
    """Check a clustering made by any tool, and measure its distortion exactly.

    A cluster is contracted to its terminal; or else to the vertex after which it is named; or else
    to its vertex nearest to a terminal. A terminal that shares a cluster with an earlier one, or
    has none, stands alone.

    Parameters
    ----------
    clusters
        A dict or a pandas series from vertex name to cluster name, a data frame with the columns
        `vertex` and `cluster`, or a list with a label for each vertex position. None and NaN stand
        for no cluster. So does -1, unless clusters are given by name and a vertex is named so.
    terminals
        Vertex names. The default is the terminals that the graph declares or, without any, the
        vertices after which clusters are named.
    minor
        The edges and weights to measure, such as a stored result's: a `Graph`, or a data frame of
        `source`, `target` and `weight`. Each edge must join two clusters that touch. By default all
        that touch are joined at their true distance. Other weights are measured as fitted ones.
    demand
        As for `reduce`.
    threads, client
        How many threads to use (default: all), or a Dask client to use instead.

    Examples
    --------
    >>> from scipy.sparse import diags_array
    >>> path = diags_array([[1.0] * 3] * 2, offsets=[-1, 1])
    >>> audit(path, ["west", "east", "west", "east"], [0, 3]).disconnected
    ('west', 'east')
    """
    graph = as_graph(graph)
    given, adjacency = given_clusters(graph, clusters), two_way(graph)
    if terminals is None:
        terminals = graph.terminals or graph.names[given.namesakes[given.namesakes >= 0]]
    chosen = as_terminals(graph.names, terminals)
    job = Job.of(graph, chosen, demand)
    nearest = nearest_terminal(adjacency, chosen.vertices).distance
    held = np.bincount(given.labels[chosen.vertices] + 1, minlength=len(given.names) + 1)[1:]
    centres = _centres(given, chosen.vertices, nearest)
    kept = ints(np.concatenate([chosen.vertices, np.sort(centres[held == 0])]))
    position = np.full(graph.vertex_count, -1, np.int32)
    position[kept] = np.arange(len(kept))
    labels = ints(np.append(position[centres], -1)[given.labels])
    labels[kept] = position[kept]
    reach = search_inside(adjacency, centres, given.labels).distance
    astray = np.isinf(reach)
    reach[kept] = 0
    with workers(threads, client):
        whole = minor_of_labels(network(graph), kept, labels, reach)
        arrays, true = (whole, None) if minor is None else given_minor(graph, kept, whole, minor)
        truth = Truth.of(network(graph), chosen.vertices, demand=job.demand)
        audited = truth.measure(arrays, activity="Auditing", either_way=true is not None)
    reduction = job.result(Found(kept, labels, arrays, audited, true), "given")
    job.notice_stranded_demand(audited)
    return Audit(
        given.named(np.unique(given.labels[astray & (given.labels >= 0)])),
        given.named(np.flatnonzero(held == 0)),
        given.named(np.flatnonzero(held > 1)),
        given.named(np.flatnonzero((held == 0) & (given.namesakes >= 0))),
        int(np.count_nonzero((given.labels < 0) & (nearest < np.inf))),
        reduction,
    )


def _centres(given: GivenClusters, terminals: Ints, nearest: Floats) -> Ints:
    """The vertex to which each cluster is contracted."""
    precedence = np.full(len(nearest), len(terminals) + 1)
    precedence[given.namesakes[given.namesakes >= 0]] = len(terminals)
    precedence[terminals] = np.arange(len(terminals))
    order = np.lexsort((nearest, precedence, given.labels))
    return ints(order[np.searchsorted(given.labels[order], np.arange(len(given.names)))])
