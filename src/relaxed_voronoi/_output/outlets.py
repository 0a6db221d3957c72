"""What results' own methods call: this module fulfils the protocol `Outlets`."""

from typing import Any

from .._clustering.on_graphs.decompose import Decomposition
from .._clustering.on_points.assign import Assignment
from .._graph.annotations import captions
from .._labeling.result import Labeling
from .._reduction.result import Reduction
from .pictures import charts
from .pictures.clusters import plot_clusters, plot_points
from .pictures.scene import draw


def plot(result: Any, ax: Any, audit: bool = True) -> Any:
    if isinstance(result, Reduction):
        return draw(result, ax, audit)
    title = repr(result)[1:-1]
    if isinstance(result, Decomposition):
        return plot_clusters(ax, result.graph, result.labels, [], {}, title)
    if isinstance(result, Assignment):
        centres = list(map(result.names.position, result.terminals))
        marks = result.labels, centres, captions(result, result.terminals), title
        return plot_points(ax, result.coordinates, *marks, result.metric == "great-circle")
    centres = list(map(result.graph.names.position, result.terminals))
    named = result.label_names if isinstance(result, Labeling) else result.terminals
    return plot_clusters(ax, result.graph, result.labels, centres, captions(result, named), title)


def plot_stretches(result: Any, ax: Any) -> Any:
    counts, edges = result.stretch_histogram()
    return charts.plot_stretches(ax, counts, edges, result.mean_stretch, result.distortion)
