"""What a graph keeps of its source, beyond the arrays that routes are measured on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._runtime.arrays import Bools, Floats, Ints
from .network import Network, arcs_between
from .phylogeny import Phylogeny
from .report import Report

#: A value for each vertex or each listed edge, by column; None where there is none.
Columns = Mapping[str, Sequence[Any]]


def take_columns(columns: Columns, rows: NDArray[Any]) -> Columns:
    """These rows of each column; -1 gives None. Columns that are still unread stay so."""
    if hasattr(columns, "take"):
        return columns.take(rows)  # type: ignore[no-any-return]
    return {n: [None if r < 0 else cells[r] for r in rows.tolist()] for n, cells in columns.items()}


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
    lines: Sequence[Any] | NDArray[Any] = ()
    #: The part of its source's row that each row stands for. None if each is a whole one.
    shares: Floats | None = None

    @classmethod
    def of(cls, network: Network) -> "Listing":
        tails, heads, weights = network.edges()
        return cls(tails, heads, weights, np.full(len(tails), not network.directed))

    def take(self, rows: NDArray[Any]) -> "Listing":
        """These rows, by position. Any may be taken several times."""
        return Listing(
            self.tails[rows],
            self.heads[rows],
            self.weights[rows],
            self.both_ways[rows],
            take_columns(self.columns, rows),
            np.fromiter(self.lines, object)[rows] if len(self.lines) else (),
            None if self.shares is None else self.shares[rows],
        )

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
    #: The positions of the vertices that the source closes, whether or not the graph does.
    closed: Sequence[int] = ()
    #: The files that it was read from, which `write` must not replace.
    files: tuple[Path, ...] = ()
    #: What its format implies for later calls, by keyword: "snap", "regions", "together".
    defaults: Mapping[str, Any] = field(default_factory=dict)
    #: For each vertex, the one whose columns say where it lies. None if that is each one's own.
    hosts: Ints | None = None
    #: Whether the caller chose the weights.
    weight_named: bool = False
    #: What a tree's file says beyond its branches.
    tree: Phylogeny | None = None
    report: Report = field(default_factory=Report)
