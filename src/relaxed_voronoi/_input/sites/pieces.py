"""The pieces that a network falls into: its main ones, stray paths, and one-way traps."""

import numpy as np

from ..._errors import notice
from ..._graph.graph import Graph, listing, network
from ..._runtime.arrays import Bools, Floats, Ints, Longs
from .spots import Spots

#: A piece is tiny if it has fewer vertices than this, and under this share of the longest piece's
#: length. A piece of n edges is tiny even up to a share of 1 / n.
_MOST_VERTICES, _LEAST_SHARE = 1000, 0.02


class Pieces:
    """Within a piece, every vertex reaches every other."""

    def __init__(self, graph: Graph, lengths: Floats) -> None:
        """`lengths` has the length on the map of each row of the listing."""
        rows = listing(graph)
        #: Each vertex's piece, if direction is ignored.
        self.islands = _components(graph, "weak")
        labels = _components(graph, "strong") if graph.directed else self.islands
        inner = labels[rows.tails] == labels[rows.heads]
        if 3 * lengths[inner].sum() < lengths.sum():  # In rivers and sewers, no way leads back.
            labels, inner = self.islands, np.ones(len(inner), np.bool_)
        sizes = np.bincount(labels)
        totals = np.bincount(labels[rows.tails[inner]], lengths[inner], len(sizes))
        shares = np.maximum(_LEAST_SHARE, 1 / np.maximum(sizes - 1, 1))
        main = (sizes >= _MOST_VERTICES) | (totals >= shares * totals.max())
        #: Which vertices, and which rows, belong to a piece that is not tiny.
        self.main_vertices: Bools = main[labels]
        self.main_rows: Bools = inner & self.main_vertices[rows.tails]

    def rescued(self, vertices: Ints | Longs, astray: Bools, movable: Bools, close: Bools) -> Bools:
        """Which of the sites that are `astray`, by these vertices, go to the main network.

        The `movable` ones do. But a small island keeps all its sites if one has nowhere else to
        go, or if two stand `close` beside it.
        """
        leaving, islands = astray & movable, self.islands[vertices]
        small = np.bincount(self.islands, self.main_vertices)[islands] == 0
        ties = (astray & small) * np.where(leaving, close, 2)
        return leaving & (np.bincount(islands, ties)[islands] < 2)


def mind_stranded(graph: Graph, vertices: Longs, spots: Spots) -> None:
    """Name the sites that are alone in their piece, and those apart from most others."""
    distinct, slots = np.unique(vertices, return_inverse=True)
    if len(distinct) < 2:
        return
    told = np.zeros(len(vertices), np.bool_)
    for kind, back in [("weak", ""), ("strong", " and back")][: 1 + graph.directed]:
        labels = _components(graph, kind)[distinct]
        counts = np.bincount(labels)
        alone, apart = (counts[labels] == 1)[slots], (labels != counts.argmax())[slots]
        if (alone & ~told).any():
            notice(f"no route leads from {spots.some(alone & ~told)} to any other{back}")
        if (groups := apart & ~alone & ~told).any():
            notice(f"no route leads from {spots.some(groups)} to the largest group of sites{back}")
        told |= alone | apart


def _components(graph: Graph, kind: str) -> Ints:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    starts, heads, _ = network(graph).two_way
    shape = (graph.vertex_count,) * 2
    arcs = csr_array((np.ones(len(heads)), heads, starts), shape) if kind == "weak" else None
    # The two-way arcs are symmetric, so SciPy need not transpose them.
    found = connected_components(graph.to_scipy() if arcs is None else arcs, connection="strong")
    return np.asarray(found[1], np.int32)
