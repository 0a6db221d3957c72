"""Seeded networks to measure on. Each maker gives a `Graph` and its terminals."""

import dataclasses
import math

import numpy as np
from scipy.sparse import coo_array

import relaxed_voronoi as rv


def _network(size, tails, heads, weights, terminals):
    graph = rv.as_graph(coo_array((weights.astype(float), (tails, heads)), (size, size)))
    return graph, np.random.default_rng(1).choice(size, terminals, replace=False)


def _lattice(size):
    side = math.isqrt(size)
    cells = np.arange(side * side, dtype=np.int32).reshape(side, side)
    tails = np.concatenate([cells[:, :-1].ravel(), cells[:-1].ravel()])
    return side * side, tails, np.concatenate([cells[:, 1:].ravel(), cells[1:].ravel()])


def roads(size, terminals, shuffled=False):
    """A lattice that has lost 30% of its edges, for a mean degree of 2.8, with uneven lengths."""
    rng = np.random.default_rng(0)
    size, tails, heads = _lattice(size)
    kept = rng.random(len(tails)) < 0.7
    lengths = np.ceil(rng.lognormal(3, 0.7, int(kept.sum())))
    number = rng.permutation(size) if shuffled else np.arange(size, dtype=np.int32)
    return _network(size, number[tails[kept]], number[heads[kept]], lengths, terminals)


def grid(size, terminals, orders=0):
    """A full lattice, with weights that are equal or spread over orders of magnitude."""
    size, tails, heads = _lattice(size)
    weights = 10 ** np.random.default_rng(0).uniform(0, orders, len(tails))
    return _network(size, tails, heads, weights, terminals)


def expander(size, terminals, degree=8):
    rng = np.random.default_rng(0)
    tails, heads = rng.integers(size, size=(2, size * degree // 2))
    return _network(size, tails, heads, rng.integers(1, 100, len(tails)), terminals)


def path(size, terminals, pieces=1):
    tails = np.flatnonzero(np.arange(1, size) % (size // pieces))
    weights = np.random.default_rng(0).uniform(1, 2, len(tails))
    return _network(size, tails, tails + 1, weights, terminals)


def star(size, terminals, rim=False):
    """A hub with leaves, which a rim may join into a wheel."""
    leaves = np.arange(1, size)
    tails, heads = np.zeros_like(leaves), leaves
    if rim:
        tails, heads = np.concatenate([tails, leaves]), np.concatenate([heads, np.roll(leaves, 1)])
    weights = np.random.default_rng(0).uniform(1, 2, len(tails))
    return _network(size, tails, heads, weights, terminals)


def town(size, zones):
    """`roads` with a tenth of its streets one-way, and closed zones that each join three junctions.

    Its vertices have coordinates, and its terminals are the zones.
    """
    rng = np.random.default_rng(0)
    size, tails, heads = _lattice(size)
    side, kept = math.isqrt(size), rng.random(len(tails)) < 0.75
    homes = rng.choice(size - side - 1, zones, replace=False)
    tails = np.concatenate([tails[kept], np.tile(size + np.arange(zones), 3)])
    heads = np.concatenate([heads[kept], homes, homes + 1, homes + side])
    lengths = np.tile(np.ceil(rng.lognormal(3, 0.7, len(tails))), 2)
    ends = np.concatenate([tails, heads]), np.concatenate([heads, tails])
    real = (rng.random(len(lengths)) > 0.05) | (np.maximum(*ends) >= size)
    arcs = coo_array((lengths[real], (ends[0][real], ends[1][real])), (size + zones,) * 2)
    terminals = size + np.arange(zones)
    graph = rv.as_graph(arcs, directed=True, no_through=terminals)
    places = np.column_stack(np.divmod(np.concatenate([np.arange(size), homes]), side))
    return dataclasses.replace(graph, coordinates=places.astype(float)), terminals
