"""Matrix Market. SciPy's reader would not tell the line of a weight that we refuse."""

import numpy as np

from ..._errors import InputError
from ..._runtime.arrays import Longs
from ..records.records import Ends, Records, numbered
from ..records.request import Request
from ..source import Source
from ..text.rows import Rows


def read(source: Source, request: Request) -> list[Records]:
    rows = Rows(source)
    filled = np.flatnonzero(~rows.starting("%"))
    if len(filled) == 0:
        raise InputError(f"{source.name} has no line of sizes. Is it cut short?")
    banner = {word.lower() for word in rows[0]} if filled[0] else set()
    if banner & {"complex", "hermitian", "skew-symmetric", "vector"}:
        raise rows.error(0, "cannot hold lengths. Give a real matrix, general or symmetric.")
    header, body = int(filled[0]), filled[1:]
    dense, symmetric = "array" in banner, "symmetric" in banner
    rows.require_width(
        filled[:1], (3 - dense,), "rows columns" if dense else "rows columns entries"
    )
    sizes = [rows.count(header, word, "rows, columns and entries") for word in rows[header]]
    if sizes[0] != sizes[1]:
        raise rows.error(header, "is not square. A graph has a row and a column for each vertex.")
    names = range(1, sizes[0] + 1)
    if dense:
        return [_dense(rows, header, body, names, symmetric)]
    rows.require_count(header, sizes[2], len(body), "entries")
    weighted = bool(banner & {"real", "integer", "double"}) or bool((rows.widths[body] > 2).any())
    rows.require_width(body, (2 + weighted,), "row column value" if weighted else "row column")
    weights = rows.numbers(rows.column(body, 2), "the weight") if weighted else None
    return [rows.edges(body, 0, names, weights, not symmetric)]


def _dense(rows: Rows, header: int, body: Longs, names: range, symmetric: bool) -> Records:
    """Values go column by column, from the diagonal down if symmetric. A 0 is no edge."""
    size, cells = len(names), rows.cells_of(body)
    declared = size * (size + 1) // 2 if symmetric else size * size
    rows.require_count(header, declared, len(cells), "entries")
    values = rows.numbers(cells, "the weight")
    heads, tails = np.triu_indices(size, 0 if symmetric else -size)
    kept = np.flatnonzero(values)
    ends, cells = Ends(names, tails[kept], heads[kept]), cells[kept]
    return numbered(
        rows.source.name, ends, values[kept], not symmetric, lambda e: rows.place_of_cell(cells[e])
    )
