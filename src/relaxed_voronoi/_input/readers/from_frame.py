"""Data frames of pandas, GeoPandas, Polars and Arrow."""

import sys
from typing import Any

import numpy as np

from ..geometry.geometry import is_geographic
from ..records.table import LONG, Table


def frame_table(frame: Any, origin: str = "the data frame") -> Table | None:
    """`frame` as a table, or None if it is no data frame."""
    # An object can only come from a library that is already imported.
    if (pandas := sys.modules.get("pandas")) and isinstance(frame, pandas.DataFrame):
        return _pandas_table(frame, origin)
    if hasattr(frame, "__arrow_c_stream__") and hasattr(frame, "columns"):
        import pyarrow

        return _pandas_table(pyarrow.table(frame).to_pandas(), origin)
    return None


def _pandas_table(frame: Any, origin: str) -> Table:
    index = frame.index
    if any(name is not None and name not in frame.columns for name in index.names):
        frame = frame.reset_index(allow_duplicates=True)  # OSMnx keeps u and v in the index.

    def fetch(column: int) -> Any:
        series = frame.iloc[:, column]
        if isinstance(series.dtype, np.dtype) and series.dtype.kind in "biufm":
            return series.to_numpy()
        if len(series) > LONG and str(series.dtype) in ("str", "string"):
            import pyarrow as pa

            return pa.table([series], [""])[0].cast(pa.large_string()).combine_chunks()
        return series.astype(object).where(series.notna(), None).tolist()

    def place(row: int) -> str:
        return f"{origin}, index {index[row : row + 1].tolist()[0]!r}"

    labels = list(frame.columns)
    header = len(labels) if labels == list(range(len(labels))) else list(map(str, labels))
    table = Table(origin, header, len(frame), fetch, place)
    if hasattr(type(frame), "set_crs"):  # In a plain frame, `crs` would be a column.
        table.geographic = is_geographic(getattr(frame, "crs", None))
    return table
