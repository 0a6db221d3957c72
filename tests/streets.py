"""Small networks with one-way streets, closed vertices, regions and groups, and plain checks."""

from typing import NamedTuple

import numpy as np
from graphs import grid, random_connected
from minors import touching
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

import relaxed_voronoi as rv
from relaxed_voronoi._clustering.on_graphs.run import Instance, instance_of
from relaxed_voronoi._graph.constraints import Constraints

KINDS = "two-way", "directed", "closed", "directed closed", "bound", "directed closed bound"


class Streets(NamedTuple):
    arcs: csr_array
    directed: bool
    terminals: np.ndarray
    closed: np.ndarray
    constraints: Constraints | None

    @property
    def graph(self):
        return rv.as_graph(self.arcs, directed=self.directed, no_through=self.closed.tolist())

    @property
    def instance(self):
        plain = instance_of(self.graph, self.terminals)
        return Instance(plain.graph, plain.terminals, constraints=self.constraints)


def streets(kind, seed, size=49, count=12, switches=False):
    """Connected where direction is ignored, with whole weights, of which some are 0.

    With `switches`, a group's edges are two-way and 0 long, so that any goal can be met.
    """
    rng = np.random.default_rng(seed)
    side = round(size**0.5)
    edges = (grid(side) if seed == 0 else random_connected(rng, side**2, size // 2)).tocoo()
    size, (tails, heads), weights = side**2, edges.coords, edges.data
    terminals = rng.choice(size, count, replace=False).astype(np.int32)
    constraints = _constraints(rng, size, tails, heads, terminals) if "bound" in kind else None
    group = constraints.group if constraints and switches else np.arange(size)
    if "directed" in kind:
        turned = np.triu(rng.integers(6, size=(size, size)))
        real = (turned + turned.T)[tails, heads] != (tails < heads)
        real |= group[tails] == group[heads]
        tails, heads = tails[real], heads[real]
        weights = weights[real] + (rng.random(len(tails)) < 0.3)
    closed = np.union1d(terminals[1:], rng.choice(size, 2)) if "closed" in kind else terminals[:0]
    closed = closed[np.bincount(group)[group[closed]] == 1]
    arcs = csr_array((weights * (group[tails] != group[heads]), (tails, heads)), (size, size))
    return Streets(arcs, "directed" in kind, terminals, closed, constraints)


def _constraints(rng, size, tails, heads, terminals):
    colour = np.arange(size) * 3 // size + (rng.random(size) < 0.05)
    inside = colour[tails] == colour[heads]
    region, group = pieces(size, tails[inside], heads[inside]), np.arange(size)
    for e in rng.permutation(np.flatnonzero(inside))[: size // 4]:
        merged = np.where(group == group[tails[e]], group[heads[e]], group)
        group = merged if len(set(merged[terminals])) == len(terminals) else group
    anchors = np.unique(region, return_index=True)[1]
    anchors = anchors[~np.isin(region[anchors], region[terminals])]
    group = np.unique(group, return_inverse=True)[1]
    return Constraints(*(array.astype(np.int32) for array in (region, group, anchors)))


def pieces(size, tails, heads):
    edges = csr_array((np.ones(len(tails)), (tails, heads)), (size, size))
    return connected_components(edges, directed=False)[1]


def distances(arcs, closed):
    """All pairs. A closed vertex has a twin at which its incoming arcs end."""
    size, arcs = arcs.shape[0], arcs.tocoo()
    arrival = np.arange(size, dtype=np.int32)  # SciPy 1.13 searches no wider indices.
    arrival[closed] += size
    split = csr_array((arcs.data, (np.int32(arcs.row), arrival[arcs.col])), (2 * size, 2 * size))
    table = dijkstra(split, indices=range(size))[:, arrival]
    np.fill_diagonal(table, 0)
    return table


def verified_tables(case, kept, labels, minor, whole=False):
    """Assert that this is a minor of the streets. Gives the terminals' true and reduced tables."""
    count, size, (tails, heads) = len(case.terminals), len(labels), case.arcs.tocoo().coords
    assert np.array_equal(kept[:count], case.terminals)
    assert np.array_equal(labels[kept], np.arange(len(kept)))
    assert labels.min() == 0
    inside = labels[tails] == labels[heads]
    assert pieces(size, tails[inside], heads[inside]).max() + 1 == len(kept)
    if case.constraints:
        assert np.array_equal(case.constraints.region[kept][labels], case.constraints.region)
        group = case.constraints.group
        assert len(set(zip(group, labels, strict=True))) == group.max() + 1

    true = distances(case.arcs, case.closed)[np.ix_(kept, kept)]
    starts, ends, weights = minor.forward
    real = weights < np.inf
    a, b, weights = (
        np.repeat(np.arange(len(kept)), np.diff(starts))[real],
        ends[real],
        weights[real],
    )
    possible = touching(case.arcs, labels) | touching(case.arcs.T, labels)
    possible, joined = {arc for arc in possible if true[arc] < np.inf}, set(zip(a, b, strict=True))
    assert joined == possible if whole else joined <= possible
    assert np.array_equal(weights, true[a, b])
    closed = np.flatnonzero(np.isin(kept, case.closed))
    assert np.array_equal(np.flatnonzero(minor.closed), closed)
    reduced = distances(csr_array((weights, (a, b)), true.shape), closed)
    return true[:count, :count], reduced[:count, :count]


def distortion(true, reduced):
    longer = reduced > true
    with np.errstate(divide="ignore"):
        return (reduced[longer] / true[longer]).max(initial=1)


def total_stretch(true, reduced, demand):
    made = (demand > 0) & (true < np.inf)
    return (demand[made] @ reduced[made]) / (demand[made] @ true[made])
