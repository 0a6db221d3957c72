"""What `reduce` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .._errors import InputError, counted, shown
from .._graph.annotations import Annotated
from .._graph.graph import Graph, network, two_way
from .._graph.terminals import Sites
from .._graph.views import labels_by_name
from .._outlets import outlets
from .._paths.pairs import Paths
from .._runtime.arrays import Floats, Ints, Longs, ints
from .._runtime.options import as_count
from .._runtime.progress import report
from .._runtime.workers import workers
from .stretches import BINS, Stretches, Truth


class StretchedPair(NamedTuple):
    """Two terminals by name, and the trip between them before and after the reduction."""

    source: Any
    target: Any
    stretch: float
    true_distance: float
    reduced_distance: float
    #: Original vertices, by name.
    true_route: list[Any]
    reduced_route: list[Any]


@dataclass(frozen=True, eq=False, repr=False)
class Reduction(Annotated):
    """A minor of a graph on its terminals, and what that did to their distances.

    Attributes
    ----------
    graph
        The original graph.
    kept
        Vertex positions: the distinct terminals as given, then any junctions.
    labels
        Each vertex's cluster, as a position in `kept`; -1 where no terminal can be reached.
    minor
        A `Graph` on `kept`, in that order. Its weights are distances in the original graph.
    method, order, magnitudes, distance, seed
        Pass them back, the seed as `rng`, to repeat the result. After a search, `order` and
        `magnitudes` are None, and it takes the same goal too, with no time limit.
    dimension
        The doubling dimension from which "doubling" drew its magnitudes; otherwise None.
    sites
        The terminals' own names, if they were given any.
    interrupted
        Whether Ctrl-C in the command ended the search early.
    """

    graph: Graph
    kept: Ints
    labels: Ints
    minor: Graph
    method: str
    order: Ints | None = None
    magnitudes: Floats | None = None
    seed: int | None = None
    sites: Sites | None = None
    interrupted: bool = False
    distance: str = "cluster"
    dimension: float | None = None
    #: The audit, where it was part of the work; and where it should run otherwise.
    _measured: list[Stretches] = field(default_factory=list)
    _threads: int | None = None
    _client: Any = None

    @property
    def terminals(self) -> tuple[Any, ...]:
        """The names of the distinct terminals."""
        return self.minor.terminals

    @property
    def junctions(self) -> tuple[Any, ...]:
        """The names of the other vertices that were kept."""
        return tuple(self.minor.names[len(self.terminals) :])

    @cached_property
    def clusters(self) -> Mapping[Any, Any]:
        """Each vertex's name, mapped to that of the kept vertex that absorbed it, or to None."""
        return labels_by_name(self.graph.names, self.labels, self.minor.names)

    @property
    def distortion(self) -> float:
        """The greatest ratio of reduced to true distance between two terminals.

        It is exact, and computed when first read. 0/0 counts as 1, and pairs in different
        components are left out.
        """
        return self._stretches.distortion

    @property
    def mean_stretch(self) -> float:
        """The mean of that ratio over the same pairs."""
        return self._stretches.mean

    @property
    def worst_pair(self) -> tuple[Any, Any] | None:
        """The names of two terminals that have the `distortion`; None if no two are connected."""
        pairs = self._worst_positions(1)
        return (self.terminals[pairs[0][0]], self.terminals[pairs[0][1]]) if pairs else None

    def worst_pairs(self, count: int = 5) -> list[StretchedPair]:
        """The worst trips with both their routes, worst first.

        Each terminal offers only its own worst trip, so that one bad spot does not fill the list.
        """
        pairs = []
        for i, j in self._worst_positions(as_count(count, "count", least=0)):
            true = Paths(network(self.graph)).between(int(self.kept[i]), int(self.kept[j]))
            reduced = self._route(i, j)
            lengths = self._length(true), self._length(reduced) if reduced else np.inf
            routes = self._named(true), self._named(reduced)
            stretch = float(max(self._stretches.worst[[i, j]].min(), 1.0))
            ends = self.terminals[i], self.terminals[j]
            pairs.append(StretchedPair(*ends, stretch, *lengths, *routes))
        return pairs

    def stretch_histogram(self) -> tuple[Longs, Floats]:
        """How many pairs have which stretch: counts and bin edges, as from `numpy.histogram`.

        The bins are even in 1 / stretch: 0.0002 wide at 1, and 0.001 wide at 2.
        """
        counts = (np.diff(self._stretches.histogram[BINS:].cumsum() // 2, prepend=0)).astype(
            np.int64
        )
        used = int(np.flatnonzero(counts).max(initial=0)) + 1
        edges = np.append(BINS / (BINS - np.arange(BINS)), max(self.distortion, BINS + 1))
        return counts[:used], edges[: used + 1]

    def route(self, a: Any, b: Any) -> list[Any]:
        """The original vertices behind the reduced edge or trip from a to b, all by name.

        Their edges add up to the distance from a to b in the minor. An end may also be a site's
        own name, unless a kept vertex has that very name.
        """
        i, j = self._kept_position(a), self._kept_position(b)
        if route := self._route(i, j):
            return self._named(route)
        raise InputError(f"there is no route: {shown(a)} and {shown(b)} are not connected.")

    def plot(self, *, ax: Any = None, audit: bool = True) -> Any:
        """Draw the clusters, the minor and, with `audit`, the worst pair's two routes.

        Without coordinates, it lays out the minor. Returns the Matplotlib axes.
        """
        return outlets().plot(self, ax, audit)

    def plot_stretches(self, *, ax: Any = None) -> Any:
        """Draw how many pairs have which stretch. Returns the Matplotlib axes."""
        return outlets().plot_stretches(self, ax)

    def __repr__(self) -> str:
        parts = [counted(len(self.terminals), "terminal")]
        if self.junctions:
            parts.append(counted(len(self.junctions), "junction"))
        parts.append(counted(self.minor.edge_count, "edge"))
        if self._measured:
            parts.append(f"distortion {self.distortion:.4g}")
        size = counted(self.graph.vertex_count, "vertex", "vertices")
        return f"<Reduction by {self.method}: {size} to {', '.join(parts)}>"

    @property
    def _stretches(self) -> Stretches:
        if not self._measured:
            client = self._client if getattr(self._client, "status", "") == "running" else None
            with workers(self._threads, client):
                report("Preparing the audit")
                truth = Truth.of(network(self.graph), ints(self.kept[: len(self.terminals)]))
                self._measured.append(truth.measure(network(self.minor), activity="Auditing"))
        return self._measured[0]

    def _worst_positions(self, count: int) -> list[tuple[int, int]]:
        """Pairs as (a terminal, its worst partner)."""
        worst, partners = self._stretches.worst, self._stretches.worst_partner
        pairs: dict[tuple[int, int], None] = {}
        for i in np.argsort(-worst, kind="stable").tolist():
            if len(pairs) == count or partners[i] < 0:
                break
            pairs[min(i, int(partners[i])), max(i, int(partners[i]))] = None
        return list(pairs)

    def _kept_position(self, name: Any) -> int:
        if self.sites and name not in self.minor.names and name in self.sites.names:
            name = self.sites.vertices[list(self.sites.names).index(name)]
        vertex = self.graph.names.position(name)
        label = int(self.labels[vertex])
        if label < 0 or self.kept[label] != vertex:
            raise InputError(f"vertex {shown(name)} was not kept. Name a terminal or a junction.")
        return label

    def _route(self, i: int, j: int) -> list[int]:
        minor = two_way(self.minor)
        adjacent = j in minor.heads[minor.starts[i] : minor.starts[i + 1]]
        stops = self.kept[[i, j] if adjacent else Paths(network(self.minor)).between(i, j)].tolist()
        route, paths = stops[:1], Paths(network(self.graph))
        for u, v in pairwise(stops):
            route += paths.between(u, v)[1:]
        return list(route)

    def _named(self, route: list[int]) -> list[Any]:
        return [self.graph.names[v] for v in route]

    def _length(self, route: list[int]) -> float:
        starts, heads, weights = two_way(self.graph)
        arcs = [
            starts[u] + heads[starts[u] : starts[u + 1]].searchsorted(v) for u, v in pairwise(route)
        ]
        return float(weights[arcs].sum())
