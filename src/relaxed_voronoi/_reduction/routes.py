"""The roads behind a minor's edges and trips."""

from itertools import pairwise

import numpy as np

from .._graph.network import Network, arcs_between
from .._paths.pairs import Paths
from .._runtime.arrays import Ints, ints


class Routes:
    """Stops are positions in `kept`, and a route is a list of the original graph's vertices."""

    def __init__(self, graph: Network, kept: Ints, minor: Network) -> None:
        self._kept, self._minor = kept, minor
        self._in_graph, self._in_minor = Paths(graph), Paths(minor)

    def stops(self, i: int, j: int) -> list[int]:
        """A shortest trip in the minor; none if there is no route."""
        return self._in_minor.between(i, j)

    def joined(self, i: int, j: int) -> bool:
        """Whether an edge of the minor leads from i to j."""
        arc = arcs_between(self._minor.forward, ints([i]), ints([j]))[0]
        return bool(arc >= 0 and self._minor.forward.weights[arc] < np.inf)

    def leads(self, i: int, j: int) -> bool:
        """Whether the original graph has a route from i to j."""
        return bool(self._in_graph.between(int(self._kept[i]), int(self._kept[j])))

    def through(self, stops: list[int]) -> list[int]:
        """The true shortest route from each stop to the next."""
        vertices: list[int] = self._kept[stops].tolist()
        route = vertices[:1]
        for u, v in pairwise(vertices):
            route += self._in_graph.between(u, v)[1:]
        return route


def length_of(graph: Network, route: list[int]) -> float:
    """Infinite for an empty route, which stands for none."""
    arcs = arcs_between(graph.forward, ints(route[:-1]), ints(route[1:]))
    return float(graph.forward.weights[arcs].sum()) if route else np.inf
