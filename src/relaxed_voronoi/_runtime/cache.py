"""Compiled kernels on disk: in Numba's folders and files, but never a reason to fail.

Numba's own cache trusts its files, raises when it cannot write one, and does not read a folder
in which it cannot write.
"""

import hashlib
import os
import pickle
import pkgutil
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from contextvars import ContextVar
from functools import cache, cached_property
from typing import Any

import numba

from .compiler import hook
from .progress import Compiler

#: Asked before a kernel is compiled. It may return what `KernelCache.pack` gave in another process.
supplier: ContextVar[Callable[[Any, Any], bytes | None] | None] = ContextVar(
    "supplier", default=None
)

_Files, _Result = hook("caching:IndexDataCacheFile"), hook("compiler:CompileResult")
_HOOKS = (
    "caching:CacheImpl._locator_classes",
    "caching:IndexDataCacheFile.load",
    "caching:IndexDataCacheFile.save",
    "caching:IndexDataCacheFile.flush",
    "compiler:CompileResult._reduce",
    "compiler:CompileResult._rebuild",
)
_HOOKED = all(map(hook, _HOOKS))
_SEAL_BYTES = 32


def keep_on_disk(kernel: Any) -> None:
    if _HOOKED and hasattr(getattr(kernel, "_cache", None), "load_overload"):
        kernel._cache = KernelCache(kernel)
    else:
        with suppress(RuntimeError):  # No folder is writable.
            kernel.enable_caching()


def cache_of(value: object) -> "KernelCache | None":
    """None for all but a kernel."""
    found = vars(value).get("_cache") if numba.extending.is_jitted(value) else None
    return found if isinstance(found, KernelCache) else None


class KernelCache:
    """Takes the place of Numba's `FunctionCache`."""

    def __init__(self, kernel: Any) -> None:
        self._kernel, self._function = kernel, kernel.py_func

    @property
    def cache_path(self) -> str | None:
        return next((folder for folder, _ in self._places if _is_writable(folder)), None)

    def load_overload(self, signature: Any, _: object = None) -> Any:
        packed = self.read(signature)
        if packed is None and (supply := supplier.get()):
            packed = supply(self._kernel, signature)
        if packed is None or not self.is_whole(signature, packed):
            return None
        # Numba would first import all of its library, which takes longer than a small job. Only
        # compilation needs that, as kernels do not use Numba's allocator.
        if self._kernel.targetoptions.get("_nrt", True):
            self._kernel.targetctx.refresh()
        with suppress(Exception):  # It may name what another library no longer has.
            return _Result._rebuild(self._kernel.targetctx, *pickle.loads(packed[_SEAL_BYTES:]))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):
            self.write(signature, self.pack(signature, result))

    def flush(self) -> None:
        for _, files in self._places:
            with suppress(OSError):
                files.flush()

    def pack(self, signature: Any, result: Any) -> bytes:
        if result.library.has_dynamic_globals:
            raise pickle.PicklingError("the code holds addresses of this process")
        content = pickle.dumps(result._reduce())
        return self._seal(signature, content) + content

    def is_whole(self, signature: Any, packed: object) -> bool:
        """Damaged machine code would crash the process, or give a wrong answer."""
        if not isinstance(packed, bytes):
            return False
        return packed[:_SEAL_BYTES] == self._seal(signature, packed[_SEAL_BYTES:])

    def read(self, signature: Any) -> bytes | None:
        """Look in each folder, down to the one in which `write` would put it."""
        for folder, files in self._places:
            with suppress(Exception):  # A damaged pickle can raise anything.
                packed: bytes = files.load(self._key(signature))
                if self.is_whole(signature, packed):
                    return packed
            if _is_writable(folder):
                break
        return None

    def write(self, signature: Any, packed: bytes) -> None:
        files = next((files for folder, files in self._places if _is_writable(folder)), None)
        if files is None:
            return
        key = self._key(signature)
        try:
            files.save(key, packed)
        except Exception:  # The index is damaged, or the disk is full.
            with suppress(Exception):
                files.flush()
                files.save(key, packed)

    def _key(self, signature: Any) -> str:
        """Plain text, which loads quickly. It names the processor too."""
        target = self._kernel.targetctx.codegen().magic_tuple()
        return f"{self._function.__qualname__} {[t.name for t in signature]} {target}"

    def _seal(self, signature: Any, content: bytes) -> bytes:
        return hashlib.sha256(self._key(signature).encode() + content).digest()

    @cached_property
    def _places(self) -> list[tuple[str, Any]]:
        module = self._function.__module__.rpartition(".")[2]
        name = f"{module}.{self._function.__qualname__}.{sys.implementation.cache_tag}"
        # The name holds a hash of the sources, so the files need no stamp of their own.
        return [(folder, _Files(folder, name, None)) for folder in _folders(self._function)]


def _folders(function: Any) -> Iterator[str]:
    for kind in _locators():
        with suppress(OSError, ValueError):
            if locator := kind.from_function(function, function.__code__.co_filename):
                yield locator.get_cache_path()


@cache
def _locators() -> list[Any]:
    """Numba's ways to find a folder, in its order, without their test that it is writable."""
    kinds = hook("caching:CacheImpl._locator_classes")
    if listed := getattr(numba.config, "CACHE_LOCATOR_CLASSES", ""):
        names = map(str.strip, listed.split(","))
        kinds = [pkgutil.resolve_name(n if "." in n else f"numba.core.caching.{n}") for n in names]
    return [type(kind.__name__, (kind,), {"ensure_cache_path": lambda _: None}) for kind in kinds]


def _is_writable(folder: str) -> bool:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK | os.X_OK)


def _time_compilations() -> None:
    events = hook("event")
    if events is None:
        return

    class Listener(events.Listener):  # type: ignore[misc, name-defined]
        def on_start(self, event: Any) -> None:
            if self._is_ours(event):
                Compiler.start()

        def on_end(self, event: Any) -> None:
            if self._is_ours(event):
                Compiler.end()

        def _is_ours(self, event: Any) -> bool:
            home = str(event.data["dispatcher"].py_func.__module__)
            return home.partition(".")[0] == __name__.partition(".")[0]

    events.register("numba:compile", Listener())


_time_compilations()
