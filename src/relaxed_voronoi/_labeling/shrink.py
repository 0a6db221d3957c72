"""Contractions that keep an optimum of 0-extension, and of its relaxations, under any metric."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._runtime.arrays import Floats, Ints, ints
from .._runtime.progress import Deadline, report
from .maxflow import SINK, SOURCE, Network, empty_network, saturate
from .problem import Problem, components, summed

#: Rounds of contraction end when no more than this share of the vertices could go.
_WORTH_A_ROUND = 0.01


class Shrunk(NamedTuple):
    problem: Problem
    #: The vertex of `problem` that each original vertex went into.
    merged_into: Ints
    #: For each terminal, the least weight that cuts it off from all others. 0 if not known.
    isolating_cuts: Floats


def shrink(problem: Problem, deadline: Deadline) -> Shrunk:
    merged_into = np.arange(problem.graph.size, dtype=np.int32)
    cuts = np.zeros(problem.label_count)
    if problem.assignment.size:
        return Shrunk(problem, merged_into, cuts)
    report("Shrinking the graph")
    problem, merged_into = _contract_dominant_edges(problem, merged_into, deadline)
    owner = None if deadline.passed() else _isolate(problem, deadline.part(0.5))
    if owner is not None and not deadline.passed():
        inside = np.flatnonzero(owner >= 0)
        problem, step = contract(problem, ints(inside), problem.terminals[owner[inside]])
        cuts = problem.degrees[problem.terminals]
        problem, merged_into = _contract_dominant_edges(problem, step[merged_into], deadline)
    return Shrunk(problem, merged_into, cuts)


def contract(problem: Problem, vertices: Ints, partners: Ints) -> tuple[Problem, Ints]:
    """Merge each of `vertices` with its partner. Edges that become parallel add up."""
    size, merged_into = components(problem.graph.size, vertices, partners)
    tails, heads, weights = problem.edges
    graph = summed(size, merged_into[tails], merged_into[heads], weights)
    terminals, costs = merged_into[problem.terminals], problem.assignment
    if costs.size:
        costs = np.zeros((size, problem.label_count))
        np.add.at(costs, merged_into, problem.assignment)
    return replace(problem, graph=graph, terminals=terminals, assignment=costs), merged_into


def _contract_dominant_edges(
    problem: Problem, merged_into: Ints, deadline: Deadline
) -> tuple[Problem, Ints]:
    """Merge each free vertex along an edge that weighs as much as all its others together.

    By the triangle inequality, taking that neighbour's label costs the other edges no more than
    it saves on this one. Dead ends and chains go this way. Each vertex follows one edge and
    terminals follow none, so no two terminals meet.
    """
    while not deadline.passed():
        graph = problem.graph
        tails = graph.tails()
        dominant = (2 * graph.weights >= problem.degrees[tails]) & (problem.pinned[tails] < 0)
        arcs = np.flatnonzero(dominant)
        arcs = arcs[np.diff(tails[arcs], prepend=-1) > 0]  # The first of each vertex.
        if len(arcs) <= _WORTH_A_ROUND * graph.size:
            break
        problem, step = contract(problem, tails[arcs], graph.heads[arcs])
        merged_into = step[merged_into]
    return problem, merged_into


def _isolate(problem: Problem, deadline: Deadline) -> Ints | None:
    """The terminal whose least isolating cut holds each vertex, or -1. None if time ran out.

    Such a cut carries a flow from its terminal that fills it, so whatever labels its inside has
    cost at least as much as the terminal's own (Dahlhaus et al., 1994, for the uniform metric).
    All k cuts take log k + 1 flows (Li and Panigrahi, 2020): one for each bit of the label
    confines the cuts to disjoint regions, and the last finds them there.
    """
    graph, terminals, count = problem.graph, problem.terminals, problem.label_count
    network = empty_network(graph, problem.reverse)
    owner = np.zeros(graph.size, np.int32)
    for bit in range((count - 1).bit_length()):
        excess = np.zeros(graph.size)
        excess[terminals] = np.where(np.arange(count) >> bit & 1, np.inf, -np.inf)
        if not _cut(network, graph.weights, excess, deadline):
            return None
        owner[network.side == SOURCE] |= 1 << bit
    tails = graph.tails()
    within = (owner[tails] == owner[graph.heads]) & (owner[tails] < count)
    excess = -np.bincount(tails, graph.weights * ~within, graph.size).astype(np.float64)
    excess[terminals] = np.inf
    if not _cut(network, graph.weights * within, excess, deadline):
        return None
    return ints(np.where((network.side != SINK) & (owner < count), owner, -1))


def _cut(network: Network, capacities: Floats, excess: Floats, deadline: Deadline) -> bool:
    network.residual[:], network.excess[:] = capacities, excess
    everything = np.arange(len(excess), dtype=np.int32)
    return not deadline.passed() and saturate(network, everything, deadline)
