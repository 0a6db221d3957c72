"""The map of a reduction: the clusters, the minor on top, and the worst pair's two routes."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._errors import number
from ..._graph.graph import network, two_way
from ..._paths.pairs import Paths
from ..._reduction.result import Reduction
from ..._runtime.arrays import Floats
from ..subject import Subject
from .canvas import INK, REDUCED_ROUTE, TRUE_ROUTE, set_title
from .clusters import MOST_NAMES, draw_bubbles
from .colours import distinct_colours
from .ground import Ground, mark_closed, one_way_edges
from .layout import layout
from .marks import arrows, dots, halo, legend, line, scaled, segments, write_names
from .scene import Trip, figures_of, has_places, title_of, worst_trips
from .territories import Frame

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: Routes that span less of the map than this are shown once more, enlarged.
_SMALL = 0.12
_INSET = 0.3


def plot_reduction(ax: Axes, subject: Subject, result: Reduction, audit: bool) -> None:
    worst = next(iter(worst_trips(result, 1)), None) if audit else None
    ground, routes = Ground(result.graph, result.labels) if has_places(result.graph) else None, []
    if ground:
        places = ground.places[result.kept]
        ground.draw(ax)
        if worst:
            routes = [ground.route(worst.true_route), ground.route(worst.reduced_route)]
    else:
        places = layout(two_way(result.minor))
        Frame.around(places).fit(ax)
        if worst:
            stops = Paths(network(result.minor)).between(*worst.ends)
            routes = [places[list(worst.ends)], places[stops]]
    if worst:
        _draw_routes(ax, worst, routes, result.graph.directed)
    size = _draw_minor(ax, result, places, len(places))
    if ground:
        mark_closed(ax, ground.places[np.flatnonzero(network(result.graph).closed)], size)
    else:
        draw_bubbles(ax, places, result.labels, distinct_colours(two_way(result.minor)))
        mark_closed(ax, places[np.flatnonzero(network(result.minor).closed)], size)
    names = subject.captions()
    ends = {end: names[end] for end in worst.ends} if worst else {}
    if ground and worst and (inset := _inset(ax, ground, np.concatenate(routes))):
        ground.draw_edges(inset, 1.4)
        size = _draw_minor(inset, result, places, 100)
        mark_closed(inset, ground.places[np.flatnonzero(network(result.graph).closed)], size)
        _draw_routes(inset, worst, routes, result.graph.directed)
        write_names(inset, places, ends, ends, routes)
        ends = {}
    write_names(ax, places, (names if len(names) <= MOST_NAMES else {}) | ends, ends, routes)
    figures = ", ".join(map(" ".join, figures_of(result).items())) if audit else ""
    set_title(ax, f"{title_of(result)}\n{figures.capitalize()}".strip())
    legend(ax)


def _draw_minor(ax: Axes, result: Reduction, places: Floats, crowd: int) -> float:
    """Returns the size of a terminal's dot."""
    edges, size = segments(places, *two_way(result.minor).edges()[:2]), scaled(crowd, 1.5, 7, 5.5)
    width = scaled(max(crowd, crowd * len(edges) // (9 * len(places))), 0.2, 1.1, 0.8)
    line(ax, edges, INK, width, alpha=0.8, zorder=2.5, label="reduced edge")
    if result.minor.directed:
        one_way = segments(places, *one_way_edges(network(result.minor)))
        arrows(ax, one_way, 3.5 + 4 * width, INK, zorder=2.6, label="one way")
    dots(ax, places[: len(result.terminals)], size, INK, zorder=7, label="terminal")
    if len(junctions := places[len(result.terminals) :]):
        style = {"marker": "D", "edgecolors": INK, "linewidths": size / 7, "label": "junction"}
        dots(ax, junctions, 0.65 * size, "white", zorder=6, **style)
    return size


def _draw_routes(ax: Axes, worst: Trip, routes: list[Floats], directed: bool) -> None:
    true, reduced = routes
    length = number(worst.reduced_distance) if worst.reduced_route else "no route"
    style = {"zorder": 4, "path_effects": halo(5), "label": f"worst pair, reduced: {length}"}
    line(ax, reduced, REDUCED_ROUTE, 3, **style)
    label = f"worst pair, true: {number(worst.true_distance)}"
    line(ax, true, TRUE_ROUTE, 1.8, zorder=4.5, label=label)
    if directed:
        arrows(ax, reduced, 12, REDUCED_ROUTE, 70, zorder=4.1)
        arrows(ax, true, 10, TRUE_ROUTE, 70, zorder=4.6)
    ring = {"edgecolors": REDUCED_ROUTE, "linewidths": 1.3, "zorder": 7.5}
    dots(ax, np.concatenate([true[:1], true[-1:]]), 10, "none", **ring)


def _inset(ax: Axes, ground: Ground, points: Floats) -> Axes | None:
    """Axes that enlarge `points`, in the emptiest corner; or None if they are large enough."""
    low, high, aspect = ground.frame
    shares = (points - low) / (high - low)
    if len(points) == 0 or not 0 < (span := np.ptp(shares, axis=0).max()) < _SMALL:
        return None

    def covered(corner: tuple[float, float], spots: Floats) -> int:
        return int((np.abs(spots - corner - _INSET / 2) < _INSET / 2 + 0.02).all(axis=1).sum())

    corners, rest = [(x, y) for x in (0, 1 - _INSET) for y in (0, 1 - _INSET)], ground.places - low
    corner = min(corners, key=lambda c: (covered(c, shares), covered(c, rest / (high - low))))
    middle, half = (points.min(axis=0) + points.max(axis=0)) / 2, 0.75 * span * (high - low)
    inset = ax.inset_axes((*corner, _INSET, _INSET), zorder=10)
    Frame(middle - half, middle + half, aspect).fit(inset)
    inset.spines[:].set(color=REDUCED_ROUTE, linewidth=1.2)
    # Lines to the inset would read as edges, so a frame of the same colour points to it.
    outline = middle + half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    line(ax, outline, REDUCED_ROUTE, 1.2, zorder=8, path_effects=halo(3))
    return inset
