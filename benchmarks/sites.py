"""Time `place` beside Shapely's STRtree, for 100,000 sites on a million edges: python sites.py

The tree is only built and asked for each site's nearest edge, from lines and points that are
ready. The target is 3 times that. Exits with 1 if it is missed.
"""

import sys
import time
import warnings

import numpy as np
import pandas as pd
import shapely
from measuring import header, row

import relaxed_voronoi as rv

SIDE, SITES = 708, 100_000


def town(rng, side):
    """A grid of blocks of about 100 m, of which a few are stray: its corners and its edges."""
    at = np.arange(side * side).reshape(side, side)
    tails = np.concatenate([at[:, :-1].ravel(), at[:-1].ravel()])
    heads = np.concatenate([at[:, 1:].ravel(), at[1:].ravel()])
    corners = 100 * np.column_stack(divmod(at.ravel(), side)) + rng.uniform(-30, 30, (at.size, 2))
    paths = corners[rng.choice(at.size, side)][:, None] + [[40, 40], [55, 50]]
    strays = at.size + 2 * np.arange(side)
    ends = np.column_stack([np.append(tails, strays), np.append(heads, strays + 1)])
    return np.vstack([corners, paths.reshape(-1, 2)]), ends


def graph_of(corners, ends, crs, bent):
    """With the lines of its edges, which have a bend each or none."""
    import geopandas

    courses = corners[ends]
    if bent:
        middles = courses.mean(axis=1) + 0.1 * (courses[:, 1] - courses[:, 0])[:, ::-1]
        courses = np.stack([courses[:, 0], middles, courses[:, 1]], axis=1)
    lines = shapely.linestrings(courses)
    rows = pd.DataFrame({"u": ends[:, 0], "v": ends[:, 1], "cost": 1.0})
    return rv.as_graph(geopandas.GeoDataFrame(rows, geometry=lines, crs=crs)), lines


def seconds(call):
    start = time.process_time()
    call()
    return time.process_time() - start


def compare(rng, side, count, crs, bent):
    corners, ends = town(rng, side)
    sites = rng.uniform(0, 100 * side, (count, 2))
    scale, origin = (1e-5, (30, 1)) if crs == 4326 else (1, (460_000, 5_500_000))
    corners, sites = corners * scale + origin, sites * scale + origin
    graph, lines = graph_of(corners, ends, crs, bent)
    points = shapely.points(sites)
    tree = seconds(lambda: shapely.STRtree(lines).query_nearest(points, all_matches=False))
    return tree, seconds(lambda: rv.place(graph, sites))


def main():
    warnings.simplefilter("ignore", rv.InputWarning)
    rng, ratios = np.random.default_rng(1), []
    compare(rng, 10, 10, 4326, True)  # Imports and compiles.
    header("edges", "`STRtree`", "`place`", "ratio")
    cases = {"straight, projected": (25832, False), "bent, in degrees": (4326, True)}
    for title, case in cases.items():
        tree, ours = compare(rng, SIDE, SITES, *case)
        ratios.append(ours / tree)
        row(title, f"{tree:.1f} s", f"{ours:.1f} s", f"{ours / tree:.1f}")
    return int(max(ratios) > 3)


if __name__ == "__main__":
    sys.exit(main())
