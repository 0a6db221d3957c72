"""What a reader gives: typed tables, and what their source declares about them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ..._graph.phylogeny import Phylogeny
from ..._runtime.arrays import Bools
from .table import Table, table_of_columns


class Ends(NamedTuple):
    """The vertices in their source's order, and the positions among them of each edge's ends."""

    names: Sequence[Hashable]
    tails: NDArray[Any]
    heads: NDArray[Any]


@dataclass
class Records:
    """One source. What it leaves undeclared is found by the names of its columns.

    A lone table goes in `edges`, even if it may turn out to describe vertices. A reference system
    is declared on the table that has the coordinates.
    """

    edges: Table | None = None
    vertices: Table | None = None
    #: The ends by position, or their two columns. Given `vertices`, no end may be missing there.
    ends: Ends | tuple[str, str] | None = None
    #: The vertices' names, or their column. With `Ends`, `vertices` has a row for each of those.
    names: Sequence[Hashable] | str | None = None
    #: The column that holds the weights, unless the caller chooses another.
    weight: str | None = None
    #: The weights of a format that has no name for them.
    weights: NDArray[Any] | None = None
    #: What the format takes a missing weight for.
    fill: float | None = None
    #: Whether all edges, or each, lead from tail to head only. None leaves it to the columns.
    directed: bool | Bools | None = None
    #: Whether direction and closed vertices hold without being asked for.
    binding: bool = False
    #: Whether the reader has already kept to the mode that was asked for.
    has_mode: bool = False
    terminals: Sequence[Hashable] = ()
    closed: Sequence[Hashable] = ()
    root: Hashable | None = None
    #: For `Details.defaults`.
    defaults: Mapping[str, Any] = field(default_factory=dict)
    tree: Phylogeny | None = None
    #: Sentences for the summary, on what the reader took the format to mean.
    notes: Sequence[str] = ()


def numbered(
    origin: str,
    ends: Ends,
    weights: NDArray[Any] | None,
    directed: bool | Bools,
    place: Callable[[int], str],
) -> Records:
    """The records of a format that has nothing but ends and weights."""
    table = table_of_columns(origin, {}, place, size=len(ends.tails))
    return Records(table, ends=ends, weights=weights, directed=directed)
