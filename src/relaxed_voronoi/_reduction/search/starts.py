"""Where a search begins: the paper's methods, or a junction beside each closed terminal."""

from typing import NamedTuple

import numpy as np

from ..._clustering.methods.table import Clusters
from ..._clustering.on_graphs.ground import Ground
from ..._clustering.on_graphs.run import Instance, run_method
from ..._clustering.on_graphs.tree import Forest, require_forest, rooted_forest, tree_clusters
from ..._graph.graph import network, two_way
from ..._graph.network import Network
from ..._paths.dijkstra import search_from
from ..._runtime.arrays import Ints, ints
from ..minor import induced_minor
from ..stretches import Truth
from .editor import Terrain
from .goal import Candidate
from .landmarks import connections

_UNIFORM_MAGNITUDES = 1.2, 1.5, 1.1, 2.0, 3.0


class Start(NamedTuple):
    method: str
    seed: int | tuple[int, int]
    magnitude: float | None = None
    root: int | None = None


def list_starts(instance: Instance, seed: int) -> list[Start]:
    """The most important first. The first of each method is what a call by its name gives."""
    graph, terminals = two_way(instance.graph), instance.terminals.vertices
    starts = [Start("voronoi", seed), Start("log-k", seed), Start("connected", seed)]
    if isinstance(rooted_forest(graph), Forest):
        starts.insert(1, Start("tree", seed))
        if instance.constraints is None:
            roots = np.random.default_rng(seed).choice(terminals, 4).tolist()
            starts += [Start("tree", seed, root=root) for root in roots]
    starts += [Start("custom", (seed, i), size) for i, size in enumerate(_UNIFORM_MAGNITUDES)]
    return starts + [Start(name, (seed, i)) for i in (1, 2) for name in ("log-k", "connected")]


def try_start(instance: Instance, truth: Truth, start: Start) -> Candidate:
    if start.root is not None:
        forest = require_forest(instance.graph, start.root)
        clusters, _ = tree_clusters(forest, instance.terminals.vertices)
    elif start.magnitude is not None:
        order = np.random.default_rng(start.seed).permutation(len(instance.terminals.slots))
        clusters = run_method(instance, start.method, start.seed, order, start.magnitude).clusters
    else:
        clusters = run_method(instance, start.method, start.seed).clusters
    minor = induced_minor(network(instance.graph), instance.kept, clusters, instance.nearest_kept)
    return Candidate(instance.kept, clusters.labels, minor, truth.measure(minor))


def beside_closed(terrain: Terrain, truth: Truth, kept: Ints, most: int, seed: int) -> Candidate:
    """On the skeleton: `kept`, and up to `most` junctions in closed terminals' cells."""
    arrays, closed = terrain.skeleton.network, terrain.skeleton.closed
    graph, constraints = arrays.two_way, terrain.skeleton.constraints
    # A junction in a corner that one-way streets cut off would lose the routes through its cell.
    linked = connections(terrain.landmarks)
    suitable = ~closed & (2 * linked > linked[~closed].max(initial=0))
    near = search_from(graph, sources := ints(np.flatnonzero(suitable)))
    zones = kept[closed[kept] & (near.distance[kept] < np.inf)]
    chosen = sources[near.origin[zones]]
    groups, first = np.unique(constraints.group[chosen], return_index=True)
    chosen = chosen[first[~np.isin(groups, constraints.group[kept])]]
    chosen = np.sort(np.random.default_rng(seed).permutation(chosen)[:most])
    kept = ints(np.concatenate([kept, chosen]))
    # So a cell grows through a closed vertex only where there is no other way.
    toll = (closed[graph.tails()] | closed[graph.heads]) * (graph.weights.sum() or 1.0)
    tolled = Network.of(graph._replace(weights=graph.weights + toll))
    labels = Ground.of(tolled, kept, constraints).nearest.terminal[constraints.group]
    clusters = Clusters(labels, np.full(graph.size, np.inf))
    minor = induced_minor(arrays, kept, clusters, search_from(graph, kept).distance)
    return Candidate(kept, labels, minor, truth.measure(minor))
