"""Algorithm 1 and Random-Rates on a graph's own metric, without a table of distances.

Each terminal in turn searches, and stops where nothing further on could be its own: too far from
it, or no nearer to it than to an earlier terminal with as great a magnitude. In random order, a
vertex expects O(log k) searches to pass.
"""

from typing import NamedTuple

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._graph.network import Network
from ..._paths.dijkstra import Reach, Search, add_source, explore, forget, new_search, search_from
from ..._paths.pairs import SLACK
from ..._runtime.arrays import Bools, Floats, Ints, ints
from ..._runtime.kernel import kernel
from ..methods.table import Clusters, Draw, Rule
from .graphic import batches


class _Turns(NamedTuple):
    terminals: Ints
    order: Ints
    magnitudes: Floats
    #: For each turn, whether no later one has a greater magnitude.
    dominant: Bools
    by_rate: bool


def metric_relaxed_voronoi(
    network: Network, terminals: Ints, nearest_distance: Floats, draw: Draw
) -> Clusters:
    """The clusters, which need not be connected."""
    rule, order, magnitudes = draw.rule, draw.turns(), draw.magnitudes
    nearest_distance = draw.scales(nearest_distance)
    greatest = np.maximum.accumulate(magnitudes[order][::-1])[::-1]
    dominant = magnitudes[order] == greatest
    graph, search = network.forward, new_search(network.forward)
    horizon = _horizon(network.backward, search, nearest_distance, float(greatest[0]))
    clusters = Clusters(np.full(graph.size, -1, np.int32), np.full(graph.size, np.inf))
    for some in batches(graph, order):
        turns = _Turns(terminals, order[some], magnitudes, dominant[some], rule is Rule.RATES)
        _take_turns(graph, search, turns, nearest_distance, horizon, clusters)
    clusters.labels[terminals], clusters.reach[terminals] = np.arange(len(terminals)), 0.0
    return clusters


def _horizon(graph: Adjacency, search: Search, nearest: Floats, magnitude: float) -> Floats:
    """For each v, the greatest R D(x) - d(v, x): a search that is further at v takes nothing."""
    sources = ints(np.flatnonzero(nearest < np.inf))
    with np.errstate(over="ignore"):
        limits = np.minimum(nearest[sources] * magnitude * SLACK, 1e306)
    return -search_from(graph, sources, -limits, search=search).distance


@kernel
def _take_turns(
    graph: Adjacency,
    search: Search,
    turns: _Turns,
    nearest_distance: Floats,
    horizon: Floats,
    clusters: Clusters,
) -> None:
    labels, reach = clusters
    magnitudes = turns.magnitudes
    for turn in range(len(turns.order)):
        j = turns.order[turn]
        forget(search, np.inf)
        add_source(search, turns.terminals[j], 0.0, j)
        for i in range(explore(graph, search, Reach(1.0, horizon, 0.0), turns.order[:0])):
            v = search.reached[i]
            distance = search.distance[v]
            if turns.by_rate:
                takes = labels[v] < 0 or distance / magnitudes[j] < reach[v] / magnitudes[labels[v]]
            else:
                takes = labels[v] < 0 and distance <= magnitudes[j] * nearest_distance[v]
            if takes:
                labels[v], reach[v] = j, distance
            if turns.dominant[turn]:
                horizon[v] = min(horizon[v], np.nextafter(distance, -np.inf))
