"""A graph's streets, and where the borders between clusters cut them."""

from typing import NamedTuple

import numpy as np
import shapely

from ..._graph.courses import Shapes, listed_courses
from ..._graph.graph import Graph, listing, network
from ..._paths.dijkstra import search_from
from ..._runtime.arrays import Bools, Floats, Ints, Longs, ints
from ..plane import Plane
from ..subject import Subject
from .shapes import split


class Streets(NamedTuple):
    """Each line on the ground once, with the loops and detours that no shortest route takes."""

    tails: Ints
    heads: Ints
    #: The weight from tail to head, and back; that is infinite on a one-way street.
    along: Floats
    against: Floats
    lines: Shapes
    #: Positions in the graph's listing.
    rows: Longs

    @property
    def one_way(self) -> Bools:
        return np.isinf(self.against)


class Pieces(NamedTuple):
    """The streets in order, each whole or in two."""

    #: Positions in `Streets`.
    streets: Longs
    #: -1 where no route joins the piece to a terminal.
    labels: Ints
    #: Of its street's length.
    shares: Floats
    lines: Shapes


def streets_of(graph: Graph) -> Streets:
    """Rows that join the same vertices along the same line are one street, in either direction."""
    listed = listing(graph)
    rows = np.flatnonzero(listed.weights < np.inf)
    tails, heads, weights = listed.tails[rows], listed.heads[rows], listed.weights[rows]
    lines = listed_courses(graph).lines(len(listed.tails))[rows]
    middles = _middles(lines)
    keys = np.minimum(tails, heads), np.maximum(tails, heads), *middles.T
    order = np.lexsort(keys[::-1])
    opens = np.any([np.diff(key[order], prepend=np.nan) != 0 for key in keys], axis=0)
    first, street = order[opens], np.empty(len(rows), np.int64)
    street[order] = opens.cumsum() - 1
    both = listed.both_ways[rows] | (not graph.directed)
    forward = tails == tails[first][street]
    along, against = np.full((2, len(first)), np.inf)
    for lightest, chosen in (along, forward | both), (against, ~forward | both):
        np.minimum.at(lightest, street[chosen], weights[chosen])
    return Streets(tails[first], heads[first], along, against, lines[first], rows[first])


def whole(streets: Streets, labels: Ints) -> Pieces:
    """A street between two clusters belongs to neither."""
    a, b, count = labels[streets.tails], labels[streets.heads], len(streets.tails)
    return Pieces(np.arange(count), np.where(a == b, a, -1), np.ones(count), streets.lines)


def cut(streets: Streets, subject: Subject, towards: bool) -> Pieces:
    """Each spot of a street goes with the end that gives it the shorter way to, or from, a site."""
    a, b = subject.labels[streets.tails], subject.labels[streets.heads]
    distances = _distances(subject, towards)
    # What it costs to go the whole street to reach, or to come from, each end.
    by_tail, by_head = streets.against, streets.along
    if not towards:
        by_tail, by_head = by_head, by_tail
    at_tail, at_head = distances[streets.tails], distances[streets.heads]
    tail_serves, head_serves = at_tail + by_tail < np.inf, at_head + by_head < np.inf
    shares, either = tail_serves.astype(float), tail_serves & head_serves & (a != b)
    lead, span = at_head[either] + by_head[either] - at_tail[either], (by_tail + by_head)[either]
    shares[either] = np.divide(lead, span, (1 + np.sign(lead)) / 2, where=span > 0).clip(0, 1)
    shares = np.where((shares < 1e-9) | (shares > 1 - 1e-9), shares.round(), shares)
    labels = np.where(shares > 0, a, np.where(head_serves, b, -1))
    parted = np.flatnonzero((shares > 0) & (shares < 1))
    lines, firsts = streets.lines.copy(), np.ones(len(a))
    firsts[parted] = shares[parted]
    lines[parted], rests = split(lines[parted], shares[parted], Plane.of(subject.graph))
    return Pieces(
        np.insert(np.arange(len(a)), parted + 1, parted),
        np.insert(labels, parted + 1, b[parted]),
        np.insert(firsts, parted + 1, 1 - shares[parted]),
        np.insert(lines, parted + 1, rests),
    )


def _middles(lines: Shapes) -> Floats:
    """The sum of each line's two middle points, which is the same from either end."""
    points, sizes = shapely.get_coordinates(lines), shapely.get_num_coordinates(lines)
    starts, drawn, middles = np.cumsum(sizes) - sizes, sizes > 0, np.zeros((len(lines), 2))
    for offsets in (sizes - 1) // 2, sizes // 2:
        middles[drawn] += points[(starts + offsets)[drawn]]
    return middles


def _distances(subject: Subject, towards: bool) -> Floats:
    """Between each vertex and its terminal, inside their cluster; infinite if no trip may use it.

    A vertex that is cut off from its terminal there has the distance of the nearest one.
    """
    arrays, labels = network(subject.graph), subject.labels
    arcs, terminals = arrays.backward if towards else arrays.forward, np.unique(subject.terminals)
    crossing = labels[arcs.tails()] != labels[arcs.heads]
    walled = arcs._replace(weights=np.where(crossing, np.inf, arcs.weights))
    distances = search_from(walled, ints(terminals), closed=arrays.closed).distance
    if (astray := np.isinf(distances) & (labels >= 0)).any():
        distances[astray] = search_from(arcs, ints(terminals), closed=arrays.closed).distance[
            astray
        ]
    distances[np.setdiff1d(np.flatnonzero(arrays.closed), terminals)] = np.inf
    return distances
