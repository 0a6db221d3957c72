"""A graph hung from its roots: who descends from whom."""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from .graph import Graph, details, two_way
from .phylogeny import Phylogeny


class Descent(NamedTuple):
    #: Each component's vertices: its top first, and the others after all their parents.
    components: list[list[int]]
    #: Each vertex's children, with the lengths of their branches, in the file's order. Where the
    #: graph has a cycle, some vertex is the child of several.
    children: list[list[tuple[int, float]]]


def phylogeny(graph: Graph) -> Phylogeny | None:
    """What its file said, if the whole graph comes from one file of trees."""
    tree = details(graph).tree
    return tree if tree and all(name in tree.nodes for name in graph.names) else None


def descent(graph: Graph, first: int = 0) -> Descent:
    """A phylogeny hangs from its tops. Any other graph hangs from `first`, and goes by position."""
    ranks: Sequence[int] = range(graph.vertex_count)
    tops = [first][: graph.vertex_count]
    if tree := phylogeny(graph):
        ranks = [tree.nodes[name].rank for name in graph.names]
        tops = [graph.names.position(name) for name in tree.tops if name in graph.names]
    edges = two_way(graph)
    head_ranks = np.array(ranks, np.int64)[edges.heads]
    by_rank, starts = np.lexsort((head_ranks, edges.tails())), edges.starts.tolist()
    columns = (column[by_rank].tolist() for column in (head_ranks, edges.heads, edges.weights))
    arcs = list(zip(*columns, strict=True))
    hung = Descent([], [[] for _ in ranks])
    done = [False] * len(ranks)
    for top in [*tops, *sorted(range(len(ranks)), key=ranks.__getitem__)]:
        order, in_reach = [], [(0, top)]
        while in_reach:
            if not done[u := heappop(in_reach)[1]]:
                done[u] = True
                order.append(u)
                for rank, v, length in arcs[starts[u] : starts[u + 1]]:
                    if not done[v]:
                        hung.children[u].append((v, length))
                        heappush(in_reach, (rank, v))
        if order:
            hung.components.append(order)
    return hung
