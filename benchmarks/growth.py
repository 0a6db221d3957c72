"""How a log-k reduction grows with the network, and how it fares on awkward shapes.

    python benchmarks/growth.py

Memory is the graph's arrays and the peak that the reduction adds; "process" is the whole process.
"""

from functools import partial

import networks
from measuring import apart, fastest, header, megabytes, reset_peak, row

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import two_way

SHAPES = {
    "roads": lambda n: networks.roads(n, n // 1000),
    "shuffled numbers": lambda n: networks.roads(n, n // 1000, shuffled=True),
    "two terminals": lambda n: networks.grid(n, 2, orders=1),
    "half are terminals": lambda n: networks.roads(n, n // 2),
    "equal weights": lambda n: networks.grid(n, n // 1000),
    "18 orders of magnitude": lambda n: networks.grid(n, n // 1000, orders=18),
    "path": lambda n: networks.path(n, n // 1000),
    "a component for 100 vertices": lambda n: networks.path(n, n // 20, pieces=n // 100),
    "star, half are terminals": lambda n: networks.star(n, n // 2),
    "wheel, half are terminals": lambda n: networks.star(n, n // 2, rim=True),
}


def measure(shape, size):
    rv.reduce(*SHAPES[shape](10_000), method="log-k")
    graph, terminals = SHAPES[shape](size)
    before = reset_peak() - sum(array.nbytes for array in two_way(graph)) / 1e6
    seconds, _ = fastest(partial(rv.reduce, graph, terminals, method="log-k"), runs=5, enough=5)
    return seconds, megabytes() - before, megabytes()


def main():
    header("shape", "vertices", "seconds", "MB", "process MB", "time factor", "memory factor")
    for shape in SHAPES:
        small = apart(measure, shape, 100_000)
        for size in (10**6, 10**7)[: 2 if shape == "roads" else 1]:
            large = apart(measure, shape, size)
            factors = (f"{large[i] / small[i]:.1f}" for i in range(2))
            row(shape, f"{size:,}", f"{large[0]:.2f}", *(f"{m:,.0f}" for m in large[1:]), *factors)
            small = large


if __name__ == "__main__":
    main()
