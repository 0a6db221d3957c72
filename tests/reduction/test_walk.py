"""The compiled walk, stopped after every few moves and compared with a fresh computation."""

import numpy as np
import pytest
from graphs import grid, random_connected
from minors import touching
from paper import is_terminal_partition
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import two_way
from relaxed_voronoi._reduction.search.editor import Editor
from relaxed_voronoi._reduction.search.router import choose_landmarks
from relaxed_voronoi._reduction.search.walk import Orders
from relaxed_voronoi._reduction.search.watch import new_pairs
from relaxed_voronoi._runtime.progress import Deadline


@pytest.mark.parametrize("most_junctions", [0, 3, 99])
@pytest.mark.parametrize("seed", range(6))
def test_every_move_keeps_clusters_connected_and_the_books_right(seed, most_junctions):
    rng = np.random.default_rng(seed)
    graph = grid(7) if seed == 0 else random_connected(rng, 49, 25)
    terminals, true = rng.choice(49, 12, replace=False).astype(np.int32), dijkstra(graph)
    adjacency = two_way(rv.as_graph(graph))
    editor = Editor(adjacency, choose_landmarks(adjacency, terminals), 12, new_pairs(0), seed)
    cells = rv.reduce(graph, terminals, method="voronoi")
    editor.load(terminals, cells.labels, two_way(cells.minor))
    a, b = (ends.astype(np.int32) for ends in np.triu_indices(12, 1))
    editor.watch(a, b, true[terminals[a], terminals[b]])
    editor.set_limit(1.02)
    seen = set()
    for _ in range(150):
        editor.walk(Orders(-1, most_junctions, 5.0), 0, 1500, Deadline(None))
        kept, labels, minor = editor.snapshot()
        seen.add(labels.tobytes())
        assert len(kept) <= 12 + most_junctions
        assert is_terminal_partition(graph, kept, labels)

        tails = minor.tails()
        assert set(zip(tails, minor.heads, strict=True)) == touching(graph, labels)
        assert np.array_equal(minor.weights, true[kept[tails], kept[minor.heads]])

        pairs = editor.pairs
        reduced = dijkstra(csr_array(tuple(minor)[::-1], (len(kept),) * 2))[pairs["a"], pairs["b"]]
        violated = reduced > pairs["allowed"]
        assert np.array_equal(pairs["place"] >= 0, violated)
        assert np.array_equal(pairs["length"][violated], reduced[violated])
    assert len(seen) > 3
