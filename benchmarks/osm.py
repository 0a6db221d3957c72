"""From an OpenStreetMap extract to a table of walking distances, beside pyrosm and SciPy.

    python osm.py EXTRACT.pbf SITES.csv [PYTHON]

The sites have columns lon and lat. PYTHON is an interpreter that has pyrosm, if this one does
not. Each side runs in a process of its own, so imports count. Exits with 1 if we are slower.
"""

import resource
import subprocess
import sys
import time
import warnings

import numpy as np


def ours(extract, sites):
    import relaxed_voronoi as rv

    return rv.terminal_distances(*rv.place(rv.read_graph(extract, mode="walk"), sites))


def theirs(extract, sites):
    """Each site goes to the nearest node of the largest piece, and has a search of its own."""
    import pandas as pd
    from pyrosm import OSM
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components, dijkstra
    from scipy.spatial import KDTree

    nodes, edges = OSM(extract, keep_metadata=False).get_network("walking", nodes=True)
    edges = edges.sort_values("length").drop_duplicates(["u", "v"])
    ends = tuple(pd.Index(nodes["id"]).get_indexer(edges[end]) for end in "uv")
    graph = csr_array((edges["length"].to_numpy(), ends), (len(nodes),) * 2)
    pieces = connected_components(graph, directed=False)[1]
    main = np.flatnonzero(pieces == np.bincount(pieces).argmax())
    places, points = (table[["lon", "lat"]].to_numpy() for table in (nodes, pd.read_csv(sites)))
    scale = np.cos(np.radians(points[:, 1].mean())), 1
    chosen = main[KDTree(places[main] * scale).query(points * scale)[1]]
    return dijkstra(graph, directed=False, indices=chosen)[:, chosen]


def timed(python, side, files):
    """The least wall and CPU seconds of three runs, and what the last one printed."""
    times = []
    for _ in range(3):
        wall, cpu = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        done = subprocess.run([python, __file__, side, *files], stdout=subprocess.PIPE, check=True)
        used = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        times.append((time.perf_counter() - wall, used - cpu))
    return *np.min(times, axis=0), done.stdout.decode().strip()


def main(extract, sites, python=sys.executable):
    print("| | wall | CPU | pairs without a route | median distance |\n" + "|---" * 5 + "|")
    sides = {"relaxed-voronoi": (sys.executable, "ours"), "pyrosm and SciPy": (python, "theirs")}
    walls = []
    for title, side in sides.items():
        wall, cpu, answer = timed(*side, (extract, sites))
        walls.append(wall)
        print(f"| {title} | {wall:.1f} s | {cpu:.1f} s | {answer} |", flush=True)
    print(f"\nWe take {walls[0] / walls[1]:.2f} of their time.")
    return int(walls[0] >= walls[1])


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    if sys.argv[1] not in ("ours", "theirs"):
        sys.exit(main(*sys.argv[1:]))
    warnings.simplefilter("ignore")
    table = globals()[sys.argv[1]](*sys.argv[2:])
    print(f"{np.isinf(table).sum() // 2:,} | {np.median(table):,.0f} m")
