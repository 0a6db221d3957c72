"""Processor seconds for the maps of a city of 100,000 edges, beside the usual way in GeoPandas."""

import tempfile
import time
import warnings
from pathlib import Path

from matplotlib.figure import Figure
from outputs import reduced_grid

import relaxed_voronoi as rv


def seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def dissolved_cells(vertices):
    """Areas from the vertices alone: their borders do not follow the cuts in the streets."""
    cells = vertices.voronoi_polygons().to_frame("geometry").set_crs(vertices.crs)
    return cells.sjoin(vertices).dissolve("cluster", method="coverage")


def draw(result, file):
    result.plot(ax=Figure(figsize=(9, 9)).subplots()).figure.savefig(file, dpi=200)


def show(title, ours, theirs=None):
    beside = "" if theirs is None else f", {ours / theirs:.1f} of GeoPandas' {theirs:.1f} s"
    print(f"{title:16} {ours:6.1f} s{beside}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    result = reduced_grid(225, 500)
    result.worst_pairs(1)  # The audit is no part of a map's time.
    areas = rv.partition(result.graph, result.terminals, method="voronoi")
    vertices = areas.to_geopandas("vertices")[["cluster", "geometry"]]
    with tempfile.TemporaryDirectory() as folder:
        for title, name in ("GeoJSON", "m.geojson"), ("GeoPackage", "m.gpkg"):
            theirs = seconds(lambda f: result.to_geopandas().to_file(f), Path(folder, f"g{name}"))
            show(title, seconds(rv.write, result, Path(folder, name)), theirs)
        show("interactive map", seconds(lambda: result.explore().save(Path(folder, "m.html"))))
        show("PNG", seconds(draw, result, Path(folder, "m.png")))
    show("service areas", seconds(areas.to_geopandas, "areas"), seconds(dissolved_cells, vertices))
