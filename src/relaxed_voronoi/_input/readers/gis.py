"""GeoPackage, Shapefile, SpatiaLite and FlatGeobuf, through pyogrio."""

import io
import sqlite3
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ..._errors import InputError, import_extra, notice, shown
from ..limits import check_declared
from ..records.records import Records
from ..records.request import Layer, Request, choose_layer
from ..records.shapes import shapes_of
from ..records.table import Table, table_of_columns, table_of_records
from ..source import Source, archive_members, library_errors
from ..text.headers import HeaderTest
from .features import records_of_features, sites_among

_COMPANIONS = (".shp", ".shx", ".dbf", ".prj", ".cpg", ".gpkg", ".sqlite", ".fgb")
#: A layer of edges, and those that hold its vertices: in our own maps, and in AequilibraE's.
_NETWORKS = {"edges": ("terminals", "junctions", "vertices"), "links": ("nodes",)}


class _Layer(NamedTuple):
    path: Path
    name: str
    kind: str | None


def read(source: Source, request: Request) -> list[Records]:
    with _layers(source) as layers:
        named = {layer.name: layer for layer in layers}
        ours = "edges" in named and not named.keys().isdisjoint(_NETWORKS["edges"])
        project = {"links", "nodes"} <= named.keys() and layers[0].path.suffix == ".sqlite"
        if (ours or project) and request.layer is None and not request.vertices:
            main = named["edges" if ours else "links"]
            nodes = [_features(source, named[n]) for n in _NETWORKS[main.name] if n in named]
        else:
            kinds = ["Point"] if request.vertices else ["Line"]
            main, nodes = _choose(source, layers, kinds, request.layer), []
        found = records_of_features(_features(source, main), request)
    if main.path.suffix in (".sqlite", ".fgb"):
        found[0] = replace(found[0], binding=True)
    return found + [Records(vertices=t, terminals=_centroids(t)) for t in _stacked(nodes)]


def table(source: Source, is_header: HeaderTest, layer: Layer) -> Table:
    with _layers(source) as layers:
        return sites_among(_features(source, _choose(source, layers, ["Point", "Polygon"], layer)))


def _stacked(tables: list[Table]) -> list[Table]:
    """As one table, since a layer of vertices may have no end of an edge among them."""
    if len(tables) < 2:
        return tables
    rows = [
        dict(zip(table.header, row, strict=True))
        for table in tables
        for row in zip(*map(table.values, range(len(table.header))), strict=True)
    ]
    whole = table_of_records(tables[0].origin, rows, lambda r: f"{tables[0].origin}, point {r + 1}")
    whole.crs = tables[0].crs
    return [whole]


def _centroids(nodes: Table) -> list[str]:
    """Where an AequilibraE project has its zones."""
    if not {"node_id", "is_centroid"} <= set(nodes.header):
        return []
    names, marks = (nodes.values(nodes.header.index(c)) for c in ("node_id", "is_centroid"))
    return [name for name, mark in zip(names, marks, strict=True) if mark == 1]


def _features(source: Source, layer: _Layer) -> Table:
    import pyogrio

    check_declared(pyogrio.read_info(layer.path, layer.name)["features"], "features", source.name)
    about, rows, shapes, fields = pyogrio.raw.read(
        layer.path, layer.name, source.encoding, return_fids=True, datetime_as_string=True
    )
    columns = dict(zip(about["fields"].tolist(), fields, strict=True))
    if layer.path.suffix == ".sqlite":
        columns.update(_as_stored(layer, list(columns), rows.tolist()))
    if shapes is not None:
        columns["geometry"] = shapes_of(shapes)
    found = table_of_columns(source.name, columns, lambda r: f"{source.name}, feature {r + 1}")
    found.crs = about["crs"] or ""
    return found


def _as_stored(layer: _Layer, titles: list[str], rows: list[int]) -> dict[str, Any]:
    """SQLite's types are only hints. GDAL trusts them, and so clips large ids and loses text."""
    name, *fields = ('"' + name.replace('"', '""') + '"' for name in [layer.name, *titles])
    query = f"SELECT {', '.join(['rowid', *fields])} FROM {name}"
    # A view has no row numbers, and keeps what GDAL made of it.
    with closing(sqlite3.connect(layer.path)) as database, suppress(sqlite3.Error, KeyError):
        stored = {row[0]: row[1:] for row in database.execute(query)}
        return dict(zip(titles, zip(*(stored[row] for row in rows), strict=True), strict=False))
    return {}


def _choose(source: Source, layers: list[_Layer], kinds: list[str], layer: Layer) -> _Layer:
    if layer is not None or not layers:
        return layers[choose_layer(source, "layer", [each.name for each in layers], layer or 1)]
    chosen = next((each for k in kinds for each in layers if k in str(each.kind)), layers[0])
    if len(layers) > 1:
        remedy = f"choose with {source.layer_option}"
        notice(f"{source.name}: read the layer {shown(chosen.name)}; {remedy}")
    return chosen


@contextmanager
def _layers(source: Source) -> Iterator[list[_Layer]]:
    """GDAL reads files, and tells their format by name. It gets none that is not one of ours."""
    pyogrio = import_extra("pyogrio", "geo", f"reading {source.name}")
    suffix = _suffix(source.data)
    if suffix == ".shp" and (source.path is None or source.path.suffix.lower() != suffix):
        raise InputError(
            f"{source.name} is part of a Shapefile. Name its .shp, with the .shx and .dbf "
            "beside it, or a zip archive of them."
        )
    with library_errors(source.name, "a GIS layer"), tempfile.TemporaryDirectory() as folder:
        if suffix == ".shp" and source.path:
            paths = [source.path.absolute()]
        else:
            files = {f"layers{suffix}": source.data} if suffix else _members(source)
            for name, data in files.items():
                Path(folder, name).write_bytes(data)
            paths = [Path(folder, n) for n in files if _suffix(files[n]) == Path(n).suffix.lower()]
        yield [_Layer(path, *entry) for path in paths for entry in pyogrio.list_layers(path)]


def _suffix(data: bytes) -> str | None:
    if data.startswith(b"SQLite format 3\0"):
        return ".gpkg" if data[68:70] == b"GP" or b"gpkg_contents" in data[:65536] else ".sqlite"
    return {b"\0\0\x27\x0a": ".shp", b"fgb\x03": ".fgb"}.get(data[:4])


def _members(source: Source) -> dict[str, bytes]:
    members = archive_members(source.data, source.name)
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        return {Path(m).name: archive.read(m) for m in members if m.lower().endswith(_COMPANIONS)}
