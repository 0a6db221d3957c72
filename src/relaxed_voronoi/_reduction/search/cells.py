"""A terminal partition under edit. A move paints vertices, heals, and is kept or undone."""

from typing import Annotated, NamedTuple

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._runtime.arrays import Ints
from ..._runtime.kernel import inlined, subkernel
from .skeleton import Skeleton
from .tally import Records, Tally, below, layout, new_stamp, uniform

_VERTEX = layout(
    mark="i8",
    label="i4",
    before="i4",  # The label before the move.
    parent="i4",  # Scratch.
    region="i4",  # No cluster holds two.
    group="i4",  # Its vertices share a cluster.
    mate="i4",  # The next vertex in a ring through the group.
    moved="i1",
    closed="i1",
)


class Cells(NamedTuple):
    vertices: Annotated[Records, _VERTEX]
    #: The kept vertex of each cluster, terminals first; -1 for a number that is not in use.
    centres: Ints
    moved: Ints
    queue: Ints


def new_cells(skeleton: Skeleton, labels: Ints, kept: Ints) -> Cells:
    size = len(labels)
    vertices = np.zeros(size, _VERTEX)
    vertices["region"], vertices["group"] = skeleton.constraints[:2]
    vertices["mate"], vertices["closed"] = skeleton.mates, skeleton.closed
    vertices["label"] = vertices["before"] = labels
    centres = np.full(size, -1, np.int32)
    centres[: len(kept)] = kept
    return Cells(vertices, centres, np.empty(size, np.int32), np.empty(size, np.int32))


@inlined
def is_centre(cells: Cells, v: int) -> bool:
    """Whether v is a kept vertex or in one's group, and so cannot leave its cluster."""
    vertex = cells.vertices[v]
    centre = cells.centres[vertex.label]
    return bool(centre == v or (vertex.mate != v and cells.vertices[centre].group == vertex.group))


@inlined
def paint(cells: Cells, tally: Tally, v: int, label: int) -> None:
    """Give v and its group to another cluster."""
    while cells.vertices[v].label != label:
        vertex = cells.vertices[v]
        if not vertex.moved:
            vertex.moved, cells.moved[tally[0].moved] = 1, v
            tally[0].moved += 1
        vertex.label, v = label, vertex.mate


@inlined
def set_centre(cells: Cells, tally: Tally, cluster: int, v: int) -> None:
    """Move, make or (with -1) remove a junction. A move may do so once."""
    tally[0].recentred, tally[0].old_centre = cluster, cells.centres[cluster]
    cells.centres[cluster] = v


@subkernel
def flood(graph: Adjacency, cells: Cells, tally: Tally, start: int, stamp: int) -> int:
    """Mark and queue the unmarked vertices of `start`'s label that hang together with it."""
    vertices, queue = cells.vertices, cells.queue
    label, done, count = vertices[start].label, 0, 1
    queue[0], vertices[start].mark = start, stamp
    while done < count:
        u = queue[done]
        done += 1
        for arc in range(graph.starts[u], graph.starts[u + 1]):
            v = vertices[graph.heads[arc]]
            if v.label == label and v.mark != stamp:
                v.mark, queue[count] = stamp, graph.heads[arc]
                count += 1
        tally[0].work += graph.starts[u + 1] - graph.starts[u]
    return count


@subkernel
def heal(graph: Adjacency, cells: Cells, tally: Tally) -> bool:
    """Hand each piece that the painting cut off from its centre to a cluster beside it.

    False, and the move must be undone, if such a piece holds a painted vertex: where two clusters
    grow at once, one can cut off what the other has gained.
    """
    vertices, painted = cells.vertices, tally[0].moved
    whole, loose = new_stamp(tally), new_stamp(tally)
    for i in range(painted):
        centre = cells.centres[vertices[cells.moved[i]].before]
        if centre >= 0 and vertices[centre].mark != whole:
            flood(graph, cells, tally, centre, whole)
    for i in range(painted):
        vertex = vertices[cells.moved[i]]
        if vertices[cells.centres[vertex.label]].mark == whole and vertex.mark != whole:
            return False
    to_painter = uniform(tally) < 0.5
    for i in range(painted):
        u = cells.moved[i]
        for arc in range(graph.starts[u], graph.starts[u + 1]):
            v = graph.heads[arc]
            if vertices[v].label != vertices[u].before or vertices[v].mark >= whole:
                continue
            count, heir, seen = flood(graph, cells, tally, v, loose), vertices[u].label, 0
            for j in range(0 if to_painter else count):
                w = cells.queue[j]
                for out in range(graph.starts[w], graph.starts[w + 1]):
                    other = vertices[graph.heads[out]]
                    beside = other.label != vertices[v].label and other.region == vertices[v].region
                    if beside and _holds(cells, other, whole):
                        seen += 1
                        heir = other.label if below(tally, seen) == 0 else heir
            for j in range(count):
                paint(cells, tally, cells.queue[j], heir)
    return True


@inlined
def _holds(cells: Cells, vertex: Records, whole: int) -> bool:
    """Whether a vertex is known to hang together with its centre."""
    centre = cells.centres[vertex.label]
    untouched = centre >= 0 and cells.vertices[centre].mark != whole
    return bool(vertex.moved or vertex.mark == whole or untouched)


@subkernel
def settle_cells(cells: Cells, tally: Tally, keep: bool) -> None:
    """End a move."""
    for i in range(tally[0].moved):
        vertex = cells.vertices[cells.moved[i]]
        vertex.label = vertex.before = vertex.label if keep else vertex.before
        vertex.moved = 0
    cluster, old_centre = tally[0].recentred, tally[0].old_centre
    if cluster >= 0 and keep:
        tally[0].junctions += int(old_centre < 0) - int(cells.centres[cluster] < 0)
        tally[0].clusters = max(tally[0].clusters, cluster + 1)
        tally[0].failures *= cells.centres[cluster] >= 0
    elif cluster >= 0:
        cells.centres[cluster] = old_centre
    tally[0].moved, tally[0].recentred = 0, -1
