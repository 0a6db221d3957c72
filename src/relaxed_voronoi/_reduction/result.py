"""What `reduce` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._errors import InputError, counted, shown
from .._graph.annotations import Annotated
from .._graph.graph import Graph, Name, network
from .._graph.terminals import Sites
from .._graph.views import labels_by_name
from .._outlets import outlets
from .._runtime.arrays import Floats, Ints, Longs, ints
from .._runtime.options import as_count
from .._runtime.progress import report
from .._runtime.workers import workers
from .busmap import busmap
from .minor import minor_of_labels
from .routes import Routes, length_of
from .stretches import BINS, Stretches, Truth

if TYPE_CHECKING:
    import pandas as pd
    from distributed import Client
    from matplotlib.axes import Axes


class StretchedPair(NamedTuple):
    """Two terminals by name, and the trip between them before and after the reduction."""

    source: Name
    target: Name
    stretch: float
    true_distance: float
    reduced_distance: float
    #: Original vertices, by name. The reduced route is empty if it was lost.
    true_route: list[Name]
    reduced_route: list[Name]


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
        A `Graph` on `kept`, in that order. Its weights are distances in the original graph,
        unless they are `fitted`. Its edges and vertices hold what was carried.
    method, order, magnitudes, distance, seed
        Pass them back, the seed as `rng`, to repeat the result. After a search, `order` and
        `magnitudes` are None, and it takes the same goal too, with no time limit.
    dimension
        The doubling dimension from which "doubling" drew its magnitudes; otherwise None.
    sites
        The terminals' own names, if they were given any.
    interrupted
        Whether Ctrl-C in the command ended the search early.
    fitted
        Whether the weights were fitted, so that trips may be too short as well as too long. Each
        edge then has its `true_distance` beside its weight.
    demand
        Entry (i, j) is the trips from `terminals[i]` to `terminals[j]`; None if none was given.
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
    fitted: bool = False
    demand: Floats | None = None
    #: The audit, where it was part of the work; and where it should run otherwise.
    _measured: list[Stretches] = field(default_factory=list)
    _threads: int | None = None
    _client: Client | None = None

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
    def busmap(self) -> pd.Series:
        """Each bus's kept bus, for PyPSA's clustering. One without a cluster maps to itself."""
        return busmap(self.clusters)

    @property
    def distortion(self) -> float:
        """The greatest ratio of reduced to true distance between two terminals.

        It is exact, and computed when first read. 0/0 counts as 1, pairs without a true route are
        left out, and a pair that has lost its route makes it infinite. With `fitted` weights it
        is the greatest ratio either way.
        """
        return self._stretches.distortion

    @property
    def mean_stretch(self) -> float:
        """The mean ratio of reduced to true distance, over the same pairs."""
        return self._stretches.mean

    @property
    def least_stretch(self) -> float:
        """The least such ratio. Only `fitted` weights bring it below 1."""
        return self._stretches.least

    @property
    def greatest_stretch(self) -> float:
        """The greatest such ratio: the `distortion`, unless the weights are `fitted`."""
        return self._stretches.greatest

    @property
    def mean_error(self) -> float:
        """The mean of |stretch - 1| over all trips. Without `demand`, each pair makes one."""
        return self._stretches.mean_error

    @property
    def total_stretch(self) -> float:
        """The reduced length of all trips together, over their true length."""
        return self._stretches.total

    @cached_property
    def dropped_edges(self) -> int:
        """How many more edges the minor would have if all clusters that touch were joined."""
        if self.method not in ("auto", "given"):
            return 0
        whole = minor_of_labels(network(self.graph), ints(self.kept), ints(self.labels))
        return len(whole.edges()[0]) - self.minor.edge_count

    @property
    def worst_pair(self) -> tuple[Any, Any] | None:
        """The start and end of a trip that has the `distortion`; None if no two are connected."""
        pairs = list(self._worst_positions(1))
        return (self.terminals[pairs[0][0]], self.terminals[pairs[0][1]]) if pairs else None

    def worst_pairs(self, count: int = 5) -> list[StretchedPair]:
        """The worst trips with both their routes, worst first.

        Each terminal offers only its own worst trip, so that one bad spot does not fill the list.
        """
        pairs, routes = [], self._routes()
        for (i, j), ratio in self._worst_positions(as_count(count, "count", least=0)).items():
            stops = [i, j] if routes.joined(i, j) and not self.fitted else routes.stops(i, j)
            true, reduced = routes.through([i, j]), routes.through(stops)
            before, after = (
                length_of(network(self.graph), true),
                length_of(network(self.minor), stops),
            )
            stretch = 1 / ratio if self.fitted and after < before else ratio
            ends, named = (self.terminals[i], self.terminals[j]), map(self._named, (true, reduced))
            pairs.append(StretchedPair(*ends, stretch, before, after, *named))
        return pairs

    def stretch_histogram(self) -> tuple[Longs, Floats]:
        """How many pairs have which stretch: counts and bin edges, as from `numpy.histogram`.

        In a directed graph, pairs are ordered. Bins are 0.0002 wide up to 1, and above that even
        in 1 / stretch: 0.001 wide at 2.
        """
        running = self._stretches.histogram.cumsum() // (1 if self.graph.directed else 2)
        counts, steps = np.diff(running, prepend=0).astype(np.int64), np.arange(BINS)
        edges = np.r_[steps / BINS, BINS / (BINS - steps), max(self.distortion, BINS + 1)]
        used = np.flatnonzero(counts)
        first, last = used.min(initial=BINS), used.max(initial=BINS) + 1
        return counts[first:last], edges[first : last + 1]

    def route(self, a: Name, b: Name) -> list[Any]:
        """The original vertices behind the reduced edge or trip from a to b, all by name.

        Their edges add up to the distance from a to b in the minor, unless its weights are
        `fitted`. An end may also be a site's own name, unless a kept vertex has that very name.
        """
        i, j = self._kept_position(a), self._kept_position(b)
        routes = self._routes()
        if stops := [i, j] if routes.joined(i, j) else routes.stops(i, j):
            return self._named(routes.through(stops))
        if routes.leads(i, j):
            raise InputError(f"the route from {shown(a)} to {shown(b)} was lost in the reduction.")
        way = " in that direction" * self.graph.directed
        raise InputError(f"there is no route: {shown(a)} and {shown(b)} are not connected{way}.")

    def plot(self, *, ax: Axes | None = None, audit: bool = True) -> Axes:
        """Draw the clusters, the minor and, with `audit`, the worst pair's two routes.

        Without coordinates, it lays out the minor. Returns the Matplotlib axes.
        """
        return outlets().plot(self, ax, audit)

    def plot_distances(self, *, ax: Axes | None = None) -> Axes:
        """Draw reduced against true distance, for a sample of pairs. Returns the axes."""
        return outlets().plot_distances(self, ax)

    def plot_stretches(self, *, ax: Axes | None = None) -> Axes:
        """Draw how many pairs have which stretch. Returns the Matplotlib axes."""
        return outlets().plot_stretches(self, ax)

    def __repr__(self) -> str:
        parts = [counted(len(self.terminals), "terminal")]
        if self.junctions:
            parts.append(counted(len(self.junctions), "junction"))
        parts.append(counted(self.minor.edge_count, "edge"))
        if self.fitted:
            parts.append("fitted")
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
                terminals = ints(self.kept[: len(self.terminals)])
                truth = Truth.of(network(self.graph), terminals, demand=self.demand)
                self._measured.append(truth.measure(network(self.minor), activity="Auditing"))
        return self._measured[0]

    def _worst_positions(self, count: int) -> dict[tuple[int, int], float]:
        """Each terminal with its worst partner, and that trip's ratio."""
        worst, partners = self._stretches.worst, self._stretches.worst_partner
        pairs: dict[tuple[int, int], float] = {}
        for i in np.argsort(-worst, kind="stable").tolist():
            if len(pairs) == count or partners[i] < 0:
                break
            j = int(partners[i])
            pairs.setdefault((i, j) if self.minor.directed or i < j else (j, i), float(worst[i]))
        return pairs

    def _kept_position(self, name: Any) -> int:
        if self.sites and name not in self.minor.names and name in self.sites.names:
            name = self.sites.vertices[list(self.sites.names).index(name)]
        vertex = self.graph.names.position(name)
        label = int(self.labels[vertex])
        if label < 0 or self.kept[label] != vertex:
            raise InputError(f"vertex {shown(name)} was not kept. Name a terminal or a junction.")
        return label

    def _routes(self) -> Routes:
        return Routes(network(self.graph), ints(self.kept), network(self.minor))

    def _named(self, route: list[int]) -> list[Any]:
        return [self.graph.names[v] for v in route]
