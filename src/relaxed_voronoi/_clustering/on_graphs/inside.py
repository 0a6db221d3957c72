"""Algorithm 2 with distances measured inside the growing cluster, as in the paper's footnote.

Whoever takes a vertex takes all that lies behind it on the way from its nearest terminal. So at
t_j's turn, what is still free of its Voronoi cell hangs together and passes the test, and
Create-Cluster need only search outwards from the cell's rim.
"""

from typing import NamedTuple

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._paths.dijkstra import BLOCKED, Reach, Search, add_source, explore, forget, new_search
from ..._paths.nearest import Nearest
from ..._runtime.arrays import Floats, Ints
from ..._runtime.kernel import kernel, subkernel
from ..._runtime.workers import blocks, run_all
from ..methods.table import Clusters

_VERTICES_AT_ONCE = 1 << 17


class _Rims(NamedTuple):
    """Each cell's vertices that have a neighbour in another, as a linked list that ends in -1."""

    first: Ints
    following: Ints


def grow_inside(
    graph: Adjacency, terminals: Ints, nearest: Nearest, turns: list[Ints], magnitudes: Floats
) -> Clusters:
    """`turns` is the order, in as many parts as there should be calls of the kernel."""
    clusters = Clusters(nearest.terminal.copy(), nearest.distance.copy())
    rims = _Rims(np.full(len(terminals), -1, np.int32), np.empty(graph.size, np.int32))

    def mark(some: slice) -> None:
        _mark_rims(graph, nearest.terminal, some.start, some.stop, rims.following)

    run_all(mark, (), blocks(graph.size, _VERTICES_AT_ONCE))
    _link_rims(nearest.terminal, rims)
    search, stack = new_search(graph), np.empty(graph.size, np.int32)
    search.distance[terminals] = BLOCKED
    for order in turns:
        _algorithm_2(graph, search, nearest, rims, order, magnitudes, clusters, stack)
    return clusters


@kernel
def _mark_rims(graph: Adjacency, cells: Ints, first: int, last: int, on_rim: Ints) -> None:
    for u in range(first, last):
        strangers = 0
        for arc in range(graph.starts[u], graph.starts[u + 1]):
            strangers += cells[graph.heads[arc]] != cells[u]
        on_rim[u] = strangers


@kernel
def _link_rims(cells: Ints, rims: _Rims) -> None:
    for u in range(len(cells)):
        if rims.following[u] > 0 and cells[u] >= 0:
            rims.following[u], rims.first[cells[u]] = rims.first[cells[u]], u


@kernel
def _algorithm_2(
    graph: Adjacency,
    search: Search,
    nearest: Nearest,
    rims: _Rims,
    order: Ints,
    magnitudes: Floats,
    clusters: Clusters,
    stack: Ints,
) -> None:
    """Labels begin as the Voronoi cells. A finished cluster is a wall to later searches."""
    labels, reach = clusters
    for j in order:
        v = rims.first[j]
        while v >= 0:
            if labels[v] == j:
                add_source(search, v, nearest.distance[v], j)
            v = rims.following[v]
        count = explore(graph, search, Reach(magnitudes[j], nearest.distance, 0.0), order[:0])
        taken = 0
        for v in search.reached[:count]:
            if labels[v] != j:
                labels[v], reach[v], stack[taken] = j, search.distance[v], v
                taken += 1
        forget(search, BLOCKED)
        _take_what_lies_behind(graph, search, nearest, clusters, stack, taken)


@subkernel
def _take_what_lies_behind(
    graph: Adjacency, search: Search, nearest: Nearest, clusters: Clusters, stack: Ints, size: int
) -> None:
    """In exact arithmetic a vertex passes the test once its parent has. Rounding can fail it."""
    labels, reach = clusters
    while size > 0:
        size -= 1
        u = stack[size]
        for arc in range(graph.starts[u], graph.starts[u + 1]):
            v = graph.heads[arc]
            if nearest.parent[v] == u and search.distance[v] != BLOCKED:
                labels[v], reach[v] = labels[u], reach[u] + graph.weights[arc]
                search.distance[v], stack[size] = BLOCKED, v
                size += 1
