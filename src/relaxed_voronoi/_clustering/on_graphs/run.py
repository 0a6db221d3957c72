"""One run of a method on a graph: from the caller's options to clusters."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..._errors import InputError, counted, notice
from ..._graph.constraints import Constraints
from ..._graph.graph import Graph, network, two_way
from ..._graph.network import Network
from ..._graph.terminals import Terminals
from ..._input.gate import as_graph
from ..._input.sites.gate import graph_terminals, with_sites
from ..._paths.dijkstra import search_from
from ..._paths.nearest import Nearest, nearest_terminal
from ..._runtime.arrays import Floats, Ints, ints
from ..._runtime.options import as_choice
from ..methods.gonzalez import Traversal, graph_traversal
from ..methods.laws import TREE_MAGNITUDE
from ..methods.table import Clusters, Draw, Rule, draw
from .balls import ball_growing
from .graph_metric import metric_relaxed_voronoi
from .graphic import graphic_relaxed_voronoi
from .ground import Ground
from .regions import constraints_of
from .tree import require_forest, tree_clusters

if TYPE_CHECKING:
    from ..._graph.types import GraphLike, Regions, TerminalsLike, Where

DISTANCES = "cluster", "graph"


@dataclass(frozen=True, eq=False)
class Instance:
    """A graph with its terminals, and what all runs on them share."""

    graph: Graph
    terminals: Terminals
    given_dimension: float | None = None
    constraints: Constraints | None = None
    #: Whether distances lead to the terminals or from them. None takes the two-way view.
    towards: bool | None = None

    @cached_property
    def nearest(self) -> Nearest:
        """In the two-way view, without constraints: no route to a terminal is shorter."""
        return nearest_terminal(two_way(self.graph), self.terminals.vertices)

    @cached_property
    def traversal(self) -> Traversal:
        return graph_traversal(two_way(self.graph), self.terminals.vertices)

    @cached_property
    def ground(self) -> Ground:
        arrays, terminals = network(self.graph), self.terminals.vertices
        if self.towards is not None and not arrays.plain:
            way = arrays.reversed() if self.towards else arrays
            return Ground.of(way, terminals, self.constraints)
        if self.constraints is not None:
            return Ground.of(Network.of(arrays.two_way), terminals, self.constraints)
        return Ground(Network.of(arrays.two_way), terminals, self.nearest)

    @cached_property
    def kept(self) -> Ints:
        """The terminals, and then a junction for each piece of a region that has none."""
        if self.constraints is None:
            return self.terminals.vertices
        return ints(np.concatenate([self.terminals.vertices, self.constraints.anchors]))

    @cached_property
    def nearest_kept(self) -> Floats:
        """Each vertex's two-way distance to the nearest of `kept`."""
        if len(self.kept) == len(self.terminals.vertices):
            return self.nearest.distance
        return search_from(two_way(self.graph), self.kept).distance


def instance_of(
    graph: GraphLike,
    terminals: TerminalsLike | None,
    *,
    dimension: float | None = None,
    regions: Regions | None = None,
    together: Where | None = None,
    towards: bool | None = None,
) -> Instance:
    """Check the arguments that say what is to be clustered."""
    checked, terminals = with_sites(as_graph(graph), terminals)
    chosen = graph_terminals(checked, terminals)
    constraints = constraints_of(checked, chosen.vertices, regions, together)
    return Instance(checked, chosen, dimension, constraints, towards)


class Run(NamedTuple):
    """Clusters and how they came about. Labels are positions in the instance's `kept`."""

    clusters: Clusters
    order: Ints
    magnitudes: Floats


def run_method(
    instance: Instance,
    method: str,
    seed: Any,
    order: Any = None,
    magnitudes: Any = None,
    distance: str = "cluster",
) -> Run:
    """Run a named method, or "custom". The caller's order and magnitudes replace the method's."""
    as_choice(distance, "the distance", DISTANCES)
    drawn, clusters = draw(instance, method, seed, order, magnitudes), None
    if method == "tree":
        drawn, clusters = _on_tree(instance, drawn, own_order=order is not None)
    clusters = clusters or _grow(instance.ground, drawn, distance)
    return Run(_lifted(instance, clusters), drawn.order, drawn.magnitudes)


def _on_tree(instance: Instance, drawn: Draw, own_order: bool) -> tuple[Draw, Clusters | None]:
    """The order from a root; and the clusters too, where Theorem 3.1's linear time gives them."""
    clusters, from_root = tree_clusters(require_forest(instance.graph), instance.terminals.vertices)
    drawn = drawn if own_order else drawn._replace(order=from_root)
    usual = np.array_equal(drawn.order, from_root) and (drawn.magnitudes == TREE_MAGNITUDE).all()
    two_ways = instance.towards is None or network(instance.graph).plain
    return drawn, clusters if usual and two_ways and instance.constraints is None else None


def _grow(ground: Ground, drawn: Draw, distance: str) -> Clusters:
    graph, terminals, nearest = ground.network.forward, ground.terminals, ground.nearest
    if drawn.rule is Rule.RELAXED:
        turns, sizes = drawn.order, drawn.magnitudes
        return graphic_relaxed_voronoi(graph, terminals, nearest, turns, sizes, distance)
    if drawn.rule is not Rule.BALLS:
        return metric_relaxed_voronoi(ground.network, terminals, nearest.distance, drawn)
    if distance != "cluster":
        raise InputError(
            'the distance is "graph", but "ball-growing" measures inside each ball. '
            "Leave out the distance."
        )
    return ball_growing(graph, terminals, nearest.distance, drawn)


def _lifted(instance: Instance, clusters: Clusters) -> Clusters:
    """The ground's clusters on the original graph, and one for each piece without a terminal."""
    if instance.constraints is None:
        return clusters
    region, group, anchors = instance.constraints
    by_piece = np.full(len(region), -1, np.int32)
    by_piece[region[anchors]] = len(instance.terminals.vertices) + np.arange(len(anchors))
    # The way through a group counted as nothing, so the ground's distances bound none.
    return Clusters(
        np.maximum(clusters.labels[group], by_piece[region]), np.full(len(group), np.inf)
    )


def notice_unreachable(labels: Ints, noun: str = "vertex", plural: str = "vertices") -> None:
    if labels.min(initial=0) < 0:
        count = int(np.count_nonzero(labels < 0))
        notice(f"{counted(count, noun, plural)} cannot reach a terminal: label -1")
