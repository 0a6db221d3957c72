"""What `reduce` owes a phylogeny: its exact pruning, and a root for every minor."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._clustering.methods.table import Clusters
from .._graph.adjacency import Adjacency
from .._graph.descent import Descent, descent, phylogeny
from .._graph.graph import Graph, network, two_way, with_details
from .._graph.phylogeny import Top
from .._paths.nearest import nearest_terminal
from .._runtime.arrays import Ints, ints


class Pruning(NamedTuple):
    kept: Ints
    clusters: Clusters


def pruning(graph: Graph, terminals: Ints) -> Pruning | None:
    """A phylogeny's lossless partition; None for any other graph.

    It keeps the terminals, their last common ancestor, and each vertex at which their lineages
    split. A search would drop those that cost no distance: the root, and ends of empty branches.
    """
    if not network(graph).plain or phylogeny(graph) is None:
        return None
    degrees = _spanned(two_way(graph), terminals)
    is_junction = np.array(degrees) > 2
    is_junction[[ancestor for _, ancestor in _ancestors(descent(graph), degrees)]] = True
    is_junction[terminals] = False
    kept = ints(np.concatenate([terminals, np.flatnonzero(is_junction)]))
    nearest = nearest_terminal(two_way(graph), kept)
    return Pruning(kept, Clusters(nearest.terminal, nearest.distance))


def with_roots(graph: Graph, terminals: Ints, kept: Ints, labels: Ints) -> tuple[Ints, Ints]:
    """`kept` and `labels`, with a cluster for the terminals' last common ancestor in a rooted tree.

    It takes what lies beyond it from the cluster that held it, which makes no route longer.
    """
    tree = phylogeny(graph)
    if tree is None or tree.has_hybrids or not network(graph).plain:
        return kept, labels
    hung, labels = descent(graph), labels.copy()
    for first, ancestor in _ancestors(hung, _spanned(two_way(graph), terminals)):
        top, cluster = tree.tops.get(graph.names[first]), labels[ancestor]
        if top and top.rooted and kept[cluster] != ancestor:
            sides = {v: side for v, (side, _) in _below(hung, ancestor).items()}
            near = sides.get(int(kept[cluster]))
            beyond = [v for v in np.flatnonzero(labels == cluster).tolist() if sides.get(v) != near]
            labels[[ancestor, *beyond]] = len(kept)
            kept = ints(np.append(kept, ancestor))
    return kept, labels


def rooted(minor: Graph, graph: Graph, kept: Ints, labels: Ints) -> Graph:
    """`minor`, hung from the vertex that absorbed its terminals' last common ancestor."""
    tree = phylogeny(graph)
    if tree is None:
        return minor
    hung = descent(graph)
    tops: dict[Hashable, Top] = {}
    for first, ancestor in _ancestors(hung, _spanned(two_way(graph), kept[: len(minor.terminals)])):
        top, cluster = tree.tops.get(graph.names[first], Top(rooted=False)), int(labels[ancestor])
        if cluster < 0:  # An audit's clusters need not cover the tree.
            continue
        if ancestor != first:
            stem = (top.stem or 0) + _below(hung, first)[ancestor][1]
            top = top._replace(stem=stem, beside=None)
        if kept[cluster] != ancestor:
            beside = _beside(minor, cluster, kept, _below(hung, ancestor))
            top = top._replace(stem=top.stem if beside else None, beside=beside)
        tops[minor.names[cluster]] = top
    tree = tree._replace(tops=tops)
    return with_details(replace(minor, root=tree.root), tree=tree)


def _spanned(graph: Adjacency, terminals: Ints) -> list[int]:
    """Each vertex's degree once the branches that lead to no terminal are cut; -1 on those."""
    starts, heads = graph.starts.tolist(), graph.heads.tolist()
    degrees, wanted = np.diff(graph.starts).tolist(), set(terminals.tolist())
    dead_ends = [v for v, degree in enumerate(degrees) if degree <= 1 and v not in wanted]
    for u in dead_ends:
        degrees[u] = -1
        for v in heads[starts[u] : starts[u + 1]]:
            if degrees[v] > 0:
                degrees[v] -= 1
                if degrees[v] == 1 and v not in wanted:
                    dead_ends.append(v)
    # A cycle outlasts the cutting even in a component that has no terminal.
    reached = nearest_terminal(graph, terminals).terminal >= 0
    return list(np.where(reached, degrees, -1).tolist())


def _ancestors(hung: Descent, degrees: list[int]) -> Iterator[tuple[int, int]]:
    """For each component that has terminals: its top, and their last common ancestor."""
    for order in hung.components:
        if (ancestor := next((v for v in order if degrees[v] >= 0), None)) is not None:
            yield order[0], ancestor


def _below(hung: Descent, top: int) -> dict[int, tuple[int, float]]:
    """For each descendant of `top`: the child of `top` that leads to it, and its depth."""
    places = {child: (child, length) for child, length in hung.children[top]}
    for u in (waiting := list(places)):
        for v, length in hung.children[u]:
            if v not in places:
                places[v] = places[u][0], places[u][1] + length
                waiting.append(v)
    return places


def _beside(
    minor: Graph, cluster: int, kept: Ints, places: dict[int, tuple[int, float]]
) -> tuple[Hashable, float] | None:
    """A root that was not kept still has its place, if just one edge of the minor passes it."""
    starts, heads, _ = two_way(minor)
    side, depth = places.get(int(kept[cluster]), (None, 0.0))
    neighbours = heads[starts[cluster] : starts[cluster + 1]].tolist()
    across = [v for v in neighbours if places.get(int(kept[v]), (side,))[0] != side]
    return (minor.names[across[0]], depth) if side is not None and len(across) == 1 else None
