"""The marks of which maps are made: lines, dots and names."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..._runtime.arrays import Floats
from .canvas import INK, caption

#: More points than this would make an SVG or PDF slow to open, so they are stored as pixels.
_MOST_VECTORS = 60_000
_CROWD = 100
GAP = np.full((1, 2), np.nan)


def segments(places: Floats, tails: Any, heads: Any) -> Floats:
    """Straight edges as one line with gaps, which draws far faster than many lines."""
    gaps = np.full((len(tails), 2), np.nan)
    return np.stack([places[tails], places[heads], gaps], axis=1).reshape(-1, 2)


def line(ax: Any, points: Floats, colour: str, width: float, **style: Any) -> None:
    style |= {"solid_capstyle": "round", "rasterized": len(points) > _MOST_VECTORS}
    ax.plot(*points.T, color=colour, linewidth=width, **style)


def dots(ax: Any, points: Floats, size: Any, colour: Any, **style: Any) -> None:
    """`size` is a diameter, in points."""
    style = {"edgecolors": "white", "linewidths": min(0.8, np.min(size) / 7), "zorder": 5} | style
    ax.scatter(*points.T, s=size**2, c=colour, rasterized=len(points) > _MOST_VECTORS / 6, **style)


def scaled(count: int, least: float, most: float, at_hundred: float) -> float:
    """A width or diameter that shrinks as its marks grow in number."""
    return min(most, max(least, at_hundred * math.pow(100 / max(count, 1), 0.3)))


def halo(width: float) -> list[Any]:
    from matplotlib.patheffects import withStroke

    return [withStroke(linewidth=width, foreground="white")]


def frame(ax: Any, places: Floats, geographic: bool) -> None:
    """Fit the axes to `places`, with distances the same in both directions."""
    known = places[np.isfinite(places).all(axis=1)]
    low, high = known.min(axis=0), known.max(axis=0)
    latitude = (low[1] + high[1]) / 2 if geographic else 0.0
    scale = np.array([max(0.1, math.cos(math.radians(latitude))), 1])
    longest = ((high - low) * scale).max() or 1.0
    half = (np.maximum((high - low) * scale, longest / 3) / 2 + longest / 40) / scale
    limits = np.column_stack([(low + high) / 2 - half, (low + high) / 2 + half])
    ax.set(xlim=limits[0], ylim=limits[1], aspect=1 / scale[0])
    ax.set_axis_off()


def write_names(
    ax: Any,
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
            style = {"ha": "center", "va": "center", "fontsize": 8, "color": INK, "zorder": 9}
            style |= {"weight": "bold" if i in bold else "normal", "path_effects": halo(2.5)}
            ax.annotate(
                text,
                places[i],
                offsets[best],
                textcoords="offset points",
                parse_math=False,
                **style,
            )


def legend(ax: Any) -> None:
    """A key below the map, to whatever was drawn with a label."""
    if count := len(ax.get_legend_handles_labels()[0]):
        style = {"frameon": False, "fontsize": 9, "ncols": count if count <= 4 else 3}
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), **style)
