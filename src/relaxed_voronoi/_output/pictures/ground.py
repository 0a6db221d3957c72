"""The network under a map: each edge in its cluster's colour."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..._graph.courses import course, edge_courses
from ..._graph.graph import Graph, network, two_way
from ..._graph.network import Network
from ..._runtime.arrays import Floats, Ints
from ..plane import Plane
from .canvas import FAINT, INK
from .colours import cluster_graph, colour_of, distinct_colours
from .marks import arrows, dots, line, scaled
from .territories import Frame, territories

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: Lines alone no longer show more clusters than this.
_MOST_UNTINTED = 40


class Ground:
    """A graph that has coordinates, with a label for each vertex."""

    def __init__(self, graph: Graph, labels: Ints) -> None:
        assert graph.coordinates is not None
        self._graph, self._labels, self._plane = graph, labels, Plane.of(graph)
        self._tails, self._heads, _ = two_way(graph).edges()
        self.places = self._plane.unbroken(graph.coordinates)
        self.frame = Frame.around(self.places, graph.geographic)
        self._territories = territories(self.frame, self.places, labels)
        steps = (self.places[self._tails] - self.places[self._heads]) / (self.frame.aspect, 1)
        lengths = np.hypot(*steps.T)
        self._reach = float(np.quantile(lengths[lengths > 0], 0.9)) if (lengths > 0).any() else 0.0

    @cached_property
    def colours(self) -> Ints:
        """By label. Clusters differ where they touch on the page too, as under a bridge."""
        a, b = self._territories.borders(2 * self._reach or np.inf)
        labels = self._labels
        pairs = np.append(labels[self._tails], a), np.append(labels[self._heads], b)
        return distinct_colours(cluster_graph(labels, *pairs))

    def route(self, vertices: list[int]) -> Floats:
        return self._plane.unbroken(course(self._graph, vertices))

    def draw(self, ax: Axes) -> None:
        """Frame the axes, and draw the whole network."""
        self.frame.fit(ax)
        if self._reach and len(self.colours) > _MOST_UNTINTED:
            self._territories.tint(ax, list(map(colour_of, self.colours.tolist())), self._reach)
        self.draw_edges(ax, scaled(len(self._tails), 0.25, 2.5, 3.4))

    def draw_edges(self, ax: Axes, width: float) -> None:
        """Those between clusters, or in none, are grey."""
        a, b = self._labels[self._tails], self._labels[self._heads]
        colours = np.append(self.colours, -1)[np.where(a == b, a, -1)]
        for colour in np.unique(colours).tolist():
            own = colours == colour
            line(ax, self._lines(self._tails[own], self._heads[own]), _shade(colour), width)
        if self._graph.directed:
            tails, heads = one_way_edges(network(self._graph))
            labels = np.where(self._labels[tails] == self._labels[heads], self._labels[tails], -1)
            colours = np.append(self.colours, -1)[labels]
            for colour in np.unique(colours).tolist():
                own = self._lines(tails[colours == colour], heads[colours == colour])
                arrows(ax, own, 3 + 2.4 * width, _shade(colour), zorder=2.2)

    def draw_points(self, ax: Axes) -> None:
        self.frame.fit(ax)
        colours, size = np.append(self.colours, -1)[self._labels], scaled(len(self.places), 1, 7, 9)
        for colour in np.unique(colours).tolist():
            dots(ax, self.places[colours == colour], size, _shade(colour), linewidths=0, zorder=2)

    def _lines(self, tails: Ints, heads: Ints) -> Floats:
        """As one line with gaps, which draws far faster than many lines."""
        points, owners = edge_courses(self._graph, tails, heads)
        ends = np.flatnonzero(np.diff(owners, append=-1)) + 1
        return np.insert(self._plane.unbroken(points), ends, np.nan, axis=0)


def one_way_edges(arrays: Network) -> tuple[Ints, Ints]:
    """The tails and heads of the arcs that have no way back."""
    alone = (arrays.forward.weights < np.inf) & np.isinf(arrays.backward.weights)
    return arrays.forward.tails()[alone], arrays.forward.heads[alone]


def mark_closed(ax: Axes, places: Floats, size: float) -> None:
    """A square around each of these places."""
    if len(places):
        style = {"marker": "s", "edgecolors": INK, "linewidths": size / 9, "zorder": 7.2}
        dots(ax, places, 1.45 * size, "none", label="closed to through trips", **style)


def _shade(colour: int) -> str:
    return FAINT if colour < 0 else colour_of(colour)
