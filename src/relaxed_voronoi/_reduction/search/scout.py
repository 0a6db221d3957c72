"""Shortest paths in the skeleton, by A* with lower bounds from landmarks.

A move needs the distances from one centre to a few others. A search that heads for each in turn,
and keeps what it has found, covers a small part of the ball around them all.
"""

from typing import Annotated, NamedTuple

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._graph.network import Network
from ..._paths.heap import heap_pop, heap_push
from ..._runtime.arrays import Bools, Floats, Ints
from ..._runtime.kernel import inlined, subkernel
from .landmarks import Landmarks, at_least
from .tally import Records, Tally, layout, new_stamp, uniform

_STOP = layout(
    mark="i8",  # The rest holds only under the current stamp.
    distance="f8",
    rest="f8",  # A lower bound on the way to the target.
    via="i4",  # The vertex, or in the minor the link, that led here; -1 at the source.
    done="i4",
)


class Scout(NamedTuple):
    """A workspace for one search at a time, in the skeleton or in its minor."""

    landmarks: Landmarks
    stops: Annotated[Records, _STOP]
    #: A heap.
    keys: Floats
    items: Ints
    #: By vertex. Empty if none is.
    closed: Bools


def new_scout(network: Network, landmarks: Landmarks) -> Scout:
    stops, entries = np.zeros(network.size, _STOP), 3 * len(network.two_way.heads) + 2
    return Scout(landmarks, stops, np.empty(entries), np.empty(entries, np.int32), network.closed)


@inlined
def is_closed(scout: Scout, v: int) -> bool:
    return len(scout.closed) > 0 and bool(scout.closed[v])


@inlined
def set_out(scout: Scout, tally: Tally, source: int) -> None:
    stop = scout.stops[source]
    stop.mark, stop.distance, stop.via, stop.done = new_stamp(tally), 0.0, -1, 0
    scout.keys[0], scout.items[0], tally[0].heaped = 0.0, source, 1


@subkernel
def head_for(graph: Adjacency, scout: Scout, tally: Tally, target: int, backward: bool) -> float:
    """The distance between the source and `target`. Of equal ways, `via` takes a random one."""
    landmarks, stops, keys, items, _ = scout
    stamp, goal, size = tally[0].stamp, stops[target], tally[0].heaped
    if goal.mark != stamp:
        goal.mark, goal.distance = stamp, np.inf
    aimed = False
    while size > 0:
        if not aimed or 3 * size > 2 * len(keys):
            # Order the heap for this target. That also rids it of doubles, and so makes room.
            waiting, size, aimed = size, 0, True
            for i in range(waiting):
                v = items[i]
                if not stops[v].done:
                    stops[v].done = 1
                    rest = at_least(landmarks, target if backward else v, v if backward else target)
                    size = heap_push(keys, items, size, stops[v].distance + rest, v)
            for i in range(size):
                stops[items[i]].done = 0
            tally[0].work += 2 * waiting
            continue
        u = items[0]
        here = stops[u].distance
        if keys[0] >= goal.distance or (not stops[u].done and keys[0] > here + landmarks.longest):
            break
        size = heap_pop(keys, items, size)
        last, stops[u].done = 0 if stops[u].done else graph.starts[u + 1], 1
        for arc in range(graph.starts[u], last):
            v, distance = graph.heads[arc], here + graph.weights[arc]
            stop = stops[v]
            if stop.mark != stamp:
                stop.mark, stop.distance = stamp, np.inf
            # The bounds are rounded, so a stop that is done can still improve a little.
            if distance < stop.distance:
                stop.distance, stop.via, stop.done = distance, u, 0
                if not is_closed(scout, v):
                    rest = at_least(landmarks, target if backward else v, v if backward else target)
                    size = heap_push(keys, items, size, distance + rest, v)
                    tally[0].work += 6
            elif here < distance == stop.distance < np.inf and uniform(tally) < 0.5:
                stop.via = u
    tally[0].heaped = size
    return float(goal.distance)
