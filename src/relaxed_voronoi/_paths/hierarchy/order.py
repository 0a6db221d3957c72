"""An order for the core that adds few arcs: those with the least score go first.

This is approximate minimum degree (Amestoy, Davis and Duff), with passes in place of a queue.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ..._runtime.arrays import Floats, Ints, Longs, ints
from ..._runtime.kernel import kernel
from ..._runtime.workers import spread
from .parts import on_rim, parts_of
from .quotient import Quotient, make_clique, merge_twins, quotient_of, update_neighbours
from .sparse import Cost

#: This many sums in a dense block take as long as one step on a list.
_SUMS_PER_STEP = 32
#: Beyond this score, the order would suffer from the wait of the vertices between the parts.
_HIGHEST_IN_PARTS = 300.0
_USED, _END, _LEFT, _PASS, _ORDERED, _FRONTS, _WORK, _WIDEST, _FILL, _SUMS = range(10)


class Order(NamedTuple):
    """Fronts, each after its children."""

    #: The vertices of the first front, then those of the second, and so on.
    vertices: Ints
    #: How many vertices go in each front, and how many later ones are their neighbours.
    pivots: Ints
    borders: Ints
    #: A front that has all of that border among its own vertices and border; or -1.
    parents: Ints


class _Run(NamedTuple):
    """The ordering of a part, or of all that the parts have left."""

    remaining: Ints
    #: The vertices that have gone; and each front's first, and how many it has.
    vertices: Ints
    firsts: Ints
    pivots: Ints
    #: For `merge_twins`: vertices by a hash of their lists.
    buckets: Ints
    state: Longs
    #: Its one entry is the highest score that may go.
    limit: Floats


def order_core(starts: Longs, heads: Ints, work: int) -> Generator[Cost, None, Order]:
    """Yields what all will cost at least, as that grows from the `work` done so far."""
    size, graph = len(starts) - 1, quotient_of(starts, heads)
    runs = []
    if len(parts := parts_of(size)) > 1:
        runs = list(spread(_order_part, (graph, starts, heads), parts, local=True))
        graph.shared[:] = graph.passes[:] = False
    used = 3 * len(heads) if runs else len(heads)
    runs.append(_new_run(ints(np.flatnonzero(graph.counts)), size, used, len(graph.items)))
    state = runs[-1].state
    while state[_LEFT]:
        if state[_USED] + size > state[_END]:
            graph = graph._replace(items=np.concatenate([graph.items, graph.items]))
            state[_END] = len(graph.items)
        _order_some(graph, runs[-1], np.inf, min(2 * len(heads), 2**24))
        done, fill, sums = (sum(float(r.state[i]) for r in runs) for i in (_WORK, _FILL, _SUMS))
        widest = float(state[_WIDEST])  # That clique has yet to go, whatever else has.
        fill, sums = max(fill, widest**2 / 2), max(sums, widest**3 / 6)
        yield Cost(work + done + sums / _SUMS_PER_STEP, fill)
    # Until here, a front was known by its first vertex.
    firsts = np.concatenate([run.firsts[: run.state[_FRONTS]] for run in runs])
    numbers = np.full(size + 1, -1, np.int32)
    numbers[firsts] = np.arange(len(firsts))
    return Order(
        np.concatenate([run.vertices[: run.state[_ORDERED]] for run in runs]),
        np.concatenate([run.pivots[: run.state[_FRONTS]] for run in runs]),
        graph.sizes[firsts],
        numbers[graph.parents[firsts]],
    )


def _new_run(remaining: Ints, size: int, used: int, end: int) -> _Run:
    state = np.zeros(10, np.int64)
    state[:3] = used, end, len(remaining)
    buckets = np.full(1 << size.bit_length(), -1, np.int32)
    vertices, firsts, pivots = np.empty((3, size), np.int32)
    return _Run(remaining, vertices, firsts, pivots, buckets, state, np.zeros(1))


def _order_part(graph: Quotient, starts: Longs, heads: Ints, part: slice) -> _Run:
    graph.shared[part] = on_rim(starts, heads, part)
    inner, size = ints(part.start + np.flatnonzero(~graph.shared[part])), part.stop - part.start
    first, last = int(starts[part.start]), int(starts[part.stop])
    run = _new_run(inner, size, len(heads) + 2 * first, len(heads) + 2 * last)
    _order_some(graph, run, _HIGHEST_IN_PARTS, 64 * (last - first))
    return run


@kernel
def _order_some(graph: Quotient, run: _Run, highest: float, steps: int) -> None:
    """Passes under a rising limit, until that is `highest`, `steps` are taken or room is short."""
    remaining, vertices, firsts, pivots, buckets, state, limit = run
    counts, scores, pause = graph.counts, graph.scores, state[_WORK] + steps
    while state[_LEFT] and state[_WORK] <= pause and limit[0] <= highest:
        before, left, least = state[_LEFT], 0, np.inf
        state[_PASS] += 1
        for i in range(before):
            v = remaining[i]
            if counts[v] == 0:
                continue
            if state[_USED] + len(vertices) > state[_END]:
                pause = -1
            if scores[v] > limit[0] or graph.passes[v] == state[_PASS] or state[_WORK] > pause:
                remaining[left], least = v, min(least, scores[v])
                left += 1
                continue
            state[_USED] = make_clique(graph, v, state[_USED], state[_PASS])
            state[_WORK] += update_neighbours(graph, v, buckets) + merge_twins(graph, v, buckets)
            count, border, member = counts[v], graph.sizes[v], v
            for _ in range(count):
                vertices[state[_ORDERED]] = member = graph.rings[member]
                state[_ORDERED] += 1
            firsts[state[_FRONTS]], pivots[state[_FRONTS]], counts[v] = v, count, 0
            state[_FRONTS] += 1
            state[_WIDEST] = max(state[_WIDEST], border)
            state[_FILL] += count * (count - 1 + 2 * border) // 2
            state[_SUMS] += int((float(count + border) ** 3 - float(border) ** 3) / 6)
        state[_LEFT] = left
        state[_WORK] += before >> 2
        if state[_WORK] <= pause and 20 * left > 19 * before:
            limit[0] = max(limit[0], least) * 1.2
