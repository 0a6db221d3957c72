"""Elimination without weights, and without adding an arc: the quotient graph.

The neighbours of a vertex that has gone are a clique, and one list stands for all its arcs.
Vertices that come to have the same neighbours are merged, and go together as one *front*.
"""

from typing import NamedTuple

import numpy as np

from ..._runtime.arrays import Bools, Floats, Ints, Longs
from ..._runtime.kernel import subkernel


class Quotient(NamedTuple):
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
    #: Chains of vertices whose lists have one hash, and marks for comparing two lists.
    next_in_bucket: Ints
    hashes: Ints
    marks: Longs
    #: About how many arcs its going would add, and less if it stands for many vertices.
    scores: Floats
    #: Which vertices have a neighbour in another thread's part. They are not merged.
    shared: Bools


def quotient_of(starts: Longs, heads: Ints) -> Quotient:
    size, degrees = len(starts) - 1, np.diff(starts).astype(np.int32)
    items = np.empty(4 * len(heads) + 2 * size, np.int32)
    items[: len(heads)] = heads
    cliques, sizes, outside, passes, following, hashes = np.zeros((6, size), np.int32)
    parents, met = np.full((2, size), -1, np.int32)
    counts, rings = np.ones(size, np.int32), np.arange(size, dtype=np.int32)
    return Quotient(
        *(starts[:-1].copy(), degrees, cliques, items, counts, rings),
        *(sizes, outside, parents, met, passes, following, hashes),
        marks=np.zeros(size, np.int64),
        scores=degrees.astype(np.float64) ** 2,
        shared=np.zeros(size, np.bool_),
    )


@subkernel
def make_clique(graph: Quotient, v: int, used: int, turn: int) -> int:
    """List v's neighbours after the `used` items; returns the end. It swallows v's cliques."""
    starts, lengths, cliques, items, counts = graph[:5]
    met, end, size = graph.met, used, 0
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
                items[end], met[u], graph.passes[u] = u, v, turn
                size += counts[u]
                end += 1
    starts[v], lengths[v], graph.sizes[v] = used, end - used, size
    return end


@subkernel
def update_neighbours(graph: Quotient, v: int, buckets: Ints) -> int:
    """Drop from their lists what v's clique covers, and count their neighbours outside it.

    Returns the steps taken, as `merge_twins` does.
    """
    starts, lengths, cliques, items, counts, _, sizes, outside, parents, met = graph[:10]
    work = 0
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
        work += 2 * lengths[u] + 4
        if others == 0:  # It can go with v, at no cost.
            sizes[v] -= counts[u]
            _merge(graph, v, u)
            continue
        # There is room, since the list has lost v or one of v's cliques.
        items[end] = items[split]
        items[split], cliques[u], lengths[u] = v, split + 1 - first, end + 1 - first
        bucket = total & (len(buckets) - 1)
        graph.scores[u], graph.hashes[u] = others, bucket
        graph.next_in_bucket[u], buckets[bucket] = buckets[bucket], u
    return work


@subkernel
def merge_twins(graph: Quotient, v: int, buckets: Ints) -> int:
    """Merge those of v's neighbours that have equal lists, and score the rest."""
    starts, lengths, _, items, counts = graph[:5]
    marks, following, end, work = graph.marks, graph.next_in_bucket, starts[v], 0
    for i in range(starts[v], starts[v] + lengths[v]):
        u = items[i]
        if counts[u] == 0:
            continue
        twin, mark = u if graph.shared[u] else buckets[graph.hashes[u]], v * len(counts) + u + 1
        # A bucket has the last first, so those ahead of u are the ones that are yet to come.
        if twin != u:
            for item in range(starts[u], starts[u] + lengths[u]):
                marks[items[item]] = mark
        while twin != u:
            same = counts[twin] > 0 and lengths[twin] == lengths[u] and not graph.shared[twin]
            for item in range(starts[twin], starts[twin] + lengths[twin] * same):
                same &= marks[items[item]] == mark
            if same:
                _merge(graph, u, twin)
            twin = following[twin]
            work += 1
        items[end] = u
        end += 1
    lengths[v] = end - starts[v]
    for i in range(starts[v], end):
        u = items[i]
        degree = graph.sizes[v] - counts[u] + graph.scores[u]
        graph.scores[u] = degree * degree / np.sqrt(np.float64(counts[u]))
        buckets[graph.hashes[u]] = -1
    return work


@subkernel
def _merge(graph: Quotient, kept: int, other: int) -> None:
    graph.counts[kept] += graph.counts[other]
    graph.counts[other] = 0
    graph.rings[kept], graph.rings[other] = graph.rings[other], graph.rings[kept]
