"""SciPy's sparse matrices and arrays, in any format."""

from typing import Any

import numpy as np

from ..._errors import InputError, counted, notice
from ..._graph.adjacency import Adjacency, is_canonical
from ..._graph.graph import Graph
from ..._graph.names import Names
from ..._graph.network import Network
from ..build.edges import EdgeList, build_graph, check_size, checked_weights


def graph_from_scipy(matrix: Any, directed: bool | None = None) -> Graph:
    """Every stored entry is an edge, zeros included. Duplicate entries are never summed."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix has shape {matrix.shape}. A graph's matrix must be square.")
    size = matrix.shape[0]
    check_size(size, matrix.nnz // 2)
    if matrix.format in ("csr", "csc"):
        _check_structure(matrix)
        if graph := _already_canonical(matrix):
            return graph
    entries = matrix.tocoo()
    rows, columns, values = entries.row, entries.col, entries.data
    padded = matrix.format == "bsr" and matrix.blocksize != (1, 1)
    if (padded or values.dtype == bool) and not values.all():
        real = values != 0
        if padded:
            notice(
                f"read {counted(int((~real).sum()), 'zero')} in the matrix's blocks as padding, "
                "not as edges; give edges of weight 0 in CSR or COO format"
            )
        rows, columns, values = rows[real], columns[real], values[real]

    def place(i: int) -> str:
        return f"matrix entry ({rows[i]}, {columns[i]})"

    return build_graph(EdgeList(range(size), rows, columns, values, True, place), directed)


def _check_structure(matrix: Any) -> None:
    """SciPy takes a compressed matrix's index arrays on trust."""
    starts, indices, size = matrix.indptr, matrix.indices, matrix.shape[0]
    if (
        len(starts) != size + 1
        or starts[0] != 0
        or (np.diff(starts) < 0).any()
        or not starts[-1] <= len(indices) == len(matrix.data)
    ):
        raise InputError("the matrix's indptr does not fit its indices and data. Build it again.")
    used = indices[: starts[-1]]
    if len(used) and not 0 <= used.min() <= used.max() < size:
        bad = used[(used < 0) | (used >= size)][0]
        raise InputError(
            f"the matrix has the index {bad}, outside 0 to {size - 1}. Build it again."
        )


def _already_canonical(matrix: Any) -> Graph | None:
    """The usual case, which needs no sort and a third of the memory."""
    count = matrix.nnz
    if matrix.dtype == bool:
        return None

    def place(i: int) -> str:
        ends = int(np.searchsorted(matrix.indptr, i, "right")) - 1, int(matrix.indices[i])
        return f"matrix entry {ends if matrix.format == 'csr' else ends[::-1]}"

    adjacency = Adjacency(
        matrix.indptr.astype(np.int32),
        matrix.indices[:count].astype(np.int32),
        checked_weights(matrix.data[:count], place),
    )
    return (
        Graph(Network.of(adjacency), Names(range(adjacency.size)))
        if is_canonical(adjacency)
        else None
    )
