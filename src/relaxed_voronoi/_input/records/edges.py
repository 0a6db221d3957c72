"""Edges and vertices between the steps: filtered, then placed, and at last built into a graph."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._runtime.arrays import Bools, Floats, Ints
from .table import Table

#: The ways in which an edge can be taken, as bits: from its tail to its head, and back.
NEITHER, FORWARD, BACKWARD, BOTH = range(4)
Ways = NDArray[np.uint8]
#: What `Graph.weight` says, and users may ask for, where the lines themselves were measured.
MEASURED = "geometry"


@dataclass
class Edges:
    """The edges that one source keeps. Edge i is row i of `table`, which tells its place."""

    table: Table
    #: None where no columns name the ends. Then `tails` and `heads` are empty.
    names: Sequence[Hashable] | None
    tails: Ints
    heads: Ints
    ways: Ways
    #: None where there are none, or none yet. Only the last step checks them.
    weights: Floats | None = None
    #: What the last step divides the weights by.
    speeds: Floats | None = None
    #: The part of its row that each edge stands for, where lines were cut.
    shares: Floats | None = None
    #: The name of the weights' column.
    weight: str | None = None
    #: Whether the weights are to be the lengths of the lines.
    measure: bool = False
    #: The columns of the ends.
    ends: tuple[int, ...] = ()
    #: The same, if they were found by their usual names and so may be something else.
    guessed_ends: tuple[int, ...] = ()
    #: The column of geometries, or those of x1, y1, x2 and y2; or none.
    geometry: tuple[int, ...] = ()
    #: Whether `ways` are the source's word. A plain table's rows only might lead one way.
    states_ways: bool = False
    #: Whether the order of `names` is the source's own.
    ordered: bool = False
    #: The names of ends that the table marks as closed.
    closed: Sequence[Hashable] = ()

    # The geometry step gives these, in one reference system for all parts.
    coordinates: Floats | None = None
    #: An array with each edge's Shapely line, from its tail to its head, or None. Or empty.
    lines: Any = ()
    crs: Any = None
    geographic: bool | None = None

    def take(self, rows: NDArray[Any]) -> "Edges":
        """These edges, by position. Any may be taken several times."""
        arrays = {name: getattr(self, name) for name in _PER_EDGE}
        taken = {name: a[rows] for name, a in arrays.items() if a is not None and len(a)}
        return replace(self, table=self.table.take(rows), **taken)


_PER_EDGE = "tails", "heads", "ways", "weights", "speeds", "shares", "lines"


@dataclass
class Vertices:
    """What one source says about vertices. Vertex i is row i of `table`."""

    table: Table
    names: Sequence[Hashable]
    #: The column of the names, if there is one.
    column: int | None = None
    #: Which are left out, with their edges.
    out: Bools | None = None
    #: Which let no route pass through.
    closed: Bools | None = None

    # As for `Edges`.
    coordinates: Floats | None = None
    crs: Any = None
    geographic: bool | None = None
