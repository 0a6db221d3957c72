"""`expected_distortion`: a method's promise, measured."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._errors import InputError, counted, shown
from .._graph.names import Names
from .._graph.views import two_way_view
from .._input.gate import as_graph
from .._input.sites.gate import graph_terminals
from .._runtime.arrays import Floats
from .._runtime.options import Seed, as_choice, as_count, as_number, as_seed
from .._runtime.workers import blocks, spread, workers
from .methods.parameters import as_given
from .methods.table import checked_dimension, dimension_used, draw, is_random, method_name
from .on_graphs.run import DISTANCES, Instance, notice_unreachable
from .on_points.assign import point_method
from .on_points.points import checked_points, is_points
from .samplers import GraphSampler, PointSampler, Recipe

if TYPE_CHECKING:
    from distributed import Client
    from numpy.typing import ArrayLike

    from .._graph.types import GraphLike, PointsLike, TerminalsLike

#: Sums are taken block by block, so that their rounding does not depend on the workers.
_DRAWS_PER_BLOCK = 25


@dataclass(frozen=True, repr=False)
class ExpectedDistortion:
    """The greatest expected stretch d(f(x), f(y)) / d(x, y) of a pair, as measured over draws.

    Attributes
    ----------
    distortion
        The greatest mean stretch, and at least 1. As a maximum of noisy means, it errs high.
    interval
        Holds the true value with probability `confidence`, allowing for all the pairs at once.
    worst_pair
        The names of the two that have `distortion`; None if there is no pair.
    mean_stretch
        The mean over the pairs too.
    pairs, pair_count
        Which pairs were measured: "edges", "all pairs" or "near neighbours"; and how many.
    draws
        How many were made: 1 where nothing is random, and then the value is exact.
    dimension
        The doubling dimension from which "doubling" drew its magnitudes; otherwise None.
    """

    distortion: float
    interval: tuple[float, float]
    confidence: float
    worst_pair: tuple[Any, Any] | None
    mean_stretch: float
    pairs: str
    pair_count: int
    draws: int
    method: str
    seed: int
    dimension: float | None = None

    def __repr__(self) -> str:
        low, high = self.interval
        return (
            f"<ExpectedDistortion of {self.method}: {self.distortion:.4g} ({low:.4g} to "
            f"{high:.4g}), on {self.pairs}, over {counted(self.draws, 'draw')}>"
        )


class _Tally(NamedTuple):
    #: For each pair, the sum over draws of d(f(x), f(y)).
    totals: Floats
    #: For each point, the greatest d(x, f(x)) in any draw.
    farthest: Floats


def expected_distortion(
    graph_or_points: GraphLike | PointsLike,
    terminals: TerminalsLike | None = None,
    *,
    metric: str | None = None,
    method: str | None = None,
    order: ArrayLike | None = None,
    magnitudes: ArrayLike | None = None,
    distance: str = "cluster",
    dimension: float | None = None,
    draws: int = 1000,
    confidence: float = 0.95,
    rng: Seed = 0,
    threads: int | None = None,
    client: Client | None = None,
) -> ExpectedDistortion:
    """Measure how far apart a method of `partition` or `assign` sends neighbours, on average.

    On a graph the edges suffice. On points it takes all pairs of up to 500, and beyond that each
    point's 10 nearest. 0/0 counts as 1. The cost is that of `draws` calls of the method.

    A pair that is r times nearer to each other than to a terminal is split in about one draw of r.
    The interval is narrow only if `draws` is some hundred times the greatest such r.

    Parameters
    ----------
    graph_or_points
        Points if it is an array or `metric` is given, and otherwise a graph, taken as two-way.
    terminals, metric, method, order, magnitudes, distance, dimension, rng
        As for `partition` and `assign`.
    threads, client
        How many threads to use (default: all), or a Dask client to use instead.

    Examples
    --------
    >>> from scipy.sparse import diags_array
    >>> path = diags_array([[1.0] * 40] * 2, offsets=[-1, 1])
    >>> expected_distortion(path, [0, 40], method="voronoi")
    <ExpectedDistortion of voronoi: 40 (40 to 40), on edges, over 1 draw>
    >>> expected_distortion(path, [0, 40], method="ckr").distortion < 5
    True
    """
    seed, draws = as_seed(rng), as_count(draws, "draws", least=1)
    as_choice(distance, "the distance", DISTANCES)
    if not 0 < as_number(confidence, "the confidence", least=0) < 1:
        raise InputError(f"the confidence is {shown(confidence)}. Give a share, such as 0.95.")
    with workers(threads, client):
        names: Names
        sampler: GraphSampler | PointSampler
        if metric is not None or is_points(graph_or_points):
            method = point_method(method, order, magnitudes, dimension)
            points = checked_points(graph_or_points, metric)
            space = points.space(terminals, checked_dimension(dimension, method))
            names, sampler = points.names, PointSampler.of(space)
        else:
            method = method_name(method, order, magnitudes, "connected")
            graph = two_way_view(as_graph(graph_or_points), "expected_distortion")
            dimension = checked_dimension(dimension, method)
            instance = Instance(graph, graph_terminals(graph, terminals), dimension)
            names, sampler = graph.names, GraphSampler.of(instance)
        recipe = _checked_recipe(sampler, Recipe(method, order, magnitudes, distance))
        # This also makes the space compute, once, what all draws share.
        notice_unreachable(sampler.clusters(recipe, seed).labels)
        random = is_random(method, order, magnitudes)
        draws = draws if random else 1
        totals, farthest = _tally_all(sampler, recipe, seed, draws)
    a, b, lengths, kind = sampler.pairs
    with np.errstate(all="ignore"):
        means = np.where((totals == 0) & (lengths == 0), 1.0, totals / draws / lengths)
        ceilings = np.where(lengths > 0, (farthest[a] + farthest[b]) / lengths + 1, 0.0)
    worst = int(means.argmax()) if len(means) else None
    distortion = float(means.max(initial=1.0))
    return ExpectedDistortion(
        distortion,
        _interval(means, ceilings, draws, confidence) if random else (distortion, distortion),
        float(confidence),
        None if worst is None else (names[a[worst]], names[b[worst]]),
        float(means.mean()) if len(means) else 1.0,
        kind,
        len(means),
        draws,
        method,
        seed,
        dimension_used(sampler.space, method, magnitudes),
    )


def _checked_recipe(sampler: GraphSampler | PointSampler, recipe: Recipe) -> Recipe:
    """With the caller's order and magnitudes in a form about which no draw gives a notice."""
    drawn = draw(sampler.space, recipe.method, 0, recipe.order, recipe.magnitudes)
    order, magnitudes = as_given(drawn.order, drawn.magnitudes, sampler.space.terminals)
    return recipe._replace(
        order=None if recipe.order is None else order,
        magnitudes=None if recipe.magnitudes is None else magnitudes,
    )


def _tally_all(
    sampler: GraphSampler | PointSampler, recipe: Recipe, seed: int, draws: int
) -> _Tally:
    parts = blocks(draws, _DRAWS_PER_BLOCK)
    tallies = spread(_tally, (sampler, recipe, seed), parts, activity="Drawing")
    totals, farthest = next(tallies)
    for tally in tallies:
        totals, farthest = totals + tally.totals, np.maximum(farthest, tally.farthest)
    return _Tally(totals, farthest)


def _tally(sampler: GraphSampler | PointSampler, recipe: Recipe, seed: int, some: slice) -> _Tally:
    a, b, lengths, _ = sampler.pairs
    totals, farthest = np.zeros(len(a)), np.zeros(1)
    for number in range(some.start, some.stop):
        labels, reach = sampler.clusters(recipe, [seed, number])
        cut = np.flatnonzero(labels.take(a) != labels.take(b))
        x, y = a[cut], b[cut]
        totals[cut] += sampler.apart(labels[x], labels[y], reach[x] + lengths[cut] + reach[y])
        farthest = np.maximum(farthest, reach)
    return _Tally(totals, farthest)


def _interval(
    means: Floats, ceilings: Floats, draws: int, confidence: float
) -> tuple[float, float]:
    """Bernstein's bounds for each pair at once, given that its stretch lies in [0, ceiling].

    Its variance is then at most ceiling times mean. A pair that no draw split still has a ceiling.
    """
    if np.isinf(means).any():
        return math.inf, math.inf
    # Pairs that cannot reach a terminal are never split.
    ceilings = np.where(ceilings < np.inf, ceilings, 0.0)
    slack = ceilings * (math.log(2 * max(len(means), 1) / (1 - confidence)) / draws)
    low = means + slack / 3 - np.sqrt(slack) * np.sqrt(np.maximum(2 * means - slack / 3, 0.0))
    high = means + slack + np.sqrt(slack) * np.sqrt(2 * means + slack)
    return float(low.max(where=3 * means > 2 * slack, initial=1.0)), float(high.max(initial=1.0))
