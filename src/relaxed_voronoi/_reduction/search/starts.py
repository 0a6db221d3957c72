"""Where a search begins: the paper's methods, each audited exactly."""

from typing import NamedTuple

import numpy as np

from ..._clustering.on_graphs.run import Instance, run_method
from ..._clustering.on_graphs.tree import Forest, require_forest, rooted_forest, tree_clusters
from ..._graph.graph import two_way
from ..._graph.network import Network
from ..minor import induced_minor
from ..stretches import Truth
from .goal import Candidate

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
        roots = np.random.default_rng(seed).choice(terminals, 4).tolist()
        starts.insert(1, Start("tree", seed))
        starts += [Start("tree", seed, root=root) for root in roots]
    starts += [Start("custom", (seed, i), size) for i, size in enumerate(_UNIFORM_MAGNITUDES)]
    return starts + [Start(name, (seed, i)) for i in (1, 2) for name in ("log-k", "connected")]


def try_start(instance: Instance, truth: Truth, start: Start) -> Candidate:
    graph, terminals = two_way(instance.graph), instance.terminals.vertices
    if start.root is not None:
        clusters, _ = tree_clusters(require_forest(instance.graph, start.root), terminals)
    elif start.magnitude is not None:
        order = np.random.default_rng(start.seed).permutation(len(instance.terminals.slots))
        clusters = run_method(instance, start.method, start.seed, order, start.magnitude).clusters
    else:
        clusters = run_method(instance, start.method, start.seed).clusters
    minor = induced_minor(graph, terminals, clusters, instance.nearest.distance)
    return Candidate(terminals, clusters.labels, minor, truth.measure(Network.of(minor)))
