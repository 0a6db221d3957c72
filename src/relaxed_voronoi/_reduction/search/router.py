"""Shortest routes in the minor under edit, by A* with lower bounds from landmarks."""

from typing import Annotated, NamedTuple

import numpy as np

from ..._graph.network import Network
from ..._paths.heap import heap_pop, heap_push
from ..._runtime.arrays import Bools, Floats, Ints
from ..._runtime.kernel import inlined, subkernel
from .landmarks import Landmarks, at_least
from .links import Links
from .tally import Records, Tally, layout, new_stamp

_STOP = layout(mark="i8", distance="f8", rest="f8", link="i4", done="i4")


class Router(NamedTuple):
    landmarks: Landmarks
    #: For each cluster: the `distance` so far, a bound on the `rest`, and the `link` that led here.
    stops: Annotated[Records, _STOP]
    keys: Floats
    items: Ints
    #: By vertex. Empty if none is.
    closed: Bools


def new_router(network: Network, landmarks: Landmarks) -> Router:
    stops = np.zeros(network.size, _STOP)
    entries = 3 * len(network.two_way.heads) + 2
    return Router(landmarks, stops, np.empty(entries), np.empty(entries, np.int32), network.closed)


@inlined
def is_closed(router: Router, v: int) -> bool:
    return len(router.closed) > 0 and bool(router.closed[v])


@subkernel
def route(
    router: Router, minor: Links, centres: Ints, tally: Tally, a: int, b: int, most: float
) -> float:
    """The length of the shortest route from a to b, or infinity if that is more than `most`."""
    landmarks, stops, keys, items, _ = router
    stamp, goal = new_stamp(tally), centres[b]
    stops[a].mark, stops[a].distance, stops[a].link, stops[a].done = stamp, 0.0, -1, 0
    keys[0], items[0], size = 0.0, a, 1
    while size > 0:
        x = items[0]
        if x == b:
            return float(stops[b].distance)
        size = heap_pop(keys, items, size)
        link = -1 if stops[x].done else minor.first[x]
        stops[x].done = 1
        while link >= 0:
            y, distance = minor.links[link].head, stops[x].distance + minor.links[link].weight
            stop = stops[y]
            if stop.mark != stamp and distance < np.inf:
                stop.mark, stop.distance, stop.done = stamp, np.inf, 0
                if y != b and is_closed(router, centres[y]):
                    stop.distance = -1.0  # Nothing improves on that.
                else:
                    stop.rest = at_least(landmarks, centres[y], goal)
            # The bounds are rounded, so a stop that is done can still improve a little.
            if distance < stop.distance and distance + stop.rest <= most:
                if stop.done and 2 * size > len(keys):
                    link = minor.links[link].next
                    continue
                stop.distance, stop.link, stop.done = distance, link, 0
                size = heap_push(keys, items, size, distance + stop.rest, y)
            link = minor.links[link].next
            tally[0].work += 3
    return np.inf
