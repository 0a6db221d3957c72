"""A map's frame, and the pixels in it that each cluster covers: who looks like whose neighbour."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._runtime.arrays import Floats, Ints

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PIXELS = 1200


class Frame(NamedTuple):
    """What a map shows, with distances the same in both directions."""

    low: Floats
    high: Floats
    #: How many units of x are as long as one of y.
    aspect: float

    @classmethod
    def around(cls, places: Floats, geographic: bool = False) -> Frame:
        known = places[np.isfinite(places).all(axis=1)]
        low, high = known.min(axis=0), known.max(axis=0)
        latitude = (low[1] + high[1]) / 2 if geographic else 0.0
        scale = np.array([max(0.1, math.cos(math.radians(latitude))), 1])
        longest = ((high - low) * scale).max() or 1.0
        half = (np.maximum((high - low) * scale, longest / 3) / 2 + longest / 40) / scale
        return cls((low + high) / 2 - half, (low + high) / 2 + half, 1 / scale[0])

    def fit(self, ax: Axes) -> None:
        x, y = np.column_stack([self.low, self.high])
        ax.set(xlim=x, ylim=y, aspect=self.aspect, xticks=[], yticks=[])


class Territories(NamedTuple):
    #: The label of the nearest place, by x and y.
    labels: Ints
    #: How far that place is, in units of y.
    distances: Floats
    #: Left, right, bottom and top.
    extent: tuple[float, float, float, float]

    def borders(self, reach: float = np.inf) -> tuple[Ints, Ints]:
        """The labels on the two sides of each border that is within reach of a place."""
        labels = np.where(self.distances <= reach, self.labels, -1)
        a = np.concatenate([labels[1:].ravel(), labels[:, 1:].ravel()])
        b = np.concatenate([labels[:-1].ravel(), labels[:, :-1].ravel()])
        return a[a != b], b[a != b]

    def tint(self, ax: Axes, shades: list[str], reach: float) -> None:
        """Wash the ground within reach of a place in its cluster's shade."""
        from matplotlib.colors import to_rgba_array

        pixels = np.append(to_rgba_array(shades, 0.3), np.zeros((1, 4)), axis=0).astype(np.float32)
        image = pixels[self.labels.T]
        image[..., 3] *= np.clip(3 - 3 * self.distances.T / reach, 0, 1)
        ax.imshow(image, extent=self.extent, origin="lower", aspect=ax.get_aspect(), zorder=1)


def territories(frame: Frame, places: Floats, labels: Ints) -> Territories:
    from scipy.ndimage import distance_transform_edt

    low, high, aspect = frame
    sides = (high - low) / (aspect, 1)
    shape = np.ceil(sides / sides.max() * min(_PIXELS, 10 * len(places) ** 0.5 + 200)).astype(int)
    known = np.isfinite(places).all(axis=1)
    cells = ((places[known] - low) / (high - low) * shape).astype(int).clip(0, shape - 1)
    marked = np.full(shape, -2, np.int32)
    marked[tuple(cells.T)] = labels[known]
    distances, nearest = distance_transform_edt(marked == -2, sides / shape, return_indices=True)
    return Territories(marked[tuple(nearest)], distances, (low[0], high[0], low[1], high[1]))
