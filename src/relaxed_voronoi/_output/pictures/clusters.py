"""Maps of clusters: of a graph's vertices, of points, or of an image's pixels."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._clustering.on_points.assign import Assignment
from ..._graph.graph import network, two_way
from ..._labeling.result import Labeling
from ..._runtime.arrays import Floats, Ints
from ..subject import Subject
from .canvas import FAINT, INK, caption, set_title
from .colours import cluster_graph, colour_of, distinct_colours
from .ground import Ground, mark_closed
from .layout import layout
from .marks import dots, legend, line, scaled, segments, write_names
from .scene import has_places, image_of, title_of
from .territories import Frame

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: Up to this many terminals, a map has room for their names.
MOST_NAMES = 40
_MOST_KEYS = 12


def plot_clusters(ax: Axes, subject: Subject) -> None:
    """The graph coloured by cluster or, if it has no coordinates, a dot for each cluster."""
    graph, names = subject.graph, subject.captions()
    colours = None
    if (image := image_of(subject)) is not None:
        colours = _draw_image(ax, image)
        rows, columns = np.unravel_index(subject.terminals, image.shape)
        _mark_terminals(ax, places := np.column_stack([columns, rows]).astype(float))
    elif has_places(graph):
        ground = Ground(graph, subject.labels)
        (ground.draw_points if isinstance(subject.result, Assignment) else ground.draw)(ax)
        colours, places = ground.colours, ground.places[subject.terminals]
        size = _mark_terminals(ax, places)
        closed = ground.places[np.flatnonzero(network(graph).closed)]
        mark_closed(ax, closed, min(size, scaled(len(closed), 2, 7, 5.5)))
    else:
        places = _draw_layout(ax, subject)
        if isinstance(subject.result, Labeling):
            names = {i: subject.site_names.get(n, str(n)) for i, n in enumerate(subject.clusters)}
    if colours is not None and isinstance(subject.result, Labeling) and not names:
        _key_to_labels(ax, subject, colours)
    if len(names) <= MOST_NAMES:
        write_names(ax, places, {i: name for i, name in names.items() if i < len(places)})
    set_title(ax, title_of(subject.result))
    legend(ax)


def image_colours(labels: Ints) -> Ints:
    """By label, for an image's pixels."""
    a = np.append(labels[1:], labels[:, 1:])
    return distinct_colours(cluster_graph(labels, a, np.append(labels[:-1], labels[:, :-1])))


def draw_bubbles(ax: Axes, places: Floats, labels: Ints, colours: Ints) -> None:
    """A disc for each cluster, whose area grows with its number of vertices."""
    sizes = np.bincount(labels + 1, minlength=len(places) + 1)[1:]
    relative = np.sqrt(np.minimum(sizes / sizes.mean(), 6))
    diameters = scaled(len(places), 2, 22, 13) * (0.5 + 0.5 * relative) * (sizes > 0)
    shades = list(map(colour_of, colours.tolist()))
    dots(ax, places, diameters, shades, linewidths=0, zorder=3, label="cluster, by its size")


def _draw_image(ax: Axes, labels: Ints) -> Ints:
    """Returns the labels' colours."""
    from matplotlib.colors import to_rgba_array

    colours = image_colours(labels)
    shades = to_rgba_array([*map(colour_of, colours.tolist()), FAINT])
    ax.imshow((255 * shades).round().astype(np.uint8)[labels], interpolation="nearest")
    return colours


def _key_to_labels(ax: Axes, subject: Subject, colours: Ints) -> None:
    """Labels without terminals have no place for their names. A key helps if no colour repeats."""
    used = np.unique(subject.labels[subject.labels >= 0])
    if len(np.unique(colours[used])) == len(used) <= _MOST_KEYS:
        for label in used.tolist():
            # The key would skip a name that began with an underscore.
            name = f" {caption(subject.clusters[label])}"
            ax.plot([], [], "s", color=colour_of(colours[label]), label=name)


def _mark_terminals(ax: Axes, places: Floats) -> float:
    size = scaled(len(places), 2, 7, 5.5)
    dots(ax, places, size, INK, label="terminal" if len(places) else None)
    return size


def _draw_layout(ax: Axes, subject: Subject) -> Floats:
    """Returns each cluster's place."""
    labels = subject.labels
    touching = cluster_graph(labels, *(labels[ends] for ends in two_way(subject.graph).edges()[:2]))
    places = layout(touching)
    Frame.around(places).fit(ax)
    edges = segments(places, *touching.edges()[:2])
    line(ax, edges, INK, scaled(len(edges) // 3, 0.2, 1, 0.8), label="clusters that touch")
    draw_bubbles(ax, places, labels, distinct_colours(touching))
    return places
