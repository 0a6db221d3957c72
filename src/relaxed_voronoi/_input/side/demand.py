"""The trips between terminals, from an array, a table, a square table or a TNTP trips file."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ..._errors import InputError, counted, did_you_mean, notice, shown
from ..._graph.graph import Graph
from ..._graph.names import Names
from ..._graph.terminals import Sites, Terminals
from ..._runtime.arrays import Floats, Ints, ints
from ..._runtime.options import require_memory
from ..detect import open_table
from ..readers.from_frame import frame_table
from ..records.columns import end_columns, first_match, is_identifier
from ..records.table import Table, table_of_columns
from ..source import PathLike, open_source
from .matrix import Side, filled_numbers, read_matrix
from .trips import is_tntp, tntp_trips

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike
    from scipy.sparse import sparray

    DemandLike: TypeAlias = (
        ArrayLike
        | sparray
        | pd.DataFrame
        | Mapping[tuple[Any, Any], float]
        | str
        | os.PathLike[str]
    )

_ZONE = "(zone|taz|node|site|terminal|centroid)?(id|no|name)?"
_ORIGIN, _DESTINATION = f"(o|orig|origin|from){_ZONE}", f"(d|dest|destination|to){_ZONE}"
_TRIPS = ["(od|num|n|total)?(trips?|demand)", "flows?|volume|count|passengers|value|weight"]
_REMEDY = "Give a number of trips, 0 or more."


def as_demand(demand: Any, graph: Graph, terminals: Terminals) -> Floats:
    """Entry (i, j) is the trips from distinct terminal i to j. Those within one count for none."""
    size, side = len(terminals.slots), _side(graph, terminals)
    require_memory(24.0 * size**2, f"the demand for {size:,} terminals", "Choose fewer terminals.")
    if isinstance(demand, str | os.PathLike):
        matrix = read_demand(demand, graph, terminals)
    elif (table := frame_table(demand, "the demand")) is not None:
        matrix = _of_frame(demand, table, side)
    elif hasattr(demand, "items") and not hasattr(demand, "toarray"):
        matrix = _of_rows(_pairs_table(demand), (0, 1), side)
    else:
        matrix = _checked(_of_array(demand, size), side, "the demand")
    if size > len(terminals.vertices):
        merged = np.zeros((len(terminals.vertices),) * 2)
        np.add.at(merged, np.ix_(terminals.slots, terminals.slots), matrix)
        matrix = merged
    np.fill_diagonal(matrix, 0)
    if not matrix.any():
        raise InputError(
            "the demand is 0 between all terminals. Give some trips, or leave out --demand "
            "(demand= in Python)."
        )
    return matrix


def read_demand(
    path: PathLike,
    graph: Graph,
    terminals: Terminals,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Floats:
    """A row and a column for each entry of the caller's list of terminals."""
    source, side = open_source(path, encoding=encoding, decimal=decimal), _side(graph, terminals)
    if is_tntp(source):
        return _of_rows(tntp_trips(source), (0, 1), side)
    table = open_table(source, lambda header: _ends(header, side) is not None)
    if ends := _ends(table.header, side) if table.headed else _bare_ends(table, side):
        return _of_rows(table, ends, side)
    if table.headed and len(table.header) - side.size not in (0, 1):
        raise _no_ends(table, side)
    vertices, *own = side.spellings
    names = Sites(own[0], vertices) if own else vertices
    matrix = read_matrix(path, names, names, missing=0.0, encoding=encoding, decimal=decimal)
    return _checked(matrix, side, source.name)


def _side(graph: Graph, terminals: Terminals) -> Side:
    own = [] if terminals.sites is None else [Names(terminals.sites.names)]
    return Side((Names(graph.names[terminals.given]), *own))


def _ends(header: Sequence[str], side: Side) -> tuple[int, int] | None:
    """The columns of origin and destination, unless they are a square table's terminals."""
    origin, destination = first_match(header, [_ORIGIN]), first_match(header, [_DESTINATION])
    ends = end_columns(header) if origin is None or destination is None else (origin, destination)
    return ends if ends and None in side.find([header[column] for column in ends]) else None


def _bare_ends(table: Table, side: Side) -> tuple[int, int] | None:
    """Three columns without a header list trips, unless they fit a square table better."""
    if len(table.header) != 3:
        return None
    if side.size not in (2, 3) or table.size - side.size not in (0, 1):
        return 0, 1
    if None in side.find([*table.values(0), *table.values(1)]):
        return None
    first = side.find([table.values(column)[0] for column in range(3)])
    if side.size == 2 or (table.size == 4 and set(first) != {0, 1, 2}):
        return 0, 1
    raise InputError(
        f"{table.origin} may be a square table or a list of trips. Add a header: "
        "origin,destination,trips, or the terminals' names."
    )


def _no_ends(table: Table, side: Side) -> InputError:
    return InputError(
        f'{table.origin} needs the columns "origin", "destination" and "trips", or one for each of '
        f"the {side.size:,} terminals. It has: {table.listing()}."
    )


def _of_rows(table: Table, ends: tuple[int, int], side: Side) -> Floats:
    trips = filled_numbers(table, _trips_column(table, ends))
    names, codes = table.names(*ends)
    positions = _positions(side, names, lambda i: table.place(int(np.argmax(codes == i)) // 2))
    if len(wrong := np.flatnonzero(~((trips >= 0) & (trips < np.inf)))):
        raise InputError(f"{table.place(int(wrong[0]))}: {_fault(trips[wrong[0]])}. {_REMEDY}")
    cells = positions[codes[:, 0]].astype(np.int64) * side.size + positions[codes[:, 1]]
    if repeats := len(cells) - int(np.count_nonzero(np.bincount(cells))):
        notice(f"{table.origin} lists a pair again in {counted(repeats, 'row')}: added the trips")
    return np.bincount(cells, trips, side.size**2).astype(np.float64).reshape(side.size, -1)


def _trips_column(table: Table, ends: tuple[int, int]) -> int:
    others = [c for c, name in enumerate(table.header) if c not in ends and not is_identifier(name)]
    named = first_match([table.header[c] for c in others], _TRIPS)
    if named is None and len(others) != 1:
        raise InputError(
            f'{table.origin} needs a column "trips" beside the origin and the destination. '
            f"It has: {table.listing()}."
        )
    column = others[named or 0]
    if unused := [c for c in others if c != column and table.is_numeric(c)]:
        notice(
            f"{table.origin}: took the trips from {shown(table.header[column])}, and left out "
            f"{table.listing(unused)}"
        )
    return column


def _of_frame(frame: Any, table: Table, side: Side) -> Floats:
    """A square frame names terminals in its index and columns, or has a row for each in order."""
    if table.headed and (ends := _ends(table.header, side)):
        return _of_rows(table, ends, side)
    if not table.headed and not (hasattr(frame, "index") and _is_labelled(frame.index)):
        if frame.shape != (side.size,) * 2 and (ends := _bare_ends(table, side)):
            return _of_rows(table, ends, side)
        return _checked(_of_array(frame.to_numpy(), side.size), side, table.origin)
    if not hasattr(frame, "index") or not any(p is not None for p in side.find(list(frame))):
        raise _no_ends(table, side)
    columns = _positions(side, list(frame.columns), lambda _: "the demand's columns")
    rows = columns
    if _is_labelled(frame.index) or len(frame) != len(columns):
        rows = _positions(side, list(frame.index), lambda _: "the demand's index")
    given = np.zeros((side.size, side.size))
    values = _checked(_numbers(frame.to_numpy()), side, table.origin, rows, columns)
    np.add.at(given, np.ix_(rows, columns), values)
    return given


def _is_labelled(index: Any) -> bool:
    return not (type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1))


def _pairs_table(demand: Any) -> Table:
    pairs, trips = [pair for pair, _ in demand.items()], [value for _, value in demand.items()]
    for pair in pairs:
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise InputError(f"the demand has the key {shown(pair)}. Give (origin, destination).")
    columns = {
        "origin": [p[0] for p in pairs],
        "destination": [p[1] for p in pairs],
        "trips": trips,
    }
    return table_of_columns("the demand", columns, lambda row: f"the demand for {pairs[row]}")


def _of_array(demand: Any, size: int) -> Floats:
    matrix = _numbers(demand.toarray() if hasattr(demand, "toarray") else demand)
    if matrix.shape != (size, size):
        raise InputError(
            f"the demand has the shape {matrix.shape}. Give {size:,} x {size:,}: a row and a "
            "column for each terminal, in their order."
        )
    return matrix


def _numbers(values: Any) -> Floats:
    try:
        return np.array(np.ma.filled(values, 0) if np.ma.isMA(values) else values, float, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(
            f"the demand is not a table of numbers ({error}). Give a square array, or a table of "
            "origin, destination and trips."
        ) from None


def _checked(
    matrix: Floats, side: Side, origin: str, rows: Ints | None = None, columns: Ints | None = None
) -> Floats:
    if len(wrong := np.argwhere(~((matrix >= 0) & (matrix < np.inf)))):
        (i, j), names = wrong[0].tolist(), side.spellings[-1]
        a, b = names[i if rows is None else rows[i]], names[j if columns is None else columns[j]]
        raise InputError(
            f"{origin}, from {shown(a)} to {shown(b)}: {_fault(matrix[i, j])}. {_REMEDY}"
        )
    return matrix


def _fault(trips: float) -> str:
    return f"{trips:g} is {'negative' if trips < 0 else 'not finite'}"


def _positions(side: Side, names: Sequence[Any], place: Callable[[int], str]) -> Ints:
    positions = side.find(names)
    if None in positions:
        first, known = positions.index(None), side.spellings[-1]
        hint = did_you_mean(names[first], known[:5000]) * isinstance(known[0], str)
        raise InputError(
            f"{place(first)}: {shown(names[first])} is not a terminal "
            f"({counted(positions.count(None), 'such name')} in all).{hint} Terminals begin "
            f"{', '.join(map(shown, known[:3]))}. Correct it, or add it with --terminals "
            "(terminals= in Python)."
        )
    return ints(positions)
