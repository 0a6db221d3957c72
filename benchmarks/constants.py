"""Measure the constants that the paper leaves open: python constants.py [METHOD...]

Prints, for each value, the expected distortion on several kinds of input, and their geometric
mean. Edges are never tiny beside the distance to a terminal, so that the draws resolve them.
"""

import sys
from unittest.mock import patch

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import Delaunay
from scipy.stats import gmean

import relaxed_voronoi as rv
from relaxed_voronoi._clustering.methods import laws

DRAWS = 2000


def graph_of(tails, heads, weights=None):
    weights = np.ones(len(tails)) if weights is None else weights
    size = max(tails.max(), heads.max()) + 1
    ends = np.r_[tails, heads], np.r_[heads, tails]
    return csr_array((np.tile(weights, 2), ends), (size, size))


def path(edges):
    return graph_of(np.arange(edges), np.arange(1, edges + 1))


def lattice(side, axes):
    return np.indices((side,) * axes).reshape(axes, -1).T.astype(float)


def grid(side):
    cells = np.arange(side**2).reshape(side, side)
    tails, heads = np.r_[cells[:-1], cells.T[:-1]], np.r_[cells[1:], cells.T[1:]]
    return graph_of(tails.ravel(), heads.ravel())


def planar(side, rng):
    points = lattice(side, 2) + rng.uniform(-0.3, 0.3, (side**2, 2))
    starts, heads = Delaunay(points).vertex_neighbor_vertices
    tails = np.repeat(np.arange(side**2), np.diff(starts))
    tails, heads = tails[tails < heads], heads[tails < heads]
    return graph_of(tails, heads, np.hypot(*(points[tails] - points[heads]).T))


def binary_tree(height):
    children = np.arange(1, 2 ** (height + 1) - 1)
    return graph_of((children - 1) // 2, children), np.arange(2**height - 1, len(children) + 1)


def expander(hubs, rng):
    """A ring and a random matching on the terminals, with each edge cut into 8."""
    ring, matched = np.arange(hubs), rng.permutation(hubs).reshape(2, -1)
    a, b = np.r_[ring, matched[0]], np.r_[np.roll(ring, 1), matched[1]]
    chains = np.c_[a, hubs + np.arange(7 * len(a)).reshape(-1, 7), b]
    return graph_of(chains[:, :-1].ravel(), chains[:, 1:].ravel()), ring


def with_terminals(space, count, rng):
    return space, rng.choice(space.shape[0], count, replace=False)


def graphs(rng):
    yield "path, 2", path(100), [0, 100]
    yield "path, 20", *with_terminals(path(400), 20, rng)
    yield "grid, 6", *with_terminals(grid(25), 6, rng)
    yield "planar, 40", *with_terminals(planar(36, rng), 40, rng)
    yield "planar, 300", *with_terminals(planar(60, rng), 300, rng)
    yield "tree, 256", *binary_tree(8)
    yield "expander, 100", *expander(100, rng)


def point_sets(rng):
    yield "line, 2", lattice(100, 1), [0, 99]
    yield "line, 20", *with_terminals(lattice(400, 1), 20, rng)
    yield "plane, 6", *with_terminals(lattice(25, 2), 6, rng)
    yield "plane, 60", *with_terminals(lattice(40, 2), 60, rng)
    yield "space, 30", *with_terminals(lattice(12, 3), 30, rng)
    for name, (graph, terminals) in (
        ("tree, 64", binary_tree(6)),
        ("expander, 48", expander(48, rng)),
    ):
        yield name, dijkstra(graph), terminals


#: Each method's constant, its candidates, the inputs, and further methods to compare.
TRIALS = {
    "connected": ("CONNECTED_CONSTANT", (0.25, 0.5, 1, 1.5, 2, 4), graphs, ["ball-growing"]),
    "doubling": ("DOUBLING_CONSTANT", (0.5, 1, 1.5, 2, 4, 8), point_sets, []),
}


def measured(method, space, terminals):
    is_matrix = isinstance(space, np.ndarray) and space.shape[0] == space.shape[1]
    options = {"metric": "precomputed" if is_matrix else None, "draws": DRAWS, "threads": 1}
    return rv.expected_distortion(space, terminals, method=method, **options).distortion


def print_row(name, values):
    cells = " | ".join(f"{value:.1f}" for value in [*values, gmean(values)])
    print(f"| {name} | {cells} |", flush=True)


def main():
    for method in sys.argv[1:] or TRIALS:
        constant, values, make, others = TRIALS[method]
        names, *inputs = zip(*make(np.random.default_rng(1)), strict=True)
        cases = list(zip(*inputs, strict=True))
        print(f"\n| `{method}` | {' | '.join(names)} | mean |\n{'|---' * (len(names) + 2)}|")
        for value in values:
            with patch.object(laws, constant, value):
                print_row(value, [measured(method, *case) for case in cases])
        for other in *others, "ckr", "voronoi":
            print_row(f"`{other}`", [measured(other, *case) for case in cases])


if __name__ == "__main__":
    main()
