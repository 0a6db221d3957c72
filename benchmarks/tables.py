"""The table and the audit on large two-way networks, beside SciPy, on one thread and on all.

    python benchmarks/tables.py [FILE ...]

Each file must declare its terminals. SciPy is timed on a sample of them, which must agree with us.
"""

import argparse
import os
import warnings
from functools import partial
from pathlib import Path

import networks
import numpy as np
from measuring import apart, fastest, header, megabytes, row
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv

GENERATED = {
    "roads": partial(networks.roads, 1_000_000, 2000),
    "shuffled": partial(networks.roads, 1_000_000, 2000, shuffled=True),
    "grid": partial(networks.grid, 490_000, 2000, orders=0.5),
}


def measure(matrix, terminals):
    """A graph remembers its elimination, so each first table starts from the matrix."""
    sample = np.arange(0, len(terminals), max(1, len(terminals) // 12))
    scipy, true = fastest(lambda: dijkstra(matrix, indices=terminals[sample])[:, terminals], runs=1)
    rv.reduce(*networks.roads(70_000, 300, shuffled=True), method="voronoi").distortion  # noqa: B018
    firsts = []
    for threads in 1, len(os.sched_getaffinity(0)):
        call = partial(rv.terminal_distances, matrix, terminals, threads=threads)
        seconds, table = fastest(call, enough=5)
        np.testing.assert_allclose(table[sample], true, rtol=1e-9)
        firsts.append(seconds)
    graph = rv.as_graph(matrix)
    result = rv.reduce(graph, terminals, method="voronoi")
    audit, _ = fastest(lambda: result.distortion, runs=1)
    again, _ = fastest(lambda: rv.terminal_distances(graph, terminals))
    return scipy * len(terminals) / len(sample), *firsts, again, audit, megabytes()


def from_file(path):
    graph = rv.read_graph(path, directed=False)
    return graph, graph.names.positions(graph.terminals)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    files = parser.parse_args().files
    warnings.simplefilter("ignore", rv.InputWarning)
    makers = {path.name.partition(".")[0]: partial(from_file, path) for path in files} | GENERATED
    header(
        *("network", "vertices", "terminals", "table, s", "SciPy over it", "one thread over it"),
        *("a later table, s", "audit, s", "process MB"),
    )
    for name, make in makers.items():
        graph, terminals = make()
        scipy, one, every, again, audit, memory = apart(measure, graph.to_scipy(), terminals)
        row(
            *(name, f"{graph.vertex_count:,}", f"{len(terminals):,}", f"{every:.2f}"),
            *(f"{scipy / every:.0f}", f"{one / every:.1f}", f"{again:.2f}", f"{audit:.2f}"),
            f"{memory:,.0f}",
        )


if __name__ == "__main__":
    main()
