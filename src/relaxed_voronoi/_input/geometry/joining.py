"""Lines that name no ends meet where they share a point. Each of their points is a vertex."""

from collections.abc import Hashable, Sequence

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.report import Report
from ..._runtime.arrays import Bools, Floats, Longs, ints
from ..records.edges import MEASURED, Edges, Vertices
from .lines import Lines
from .misses import HEADROOM, Drawing, mend_misses, usual_tolerance
from .ruler import Ruler
from .segments import point_tree


def join(
    parts: Sequence[tuple[Edges, Lines]],
    named: Sequence[Edges | Vertices],
    ruler: Ruler,
    within: float | None,
    report: Report,
) -> list[Edges]:
    """An edge for each segment. Vertices that lie at one of `named` take its name."""
    layers = [lines for _, lines in parts]
    points = np.concatenate([lines.points for lines in layers])
    heights = np.concatenate([lines.heights for lines in layers])
    # Rows and lines are numbered on from one layer to the next.
    first_rows = np.cumsum([0, *(edges.table.size for edges, _ in parts)])
    rows = np.concatenate([lines.rows + first_rows[i] for i, lines in enumerate(layers)])
    opening = np.concatenate([np.diff(lines.parts, prepend=-1) != 0 for lines in layers])
    vertices, firsts, raised = _shared_points(points, heights, ruler)
    drawing = Drawing(points, heights, np.cumsum(opening) - 1, vertices)
    line_rows, tolerance = rows[opening], usual_tolerance(drawing, ruler)
    coordinates, levels = points[firsts], np.where(raised, heights[firsts], np.nan)
    drawing, cuts = mend_misses(drawing, ruler, tolerance, within, report)
    coordinates = np.vstack([coordinates, cuts])
    names = _point_names(coordinates, np.append(levels, np.full(len(cuts), np.nan)))
    _take_names(names, coordinates, np.unique(drawing.vertices), named, ruler, tolerance)

    tails, heads = drawing.vertices[:-1], drawing.vertices[1:]
    starts = np.flatnonzero((drawing.lines[1:] == drawing.lines[:-1]) & (tails != heads))
    rows, ends = line_rows[drawing.lines[starts]], np.column_stack([tails[starts], heads[starts]])
    bounds = np.searchsorted(rows, first_rows)
    return [
        _segments(edges, rows[own] - first_rows[i], ends[own], names, coordinates, ruler)
        for i, (edges, _) in enumerate(parts)
        for own in [slice(bounds[i], bounds[i + 1])]
    ]


def _shared_points(points: Floats, heights: Floats, ruler: Ruler) -> tuple[Longs, Longs, Bools]:
    """Each point's vertex; and for each vertex its first point, and whether it is above another."""
    keys = points @ (1, 1j)
    if ruler.system.geographic and np.ptp(keys.real) >= 360:
        keys[keys.real >= 180] -= 360
    _, firsts, places = np.unique(keys, return_index=True, return_inverse=True)
    if np.isnan(heights).all():
        return places, firsts, np.zeros(len(firsts), np.bool_)
    lowest = np.full(len(firsts), np.nan)
    np.fmin.at(lowest, places, heights)
    heights = np.where(np.isnan(heights), lowest[places], heights)
    order = np.lexsort((heights, places))
    moved = np.diff(places[order], prepend=-1) != 0
    raised = ~moved & (np.diff(heights[order], prepend=0) >= HEADROOM)
    if raised.any():
        notice(
            f"kept lines apart at {counted(int(raised.sum()), 'point')} where their heights "
            "differ, as on a bridge; if they do meet, save the layer without z"
        )
    places[order] = np.cumsum(moved | raised) - 1
    return places, order[moved | raised], raised[moved | raised]


def _point_names(points: Floats, heights: Floats) -> list[Hashable]:
    """Names in well-known text: the same in every file, and any GIS can draw them."""
    return [
        f"POINT({x!r} {y!r})" if z != z else f"POINT Z({x!r} {y!r} {z!r})"
        for x, y, z in np.column_stack([points, heights]).tolist()
    ]


def _take_names(
    names: list[Hashable],
    coordinates: Floats,
    used: Longs,
    named: Sequence[Edges | Vertices],
    ruler: Ruler,
    tolerance: float,
) -> None:
    if not named:
        return
    tree, found = point_tree(ruler.space(coordinates[used])), False
    for part in named:
        if part.coordinates is not None and part.names is not None:
            known = np.flatnonzero(np.isfinite(part.coordinates).all(axis=1))
            gaps, nearest = tree.query(ruler.space(part.coordinates[known]))
            for row in np.flatnonzero(gaps <= tolerance):
                names[used[nearest[row]]], found = part.names[known[row]], True
    if not found and all(isinstance(part, Vertices) for part in named):
        raise InputError(
            f"{named[0].table.origin}: no point lies exactly on a line's vertex, such as "
            f"{shown(names[used[0]])}. If these are sites, give the file as --terminals."
        )


def _segments(
    edges: Edges, rows: Longs, ends: Longs, names: list[Hashable], points: Floats, ruler: Ruler
) -> Edges:
    lengths = ruler.between(points[ends[:, 0]], points[ends[:, 1]])
    totals, counts = np.bincount(rows, lengths)[rows], np.bincount(rows)[rows]
    used, positions = np.unique(ends, return_inverse=True)
    cut = edges.take(rows)
    cut.names, cut.coordinates = [names[vertex] for vertex in used.tolist()], points[used]
    cut.tails, cut.heads = map(ints, positions.reshape(-1, 2).T)
    cut.shares = np.divide(lengths, totals, out=1 / counts, where=totals > 0)
    if edges.measure:
        cut.weight, cut.weights = MEASURED, lengths
    elif (whole := cut.weights) is not None:  # One that is unfit stays as it is, for the message.
        fit = (whole > 0) & (whole < np.inf)
        cut.weights = np.multiply(whole, cut.shares, out=whole.astype(np.float64), where=fit)
    return cut
