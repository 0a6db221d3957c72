"""Any result, in the one form from which it is drawn and mapped."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import numpy as np

from .._clustering.on_graphs.decompose import Decomposition
from .._clustering.on_graphs.partition import Partition
from .._clustering.on_points.assign import Assignment
from .._errors import InputError
from .._graph.annotations import site_names
from .._graph.graph import Graph, Name, details
from .._graph.network import network_of
from .._graph.terminals import Sites, site_files
from .._labeling.result import Labeling
from .._reduction.result import Reduction
from .._runtime.arrays import Ints, ints

Result: TypeAlias = Graph | Reduction | Partition | Decomposition | Labeling | Assignment


@dataclass(frozen=True, eq=False)
class Subject:
    result: Result
    #: Points make a graph without edges.
    graph: Graph
    #: Each vertex's cluster, as a position in `clusters`; or -1.
    labels: Ints
    clusters: Sequence[Name]
    #: Vertex positions, as they were listed. Except in a labeling, terminal i has the label i.
    terminals: Ints
    junctions: Ints
    sites: Sites | None = None
    #: The names of the sites at each terminal that has any, by the terminal's name.
    site_names: dict[Name, str] = field(default_factory=dict)

    def captions(self) -> dict[int, str]:
        """What a map calls each terminal, by its first position: its sites, or else its vertex."""
        firsts = np.sort(np.unique(self.terminals, return_index=True)[1])
        names = self.graph.names[self.terminals[firsts]]
        return {
            first: self.site_names.get(name, str(name))
            for first, name in zip(firsts.tolist(), names, strict=True)
        }


def subject_of(result: Result) -> Subject:
    nobody = ints([])
    if isinstance(result, Graph):
        labels, terminals = np.full(result.vertex_count, -1, np.int32), result.terminals
        return Subject(result, result, labels, (), _positions(result, terminals), nobody)
    if isinstance(result, Decomposition):
        return Subject(result, result.graph, result.labels, result.centres, nobody, nobody)
    graph = _graph_of_points(result) if isinstance(result, Assignment) else result.graph
    terminals, junctions = result.terminals, nobody
    clusters: Sequence[Name] = result.label_names if isinstance(result, Labeling) else terminals
    if isinstance(result, Reduction):
        clusters, junctions = result.minor.names, result.kept[len(terminals) :]
    places = _positions(graph, terminals), junctions
    return Subject(
        result, graph, result.labels, clusters, *places, result.sites, site_names(result)
    )


def inputs_of(result: object) -> tuple[Path, ...]:
    """The files that a result's graph and terminals were read from, which are never replaced."""
    graph = getattr(result, "graph", result)
    read = details(graph).files if isinstance(graph, Graph) else ()
    return read + site_files(getattr(result, "sites", None))


def _positions(graph: Graph, names: Sequence[Name]) -> Ints:
    return ints(list(map(graph.names.position, names)))


def _graph_of_points(result: Assignment) -> Graph:
    """By their first two axes."""
    if (points := result.coordinates) is None:
        raise InputError("a table of distances has no coordinates to draw. Give points.")
    points = np.column_stack([points[:, :2], np.zeros(len(points))])[:, :2]
    alone = network_of(len(points), ints([]), ints([]), np.zeros(0), False)
    return Graph(alone, result.names, points, geographic=result.metric == "great-circle")
