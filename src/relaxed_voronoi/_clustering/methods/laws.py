"""The orders, and the laws of magnitudes, from which the named methods are made."""

import math
from typing import Protocol

import numpy as np
from numpy.random import Generator

from ..._graph.terminals import Terminals
from ..._runtime.arrays import Floats, Ints, floats, ints
from .gonzalez import Traversal

#: The R that minimises Theorem 3.1's bound (R + 1)^2 / (R - 1), which is then 8.
TREE_MAGNITUDE = 3.0
#: The paper's c in the rate c ln k of Theorem 5.1. benchmarks/constants.py measures both.
CONNECTED_CONSTANT = 0.5
#: The paper's c in the rate c ddim of Theorem 4.1.
DOUBLING_CONSTANT = 2.0
#: Neither rate falls below this: at a rate of 1 or less, e^Z has no mean.
LEAST_RATE = 1.5


class Space(Protocol):
    """What a method may ask of a graph or of points."""

    @property
    def terminals(self) -> Terminals: ...

    @property
    def traversal(self) -> Traversal: ...

    @property
    def given_dimension(self) -> float | None: ...


def _count(space: Space) -> int:
    return len(space.terminals.vertices)


def log_k(count: int) -> float:
    """ln k, which a single terminal must not bring to 0."""
    return math.log(max(count, 2))


def as_listed(space: Space, _: Generator) -> Ints:
    return np.arange(_count(space), dtype=np.int32)


def shuffled(space: Space, rng: Generator) -> Ints:
    return ints(rng.permutation(_count(space)))


def farthest_first(space: Space, _: Generator) -> Ints:
    return space.traversal.order


def ones(space: Space, _: Generator) -> Floats:
    return np.ones(_count(space))


def threes(space: Space, _: Generator) -> Floats:
    return np.full(_count(space), TREE_MAGNITUDE)


def geometric(space: Space, rng: Generator) -> Floats:
    """(1 + delta)^g, with g geometric of parameter 1/5, and delta = 1 / (20 ln k)."""
    count = _count(space)
    return floats((1 + 1 / (20 * log_k(count))) ** rng.geometric(1 / 5, count))


def exponential(space: Space, rng: Generator) -> Floats:
    """e^Z, with Z exponential of rate c ln k."""
    count = _count(space)
    return _e_to_the_z(CONNECTED_CONSTANT * log_k(count), count, rng)


def twice_exponential(space: Space, rng: Generator) -> Floats:
    """2 e^Z, with Z exponential of rate c ddim."""
    return 2 * _e_to_the_z(DOUBLING_CONSTANT * dimension_of(space), _count(space), rng)


def _e_to_the_z(rate: float, count: int, rng: Generator) -> Floats:
    return np.exp(rng.standard_exponential(count) / max(rate, LEAST_RATE))


def dimension_of(space: Space) -> float:
    return space.given_dimension or space.traversal.dimension()


def one_uniform(space: Space, rng: Generator) -> Floats:
    """One for all, uniform in [1, 2)."""
    return np.full(_count(space), rng.uniform(1, 2))


def one_of_many_scales(space: Space, rng: Generator) -> Floats:
    """One for all, uniform in [2^(i-1), 2^i), with i uniform in 1..m and m about log log k."""
    count = _count(space)
    scales = math.ceil(math.log2(math.log2(max(count, 4))))
    return np.full(count, math.ldexp(rng.uniform(1, 2), int(rng.integers(scales))))


def rates(space: Space, rng: Generator) -> Floats:
    """1 + an exponential of rate ln k that is cut off at 1."""
    count = _count(space)
    return 1 + truncated_exponential(log_k(count), count, rng)


def truncated_exponential(rate: float, count: int, rng: Generator) -> Floats:
    """Exponential variables, conditioned on being less than 1."""
    return -np.log1p(rng.random(count) * math.expm1(-rate)) / rate
