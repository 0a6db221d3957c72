"""The notice that names terminals which are cut off from the others."""

import numpy as np

from .._errors import counted, notice, shown
from .._graph.graph import Graph, network
from .._graph.network import Network
from .._graph.terminals import Terminals
from .._runtime.arrays import Bools, Floats, Ints
from .dijkstra import new_search, reached_vertices, search_from
from .index import DistanceIndex

_MOST_NAMED = 5
#: How many vertices are tried as the hub that terminals must reach, and be reached from.
_MOST_TRIES = 8


def notice_stranded(
    graph: Graph,
    terminals: Terminals,
    targets: Terminals | None = None,
    table: Floats | None = None,
) -> None:
    """Name the terminals that have no route to, or from, the main body of the others.

    Give the `table` of distinct terminals if it is at hand; `targets` need it. Without it, this
    takes a few searches, and at most one for each terminal that it names.
    """
    arrays = network(graph)
    if arrays.plain:
        if table is not None:
            _notice_isolated(graph, terminals, targets, table)
        return
    if table is None:
        stuck, unreached = _by_searches(arrays, terminals.vertices)
    elif table.max() < np.inf:
        return
    else:
        stuck, unreached = _by_table(table < np.inf)
    if targets is None:
        faults = {
            "can neither reach the others nor be reached": stuck & unreached,
            "cannot reach the others": stuck & ~unreached,
            "cannot be reached from the others": unreached & ~stuck,
        }
        _notice(*(_clause(graph, terminals, who, "terminal", how) for how, who in faults.items()))
    else:
        _notice(
            _clause(graph, terminals, stuck, "terminal", "cannot reach the targets"),
            _clause(graph, targets, unreached, "target", "cannot be reached from the terminals"),
        )


def _notice_isolated(
    graph: Graph, terminals: Terminals, targets: Terminals | None, table: Floats
) -> None:
    """A two-way graph may well have several pieces, but one with a single terminal is a mistake."""
    if max(table[0].max(), table[:, 0].max()) < np.inf:
        return
    routes = table < np.inf
    if targets is None:
        _notice(
            _clause(graph, terminals, routes.sum(axis=1) == 1, "terminal", "can reach no other")
        )
    else:
        _notice(
            _clause(graph, terminals, routes.sum(axis=1) == 0, "terminal", "can reach no target"),
            _clause(
                graph, targets, routes.sum(axis=0) == 0, "target", "can be reached by no terminal"
            ),
        )


def _notice(*clauses: str) -> None:
    if any(clauses):
        notice(f"{'; '.join(filter(None, clauses))}. A pair without a route has the distance inf")


def _by_table(routes: Bools) -> tuple[Bools, Bools]:
    """Blame those that miss the best connected row or column; then both ends of what is left."""
    leaving, arriving = routes.sum(axis=1), routes.sum(axis=0)
    if len(leaving) == len(arriving) and routes.diagonal().all():
        row = column = np.argmax(leaving * arriving)
    else:
        row, column = np.argmax(leaving), np.argmax(arriving)
    stuck, unreached = ~routes[:, column], ~routes[row]
    rest = ~routes & ~stuck[:, None] & ~unreached
    return stuck | rest.any(axis=1), unreached | rest.any(axis=0)


def _by_searches(graph: Network, terminals: Ints) -> tuple[Bools, Bools]:
    """Two terminals have a route if one reaches an open vertex that reaches the other."""
    search, untried = new_search(graph.forward, graph.closed), np.ones(len(terminals), np.bool_)
    stuck, unreached = untried.copy(), untried.copy()
    for _ in range(_MOST_TRIES):
        first = int(np.argmax(untried))
        hub, untried[first] = terminals[first : first + 1], False
        if graph.is_closed(hub)[0]:
            # Its own links may be no one else's, unlike what lies halfway out.
            reached = reached_vertices(search_from(graph.forward, hub, search=search))
            reached = reached[~graph.is_closed(reached)]
            hub = reached[len(reached) // 2 :][:1].copy()
        if len(hub):
            to_hub, from_hub = (
                search_from(way, hub, targets=terminals, search=search).distance[terminals] < np.inf
                for way in (graph.backward, graph.forward)
            )
            if (to_hub & from_hub).sum() >= (~stuck & ~unreached).sum():
                stuck, unreached = ~to_hub, ~from_hub
            untried &= ~(to_hub & from_hub)
        if untried.sum() <= (~stuck & ~unreached).sum():
            break
    return _confirmed(graph, terminals, stuck), _confirmed(graph.reversed(), terminals, unreached)


def _confirmed(graph: Network, terminals: Ints, suspects: Bools) -> Bools:
    """Those that do miss a terminal. Closed vertices can have routes that pass no hub."""
    if suspects.any():
        index = DistanceIndex.build(graph, terminals[suspects], terminals)
        farthest = [index.columns(block).max(axis=0) for block in index.blocks()]
        suspects[np.flatnonzero(suspects)] = np.concatenate(farthest) == np.inf
    return suspects


def _clause(graph: Graph, terminals: Terminals, chosen: Bools, noun: str, fault: str) -> str:
    count = int(chosen.sum())
    if count == 0:
        return ""
    some = np.flatnonzero(chosen)[:_MOST_NAMED]
    if terminals.sites is None:
        names = graph.names[terminals.vertices[some]]
    else:
        names = [terminals.sites.names[i] for i in terminals.first[some]]
    more = f" and {count - len(some):,} more" if count > len(some) else ""
    return f"{counted(count, noun)} {fault}: {', '.join(map(shown, names))}{more}"
