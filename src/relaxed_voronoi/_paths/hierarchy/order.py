"""An order for the core that adds few arcs, found without adding any.

This is approximate minimum degree (Amestoy, Davis and Duff) with Rothberg and Eisenstat's score,
the mean fill. The neighbours of a vertex that has gone are a clique, and one list stands for all
its arcs. Vertices that come to have the same neighbours are merged, and go together as one *front*.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ..._runtime.arrays import Floats, Ints, Longs
from ..._runtime.kernel import kernel, subkernel

#: This many sums in a dense block take as long as one step on a list.
SUMS_PER_STEP = 32
_USED, _LEFT, _UNORDERED, _FRONTS, _WORK, _WIDEST, _PASS, _FILL = range(8)
_LIMIT, _SUMS = range(2)


class Order(NamedTuple):
    """Fronts, each after its children."""

    #: The vertices of the first front, then those of the second, and so on.
    vertices: Ints
    #: How many vertices go in each front, and how many later ones are their neighbours.
    pivots: Ints
    borders: Ints
    #: A front that has all of that border among its own vertices and border; or -1.
    parents: Ints


class _Quotient(NamedTuple):
    """A vertex lists `cliques[v]` cliques, then vertices. Once gone, it is a clique of vertices."""

    starts: Longs
    lengths: Ints
    cliques: Ints
    items: Ints
    #: How many vertices each stands for: 0 once it has gone, or is merged into another.
    counts: Ints
    #: Those vertices, as a ring.
    rings: Ints
    #: How many vertices a clique has, and how many of them are outside the newest clique.
    sizes: Ints
    outside: Ints
    #: The clique that has swallowed each; or -1.
    parents: Ints
    #: The newest clique that each vertex or clique has met, and the pass in which it was made.
    met: Ints
    passes: Ints
    #: Vertices by a hash of their lists, and marks for comparing two lists.
    buckets: Ints
    next_in_bucket: Ints
    hashes: Ints
    marks: Longs
    scores: Floats


def order_core(
    starts: Longs, heads: Ints, work: int, most_arcs: int
) -> Generator[float, None, Order]:
    """Yields the steps that all will take at least, as that grows from the `work` done so far.

    That is infinite once the elimination would have more than `most_arcs`.
    """
    size, degrees = len(starts) - 1, np.diff(starts).astype(np.int32)
    items = np.empty(2 * len(heads) + 2 * size, np.int32)
    items[: len(heads)] = heads
    cliques, sizes, outside, passes, following, hashes = np.zeros((6, size), np.int32)
    parents, met = np.full((2, size), -1, np.int32)
    rings, remaining = np.tile(np.arange(size, dtype=np.int32), (2, 1))
    graph = _Quotient(
        *(starts[:-1].copy(), degrees, cliques, items, np.ones(size, np.int32), rings),
        *(sizes, outside, parents, met, passes),
        *(np.full(1 << size.bit_length(), -1, np.int32), following, hashes),
        np.zeros(size, np.int64),
        degrees.astype(np.float64) ** 2,
    )
    order = Order(*np.empty((4, size), np.int32))
    state, reals = np.array([len(heads), size, size, 0, work, 0, 0, 0]), np.zeros(2)
    while state[_UNORDERED]:
        if state[_USED] + size > len(graph.items):
            graph = graph._replace(items=np.concatenate([graph.items, graph.items]))
        _order_some(graph, remaining, order, state, reals, min(2 * len(heads), 2**24))
        # The widest clique has yet to go, whatever else has.
        sums = max(reals[_SUMS], float(state[_WIDEST]) ** 3 / 6)
        fill = max(state[_FILL], state[_WIDEST] ** 2 // 2)
        yield np.inf if fill > most_arcs else float(state[_WORK] + sums / SUMS_PER_STEP)
    # Until here, a front was known by its first vertex.
    firsts, numbers = order.parents[: state[_FRONTS]], np.full(size + 1, -1, np.int32)
    numbers[firsts] = np.arange(len(firsts))
    return Order(
        order.vertices, order.pivots[: len(firsts)], sizes[firsts], numbers[parents[firsts]]
    )


@kernel
def _order_some(
    graph: _Quotient, remaining: Ints, order: Order, state: Longs, reals: Floats, steps: int
) -> None:
    """Passes under a rising limit on the score, until `steps` are taken or room is short."""
    counts, scores, size = graph.counts, graph.scores, len(graph.counts)
    pause = state[_WORK] + steps
    while state[_LEFT] and state[_WORK] <= pause:
        before, left, least = state[_LEFT], 0, np.inf
        state[_PASS] += 1
        for i in range(before):
            v = remaining[i]
            if counts[v] == 0:
                continue
            waits = graph.passes[v] == state[_PASS] or state[_WORK] > pause
            if scores[v] > reals[_LIMIT] or waits:
                remaining[left], least = v, min(least, scores[v])
                left += 1
                continue
            _make_clique(graph, v, state)
            _update_neighbours(graph, v, state)
            _merge_twins(graph, v, state)
            pivots, border, member = counts[v], graph.sizes[v], v
            for _ in range(pivots):
                order.vertices[size - state[_UNORDERED]] = member = graph.rings[member]
                state[_UNORDERED] -= 1
            order.pivots[state[_FRONTS]], order.parents[state[_FRONTS]], counts[v] = pivots, v, 0
            state[_FRONTS] += 1
            state[_WIDEST] = max(state[_WIDEST], border)
            state[_FILL] += pivots * (pivots - 1 + 2 * border) // 2
            reals[_SUMS] += (float(pivots + border) ** 3 - float(border) ** 3) / 6
            if state[_USED] + size > len(graph.items):
                pause = -1
        state[_LEFT] = left
        state[_WORK] += before >> 2
        if state[_WORK] <= pause and 20 * left > 19 * before:
            reals[_LIMIT] = max(reals[_LIMIT], least) * 1.15


@subkernel
def _make_clique(graph: _Quotient, v: int, state: Longs) -> None:
    """List v's neighbours. The cliques that it was in are part of this one."""
    starts, lengths, cliques, items, counts = graph[:5]
    met, end, size = graph.met, state[_USED], 0
    met[v] = v
    for i in range(cliques[v] + 1):
        first, last = starts[v] + i, starts[v] + lengths[v]
        if i < cliques[v]:
            clique = items[first]
            first, last = starts[clique], starts[clique] + lengths[clique]
            graph.parents[clique] = v
        for item in range(first, last):
            u = items[item]
            if counts[u] > 0 and met[u] != v:
                items[end], met[u], graph.passes[u] = u, v, state[_PASS]
                size += counts[u]
                end += 1
    starts[v], lengths[v], graph.sizes[v] = state[_USED], end - state[_USED], size
    state[_USED] = end


@subkernel
def _update_neighbours(graph: _Quotient, v: int, state: Longs) -> None:
    """Drop from their lists what v's clique covers, and count their neighbours outside it."""
    starts, lengths, cliques, items, counts, _, sizes, outside, parents, met = graph[:10]
    for i in range(starts[v], starts[v] + lengths[v]):
        u = items[i]
        for item in range(starts[u], starts[u] + cliques[u]):
            clique = items[item]
            rest = outside[clique] if met[clique] == v else sizes[clique]
            outside[clique], met[clique] = rest - counts[u], v
    for i in range(starts[v], starts[v] + lengths[v]):
        u = items[i]
        first = end = starts[u]
        others = total = 0
        for item in range(first, first + cliques[u]):
            clique = items[item]
            if parents[clique] < 0 and outside[clique] == 0:
                parents[clique] = v
            elif parents[clique] < 0:
                items[end], others, total = clique, others + outside[clique], total + clique
                end += 1
        split = end
        for item in range(first + cliques[u], first + lengths[u]):
            x = items[item]
            if counts[x] > 0 and met[x] != v:
                items[end], others, total = x, others + counts[x], total + x
                end += 1
        state[_WORK] += 2 * lengths[u] + 4
        if others == 0:  # It can go with v, at no cost.
            sizes[v] -= counts[u]
            _merge(graph, v, u)
            continue
        # There is room, since the list has lost v or one of v's cliques.
        items[end] = items[split]
        items[split], cliques[u], lengths[u] = v, split + 1 - first, end + 1 - first
        bucket = total & (len(graph.buckets) - 1)
        graph.scores[u], graph.hashes[u] = others, bucket
        graph.next_in_bucket[u], graph.buckets[bucket] = graph.buckets[bucket], u


@subkernel
def _merge_twins(graph: _Quotient, v: int, state: Longs) -> None:
    """Merge those of v's neighbours that have equal lists, and score the rest."""
    starts, lengths, _, items, counts = graph[:5]
    marks, following, end = graph.marks, graph.next_in_bucket, starts[v]
    for i in range(starts[v], starts[v] + lengths[v]):
        u = items[i]
        if counts[u] == 0:
            continue
        twin, mark = graph.buckets[graph.hashes[u]], v * len(counts) + u + 1
        # A bucket has the last first, so those ahead of u are the ones that are yet to come.
        if twin != u:
            for item in range(starts[u], starts[u] + lengths[u]):
                marks[items[item]] = mark
        while twin != u:
            same = counts[twin] > 0 and lengths[twin] == lengths[u]
            for item in range(starts[twin], starts[twin] + lengths[twin] * same):
                same &= marks[items[item]] == mark
            if same:
                _merge(graph, u, twin)
            twin = following[twin]
            state[_WORK] += 1
        items[end] = u
        end += 1
    lengths[v] = end - starts[v]
    for i in range(starts[v], end):
        u = items[i]
        inside = float(graph.sizes[v] - counts[u])  # These are joined already.
        degree = inside + graph.scores[u]
        graph.scores[u] = (degree * degree - inside * inside) / counts[u]
        graph.buckets[graph.hashes[u]] = -1


@subkernel
def _merge(graph: _Quotient, kept: int, other: int) -> None:
    graph.counts[kept] += graph.counts[other]
    graph.counts[other] = 0
    graph.rings[kept], graph.rings[other] = graph.rings[other], graph.rings[kept]
