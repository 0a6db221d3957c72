"""What a graph keeps of its source, beyond the arrays that routes are measured on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from .._runtime.arrays import Bools, Floats, Ints
from .network import Network, arcs_between

#: A value for each vertex or each listed edge, by column; None where there is none.
Columns = Mapping[str, Sequence[Any]]


@dataclass(frozen=True, eq=False)
class Listing:
    """The edges as their source listed them, with its loops and parallel edges."""

    tails: Ints
    heads: Ints
    weights: Floats
    #: Which rows run both ways by the source's word, whether or not the graph is directed. Where
    #: it says nothing, as in a plain table, none do.
    both_ways: Bools
    columns: Columns = field(default_factory=dict)
    #: Each row's Shapely line from its tail to its head, or None. Empty if no row has one.
    lines: Sequence[Any] = ()

    @classmethod
    def of(cls, network: Network) -> "Listing":
        tails, heads, weights = network.edges()
        return cls(tails, heads, weights, np.full(len(tails), not network.directed))

    def rows(self, network: Network) -> Ints:
        """For each arc of `network.forward`, the first row that has its weight; or -1."""
        rows, count = np.full(len(network.forward.heads) + 1, -1, np.int32), len(self.tails)
        back = np.flatnonzero(self.both_ways) if network.directed else np.arange(count)
        # Later entries win, so a row in the arc's own direction goes before a reversed one.
        listed = np.concatenate([back[::-1], np.arange(count)[::-1]])
        tails = np.concatenate([self.heads[back[::-1]], self.tails[::-1]])
        heads = np.concatenate([self.tails[back[::-1]], self.heads[::-1]])
        arcs = arcs_between(network.forward, tails, heads)
        lightest = np.append(network.forward.weights, np.nan)[arcs] == self.weights[listed]
        rows[arcs[lightest]] = listed[lightest]
        return rows[:-1]


@dataclass(frozen=True, eq=False)
class Details:
    #: Terminals, regions and carried values can be chosen from these.
    vertex_columns: Columns = field(default_factory=dict)
    #: None where the source said no more than the arrays do.
    listing: Listing | None = None
    #: The points of each edge that bends, ends included, from its lower to its higher position.
    shapes: Mapping[tuple[int, int], Floats] = field(default_factory=dict)
    #: The positions of the vertices that the source closes, whether or not the graph does.
    closed: Sequence[int] = ()
    #: The files that it was read from, which `write` must not replace.
    files: tuple[Path, ...] = ()
    #: What its format implies for later calls, by keyword: "snap", "regions", "together".
    defaults: Mapping[str, Any] = field(default_factory=dict)
