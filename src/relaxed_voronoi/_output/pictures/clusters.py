"""Maps of clusters: of a graph's vertices, or of points."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._errors import InputError
from ..._graph.graph import Graph, details, two_way
from ..._runtime.arrays import Floats, Ints
from .canvas import FAINT, INK, MAP_SIZE, axes_or_new, set_title
from .colours import cluster_graph, colour_of, distinct_colours
from .layout import layout
from .marks import GAP, dots, frame, legend, line, scaled, segments, write_names
from .territories import territories

#: Up to this many terminals, a map has room for their names.
MOST_NAMES = 40


def plot_clusters(
    ax: Any, graph: Graph, labels: Ints, centres: Any, names: Mapping[int, str], title: str
) -> Any:
    """The graph coloured by cluster or, if it has no coordinates, a dot for each cluster.

    `centres` are the vertex positions of the terminals by label, if there are any, and `names`
    their captions by label.
    """
    if graph.vertex_count == 0:
        raise InputError("the graph has no vertices, so there is nothing to draw.")
    ax = axes_or_new(ax, MAP_SIZE)
    centres = np.asarray(centres, np.intp)
    if (coordinates := known_coordinates(graph)) is not None:
        draw_map(ax, graph, labels)
        places = coordinates[centres]
        dots(ax, places, scaled(len(places), 2, 7, 5.5), INK, label="terminal" if names else None)
    else:
        touching = cluster_graph(labels, *(labels[ends] for ends in two_way(graph).edges()[:2]))
        places = layout(touching)
        frame(ax, places, False)
        edges = segments(places, *touching.edges()[:2])
        line(ax, edges, INK, scaled(len(edges) // 3, 0.2, 1, 0.8), label="clusters that touch")
        draw_bubbles(ax, places, labels, distinct_colours(touching))
    if len(names) <= MOST_NAMES:
        write_names(ax, places, {i: name for i, name in names.items() if i < len(places)})
    set_title(ax, title)
    legend(ax)
    return ax


def plot_points(
    ax: Any,
    points: Floats | None,
    labels: Ints,
    centres: Any,
    names: Mapping[int, str],
    title: str,
    geographic: bool = False,
) -> Any:
    """Points coloured by cluster, by their first two axes. `centres` are the terminals' rows."""
    if points is None:
        raise InputError("a table of distances has no coordinates to draw. Give points.")
    ax = axes_or_new(ax, MAP_SIZE)
    points = np.column_stack([points[:, :2], np.zeros(len(points))])[:, :2]
    centres = points[centres]
    frame(ax, points, geographic)
    touching = cluster_graph(labels, *territories(ax, points, labels).borders())
    colours, size = np.append(distinct_colours(touching), -1)[labels], scaled(len(points), 1, 7, 9)
    for colour in np.unique(colours).tolist():
        shade = FAINT if colour < 0 else colour_of(colour)
        dots(ax, points[colours == colour], size, shade, linewidths=0, zorder=2)
    dots(ax, centres, scaled(len(centres), 2, 8, 6), INK, label="terminal")
    if len(names) <= MOST_NAMES:
        write_names(ax, centres, names)
    set_title(ax, title)
    legend(ax)
    return ax


def known_coordinates(graph: Graph) -> Floats | None:
    """The graph's coordinates, if there are enough of them for a map."""
    if graph.coordinates is None or np.isfinite(graph.coordinates).all(axis=1).mean() < 0.5:
        return None
    return graph.coordinates


def draw_map(ax: Any, graph: Graph, labels: Ints) -> Ints:
    """Frame the axes, and draw the network on its clusters' ground. Returns their colours."""
    assert graph.coordinates is not None
    frame(ax, graph.coordinates, graph.geographic)
    ground, (tails, heads, _) = territories(ax, graph.coordinates, labels), two_way(graph).edges()
    lengths = np.hypot(
        *((graph.coordinates[tails] - graph.coordinates[heads]) / (ax.get_aspect(), 1)).T
    )
    reach = float(np.quantile(lengths[lengths > 0], 0.9)) if (lengths > 0).any() else 0.0
    # Clusters must differ where they touch on the page too, as under a bridge.
    a, b = ground.borders(2 * reach)
    pairs = np.append(labels[tails], a), np.append(labels[heads], b)
    colours = distinct_colours(cluster_graph(labels, *pairs))
    if reach and len(colours) > MOST_NAMES:  # Lines alone no longer show such small clusters.
        ground.tint(ax, list(map(colour_of, colours.tolist())), reach)
    draw_edges(ax, graph, labels, colours, scaled(len(tails), 0.25, 2.5, 3.4))
    return colours


def draw_edges(ax: Any, graph: Graph, labels: Ints, by_cluster: Ints, width: float) -> None:
    """Each edge in its cluster's colour. Those between clusters, or in none, are grey."""
    assert graph.coordinates is not None
    tails, heads, _ = two_way(graph).edges()
    by_vertex = np.append(by_cluster, -1)[labels]
    colours = np.where(labels[tails] == labels[heads], by_vertex[tails], -1)
    bends = [
        details(graph).shapes.get(ends) for ends in zip(tails.tolist(), heads.tolist(), strict=True)
    ]
    straight = np.array([points is None for points in bends], bool)
    for colour in np.unique(colours).tolist():
        plain, bent = (colours == colour) & straight, (colours == colour) & ~straight
        pieces = [segments(graph.coordinates, tails[plain], heads[plain])]
        pieces += [part for e in np.flatnonzero(bent) for part in (np.asarray(bends[e]), GAP)]
        shade = FAINT if colour < 0 else colour_of(colour)
        line(ax, np.concatenate(pieces), shade, width)


def draw_bubbles(ax: Any, places: Floats, labels: Ints, colours: Ints) -> None:
    """A disc for each cluster, whose area grows with its number of vertices."""
    sizes = np.bincount(labels + 1, minlength=len(places) + 1)[1:]
    relative = np.sqrt(np.minimum(sizes / sizes.mean(), 6))
    diameters = scaled(len(places), 2, 22, 13) * (0.5 + 0.5 * relative) * (sizes > 0)
    shades = list(map(colour_of, colours.tolist()))
    dots(ax, places, diameters, shades, linewidths=0, zorder=3, label="cluster, by its size")
