"""The last step: the parts as one `Graph`, with a count of each kind of change."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..._errors import counted, notice
from ..._graph.adjacency import merge_edges
from ..._graph.details import Details, Listing
from ..._graph.graph import Graph
from ..._graph.names import Names
from ..._graph.network import Network
from ..._graph.report import Report
from ..._runtime.arrays import Floats, Ints, frozen, ints
from ..records.edges import BACKWARD, BOTH, Edges, Vertices
from ..records.kept import Kept, Piece
from ..records.records import Records
from ..records.request import Request
from ..records.table import table_of_columns
from .combine import shared_names
from .direction import mind_direction, with_direction
from .weights import settle_weights


def assemble(
    sources: Sequence[Records],
    lists: list[Edges],
    tables: list[Vertices],
    request: Request,
    report: Report,
) -> Graph:
    spelled, places = shared_names(lists, tables)
    names, unchanged = Names(spelled), all(at is None for at in places)
    if any(table.out is not None for table in tables):
        names, lists, places = _in_service(names, lists, tables, places, report)
        unchanged = False
    weight, unweighted = settle_weights(lists, request)
    directed = request.directed
    one_way = (part.states_ways and (part.ways != BOTH).any() for part in lists)
    binding = [source for source in sources if source.binding]
    if directed is None and binding and (any(one_way) or any(len(s.closed) for s in binding)):
        directed = True
        for part in (part for part in lists if not part.states_ways):
            part.ways = np.full(len(part.tails), BOTH, np.uint8)
    listed = _listing(lists, places)
    adjacency, merged = merge_edges(len(names), listed.tails, listed.heads, listed.weights)
    if unweighted and (count := len(adjacency.heads) // 2):
        notice(f"the input has no weights: gave {counted(count, 'edge')} the unit length 1")
    if len(listed.weights) and not listed.weights.any():
        notice("every weight is 0, so there is nothing to measure; choose others with --weight")
    report.drop("loops", merged.loops, f"dropped {counted(merged.loops, 'loop')}")

    def found(wanted: Iterable[Hashable]) -> list[int]:
        positions = (names.find(name if name in names else str(name)) for name in wanted)
        return list(dict.fromkeys(position for position in positions if position is not None))

    closed = [name for part in (*sources, *lists) for name in part.closed]  # type: ignore[attr-defined]
    closed += [n for t in tables if t.closed is not None for n in Names(t.names)[t.closed]]
    terminals = [name for source in sources for name in source.terminals]
    roots = [source.root for source in sources if source.root is not None]
    coordinates = _coordinates(len(names), [*lists, *tables], places)
    pieces = [
        Piece(
            table.table, _inverse(at, len(names)), () if table.column is None else (table.column,)
        )
        for table, at in zip(tables, places[len(lists) :], strict=True)
    ]
    about = Details(
        Kept(len(names), pieces),
        listed,
        closed=found(closed),
        defaults={key: value for source in sources for key, value in source.defaults.items()},
        weight_named=request.weight is not None or request.speed is not None,
        tree=next((source.tree for source in sources if source.tree is not None), None),
        report=report,
    )
    graph = Graph(
        Network.of(adjacency),
        names,
        coordinates,
        coordinates is not None and bool(lists[0].geographic),
        tuple(terminals if unchanged else names[np.array(found(terminals), np.intp)]),
        weight,
        lists[0].crs,
        next((names[root] for root in found(roots)), None) if len(roots) == 1 else None,
        about,
    )
    graph = with_direction(graph, directed, request.no_through)
    if not request.costs:
        mind_direction(graph, merged, any(part.states_ways for part in lists), directed)
    return graph


def _in_service(
    names: Names, lists: list[Edges], tables: list[Vertices], places: list[Any], report: Report
) -> tuple[Names, list[Edges], list[Any]]:
    """Without the vertices that are out, whose place is then -1, and without their edges."""
    places = [np.arange(len(names)) if at is None else at for at in places]
    kept = np.ones(len(names), bool)
    for table, at in zip(tables, places[len(lists) :], strict=True):
        if table.out is not None:
            kept[at[table.out]] = False
    left = [
        np.flatnonzero(kept[at[p.tails]] & kept[at[p.heads]])
        for p, at in zip(lists, places, strict=False)
    ]
    lost = sum(len(part.tails) for part in lists) - sum(map(len, left))
    report.drop("edges at vertices that were left out", lost)
    positions = ints(np.where(kept, np.cumsum(kept) - 1, -1))
    lists = [part.take(rows) for part, rows in zip(lists, left, strict=True)]
    return Names(names[kept]), lists, [positions[at] for at in places]


def _listing(lists: Sequence[Edges], places: Sequence[Ints | None]) -> Listing:
    """An edge that can only be taken backwards is turned round."""
    placed = list(zip(lists, places, strict=False))
    tails = _joined([part.tails if at is None else at[part.tails] for part, at in placed])
    heads = _joined([part.heads if at is None else at[part.heads] for part, at in placed])
    ways = _joined([part.ways for part in lists])
    lines = shares = None
    if any(len(part.lines) for part in lists):
        lines = _joined([p.lines if len(p.lines) else np.full(len(p.tails), None) for p in lists])
    if any(part.shares is not None for part in lists):
        shares = _joined([np.ones(len(p.tails)) if p.shares is None else p.shares for p in lists])
    if (back := ways == BACKWARD).any():
        tails, heads = np.where(back, heads, tails), np.where(back, tails, heads)
        if lines is not None:
            import shapely

            lines = np.where(back, shapely.reverse(lines), lines)
    starts = np.cumsum([0, *(len(part.tails) for part in lists)])
    rows = [np.arange(start, end) for start, end in pairwise(starts)] if len(lists) > 1 else [None]
    pieces = [_piece(part, _inverse(at, len(tails))) for part, at in zip(lists, rows, strict=True)]
    weights = _joined([part.weights for part in lists])
    columns = Kept(len(tails), pieces)
    return Listing(
        ints(tails),
        ints(heads),
        weights,
        ways == BOTH,
        columns,
        () if lines is None else lines,
        shares,
    )


def _piece(part: Edges, rows: Ints | None) -> Piece:
    """A table that has only ends and weights is let go, since the listing says as much."""
    hidden = (*part.ends, *part.geometry)
    shown = {name for column, name in enumerate(part.table.header) if column not in hidden}
    if shown <= {part.weight} and part.speeds is None and part.shares is None:
        return Piece(
            table_of_columns(part.table.origin, {part.weight or "weight": part.weights}), rows
        )
    return Piece(part.table, rows, hidden)


def _joined(arrays: list[Any]) -> Any:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def _inverse(positions: Any, size: int) -> Ints | None:
    """For each of `size` places, which of `positions` is it; or -1."""
    if positions is None:
        return None
    rows = np.full(size + 1, -1, np.int32)
    rows[positions] = np.arange(len(positions))
    return rows[:-1]


def _coordinates(
    size: int, parts: Sequence[Edges | Vertices], places: Sequence[Any]
) -> Floats | None:
    """Later parts go before earlier ones, so a table of vertices before the ends of lines."""
    given = [
        (p.coordinates, at)
        for p, at in zip(parts, places, strict=True)
        if p.coordinates is not None
    ]
    if not given:
        return None
    whole = np.full((size + 1, 2), np.nan)
    for points, at in given:
        known = np.flatnonzero(~np.isnan(points).any(axis=1))
        whole[known if at is None else at[known]] = points[known]
    if (
        len(parts) > 1
        and any(at is not None for at in places)
        and (lost := int(np.isnan(whole[:-1, 0]).sum()))
    ):
        notice(f"found no coordinates for {counted(lost, 'vertex', 'vertices')}")
    return frozen(whole[:-1])
