"""What a picture and an interactive map both say of a result: its title, and its worst trips."""

from typing import NamedTuple

import numpy as np

from ..._errors import counted
from ..._graph.graph import Graph
from ..._labeling.grid import image_shape
from ..._reduction.result import Reduction
from ..._runtime.arrays import Ints
from ..subject import Result, Subject


class Trip(NamedTuple):
    """Two terminals, as positions in `kept`, with their routes as vertex positions."""

    ends: tuple[int, int]
    true_route: list[int]
    #: Empty if the reduction has lost the route.
    reduced_route: list[int]
    true_distance: float
    reduced_distance: float
    stretch: float


def worst_trips(result: Reduction, count: int) -> list[Trip]:
    """Without those whose distance is right."""
    trips, kept, vertex = [], result.minor.names.position, result.graph.names.position
    for pair in result.worst_pairs(count):
        if abs(pair.stretch - 1) > 1e-9:
            ends = kept(pair.source), kept(pair.target)
            true, reduced = (
                list(map(vertex, pair.true_route)),
                list(map(vertex, pair.reduced_route)),
            )
            trips.append(
                Trip(ends, true, reduced, pair.true_distance, pair.reduced_distance, pair.stretch)
            )
    return trips


def title_of(result: Result) -> str:
    if not isinstance(result, Reduction):
        return repr(result)[1:-1]
    title = f"{counted(result.graph.vertex_count, 'vertex', 'vertices')} reduced to "
    title += counted(len(result.terminals), "terminal")
    if result.junctions:
        title += f" and {counted(len(result.junctions), 'junction')}"
    edge = "fitted " * result.fitted + "directed " * result.minor.directed + "edge"
    return f"{title}, with {counted(result.minor.edge_count, edge)}"


def figures_of(result: Reduction) -> dict[str, str]:
    """The audit in a few figures, by their names."""
    if result.distortion == np.inf:
        return {"distortion": "infinite"}
    figures = {"distortion": f"{result.distortion:.2f}"}
    if result.fitted:
        figures["stretch"] = f"{result.least_stretch:.2f} to {result.greatest_stretch:.2f}"
        figures["mean error"] = f"{result.mean_error:.1%}"
    else:
        figures["mean stretch"] = f"{result.mean_stretch:.2f}"
    if result.demand is not None:
        figures["total stretch"] = f"{result.total_stretch:.3f}"
    return figures


def has_places(graph: Graph) -> bool:
    """Whether enough of the graph's coordinates are known for a map."""
    places = graph.coordinates
    return places is not None and bool(np.isfinite(places).all(axis=1).mean() >= 0.5)


def image_of(subject: Subject) -> Ints | None:
    """The labels by row and column, if they are all there is to show of an image's pixels."""
    shape = image_shape(subject.graph) or ()
    if len(shape) != 2 or isinstance(subject.result, Graph | Reduction):
        return None
    return subject.labels.reshape(shape)
