"""What the search keeps for each goal: python benchmarks/search.py [--seconds S] FILE ...

Each file must declare its terminals, and is read with its directions and closed zones. A TNTP
network's trips are taken from beside it. Without --seconds only the times depend on the machine.
"""

import argparse
import warnings
from functools import partial
from pathlib import Path

from measuring import fastest, header, row

import relaxed_voronoi as rv


def measure(path, seconds):
    graph = rv.read_graph(path, directed=".tntp" in path.suffixes)
    trips = path.with_name(path.name.replace("_net.", "_trips."))
    demand = trips if trips != path and trips.exists() else None
    goals = {}, {"max_distortion": 1.1}, {"max_total_stretch": 1.02, "demand": demand}
    cells = []
    for goal in goals:
        taken, result = fastest(partial(rv.reduce, graph, time_limit=seconds, **goal), runs=1)
        figure = f"{result.minor.edge_count:,}" if goal else f"{result.distortion:.2f}"
        cells += [f"{len(result.junctions):,}", figure, f"{taken:.1f}"]
    row(path.name.partition(".")[0].removesuffix("_net"), f"{len(graph.terminals):,}", *cells)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, help="the time limit of each search")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", rv.InputWarning)
    for goal in {"max_distortion": 1.1}, {"max_total_stretch": 1.02}:
        rv.reduce(*rv.example(), **goal)  # Compiles the kernels.
    header(
        "network",
        "terminals",
        *("junctions with no goal", "distortion", "s"),
        *("junctions at 10%", "edges", "s"),
        *("junctions at 2% in total", "edges", "s"),
    )
    for file in arguments.files:
        measure(file, arguments.seconds)
