"""SciPy's sparse matrices and arrays, in any format."""

from typing import Any

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.adjacency import Adjacency, is_canonical
from ..._graph.graph import Graph
from ..._graph.names import Names
from ..._graph.network import Network
from ..limits import check_size
from ..records.records import Ends, Records, numbered
from ..records.request import Request

_PLAIN = "the matrix"


def convert(matrix: Any, request: Request) -> list[Records]:
    if request.weight is not None and not request.unit_weights:
        raise InputError(f"a matrix has no attribute {shown(request.weight)}. Leave out weight=.")
    return [matrix_records(matrix, _PLAIN)]


def canonical(matrix: Any) -> Graph | None:
    """The usual case, a symmetric matrix in CSR, which needs no sort and a third of the memory."""
    if matrix.format not in ("csr", "csc") or matrix.dtype.kind not in "iuf":
        return None
    _check_structure(matrix, _PLAIN)
    weights = np.add(matrix.data[: matrix.nnz], 0.0, dtype=np.float64)
    if not (
        weights.min(initial=0.0) >= 0 and 0 < weights.max(initial=0.0) <= 1e305 / max(matrix.nnz, 1)
    ):
        return None  # The steps will say what is wrong.
    starts, heads = matrix.indptr.astype(np.int32), matrix.indices[: matrix.nnz].astype(np.int32)
    arcs = Adjacency(starts, heads, weights)
    return Graph(Network.of(arcs), Names(range(arcs.size))) if is_canonical(arcs) else None


def matrix_records(matrix: Any, origin: str) -> Records:
    """Every stored entry is an edge, zeros included. Duplicate entries are never summed."""
    _check_structure(matrix, origin)
    entries = matrix.tocoo(copy=True)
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
        entry = f"matrix entry ({rows[i]}, {columns[i]})"
        return entry if origin == _PLAIN else f"{origin}: {entry}"

    return numbered(origin, Ends(range(matrix.shape[0]), rows, columns), values, True, place)


def _check_structure(matrix: Any, origin: str) -> None:
    """SciPy takes a compressed matrix's index arrays on trust."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{origin} has shape {matrix.shape}. A graph's matrix must be square.")
    check_size(matrix.shape[0], matrix.nnz // 2)
    if matrix.format not in ("csr", "csc"):
        return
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
