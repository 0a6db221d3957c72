"""How a result reaches the code that draws and exports it, which lies above it.

Results know only this protocol. The package's `__init__` connects the code that fulfils it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from os import PathLike
    from pathlib import Path

    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes


class InteractiveMap(Protocol):
    """A map that a notebook shows, and that needs no network."""

    @property
    def html(self) -> str:
        """The whole page."""

    def save(self, path: str | PathLike[str]) -> Path:
        """Write the page as one file, and return its path."""


class Outlets(Protocol):
    def plot(self, result: object, ax: Axes | None, audit: bool = True) -> Axes: ...

    def plot_stretches(self, result: object, ax: Axes | None) -> Axes: ...

    def plot_distances(self, result: object, ax: Axes | None) -> Axes: ...

    def to_geopandas(self, result: object, layer: str | None = None) -> GeoDataFrame: ...

    def explore(self, result: object, audit: bool = True) -> InteractiveMap: ...


_loaders: list[Callable[[], Outlets]] = []


def connect(load: Callable[[], Outlets]) -> None:
    """`load` is called only when a result is drawn or exported."""
    _loaders[:] = [load]


def outlets() -> Outlets:
    return _loaders[0]()
