"""What a kernel's source says before it is ever called: its signature, and how large it is."""

import importlib
import pkgutil
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numba.extending import is_jitted

from .cache import cache_of


def kernels_in(package: str) -> list[Any]:
    """The kernels that a package or a module defines, from the dearest to compile."""
    top = importlib.import_module(package)
    below = pkgutil.walk_packages(getattr(top, "__path__", []), f"{package}.")
    kernels = [
        value
        for module in [top, *(importlib.import_module(found.name) for found in below)]
        for value in vars(module).values()
        if cache_of(value) and value.__module__ == module.__name__
    ]
    return sorted(kernels, key=lambda kernel: -_code_size(kernel, set()))


def annotated_signature(kernel: Any) -> tuple[Any, ...] | None:
    """Numba's types for a kernel's arguments. None if its annotations do not settle them."""
    try:
        hints = get_type_hints(kernel.py_func, include_extras=True)
        hints.pop("return", None)
        return tuple(numba.typeof(_sample(hint)) for hint in hints.values())
    except (NameError, TypeError, ValueError):
        return None


def _sample(hint: Any, dimensions: int = 1) -> Any:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        array, detail = parts  # Its number of dimensions, or the dtype of its records.
        return _sample(array, detail) if isinstance(detail, int) else np.empty(1, detail)
    if origin is tuple:
        return tuple(map(_sample, parts))
    if parts:  # An array. Its last part is its scalar type, or the dtype of that.
        return np.empty((1,) * dimensions, (get_args(parts[-1]) or parts)[-1])
    if issubclass(hint, tuple):
        return hint(*map(_sample, get_type_hints(hint, include_extras=True).values()))
    return hint()


def _code_size(compiled: Any, counted: set[int]) -> int:
    """The bytecode of a kernel and of all that it calls."""
    if not is_jitted(compiled) or id(compiled) in counted:
        return 0
    counted.add(id(compiled))
    code, names = compiled.py_func.__code__, compiled.py_func.__globals__
    return len(code.co_code) + sum(_code_size(names.get(name), counted) for name in code.co_names)
