"""A network without its dead ends and its vertices of degree 2.

It has the same distances, and its partitions give the same minors, so searches run on it instead.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._graph.adjacency import adjacency_of
from ..._graph.constraints import Constraints
from ..._graph.network import Network, arcs_between, orient
from ..._runtime.arrays import Bools, Floats, Ints, ints
from ..._runtime.kernel import kernel
from .goal import Candidate

#: An edge between two vertices with more arcs than this is not looked for, and so stays double.
_LONGEST_SCAN = 64


@dataclass(frozen=True, eq=False)
class Skeleton:
    network: Network
    #: The original position of each of its vertices.
    vertices: Ints
    #: For each original vertex, the vertex here whose cluster it follows; or -1.
    hosts: Ints
    #: Where the caller gave none, they allow everything.
    constraints: Constraints

    @classmethod
    def of(
        cls, network: Network, kept: Ints, reachable: Bools, constraints: Constraints | None
    ) -> "Skeleton":
        graph, everyone = network.two_way, np.arange(network.size, dtype=np.int32)
        region, group, anchors = constraints or (np.zeros_like(everyone), everyone, everyone[:0])
        tails, spared = graph.tails(), np.bincount(group)[group] > 1
        spared[kept] = spared[tails[region[tails] != region[graph.heads]]] = True
        twins = arcs_between(graph, graph.heads, tails)
        arcs = _Arcs(
            graph.heads.copy(), twins, graph.weights.copy(), network.forward.weights.copy()
        )
        # No route passes a closed vertex, so no edge can stand for one.
        most = ints(np.where(spared, -1, 2 - network.is_closed(everyone)))
        follows = everyone.copy()
        _contract(graph.starts, arcs, np.diff(graph.starts), most, follows, everyone.copy())
        vertices = everyone[(follows == everyone) & reachable]
        number = np.full(graph.size, -1, np.int32)
        number[vertices] = np.arange(len(vertices))
        live = (arcs.heads >= 0) & (number[tails] >= 0)
        ends = number[tails[live]], number[arcs.heads[live]]
        two_way = adjacency_of(len(vertices), *ends, arcs.two_way[live])
        rest = (
            orient(two_way, *ends, arcs.forward[live]) if network.directed else Network.of(two_way)
        )
        rest = rest.closing(network.is_closed(vertices))
        groups = ints(np.unique(group[vertices], return_inverse=True)[1])
        lowered = Constraints(region[vertices], groups, number[anchors])
        return cls(rest, vertices, number[follows], lowered)

    @cached_property
    def closed(self) -> Bools:
        return self.network.is_closed(np.arange(len(self.vertices), dtype=np.int32))

    @cached_property
    def mates(self) -> Ints:
        """For each vertex, the next in a ring through its group."""
        group = self.constraints.group
        order, ends = np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))
        mates = np.empty(len(group), np.int32)
        mates[order] = np.roll(order, -1)
        mates[order[ends - 1]] = order[np.append(0, ends[:-1])]
        return mates

    def lowered(self, found: Candidate) -> Candidate:
        """A partition of the original graph as one of the skeleton, with the same minor."""
        return found._replace(kept=self.hosts[found.kept], labels=found.labels[self.vertices])

    def lifted(self, found: Candidate) -> Candidate:
        """The way back."""
        labels = ints(np.append(found.labels, -1)[self.hosts])
        return found._replace(kept=self.vertices[found.kept], labels=labels)


class _Arcs(NamedTuple):
    #: -1 once the arc is gone.
    heads: Ints
    #: The same edge's arc in the other direction.
    twins: Ints
    two_way: Floats
    forward: Floats


@kernel
def _contract(
    starts: Ints, arcs: _Arcs, degrees: Ints, most: Ints, follows: Ints, queue: Ints
) -> None:
    """Remove each vertex once its degree is `most` or less, and note which survivor it follows."""
    heads, twins, two_way, forward = arcs
    count = done = 0
    for v in range(len(degrees)):
        queue[count] = v
        count += degrees[v] <= most[v]
    while done < count:
        v, near, far = queue[done], -1, -1
        done += 1
        for arc in range(starts[v], starts[v + 1]):
            if heads[arc] >= 0:
                nearer = near < 0 or two_way[arc] < two_way[near]
                near, far = (arc, near) if nearer else (near, arc)
        if near < 0:
            continue
        follows[v], needless = heads[near], True
        if far >= 0 and heads[near] != heads[far]:
            u, w, there, back = heads[near], heads[far], twins[near], twins[far]
            if starts[u + 1] - starts[u] > starts[w + 1] - starts[w]:
                u, w, near, far, there, back = w, u, far, near, back, there
            two_way[there] = two_way[back] = two_way[near] + two_way[far]
            forward[there] += forward[far]
            forward[back] += forward[near]
            old = starts[u] if starts[u + 1] - starts[u] <= _LONGEST_SCAN else starts[u + 1]
            while old < starts[u + 1] and heads[old] != w:
                old += 1
            needless = old < starts[u + 1]
            if needless:
                two_way[old] = two_way[twins[old]] = min(two_way[old], two_way[there])
                forward[old] = min(forward[old], forward[there])
                forward[twins[old]] = min(forward[twins[old]], forward[back])
            else:
                heads[there], heads[back], twins[there], twins[back] = w, u, back, there
        for arc in range(starts[v], starts[v + 1] if needless else 0):
            u = heads[arc]
            if u >= 0:
                heads[twins[arc]] = -1
                degrees[u] -= 1
                if degrees[u] == most[u]:
                    queue[count] = u
                    count += 1
    for i in range(count - 1, -1, -1):
        follows[queue[i]] = follows[follows[queue[i]]]
