"""The elimination of fronts, as dense matrices in vector instructions.

Entry (i, j) of a front, for i < j, is the way from member i to member j. A directed network has a
second matrix, for the way back. A matrix is stored in tiles of LANES columns, so that the pivots'
rows in one tile lie together in the fastest cache.
"""

from concurrent.futures import CancelledError
from typing import NamedTuple

import numpy as np

from ..._runtime.arrays import Bools, Floats, Ints, Longs
from ..._runtime.intrinsics import LANES, lane_rows, load_lanes, relaxed, same_lanes, store_lanes
from ..._runtime.kernel import kernel, subkernel
from ..._runtime.progress import abandoned
from .fronts import Core, Fronts
from .sparse import Arcs

#: How many pivots go at once.
_PANEL = 48
#: A call ends after about this many sums.
_PAUSE = 2**29
_FRONT, _PIVOT = range(2)


class _Bench(NamedTuple):
    """A thread's room for one front."""

    #: Entry (i, j) of matrix `way` is at `way * span + columns[j] + i * LANES`.
    entries: Floats
    span: int
    columns: Longs
    #: Each member's number in the front, by its number in the core.
    positions: Ints
    #: The columns of a child's border.
    child_columns: Longs
    closed: Bools
    #: Where the next call goes on.
    cursor: Longs


def eliminate_fronts(core: Core, fronts: Fronts, arcs: Arcs, batch: Ints) -> None:
    """Give the pivots of these fronts their arcs up, in `arcs`."""
    size = int((fronts.starts[batch + 1] - fronts.starts[batch]).max())
    tiles = -(-size // LANES)
    # A tile has only the rows that reach above the diagonal.
    tile, lane = np.divmod(np.arange(size), LANES)
    rows = LANES * tiles * (tiles + 1) // 2
    bench = _Bench(
        lane_rows(len(core.weights) * rows).reshape(-1),
        rows * LANES,
        tile * (tile + 1) // 2 * LANES**2 + lane,
        np.empty(len(core.vertices), np.int32),
        np.empty(size, np.int64),
        np.zeros(size, np.bool_),
        np.zeros(2, np.int64),
    )
    unwanted = abandoned.get(None)
    while bench.cursor[_FRONT] < len(batch):
        if unwanted and unwanted.is_set():
            raise CancelledError  # To return would pass half an elimination off as a whole one.
        _eliminate_some(core, fronts, arcs, batch, bench, _PAUSE)


@kernel
def _eliminate_some(
    core: Core, fronts: Fronts, arcs: Arcs, batch: Ints, bench: _Bench, pause: int
) -> None:
    cursor, sums = bench.cursor, 0
    while cursor[_FRONT] < len(batch) and sums < pause:
        front, first = batch[cursor[_FRONT]], cursor[_PIVOT]
        size = fronts.starts[front + 1] - fronts.starts[front]
        if first == 0:
            _assemble(core, fronts, arcs.closed, front, bench)
        cursor[_PIVOT] = min(first + _PANEL, fronts.pivots[front])
        _eliminate_panel(bench, len(core.weights), size, first, cursor[_PIVOT])
        sums += (cursor[_PIVOT] - first + 8) * (size - first) ** 2 // 2
        if cursor[_PIVOT] == fronts.pivots[front]:
            _put_away(core, fronts, arcs, front, bench)
            cursor[_FRONT], cursor[_PIVOT] = cursor[_FRONT] + 1, 0


@subkernel
def _assemble(core: Core, fronts: Fronts, closed: Bools, front: int, bench: _Bench) -> None:
    """The least of the pivots' own arcs and the children's updates."""
    entries, span, columns, positions, child_columns = bench[:5]
    members = fronts.members[fronts.starts[front] : fronts.starts[front + 1]]
    for i in range(len(members)):
        positions[members[i]] = i
    for way in range(len(core.weights)):
        for j in range(0, len(members), LANES):
            for i in range(min(j + LANES, len(members))):
                store_lanes(entries, way * span + columns[j] + i * LANES, same_lanes(np.inf))
        for i in range(fronts.pivots[front]):
            v = members[i]
            bench.closed[i] = len(closed) > 0 and closed[core.vertices[v]]
            for arc in range(core.starts[v], core.starts[v + 1]):
                j = positions[core.heads[arc]]  # Anything, for a neighbour that has gone.
                if i < j < len(members) and members[j] == core.heads[arc]:
                    entries[way * span + columns[j] + i * LANES] = core.weights[way, arc]
        child = fronts.first_children[front]
        while child >= 0:
            first = fronts.starts[child] + fronts.pivots[child]
            border = fronts.members[first : fronts.starts[child + 1]]
            for j in range(len(border)):
                child_columns[j] = columns[positions[border[j]]]
            update = fronts.updates[way, fronts.update_starts[child] :]
            for i in range(len(border) - 1):
                row, later = way * span + positions[border[i]] * LANES, child_columns[i + 1 :]
                for j in range(len(border) - i - 1):
                    at = np.uint64(row + later[j])  # Unsigned, which spares a test.
                    entries[at] = min(entries[at], update[j])
                update = update[len(border) - i - 1 :]
            child = fronts.siblings[child]


@subkernel
def _eliminate_panel(bench: _Bench, ways: int, size: int, first: int, last: int) -> None:
    """Let each later pair of members take a way through the pivots from `first` to `last`."""
    entries, span, columns, closed = bench.entries, bench.span, bench.columns, bench.closed
    for j in range(first - first % LANES, size, LANES):
        for i in range(first + 1, min(j + LANES, size)):
            for way in range(ways):
                tile, to_pivots = way * span + columns[j], (ways - 1 - way) * span + columns[i]
                best = load_lanes(entries, tile + i * LANES)
                for k in range(first, min(i, last)):
                    if not closed[np.uint64(k)]:
                        weight = entries[np.uint64(to_pivots + k * LANES)]
                        best = relaxed(best, load_lanes(entries, tile + k * LANES), weight)
                store_lanes(entries, tile + i * LANES, best)


@subkernel
def _put_away(core: Core, fronts: Fronts, arcs: Arcs, front: int, bench: _Bench) -> None:
    """The pivots' rows become their arcs, and the other rows the update."""
    members = fronts.members[fronts.starts[front] : fronts.starts[front + 1]]
    pivots, end = fronts.pivots[front], fronts.arc_starts[front]
    for i in range(pivots):
        v = core.vertices[members[i]]
        arcs.starts[v], arcs.lengths[v] = end, len(members) - i - 1
        for j in range(i + 1, len(members)):
            arcs.heads[end] = core.vertices[members[j]]
            end += 1
    for way in range(len(core.weights)):
        out = (arcs.backs if way else arcs.weights)[fronts.arc_starts[front] :]
        for i in range(len(members) - 1):
            if i == pivots:
                out = fronts.updates[way, fronts.update_starts[front] :]
            row, later = way * bench.span + i * LANES, bench.columns[i + 1 : len(members)]
            for j in range(len(later)):
                out[j] = bench.entries[np.uint64(row + later[j])]
            out = out[len(later) :]
