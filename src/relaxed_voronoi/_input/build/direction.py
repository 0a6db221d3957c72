"""Direction and closed vertices, given to a graph that is already built."""

from collections.abc import Hashable, Iterable

import numpy as np

from ..._errors import InputError, shown
from ..._graph.graph import Graph, details, listing, network, with_network
from ..._graph.network import Network, orient


def with_direction(
    graph: Graph, directed: bool | None, no_through: Iterable[Hashable] | None
) -> Graph:
    """`graph` with its source's direction and closed vertices, or without; and more closed."""
    if directed not in (None, True, False):
        raise InputError(f"directed is {shown(directed)}. Give True or False.")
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


def _positions(graph: Graph, names: Iterable[Hashable]) -> list[int]:
    names = getattr(names, "vertices", names)  # The sites that `read_terminals` gave.
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = [names]
    listed = list(names)
    if listed and all(isinstance(name, bool | np.bool_) for name in listed):
        if len(listed) != graph.vertex_count:
            raise InputError(
                f"no_through has {len(listed):,} marks for {graph.vertex_count:,} vertices. Give "
                "one for each vertex, or the names of those that are closed."
            )
        return list(np.flatnonzero(listed))
    return [graph.names.position(name, "the closed vertex") for name in listed]


def _closing(arrays: Network, positions: Iterable[int]) -> Network:
    closed = arrays.is_closed(np.arange(arrays.size, dtype=np.int32))
    closed[np.fromiter(positions, np.intp)] = True
    return arrays.closing(closed)
