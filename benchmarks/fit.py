"""Fitted weights beside true ones: python benchmarks/fit.py [--no-goal] FILE ...

Each file must declare its terminals. Each cell has the figure with true weights, then with fitted
ones. --no-goal leaves out the runs with max_distortion=1.1.
"""

import sys
import warnings
from functools import partial
from pathlib import Path

from measuring import fastest, header, megabytes, reset_peak, row

import relaxed_voronoi as rv


def both(graph, **goal):
    """The two results, and the time with a fit over that without."""
    runs = [fastest(partial(rv.reduce, graph, fit=fit, **goal), runs=1) for fit in (False, True)]
    (seconds, plain), (longer, fitted) = runs
    return plain, fitted, f"{longer / seconds:.2f}"


def measure(path, with_goal):
    graph = rv.read_graph(path)
    reset_peak()
    plain, fitted, time = both(graph)
    cells = [f"{plain.mean_error:.1%} → {fitted.mean_error:.1%}", time]
    if with_goal:
        plain, fitted, time = both(graph, max_distortion=1.1)
        cells += [f"{len(plain.junctions):,} → {len(fitted.junctions):,}", time]
    row(path.name.partition(".")[0], f"{len(graph.terminals):,}", *cells, f"{megabytes():,.0f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", rv.InputWarning)
    rv.reduce(*rv.example(), max_distortion=1.1, fit=True)  # Compiles the kernels.
    with_goal = "--no-goal" not in sys.argv
    goal = ["junctions at 10%", "time ratio"] * with_goal
    header("network", "terminals", "mean error", "time ratio", *goal, "peak MB")
    for name in sys.argv[1:]:
        if name != "--no-goal":
            measure(Path(name), with_goal)
