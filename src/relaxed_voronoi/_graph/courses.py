"""Where edges and routes run on the map."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from .._runtime.arrays import Floats, Ints, Longs, ints
from .graph import Graph, details, listing, network
from .network import arcs_between

#: Shapely's geometries, with None where there is none.
Shapes = NDArray[np.object_]
_Positions = Ints | Longs

#: Each arc's row in the listing. A map asks for thousands of routes on one graph.
_ROWS: WeakKeyDictionary[Graph, Ints] = WeakKeyDictionary()


class Courses(NamedTuple):
    """The points of many lines, end to end."""

    points: Floats
    #: For each point, the number of its line, in ascending order.
    owners: Longs

    def framed(self, starts: Floats, ends: Floats) -> "Courses":
        """With a point before and a point after each line's own, of which it may have none."""
        sizes = np.bincount(self.owners, minlength=len(starts)) + 2
        lasts, points = np.cumsum(sizes) - 1, np.empty((sizes.sum(), 2))
        spots = _complex(points)
        spots[lasts - sizes + 1], spots[lasts] = _complex(starts), _complex(ends)
        spots[np.arange(len(self.owners)) + 2 * self.owners + 1] = _complex(self.points)
        return Courses(points, np.repeat(np.arange(len(starts)), sizes))

    def lines(self, count: int) -> Shapes:
        import shapely

        lines: Shapes = np.full(count, None, object)
        if len(self.points):
            shapely.linestrings(self.points, indices=self.owners, out=lines)
        return lines


def course(graph: Graph, route: Sequence[int]) -> Floats:
    """The known points along a route of vertex positions, with the bends of its edges."""
    assert graph.coordinates is not None
    vertices = np.array(route, np.int64)
    if len(vertices) > 1 and len(_lines(graph)):
        points, owners = edge_courses(graph, vertices[:-1], vertices[1:], gaps=True)
        points = points[np.append(True, owners[1:] == owners[:-1])]
    else:
        points = graph.coordinates[vertices]
    return points[np.isfinite(points).all(axis=1)]


def edge_lines(graph: Graph, tails: _Positions, heads: _Positions) -> Shapes:
    """The Shapely line from each tail to its head; None where an end has no coordinates."""
    return edge_courses(graph, tails, heads).lines(len(tails))


def edge_courses(
    graph: Graph, tails: _Positions, heads: _Positions, *, gaps: bool = False
) -> Courses:
    """The way from each tail to its head, along the lightest edge that leads there.

    Against a one-way edge it follows that edge, and between vertices that are no neighbours it is
    straight. It is left out if an end has no coordinates, unless `gaps` keeps those as NaN.
    """
    lines = _lines(graph)
    if len(lines):
        if graph not in _ROWS:
            _ROWS[graph] = np.append(listing(graph).rows(network(graph)), np.int32(-1))
        along, against = (
            _ROWS[graph][arcs_between(network(graph).forward, ints(u), ints(v))]
            for u, v in ((tails, heads), (heads, tails))
        )
        rows = np.where(along < 0, against, along)
        lines = lines[rows]
        lines[rows < 0] = None
    return _between(graph, tails, heads, lines, gaps)


def listed_courses(graph: Graph) -> Courses:
    """The way of each row of the listing whose ends have coordinates, from its tail to its head."""
    rows = listing(graph)
    return _between(graph, rows.tails, rows.heads, _lines(graph), False)


def _lines(graph: Graph) -> Shapes:
    rows = details(graph).listing
    return np.asarray(() if rows is None else rows.lines, object)


def _between(graph: Graph, tails: Any, heads: Any, lines: Shapes, gaps: bool) -> Courses:
    assert graph.coordinates is not None
    starts, ends = graph.coordinates.take(tails, 0), graph.coordinates.take(heads, 0)
    bends = _bends(lines, starts, ends) if len(lines) else Courses(starts[:0], np.zeros(0, int))
    points, owners = bends.framed(starts, ends)
    if gaps or (known := np.isfinite(_complex(starts + ends))).all():
        return Courses(points, owners)
    return Courses(points[known[owners]], owners[known[owners]])


def _bends(lines: Shapes, starts: Floats, ends: Floats) -> Courses:
    """Files draw a line in either direction, and may stop it short of its vertices."""
    import shapely

    points, owners = shapely.get_coordinates(lines, return_index=True)
    spots, sizes = _complex(points), np.bincount(owners, minlength=len(lines))
    drawn = np.flatnonzero(sizes)
    last, start, end = np.cumsum(sizes)[drawn] - 1, _complex(starts)[drawn], _complex(ends)[drawn]
    first, sizes = last - sizes[drawn] + 1, sizes[drawn]
    a, b = spots[first], spots[last]
    if (turned := abs(b - start) + abs(a - end) < abs(a - start) + abs(b - end)).any():
        at = np.arange(len(spots))
        spots = spots[np.where(turned.repeat(sizes), (first + last).repeat(sizes) - at, at)]
    kept = np.isfinite(start + end).repeat(sizes)
    kept[first[spots[first] == start]] = kept[last[spots[last] == end]] = False
    return Courses(spots[kept].view(np.float64).reshape(-1, 2), owners[kept])


def _complex(points: Floats) -> NDArray[np.complex128]:
    """A view in which points are gathered and compared several times as fast."""
    return np.ascontiguousarray(points, np.float64).view(np.complex128)[:, 0]
