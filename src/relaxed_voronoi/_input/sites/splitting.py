"""A graph with a new vertex wherever a site stands on an edge."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..._errors import InputError
from ..._graph.adjacency import adjacency_of
from ..._graph.courses import Courses
from ..._graph.details import Listing, take_columns
from ..._graph.graph import Graph, details, listing, network, with_details, with_network
from ..._graph.names import Names
from ..._graph.network import Network, orient
from ..._graph.terminals import Sites
from ..._runtime.arrays import Bools, Floats, Longs, frozen, ints
from ..geometry.segments import Feet, spread
from .pieces import mind_stranded
from .spots import Locator
from .streets import Streets

#: Points that are this share of an edge apart differ by rounding alone.
_SAME_POINT = 1e-7
#: Two rows are one street if their lengths and their middles agree within this share.
_SAME_COURSE = 1e-3


class _Cuts(NamedTuple):
    """The new vertices, in order along one street after another."""

    streets: Longs
    #: How far along the street each lies, from 0 to 1.
    shares: Floats
    #: The first site that stands there.
    sites: Longs


def on_edges(locator: Locator) -> tuple[Graph, Sites]:
    graph, rows = locator.graph, listing(locator.graph)
    points, _ = locator.bring_in()
    streets = Streets(locator)
    if len(streets.points) == 0:
        raise InputError(
            "no edge has coordinates at both its ends, so no site can stand on one. Add them with "
            "--vertices, or give --snap vertex (read_terminals in Python)."
        )
    feet = streets.nearest(points)
    own = streets.rows[feet.starts]
    before = _distances_along(streets)
    along = before[feet.starts] + streets.ruler.between(streets.points[feet.starts], feet.points)
    shares = along / np.where(streets.lengths[own] > 0, streets.lengths[own], 1)
    vertices = np.where(shares < 0.5, rows.tails[own], rows.heads[own]).astype(np.int64)
    inside = np.flatnonzero((shares > _SAME_POINT) & (shares < 1 - _SAME_POINT))
    if len(inside):
        street, turned = _streets_of_rows(streets, own[inside])
        shares = np.where(turned[own], 1 - shares, shares)
        cuts, numbers = _cuts(street[own[inside]], shares[inside], inside)
        hosts, vertices[inside] = vertices[cuts.sites], graph.vertex_count + numbers
        graph = _with_vertices(graph, locator.spots.names, cuts.sites, feet, hosts)
        graph = _with_rows(graph, _split(graph, streets, before, cuts, street, turned))
    mind_stranded(graph, vertices, locator.spots)
    return graph, locator.sites(graph, points, vertices)


def _distances_along(streets: Streets) -> Floats:
    """For each point, how far it is from the start of its row."""
    total = np.cumsum(streets.steps) - streets.steps
    firsts = np.flatnonzero(np.diff(streets.rows, prepend=-1))
    return np.asarray(total - np.repeat(total[firsts], np.diff(firsts, append=len(total))))


def _streets_of_rows(streets: Streets, chosen: Longs) -> tuple[Longs, Bools]:
    """For each row, its street's number, and whether it runs against that street.

    Rows that have the same ends and the same course are one street: its two directions, say. Only
    those beside the `chosen` rows get a number, and the others -1.
    """
    listed, count = listing(streets.graph), len(streets.lengths)
    tails, heads = listed.tails.astype(np.int64), listed.heads.astype(np.int64)
    pairs = np.minimum(tails, heads) * streets.graph.vertex_count + np.maximum(tails, heads)
    beside = np.isin(pairs, pairs[chosen])
    starts = np.flatnonzero(beside[streets.rows] & (streets.steps > 0))
    rows, owners = np.flatnonzero(beside), streets.rows[starts]
    assert streets.graph.coordinates is not None
    origins = streets.graph.coordinates[np.minimum(tails, heads)[owners]]
    a, b = (streets.ruler.offsets(origins, streets.points[starts + step]) for step in (0, 1))
    steps = np.hypot(*(b - a).T)
    lengths = np.bincount(owners, steps, count)[rows]
    middles = np.column_stack([np.bincount(owners, steps * c, count)[rows] for c in (a + b).T / 2])
    marks = np.column_stack([lengths, middles / np.where(lengths > 0, lengths, 1)[:, None]])
    order = np.lexsort((marks @ (1, 0.618, 0.382**0.5), pairs[rows]))
    rows, marks = rows[order], marks[order]
    differs = np.abs(np.diff(marks, axis=0)).max(axis=1) > _SAME_COURSE * marks[1:, 0]
    street = np.full(count, -1)
    street[rows] = np.cumsum(np.append(True, differs | (np.diff(pairs[rows]) != 0)))
    # A loop's ends do not tell its direction, but the sign of its area does.
    areas = np.bincount(owners, a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0], count)
    return street, np.where(tails == heads, areas < 0, tails > heads)


def _cuts(streets: Longs, shares: Floats, sites: Longs) -> tuple[_Cuts, Longs]:
    """One for all sites at one point; and the number of each site's."""
    order = np.lexsort((shares, streets))
    new = np.append(True, (np.diff(streets[order]) != 0) | (np.diff(shares[order]) > _SAME_POINT))
    numbers = np.empty(len(order), np.int64)
    numbers[order] = np.cumsum(new) - 1
    return _Cuts(streets[order[new]], shares[order[new]], sites[order[new]]), numbers


def _with_vertices(
    graph: Graph, names: Sequence[Any], sites: Longs, feet: Feet, hosts: Longs
) -> Graph:
    assert graph.coordinates is not None
    about = details(graph)
    known = np.arange(graph.vertex_count) if about.hosts is None else about.hosts
    grown = replace(
        graph,
        names=Names([*graph.names, *_free_names([names[s] for s in sites.tolist()], graph.names)]),
        coordinates=frozen(np.vstack([graph.coordinates, feet.points[sites]])),
    )
    padded = np.append(np.arange(graph.vertex_count), np.full(len(sites), -1))
    columns = take_columns(about.vertex_columns, padded)
    return with_details(grown, vertex_columns=columns, hosts=ints(np.append(known, known[hosts])))


def _free_names(sites: Sequence[Any], names: Names) -> list[str]:
    """A new vertex is called after its site, in a way that no other vertex can be mistaken for."""
    wanted = [
        f"site {name}" if not name.strip("-+.0123456789") else name for name in map(str, sites)
    ]
    taken, copies, free = {n for n in names if isinstance(n, str)}, dict.fromkeys(wanted, 1), []
    for name in wanted:
        spelled = name
        while spelled in taken:
            copies[name] += 1
            spelled = f"{name} ({copies[name]})"
        taken.add(spelled)
        free.append(spelled)
    return free


def _split(
    graph: Graph, streets: Streets, before: Floats, cuts: _Cuts, street: Longs, turned: Bools
) -> Listing:
    """Each row gives way to its parts, in order from its tail to its head."""
    old = listing(streets.graph)
    first, last = (np.searchsorted(cuts.streets, street, side) for side in ("left", "right"))
    rows, rank = spread(last - first + 1)
    tails, heads = old.tails[rows], old.heads[rows]
    starts, ends = np.zeros(len(rows)), np.ones(len(rows))
    later = np.flatnonzero(rank > 0)
    row = rows[later]
    cut = np.where(turned[row], last[row] - rank[later], first[row] + rank[later] - 1)
    tails[later] = heads[later - 1] = streets.graph.vertex_count + cut
    starts[later] = ends[later - 1] = np.where(turned[row], 1 - cuts.shares[cut], cuts.shares[cut])
    new = old.take(rows)
    shares = (ends - starts) * (1 if new.shares is None else new.shares)
    new = replace(
        new, tails=tails, heads=heads, weights=new.weights * (ends - starts), shares=shares
    )
    if len(new.lines) == 0:
        return new
    parts = np.flatnonzero((last > first)[rows])
    lines: Any = np.array(new.lines, object)
    lengths = np.where(streets.lengths > 0, streets.lengths, 1)
    # With twice the row's number added, the shares of all points along their rows are in order.
    marks = 2 * streets.rows + before / lengths[streets.rows]
    low = np.searchsorted(marks, 2 * rows[parts] + starts[parts] + _SAME_POINT)
    high = np.searchsorted(marks, 2 * rows[parts] + ends[parts] - _SAME_POINT)
    owners, rank = spread(np.maximum(high - low, 0))
    assert graph.coordinates is not None
    tips = graph.coordinates[tails[parts]], graph.coordinates[heads[parts]]
    lines[parts] = (
        Courses(streets.points[low[owners] + rank], owners).framed(*tips).lines(len(parts))
    )
    return replace(new, lines=lines)


def _with_rows(graph: Graph, rows: Listing) -> Graph:
    edges = rows.tails, rows.heads, rows.weights
    two_way = adjacency_of(graph.vertex_count, *edges)
    arrays = orient(two_way, *edges, rows.both_ways) if graph.directed else Network.of(two_way)
    closed = np.zeros(graph.vertex_count, np.bool_)
    closed[np.flatnonzero(network(graph).closed)] = True
    return with_details(with_network(graph, arrays.closing(closed)), listing=rows)
