"""Draws of a method, as the stretch that each gives to a fixed list of pairs."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._graph.globe import arc_lengths
from .._graph.graph import two_way
from .._graph.network import Network
from .._paths.pairs import pair_distances
from .._paths.table import distance_table
from .._runtime.arrays import Floats, Ints, ints
from .._runtime.workers import blocks
from .methods.table import Clusters, draw
from .on_graphs.run import Instance, run_method
from .on_points.boxes import CHEBYSHEV, MANHATTAN, SPHERE
from .on_points.coordinates import CoordinateSpace
from .on_points.metric import TableSpace

#: Up to this many points, all pairs are measured; beyond, each point and its nearest few.
MOST_FOR_ALL_PAIRS = 500
NEIGHBOURS = 10
#: Beyond this many terminals, each draw works out the distances that it needs.
_MOST_FOR_TABLE = 2000
_POWERS = {MANHATTAN: 1, CHEBYSHEV: np.inf}


class Recipe(NamedTuple):
    method: str
    order: Any
    magnitudes: Any
    distance: str


class Pairs(NamedTuple):
    a: Ints
    b: Ints
    lengths: Floats
    kind: str


@dataclass(frozen=True, eq=False)
class GraphSampler:
    space: Instance
    pairs: Pairs
    table: Floats | None

    @classmethod
    def of(cls, instance: Instance) -> "GraphSampler":
        """A trip's stretch is a mean of its edges' stretches, so the worst pair is an edge."""
        graph, terminals = two_way(instance.graph), instance.terminals.vertices
        a, b, lengths = graph.edges()
        reached = instance.nearest.distance[a] < np.inf
        few = len(terminals) <= _MOST_FOR_TABLE
        table = distance_table(Network.of(graph), terminals) if few else None
        return cls(instance, Pairs(a[reached], b[reached], lengths[reached], "edges"), table)

    def clusters(self, recipe: Recipe, seed: Any) -> Clusters:
        return run_method(self.space, recipe.method, seed, *recipe[1:]).clusters

    def apart(self, i: Ints, j: Ints, bounds: Floats) -> Floats:
        """The distances between these terminals, which are at most `bounds`."""
        if self.table is not None:
            return self.table[i, j]
        graph, terminals = two_way(self.space.graph), self.space.terminals.vertices
        keys = np.minimum(i, j).astype(np.int64) * len(terminals) + np.maximum(i, j)
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        ends = terminals[i[first]], terminals[j[first]]
        nearest = self.space.nearest.distance
        return pair_distances(Network.of(graph), *ends, bounds[first], nearest)[inverse]


@dataclass(frozen=True, eq=False)
class PointSampler:
    space: CoordinateSpace | TableSpace
    pairs: Pairs
    table: Floats | None

    @classmethod
    def of(cls, space: CoordinateSpace | TableSpace) -> "PointSampler":
        size = (space.distances if isinstance(space, TableSpace) else space.points).shape[0]
        if size <= MOST_FOR_ALL_PAIRS:
            (a, b), kind = np.triu_indices(size, 1), "all pairs"
        else:
            ends = np.sort(_near_neighbours(space), axis=0).astype(np.int64)
            (a, b), kind = np.divmod(np.unique(ends[0] * size + ends[1]), size), "near neighbours"
        lengths = _between(space, ints(a), ints(b))
        real = (a != b) & (lengths < np.inf)
        sites, table = space.terminals.vertices, None
        if (count := len(sites)) <= _MOST_FOR_TABLE:
            table = _between(space, sites.repeat(count), np.tile(sites, count)).reshape(count, -1)
        return cls(space, Pairs(ints(a[real]), ints(b[real]), lengths[real], kind), table)

    def clusters(self, recipe: Recipe, seed: Any) -> Clusters:
        labels = self.space.labels(draw(self.space, recipe.method, seed, *recipe[1:3]))
        images = self.space.terminals.vertices[labels]
        return Clusters(labels, _between(self.space, images, ints(np.arange(len(labels)))))

    def apart(self, i: Ints, j: Ints, _: Floats) -> Floats:
        if self.table is not None:
            return self.table[i, j]
        terminals = self.space.terminals.vertices
        return _between(self.space, terminals[i], terminals[j])


def _between(space: CoordinateSpace | TableSpace, a: Ints, b: Ints) -> Floats:
    if isinstance(space, TableSpace):
        return space.distances[a, b]
    points, lengths = space.points, np.empty(len(a))
    for some in blocks(len(a), 2**18 // points.shape[1] + 1):
        gaps = points.take(a[some], axis=0) - points.take(b[some], axis=0)
        lengths[some] = np.linalg.norm(gaps, _POWERS.get(space.norm, 2), axis=1)
    return arc_lengths(lengths) if space.norm == SPHERE else lengths


def _near_neighbours(space: CoordinateSpace | TableSpace) -> Ints:
    """Two rows of ends. A point's own copies, which tell nothing, do not crowd out the others."""
    if isinstance(space, TableSpace):
        rows, near = np.arange(space.distances.shape[0]), []
        for some in blocks(len(rows), 128):
            strip = space.distances[rows[some], :]
            strip[strip == 0] = np.inf
            near.append(ints(strip.argpartition(NEIGHBOURS, axis=1)[:, :NEIGHBOURS]))
        return ints([rows.repeat(NEIGHBOURS), np.concatenate(near).ravel()])
    from scipy.spatial import KDTree

    distinct, rows = np.unique(space.points, axis=0, return_index=True)
    count = min(NEIGHBOURS + 1, len(rows))
    found = KDTree(distinct).query(distinct, count, p=_POWERS.get(space.norm, 2))[1]
    return ints([rows.repeat(count), rows[found.ravel()]])
