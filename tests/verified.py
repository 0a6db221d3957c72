"""A `Reduction` of seeded streets, checked against SciPy's Dijkstra."""

import numpy as np
import pytest
from minors import touching, trip_figures
from streets import distances

from relaxed_voronoi._reduction.search.schedule import Effort

KINDS = "two-way", "directed", "closed", "directed closed"
FIGURES = tuple(trip_figures(np.ones((2, 2)), np.ones((2, 2))))


def tables(case, result, minor=None):
    """The true distances between all kept vertices, and those in the minor between terminals."""
    count, closed = len(case.terminals), np.flatnonzero(np.isin(result.kept, case.closed))
    reduced = distances(result.minor.to_scipy() if minor is None else minor, closed)
    true = distances(case.arcs, case.closed)[np.ix_(result.kept, result.kept)]
    return true, reduced[:count, :count]


def figures(case, result, minor=None):
    true, reduced = tables(case, result, minor)
    return trip_figures(true[: len(reduced), : len(reduced)], reduced, result.demand, result.fitted)


def verify(case, result):
    """Assert that the edges, their true distances and all figures are right."""
    assert result.terminals == tuple(case.terminals)
    assert result.minor.directed == case.directed
    assert set(result.minor.no_through) == set(result.kept) & set(case.closed)
    edges, position = result.minor.to_frame(), result.minor.names.position
    a, b = ([position(name) for name in edges[end]] for end in ("source", "target"))
    assert set(zip(a, b, strict=True)) <= touching(case.arcs, result.labels) | touching(
        case.arcs.T, result.labels
    )
    lengths = edges["true_distance" if result.fitted else "weight"]
    assert lengths.tolist() == pytest.approx(tables(case, result)[0][a, b].tolist(), rel=1e-12)
    assert (edges["weight"] >= 0).all()
    assert reported(result) == pytest.approx(figures(case, result), rel=1e-9, abs=1e-12)


def reported(result):
    return {name: getattr(result, name) for name in FIGURES}


def trips(case, seed):
    """Uneven, and 0 for half of the pairs."""
    rng, shape = np.random.default_rng(seed), (len(case.terminals),) * 2
    return rng.exponential(size=shape) ** 3 * (rng.random(shape) < 0.5)


@pytest.fixture(autouse=True)
def brief_search(monkeypatch):
    """For a module that imports this: its checks hold for any result, however good."""
    monkeypatch.setattr(Effort, "budget", lambda effort, goal: 8 * effort.audit)
