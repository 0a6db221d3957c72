"""Data frames of pandas, GeoPandas, Polars and Arrow, and tuples of frames or of arrays."""

import sys
from functools import cache
from typing import Any

import numpy as np

from ..._errors import InputError
from ..records.columns import end_columns, vertex_column
from ..records.records import Records
from ..records.request import Request
from ..records.table import LONG, Table, table_of_columns
from .adjacency import records_of_table


def convert(obj: Any, request: Request) -> list[Records]:
    series: Any = getattr(sys.modules.get("geopandas"), "GeoSeries", ())
    if isinstance(obj, series):
        obj = obj.to_frame("geometry")
    if is_frame(obj):
        square = hasattr(obj, "iloc") and len(obj) == len(obj.columns)
        if square and set(obj.index) == set(obj.columns) != set(range(len(obj))):
            obj = obj.rename_axis("")  # The index of a matrix names its rows.
        return [records_of_table(_table(obj, "the data frame"), request)]
    if isinstance(obj, tuple) and len(obj) in (2, 3):
        if len(obj) == 2 and all(map(is_frame, obj)):
            return [_of_frames(*obj, request)]
        if all(np.iterable(part) and not isinstance(part, str) for part in obj):
            return [_of_arrays(obj)]
    raise InputError(
        f"a {type(obj).__name__} is not a graph. Give a Graph, a SciPy sparse matrix, a NetworkX "
        "graph, a data frame of edges, or (tails, heads, weights). For a file, call read_graph; "
        "for a dense array, scipy.sparse.csr_array."
    )


def is_frame(obj: Any) -> bool:
    # An object can only come from a library that is already imported.
    kind = getattr(sys.modules.get("pandas"), "DataFrame", ())
    return isinstance(obj, kind) or (hasattr(obj, "__arrow_c_stream__") and hasattr(obj, "columns"))


def frame_table(frame: Any, origin: str = "the data frame") -> Table | None:
    """`frame` as a table, or None if it is no data frame."""
    return _table(frame, origin) if is_frame(frame) else None


def _table(frame: Any, origin: str) -> Table:
    if not hasattr(frame, "iloc"):
        import pyarrow

        frame = pyarrow.table(frame).to_pandas()
    index, mapped = frame.index, hasattr(type(frame), "set_crs")
    crs = getattr(frame, "crs", None) if mapped else None  # In a plain frame it would be a column.
    header = list(map(str, frame.columns))
    if any(name is not None and name not in frame.columns for name in index.names):
        frame = frame.reset_index(allow_duplicates=True)  # OSMnx keeps u and v in the index.
        header = list(map(str, frame.columns))
    else:
        # Columns are read late, and the caller may change theirs. From 3 on, pandas copies then.
        frame = frame.copy(deep=sys.modules["pandas"].__version__ < "3")
    if mapped and (active := str(frame.active_geometry_name)) in header:
        header = [{active: "geometry", "geometry": active}.get(name, name) for name in header]

    def place(row: int) -> str:
        return f"{origin}, index {index[row : row + 1].tolist()[0]!r}"

    bare = list(frame.columns) == list(range(len(header)))
    table = Table(
        origin,
        len(header) if bare else header,
        len(frame),
        cache(lambda column: _cells(frame.iloc[:, column])),
        place,
    )
    table.crs = crs
    return table


def _cells(series: Any) -> Any:
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "biufm":
        return series.to_numpy()
    if len(series) > LONG and str(series.dtype) in ("str", "string"):
        import pyarrow as pa

        return pa.table([series], [""])[0].cast(pa.large_string()).combine_chunks()
    return series.astype(object).where(~series.isna(), None).tolist()


def _of_frames(nodes: Any, edges: Any, request: Request) -> Records:
    """The frames of vertices and of edges, in either order."""
    vertices, links = _table(nodes, "the frame of nodes"), _table(edges, "the frame of edges")
    if end_columns(vertices.header, request) and not end_columns(links.header, request):
        return _of_frames(edges, nodes, request)
    unnamed = hasattr(nodes, "iloc") and nodes.index.name is None
    if unnamed and vertex_column(vertices.header) is None:
        named = "name" in vertices.header and nodes.index.equals(nodes.reset_index().index)
        return Records(links, vertices, names="name" if named else nodes.index.tolist())
    return Records(
        links,
        vertices,
        names=None if unnamed or not hasattr(nodes, "iloc") else str(nodes.index.name),
    )


def _of_arrays(arrays: tuple[Any, ...]) -> Records:
    columns = [
        _cells(a.copy()) if hasattr(a, "notna") else np.array(a) if hasattr(a, "dtype") else list(a)
        for a in arrays
    ]
    if len(set(map(len, columns))) > 1 or any(getattr(c, "ndim", 1) != 1 for c in columns):
        shapes = ", ".join(str(getattr(column, "shape", len(column))) for column in columns)
        raise InputError(
            f"the arrays have the lengths {shapes}. Give (tails, heads, weights), each with one "
            "entry for each edge."
        )
    if len(columns[0]) == 3 and type(columns[0][0]) is type(columns[0][1]) is not type(
        columns[0][2]
    ):
        raise InputError(
            f"{tuple(columns[0])} looks like an edge, not like the tails of all edges. Give "
            "tuple(zip(*edges)), or a data frame."
        )
    named = dict(zip(["tails", "heads", "weight"], columns, strict=False))
    table = table_of_columns("the arrays", named, lambda row: f"the arrays, position {row}")
    return Records(table, ends=("tails", "heads"))
