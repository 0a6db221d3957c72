"""Algorithm 2 where all magnitudes are 1, which needs no search beyond the one for D(v)."""

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._paths.nearest import Nearest
from ..._runtime.arrays import Ints, ints
from ..._runtime.kernel import kernel


def voronoi_cells(graph: Adjacency, nearest: Nearest, order: Ints) -> Ints:
    """Each vertex's nearest terminal; of several, the first in `order`."""
    if not nearest.tied:
        return nearest.terminal
    labels, turns = nearest.terminal.copy(), ints(np.argsort(order))
    stack = np.empty(graph.size, np.int32)
    claimants = stack[: _find_claimants(graph, nearest, turns, stack)]
    by_turn = claimants[np.argsort(turns[labels[claimants]])]
    _settle_ties(graph, nearest, turns, by_turn, labels, stack)
    return labels


@kernel
def _find_claimants(graph: Adjacency, nearest: Nearest, turns: Ints, claimants: Ints) -> int:
    """The vertices from which a shortest path goes on into the cell of a later terminal."""
    starts, heads, weights = graph
    distance, labels = nearest.distance, nearest.terminal
    count = 0
    for u in range(len(labels)):
        for arc in range(starts[u], starts[u + 1]):
            v = heads[arc]
            tie = labels[v] != labels[u] and distance[u] + weights[arc] <= distance[v] < np.inf
            if tie and turns[labels[u]] < turns[labels[v]]:
                claimants[count] = u
                count += 1
                break
    return count


@kernel
def _settle_ties(
    graph: Adjacency, nearest: Nearest, turns: Ints, claimants: Ints, labels: Ints, stack: Ints
) -> None:
    """Earlier terminals go first, so a vertex changes hands at most once."""
    starts, heads, weights = graph
    for claimant in claimants:
        j, stack[0], size = labels[claimant], claimant, 1
        while size > 0:
            size -= 1
            u = stack[size]
            for arc in range(starts[u], starts[u + 1]):
                v = heads[arc]
                onward = nearest.distance[u] + weights[arc] <= nearest.distance[v]
                if onward and nearest.parent[v] >= 0 and turns[j] < turns[labels[v]]:
                    labels[v], stack[size] = j, v
                    size += 1
