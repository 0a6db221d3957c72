"""The connected pieces that some of a graph's edges make."""

import numpy as np

from .._runtime.arrays import Ints, ints


def pieces_of(size: int, tails: Ints, heads: Ints) -> Ints:
    """Each vertex's piece, numbered from 0, where direction is ignored."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    edges = csr_array((np.ones(len(tails), bool), (tails, heads)), (size, size))
    return ints(connected_components(edges, directed=False)[1])
