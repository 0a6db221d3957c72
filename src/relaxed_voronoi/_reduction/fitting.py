"""Weights that make the mean error small, while no trip goes beyond a limit either way.

Adam (Kingma and Ba, 2015) moves the logarithms of the weights against the gradient of the error,
for a few sources at a time: that is the flow down their trees of routes. No weight falls below a
floor at which all trips are within the limit, so no trip gets too short. One that gets too long
pays a growing fine, and what is too long at the end is pulled towards the floor.
"""

from typing import NamedTuple

import numpy as np

from .._graph.network import Network
from .._paths.dijkstra import Search, new_search
from .._runtime.arrays import Floats, FloatTable, Ints, floats, ints
from .._runtime.kernel import kernel, subkernel
from .._runtime.progress import Deadline, interruptible, report
from .._runtime.workers import blocks
from .links import Links, add_flow, edge_into, routes_from, set_weight
from .stretches import Stretches, Truth

#: Kept back from a limit, so that rounding cannot cross it.
MARGIN = 1e-11
#: The most pairs on which weights are fitted, and the most arcs that all its searches scan.
_MOST_PAIRS, _MOST_WORK = 10_000_000, 250_000_000
_MOST_STEPS, _LEAST_BATCH, _VISITS = 600, 16, 40
#: The first step changes a weight by up to this share; the last, by nothing.
_RATE = 0.05
#: Adam's memory of the gradient, and of its square.
_MOMENTUM, _SPREAD = 0.9, 0.99
#: The error is taken to be a parabola up to here, so that steps do not jump to and fro across 0.
_SOFT = 0.002
#: A fine grows by this factor each time its trip is too long, and else shrinks by that.
_FINE_UP, _FINE_DOWN, _MOST_FINE = 1.3, 0.85, 1e7
#: Fines begin at this share of the way to the limit.
_WARY = 0.995
#: The share of the time left that the descent takes. Mending and audits need the rest.
_DESCENT_SHARE = 0.55


class Weighed(NamedTuple):
    """A minor with its audit, measured either way."""

    minor: Network
    stretches: Stretches


class _Sample(NamedTuple):
    """A row for each of some sources, and a column for each terminal."""

    sources: Ints
    true: FloatTable
    #: Its mean is 1.
    demand: FloatTable
    #: What a trip pays for having been too long, in the unit of demand.
    fines: FloatTable


class _Scratch(NamedTuple):
    search: Search
    load: Floats
    children: Ints


def fitted(
    minor: Network,
    truth: Truth,
    max_distortion: float | None,
    max_total_stretch: float,
    seed: int,
    deadline: Deadline,
) -> Weighed:
    """`minor` with the weights of least mean error that it finds within the limits.

    Its own weights must be within them, either as they are or divided by `max_distortion`. The
    default for that is their distortion.
    """
    links = Links.of(minor)
    given, options = links.weights(), [Weighed(minor, truth.measure(minor, either_way=True))]
    limit = max_distortion or options[0].stretches.distortion
    floor = given * min(1.0, (1 + MARGIN) / limit)

    def weighed(weights: Floats) -> Weighed:
        links.reweigh(weights)
        return Weighed(arrays := links.network(), truth.measure(arrays, either_way=True))

    def allowed(option: Weighed) -> bool:
        return option.stretches.distortion <= limit and option.stretches.total <= max_total_stretch

    if options[0].stretches.mean_error > MARGIN or not allowed(options[0]):
        with interruptible():
            weights = _descended(links, floor, truth, limit, options[0].stretches, seed, deadline)
        options.append(weighed(weights))
        if len(over := ints(np.flatnonzero(options[-1].stretches.worst > limit))):
            weights = _shortened(links, floor, truth, over, limit * (1 - MARGIN / 2))
            options[-1] = weighed(weights)
        # The total is concave in the weights, so the way to the floor may take several tries.
        for share in 0.98, 0.9, 0.7, 0.4, 0.0:
            if not allowed(options[-1]):
                options[-1] = weighed(floor + share * (weights - floor))
    # A lost route makes every error infinite, and then the later option is the better one.
    return min(filter(allowed, reversed(options)), key=lambda option: option.stretches.mean_error)


def _descended(
    links: Links,
    floor: Floats,
    truth: Truth,
    limit: float,
    start: Stretches,
    seed: int,
    deadline: Deadline,
) -> Floats:
    rng, size, arcs = np.random.default_rng(seed), links.forward.size, len(links.edges)
    sample = _sample(truth, rng)
    scratch = _Scratch(
        new_search(links.forward, links.closed), np.zeros(size), np.zeros(size, np.int32)
    )
    count, steps = len(sample.sources), min(_MOST_STEPS, 50 + 10 * truth.count)
    searches = min(max(_VISITS * count, steps * _LEAST_BATCH), _MOST_WORK // arcs)
    batch = min(count, max(2, searches // steps))
    turns = ints(
        np.concatenate([rng.permutation(count) for _ in range(steps * batch // count + 1)])
    )
    # Trips are too long on the whole, and the more so, the farther the weights must go.
    excess = np.log(max(start.mean, 1.0)) if start.mean < np.inf else 1.0
    weights: Floats = np.maximum(floor, links.weights() * np.exp(-excess / 2))
    mean, square = np.zeros((2, len(weights)))
    wary, began, left = 1 + _WARY * (limit - 1), deadline.elapsed(), deadline.remaining()
    for step in range(steps):
        # The steps shrink to nothing by the end of the work or of the time, whichever is first.
        done = max(step / steps, (deadline.elapsed() - began) / (_DESCENT_SHARE * left + 1e-9))
        if done >= 1 or deadline.passed():
            break
        report("Fitting weights", done)
        links.reweigh(weights)
        flow = np.zeros(len(weights))
        _gradient(links, sample, turns[step * batch : (step + 1) * batch], wary, scratch, flow)
        flow *= weights
        mean += (1 - _MOMENTUM) * (flow - mean)
        square += max(1 - _SPREAD, 1 / (step + 1)) * (flow * flow - square)
        rate = _RATE * min(1.0, 0.05 + 2 * excess) * (1 - done)
        weights = np.maximum(floor, weights * np.exp(-rate * mean / np.sqrt(square + 1e-12)))
    return weights


def _sample(truth: Truth, rng: np.random.Generator) -> _Sample:
    """Where there are too many terminals, those that most trips leave are likeliest."""
    keys = rng.exponential(size=truth.count)
    if truth.demand is not None:
        keys /= truth.demand.sum(axis=1) + 1e-300
    sources = ints(np.sort(np.argsort(keys)[: _MOST_PAIRS // truth.count + 1]))
    true, demand = map(floats, truth.rows(sources))
    demand[true == 0] = 0
    demand /= demand.mean() or 1.0
    return _Sample(sources, true, demand, np.zeros(true.shape))


@kernel
def _gradient(
    links: Links, sample: _Sample, rows: Ints, limit: float, scratch: _Scratch, flow: Floats
) -> None:
    """Add to `flow` how the errors and fines of these rows grow with each edge's weight."""
    search, load, children = scratch
    for row in rows:
        true, demand, fines = sample.true[row], sample.demand[row], sample.fines[row]
        routes_from(links, search, sample.sources[row])
        for t in range(len(true)):
            if true[t] > 0 and search.parent[t] >= 0:
                stretch = search.distance[t] / true[t]
                if stretch > limit:
                    fines[t] = min(_MOST_FINE, fines[t] * _FINE_UP + 1)
                elif fines[t] > 0:
                    fines[t] *= _FINE_DOWN
                slope = min(1.0, max(-1.0, (stretch - 1) / _SOFT))
                load[t] = (demand[t] * slope + fines[t]) / true[t]
        add_flow(links, search.parent, load, children, flow)


def _shortened(links: Links, floor: Floats, truth: Truth, sources: Ints, limit: float) -> Floats:
    """The weights of `links`, lowered until no trip from these sources is over the limit."""
    lowest = links.copy()
    lowest.reweigh(floor)
    searches = [new_search(links.forward, links.closed) for _ in range(2)]
    for some in blocks(len(sources), 128):
        most = floats(limit * truth.rows(sources[some])[0])
        _shorten(links, lowest, sources[some], most, *searches)
    return links.weights()


@kernel
def _shorten(
    links: Links, lowest: Links, sources: Ints, most: FloatTable, now: Search, best: Search
) -> None:
    for row in range(len(sources)):
        routes_from(links, now, sources[row])
        searched = False
        for t in range(most.shape[1]):
            too_long = most[row, t] < now.distance[t] < np.inf
            if too_long and not _squeezed(links, lowest, now.parent, t, most[row, t]):
                if not searched:
                    routes_from(lowest, best, sources[row])
                    searched = True
                _squeezed(links, lowest, best.parent, t, most[row, t])


@subkernel
def _squeezed(links: Links, lowest: Links, parent: Ints, t: int, most: float) -> bool:
    """Pull the edges of the route to t towards the floor, if that can make it short enough."""
    weights, floors = links.forward.weights, lowest.forward.weights
    length, least, v = 0.0, 0.0, t
    while parent[v] >= 0:
        arc = links.out[edge_into(links, v, parent[v])]
        length, least, v = length + weights[arc], least + floors[arc], parent[v]
    if least <= most < length:
        share, v = (most - least) / (length - least), t
        while parent[v] >= 0:
            edge = edge_into(links, v, parent[v])
            arc, v = links.out[edge], parent[v]
            set_weight(links, edge, floors[arc] + share * (weights[arc] - floors[arc]))
    return least <= most
