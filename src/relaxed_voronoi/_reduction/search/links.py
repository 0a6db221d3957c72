"""The minor under edit: which clusters touch, and how far apart their centres are."""

from typing import Annotated, NamedTuple

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._graph.network import Network
from ..._runtime.arrays import Floats, Ints, Longs
from ..._runtime.kernel import inlined, subkernel
from .cells import Cells
from .scout import Scout, head_for, set_out
from .tally import Records, Tally, layout

_LINK = layout(
    weight="f8",  # Infinite while the clusters do not touch, or where there is no route.
    old_weight="f8",
    head="i4",
    next="i4",
    contacts="i4",  # The graph's edges between the two clusters.
    old_contacts="i4",  # -1 unless the link is listed in `changed`.
    first_hop="i4",  # Heads the list of routes that use the link.
)
_KNOWN = layout(key="i8", distance="f8")


class Links(NamedTuple):
    """Links 2i and 2i + 1 are the two directions of an edge. The even one counts its contacts."""

    #: Each cluster's first link, or -1.
    first: Ints
    links: Annotated[Records, _LINK]
    #: The even links that the move has touched.
    changed: Ints
    #: Distances found before, in a table where a newer entry overwrites an older one.
    known: Annotated[Records, _KNOWN]
    directed: bool


def pair_keys(a: Ints, b: Ints) -> Longs:
    """One number for each ordered pair of vertices."""
    return np.int64(a) << 32 | b


_pair_key = inlined(pair_keys)


def new_memory(graph: Adjacency) -> Records:
    return np.zeros(1 << min(20, (128 * graph.size).bit_length()), _KNOWN)


def new_links(network: Network, known: Records) -> Links:
    graph = network.two_way
    # Zeroed memory costs nothing until it is used, and a `next` of 0 means "the link after me".
    links = np.zeros(2 * len(graph.heads) + 2, _LINK)
    first = np.full(graph.size, -1, np.int32)
    return Links(first, links, np.empty(len(graph.heads) + 1, np.int32), known, network.directed)


def lay_links(minor: Links, tally: Tally, contacts: Longs, ends: Ints, weights: Floats) -> None:
    """Fill new links with edges: their contacts, and their heads and weights there and back."""
    count, links = 2 * len(contacts), minor.links
    links["head"][:count], links["weight"][:count] = ends.ravel(), weights.ravel()
    links["contacts"][:count:2] = contacts
    links["old_contacts"][:count] = links["first_hop"][:count] = -1
    tails = ends[:, ::-1].ravel()
    order = np.argsort(tails, kind="stable")
    last = np.diff(tails[order], append=-1) != 0
    links["next"][order] = np.where(last, -1, np.roll(order, -1))
    minor.first[tails[order[np.roll(last, 1)]]] = order[np.roll(last, 1)]
    tally["spare_link"] = tally["links"] = count


@subkernel
def add_contact(minor: Links, tally: Tally, x: int, y: int, count: int) -> None:
    first, links = minor.first, minor.links
    link = first[x]
    while link >= 0 and links[link].head != y:
        link = links[link].next
        tally[0].work += 1
    if link < 0:
        link = tally[0].spare_link
        tally[0].spare_link = links[link].next - 1 if links[link].next else link + 2
        tally[0].links = max(tally[0].links, link + 2)
        links[link].head, links[link].next, first[x] = y, first[x], link
        links[link + 1].head, links[link + 1].next, first[y] = x, first[y], link + 1
        links[link].weight = links[link + 1].weight = np.inf
        links[link].contacts, links[link].old_contacts = 0, -1
        links[link].first_hop = links[link + 1].first_hop = -1
    edge, back = links[link & -2], links[link | 1]
    if edge.old_contacts < 0:
        edge.old_contacts = edge.contacts
        edge.old_weight, back.old_weight = edge.weight, back.weight
        minor.changed[tally[0].changed] = link & -2
        tally[0].changed += 1
    edge.contacts += count


@subkernel
def relink(graph: Adjacency, cells: Cells, minor: Links, tally: Tally) -> None:
    """Bring the contacts up to date with the moved vertices."""
    for i in range(tally[0].moved):
        u = cells.moved[i]
        here = cells.vertices[u]
        for arc in range(graph.starts[u], graph.starts[u + 1]):
            there = cells.vertices[graph.heads[arc]]
            if not there.moved or graph.heads[arc] > u:
                for count in range(-1, 2, 2):
                    x = here.label if count > 0 else here.before
                    y = there.label if count > 0 else there.before
                    if x != y:
                        add_contact(minor, tally, x, y, count)
        tally[0].work += 2 * (graph.starts[u + 1] - graph.starts[u])


@inlined
def changed_link(minor: Links, i: int) -> int:
    """Counts through both directions of the edges that the move has touched."""
    return int(minor.changed[i >> 1] + (i & 1))


@inlined
def edges_gained(minor: Links, tally: Tally) -> int:
    gained = 0
    for i in range(tally[0].changed):
        edge = minor.links[minor.changed[i]]
        gained += int(edge.contacts > 0) - int(edge.old_contacts > 0)
    return gained


@subkernel
def reweigh(
    network: Network,
    scout: Scout,
    cells: Cells,
    minor: Links,
    tally: Tally,
) -> None:
    """Give each changed link its true length. One search serves all that a cluster lacks."""
    links, centres, recentred = minor.links, cells.centres, tally[0].recentred
    link = minor.first[recentred] if recentred >= 0 else -1
    while link >= 0:
        add_contact(minor, tally, links[link ^ 1].head, links[link].head, 0)
        link = links[link].next
    for i in range(2 * tally[0].changed):
        link = changed_link(minor, i)
        edge, x, y = links[link & -2], links[link ^ 1].head, links[link].head
        if edge.contacts == 0:
            links[link].weight = np.inf
        elif edge.old_contacts == 0 or x == recentred or y == recentred:
            key = _key(minor, centres[x], centres[y])
            entry = _entry(minor, key)
            links[link].weight = entry.distance if entry.key == key else np.nan
    for i in range(2 * tally[0].changed):
        link = changed_link(minor, i)
        if not np.isnan(links[link].weight):
            continue
        # 1 if the search runs against the links, from their common head.
        turn = int(links[link].head == recentred or (recentred < 0 and i & 1 == 1))
        x, graph = links[link ^ 1 ^ turn].head, network.backward if turn else network.forward
        set_out(scout, tally, centres[x])
        link = minor.first[x]
        while link >= 0:
            way = link ^ turn
            if np.isnan(links[way].weight):
                distance = head_for(graph, scout, tally, centres[links[link].head], turn == 1)
                key = _key(minor, centres[links[way ^ 1].head], centres[links[way].head])
                entry = _entry(minor, key)
                entry.key, entry.distance = key, distance
                links[way].weight = links[way ^ (not minor.directed)].weight = distance
            link = links[link].next


@inlined
def _key(minor: Links, u: int, v: int) -> int:
    return _pair_key(u, v) if minor.directed or u < v else _pair_key(v, u)  # type: ignore[arg-type, return-value]


@inlined
def _entry(minor: Links, key: int) -> Records:
    return minor.known[((key * 0x5851F42D4C957F2D) >> 40) & (len(minor.known) - 1)]


@subkernel
def settle_links(minor: Links, tally: Tally, keep: bool) -> None:
    """End a move, and free the links of clusters that do not touch."""
    first, links = minor.first, minor.links
    for i in range(tally[0].changed):
        even = minor.changed[i]
        edge = links[even]
        if not keep:
            edge.contacts = edge.old_contacts
            edge.weight, links[even + 1].weight = edge.old_weight, links[even + 1].old_weight
        edge.old_contacts = -1
        if edge.contacts == 0:
            for link in range(even, even + 2):
                tail = links[link ^ 1].head
                previous = first[tail]
                if previous == link:
                    first[tail] = links[link].next
                else:
                    while links[previous].next != link:
                        previous = links[previous].next
                    links[previous].next = links[link].next
            edge.next, tally[0].spare_link = tally[0].spare_link + 1, even
    tally[0].changed = 0
