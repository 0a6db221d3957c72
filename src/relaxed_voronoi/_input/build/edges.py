"""Edges as a source lists them, and the checks that turn them into a `Graph`."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError, counted, notice, shown
from ..._runtime.arrays import Floats, frozen, ints
from ..._graph.adjacency import Merged, merge_edges
from ..roles.columns import Choices
from ..._graph.graph import Graph
from ..._graph.details import Details, Listing
from ..._graph.network import Network
from ..._graph.names import Names
from ..geometry.shapes import Shapes
from ..roles.weights import wants_unit_weights

#: Kernels number vertices and arcs with 32 bits.
MOST_VERTICES = 2**31 - 3
MOST_EDGES = 2**30 - 1


@dataclass
class EdgeList:
    """What a reader or converter found. `tails` and `heads` are positions in `names`."""

    names: Sequence[Hashable]
    tails: NDArray[Any]
    heads: NDArray[Any]
    #: None where the source has no weights at all.
    weights: NDArray[Any] | None
    #: None where the source does not say.
    directed: bool | None = None
    #: Where edge number i stands, for a message: "roads.csv, line 812".
    place: Callable[[int], str] | None = None
    weight: str | None = None
    coordinates: Floats | None = None
    #: None where the source does not say whether the coordinates are degrees.
    geographic: bool | None = None
    terminals: Sequence[Hashable] = ()
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    #: Each edge's line, as an array of points or any geometry, or None. Empty if no edge has one.
    shapes: Sequence[Any] = ()
    #: Whether the source names no vertices, so that they are named after their coordinates.
    by_position: bool = False
    closed: Sequence[Hashable] = ()
    both_ways: NDArray[Any] | None = None

    def where(self, edge: int) -> str:
        if self.place is not None:
            return self.place(edge)
        tail, head = self.names[self.tails[edge]], self.names[self.heads[edge]]
        return f"the edge from {shown(tail)} to {shown(head)}"


def build_graph(edges: EdgeList, directed: bool | None = None) -> Graph:
    """Check `edges` and make them canonical, with a notice for each kind of change."""
    size = len(edges.names)
    check_size(size, len(edges.tails))
    for ends in (edges.tails, edges.heads):
        if len(ends) and not 0 <= ends.min() <= ends.max() < size:
            edge = int(np.argmax((ends < 0) | (ends >= size)))
            place = edges.place(edge) if edges.place else f"edge {edge}"
            raise InputError(f"{place}: an end is not among the graph's {size:,} vertices.")
    if edges.weights is None:
        weights = np.ones(len(edges.tails))
    else:
        weights = checked_weights(edges.weights, edges.where)
    adjacency, merged = merge_edges(size, edges.tails, edges.heads, weights)
    if edges.weights is None and (count := len(adjacency.heads) // 2):
        notice(f"the input has no weights: gave {counted(count, 'edge')} the unit length 1")
    _give_notices(merged, edges, directed)
    coordinates = None
    shapes: Mapping[tuple[int, int], Floats] = {}
    if edges.coordinates is not None:
        coordinates = frozen(np.array(edges.coordinates, np.float64))
        if edges.shapes:
            shapes = Shapes(edges.shapes, edges.tails, edges.heads, weights, coordinates)
    both_ways = edges.both_ways
    if both_ways is None:
        both_ways = np.full(len(weights), edges.directed is False)
    names = Names(edges.names)
    closed = [names.position(name) for name in edges.closed]
    listed = Listing(ints(edges.tails), ints(edges.heads), weights, both_ways)
    return Graph(
        Network.of(adjacency),
        names,
        coordinates,
        coordinates is not None and bool(edges.geographic),
        tuple(edges.terminals),
        edges.weight,
        _details=Details(edges.attributes, listed, shapes, closed),
    )


def settle_weights(parts: Sequence[EdgeList], choices: Choices) -> None:
    """Give the default weight to those parts of one graph that have no weights."""

    def has_chosen(part: EdgeList) -> bool:
        unnamed = part.weights is not None and choices.weight == "weight"
        return part.weight is not None or unnamed

    parts = [part for part in parts if len(part.tails)]
    if wants_unit_weights(choices):
        for part in parts:
            part.weight, part.weights = None, np.ones(len(part.tails))
    elif parts and choices.weight is not None and not any(map(has_chosen, parts)):
        raise InputError(
            f"no edge has a column or attribute {shown(choices.weight)}. Correct --weight "
            "(weight= in Python), or leave it out."
        )
    bare = [part for part in parts if part.weights is None]
    count = counted(sum(len(part.tails) for part in bare), "edge")
    if bare and choices.default_weight is not None:
        notice(f"gave the default weight to {count} without one")
        for part in bare:
            part.weights = np.full(len(part.tails), float(choices.default_weight))
    elif 0 < len(bare) < len(parts):
        raise InputError(
            f"{bare[0].where(0)}: the weight is missing ({count} in all), though other files have "
            "weights. Give such edges one with --default-weight (default_weight= in Python)."
        )


def check_size(vertices: int, edges: int) -> None:
    if vertices > MOST_VERTICES or edges > MOST_EDGES:
        raise InputError(
            f"the graph has {vertices:,} vertices and {edges:,} edges. "
            f"The most that can be numbered are {MOST_VERTICES:,} and {MOST_EDGES:,}."
        )


def checked_weights(values: NDArray[Any], where: Callable[[int], str]) -> Floats:
    """A float64 copy of `values`, all finite and 0 or more."""
    if values.dtype.kind not in "biuf":
        raise InputError(f"the weights are of type {values.dtype}. Give real numbers.")
    weights: Floats = np.add(values, 0.0, dtype=np.float64)  # The sum turns -0.0 into 0.0.
    heaviest = float(weights.max(initial=0.0))
    if not (weights.min(initial=0.0) >= 0 and heaviest < np.inf):
        edge = int(np.argmin((weights >= 0) & (weights < np.inf)))
        value = weights[edge]
        fault = "negative" if value < 0 else "infinite" if value > 0 else "not a number"
        raise InputError(
            f"{where(edge)}: the weight {value:.15g} is {fault}. Weights must be finite and 0 or "
            "more; correct it, or choose other weights with --weight (weight= in Python)."
        )
    if heaviest * len(weights) > 1e305:
        raise InputError(
            f"{where(int(weights.argmax()))}: the weight {heaviest:.15g} is so large that sums of "
            "weights could overflow. Scale the weights down, or leave out edges that are closed."
        )
    return weights


def _give_notices(merged: Merged, edges: EdgeList, directed: bool | None) -> None:
    lost = []
    if edges.directed and merged.one_way:
        lost.append(f"read {counted(merged.one_way, 'one-way edge')} as two-way")
    if edges.closed:
        lost.append(f"let routes pass through {counted(len(edges.closed), 'closed zone')}")
    if lost and directed is None:
        notice(f"{' and '.join(lost)}; to honour the input, give --directed (directed=True)")
    if merged.heavier and not directed:
        kind = "parallel or opposite edge" if edges.directed else "parallel edge"
        notice(
            f"dropped {counted(merged.heavier, kind)}: the lightest between two vertices is kept"
        )
    if merged.loops:
        notice(f"dropped {counted(merged.loops, 'loop')}")
