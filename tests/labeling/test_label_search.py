import signal
import threading
import time

import numpy as np
import pytest
from graphs import matrix
from labeling_oracles import Case, random_case

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import two_way
from relaxed_voronoi._labeling import relaxation, search
from relaxed_voronoi._labeling.problem import ABSENT, Problem
from relaxed_voronoi._labeling.regions import relabel_regions
from relaxed_voronoi._runtime.progress import Deadline


def test_regions_escape_a_trap_that_holds_expansion():
    """Vertices 4 and 5 do best with labels 2 and 3, but neither gains by going first."""
    distances = np.array([[0, 1, 2, 2], [1, 0, 2, 2], [2, 2, 0, 1], [2, 2, 1, 0]], float)
    edges = [(4, 0, 1), (4, 2, 1.1), (5, 1, 1), (5, 3, 1.1), (4, 5, 0.5)]
    trapped = np.array([0, 1, 2, 3, 0, 1], np.int32)
    case = Case(matrix(6, edges), [0, 1, 2, 3], distances)
    assert case.best_expansion(trapped) == pytest.approx(4.9)
    tail = [(v - 1, v, 9) for v in range(6, 200)]  # So that contraction is worth while.
    graph = two_way(rv.as_graph(matrix(200, edges + tail)))
    problem = Problem(graph, 4, trapped[:4], distances, ABSENT)
    labels = np.pad(trapped, (0, 194), "edge")
    escaped = relabel_regions(problem, [labels], np.random.default_rng(0), Deadline(None))
    assert problem.cost(escaped) == pytest.approx(case.optimum()) == 4.5


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
def test_ctrl_c_ends_the_starts_on_other_threads(monkeypatch):
    for name in "_FEW_STARTS", "_MANY_STARTS":  # Doubled on a small graph: one for each thread.
        monkeypatch.setattr(search, name, 1)
    outcomes, both = [], threading.Barrier(2)

    def start(problem, deadline, count, plan):
        if both.wait() == 0:
            give_up = time.monotonic() + 20
            time.sleep(0.2)  # Until the main thread waits.
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            while not deadline.passed() and time.monotonic() < give_up:
                time.sleep(0.01)
            outcomes.append(deadline.passed())

    monkeypatch.setattr(search, "_start", start)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's & ignores it.
    try:
        with pytest.raises(KeyboardInterrupt):
            rv.label(*random_case(0)[:2], threads=2)
    finally:
        signal.signal(signal.SIGINT, before)
    assert outcomes == [True]


def test_a_solver_that_fails_leaves_labels_and_a_proven_bound(monkeypatch):
    monkeypatch.setattr(relaxation, "_run_highs", lambda *_: None)
    case = random_case(0)
    with pytest.warns(rv.InputWarning) as notices:
        result = rv.label(case.graph, case.terminals, rounding="ckr")
    assert "the labels come from expansion" in str(notices[0].message)
    assert (result.method, result.proof) == ("expansion", "isolating cuts")
    assert result.lower_bound <= case.optimum() <= result.cost * (1 + 1e-12)
