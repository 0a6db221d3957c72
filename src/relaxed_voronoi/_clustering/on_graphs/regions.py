"""`regions=` and `together=`, checked and turned into `Constraints`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.adjacency import Adjacency
from ..._graph.constraints import Constraints
from ..._graph.graph import Graph, details, listing, network, two_way
from ..._graph.network import network_of
from ..._graph.pieces import pieces_of
from ..._input.side.columns import edge_values, edges_matching, vertex_values
from ..._paths.dijkstra import search_from
from ..._paths.pairs import Paths
from ..._runtime.arrays import Ints, ints

#: What turns off the regions that a file's format implies.
_NONE = "none"
_TOGETHER = "--together, or none with --together none (together={} in Python)"


def constraints_of(
    graph: Graph, terminals: Ints, regions: Any, together: Any
) -> Constraints | None:
    """None stands for what the graph's format implies, which is nothing as a rule."""
    implied = details(graph).defaults
    # A format's own regions hold beside the caller's: PyPSA merges no buses of two carriers.
    divisions = [each for each in (regions, implied.get("regions")) if each is not None]
    if together is None and (rule := implied.get("together")):
        present = (value in edge_values(graph, name, "together") for name, value in rule.items())
        together = rule if all(present) else None
    if isinstance(regions, str) and regions == _NONE:
        divisions = []
    if together is not None and not isinstance(together, Mapping):
        raise InputError(
            f'together is {shown(together)}. Give columns and their values: {{"kind": "switch"}}.'
        )
    if not divisions and not together:
        return None
    size, (tails, heads, _) = graph.vertex_count, two_way(graph).edges()
    numbered = [_numbered(graph, _region_values(graph, each)) for each in divisions]
    inside = np.ones(len(tails), np.bool_)
    for _, codes in numbered:
        inside &= codes[tails] == codes[heads]
    region, group = pieces_of(size, tails[inside], heads[inside]), ints(np.arange(size))
    if together:
        listed, rows = listing(graph), edges_matching(graph, together, "together")
        ends = listed.tails[rows], listed.heads[rows]
        group = pieces_of(size, *ends)
        for values, codes in numbered:
            _refuse_across_regions(graph, *ends, values, codes)
        _refuse_between_terminals(graph, *ends, group, terminals)
    components = pieces_of(size, tails, heads)
    adrift = np.isin(components, components[terminals]) & ~np.isin(region, region[terminals])
    return Constraints(region, group, _middles(graph, region, adrift))


def _region_values(graph: Graph, regions: Any) -> Sequence[Any]:
    if isinstance(regions, str):
        return vertex_values(graph, regions, "regions")
    if hasattr(regions, "items"):
        values: list[Any] = [None] * graph.vertex_count
        for name, value in regions.items():
            values[graph.names.position(name, "in regions, vertex")] = value
        return values
    if np.ndim(regions) != 1 or len(regions) != graph.vertex_count:
        raise InputError(
            "regions must be the name of a vertex attribute, a dict from vertex to region, or a "
            f"list with a region for each of the {graph.vertex_count:,} vertices."
        )
    return list(regions)


def _numbered(graph: Graph, regions: Sequence[Any]) -> tuple[list[Any], Ints]:
    """The distinct regions, and each vertex's position among them."""
    import pandas as pd

    codes, values = pd.factorize(pd.Series(list(regions), dtype=object))
    blank = [isinstance(value, str) and not value.strip() for value in values]
    if len(missing := np.flatnonzero(np.append(np.array(blank, bool), True)[codes])):
        raise InputError(
            f"vertex {shown(graph.names[missing[0]])} has no region "
            f"({counted(len(missing), 'vertex', 'vertices')} in all). Give each vertex one, or "
            "choose another attribute with --regions (regions= in Python)."
        )
    return list(values), ints(codes)


def _refuse_across_regions(
    graph: Graph, tails: Ints, heads: Ints, values: list[Any], codes: Ints
) -> None:
    if len(crossing := np.flatnonzero(codes[tails] != codes[heads])):
        u, v = tails[crossing[0]], heads[crossing[0]]
        raise InputError(
            f"the edge from {shown(graph.names[u])} to {shown(graph.names[v])} must stay inside a "
            f"cluster, but joins the regions {shown(values[codes[u]])} and "
            f"{shown(values[codes[v]])} ({counted(len(crossing), 'such edge')} in all). Change the "
            f"regions, or choose fewer edges with {_TOGETHER}."
        )


def _refuse_between_terminals(
    graph: Graph, tails: Ints, heads: Ints, group: Ints, terminals: Ints
) -> None:
    held = np.bincount(group[terminals])
    if held.max() > 1:
        a, b = terminals[group[terminals] == np.argmax(held > 1)][:2].tolist()
        joined = network_of(graph.vertex_count, tails, heads, np.ones(len(tails)), directed=False)
        route = " - ".join(shown(graph.names[v]) for v in Paths(joined).between(a, b)[:12])
        raise InputError(
            f"the terminals {shown(graph.names[a])} and {shown(graph.names[b])} need a cluster "
            f"each, but edges that must stay inside one join them: {route} "
            f"({counted(int((held > 1).sum()), 'such case')} in all). Keep one of the two as a "
            f"terminal, or choose fewer edges with {_TOGETHER}."
        )


def _middles(graph: Graph, region: Ints, wanted: Any) -> Ints:
    """For each wanted piece, an open vertex near the middle of its two farthest ends."""
    vertices, arcs = ints(np.flatnonzero(wanted)), two_way(graph)
    if len(vertices) == 0:
        return vertices
    inside = np.where(region[arcs.tails()] == region[arcs.heads], arcs.weights, np.inf)
    walled = Adjacency(arcs.starts, arcs.heads, inside)

    def least(*keys: Any) -> Ints:
        ranked = vertices[np.lexsort((*keys, region[vertices]))]
        return ranked[np.unique(region[ranked], return_index=True)[1]]

    from_any = search_from(walled, least()).distance[vertices]
    from_one = search_from(walled, least(-from_any)).distance[vertices]
    from_other = search_from(walled, least(-from_one)).distance[vertices]
    return np.sort(least(np.maximum(from_one, from_other), network(graph).is_closed(vertices)))


def notice_pieces_without_terminal(
    graph: Graph, constraints: Constraints | None, outcome: str
) -> None:
    if constraints is not None and (count := len(constraints.anchors)):
        pieces = counted(count, "piece of a region has", "pieces of regions have")
        example = shown(graph.names[constraints.anchors[0]])
        notice(f"{pieces} no terminal, such as that of vertex {example}: {outcome}")
