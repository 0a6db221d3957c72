"""GeoPackage and Shapefile, through pyogrio."""

import io
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..._errors import InputError, import_extra, notice, shown
from ..limits import check_declared
from ..records.records import Records
from ..records.request import Layer, Request, choose_layer
from ..records.table import Table
from ..source import Source, archive_members, library_errors
from ..text.headers import HeaderTest
from .features import records_of_features, sites_among

_SUFFIXES = {b"SQLite format 3\0": ".gpkg", b"\0\0\x27\x0a": ".shp"}
_COMPANIONS = (".shx", ".dbf", ".prj", ".cpg")


def read(source: Source, request: Request) -> list[Records]:
    wanted = "Point" if request.vertices else "Line"
    return records_of_features(_features(source, wanted, request.layer), request)


def table(source: Source, is_header: HeaderTest, layer: Layer) -> Table:
    return sites_among(_features(source, "Point", layer))


def _features(source: Source, wanted: str, layer: Layer) -> Table:
    pyogrio = import_extra("pyogrio", "geo", f"reading {source.name}")
    with library_errors(source.name, "a GIS layer"), _on_disk(source) as paths:
        layers = [(path, *entry) for path in paths for entry in pyogrio.list_layers(path)]
        path, name, _ = layers[_choose(source, layers, wanted, layer)]
        check_declared(pyogrio.read_info(path, layer=name)["features"], "features", source.name)
        about, _, shapes, fields = pyogrio.raw.read(
            path, layer=name, force_2d=True, encoding=source.encoding, datetime_as_string=True
        )
    header, columns = about["fields"].tolist(), list(fields)
    if shapes is not None:
        header, columns = [*header, "geometry"], [*columns, shapes]
    size = len(columns[0]) if columns else 0
    rows = Table(
        source.name, header, size, columns.__getitem__, lambda r: f"{source.name}, feature {r + 1}"
    )
    rows.crs, rows.assumes_degrees = about["crs"], bool(about["crs"])
    return rows


def _choose(source: Source, layers: list[Any], wanted: str, layer: Layer) -> int:
    names = [name for _, name, _ in layers]
    if layer is not None or not layers:
        return choose_layer(source, "layer", names, layer or 1)
    chosen = next((i for i, (_, _, kind) in enumerate(layers) if wanted in str(kind)), 0)
    if len(layers) > 1:
        remedy = f"choose with {source.layer_option}"
        notice(f"{source.name}: read the layer {shown(names[chosen])}; {remedy}")
    return chosen


@contextmanager
def _on_disk(source: Source) -> Iterator[list[Path]]:
    """GDAL reads files, and tells their format by name. It gets none that is not one of our two."""
    suffix = _suffix(source.data)
    if suffix == ".shp":
        if source.path is None or source.path.suffix.lower() != suffix:
            raise InputError(
                f"{source.name} is part of a Shapefile. Name its .shp, with the .shx and .dbf "
                "beside it, or a zip archive of them."
            )
        yield [source.path.absolute()]
        return
    with tempfile.TemporaryDirectory() as folder:
        files = {"layers.gpkg": source.data} if suffix else _members(source)
        paths = [Path(folder, name) for name in files]
        for path, data in zip(paths, files.values(), strict=True):
            path.write_bytes(data)
        yield [path for path in paths if _suffix(files[path.name]) == path.suffix.lower()]


def _suffix(data: bytes) -> str | None:
    return next((suffix for magic, suffix in _SUFFIXES.items() if data.startswith(magic)), None)


def _members(source: Source) -> dict[str, bytes]:
    members = archive_members(source.data, source.name)
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        endings = (*_SUFFIXES.values(), *_COMPANIONS)
        return {Path(m).name: archive.read(m) for m in members if m.lower().endswith(endings)}
