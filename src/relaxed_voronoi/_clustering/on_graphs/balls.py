"""Ball-Growing: in each round, each terminal widens its ball in the remaining graph."""

import sys
from typing import NamedTuple

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._paths.dijkstra import BLOCKED, Reach, Search, add_source, explore, forget, new_search
from ..._runtime.arrays import Floats, Ints
from ..._runtime.kernel import kernel
from ..methods.laws import log_k
from ..methods.table import Clusters, Draw

#: The mean step starts at delta / ln k of the lightest edge. It grows by that share each round.
DELTA = 0.25


class _Balls(NamedTuple):
    order: Ints
    radius: Floats
    #: A ball gains nothing until its radius is this great.
    next_gain: Floats
    #: Each ball's vertices with a free neighbour, as a linked list that ends in -1.
    rim: Ints
    next_on_rim: Ints


def ball_growing(
    graph: Adjacency, terminals: Ints, nearest_distance: Floats, draw: Draw
) -> Clusters:
    """Takes O(log k log(greatest D / lightest edge)) rounds, which scan only the balls' rims."""
    count = len(terminals)
    clusters = Clusters(np.full(graph.size, -1, np.int32), np.full(graph.size, np.inf))
    clusters.labels[terminals], clusters.reach[terminals] = np.arange(count), 0.0
    links = np.full(graph.size, -1, np.int32)
    balls = _Balls(draw.order, np.zeros(count), np.zeros(count), terminals.copy(), links)
    search = new_search(graph)
    search.distance[terminals] = BLOCKED
    free = int(np.count_nonzero(nearest_distance < np.inf)) - count
    share = DELTA / log_k(count)
    least = float(graph.weights.min(where=graph.weights > 0, initial=np.inf))
    mean = max(share * least, sys.float_info.min)
    rounds = min(32, 2**16 // count + 1)  # For each call of the kernel.
    while free:
        with np.errstate(over="ignore"):
            means = np.cumprod([mean, *[1 + share] * rounds])
            steps = means[:-1, None] * draw.steps.standard_exponential((rounds, count))
            steps, mean = steps * draw.magnitudes, means[-1]
        free -= _grow(graph, search, balls, steps, clusters)
    return clusters


@kernel
def _grow(
    graph: Adjacency, search: Search, balls: _Balls, steps: Floats, clusters: Clusters
) -> int:
    """A round for each row of `steps`. Returns how many vertices joined a ball."""
    starts, heads, weights = graph
    order, radius, next_gain, rim, next_on_rim = balls
    labels, reach = clusters
    joined = 0
    for turn in range(steps.size):
        j = order[turn % len(order)]
        radius[j] += steps[turn // len(order), j]
        if radius[j] < next_gain[j]:
            continue
        while rim[j] >= 0:
            add_source(search, rim[j], reach[rim[j]], j)
            rim[j] = next_on_rim[rim[j]]
        reached = search.reached[: explore(graph, search, Reach(0.0, reach, radius[j]), order[:0])]
        for v in reached:
            joined += labels[v] < 0
            labels[v], reach[v] = j, search.distance[v]
        next_gain[j] = np.inf
        for u in reached:
            gain = np.inf
            for arc in range(starts[u], starts[u + 1]):
                if labels[heads[arc]] < 0:
                    gain = min(gain, reach[u] + weights[arc])
            if gain < np.inf:
                next_on_rim[u], rim[j], next_gain[j] = rim[j], u, min(next_gain[j], gain)
        forget(search, BLOCKED)
    return int(joined)
