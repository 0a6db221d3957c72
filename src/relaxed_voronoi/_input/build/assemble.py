"""The last step: the parts as one `Graph`, with a count of each kind of change."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ..._errors import counted, notice
from ..._graph.adjacency import merge_edges
from ..._graph.details import Details, Listing
from ..._graph.graph import Graph
from ..._graph.names import Names
from ..._graph.network import Network
from ..._graph.report import Report
from ..._runtime.arrays import ints
from ..records.edges import BACKWARD, BOTH, Edges, Vertices
from ..records.kept import Kept, Piece
from ..records.records import Records
from ..records.request import Request
from ..records.table import table_of_columns
from .direction import binds, mind_direction, with_direction
from .vertices import whole_of
from .weights import settle_weights


def assemble(
    sources: Sequence[Records],
    lists: list[Edges],
    tables: list[Vertices],
    request: Request,
    report: Report,
) -> Graph:
    names, coordinates, columns, lists = whole = whole_of(lists, tables, report)
    weight, unweighted = settle_weights(lists, request)
    directed = request.directed
    if directed is None and binds(sources, lists):
        directed = True
        for part in (part for part in lists if not part.states_ways):
            part.ways = np.full(len(part.tails), BOTH, np.uint8)
    rows = _listing(lists)
    adjacency, merged = merge_edges(len(names), rows.tails, rows.heads, rows.weights)
    if unweighted and (count := len(adjacency.heads) // 2):
        notice(f"the input has no weights: gave {counted(count, 'edge')} the unit length 1")
    if len(rows.weights) and not rows.weights.any():
        notice("every weight is 0, so there is nothing to measure; choose others with --weight")
    report.drop("loops", merged.loops, f"dropped {counted(merged.loops, 'loop')}")
    terminals = whole.find(name for source in sources for name in source.terminals)
    roots = whole.find(source.root for source in sources if source.root is not None)
    details = Details(
        columns,
        rows,
        closed=sorted(set(whole.find(_closed(sources, lists, tables)))),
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
        tuple(names[ints(terminals if len(sources) == 1 else list(dict.fromkeys(terminals)))]),
        weight,
        lists[0].crs,
        names[roots[0]] if len(roots) == 1 else None,
        details,
    )
    graph = with_direction(graph, directed, request.no_through)
    if not request.costs:
        mind_direction(graph, merged, any(part.states_ways for part in lists), directed)
    return graph


def _closed(
    sources: Sequence[Records], lists: list[Edges], tables: list[Vertices]
) -> list[Hashable]:
    marked = [Names(table.names)[table.closed] for table in tables if table.closed is not None]
    declared = [source.closed for source in sources] + [part.closed for part in lists]
    return [name for names in marked + declared for name in names]


def _listing(lists: Sequence[Edges]) -> Listing:
    """An edge that can only be taken backwards is turned round."""

    def joined(field: str, blank: Any = None) -> Any:
        arrays = [getattr(part, field) for part in lists]
        if len(lists) == 1 or all(array is None or not len(array) for array in arrays):
            return arrays[0]
        sizes = (len(part.tails) for part in lists)
        pairs = zip(arrays, sizes, strict=True)
        return np.concatenate(
            [np.full(n, blank) if a is None or len(a) < n else a for a, n in pairs]
        )

    tails, heads, ways = joined("tails"), joined("heads"), joined("ways")
    lines = joined("lines")
    if (back := ways == BACKWARD).any():
        tails, heads = np.where(back, heads, tails), np.where(back, tails, heads)
        if len(lines):
            import shapely

            lines = np.where(back, shapely.reverse(lines), lines)
    weights, shares = joined("weights"), joined("shares", 1.0)
    return Listing(ints(tails), ints(heads), weights, ways == BOTH, _columns(lists), lines, shares)


def _columns(lists: Sequence[Edges]) -> Kept:
    size, start, pieces = sum(len(part.tails) for part in lists), 0, []
    for part in lists:
        table, hidden = part.table, (*part.ends, *part.geometry)
        shown = {name for column, name in enumerate(table.header) if column not in hidden}
        # A table that has only ends and weights is let go, since the listing says as much.
        if shown <= {part.weight} and part.speeds is None and part.shares is None:
            table = table_of_columns(table.origin, {part.weight or "weight": part.weights})
            hidden = ()
        rows = None if len(lists) == 1 else np.arange(start, start + table.size)
        pieces.append(Piece.at(table, rows, size, hidden))
        start += table.size
    return Kept(size, pieces)
