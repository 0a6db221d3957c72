"""Each vertex's nearest terminal."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .._graph.adjacency import Adjacency
from .._runtime.arrays import Floats, Ints, ints
from .._runtime.workers import spread
from .dijkstra import BLOCKED, Search, go_on_from, met_ties, new_search, search_from
from .locality import sampled_arcs

#: A zone has at least this many vertices, and at most this share of all arcs leave their zone.
_LEAST_ZONE, _MOST_LEAVING = 50_000, 0.02
#: About as many cells as the root of their number lie along a border, and are searched twice.
_CELLS_PER_BORDER = 7


class Nearest(NamedTuple):
    #: The paper's D(v). Infinite where no terminal can be reached.
    distance: Floats
    #: A nearest terminal, as a position in the terminals; or -1.
    terminal: Ints
    #: The next vertex on the way to a nearest terminal; -1 at a terminal, and where there is none.
    parent: Ints
    #: If not, no vertex has two nearest terminals.
    tied: bool = True


def nearest_terminal(graph: Adjacency, terminals: Ints) -> Nearest:
    """One search from all terminals. A large graph is searched zone by zone, on all threads."""
    zones, tied = _zones(graph, len(terminals)), False
    if zones:
        search = new_search(graph)
        found = list(spread(_search_zone, (graph, terminals, search), zones, local=True))
        go_on_from(graph, search, np.concatenate([rim for rim, _ in found]))
        tied = any(ties for _, ties in found)
    else:
        search = search_from(graph, terminals)
    unreached = np.flatnonzero(search.distance == np.inf)
    search.origin[unreached] = search.parent[unreached] = -1
    return Nearest(search.distance, search.origin, search.parent, tied or met_ties(search))


def _zones(graph: Adjacency, terminal_count: int) -> list[slice]:
    """Runs of vertices that few arcs leave; or none. They do not depend on the threads."""
    most = min(graph.size // _LEAST_ZONE, int(terminal_count**0.5) // _CELLS_PER_BORDER)
    if most < 2 or len(graph.heads) == 0:
        return []
    cuts = np.linspace(0, graph.size, (1 << most.bit_length() - 1) + 1).astype(int)
    own, other = (np.searchsorted(cuts, ends, "right") for ends in sampled_arcs(graph))
    if np.mean(own != other) > _MOST_LEAVING:
        return []
    return [slice(*ends) for ends in pairwise(cuts.tolist())]


def _search_zone(
    graph: Adjacency, terminals: Ints, whole: Search, zone: slice
) -> tuple[Ints, bool]:
    """Fill in one zone as if it were alone. Gives its rim, and whether there were ties."""
    first, last = graph.starts[zone.start], graph.starts[zone.stop]
    heads = graph.heads[first:last]
    leaving = np.flatnonzero((heads < zone.start) | (heads >= zone.stop))
    search = new_search(graph, within=zone)
    search.distance[heads[leaving]] = BLOCKED
    tags = ints(np.flatnonzero((terminals >= zone.start) & (terminals < zone.stop)))
    search_from(graph, terminals[tags], tags=tags, search=search)
    whole.distance[zone], whole.parent[zone] = search.distance[zone], search.parent[zone]
    whole.origin[zone] = search.origin[zone]
    rim = np.unique(np.searchsorted(graph.starts, ints(first + leaving), "right") - 1)
    return ints(rim), met_ties(search)
