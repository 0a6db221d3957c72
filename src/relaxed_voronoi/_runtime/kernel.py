"""The decorators for compiled code.

Kernels allocate nothing: Python hands them their outputs and workspaces. That lets them run
without Numba's reference counting, which otherwise dominates calls that pass tuples of arrays.
It also rules out whatever makes a temporary array, such as `a[:] = b` or `a + b`.
"""

import hashlib
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba.extending import is_jitted

from .._version import VERSION
from .cache import keep_on_disk
from .compiler import jit, widen_arguments

_Function = TypeVar("_Function", bound=Callable[..., Any])
_PACKAGE = __name__.partition(".")[0]
#: These shape the machine code of every kernel.
_COMMON_SOURCES = "kernel.py", "compiler.py", "intrinsics.py"


def kernel(function: _Function) -> _Function:
    """Compile on the first call, release the GIL, and cache on disk where that is possible."""
    # Numba names the cache file after the function, and would not notice a change in another file.
    function.__qualname__ += "_" + _digest(function.__module__)
    compiled = jit(function)
    if is_jitted(compiled):
        keep_on_disk(compiled)
    return cast(_Function, compiled)


def subkernel(function: _Function) -> _Function:
    """A part of a kernel. It compiles faster, as it has no entry from Python: never call it so."""
    return cast(_Function, widen_arguments(jit(function, no_cpython_wrapper=True)))


def inlined(function: _Function) -> _Function:
    """A small subkernel in a hot loop, which the compiler must copy into its callers."""
    compiled = jit(function, no_cpython_wrapper=True, forceinline=True)
    return cast(_Function, widen_arguments(compiled))


@cache
def _digest(module_name: str) -> str:
    """A hash of a module's source and of the kernels, tuples and constants that it imports."""
    module = sys.modules[module_name]
    files = Path(module.__file__ or ""), *map(Path(__file__).with_name, _COMMON_SOURCES)
    try:
        digest = hashlib.sha256(b"".join(file.read_bytes() for file in files))
    except OSError:  # A frozen or zipped program has no source files.
        digest = hashlib.sha256(VERSION.encode())
    for name, value in vars(module).items():
        if _is_constant(value):
            digest.update(f"{name}={value}".encode())
        elif is_jitted(value) or (isinstance(value, type) and issubclass(value, tuple)):
            home = value.__module__
            if home != module_name and home.startswith(_PACKAGE):
                digest.update(_digest(home).encode())
    return digest.hexdigest()[:12]


def _is_constant(value: object) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_constant, value))
    return isinstance(value, int | float)
