"""What the processor can do and Numba has no words for: prefetching, and vector registers.

A kernel can hold *lanes*: LANES distances that are added and compared at once, and that stay in
registers from one step of a loop to the next. The compiler will not risk that for an array, whose
rows might overlap. Lanes are read and written at an offset into a C array, counted in entries.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from .arrays import Floats

#: How many sources one sweep of the distance table serves.
LANES = 32
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _Lanes(types.Type):  # type: ignore[misc]
    pass


_LANES = _Lanes("lanes")
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def lane_rows(count: int) -> Floats:
    """Empty rows of LANES entries. Those that straddled cache lines would be twice as slow."""
    memory = np.empty((count + 1) * LANES)
    skip = -memory.ctypes.data % 64 // 8
    return memory[skip : skip - LANES].reshape(-1, LANES)


def _address(context: Any, builder: Any, array_type: Any, array: Any, offset: Any) -> Any:
    return builder.gep(context.make_array(array_type)(context, builder, array).data, [offset])


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    """prefetch(array, index): start to load an element that is needed soon. Never faults."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, array, *arguments)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        read, keep, data = map(cgutils.int32_t, (0, 3, 1))
        builder.call(hint, [builder.bitcast(address, cgutils.voidptr_t), read, keep, data])

    return types.void(array, types.intp), generate


def _pointer(context: Any, builder: Any, array_type: Any, array: Any, offset: Any) -> Any:
    address = _address(context, builder, array_type, array, offset)
    return builder.bitcast(address, _VECTOR.as_pointer())


def _repeated(builder: Any, value: Any) -> Any:
    first = builder.insert_element(ir.Constant(_VECTOR, None), value, cgutils.int32_t(0))
    zeros = ir.Constant(ir.VectorType(cgutils.int32_t, LANES), None)
    return builder.shuffle_vector(first, first, zeros)


def _same_lanes(_: Any, value: Any) -> Any:
    """same_lanes(value): lanes that all hold `value`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _repeated(builder, arguments[0])

    return _LANES(types.float64), generate


def _load_lanes(_: Any, array: Any, offset: Any) -> Any:
    """load_lanes(array, offset)"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_pointer(context, builder, array, *arguments), align=8)

    return _LANES(array, types.intp), generate


def _store_lanes(_: Any, array: Any, offset: Any, lanes: Any) -> Any:
    """store_lanes(array, offset, lanes)"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _pointer(context, builder, array, *arguments[:2]), align=8)

    return types.void(array, types.intp, _LANES), generate


def _relaxed(_: Any, old: Any, source: Any, weight: Any) -> Any:
    """relaxed(old, source, weight): the lanes `minimum(old, source + weight)`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        new = builder.fadd(arguments[1], _repeated(builder, arguments[2]))
        # A comparison and a choice would become a masked store, which is slow. No sum is NaN.
        kind = ir.FunctionType(_VECTOR, [_VECTOR, _VECTOR])
        least = cgutils.get_or_insert_function(builder.module, kind, f"llvm.minnum.v{LANES}f64")
        return builder.call(least, [arguments[0], new], fastmath=("nnan", "nsz"))

    return _LANES(_LANES, _LANES, types.float64), generate


def _any_less(_: Any, first: Any, second: Any) -> Any:
    """any_less(first, second): whether `first` is the smaller in some lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("<", *arguments), ir.IntType(LANES))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(_LANES, _LANES), generate


prefetch = intrinsic(_prefetch)
same_lanes = intrinsic(_same_lanes)
load_lanes = intrinsic(_load_lanes)
store_lanes = intrinsic(_store_lanes)
relaxed = intrinsic(_relaxed)
any_less = intrinsic(_any_less)
