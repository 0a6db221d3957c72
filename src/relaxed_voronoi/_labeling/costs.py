"""A graph's weights as costs of separation. Unlike lengths, they add up and may be infinite."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np

from .._errors import InputError, counted, notice, shown
from .._graph.adjacency import Adjacency, adjacency_of
from .._graph.details import Listing
from .._graph.graph import Graph, details, listing, network, two_way, with_details, with_network
from .._graph.network import Network, arcs_between
from .._graph.views import two_way_view
from .._input.gate import as_graph
from .._input.records.request import weights_as_costs
from .._input.side.columns import column_named, edge_columns, edge_numbers
from .._runtime.arrays import Bools, Floats, Ints, floats
from .maxflow import reverse_arcs

_CAPACITY = "capacity", "cap"


def cost_graph(given: Any, weight: str | None) -> Graph:
    """A two-way graph in which an edge weighs what it costs to separate its ends."""
    # To NetworkX, an edge without a capacity cannot be cut.
    default = np.inf if weight is None and _has_capacities(given) else None
    with weights_as_costs():
        graph = as_graph(given, weight=weight, default_weight=default)
    oriented = network(graph).directed
    graph, rows = _with_capacities(graph), listing(graph)
    if details(graph).listing is None and not oriented:
        return two_way_view(graph, "label")
    graph, rows = two_way_view(graph, "label"), details(graph).listing or rows
    if len(rows.tails) == graph.edge_count and _is_plain(graph, rows):
        return graph
    added = _added_up(graph.vertex_count, rows, say_opposite=not oriented)
    old = two_way(graph)
    if np.array_equal(added.heads, old.heads) and np.array_equal(added.weights, old.weights):
        return graph
    return with_network(graph, Network.of(added))


def _has_capacities(given: Any) -> bool:
    networkx = sys.modules.get("networkx")
    if networkx is None or not isinstance(given, networkx.Graph):
        return False
    return any(capacity is not None for *_, capacity in given.edges(data="capacity"))


def _with_capacities(graph: Graph) -> Graph:
    """With `capacity` as the listed weights, unless the caller chose others."""
    if details(graph).weight_named or details(graph).listing is None:
        return graph
    found = (column_named(edge_columns(graph), name) for name in _CAPACITY)
    name = (
        graph.weight
        if str(graph.weight).casefold() in _CAPACITY
        else next(filter(None, found), None)
    )
    if name is None:
        return graph
    if name != graph.weight:
        rows, capacities = listing(graph), edge_numbers(graph, name, "weight")
        if not (capacities >= 0).all():
            row = int(np.argmin(capacities >= 0))
            raise InputError(
                f"the edge from {shown(graph.names[rows.tails[row]])} to "
                f"{shown(graph.names[rows.heads[row]])} has the {name} {capacities[row]:g}. Give "
                "it one of 0 or more, or name other weights with weight= where the graph is read."
            )
        graph = with_details(replace(graph, weight=name), listing=replace(rows, weights=capacities))
    notice(f"took the costs from {shown(name)}; choose others with --weight (weight= in Python)")
    return graph


def _is_plain(graph: Graph, rows: Listing) -> bool:
    """Whether these rows, which are as many as the graph's edges, are just those."""
    arcs = arcs_between(two_way(graph), rows.tails, rows.heads)
    return bool(arcs.min(initial=0) >= 0) and np.array_equal(
        two_way(graph).weights[arcs], rows.weights
    )


def _added_up(size: int, rows: Listing, *, say_opposite: bool) -> Adjacency:
    """Parallel rows add up. Rows in opposite directions are the same edges, listed again."""
    real = rows.tails != rows.heads
    tails, heads, weights = rows.tails[real], rows.heads[real], rows.weights[real]
    graph = adjacency_of(size, tails, heads, np.zeros(len(tails)))
    arcs, back, both_ways = (
        arcs_between(graph, tails, heads),
        reverse_arcs(graph),
        rows.both_ways[real],
    )

    # The direction with more rows has all the edges. Between as many, the two-way view is lighter.
    cost, count = _by_arc(arcs, weights, ~both_ways, len(back))
    longer = (count > count[back]) | ((count == count[back]) & (cost <= cost[back]))
    uneven = np.count_nonzero((count > 0) & (count[back] > 0) & (cost < cost[back]))
    costs, edges = np.where(longer, cost, cost[back]), np.maximum(count, count[back])

    # A row that runs both ways need not be listed again, so only its very mirror image is taken so.
    cost, count = _by_arc(arcs, weights, both_ways, len(back))
    mirrored = (count == count[back]) & (cost == cost[back])
    costs += np.where(mirrored, cost, cost + cost[back])
    edges += np.where(mirrored, count, count + count[back])

    if parallel := int(edges[edges > 1].sum()) // 2:
        notice(f"added up the costs of {counted(parallel, 'parallel edge')}")
    if twice := int(count[mirrored].sum()) // 2:
        notice(f"took {counted(twice, 'edge')} listed in each direction as one edge, not as two")
    if uneven and say_opposite:
        notice(
            f"took {counted(int(uneven), 'edge')} listed in each direction with different costs as "
            "one edge, which costs the lesser; list both the same way round to have them added"
        )
    return graph._replace(weights=floats(costs))


def _by_arc(arcs: Ints, weights: Floats, chosen: Bools, size: int) -> tuple[Any, Any]:
    """The weight and the number of the chosen rows on each arc."""
    total = floats(np.bincount(arcs[chosen], weights[chosen], size))
    return total, np.bincount(arcs[chosen], minlength=size)
