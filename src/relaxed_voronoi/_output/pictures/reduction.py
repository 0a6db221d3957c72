"""The map of a reduction: the clusters, the minor on top, and the worst pair's two routes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._errors import number
from ..._graph.adjacency import Adjacency
from ..._graph.courses import course
from ..._graph.graph import Graph
from ..._graph.network import Network
from ..._paths.pairs import Paths
from ..._runtime.arrays import Floats, Ints
from .canvas import INK, MAP_SIZE, REDUCED_ROUTE, TRUE_ROUTE, axes_or_new, set_title
from .clusters import MOST_NAMES, draw_bubbles, draw_edges, draw_map, known_coordinates
from .colours import distinct_colours
from .layout import layout
from .marks import dots, frame, halo, legend, line, scaled, segments, write_names

#: Routes that span less of the map than this are shown once more, enlarged.
_SMALL = 0.12
_INSET = 0.3


class Trip(NamedTuple):
    """Two terminals, as positions in `kept`, with their routes as vertex positions."""

    ends: tuple[int, int]
    true_route: list[int]
    reduced_route: list[int]
    true_distance: float
    reduced_distance: float


class Scene(NamedTuple):
    graph: Graph
    labels: Ints
    kept: Ints
    terminal_count: int
    minor: Adjacency
    #: The terminals' captions, by position in `kept`.
    names: Mapping[int, str]
    worst: Trip | None


def plot_reduction(ax: Any, scene: Scene, title: str) -> Any:
    ax, graph, worst = axes_or_new(ax, MAP_SIZE), scene.graph, scene.worst
    routes, extent = [], known_coordinates(graph)
    if mapped := extent is not None:
        places = extent[scene.kept]
        colours = draw_map(ax, graph, scene.labels)
        if worst:
            routes = [course(graph, worst.true_route), course(graph, worst.reduced_route)]
    else:
        extent = places = layout(scene.minor)
        frame(ax, places, False)
        if worst:
            routes = [
                places[list(worst.ends)],
                places[Paths(Network.of(scene.minor)).between(*worst.ends)],
            ]
    _draw_routes(ax, scene, routes)
    _draw_minor(ax, scene, places, len(places))
    if not mapped:
        draw_bubbles(ax, places, scene.labels, distinct_colours(scene.minor))
    named = dict(scene.names) if len(scene.names) <= MOST_NAMES else {}
    ends = {end: scene.names[end] for end in worst.ends} if worst else {}
    if mapped and routes and (inset := _inset(ax, extent, np.concatenate(routes))):
        draw_edges(inset, graph, scene.labels, colours, 1.4)
        _draw_minor(inset, scene, places, 100)
        _draw_routes(inset, scene, routes)
        write_names(inset, places, ends, ends, routes)
        ends = {}
    write_names(ax, places, named | ends, ends, routes)
    set_title(ax, title)
    legend(ax)
    return ax


def _draw_minor(ax: Any, scene: Scene, places: Floats, crowd: int) -> None:
    edges, size = segments(places, *scene.minor.edges()[:2]), scaled(crowd, 1.5, 7, 5.5)
    width = scaled(max(crowd, crowd * len(edges) // (9 * len(places))), 0.2, 1.1, 0.8)
    line(ax, edges, INK, width, alpha=0.8, zorder=2.5, label="reduced edge")
    dots(ax, places[: scene.terminal_count], size, INK, zorder=7, label="terminal")
    if len(junctions := places[scene.terminal_count :]):
        style = {"marker": "D", "edgecolors": INK, "linewidths": size / 7, "label": "junction"}
        dots(ax, junctions, 0.65 * size, "white", zorder=6, **style)


def _draw_routes(ax: Any, scene: Scene, routes: list[Floats]) -> None:
    if scene.worst:
        true, reduced = number(scene.worst.true_distance), number(scene.worst.reduced_distance)
        label = f"worst pair, reduced: {reduced}"
        line(ax, routes[1], REDUCED_ROUTE, 3, zorder=4, path_effects=halo(5), label=label)
        line(ax, routes[0], TRUE_ROUTE, 1.8, zorder=4.5, label=f"worst pair, true: {true}")
        ring = {"edgecolors": REDUCED_ROUTE, "linewidths": 1.3, "zorder": 7.5}
        dots(ax, np.concatenate([routes[0][:1], routes[0][-1:]]), 10, "none", **ring)


def _inset(ax: Any, everything: Floats, points: Floats) -> Any:
    """Axes that enlarge `points`, in the emptiest corner; or None if they are large enough."""
    low, high = np.array([ax.get_xlim(), ax.get_ylim()]).T
    shares = (points - low) / (high - low)
    if len(points) == 0 or not 0 < (span := np.ptp(shares, axis=0).max()) < _SMALL:
        return None

    def covered(corner: tuple[float, float], spots: Floats) -> int:
        return int((np.abs(spots - corner - _INSET / 2) < _INSET / 2 + 0.02).all(axis=1).sum())

    corners, rest = [(x, y) for x in (0, 1 - _INSET) for y in (0, 1 - _INSET)], everything - low
    corner = min(corners, key=lambda c: (covered(c, shares), covered(c, rest / (high - low))))
    middle, half = (points.min(axis=0) + points.max(axis=0)) / 2, 0.75 * span * (high - low)
    inset = ax.inset_axes((*corner, _INSET, _INSET), xticks=[], yticks=[], zorder=10)
    limits = np.column_stack([middle - half, middle + half])
    inset.set(xlim=limits[0], ylim=limits[1], aspect=ax.get_aspect())
    inset.spines[:].set(color=REDUCED_ROUTE, linewidth=1.2)
    # Lines to the inset would read as edges, so a frame of the same colour points to it.
    outline = middle + half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    line(ax, outline, REDUCED_ROUTE, 1.2, zorder=8, path_effects=halo(3))
    return inset
