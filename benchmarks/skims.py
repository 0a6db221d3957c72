"""Directed tables between closed zones, beside SciPy, RoutingKit and AequilibraE.

    python benchmarks/skims.py [FILE ...]

Each file declares its zones, as TNTP does. RoutingKit needs coordinates, which a TNTP network takes
from the node file beside it. Each library runs in a process of its own, and must agree with us.
"""

import argparse
import importlib.util
import os
import warnings
from pathlib import Path
from typing import NamedTuple

import networks
import numpy as np
from measuring import apart, fastest, header, milliseconds, row
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv

#: SciPy is timed on about this many zones, and all answers are compared on them.
SAMPLE = 64


class Case(NamedTuple):
    arcs: csr_array
    zones: np.ndarray
    closed: np.ndarray
    places: np.ndarray | None

    @property
    def sample(self):
        return np.arange(0, len(self.zones), max(1, len(self.zones) // SAMPLE))

    def split(self):
        """Arcs into a closed vertex go to a twin, which has none out. Also gives who takes them."""
        size, total = self.arcs.shape[0], self.arcs.shape[0] + len(self.closed)
        arrival = np.arange(size, dtype=np.int32)
        arrival[self.closed] = np.arange(size, total)
        starts = np.pad(self.arcs.indptr, (0, len(self.closed)), "edge")
        arcs = csr_array((self.arcs.data, arrival[self.arcs.indices], starts), (total, total))
        return arcs, arrival


def case_of(graph, zones):
    position = {name: i for i, name in enumerate(graph.names)}
    zones, closed = (
        np.array([position[name] for name in names], int)
        for names in (graph.terminals if zones is None else zones, graph.no_through)
    )
    return Case(graph.to_scipy(), zones, closed, graph.coordinates)


# Each library gives the seconds that are not charged to it, those that are, the sample's rows, and
# how far off its arithmetic lets those be. Or None, if it cannot do this case.


def ours(case, threads):
    """From the matrix, with nothing prepared."""

    def table():
        graph = rv.as_graph(case.arcs, directed=True, no_through=case.closed)
        return rv.terminal_distances(graph, case.zones, threads=threads)

    table()  # Loads the kernels.
    seconds, result = fastest(table, runs=5)
    return None, seconds, result[case.sample], 0


def scipy(case, _):
    setup, (arcs, arrival) = fastest(case.split)
    sources, targets = case.zones[case.sample], arrival[case.zones]
    seconds, rows = fastest(lambda: dijkstra(arcs, indices=sources)[:, targets])
    return setup, seconds * len(case.zones) / len(sources), rows, 0


def routingkit(case, _):
    """Its order and its hierarchy's shape come free. It takes whole weights, in 31 bits."""
    import pyroutingkit

    if case.places is None or np.isnan(case.places).any():
        return None
    split, arrival = case.split()
    arcs, places = split.tocoo(), np.concatenate([case.places, case.places[case.closed]])
    x, y = ((places - places.min(axis=0)) / np.ptp(places)).T
    hierarchy = pyroutingkit.CCH()
    setup, _ = fastest(lambda: hierarchy.build_topology(arcs.row, arcs.col, y, x, len(x)), runs=1)
    unit = arcs.data.sum() / 2**30
    weights = np.round(arcs.data / unit).astype(np.uint32)

    def table():
        hierarchy.customize_weights(weights)
        return hierarchy.distances_many_to_many(case.zones, arrival[case.zones])

    seconds, result = fastest(table)
    rows = result.reshape(len(case.zones), -1)[case.sample]
    return setup, seconds, np.where(rows < 2**31 - 1, rows * unit, np.inf), 100 * unit


def aequilibrae(case, threads):
    """Its graph is prepared for free. It closes all zones or none.

    Release 1.7 can turn two one-way links that end at one dead end into a road. So it is given only
    the links on which some zone reaches some zone, which changes no true distance.
    """
    os.environ["AEQ_SHOW_PROGRESS"] = "FALSE"
    import pandas as pd
    from aequilibrae.paths import Graph, NetworkSkimming

    if len(case.closed) and set(case.closed) != set(case.zones):
        return None
    arcs, graph = case.arcs.tocoo(), Graph()
    out, back = (dijkstra(way, indices=case.zones, min_only=True) for way in (arcs, arcs.T))
    links = {"link_id": 1 + np.arange(arcs.nnz), "a_node": arcs.row + 1, "b_node": arcs.col + 1}
    links = pd.DataFrame(links | {"direction": 1, "distance": arcs.data})
    graph.network = links[out[arcs.row] + back[arcs.col] < np.inf].reset_index(drop=True)

    def prepare():
        graph.prepare_graph(case.zones + 1)
        graph.set_graph("distance")
        graph.set_skimming(["distance"])
        graph.set_blocked_centroid_flows(len(case.closed) > 0)

    def table():
        skimming = NetworkSkimming(graph)
        skimming.set_cores(threads)
        skimming.execute()
        return np.array(skimming.results.skims.distance)

    setup, _ = fastest(prepare, runs=1)
    seconds, result = fastest(table)
    return setup, seconds, np.nan_to_num(result[case.sample], nan=np.inf, posinf=np.inf), 0


#: Each library's module and timer, and whether it can use several threads.
LIBRARIES = {
    "relaxed-voronoi": ("relaxed_voronoi", ours, True),
    "SciPy": ("scipy", scipy, False),
    "RoutingKit": ("pyroutingkit", routingkit, False),
    "AequilibraE": ("aequilibrae", aequilibrae, True),
}


def compare(title, case):
    cores, own = len(os.sched_getaffinity(0)), None
    for name, (module, timer, threaded) in LIBRARIES.items():
        if not importlib.util.find_spec(module):
            row(title, name, "", "", "not installed", "")
            continue
        for threads in sorted({1, cores if threaded else 1}, reverse=True):
            if (result := apart(timer, case, threads)) is None:
                break
            setup, seconds, rows, slack = result
            rows[np.arange(len(rows)), case.sample] = 0
            own = own or (seconds, rows)
            np.testing.assert_allclose(rows, own[1], 1e-9, slack, err_msg=f"{name} disagrees")
            times = milliseconds(setup), milliseconds(seconds)
            row(title, name, threads, *times, f"{seconds / own[0]:.1f}")
            title = ""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    files = parser.parse_args().files
    warnings.simplefilter("ignore", rv.InputWarning)
    header("network", "library", "threads", "not charged, ms", "table, ms", "over ours")
    cases = {"town": case_of(*networks.town(15_000, 1000))}
    for path in files:
        nodes = path.with_name(path.name.replace("_net.", "_node."))
        graph = rv.read_graph(sorted({path, nodes if nodes.exists() else path}), directed=True)
        cases[path.name.partition(".")[0].removesuffix("_net")] = case_of(graph, None)
    for name, case in cases.items():
        compare(f"{name}: {case.arcs.shape[0]:,} vertices, {len(case.zones):,} zones", case)


if __name__ == "__main__":
    main()
