"""A reduction, as its map needs it."""

from typing import TYPE_CHECKING, Any

from ..._errors import counted
from ..._graph.annotations import captions
from ..._graph.graph import two_way
from .reduction import Scene, Trip, plot_reduction

if TYPE_CHECKING:
    from ..._reduction.result import Reduction


def draw(result: "Reduction", ax: Any, audit: bool) -> Any:
    graph, count, worst = result.graph, len(result.terminals), None
    title = f"{counted(graph.vertex_count, 'vertex', 'vertices')} reduced to "
    title += counted(count, "terminal")
    if result.junctions:
        title += f" and {counted(len(result.junctions), 'junction')}"
    title += f", with {counted(result.minor.edge_count, 'edge')}"
    if audit:
        title += f"\nDistortion {result.distortion:.2f}, mean stretch {result.mean_stretch:.2f}"
    if audit and result.distortion > 1 + 1e-9:
        pair = result.worst_pairs(1)[0]
        a, b = map(result.minor.names.position, (pair.source, pair.target))
        true, reduced = (
            list(map(graph.names.position, route))
            for route in (pair.true_route, pair.reduced_route)
        )
        worst = Trip((a, b), true, reduced, pair.true_distance, pair.reduced_distance)
    names = captions(result, result.terminals)
    scene = Scene(graph, result.labels, result.kept, count, two_way(result.minor), names, worst)
    return plot_reduction(ax, scene, title)
