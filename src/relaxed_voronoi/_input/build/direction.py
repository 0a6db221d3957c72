"""Direction and closed vertices: whether they hold, and what is lost where they do not."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ..._errors import InputError, counted
from ..._graph.adjacency import Merged
from ..._graph.graph import Graph, details, listing, network, with_network
from ..._graph.network import Network, arcs_between, orient
from ..._runtime.arrays import Ints, ints
from ..records.edges import BOTH, Edges
from ..records.records import Records


def binds(sources: Sequence[Records], lists: Sequence[Edges]) -> bool:
    """Whether there are one-way edges or closed vertices that hold without being asked for."""
    binding = [source for source in sources if source.binding]
    one_way = (part.states_ways and (part.ways != BOTH).any() for part in lists)
    return bool(binding) and (any(one_way) or any(len(source.closed) for source in binding))


def with_direction(
    graph: Graph, directed: bool | None, no_through: Iterable[Hashable] | None
) -> Graph:
    """`graph` with its source's direction and closed vertices, or without; and more closed."""
    arrays = network(graph)
    if directed and not arrays.directed:
        rows = listing(graph)
        oriented = orient(arrays.two_way, rows.tails, rows.heads, rows.weights, rows.both_ways)
        arrays = _closing(oriented.closing(arrays.closed), details(graph).closed)
    elif directed is not None and not directed and not arrays.plain:
        arrays = Network.of(arrays.two_way)
    if no_through is not None:
        arrays = _closing(arrays, _positions(graph, no_through))
    return graph if arrays is network(graph) else with_network(graph, arrays)


def _positions(graph: Graph, names: Any) -> Ints:
    names = getattr(names, "vertices", names)  # The sites that `read_terminals` gave.
    if isinstance(names, str) or not np.iterable(names):
        names = [names]
    listed = names if isinstance(names, np.ndarray) else list(names)
    if len(listed) and all(isinstance(name, bool | np.bool_) for name in listed):
        if len(listed) != graph.vertex_count:
            raise InputError(
                f"no_through has {len(listed):,} marks for {graph.vertex_count:,} vertices. Give "
                "one for each vertex, or the names of those that are closed."
            )
        return ints(np.flatnonzero(listed))
    return graph.names.positions(listed, "the closed vertex")


def _closing(arrays: Network, positions: Any) -> Network:
    closed = arrays.is_closed(np.arange(arrays.size, dtype=np.int32))
    closed[ints(positions)] = True
    return arrays.closing(closed)


def mind_direction(graph: Graph, merged: Merged, stated: bool, directed: bool | None) -> None:
    """Say which edges no route takes, and what direction would change if it was not asked for."""
    report, rows, arrays = details(graph).report, listing(graph), network(graph)
    heavier, leads = merged.heavier, not rows.both_ways.all()
    if directed and not rows.both_ways.any() and graph.edge_count + merged.loops == len(rows.tails):
        heavier = 0  # Each row has an arc of its own.
    if directed and heavier:
        arcs = arcs_between(arrays.forward, rows.tails, rows.heads)
        heavier = int(np.sum((arcs >= 0) & (rows.weights > arrays.forward.weights[arcs])))
    kind = "parallel or opposite edge" if stated and leads and not directed else "parallel edge"
    message = f"routes skip {counted(heavier, kind)}: they take the lightest between two vertices"
    report.drop("heavier parallel edges", heavier, message)
    if directed is not None:
        return
    one_way, uneven = merged.one_way * leads, 0
    # A table that lists many edges once in each direction means the others to be one-way.
    stated = stated or 4 * merged.one_way <= 3 * graph.edge_count
    if stated and leads and (merged.heavier or rows.both_ways.any()):
        ways = orient(arrays.two_way, rows.tails, rows.heads, rows.weights, rows.both_ways)
        one_way = int(np.isinf(ways.forward.weights).sum())
        uneven = int(np.sum(ways.forward.weights > ways.backward.weights)) - one_way
    closed = int(np.sum(~arrays.is_closed(ints(details(graph).closed))))
    lost = {
        f"read {counted(one_way, 'one-way edge')} as two-way": stated and one_way,
        f"took the lighter direction of {counted(uneven, 'edge')}": uneven,
        f"let routes pass through {counted(closed, 'closed zone')}": closed,
    }
    if said := ", ".join(phrase for phrase, count in lost.items() if count):
        remedy = "to keep to the input, give --directed (directed=True in Python)"
        report.leave("direction", "--directed", f"{said}; {remedy}")
