"""Parquet and GeoParquet, through Arrow."""

import json
from functools import cache
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from ..limits import check_declared, check_unpacked
from ..records.records import Records
from ..records.request import Layer, Request
from ..records.table import LONG, Table
from ..source import Source, library_errors
from ..text.headers import HeaderTest


def read(source: Source, request: Request) -> list[Records]:
    return [Records(table(source))]


def table(source: Source, is_header: HeaderTest | None = None, layer: Layer = None) -> Table:
    with library_errors(source.name, "Parquet"):
        file = pq.ParquetFile(pa.BufferReader(source.data))
        groups = [file.metadata.row_group(g) for g in range(file.num_row_groups)]
        size = sum(group.num_rows for group in groups)
        check_declared(size, "rows", source.name)
        check_unpacked(sum(group.total_byte_size for group in groups), source.name)
        header = file.schema_arrow.names
        geo = json.loads((file.schema_arrow.metadata or {}).get(b"geo", "null"))
        primary = geo["primary_column"] if geo else "geometry"
        # GeoParquet leaves out the reference system where it is longitude and latitude.
        crs = geo["columns"][primary].get("crs", "OGC:CRS84") if geo else None

    @cache
    def fetch(column: int) -> Any:
        with library_errors(source.name, "Parquet"):
            cells = file.read([header[column]]).column(0)
            cells.validate(full=True)
            if len(cells) != size:
                raise ValueError(f"a column has {len(cells)} of {size} rows")
            kind = cells.type
            whole = pa.types.is_integer(kind) and not cells.null_count
            if pa.types.is_duration(kind) or (
                size > LONG and (whole or pa.types.is_floating(kind))
            ):
                return cells.to_numpy()
            if size > LONG and kind in (pa.string(), pa.large_string()):
                return cells.cast(pa.large_string()).combine_chunks()
            return cells.to_pylist()

    swapped = {primary: "geometry", "geometry": primary}
    rows = Table(source.name, [swapped.get(name, name) for name in header], size, fetch)
    rows.crs = crs
    return rows
