"""Charts of the error: its spread, its size by distance, and its price in junctions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..._errors import InputError, counted
from ..._graph.graph import network
from ..._paths.table import distance_table
from ..._reduction.result import Reduction
from ..._runtime.arrays import Ints, ints
from .canvas import CHART_SIZE, INK, REDUCED_ROUTE, axes_or_new, caption, style_chart
from .marks import dots, scaled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BARS = 50
_BLUE, _DEEP_BLUE = "#5fa8d3", "#2b7bb0"
#: More terminals than this would only blacken the cloud of their pairs.
_SAMPLE = 300


def plot_stretches(ax: Axes, result: Reduction) -> None:
    """A histogram, from finer bins of any widths."""
    from matplotlib.ticker import PercentFormatter

    counts, edges = result.stretch_histogram()
    pairs = int(counts.sum())
    endless = int(counts[np.isinf(edges[1:])].sum())
    used = np.flatnonzero(counts * np.isfinite(edges[1:]))
    low, high = (edges[used[0]], edges[used[-1] + 1]) if len(used) else (1, 1)
    bars = np.linspace(min(low, 1), max(high, 1.01), _BARS + 1)
    finite = np.isfinite(edges)
    below = np.interp(bars, edges[finite], np.append(0, counts.cumsum())[finite])
    ax.stairs(np.diff(below) / max(pairs, 1), bars, fill=True, color=_BLUE)
    marks = [("mean", result.mean_stretch, INK), ("worst", result.distortion, REDUCED_ROUTE)]
    if result.fitted:
        extremes = {"least": result.least_stretch, "greatest": result.greatest_stretch}
        marks[1:] = [(word, value, REDUCED_ROUTE) for word, value in extremes.items()]
    for word, value, colour in marks:
        if value < np.inf:
            ax.axvline(value, color=colour, linewidth=1.2, label=f"{word} {value:.4g}")
    if endless:
        ax.plot(
            [],
            [],
            " ",
            label=f"not shown: {counted(endless, 'infinite stretch', 'infinite stretches')}",
        )
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.legend(frameon=False, loc="upper right", bbox_to_anchor=(0.95, 1))
    title = f"The stretch of {counted(pairs, _pair(result))} of terminals"
    style_chart(ax, title, "reduced distance / true distance", "share of pairs")


def plot_distances(ax: Axes, result: Reduction) -> None:
    """A dot for each pair of some terminals, between the lines that no pair of any passes."""
    count, chosen = len(result.terminals), _sample(len(result.terminals))
    true = distance_table(network(result.graph), ints(result.kept[chosen]))
    reduced = distance_table(network(result.minor), chosen)
    trips = np.ones_like(true) if result.demand is None else result.demand[np.ix_(chosen, chosen)]
    trips = trips if result.graph.directed else np.triu(trips + trips.T)
    pairs = ~np.eye(len(chosen), dtype=bool) & (true < np.inf) & (trips > 0)
    kept = pairs & (reduced < np.inf)
    points, trips = np.column_stack([true[kept], reduced[kept]]), trips[kept]
    sizes = scaled(len(points), 1.2, 5, 5) * np.sqrt(trips * len(trips) / (trips.sum() or 1))
    label = "a pair" if result.demand is None else "a pair, by its trips"
    style = {"alpha": scaled(len(points), 0.2, 0.9, 1), "linewidths": 0, "zorder": 2}
    dots(ax, points, sizes.clip(0.8, 12), _DEEP_BLUE, label=label, **style)
    ax.axline((0, 0), slope=1, color=INK, linewidth=0.8, zorder=3, label="exact")
    for word, slope in ("greatest", result.greatest_stretch), ("least", result.least_stretch):
        if abs(slope - 1) > 1e-9 and slope < np.inf and (result.fitted or word == "greatest"):
            label = f"{word} stretch: {slope:.3g}"
            ax.axline((0, 0), slope=slope, color=REDUCED_ROUTE, linewidth=0.8, label=label)
    if lost := int((pairs & ~kept).sum()):
        ax.plot([], [], " ", label=f"not shown: {counted(lost, 'lost route')}")
    ax.set(xlim=(0, None), ylim=(0, None))
    if dot := ax.legend(loc="upper left", edgecolor="none", framealpha=0.9).legend_handles[0]:
        dot.update({"alpha": 1, "sizes": [16]})
    title = f"The distances of {counted(int(pairs.sum()), _pair(result))}"
    title += f", among {len(chosen)} of {count:,} terminals" if count > _SAMPLE else " of terminals"
    unit = f" ({caption(result.graph.weight)})" if result.graph.weight else ""
    style_chart(ax, title, f"true distance{unit}", f"reduced distance{unit}")


def plot_trade_off(results: Sequence[Reduction], *, ax: Axes | None = None) -> Axes:
    """Draw distortion against junctions for the reductions that `trade_off` gave.

    Returns the Matplotlib axes: `ax`, or those of a new figure.

    Examples
    --------
    >>> import relaxed_voronoi as rv
    >>> from matplotlib.figure import Figure
    >>> results = [rv.reduce(*rv.example(), method="voronoi")]
    >>> rv.plot_trade_off(results, ax=Figure().subplots()).get_xlabel()
    'junctions kept'
    """
    from matplotlib.ticker import MaxNLocator

    if not isinstance(results, Sequence) or not all(hasattr(r, "junctions") for r in results):
        raise InputError("results is not a list of reductions. Give what trade_off returns.")
    ax = axes_or_new(ax, CHART_SIZE)
    points = sorted((len(r.junctions), r.distortion, r.mean_stretch) for r in results)
    junctions, worst, mean = np.reshape(points, (-1, 3)).T
    ax.plot(junctions, worst, "o-", color=REDUCED_ROUTE, markersize=5, label="worst pair")
    ax.plot(junctions, mean, "o-", color=_BLUE, markersize=4, label="mean of all pairs")
    for count, value in dict(zip(junctions[::-1], worst[::-1], strict=True)).items():
        text = f"{value:.2f} with {count:,.0f}"
        ax.annotate(text, (count, value), (6, 4), textcoords="offset points", fontsize=8, color=INK)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend(frameon=False)
    style_chart(ax, "What each junction buys", "junctions kept", "reduced distance / true distance")
    return ax


def _sample(count: int) -> Ints:
    return ints(np.sort(np.random.default_rng(0).permutation(count)[:_SAMPLE]))


def _pair(result: Reduction) -> str:
    return "ordered pair" if result.graph.directed else "pair"
