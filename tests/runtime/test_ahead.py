"""Helpers that compile ahead of the job."""

import os
import time
from pathlib import Path

import pytest

KERNELS = """
from typing import NamedTuple
from ._runtime.arrays import FloatTable, Floats
from ._runtime.kernel import kernel
class Scaled(NamedTuple):
    table: FloatTable
    factor: float
@kernel
def first(): return 1
@kernel
def later(scaled: Scaled, row: int): return scaled.table[row, 0] * scaled.factor + 0 * row
@kernel
def wrongly_annotated(table: Floats): return table[0, 0]
"""
START = """
import os, sys, time, numpy as np
from relaxed_voronoi._runtime import ahead, cache, workers
from relaxed_voronoi.sample import *
def helpers():
    return [process for process, _ in cache.supplier.get().__self__._helpers]
def answers():
    table = np.full((1, 1), 3.0)
    return later(Scaled(table, 2.0), 0), wrongly_annotated(table), len(later.stats.cache_hits)
"""


@pytest.fixture(autouse=True)
def sample(copy):
    (copy / "sample.py").write_text(KERNELS)


def test_a_helper_supplies_a_kernel_and_only_on_the_first_run(run):
    script = """
with workers.workers(2), ahead.compiling_ahead("sample"):
    first()
    started = helpers()
    print(len(started), *answers())
assert all(process.returncode is not None for process in started)
"""
    assert [run(START + script), run(START + script)] == ["1 6.0 3.0 1", "0 6.0 3.0 1"]


def test_the_job_goes_on_if_its_helper_dies(run):
    script = """
with workers.workers(2), ahead.compiling_ahead("sample"):
    later_in_plan = ahead._tasks("relaxed_voronoi.sample")[0].kernel is later
    ahead._START = "input()"
    first()
    print(later_in_plan, *answers())
"""
    assert run(START + script) == "True 6.0 3.0 0"


def test_no_helper_starts_where_the_executable_is_not_python_or_one_thread_is_asked_for(run):
    script = """
def helped(threads):
    with workers.workers(threads), ahead.compiling_ahead("sample"):
        return cache.supplier.get(None) is not None
print(helped(2), helped(1))
sys.frozen = True
print(helped(2))
del sys.frozen
sys.executable = "qgis-bin.exe"
print(helped(2))
"""
    assert run(START + script).split() == ["True", "False", "False", "False"]


@pytest.mark.skipif(not os.path.exists("/proc/self/stat"), reason="reads Linux's /proc")
def test_a_helper_ends_when_the_job_is_killed(run):
    script = """
ahead._Helpers._feed = lambda *_: None  # The helper would wait for ever.
with workers.workers(2), ahead.compiling_ahead("sample"):
    first()
    print(helpers()[0].pid, flush=True)
    os._exit(0)
"""
    helper, end = run(START + script), time.monotonic() + 100
    while is_running(helper):
        assert time.monotonic() < end
        time.sleep(0.05)


def is_running(process):
    try:
        return ") Z " not in Path("/proc", process, "stat").read_text()
    except OSError:
        return False
