"""What a tree's file says beyond its branches. It goes by name, so that a minor can share it."""

from collections.abc import Hashable, Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from .adjacency import Adjacency


class Node(NamedTuple):
    #: Its turn in the file, which is after that of each of its parents.
    rank: int
    #: Its name or support as the file spelled it, quotes included. Empty if it had none.
    label: str
    is_tip: bool
    #: The comments after the label, after the colon and after the length.
    comments: tuple[str, str, str] = ("", "", "")


class Top(NamedTuple):
    """One tree of a file, at the vertex from which it hangs."""

    rooted: bool
    #: Whether the file said so with [&R] or [&U], and not by the tree's shape alone.
    marked: bool = False
    name: str = ""
    #: The comments on the whole tree, such as its likelihood.
    comments: str = ""
    #: The length of the branch above the root.
    stem: float | None = None
    #: For a root that was not kept: the neighbour towards which it lies, and the share of the way.
    beside: tuple[Hashable, float] | None = None


class Phylogeny(NamedTuple):
    nodes: Mapping[Hashable, Node]
    tops: Mapping[Hashable, Top]

    @property
    def root(self) -> Hashable | None:
        """None for an unrooted tree and for a forest."""
        roots = [name for name, top in self.tops.items() if top.rooted]
        return roots[0] if len(roots) == len(self.tops) == 1 else None


def descent(graph: Adjacency, tops: Sequence[int], ranks: Sequence[int]) -> list[list[int]]:
    """Each component from its top down: of the vertices in reach, the lowest rank goes next.

    An edge leads from its earlier end, the parent, to its later one. A component without one of
    `tops` hangs from its lowest rank.
    """
    starts, heads = graph.starts.tolist(), graph.heads.tolist()
    seen, components = [False] * graph.size, []
    for top in [*tops, *sorted(range(graph.size), key=ranks.__getitem__)]:
        if seen[top]:
            continue
        seen[top], order, reach = True, [], [(0, top)]
        while reach:
            order.append(u := heappop(reach)[1])
            for v in heads[starts[u] : starts[u + 1]]:
                if not seen[v]:
                    seen[v] = True
                    heappush(reach, (ranks[v], v))
        components.append(order)
    return components
