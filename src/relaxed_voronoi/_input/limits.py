"""How much a file may unpack to or declare, so that a small file cannot exhaust the machine."""

import math
import os

from .._errors import InputError, shown
from .records.cells import as_float

_VARIABLE = "RELAXED_VORONOI_MAX_GB"
_DEFAULT_GB = 4.0
#: What a declared vertex or edge costs at the least, once the graph is worked on.
_BYTES_PER_ITEM = 16
#: Kernels number vertices and arcs with 32 bits.
MOST_VERTICES = 2**31 - 3
MOST_EDGES = 2**30 - 1


def byte_limit() -> float:
    text = os.environ.get(_VARIABLE)
    gigabytes = as_float(text) if text else _DEFAULT_GB
    if gigabytes is None or not 0 < gigabytes < math.inf:
        raise InputError(f"{_VARIABLE} is {shown(text)}. Give a number of gigabytes, such as 16.")
    return gigabytes * 1e9


def check_unpacked(size: float, origin: str) -> None:
    if size > byte_limit():
        raise _refusal(f"{origin} holds more than the limit of {byte_limit() / 1e9:g} GB")


def check_declared(count: int, what: str, place: str) -> None:
    most = int(byte_limit() / _BYTES_PER_ITEM)
    if count > most:
        raise _refusal(f"{place} declares {count:,} {what}, more than the limit of {most:,}")


def check_size(vertices: int, edges: int) -> None:
    if vertices > MOST_VERTICES or edges > MOST_EDGES:
        raise InputError(
            f"the graph has {vertices:,} vertices and {edges:,} edges. "
            f"The most that can be numbered are {MOST_VERTICES:,} and {MOST_EDGES:,}."
        )


def _refusal(fault: str) -> InputError:
    return InputError(f"{fault}. If that is right, set {_VARIABLE} to more gigabytes.")
