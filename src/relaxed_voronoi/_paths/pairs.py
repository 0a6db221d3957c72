"""Exact distances and routes between given pairs of vertices."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .._graph.adjacency import Adjacency
from .._graph.network import Network
from .._runtime.arrays import Floats, Ints, ints
from .._runtime.kernel import kernel
from .._runtime.workers import run_all, worker_count
from .dijkstra import (
    BLOCKED,
    Reach,
    Search,
    add_source,
    explore,
    forget,
    give_up_after,
    new_search,
    search_from,
)
from .locality import is_scattered, renumbered

#: Covers the rounding in a bound that was summed in another order than the search's.
SLACK = 1 + 1e-6
_FEW_VERTICES = 4000
#: With fewer pairs, clusters are too large for the cache under any numbering.
_MANY_PAIRS = 50
_HUB_DEGREE, _MOST_HUBS = 1000, 32


class _Pairs(NamedTuple):
    """Sorted by source."""

    sources: Ints
    targets: Ints
    bounds: Floats
    #: NaN where the search gave up.
    distances: Floats
    #: How many vertices a search may reach for each of its pairs.
    budget: int


def pair_distances(
    network: Network, a: Ints, b: Ints, bounds: Floats, nearest: Floats, cells: Ints | None = None
) -> Floats:
    """The distance from each terminal a[i] to b[i], given an upper bound, which may be infinite.

    One search from a terminal serves many of its pairs, and stops at the last. It skips any vertex
    that is too far from every terminal, by the distances `nearest`, to lead to one within bounds.
    With each vertex's cluster in `cells`, it can first bring neighbours together in memory.
    """
    if cells is not None and len(a) >= _MANY_PAIRS and is_scattered(network.forward):
        network, numbers, nearest = renumbered(network, cells, nearest)
        a, b = numbers[a], numbers[b]
    graph, closed = network.forward, network.closed
    degrees = np.diff(graph.starts)
    # Each search that came to a hub would scan all its arcs. One search from the hub spares that.
    busy = np.flatnonzero(degrees > max(_HUB_DEGREE, 8 * len(graph.heads) / max(len(a), 1)))
    busy = busy[~network.is_closed(ints(busy))]
    hubs = ints(busy[np.argsort(-degrees[busy], kind="stable")[:_MOST_HUBS]])
    distances, rest = np.full(len(a), np.inf), ~(np.isin(a, hubs) | np.isin(b, hubs))
    for i in range(len(hubs)):
        to_hub = from_hub = search_from(network.forward, hubs[i : i + 1], closed=closed).distance
        if network.directed:
            to_hub = search_from(network.backward, hubs[i : i + 1], closed=closed).distance
        distances = np.minimum(distances, to_hub[a] + from_hub[b])
    if rest.any():
        bounds = np.minimum(bounds, distances)[rest]
        around = _around_hubs(network, hubs, a[rest], b[rest], bounds, nearest)
        distances[rest] = np.minimum(distances[rest], around)
    return distances


def _around_hubs(
    network: Network, hubs: Ints, a: Ints, b: Ints, bounds: Floats, nearest: Floats
) -> Floats:
    # The end with more pairs searches: that takes fewer searches, and a single one on a star.
    load = np.bincount(np.concatenate([a, b]))
    swap = load[b] > load[a]
    sources, targets = np.where(swap, b, a), np.where(swap, a, b)
    # Behind a heavy edge, a target is found only after all else, but is soon left. So a search
    # that grows far beyond the usual gives up, and the other end has a try.
    usual = max(_FEW_VERTICES, 8 * network.size // len(a))
    budgets = [size for size in (usual, usual, 5 * usual, 5 * usual) if size < network.size // 4]
    distances, slack = np.full(len(a), np.nan), bounds * SLACK
    for budget in [*budgets, network.size]:
        backwards = swap & network.directed
        for way, chosen in (network, ~backwards), (network.reversed(), backwards):
            left = np.flatnonzero(np.isnan(distances) & chosen)
            if len(left):
                left = left[np.argsort(sources[left], kind="stable")]
                pairs = _Pairs(sources[left], targets[left], slack[left], distances[left], budget)
                spans = _spans(way.forward, pairs.sources)
                run_all(_search_span, (way, hubs, pairs, nearest), spans)
                distances[left] = pairs.distances
        sources, targets, swap = targets, sources, ~swap
    return distances


def _spans(graph: Adjacency, sources: Ints) -> list[slice]:
    """A share for each thread. A source's pairs stay together."""
    parts = max(worker_count(local=True), graph.size >> 21) if graph.size > 5000 else 1
    cuts = np.searchsorted(sources, sources[len(sources) * np.arange(parts) // parts])
    return [slice(*span) for span in pairwise([*np.unique(cuts).tolist(), len(sources)])]


def _search_span(way: Network, hubs: Ints, pairs: _Pairs, nearest: Floats, span: slice) -> None:
    search = new_search(way.forward, way.closed)
    search.distance[hubs] = BLOCKED
    some = _Pairs._make([*(array[span] for array in pairs[:-1]), pairs.budget])
    _search_pairs(way.forward, search, some, nearest)


@kernel
def _search_pairs(graph: Adjacency, search: Search, pairs: _Pairs, nearest: Floats) -> None:
    sources, targets, bounds, distances, budget = pairs
    first = 0
    while first < len(sources):
        last, bound = first, 0.0
        while last < len(sources) and sources[last] == sources[first]:
            bound = max(bound, bounds[last])
            last += 1
        give_up_after(search, budget * (last - first))
        add_source(search, sources[first], 0.0, sources[first])
        explore(graph, search, Reach(-1.0, nearest, bound), targets[first:last])
        for i in range(first, last):
            distance = search.distance[targets[i]]
            distances[i] = distance if distance <= search.settled[0] else np.nan
        forget(search, np.inf)
        first = last


class Paths:
    """Shortest paths in one network, found in one workspace."""

    def __init__(self, network: Network) -> None:
        self._graph, self._search = network.backward, new_search(network.backward, network.closed)

    def between(self, a: int, b: int) -> list[int]:
        """The vertices of a shortest path from a to b, or none if there is no route."""
        search = search_from(self._graph, ints([b]), targets=ints([a]), search=self._search)
        if search.distance[a] == np.inf:
            return []
        path = [a]
        while path[-1] != b:
            path.append(int(search.parent[path[-1]]))
        return path
