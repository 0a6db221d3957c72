"""From the best partition that a walk found to the one that the user gets."""

import numpy as np

from ..._clustering.on_graphs.graphic import Clusters
from ..._graph.adjacency import Adjacency, adjacency_of
from ..._graph.network import Network
from ..._paths.dijkstra import new_search, search_from
from ..._runtime.arrays import Bools, Ints, ints
from ..._runtime.kernel import kernel
from ..._runtime.progress import Deadline
from ..minor import induced_minor, search_inside
from ..stretches import Truth
from .goal import Candidate
from .skeleton import Skeleton

#: Unused edges are dropped if finding them scans no more arcs than this.
_MOST_PRUNING = 1e8


def finished(graph: Adjacency, truth: Truth, found: Candidate, deadline: Deadline) -> Candidate:
    """The same with compact clusters and without unused edges. No trip grows longer."""
    count, kept = len(found.stretches.worst), found.kept
    clusters = _compact(graph, kept, found.labels)
    minor = induced_minor(graph, kept, clusters, search_from(graph, kept).distance)
    cost = count * len(minor.heads)
    if found.junctions and cost < min(_MOST_PRUNING, 1e6 + 1e8 * deadline.remaining()):
        minor = _pruned(minor, count)
    return Candidate(kept, clusters.labels, minor, truth.measure(Network.of(minor)))


def lossless(skeleton: Skeleton, truth: Truth) -> Candidate:
    """The whole skeleton, which keeps any promise."""
    size, terminals = skeleton.graph.size, skeleton.anchors[truth.index.terminals]
    kept = ints(np.concatenate([terminals, np.setdiff1d(np.arange(size), terminals)]))
    labels = ints(np.argsort(kept))
    each_alone = Clusters(labels, np.zeros(size))
    minor = induced_minor(skeleton.graph, kept, each_alone, each_alone.reach)
    return skeleton.lifted(Candidate(kept, labels, minor, truth.measure(Network.of(minor))))


def _compact(graph: Adjacency, kept: Ints, labels: Ints) -> Clusters:
    """Keep one way across each border, and give all other vertices to the nearest cluster."""
    inside = search_inside(graph, kept, labels)
    tails, heads, weights = graph.edges()
    crossing = labels[tails] != labels[heads]
    tails, heads = tails[crossing], heads[crossing]
    lengths = inside.distance[tails] + weights[crossing] + inside.distance[heads]
    ends = np.sort([labels[tails], labels[heads]], axis=0).astype(np.int64)
    order = np.argsort(lengths, kind="stable")
    lightest = order[np.unique((ends[0] << 32 | ends[1])[order], return_index=True)[1]]
    pinned = np.zeros(graph.size, np.bool_)
    _mark_ancestors(inside.parent, np.concatenate([kept, tails[lightest], heads[lightest]]), pinned)
    sources = ints(np.flatnonzero(pinned))
    walled = graph._replace(weights=np.where(pinned[graph.heads], np.inf, graph.weights))
    grown = search_from(walled, sources, inside.distance[sources], search=new_search(graph))
    reached, compact = grown.distance < np.inf, labels.copy()
    compact[reached] = labels[sources][grown.origin[reached]]
    return Clusters(compact, grown.distance)


def _pruned(minor: Adjacency, terminal_count: int) -> Adjacency:
    """The edges of one shortest route for each pair of terminals."""
    tails, heads, weights = minor.edges()
    terminals, search = np.arange(terminal_count, dtype=np.int32), new_search(minor)
    used = np.zeros(len(tails), np.bool_)
    for source in range(1, terminal_count):
        search_from(minor, terminals[source : source + 1], search=search)
        marked, parent = np.zeros(minor.size, np.bool_), search.parent
        _mark_ancestors(parent, ints(np.flatnonzero(search.distance[:source] < np.inf)), marked)
        used |= (marked[tails] & (parent[tails] == heads)) | (
            marked[heads] & (parent[heads] == tails)
        )
    return adjacency_of(minor.size, tails[used], heads[used], weights[used])


@kernel
def _mark_ancestors(parent: Ints, vertices: Ints, marked: Bools) -> None:
    for v in vertices:
        while v >= 0 and not marked[v]:
            marked[v], v = True, parent[v]
