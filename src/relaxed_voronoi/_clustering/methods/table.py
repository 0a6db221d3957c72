"""The named methods. Each is an order, a law of magnitudes and a promise."""

from collections.abc import Callable, Collection
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from ..._errors import InputError
from ..._runtime.arrays import Floats, Ints, floats
from ..._runtime.options import as_choice, as_number
from . import laws
from .laws import Space
from .parameters import checked_magnitudes, checked_order

#: The name under which a caller's own order and magnitudes run.
CUSTOM = "custom"


class Rule(Enum):
    """What a method does with its order and magnitudes."""

    #: Algorithm 2 on a graph, and Algorithm 1 on points.
    RELAXED = auto()
    #: Algorithm 1, on a graph too.
    METRIC = auto()
    #: Algorithm 1, with each D(x) rounded up to a power of two.
    ROUNDED = auto()
    #: x goes to the least d(x, t_j) / R_j.
    RATES = auto()
    #: Balls grow in rounds, and R_j scales the steps of t_j's ball.
    BALLS = auto()


class Method(NamedTuple):
    order: Callable[[Space, Generator], Ints]
    magnitudes: Callable[[Space, Generator], Floats]
    promise: str
    rule: Rule = Rule.RELAXED

    @property
    def connected(self) -> bool:
        """Whether its clusters on a graph are always connected."""
        return self.rule in (Rule.RELAXED, Rule.BALLS)


class Clusters(NamedTuple):
    #: Each vertex's terminal, as a position in the terminals; or -1.
    labels: Ints
    #: At least each vertex's distance to that terminal. It bounds searches for a minor's weights.
    reach: Floats


class Draw(NamedTuple):
    """One instance of a method, by position among the distinct terminals."""

    rule: Rule
    order: Ints
    magnitudes: Floats
    #: For `Rule.ROUNDED`: uniform in [1, 2].
    gamma: float
    #: For `Rule.BALLS`: the source of the steps.
    steps: Generator

    def turns(self) -> Ints:
        """Who comes first. Random-Rates settles a tie for the greater rate, and then by order."""
        if self.rule is not Rule.RATES:
            return self.order
        return self.order[np.argsort(-self.magnitudes[self.order], kind="stable")]

    def scales(self, nearest_distance: Floats) -> Floats:
        """What the magnitudes multiply: D(x), or the least power of two >= 2 D(x) / gamma."""
        if self.rule is not Rule.ROUNDED:
            return nearest_distance
        fraction, exponent = np.frexp(2 * nearest_distance / self.gamma)
        # Powers of two, 0 and infinity stay as they are.
        return floats(np.ldexp(np.where(fraction > 0.5, np.ceil(fraction), fraction), exponent))


_LIKELY = "distortion O(log k), with high probability"
_EXPECTED = "expected distortion O(log k)"

METHODS = {
    "voronoi": Method(laws.as_listed, laws.ones, "none"),
    # The order, by distance from a root, is found along with the clusters.
    "tree": Method(laws.as_listed, laws.threes, "distortion at most 8"),
    "log-k": Method(laws.as_listed, laws.geometric, _LIKELY),
    "connected": Method(laws.as_listed, laws.exponential, _EXPECTED),
    "doubling": Method(laws.farthest_first, laws.twice_exponential, "expected distortion O(ddim)"),
    "ckr": Method(laws.shuffled, laws.one_uniform, _EXPECTED, Rule.METRIC),
    "fhrt": Method(
        laws.shuffled,
        laws.one_of_many_scales,
        "expected distortion O(log k / log log k)",
        Rule.ROUNDED,
    ),
    "random-rates": Method(laws.as_listed, laws.rates, _EXPECTED, Rule.RATES),
    "ball-growing": Method(laws.as_listed, laws.ones, _LIKELY, Rule.BALLS),
}


def method_name(
    method: Any, order: Any, magnitudes: Any, default: str, choices: Collection[str] = METHODS
) -> str:
    """The method that a call's options ask for."""
    if method is None:
        return default if order is None and magnitudes is None else CUSTOM
    if isinstance(method, str) and method == CUSTOM:
        return CUSTOM
    return as_choice(method, "the method", choices)


def checked_dimension(dimension: Any, method: str) -> float | None:
    if dimension is None:
        return None
    if method != "doubling":
        raise InputError(
            f'a dimension was given, but the method "{method}" takes none. '
            'Leave it out, or choose "doubling".'
        )
    return as_number(dimension, "the dimension", least=1)


def dimension_used(space: Space, method: str, magnitudes: Any) -> float | None:
    """The doubling dimension that a result reports."""
    return laws.dimension_of(space) if method == "doubling" and magnitudes is None else None


def is_random(method: str, order: Any, magnitudes: Any) -> bool:
    """Whether the seed matters."""
    row = method_row(method)
    return (
        row.rule in (Rule.ROUNDED, Rule.BALLS)
        or (order is None and row.order is laws.shuffled)
        or (magnitudes is None and row.magnitudes not in (laws.ones, laws.threes))
    )


def require_connected(method: object) -> None:
    """Refuse a method whose clusters cannot be contracted."""
    if isinstance(method, str) and method in METHODS and not METHODS[method].connected:
        raise InputError(
            f'the method "{method}" can give disconnected clusters, and only connected ones '
            'contract to a minor. Choose "connected" or "log-k", or use partition for the clusters '
            "alone."
        )


def draw(space: Space, method: str, seed: Any, order: Any = None, magnitudes: Any = None) -> Draw:
    """Draw a method's order and magnitudes. The caller's own, if given, replace them."""
    row, terminals, rng = method_row(method), space.terminals, np.random.default_rng(seed)
    # Each has its own stream, so that passing a result's order back leaves the rest unchanged.
    for_order, for_magnitudes, steps = rng.spawn(3)
    turns = row.order(space, for_order) if order is None else checked_order(order, terminals)
    if magnitudes is None:
        sizes = row.magnitudes(space, for_magnitudes)
    else:
        sizes = checked_magnitudes(magnitudes, terminals)
    return Draw(row.rule, turns, sizes, rng.uniform(1, 2), steps)


def method_row(method: str) -> Method:
    return METHODS["voronoi" if method == CUSTOM else as_choice(method, "the method", METHODS)]
