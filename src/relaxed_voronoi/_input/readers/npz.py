"""A sparse matrix as `scipy.sparse.save_npz` writes it. Nothing in it is ever unpickled."""

import io
import math
import zipfile
from typing import Any

import numpy as np
from scipy.sparse import load_npz

from ..._errors import InputError
from ..limits import check_declared, check_unpacked
from ..records.records import Records
from ..records.request import Request
from ..source import Source, archive_members, library_errors
from .from_scipy import matrix_records


def read(source: Source, request: Request) -> list[Records]:
    if not {"format.npy", "shape.npy"} <= set(archive_members(source.data, source.name)):
        raise InputError(
            f"{source.name} holds no sparse matrix. Save one with scipy.sparse.save_npz."
        )
    with library_errors(source.name, "a sparse matrix"):
        matrix = _matrix(source)
    return [matrix_records(matrix, source.name)]


def _matrix(source: Source) -> Any:
    # NumPy allocates whatever an array's header declares, and SciPy whatever the shape does.
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        for member in archive.namelist():
            with archive.open(member) as stream:
                major, _ = np.lib.format.read_magic(stream)
                read_header = getattr(np.lib.format, f"read_array_header_{min(major, 2)}_0")
                shape, _, dtype = read_header(stream)
            if dtype.hasobject:
                raise InputError(
                    f"{source.name} holds pickled objects, which could run code. Save a matrix of "
                    "numbers with scipy.sparse.save_npz."
                )
            check_unpacked(math.prod(shape) * dtype.itemsize, source.name)
    with np.load(io.BytesIO(source.data), allow_pickle=False) as arrays:
        check_declared(int(arrays["shape"].max()), "vertices", source.name)
    matrix = load_npz(io.BytesIO(source.data))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix
