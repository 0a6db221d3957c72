"""Sketch networks for real trips: python benchmarks/traffic.py [--plot FILE] CITY_net.tntp ...

Each network's CITY_trips.tntp must lie beside it. All runs are directed, with the default seed and
no time limit. --plot draws the first network's reduced against its true distances.
"""

import argparse
import warnings
from pathlib import Path

from measuring import header, row

import relaxed_voronoi as rv

GOALS = {
    "`--max-distortion 1.1`": {"max_distortion": 1.1},
    "`--max-distortion 1.1 --fit`": {"max_distortion": 1.1, "fit": True},
    "`--max-total-stretch 1.02`": {"max_total_stretch": 1.02},
}


def measure(path):
    graph, city = rv.read_graph(path, directed=True), path.name.partition("_")[0]
    trips, results = path.with_name(path.name.replace("_net", "_trips")), []
    row(city, "the original", *(f"{n:,}" for n in sizes(graph)), "", "", "")
    for flags, goal in GOALS.items():
        result = rv.reduce(graph, demand=trips, **goal)
        row(
            "",
            flags,
            *(f"{n:,}" for n in sizes(result.minor)),
            f"{result.least_stretch:.2f} to {result.greatest_stretch:.2f}",
            f"{result.mean_error:.1%}",
            f"{result.total_stretch:.3f}",
        )
        results.append(result)
    return results


def sizes(graph):
    return graph.vertex_count - len(graph.terminals), graph.edge_count


def draw(plain, fitted, path):
    from matplotlib.figure import Figure

    figure = Figure((10, 4.8), layout="constrained")
    for result, ax in zip((plain, fitted), figure.subplots(1, 2), strict=True):
        result.plot_distances(ax=ax)
        weights = "Fitted" if result.fitted else "True"
        ax.set_title(f"{weights} weights: {len(result.junctions)} junctions", loc="left")
    figure.savefig(path, dpi=90)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="+", type=Path)
    parser.add_argument("--plot")
    options = parser.parse_args()
    warnings.simplefilter("ignore", rv.InputWarning)
    figures = "stretch", "mean error", "total stretch"
    header("network", "goal", "junctions", "links", *figures)
    first, *_ = map(measure, options.networks)
    if options.plot:
        draw(*first[:2], options.plot)
