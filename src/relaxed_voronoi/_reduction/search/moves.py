"""The moves. Each paints vertices so that they hang together with their new centre."""

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._runtime.arrays import Ints
from ..._runtime.kernel import inlined, subkernel
from .cells import Cells, flood, is_centre, paint, set_centre
from .links import Links
from .tally import Tally, below, new_stamp, uniform


@inlined
def _label(cells: Cells, v: int) -> int:
    return int(cells.vertices[v].label)


@subkernel
def _extend(cells: Cells, tally: Tally, path: Ints, start: int, stop: int) -> None:
    """Carry the label at `start` along the path as far as `stop`, or as far as it may go."""
    step, first = 1 if stop > start else -1, cells.vertices[path[start]]
    for i in range(start + step, stop + step, step):
        vertex = cells.vertices[path[i]]
        # A group that this move has painted may be what holds other painted vertices.
        taken = vertex.moved and vertex.label != first.label
        if taken or vertex.region != first.region or is_centre(cells, path[i]):
            return
        paint(cells, tally, path[i], first.label)


@subkernel
def _border(cells: Cells, tally: Tally, path: Ints, start: int, step: int, onward: float) -> int:
    """The place at which the path, from `start` on, enters the next cluster or a later one."""
    i = start
    while 0 <= i + step < len(path):
        i += step
        if is_centre(cells, path[i]) or (
            _label(cells, path[i]) != _label(cells, path[i - step]) and uniform(tally) >= onward
        ):
            break
    return i


@subkernel
def follow_path(cells: Cells, tally: Tally, path: Ints, onward: float) -> None:
    """Two clusters on a true path grow along it until they meet."""
    middle = below(tally, len(path))
    left = _border(cells, tally, path, middle, -1, onward)
    right = _border(cells, tally, path, middle, 1, onward)
    if is_centre(cells, path[middle]):
        left, right = (middle, right) if uniform(tally) < 0.5 else (left, middle)
    join_ends(cells, tally, path, left, right)


@subkernel
def join_ends(cells: Cells, tally: Tally, path: Ints, left: int, right: int) -> None:
    """Share out the path between two places. Each cluster begins where it last holds the path."""
    x, y = _label(cells, path[left]), _label(cells, path[right])
    for i in range(left, right):
        left = i if _label(cells, path[i]) == x else left
    for i in range(right, left, -1):
        right = i if _label(cells, path[i]) == y else right
    if right - left > 1:
        meet = min(right - 1, max(left, left + int((3 * uniform(tally) - 1) * (right - left))))
        _extend(cells, tally, path, left, meet)
        _extend(cells, tally, path, right, meet + 1)


@subkernel
def wander(graph: Adjacency, tally: Tally, v: int, onward: float) -> int:
    """The end of a random walk, which takes each further step with the chance `onward`."""
    while uniform(tally) < onward and graph.starts[v] < graph.starts[v + 1]:
        v = graph.heads[graph.starts[v] + below(tally, graph.starts[v + 1] - graph.starts[v])]
    return v


@subkernel
def find_cluster(
    graph: Adjacency, cells: Cells, tally: Tally, start: int, wanted: int, most: float, path: Ints
) -> int:
    """A random short way from `start` to cluster `wanted`, or any other, that passes no centre.

    Writes it backwards into `path`, and returns its length, which is 0 if none is found among
    `most` vertices.
    """
    vertices, queue, stamp = cells.vertices, cells.queue, new_stamp(tally)
    home, done, count = _label(cells, start), 0, 1
    queue[0], vertices[start].mark, vertices[start].parent = start, stamp, -1
    while done < min(count, most):
        pick = done + below(tally, count - done)
        u, queue[pick] = queue[pick], queue[done]
        done += 1
        label = _label(cells, u)
        if label == wanted or (wanted < 0 and label != home):
            length = 0
            while u >= 0:
                path[length], u = u, vertices[u].parent
                length += 1
            return length
        if u == start or not is_centre(cells, u):
            for arc in range(graph.starts[u], graph.starts[u + 1]):
                v = vertices[graph.heads[arc]]
                if v.mark != stamp:
                    v.mark, v.parent, queue[count] = stamp, u, graph.heads[arc]
                    count += 1
            tally[0].work += 3 * (graph.starts[u + 1] - graph.starts[u])
    return 0


@subkernel
def pull(graph: Adjacency, cells: Cells, tally: Tally, v: int, wanted: int, scratch: Ints) -> None:
    """Cluster `wanted`, or one nearby, reaches out to v."""
    length = find_cluster(graph, cells, tally, v, wanted, np.inf, scratch)
    if length > 1:
        _extend(cells, tally, scratch, 0, length - 1)


@subkernel
def bridge(
    graph: Adjacency, cells: Cells, tally: Tally, x: int, y: int, reach: float, scratch: Ints
) -> None:
    """Clusters x and y grow towards each other until they touch.

    A few clusters are far larger than the rest. So that they do not take all the time, a search
    seldom goes far beyond `reach` times the mean size.
    """
    most = reach * len(cells.vertices) / tally[0].clusters / (1 - uniform(tally))
    length = find_cluster(graph, cells, tally, cells.centres[x], y, most, scratch)
    if length > 2:
        join_ends(cells, tally, scratch, 0, length - 1)


@subkernel
def neighbour(minor: Links, tally: Tally, x: int, near: bool) -> int:
    """A random cluster beside x. It may favour those that are `near`."""
    link, chosen, least = minor.first[x], x, np.inf
    while link >= 0:
        score = uniform(tally)
        if near:
            score = (1 + score) * min(minor.links[link].weight, minor.links[link ^ 1].weight)
        if score < least or chosen == x:
            chosen, least = minor.links[link].head, score
        link = minor.links[link].next
        tally[0].work += 1
    return chosen


@subkernel
def move_junction(
    graph: Adjacency, cells: Cells, tally: Tally, x: int, v: int, scratch: Ints
) -> None:
    if cells.vertices[v].closed or v == cells.centres[x]:
        return
    if not is_centre(cells, v):
        pull(graph, cells, tally, v, x, scratch)
    if _label(cells, v) == x:
        set_centre(cells, tally, x, v)


@subkernel
def add_junction(cells: Cells, tally: Tally, x: int, path: Ints, onward: float) -> None:
    """A vertex of a true path becomes the centre of cluster x, with some of the path around it."""
    middle = below(tally, len(path))
    v = path[middle]
    if is_centre(cells, v) or cells.vertices[v].closed:
        return
    left = _border(cells, tally, path, middle, -1, onward)
    right = _border(cells, tally, path, middle, 1, onward)
    paint(cells, tally, v, x)
    set_centre(cells, tally, x, v)
    join_ends(cells, tally, path, left, middle)
    join_ends(cells, tally, path, middle, right)


@subkernel
def remove_junction(graph: Adjacency, cells: Cells, tally: Tally, x: int, heir: int) -> None:
    centre = cells.centres[x]
    if heir == x or cells.vertices[centre].region != cells.vertices[cells.centres[heir]].region:
        return
    for i in range(flood(graph, cells, tally, centre, new_stamp(tally))):
        paint(cells, tally, cells.queue[i], heir)
    set_centre(cells, tally, x, -1)
