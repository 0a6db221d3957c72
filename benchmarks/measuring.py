"""Clocks and scales that the benchmarks share. Memory is read from Linux's /proc."""

import ctypes
import multiprocessing
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def fastest(call, runs=3, enough=3.0):
    """The least seconds of a few runs, or of fewer once `enough` have passed; and the result."""
    times = []
    while len(times) < runs and sum(times) < enough:
        result, start = None, time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
    return min(times), result


def megabytes(field="VmHWM"):
    """This process's peak memory or, with "VmRSS", its present one."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) * 1024 / 1e6


def reset_peak():
    """Forget the peak so far, and return the present memory."""
    ctypes.CDLL(None).malloc_trim(0)  # Memory that is free but still held would hide new use.
    Path("/proc/self/clear_refs").write_text("5")
    return megabytes("VmRSS")


def apart(function, *arguments):
    """Call a function in a fresh process, so that its memory is its own."""
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, context, warnings.simplefilter, ("ignore",)) as pool:
        return pool.submit(function, *arguments).result()


def milliseconds(seconds):
    """To two digits; or nothing, for None."""
    return "" if seconds is None else f"{float(f'{1000 * seconds:.2g}'):,.10g}"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*titles):
    row(*titles)
    print("|---" * len(titles) + "|")
