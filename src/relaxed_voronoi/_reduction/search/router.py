"""Shortest routes in the minor under edit, by A* with lower bounds from landmarks."""

import numpy as np

from ..._paths.heap import heap_pop, heap_push
from ..._runtime.arrays import Ints
from ..._runtime.kernel import subkernel
from .landmarks import at_least
from .links import Links
from .scout import Scout, is_closed, set_out
from .tally import Tally


@subkernel
def route(
    scout: Scout, minor: Links, centres: Ints, tally: Tally, a: int, b: int, most: float
) -> float:
    """The length of the shortest route from a to b, or infinity if that is more than `most`."""
    landmarks, stops, keys, items, _ = scout
    set_out(scout, tally, a)
    stamp, goal, size = tally[0].stamp, centres[b], 1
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
                if y != b and is_closed(scout, centres[y]):
                    stop.distance = -1.0  # Nothing improves on that.
                else:
                    stop.rest = at_least(landmarks, centres[y], goal)
            # The bounds are rounded, so a stop that is done can still improve a little.
            if distance < stop.distance and distance + stop.rest <= most:
                if stop.done and 2 * size > len(keys):
                    link = minor.links[link].next
                    continue
                stop.distance, stop.via, stop.done = distance, link, 0
                size = heap_push(keys, items, size, distance + stop.rest, y)
            link = minor.links[link].next
            tally[0].work += 3
    return np.inf
