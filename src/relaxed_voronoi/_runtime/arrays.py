"""The array types that kernels take. A kernel's annotations give its one signature."""

from typing import Annotated, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
#: With two dimensions.
IntTable = Annotated[Ints, 2]
LongTable = Annotated[Longs, 2]
FloatTable = Annotated[Floats, 2]

_Array = TypeVar("_Array", bound=NDArray[Any])


def ints(values: Any) -> Ints:
    """`values` as a kernel wants them: int32, contiguous and writable. Copies only if it must."""
    return np.require(values, np.int32, ("C", "W", "E"))


def floats(values: Any) -> Floats:
    """`values` as a kernel wants them: float64, contiguous and writable. Copies only if it must."""
    return np.require(values, np.float64, ("C", "W", "E"))


def frozen(array: _Array) -> _Array:
    """A read-only view, for a result to hand out."""
    view = array.view()
    view.flags.writeable = False
    return view
