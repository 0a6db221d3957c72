"""What results' own methods call: this module fulfils the protocol `Outlets`.

Each way out imports its own libraries, when it is taken.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._errors import InputError
from .._reduction.result import Reduction
from .pictures import charts
from .pictures.canvas import CHART_SIZE, MAP_SIZE, axes_or_new
from .pictures.clusters import plot_clusters
from .pictures.reduction import plot_reduction
from .subject import Result, subject_of

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes

    from .._outlets import InteractiveMap


def plot(result: Result, ax: Axes | None, audit: bool = True) -> Axes:
    subject = subject_of(result)
    if subject.graph.vertex_count == 0:
        raise InputError("the graph has no vertices, so there is nothing to draw.")
    ax = axes_or_new(ax, MAP_SIZE)
    ax.set_axis_off()
    if isinstance(result, Reduction):
        plot_reduction(ax, subject, result, audit)
    else:
        plot_clusters(ax, subject)
    return ax


def plot_stretches(result: Reduction, ax: Axes | None) -> Axes:
    charts.plot_stretches(ax := axes_or_new(ax, CHART_SIZE), result)
    return ax


def plot_distances(result: Reduction, ax: Axes | None) -> Axes:
    charts.plot_distances(ax := axes_or_new(ax, CHART_SIZE), result)
    return ax


def to_geopandas(result: Result, layer: str | None = None) -> GeoDataFrame:
    from .writers import geopackage

    return geopackage.to_geopandas(result, layer)


def explore(result: Result, audit: bool = True) -> InteractiveMap:
    from .writers.page import Page, html_map

    return Page("".join(html_map(result, audit)), result)
