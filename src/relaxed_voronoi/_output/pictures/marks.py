"""The marks of which maps are made: lines, arrows, dots and names."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._runtime.arrays import Floats, Ints
from .canvas import INK, caption

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.patheffects import AbstractPathEffect

#: More points than this would make an SVG or PDF slow to open, so they are stored as pixels.
_MOST_VECTORS = 60_000
_CROWD = 100
#: An arrow that points right, in its own size.
_DART = np.array([0.6, -0.5 + 0.42j, -0.25, -0.5 - 0.42j, 0.6])
#: A line gets an arrow if it is this many times as long.
_ARROW_ROOM = 2.5
_NAME_STYLE: dict[str, Any] = {
    "ha": "center",
    "va": "center",
    "fontsize": 8,
    "color": INK,
    "zorder": 9,
    "parse_math": False,
}
GAP = np.full((1, 2), np.nan)


def segments(places: Floats, tails: Ints, heads: Ints) -> Floats:
    """Straight edges as one line with gaps, which draws far faster than many lines."""
    gaps = np.full((len(tails), 2), np.nan)
    return np.stack([places[tails], places[heads], gaps], axis=1).reshape(-1, 2)


def line(ax: Axes, points: Floats, colour: str, width: float, **style: Any) -> None:
    style |= {"solid_capstyle": "round", "rasterized": len(points) > _MOST_VECTORS}
    ax.plot(points[:, 0], points[:, 1], color=colour, linewidth=width, **style)


def dots(
    ax: Axes, points: Floats, size: float | Floats, colour: str | list[str], **style: Any
) -> None:
    """`size` is a diameter, in points."""
    rim = np.min(size, initial=5.6) / 7
    style = {"edgecolors": "white", "linewidths": rim, "zorder": 5} | style
    style["rasterized"] = len(points) > _MOST_VECTORS / 6
    ax.scatter(points[:, 0], points[:, 1], s=size**2, c=colour, **style)


def scaled(count: int, least: float, most: float, at_hundred: float) -> float:
    """A width or diameter that shrinks as its marks grow in number."""
    return min(most, max(least, at_hundred * math.pow(100 / max(count, 1), 0.3)))


def halo(width: float) -> list[AbstractPathEffect]:
    from matplotlib.patheffects import withStroke

    return [withStroke(linewidth=width, foreground="white")]


def arrows(
    ax: Axes, points: Floats, size: float, colour: str, spacing: float = np.inf, **style: Any
) -> None:
    """Show the direction of lines with gaps between them, on those that are long enough.

    Each gets one arrow, or one for each `spacing`. That and `size` are in points.
    """
    from matplotlib.path import Path

    ax.apply_aspect()
    steps = np.diff(ax.transData.transform(points) @ [1, 1j]) * 72 / ax.figure.dpi
    lines, lengths = np.isnan(steps).cumsum(), np.nan_to_num(np.abs(steps))
    totals, run = np.bincount(lines, lengths), lengths.cumsum()
    counts = np.maximum(totals // spacing, 1).astype(int) * (totals >= _ARROW_ROOM * size)
    owners = np.repeat(np.arange(len(counts)), counts)
    to_go = (counts.cumsum()[owners] - np.arange(len(owners)) - 0.5) / counts[owners]
    wanted = totals.cumsum()[owners] - to_go * totals[owners]
    at = np.searchsorted(run, wanted)
    back = (run[at] - wanted) / lengths[at]
    spots = points[at + 1] - back[:, None] * (points[at + 1] - points[at])
    seen = ((spots >= ax.viewLim.min) & (spots <= ax.viewLim.max)).all(axis=1)
    if seen.any():
        darts = np.outer((steps[at] / lengths[at])[seen], _DART)
        marks = ax.scatter(spots[seen, 0], spots[seen, 1], size**2, colour, linewidths=0, **style)
        marks.set_paths([Path(np.column_stack([d.real, d.imag]), closed=True) for d in darts])


def write_names(
    ax: Axes,
    places: Floats,
    names: Mapping[int, str],
    bold: Iterable[int] = (),
    routes: Iterable[Floats] = (),
) -> None:
    """Name these places, the `bold` first, and leave out any name that would cover another.

    Names keep off the `routes` where they can.
    """
    from matplotlib.transforms import Bbox

    ax.apply_aspect()
    bold, points_per_pixel = list(bold), 72 / ax.figure.dpi
    marked = ax.transData.transform(places) * points_per_pixel
    spots = {i: marked[i] for i in [*bold, *names] if np.isfinite(marked[i]).all()}
    # In a crowd no name could keep off every mark, so it keeps off the named ones.
    obstacles = marked.tolist() if len(places) <= _CROWD else spots.values()
    boxes = [Bbox.from_bounds(x - 3, y - 3, 6, 6) for x, y in obstacles if math.isfinite(x + y)]
    along = [np.linspace(route[:-1], route[1:], 6).reshape(-1, 2) for route in routes]
    crossed = ax.transData.transform(np.concatenate([GAP, *along])) * points_per_pixel
    for i, (x, y) in spots.items():
        text = caption(names[i])
        width = (5.4 if i in bold else 4.7) * len(text)
        offsets = [(0, 10), (0, -11), (width / 2 + 7, 0), (-width / 2 - 7, 0)]
        around = [Bbox.from_bounds(x + dx - width / 2, y + dy - 5, width, 10) for dx, dy in offsets]
        overlaps = [box.count_overlaps(boxes) for box in around]
        if min(overlaps) == 0 or i in bold:
            best = np.lexsort(([box.count_contains(crossed) for box in around], overlaps))[0]
            boxes.append(around[best])
            weight = "bold" if i in bold else "normal"
            ax.annotate(
                text,
                tuple(places[i]),
                offsets[best],
                textcoords="offset points",
                weight=weight,
                path_effects=halo(2.5),
                **_NAME_STYLE,
            )


def legend(ax: Axes) -> None:
    """A key below the map, to whatever was drawn with a label."""
    if count := len(ax.get_legend_handles_labels()[0]):
        style = {"frameon": False, "fontsize": 9, "ncols": count if count <= 4 else 3}
        for text in ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), **style).get_texts():
            text.set_parse_math(False)
