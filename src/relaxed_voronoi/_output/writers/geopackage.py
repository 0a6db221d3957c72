"""A result's features for GeoPandas, and in a GeoPackage."""

from __future__ import annotations

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._errors import InputError, import_extra, notice
from ..._graph.graph import Graph
from ..maps.features import Atlas, Column, Features, check_coordinates
from ..subject import Result, subject_of
from .spelling import spelled

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def to_geopandas(result: Result, layer: str | None) -> GeoDataFrame:
    import pandas as pd

    geopandas, subject = import_extra("geopandas", "geo", "to_geopandas"), subject_of(result)
    check_coordinates(subject.graph, "to_geopandas")
    atlas = Atlas(subject)
    parts = list(atlas.features()) if layer is None else [atlas.layer(layer)]
    columns = {}
    for title in dict.fromkeys(title for part in parts for title in part.columns):
        cells = [cell for part in parts for cell in _cells(part, title)]
        # With one value missing, pandas would turn whole numbers into floats.
        whole = None in cells and int in set(map(type, cells))
        columns[title] = pd.Series(cells, dtype=object if whole else None)
    shapes = geopandas.array.from_shapely(np.concatenate([part.shapes for part in parts]))
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=_crs(subject.graph))


def check_geopackage(graph: Graph) -> None:
    import_extra("pyogrio", "geo", "a GeoPackage")
    check_coordinates(graph, "a GeoPackage")


def geopackage(result: Result) -> Iterator[bytes]:
    """A layer for each kind of feature, in the graph's own reference system."""
    subject = subject_of(result)
    check_geopackage(subject.graph)
    if subject.graph.vertex_count == 0:
        raise InputError("the graph has no vertices, so a GeoPackage would have no layer.")
    if (crs := _crs(subject.graph)) is None:
        notice(
            "the GeoPackage has no reference system, since the graph states none: name it with "
            "--crs (crs= in Python)"
        )
    # GDAL adds layers only to a file, and staging takes only content.
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "map.gpkg")
        for name, features in Atlas(subject, spelled).layers():
            _write_layer(file, name, features, crs)
        with file.open("rb") as stream:
            yield from iter(lambda: stream.read(1 << 22), b"")


def _write_layer(file: Path, name: str, features: Features, crs: str | None) -> None:
    import shapely
    from pyogrio import errors, raw

    fields, masks = zip(*map(_field, features.columns.values()), strict=True)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            raw.write(
                str(file),
                shapely.to_wkb(features.shapes),
                list(fields),
                list(features.columns),
                field_mask=list(masks),
                layer=name,
                driver="GPKG",
                geometry_type=features.geometry,
                crs=crs,
                # The GDAL in older releases of QGIS warns of any later version.
                dataset_options={"VERSION": "1.2"},
            )
    except (errors.DataSourceError, errors.DataLayerError) as error:
        raise InputError(
            f"cannot make the GeoPackage in {file.parent.parent}: {error}. Make room there, or "
            "name another folder in TMPDIR."
        ) from error


def _field(values: Column) -> tuple[Any, Any]:
    """An array of one type, and which of its entries stand for no value."""
    if isinstance(values, np.ndarray):
        return values, None
    types = set(map(type, values)) - {type(None)}
    if types and types <= {bool, int, float}:
        numbers = np.array([False if value is None else value for value in values])
        if numbers.dtype.kind in "bif":
            return numbers, np.array([value is None for value in values])
    texts = [None if value is None else str(value) for value in values]
    if "\0" in "".join(filter(None, texts)):
        raise InputError(
            "a name holds a null character, which a GeoPackage cannot store. Rename it, or write "
            "GeoJSON."
        )
    return np.array(texts, object), None


def _cells(features: Features, title: str) -> list[Any]:
    values = features.columns.get(title, [None] * len(features.shapes))
    return values.tolist() if isinstance(values, np.ndarray) else list(values)


def _crs(graph: Graph) -> str | None:
    if graph.crs is not None:
        return graph.crs.to_wkt()
    return "EPSG:4326" if graph.geographic else None
