"""The process that `compiling_ahead` starts. It reads kernels' names and writes their code."""

import gc
import os
import pickle
import pkgutil
import sys
from queue import SimpleQueue
from threading import Thread

from .cache import KernelCache, cache_of
from .signatures import annotated_signature


def serve() -> None:
    gc.disable()
    KernelCache.write = lambda *_: None  # type: ignore[method-assign] # It may be killed midway.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Numba's debugging switches print.
    names: SimpleQueue[str] = SimpleQueue()
    Thread(target=_listen, args=[names], daemon=True).start()
    while True:
        pickle.dump(_compiled(names.get()), answers)
        answers.flush()


def _listen(names: "SimpleQueue[str]") -> None:
    for line in sys.stdin:
        names.put(line.strip())
    os._exit(0)  # However the job has ended, its end of the pipe is closed.


def _compiled(name: str) -> bytes | None:
    kernel = pkgutil.resolve_name(name)
    cache, signature = cache_of(kernel), annotated_signature(kernel)
    try:
        kernel.compile(signature)
        return cache.pack(signature, kernel.overloads[signature]) if cache else None
    except Exception:  # If the fault is not in the annotations, the job will meet and report it.
        return None
