"""The shortest routes from some terminals, kept exact while edges of a minor go and come back.

Only the routes that an edge carries, or would shorten, are searched again (Ramalingam and Reps,
1996).
"""

from typing import NamedTuple

import numpy as np

from .._paths.dijkstra import Reach, Search, add_source, explore, forget, new_search
from .._runtime.arrays import Floats, FloatTable, Ints, IntTable, Longs, floats
from .._runtime.kernel import inlined, kernel, subkernel
from .links import Links, add_flow, set_weight
from .stretches import Truth

#: A search enters a vertex only by a route that is shorter than the known one, beyond rounding.
_SHORTER = 1 - 1e-14
_TINY = 5e-324


class RouteTable(NamedTuple):
    """A row for each source."""

    sources: Ints
    #: To each vertex of the minor: how far it is, and the vertex before it or -1.
    distance: FloatTable
    parent: IntTable
    #: To each terminal.
    true: FloatTable
    demand: FloatTable
    search: Search
    #: The vertices whose routes are being replaced, and their distances until then.
    cut: Ints
    before: Floats
    #: Its one entry counts the steps taken.
    work: Longs

    @classmethod
    def of(cls, links: Links, truth: Truth, sources: Ints) -> "RouteTable":
        """With no routes yet: `fill` finds them."""
        shape, size = (len(sources), links.forward.size), links.forward.size
        true, demand = map(floats, truth.rows(sources))
        trees = np.full(shape, np.inf), np.full(shape, -1, np.int32)
        search, work = new_search(links.forward, links.closed), np.zeros(1, np.int64)
        return cls(
            sources, *trees, true, demand, search, np.empty(size, np.int32), np.empty(size), work
        )


@kernel
def fill(links: Links, table: RouteTable, first: int, last: int) -> None:
    for row in range(first, last):
        _start(table, table.sources[row], 0.0, -1)
        _spread(links, table, row)


@kernel
def count_flow(
    links: Links, table: RouteTable, step: int, load: Floats, children: Ints, flow: Floats
) -> None:
    """Add to each edge's `flow` the demand that it carries, from every `step`th source."""
    for row in range(0, len(table.sources), step):
        for t in range(table.true.shape[1]):
            load[t] = table.demand[row, t]
        add_flow(links, table.parent[row], load, children, flow)


@subkernel
def remove(
    links: Links, table: RouteTable, edge: int, limit: float, room: float, suspects: Ints
) -> float:
    """Take an edge out, and return by how much all trips together grow.

    If that exceeds `room`, or a route is lost or over the `limit`, the edge stays, and this is
    infinite. The rows in `suspects` are looked at first, and the last becomes the one that objects.
    """
    weight, growth = links.forward.weights[links.out[edge]], 0.0
    u, v = links.tails[edge], links.heads[edge]
    set_weight(links, edge, np.inf)
    for turn in range(len(suspects) + len(table.sources)):
        row = suspects[turn] if turn < len(suspects) else turn - len(suspects)
        if table.parent[row, v] == u:
            growth += _reroute(links, table, row, v, limit)
        elif not links.directed and table.parent[row, u] == v:
            growth += _reroute(links, table, row, u, limit)
        if growth == np.inf or growth > room:
            set_weight(links, edge, weight)
            for undone in range(turn + 1):
                again = suspects[undone] if undone < len(suspects) else undone - len(suspects)
                _offer(links, table, again, edge)
            suspects[-1] = row
            table.work[0] += 2 * turn
            return np.inf
    table.work[0] += len(table.sources)
    return growth


@subkernel
def restore(links: Links, table: RouteTable, edge: int, weight: float) -> float:
    """Put an edge back, and return by how much all trips together shrink."""
    set_weight(links, edge, weight)
    saved = 0.0
    for row in range(len(table.sources)):
        saved += _offer(links, table, row, edge)
    table.work[0] += len(table.sources)
    return saved


@subkernel
def _reroute(links: Links, table: RouteTable, row: int, top: int, limit: float) -> float:
    """Find other routes to `top` and all beyond it, whose way in is gone. Returns the growth."""
    starts, heads, weights = links.backward
    distance, parent, cut = table.distance[row], table.parent[row], table.cut
    cut[0], count, done = top, 1, 0
    while done < count:
        u = cut[done]
        table.before[done], distance[u], parent[u] = distance[u], np.inf, -1
        for arc in range(starts[u], starts[u + 1]):
            if parent[heads[arc]] == u:
                cut[count] = heads[arc]
                count += 1
        done += 1
    for v in cut[:count]:
        best, by = np.inf, -1
        for arc in range(starts[v], starts[v + 1]):
            u = heads[arc]
            if distance[u] + weights[arc] < best and _leads_on(links, table, row, u):
                best, by = distance[u] + weights[arc], u
        if by >= 0:
            _start(table, v, best, by)
    _spread(links, table, row)
    growth = 0.0
    for i in range(count):
        t = cut[i]
        if t < table.true.shape[1] and distance[t] > table.before[i]:
            if distance[t] == np.inf or distance[t] / table.true[row, t] > limit:
                return np.inf
            growth += table.demand[row, t] * (distance[t] - table.before[i])
    return growth


@subkernel
def _offer(links: Links, table: RouteTable, row: int, edge: int) -> float:
    """Let a source's routes take an edge where it is shorter. Returns what its trips save."""
    u, v, distance = links.tails[edge], links.heads[edge], table.distance[row]
    if not links.directed and distance[u] > distance[v]:
        u, v = v, u
    length = distance[u] + links.forward.weights[links.out[edge]]
    if length >= _SHORTER * distance[v] or not _leads_on(links, table, row, u):
        return 0.0
    _start(table, v, length, u)
    return _spread(links, table, row)


@inlined
def _leads_on(links: Links, table: RouteTable, row: int, u: int) -> bool:
    return bool(len(links.closed) == 0 or not links.closed[u] or u == table.sources[row])


@inlined
def _start(table: RouteTable, v: int, distance: float, before: int) -> None:
    """With a parent, a closed vertex is not taken for the source."""
    add_source(table.search, v, distance, 0)
    table.search.parent[v] = before


@subkernel
def _spread(links: Links, table: RouteTable, row: int) -> float:
    """Search on from the started vertices, and keep what is shorter. Returns what trips save."""
    search, distance = table.search, table.distance[row]
    count = explore(links.forward, search, Reach(_SHORTER, distance, -_TINY), table.sources[:0])
    saved = 0.0
    for v in search.reached[:count]:
        if v < table.true.shape[1] and distance[v] < np.inf:
            saved += table.demand[row, v] * (distance[v] - search.distance[v])
        distance[v], table.parent[row, v] = search.distance[v], search.parent[v]
    forget(search, np.inf)
    table.work[0] += 20 + 12 * count
    return saved
