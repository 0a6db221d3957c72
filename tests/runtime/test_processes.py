"""Callers' threads and forks."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from graphs import grid

import relaxed_voronoi as rv


def test_callers_threads_can_share_a_graph():
    graph = rv.as_graph(grid(80, np.random.default_rng(0)))

    def job(seed):
        result = rv.reduce(graph, range(0, 6400, 401), rng=seed, threads=2)
        return result.labels.tolist(), result.distortion

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(job, [0, 1, 0, 1])) == [job(0), job(1)] * 2


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_it_works_after_a_fork(tmp_path):
    script = """
import multiprocessing, relaxed_voronoi as rv
def job(seed):
    return rv.reduce(*rv.example(), method="log-k", rng=seed, threads=2).distortion
before = [job(0), job(1)]
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map_async(job, [0, 1]).get(100) == before)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.stdout.strip() == b"True", done.stderr
