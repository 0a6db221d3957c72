"""From the best partition that a walk found to the one that the user gets."""

import numpy as np

from ..._clustering.methods.table import Clusters
from ..._clustering.on_graphs.run import Instance
from ..._graph.adjacency import Adjacency
from ..._graph.constraints import Constraints
from ..._graph.graph import network
from ..._paths.dijkstra import new_search, search_from
from ..._runtime.arrays import Bools, Ints, ints
from ..._runtime.kernel import kernel
from ..minor import induced_minor, search_inside
from ..stretches import Truth
from .goal import Candidate
from .links import pair_keys
from .skeleton import Skeleton


def compacted(instance: Instance, truth: Truth, found: Candidate) -> Candidate:
    """The same with compact clusters. No trip grows longer."""
    arrays, kept = network(instance.graph), found.kept
    clusters = _compact(arrays.two_way, kept, found.labels, instance.constraints)
    minor = induced_minor(arrays, kept, clusters, search_from(arrays.two_way, kept).distance)
    return Candidate(kept, clusters.labels, minor, truth.measure(minor))


def finest(skeleton: Skeleton, truth: Truth, start: Candidate) -> Candidate:
    """On the skeleton: each vertex in a cluster of its own, or of its group's."""
    group = skeleton.constraints.group
    groups, first = np.unique(group, return_index=True)
    kept = ints(np.concatenate([start.kept, first[~np.isin(groups, group[start.kept])]]))
    labels = ints(np.argsort(group[kept])[group])
    reach = np.where(kept[labels] == np.arange(len(labels)), 0.0, np.inf)
    minor = induced_minor(skeleton.network, kept, Clusters(labels, reach), np.zeros(len(labels)))
    return Candidate(kept, labels, minor, truth.measure(minor))


def _compact(
    graph: Adjacency, kept: Ints, labels: Ints, constraints: Constraints | None
) -> Clusters:
    """Keep one way across each border, and give all other vertices to the nearest cluster."""
    inside = search_inside(graph, kept, labels)
    tails, heads, weights = graph.edges()
    crossing = labels[tails] != labels[heads]
    tails, heads = tails[crossing], heads[crossing]
    lengths = inside.distance[tails] + weights[crossing] + inside.distance[heads]
    order = np.argsort(lengths, kind="stable")
    borders = pair_keys(*np.sort([labels[tails], labels[heads]], axis=0))
    lightest = order[np.unique(borders[order], return_index=True)[1]]
    pinned, walls = np.zeros(graph.size, np.bool_), np.zeros(len(graph.heads), np.bool_)
    pinned[kept] = pinned[tails[lightest]] = pinned[heads[lightest]] = True
    if constraints is not None:
        region, group, _ = constraints
        pinned |= (np.bincount(group)[group] > 1) & (labels >= 0)
        walls = region[graph.tails()] != region[graph.heads]
    _mark_ancestors(inside.parent, pinned)
    sources = ints(np.flatnonzero(pinned))
    walled = graph._replace(weights=np.where(walls | pinned[graph.heads], np.inf, graph.weights))
    grown = search_from(walled, sources, inside.distance[sources], search=new_search(graph))
    reached, compact = grown.distance < np.inf, labels.copy()
    compact[reached] = labels[sources][grown.origin[reached]]
    return Clusters(compact, grown.distance)


@kernel
def _mark_ancestors(parent: Ints, marked: Bools) -> None:
    for first in range(len(marked)):
        v = parent[first] if marked[first] else -1
        while v >= 0 and not marked[v]:
            marked[v], v = True, parent[v]
