"""Colours for clusters, so that neighbours differ."""

import colorsys
import heapq

import numpy as np

from ..._graph.adjacency import Adjacency, adjacency_of
from ..._runtime.arrays import Ints

#: Soft enough to lie under the minor, and apart from the strong red and blue of the routes.
_PALETTE = ["#5fa8d3", "#f2a541", "#62b36f", "#d983b5", "#9384d1", "#3fbdb0", "#b98b62", "#bfbf3c"]


def cluster_graph(labels: Ints, a: Ints, b: Ints) -> Adjacency:
    """The graph on all clusters that joins each label a[i] to b[i]."""
    between = (a != b) & (a >= 0) & (b >= 0)
    count = int(labels.max(initial=-1)) + 1
    return adjacency_of(count, a[between], b[between], np.ones(np.count_nonzero(between)))


def distinct_colours(neighbours: Adjacency) -> Ints:
    """A colour's number for each vertex, unlike those of its neighbours.

    Colouring in the reverse of a least-degree order needs at most six colours on a planar graph.
    """
    starts, heads = neighbours.starts.tolist(), neighbours.heads.tolist()
    around = [heads[starts[v] : starts[v + 1]] for v in range(neighbours.size)]
    degrees = list(map(len, around))
    queue = sorted(zip(degrees, range(len(around)), strict=True))
    order: dict[int, None] = {}
    while queue:
        if (v := heapq.heappop(queue)[1]) not in order:
            order[v] = None
            for u in around[v]:
                degrees[u] -= 1
                if u not in order:
                    heapq.heappush(queue, (degrees[u], u))
    colours, uses = [-1] * len(around), [0] * len(_PALETTE)
    for v in reversed(order):
        taken = {colours[u] for u in around[v]}
        if len(taken.intersection(range(len(uses)))) == len(uses):
            uses.append(0)
        free = [colour for colour in range(len(uses)) if colour not in taken]
        colours[v] = min(free, key=lambda colour: (colour >= len(_PALETTE), uses[colour]))
        uses[colours[v]] += 1
    return np.array(colours, np.int32)


def colour_of(number: int) -> str:
    if number < len(_PALETTE):
        return _PALETTE[number]
    hue = number * 0.618034 % 1  # Steps of the golden ratio keep hues apart.
    return "#" + bytes(round(255 * part) for part in colorsys.hls_to_rgb(hue, 0.6, 0.5)).hex()
