"""One run of a method on a graph: from the caller's options to clusters."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._errors import InputError, counted, notice
from ..._graph.graph import Graph, two_way
from ..._graph.terminals import Terminals
from ..._paths.nearest import Nearest, nearest_terminal
from ..._runtime.arrays import Floats, Ints
from ..._runtime.options import as_choice
from ..methods.gonzalez import Traversal, graph_traversal
from ..methods.table import Rule, draw
from .balls import ball_growing
from .graph_metric import metric_relaxed_voronoi
from .graphic import Clusters, graphic_relaxed_voronoi
from .tree import TREE_MAGNITUDE, require_forest, tree_clusters

DISTANCES = "cluster", "graph"


@dataclass(frozen=True, eq=False)
class Instance:
    """A graph with its terminals, and what all runs on them share."""

    graph: Graph
    terminals: Terminals
    given_dimension: float | None = None

    @cached_property
    def nearest(self) -> Nearest:
        return nearest_terminal(two_way(self.graph), self.terminals.vertices)

    @cached_property
    def traversal(self) -> Traversal:
        return graph_traversal(two_way(self.graph), self.terminals.vertices)


class Run(NamedTuple):
    """Clusters and how they came about, all by position among the distinct terminals."""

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
    graph, terminals = two_way(instance.graph), instance.terminals.vertices
    drawn = draw(instance, method, seed, order, magnitudes)
    rule, turns, sizes = drawn.rule, drawn.order, drawn.magnitudes
    if method == "tree":
        clusters, from_root = tree_clusters(require_forest(instance.graph), terminals)
        turns = from_root if order is None else turns
        if np.array_equal(turns, from_root) and (sizes == TREE_MAGNITUDE).all():
            return Run(clusters, turns, sizes)
    if rule is Rule.RELAXED:
        nearest = instance.nearest
        clusters = graphic_relaxed_voronoi(graph, terminals, nearest, turns, sizes, distance)
    elif rule is not Rule.BALLS:
        clusters = metric_relaxed_voronoi(graph, terminals, instance.nearest.distance, drawn)
    elif distance == "cluster":
        clusters = ball_growing(graph, terminals, instance.nearest.distance, drawn)
    else:
        raise InputError(
            'the distance is "graph", but "ball-growing" measures inside each ball. '
            "Leave out the distance."
        )
    return Run(clusters, turns, sizes)


def notice_unreachable(labels: Ints, noun: str = "vertex", plural: str = "vertices") -> None:
    if count := int(np.count_nonzero(labels < 0)):
        notice(f"{counted(count, noun, plural)} cannot reach a terminal: label -1")
