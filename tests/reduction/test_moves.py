"""Moves on their own, by the ten thousand: a fault that is rare in a search is common here."""

import numba
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra, minimum_spanning_tree

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import network
from relaxed_voronoi._reduction.search.cells import heal, new_cells, settle_cells
from relaxed_voronoi._reduction.search.moves import _extend
from relaxed_voronoi._reduction.search.skeleton import Skeleton
from relaxed_voronoi._reduction.search.tally import new_tally


@numba.njit
def shake(graph, cells, tally, paths, lengths, after):
    """Two clusters grow at once, each along its own path. Each such move is noted and undone."""
    for i in range(len(after)):
        for j in i - 1, i:
            if not cells.vertices[paths[j, 0]].moved and lengths[j] > 1:
                _extend(cells, tally, paths[j], 0, lengths[j] - 1)
        healed = heal(graph, cells, tally)
        for v in range(len(cells.vertices)):
            after[i, v] = cells.vertices[v].label if healed else cells.vertices[v].before
        settle_cells(cells, tally, False)


def random_paths(matrix, rng):
    """Shortest paths under random weights, padded, and their lengths."""
    size = matrix.shape[0]
    noisy = csr_array((rng.random(matrix.nnz) ** 3, matrix.indices, matrix.indptr))
    before = dijkstra(noisy, return_predecessors=True)[1]
    sources, ends = np.nonzero(before >= 0)
    steps = [ends]
    for _ in range(size):
        steps.append(np.where(steps[-1] >= 0, before[sources, np.maximum(steps[-1], 0)], -1))
    paths = rng.permutation(np.column_stack(steps)).astype(np.int32)
    return paths, (paths >= 0).sum(axis=1)


def test_no_move_leaves_a_cluster_in_pieces():
    size, changes = 100, 0
    for seed in range(3):
        rng, lattice = np.random.default_rng(seed), rv.grid((10, 10)).to_scipy()
        lattice.data = rng.random(lattice.nnz)
        sparse = minimum_spanning_tree(lattice) + lattice * (lattice > 0.8)
        graph = rv.as_graph(sparse + sparse.T)
        arrays, matrix = network(graph), graph.to_scipy()
        kept = rng.choice(size, 6, replace=False).astype(np.int32)
        skeleton = Skeleton.of(arrays, np.arange(size, dtype=np.int32), np.ones(size, bool), None)
        cells = new_cells(skeleton, rv.partition(graph, kept, method="voronoi").labels, kept)
        paths, lengths = random_paths(matrix, rng)
        after = np.empty((len(paths), size), np.int32)
        shake(arrays.two_way, cells, new_tally(2 * seed, len(kept)), paths, lengths, after)

        tails, heads = matrix.nonzero()
        moves, inside = np.nonzero(after[:, tails] == after[:, heads])
        ends = size * moves + tails[inside], size * moves + heads[inside]
        pieces = connected_components(csr_array((moves + 1, ends), (after.size,) * 2))[0]
        assert pieces == (after.max(axis=1) + 1).sum()
        changes += np.count_nonzero(np.diff(after, axis=0).any(axis=1))
    assert changes > 10_000
