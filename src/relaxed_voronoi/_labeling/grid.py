"""`grid`: the graph of an image's pixels."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import InputError, shown
from .._graph.adjacency import adjacency_of
from .._graph.details import Details, Listing
from .._graph.graph import Graph, details
from .._graph.names import Names
from .._graph.network import Network
from .._runtime.arrays import Floats, frozen
from .._runtime.options import as_count, require_memory
from .tables import as_numbers

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

#: Kernels number arcs with 32 bits.
_MOST_EDGES = 2**30 - 1
_BYTES_PER_EDGE = 80


def grid(
    shape: int | Sequence[int], *, weights: ArrayLike | Sequence[ArrayLike] | None = None
) -> Graph:
    """The pixels of an image or volume, each joined to the next along every axis.

    On this graph `label` takes costs and seeds in the image's shape, and gives `Labeling.image`.
    Vertices are numbered as `numpy.ravel` lists the pixels.

    Parameters
    ----------
    shape
        Rows and columns, or any number of axes. Leave out an axis of colours.
    weights
        What it costs to separate two neighbours; by default 1. One number; or a list with an
        entry for each axis, which is a number or an array shaped like `numpy.diff` of the image
        along that axis; or an array shaped like the image, of which an edge takes its ends' mean.

    Examples
    --------
    >>> image = np.array([[0.0, 0.1, 0.9], [0.1, 0.8, 1.0]])
    >>> grid(image.shape, weights=[np.exp(-np.diff(image, axis=a) ** 2) for a in (0, 1)])
    <Graph: 6 vertices, 7 edges>
    """
    sides = _sides(shape)
    pixels = np.arange(math.prod(sides), dtype=np.int32).reshape(sides)
    by_axis = _weights_by_axis(1.0 if weights is None else weights, sides)
    costs = np.concatenate([each.ravel() for each in by_axis])
    tails, heads = (
        np.concatenate([_along(pixels, axis, part).ravel() for axis in range(len(sides))])
        for part in (slice(-1), slice(1, None))
    )
    finite, rows = costs < np.inf, None
    if not finite.all():  # No route takes these edges, and no labeling cuts them.
        rows = Listing(tails, heads, costs, np.ones(len(costs), np.bool_))
        tails, heads, costs = tails[finite], heads[finite], costs[finite]
    places = None
    if len(sides) == 2:
        row, column = np.divmod(pixels.ravel(), sides[1])
        places = frozen(np.stack([column, -row], axis=1, dtype=np.float64))
    return Graph(
        Network.of(adjacency_of(pixels.size, tails, heads, costs)),
        Names(range(pixels.size)),
        places,
        _details=Details(listing=rows, defaults={"shape": sides}),
    )


def image_shape(graph: Graph) -> tuple[int, ...] | None:
    """None unless `grid` made the graph."""
    shape: tuple[int, ...] | None = details(graph).defaults.get("shape")
    return shape


def _sides(shape: Any) -> tuple[int, ...]:
    listed = list(shape) if np.iterable(shape) and not isinstance(shape, str) else [shape]
    if not listed or any(map(np.iterable, listed)):
        raise InputError(
            f"the shape is {shown(shape)}. Give the image's shape, such as (480, 640)."
        )
    sides = tuple(as_count(side, "a side of the grid", least=1) for side in listed)
    edges = math.prod(sides) * len(sides)
    require_memory(edges * _BYTES_PER_EDGE, "the grid", "Use a smaller image.")
    if edges > _MOST_EDGES:
        raise InputError(f"a grid of shape {sides} has too many edges. Use a smaller image.")
    return sides


def _along(image: Any, axis: int, part: slice) -> Any:
    return image[(slice(None),) * axis + (part,)]


def _weights_by_axis(weights: Any, sides: tuple[int, ...]) -> list[Floats]:
    axes = range(len(sides))
    if isinstance(weights, list | tuple) and len(weights) == len(sides):
        return [_checked(weights[axis], sides, axis) for axis in axes]
    table = as_numbers(weights, "weights")
    if table.shape == sides:
        _check_values(table, "")
        ends = ((_along(table, a, slice(-1)), _along(table, a, slice(1, None))) for a in axes)
        return [first / 2 + second / 2 for first, second in ends]
    if table.ndim == 0 or len(sides) == 1:
        return [_checked(table, sides, axis) for axis in axes]
    if len(table) == len(sides) and table.ndim in (1, len(sides) + 1):
        return [_checked(table[axis], sides, axis) for axis in axes]
    raise InputError(
        f"weights has shape {table.shape}. Give a number, an array of the image's shape {sides}, "
        "or a list with an entry for each axis, shaped like numpy.diff of the image along it."
    )


def _checked(weights: Any, sides: tuple[int, ...], axis: int) -> Floats:
    """The weights of the edges along one axis."""
    table = as_numbers(weights, "weights")
    wanted = (*sides[:axis], sides[axis] - 1, *sides[axis + 1 :])
    if table.shape == sides:  # Each pixel's edge to the next, of which the last has none.
        table = _along(table, axis, slice(-1))
    if table.shape not in ((), wanted):
        raise InputError(
            f"the weights along axis {axis} have shape {table.shape}. Give one number, or an array "
            f"of shape {wanted}, like numpy.diff(image, axis={axis})."
        )
    _check_values(table, f" along axis {axis}")
    return np.broadcast_to(table + 0.0, wanted)  # The sum turns -0.0 into 0.0.


def _check_values(table: Floats, where: str) -> None:
    faults = ~(table >= 0) | ((table > 1e295) & (table < np.inf))
    if faults.any():
        place = tuple(map(int, np.unravel_index(faults.argmax(), table.shape)))
        raise InputError(
            f"the weight{where}{f' at {place}' if place else ''} is {table[place]:.10g}. Weights "
            "must be from 0 to 1e295, or inf for neighbours that share a label."
        )
