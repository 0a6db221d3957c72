import numpy as np
import pytest
from graphs import grid, random_connected
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import two_way
from relaxed_voronoi._labeling import maxflow
from relaxed_voronoi._runtime.progress import Deadline


def scipy_flow(tails, heads, capacities, excess):
    size = len(excess)
    vertices = np.arange(size)
    rows = np.r_[tails, np.full(size, size), vertices].astype(np.int32)
    columns = np.r_[heads, vertices, np.full(size, size + 1)].astype(np.int32)
    values = np.r_[capacities, np.maximum(excess, 0), np.maximum(-excess, 0)].astype(np.int32)
    network = csr_array((values, (rows, columns)), (size + 2, size + 2))
    return maximum_flow(network, size, size + 1).flow_value


@pytest.mark.parametrize("steps", [7, 2**22], ids=["resumed", "at once"])
@pytest.mark.parametrize("seed", range(40))
def test_both_cuts_weigh_what_scipy_can_push(seed, steps, monkeypatch):
    monkeypatch.setattr(maxflow, "STEPS_PER_CALL", steps)
    rng = np.random.default_rng(seed)
    matrix = grid(18) if seed % 2 else random_connected(rng, 200, 10 * seed)
    graph = two_way(rv.as_graph(matrix))
    tails, heads = graph.tails(), graph.heads
    network = maxflow.empty_network(graph, maxflow.reverse_arcs(graph))
    for density in (0.03, 0.3, 1):  # One workspace serves them all.
        capacities = rng.integers(0, 9, len(heads))
        excess = rng.integers(-20, 21, graph.size) * (rng.random(graph.size) < density)
        network.residual[:], network.excess[:] = capacities, excess
        assert maxflow.saturate(network, np.arange(graph.size, dtype=np.int32), Deadline(None))
        flow = scipy_flow(tails, heads, capacities, excess)
        for inside in (network.side == maxflow.SOURCE, network.side != maxflow.SINK):
            crossing = capacities[inside[tails] & ~inside[heads]].sum()
            assert crossing + np.maximum(np.where(inside, -excess, excess), 0).sum() == flow
