"""`assign`: each point of a metric space given to a terminal."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..._errors import InputError, counted
from ..._graph.annotations import Annotated
from ..._graph.names import Names
from ..._graph.terminals import Sites
from ..._graph.views import labels_by_name
from ..._outlets import outlets
from ..._runtime.arrays import Floats, Ints, frozen
from ..._runtime.options import Seed, as_seed
from ..._runtime.workers import workers
from ..methods.parameters import as_given
from ..methods.table import METHODS, checked_dimension, dimension_used, draw, method_name
from ..on_graphs.run import notice_unreachable
from .points import checked_points

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

    from ..._graph.types import PointsLike, TerminalsLike

_ON_GRAPHS_ONLY = ("tree", "ball-growing")


@dataclass(frozen=True, eq=False, repr=False)
class Assignment(Annotated):
    """Points, each given to a terminal.

    Attributes
    ----------
    names
        Each point's name, by position.
    coordinates
        A row for each point; None where the metric is "precomputed".
    terminals
        The terminals' point names, as they were listed.
    labels
        Each point's terminal, as a position in `terminals`; -1 where all are infinitely far.
        A terminal that was listed twice has its first position.
    metric, method, order, magnitudes, seed
        Pass them back, the seed as `rng`, to repeat the result.
    dimension
        The doubling dimension from which "doubling" drew its magnitudes; otherwise None.
    sites
        The terminals' own names, if they were given any.
    """

    names: Names
    coordinates: Floats | None
    terminals: tuple[Any, ...]
    labels: Ints
    metric: str
    method: str
    order: Ints
    magnitudes: Floats
    seed: int
    dimension: float | None = None
    sites: Sites | None = None

    @cached_property
    def clusters(self) -> Mapping[Any, Any]:
        """Each point's name, mapped to that of its terminal, or to None."""
        return labels_by_name(self.names, self.labels, self.terminals)

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the points by their first two coordinates. Returns the Matplotlib axes."""
        return outlets().plot(self, ax)

    def __repr__(self) -> str:
        count = counted(len(set(self.terminals)), "cluster")
        return f"<Assignment by {self.method}: {counted(len(self.names), 'point')} in {count}>"


def assign(
    points: PointsLike,
    terminals: TerminalsLike | None = None,
    *,
    metric: str | None = None,
    method: str | None = None,
    order: ArrayLike | None = None,
    magnitudes: ArrayLike | None = None,
    dimension: float | None = None,
    rng: Seed = 0,
    threads: int | None = None,
) -> Assignment:
    """Give each point to a terminal, so that near points rarely end up far apart.

    This is the paper's Algorithm 1. Each terminal t_j in turn takes the free points x with
    d(x, t_j) <= R_j D(x), where D(x) is the distance to the nearest terminal. On coordinates it
    takes linear memory and, in low dimension, about the time of two nearest-neighbour queries.

    Parameters
    ----------
    points
        An array with a row for each point, a data frame whose index names them, or what
        `read_points` gave, which brings its own metric.
    terminals
        Some of the points, by name. An array's names are its row numbers.
    metric
        "euclidean" (the default), "manhattan", "chebyshev", "great-circle" for [longitude,
        latitude] in degrees, or "precomputed" for a square matrix of distances.
    method
        "ckr" (the default: expected distortion O(log k), and no point goes twice as far as its
        nearest terminal), "doubling" (expected O(ddim)), "fhrt", "random-rates" or "voronoi"; or
        "connected" or "log-k", for their magnitudes.
    order, magnitudes
        Positions in `terminals`, and R_j >= 1 as one number or one for each terminal. They replace
        the method's own. Without a method, the one left out is the listed order, or 1.
    dimension
        The terminals' doubling dimension, which selects "doubling". By default that estimates it.
    rng
        A seed, or a NumPy `Generator` to draw one from.
    threads
        How many threads to use (default: all).

    Examples
    --------
    >>> line = [[0, 0], [1, 0], [2, 0], [3, 0], [4, 0], [5, 0]]
    >>> assign(line, [0, 5], method="voronoi").labels.tolist()
    [0, 0, 0, 1, 1, 1]
    >>> assign(line, [0, 5], order=[1, 0], magnitudes=2).labels.tolist()
    [0, 0, 1, 1, 1, 1]
    """
    method, seed = point_method(method, order, magnitudes, dimension), as_seed(rng)
    checked = checked_points(points, metric)
    space = checked.space(terminals, checked_dimension(dimension, method))
    with workers(threads):
        drawn = draw(space, method, seed, order, magnitudes)
        labels = space.labels(drawn)
    notice_unreachable(labels, "point", "points")
    chosen = space.terminals
    return Assignment(
        checked.names,
        None if checked.metric == "precomputed" else frozen(checked.values.copy()),
        tuple(checked.names[chosen.given]),
        frozen(chosen.given_labels(labels)),
        checked.metric,
        method,
        *as_given(drawn.order, drawn.magnitudes, chosen),
        seed,
        dimension_used(space, method, magnitudes),
        chosen.sites,
    )


def point_method(method: Any, order: Any, magnitudes: Any, dimension: Any) -> str:
    if isinstance(method, str) and method in _ON_GRAPHS_ONLY:
        raise InputError(f'the method "{method}" needs a graph. Call partition, or choose "ckr".')
    choices = [name for name in METHODS if name not in _ON_GRAPHS_ONLY]
    default = "ckr" if dimension is None else "doubling"
    return method_name(method, order, magnitudes, default, choices)
