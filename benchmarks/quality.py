"""Distortion by method, and the size that 10% takes: python benchmarks/quality.py FILE ...

Each file must declare its terminals. All runs have the default seed and no time limit, so only
the times depend on the machine. The last column is the rival for few edges: a greedy spanner on
the terminals alone (Althöfer et al., 1993), which is no minor and may join any two.
"""

import sys
import warnings
from functools import partial
from pathlib import Path

import numpy as np
from measuring import fastest, header, row

import relaxed_voronoi as rv

LIMIT = 1.1


def spanner_edges(true, limit):
    """Join each pair, the nearest first, unless the edges so far are within the limit for it."""
    known, count = np.where(np.eye(len(true)), 0, np.inf), 0
    tails, heads = np.triu_indices(len(true), 1)
    order = np.argsort(true[tails, heads], kind="stable")
    for u, v in zip(tails[order].tolist(), heads[order].tolist(), strict=True):
        if known[u, v] > limit * true[u, v]:
            near_u = np.flatnonzero(known[u] + true[u, v] < known[v])
            near_v = np.flatnonzero(known[v] + true[u, v] < known[u])
            across = known[u, near_u, None] + true[u, v] + known[v, near_v]
            known[np.ix_(near_u, near_v)] = np.minimum(known[np.ix_(near_u, near_v)], across)
            known[np.ix_(near_v, near_u)] = known[np.ix_(near_u, near_v)].T
            count += 1
    return count


def measure(path):
    """Prints a row, and tells whether we have fewer edges than the spanner."""
    graph = rv.read_graph(path)
    reduce = partial(rv.reduce, graph)
    paper = "tree" if graph.edge_count == graph.vertex_count - 1 else "log-k"
    seconds, auto = fastest(reduce, runs=1)
    longer, close = fastest(partial(reduce, max_distortion=LIMIT), runs=1)
    results = reduce(method="voronoi"), reduce(method=paper), auto
    rival = spanner_edges(rv.terminal_distances(graph), LIMIT)
    row(
        path.name.partition(".")[0],
        f"{graph.vertex_count:,}",
        f"{len(graph.terminals):,}",
        *(f"{result.distortion:.2f}" for result in results),
        f"{seconds:.1f}",
        f"{len(close.junctions):,}",
        f"{longer:.1f}",
        f"{close.minor.edge_count:,}",
        f"{rival:,}",
    )
    return close.minor.edge_count < rival


if __name__ == "__main__":
    warnings.simplefilter("ignore", rv.InputWarning)
    rv.reduce(*rv.example(), max_distortion=LIMIT)  # Compiles the kernels.
    methods = "Voronoi", "the paper's", "`auto`", "seconds"
    sizes = "junctions at 10%", "seconds", "edges", "a spanner's"
    header("network", "vertices", "terminals", *methods, *sizes)
    behind = [path.name for path in map(Path, sys.argv[1:]) if not measure(path)]
    print(f"\nThe spanner has no more edges on: {', '.join(behind) or 'none'}")
