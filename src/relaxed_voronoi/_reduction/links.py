"""A minor whose edges can be reweighed in place, and the flow that trips put on them."""

from typing import NamedTuple

import numpy as np

from .._graph.adjacency import Adjacency
from .._graph.network import Network, arcs_between, network_of
from .._paths.dijkstra import Reach, Search, add_source, explore, forget
from .._runtime.arrays import Bools, Floats, Ints
from .._runtime.kernel import inlined, subkernel


class Links(NamedTuple):
    """Edges are numbered as in `Network.edges`. One that weighs infinity is left out."""

    forward: Adjacency
    #: In a two-way minor, this is `forward` itself.
    backward: Adjacency
    closed: Bools
    directed: bool
    tails: Ints
    heads: Ints
    #: Each edge's arc in `forward`, and in `backward`.
    out: Ints
    back: Ints
    #: For each arc of `backward`, its edge; or -1.
    edges: Ints

    @classmethod
    def of(cls, minor: Network) -> "Links":
        tails, heads, _ = minor.edges()
        _, forward, backward, closed, directed = minor
        out, back = arcs_between(forward, tails, heads), arcs_between(forward, heads, tails)
        edges = np.full(len(forward.heads), -1, np.int32)
        edges[back] = np.arange(len(back))
        if not directed:
            edges[out] = edges[back]
        return cls(forward, backward, closed, directed, tails, heads, out, back, edges).copy()

    def weights(self) -> Floats:
        return self.forward.weights[self.out]

    def reweigh(self, weights: Floats) -> None:
        self.forward.weights[self.out] = self.backward.weights[self.back] = weights

    def copy(self) -> "Links":
        forward = backward = self.forward._replace(weights=self.forward.weights.copy())
        if self.directed:
            backward = self.backward._replace(weights=self.backward.weights.copy())
        return self._replace(forward=forward, backward=backward)

    def network(self) -> Network:
        """The edges that are there now, in arrays of their own."""
        weights = self.weights()
        real = weights < np.inf
        edges = self.tails[real], self.heads[real], weights[real]
        return network_of(self.forward.size, *edges, self.directed).closing(self.closed)


@inlined
def set_weight(links: Links, edge: int, weight: float) -> None:
    links.forward.weights[links.out[edge]] = links.backward.weights[links.back[edge]] = weight


@inlined
def edge_into(links: Links, v: int, before: int) -> int:
    """The edge by which a route comes to v from its neighbour `before`."""
    arc = links.backward.starts[v]
    while links.backward.heads[arc] != before:
        arc += 1
    return int(links.edges[arc])


@subkernel
def routes_from(links: Links, search: Search, source: int) -> None:
    """Search the whole minor. The parent of a vertex without a route is -1."""
    forget(search, np.inf)
    for v in range(len(search.parent)):
        search.parent[v] = -1
    add_source(search, source, 0.0, 0)
    explore(links.forward, search, Reach(0.0, search.distance, np.inf), links.out[:0])


@subkernel
def add_flow(links: Links, parent: Ints, load: Floats, children: Ints, flow: Floats) -> None:
    """Send each vertex's `load` to it down a tree of routes, and add that to each edge's `flow`.

    `parent` is -1 outside the tree. `load` and the workspace `children` are left at 0.
    """
    for v in range(len(parent)):
        if parent[v] >= 0:
            children[parent[v]] += 1
    for leaf in range(len(parent)):
        v = leaf
        # A vertex passes its load on once its last child has, and is then marked -1.
        while children[v] == 0 and parent[v] >= 0:
            before = parent[v]
            if load[v] != 0:
                flow[edge_into(links, v, before)] += load[v]
                load[before] += load[v]
            children[v], children[before], v = -1, children[before] - 1, before
    for v in range(len(parent)):
        children[v], load[v] = 0, 0.0
