"""A caller's own clustering and minor, by vertex position."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from .._errors import InputError, counted, shown
from .._graph.graph import Graph, network
from .._graph.network import Network, arcs_between, network_of
from .._input.gate import as_graph
from .._input.spelling import positions_of
from .._runtime.arrays import Floats, Ints, ints

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

    ClustersLike: TypeAlias = (
        Mapping[Any, Any] | pd.Series | pd.DataFrame | Sequence[Any] | NDArray[Any]
    )

#: A weight that differs from the true distance by a smaller share is that distance.
_ROUNDING = 1e-12
_REMEDY = (
    "Give a dict from vertex to cluster, a data frame with the columns vertex and cluster, or a "
    "list with a label for each vertex."
)


class GivenClusters(NamedTuple):
    #: Each vertex's cluster, as a position in `names`; or -1.
    labels: Ints
    names: list[Any]
    #: For each cluster, the vertex of its own after which it is named; or -1.
    namesakes: Ints

    def named(self, clusters: Iterable[Any]) -> tuple[Any, ...]:
        return tuple(self.names[cluster] for cluster in clusters)


def given_clusters(graph: Graph, clusters: Any) -> GivenClusters:
    by_name = _by_name(clusters)
    if by_name is None:
        rows = _by_position(graph, clusters)
    else:
        rows = [(graph.names.position(vertex), label) for vertex, label in by_name]
    # Labels say "none" with -1, but where clusters are named after vertices it may be a name.
    minus_one_is_none = by_name is None or graph.names.find(-1) is None
    labels, numbers = [-1] * graph.vertex_count, dict[Any, int]()
    for vertex, name in rows:
        if _is_missing(name) or (minus_one_is_none and name == -1):
            continue
        number = numbers.setdefault(name, len(numbers))
        if labels[vertex] not in (-1, number):
            raise InputError(
                f"vertex {shown(graph.names[vertex])} is in two clusters, "
                f"{shown(list(numbers)[labels[vertex]])} and {shown(name)}. List it once."
            )
        labels[vertex] = number
    if not numbers:
        raise InputError(f"no vertex has a cluster. {_REMEDY}")
    found = (None if by_name is None else graph.names.find(name) for name in numbers)
    namesakes = [-1 if v is None or labels[v] != i else v for i, v in enumerate(found)]
    return GivenClusters(ints(labels), list(numbers), ints(namesakes))


def _is_missing(name: Any) -> bool:
    try:
        hash(name)
    except TypeError:
        raise InputError(f"{shown(name)} cannot name a cluster. {_REMEDY}") from None
    return name is None or type(name).__name__ == "NAType" or bool(name != name)


def _by_name(clusters: Any) -> Iterable[tuple[Any, Any]] | None:
    if hasattr(clusters, "columns"):
        titles = {str(title).strip().casefold(): title for title in clusters.columns}
        if not {"vertex", "cluster"} <= set(titles):
            raise InputError(f"the clusters have the columns {', '.join(titles)}. {_REMEDY}")
        vertices, names = (list(clusters[titles[title]]) for title in ("vertex", "cluster"))
        return zip(vertices, names, strict=True)
    return clusters.items() if hasattr(clusters, "items") else None


def _by_position(graph: Graph, clusters: Any) -> Iterable[tuple[int, Any]]:
    listed = isinstance(clusters, Iterable) and getattr(clusters, "ndim", 1) > 0
    if isinstance(clusters, str | bytes | PathLike | Set) or not listed:
        raise InputError(f"clusters is {shown(clusters)}. {_REMEDY}")
    labels = clusters.tolist() if isinstance(clusters, np.ndarray) else list(clusters)
    if len(labels) != graph.vertex_count:
        size = counted(graph.vertex_count, "vertex", "vertices")
        raise InputError(f"clusters has {counted(len(labels), 'label')} for {size}. {_REMEDY}")
    return enumerate(labels)


def given_minor(
    graph: Graph, kept: Ints, whole: Network, minor: Any
) -> tuple[Network, Floats | None]:
    """The caller's edges and weights, checked against the `whole` minor of the clusters.

    Also gives the edges' true distances, if the weights are others.
    """
    a, b, weights = _given_edges(graph, kept, minor)
    arcs = arcs_between(whole.forward, a, b)
    if len(wrong := np.flatnonzero(np.append(whole.forward.weights, np.inf)[arcs] == np.inf)):
        u, v = map(shown, graph.names[kept[[a[wrong[0]], b[wrong[0]]]]])
        raise InputError(
            f"the minor's edge from {u} to {v} joins clusters that do not touch, or has no route "
            f"in the graph ({counted(len(wrong), 'such edge')} in all). Give the graph and the "
            "clusters from which the minor was made."
        )
    arrays = network_of(len(kept), a, b, weights, graph.directed).closing(whole.closed)
    a, b, weights = arrays.edges()
    true = whole.forward.weights[arcs_between(whole.forward, a, b)]
    return arrays, None if np.allclose(weights, true, _ROUNDING, 0) else true


def _given_edges(graph: Graph, kept: Ints, minor: Any) -> tuple[Ints, Ints, Floats]:
    """With their ends as positions in `kept`."""
    if hasattr(minor, "columns") and {"source", "target", "weight"} <= set(minor.columns):
        if len(minor) == 0:
            return kept[:0], kept[:0], np.zeros(0)
        minor = as_graph(minor[["source", "target", "weight"]], directed=graph.directed)
    if not isinstance(minor, Graph):
        raise InputError(
            f"minor is a {type(minor).__name__}. Give a Graph, such as a result's minor, or a data "
            "frame with the columns source, target and weight."
        )
    if minor.directed and not graph.directed:
        raise InputError(
            "the minor is directed, and the graph is two-way. Read the graph with --directed "
            "(directed=True in Python)."
        )
    vertices = positions_of(graph.names, list(minor.names), "the minor's vertex")
    position = np.full(graph.vertex_count, -1, np.int32)
    position[kept] = np.arange(len(kept))
    if len(loose := vertices[position[vertices] < 0]):
        raise InputError(
            f"the minor's vertex {shown(graph.names[loose[0]])} is no terminal, and no cluster is "
            "named after it. Give the clusters and the terminals from which the minor was made."
        )
    a, b, weights = network(minor)._replace(directed=graph.directed).edges()
    return position[vertices[a]], position[vertices[b]], weights
