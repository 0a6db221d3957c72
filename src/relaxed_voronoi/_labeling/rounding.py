"""From lengths on the edges to labels, by the paper's methods."""

import numpy as np

from .._clustering.on_graphs.run import Instance, run_method
from .._graph.adjacency import Adjacency, adjacency_of
from .._graph.graph import Graph
from .._graph.names import Names
from .._graph.network import Network
from .._graph.terminals import Terminals
from .._runtime.arrays import Floats, Ints
from .problem import Problem

ROUNDINGS = ("ckr", "fhrt", "doubling", "connected")


def rounded(problem: Problem, lengths: Floats, method: str, seed: int) -> Ints:
    """Round a solution of the relaxation, given as the lengths of the edges.

    Those leave no two terminals closer than their labels. An edge between each two makes the
    distances equal, and so gives the extension of the labels' metric that the paper rounds.
    """
    tails, heads, _ = problem.edges
    first, second = np.triu_indices(problem.label_count, 1)
    extension = adjacency_of(
        problem.graph.size,
        np.concatenate([tails, problem.terminals[first]]),
        np.concatenate([heads, problem.terminals[second]]),
        np.concatenate([lengths, problem.apart(first, second)]),
    )
    return cells(extension, problem.terminals, method, seed)


def cells(graph: Adjacency, terminals: Ints, method: str, seed: int) -> Ints:
    """One draw of a method's clusters. Where no terminal is reached, label 0."""
    positions = np.arange(len(terminals), dtype=np.int32)
    instance = Instance(
        Graph(Network.of(graph), Names(range(graph.size))),
        Terminals(terminals, positions, positions),
    )
    return np.maximum(run_method(instance, method, seed).clusters.labels, 0)
