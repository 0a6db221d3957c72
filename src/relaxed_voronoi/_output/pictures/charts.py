"""Charts of the error: its spread over the pairs, and its price in junctions."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._errors import InputError, counted
from ..._runtime.arrays import Floats, Longs
from .canvas import CHART_SIZE, INK, REDUCED_ROUTE, axes_or_new, style_chart

_BARS = 50
_BLUE = "#5fa8d3"


def plot_stretches(ax: Any, counts: Longs, edges: Floats, mean: float, worst: float) -> Any:
    """A histogram, from finer bins of any widths."""
    from matplotlib.ticker import PercentFormatter

    ax, pairs = axes_or_new(ax, CHART_SIZE), int(counts.sum())
    finite = np.minimum(edges, max(edges[-2] + 1, worst if np.isfinite(worst) else 0))
    bars = np.linspace(1, max(finite[-1], 1.01), _BARS + 1)
    shares = np.diff(np.interp(bars, finite, np.append(0, counts.cumsum()))) / max(pairs, 1)
    ax.stairs(shares, bars, fill=True, color=_BLUE)
    for value, word, colour in (mean, "mean", INK), (worst, "worst", REDUCED_ROUTE):
        ax.axvline(min(value, bars[-1]), color=colour, linewidth=1.2, label=f"{word} {value:.4g}")
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.legend(frameon=False, loc="upper right", bbox_to_anchor=(0.95, 1))
    title = f"The stretch of {counted(pairs, 'pair')} of terminals"
    style_chart(ax, title, "reduced distance / true distance", "share of pairs")
    return ax


def plot_trade_off(results: Sequence[Any], *, ax: Any = None) -> Any:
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
        style = {"textcoords": "offset points", "fontsize": 8, "color": INK}
        ax.annotate(f"{value:.2f} with {count:,.0f}", (count, value), (6, 4), **style)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend(frameon=False)
    style_chart(ax, "What each junction buys", "junctions kept", "reduced distance / true distance")
    return ax
