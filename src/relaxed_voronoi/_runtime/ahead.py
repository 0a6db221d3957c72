"""The first run: other processes compile the kernels that this one will need later.

Numba compiles under one lock, so threads would not help. A helper is a fresh interpreter, which
imports nothing of the caller's and writes no kernel: it sends each one back through a pipe. If it
fails, or a kernel's annotations were not its signature, the job compiles that kernel itself.
"""

import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event, Lock, Thread
from typing import Any

from .cache import KernelCache, cache_of, supplier
from .progress import Compiler
from .signatures import annotated_signature, kernels_in
from .workers import worker_count

_PACKAGE = __name__.partition(".")[0]
#: Each takes some 200 MB, and the largest kernel takes as long as several helpers' other work.
_MOST_HELPERS = 3
_START = f"""
import sys
sys.path[:] = sys.argv[1:]
from {_PACKAGE}._runtime.helper import serve
serve()
"""


@contextmanager
def compiling_ahead(package: str) -> Iterator[None]:
    """Say that the block will need the kernels of `package`, such as "_reduction.search".

    Nothing happens until a kernel is missing from the cache. No process outlives the block.
    """
    count = min(worker_count(local=True) - 1, _MOST_HELPERS)
    # In a frozen program, or inside one such as QGIS, the executable is that program.
    is_python = Path(sys.executable or "").name.casefold().startswith("python")
    if count == 0 or not is_python or hasattr(sys, "frozen") or supplier.get():
        yield
        return
    helpers = _Helpers(f"{_PACKAGE}.{package}", count)
    token = supplier.set(helpers.supply)
    try:
        yield
    finally:
        supplier.reset(token)
        helpers.dismiss()


@dataclass
class _Task:
    kernel: Any
    cache: KernelCache
    signature: tuple[Any, ...]
    done: Event = field(default_factory=Event)
    packed: bytes | None = None


class _Helpers:
    """Helpers take the dearest kernels first. The job compiles whatever it needs before they do."""

    def __init__(self, package: str, count: int) -> None:
        self._package, self._count, self._owner = package, count, os.getpid()
        self._waiting: list[_Task] | None = None
        self._taken: list[_Task] = []
        self._helpers: list[tuple[Any, Thread]] = []
        self._lock = Lock()

    def supply(self, kernel: Any, signature: Any) -> bytes | None:
        if os.getpid() != self._owner:  # A fork has none of our threads.
            return None
        with self._lock:
            first = self._waiting is None
            planned = _tasks(self._package) if self._waiting is None else self._waiting
            self._waiting = [task for task in planned if task.kernel is not kernel]
            if first:
                self._start(min(self._count, len(self._waiting)))
            taken = list(self._taken)
        for task in taken:
            if task.kernel is kernel and task.signature == tuple(signature):
                Compiler.start()
                try:
                    task.done.wait()
                finally:
                    Compiler.end()
                return task.packed
        return None

    def dismiss(self) -> None:
        if os.getpid() != self._owner:
            return
        with self._lock:
            self._waiting = []
        for process, thread in self._helpers:
            process.kill()
            thread.join()

    def _start(self, count: int) -> None:
        import subprocess

        for _ in range(count):
            with suppress(OSError, RuntimeError):  # The system allows no more processes.
                process = subprocess.Popen(
                    [sys.executable, "-c", _START, *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
                thread = Thread(target=self._feed, args=[process], daemon=True)
                thread.start()
                self._helpers.append((process, thread))

    def _feed(self, process: Any) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError), process:
            while task := self._take():
                try:
                    process.stdin.write(
                        f"{task.kernel.__module__}:{task.kernel.__name__}\n".encode()
                    )
                    process.stdin.flush()
                    task.packed = pickle.load(process.stdout)
                    if task.packed and task.cache.is_whole(task.signature, task.packed):
                        task.cache.write(task.signature, task.packed)
                finally:
                    task.done.set()

    def _take(self) -> _Task | None:
        with self._lock:
            if not self._waiting:
                return None
            self._taken.append(self._waiting.pop(0))
            return self._taken[-1]


def _tasks(package: str) -> list[_Task]:
    tasks = []
    for kernel in kernels_in(package):
        cache, signature = cache_of(kernel), annotated_signature(kernel)
        if cache and signature and not kernel.signatures and not cache.read(signature):
            tasks.append(_Task(kernel, cache, signature))
    return tasks
