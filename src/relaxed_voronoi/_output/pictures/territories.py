"""The ground that each cluster covers, as pixels. It tells which clusters look like neighbours."""

from typing import Any, NamedTuple

import numpy as np

from ..._runtime.arrays import Floats, Ints

_PIXELS = 1200


class Territories(NamedTuple):
    #: The label of the nearest place, by x and y.
    labels: Ints
    #: How far that place is, in units of y.
    distances: Floats
    #: Left, right, bottom and top.
    extent: tuple[float, ...]

    def borders(self, reach: float = np.inf) -> tuple[Ints, Ints]:
        """The labels on the two sides of each border that is within reach of a place."""
        labels = np.where(self.distances <= reach, self.labels, -1)
        a = np.concatenate([labels[1:].ravel(), labels[:, 1:].ravel()])
        b = np.concatenate([labels[:-1].ravel(), labels[:, :-1].ravel()])
        return a[a != b], b[a != b]

    def tint(self, ax: Any, shades: list[str], reach: float) -> None:
        """Wash the ground within reach of a place in its cluster's shade."""
        from matplotlib.colors import to_rgba_array

        pixels = np.append(to_rgba_array(shades, 0.3), np.zeros((1, 4)), axis=0).astype(np.float32)
        image = pixels[self.labels.T]
        image[..., 3] *= np.clip(3 - 3 * self.distances.T / reach, 0, 1)
        ax.imshow(image, extent=self.extent, origin="lower", aspect=ax.get_aspect(), zorder=1)


def territories(ax: Any, places: Floats, labels: Ints) -> Territories:
    """Over the whole of axes that have been framed."""
    from scipy.ndimage import distance_transform_edt

    low, high = np.array([ax.get_xlim(), ax.get_ylim()]).T
    sides = (high - low) / (ax.get_aspect(), 1)
    shape = np.ceil(sides / sides.max() * min(_PIXELS, 10 * len(places) ** 0.5 + 200)).astype(int)
    known = np.isfinite(places).all(axis=1)
    cells = ((places[known] - low) / (high - low) * shape).astype(int).clip(0, shape - 1)
    marked = np.full(shape, -2, np.int32)
    marked[tuple(cells.T)] = labels[known]
    distances, nearest = distance_transform_edt(marked == -2, sides / shape, return_indices=True)
    return Territories(marked[tuple(nearest)], distances, (low[0], high[0], low[1], high[1]))
