"""Line ends that just miss another line: at its end, at a bend, or between two of its points."""

from typing import NamedTuple

import numpy as np

from ..._errors import counted, notice, number
from ..._graph.globe import gaps_to_arcs
from ..._graph.report import Report
from ..._runtime.arrays import Bools, Floats, Longs, ints
from .ruler import Ruler
from .segments import Segments, spread

#: In metres: a miss that only rounding explains, and the widest that is worth a notice.
_ROUNDING, _SUSPICIOUS = 0.01, 1.0
#: Lines whose heights differ by this much pass over each other.
HEADROOM = 2.0


class Drawing(NamedTuple):
    """The points of all lines, end to end; and for each its height, its line and its vertex."""

    points: Floats
    heights: Floats
    lines: Longs
    vertices: Longs


class _Misses(NamedTuple):
    """Pairs of a line's end and a segment, each by a point's number, the nearest first."""

    ends: Longs
    starts: Longs
    feet: Floats
    gaps: Floats

    def among(self, chosen: Bools | Longs) -> "_Misses":
        return _Misses(self.ends[chosen], self.starts[chosen], self.feet[chosen], self.gaps[chosen])


def usual_tolerance(drawing: Drawing, ruler: Ruler) -> float:
    """A centimetre. If the unit is unknown, it is at most a tiny part of a usual segment."""
    if ruler.system.known:
        return _ROUNDING * ruler.metre
    steps = ruler.steps(drawing.points, np.flatnonzero(np.diff(drawing.lines) == 0))
    return min(_ROUNDING, float(np.median(steps)) / 2000)


def mend_misses(
    drawing: Drawing, ruler: Ruler, tolerance: float, within: float | None, report: Report
) -> tuple[Drawing, Floats]:
    """Move ends onto what they miss. Also gives the new vertices, which follow the old ones."""
    reach = tolerance if within is None else within * ruler.metre
    widest = max(reach, tolerance * _SUSPICIOUS / _ROUNDING)
    loose = _degrees(drawing) == 1
    misses = _misses(drawing, ruler, widest)
    # An end that has its junction misses nothing, unless that is another part of the network.
    sure = loose[drawing.vertices[misses.ends]] | (misses.gaps <= tolerance)
    if not sure.all():
        tails, heads = _segment_ends(drawing)
        pieces = _components(tails, heads, len(loose))[drawing.vertices]
        misses = misses.among(sure | (pieces[misses.ends] != pieces[misses.starts]))
    near = misses.among((misses.gaps <= reach) & (reach > 0))
    unit = " m" if ruler.system.known else ""
    joined = np.unique(drawing.vertices[near.ends])
    if left := len(np.setdiff1d(drawing.vertices[misses.ends], joined)):
        report.leave(
            "line ends that nearly meet",
            "--join-within",
            f"left open {counted(left, 'line end')} missing another line by under "
            f"{number(widest / ruler.metre)}{unit}; to close such gaps, give --join-within "
            f"{number(widest / ruler.metre)} (join_within= in Python)",
        )
    if len(joined) == 0:
        return drawing, np.empty((0, 2))
    notice(
        f"joined {counted(len(joined), 'line end')} to a line within "
        f"{number(reach / ruler.metre)}{unit} that did not share the point"
    )
    return _mended(drawing, ruler, near, loose, min(tolerance, reach))


def _misses(drawing: Drawing, ruler: Ruler, reach: float) -> _Misses:
    """For each end, the nearest point within `reach` of each line that it is not part of."""
    points, heights, lines, vertices = drawing
    inner = np.diff(lines) == 0
    tips = np.flatnonzero(~(np.append(inner, False) & np.append(False, inner)))
    steps = np.append(ruler.steps(points, np.arange(len(inner))) * inner, 0)
    segments = Segments(ruler, points, np.flatnonzero(inner), steps[:-1][inner])
    which, starts = segments.near(points[tips], reach)
    ends = tips[which]
    other = (vertices[starts] != vertices[ends]) & (vertices[starts + 1] != vertices[ends])
    ends, starts = ends[other], starts[other]
    starts, feet, gaps = segments.feet(points[ends], starts)
    if ruler.on_globe:  # A street that was straight in a true projection bows in this one.
        gaps = np.fmin(
            gaps, gaps_to_arcs(*(ruler.space(points[i]) for i in (ends, starts, starts + 1)))
        )
    misses = _Misses(ends, starts, feet, gaps)
    misses = misses.among(misses.gaps <= reach)
    if len(misses.ends) == 0:
        return misses
    ends, starts, feet, _ = misses
    gone = ruler.between(points[starts], feet)
    shares = gone / np.where(steps[starts] > 0, steps[starts], 1)
    rise = heights[starts] + shares * (heights[starts + 1] - heights[starts]) - heights[ends]
    along = np.cumsum(steps) - steps
    close_behind = np.abs(along[starts] + gone - along[ends]) <= 2 * reach
    met = np.where(
        lines[starts] == lines[ends], close_behind, _attached(drawing, along, misses, 2 * reach)
    )
    misses = misses.among(~met & ~(np.abs(rise) >= HEADROOM))
    misses = misses.among(np.argsort(misses.gaps, kind="stable"))
    pairs = vertices[misses.ends] * len(points) + lines[misses.starts]
    return misses.among(np.sort(np.unique(pairs, return_index=True)[1]))


def _attached(drawing: Drawing, along: Floats, misses: _Misses, reach: float) -> Bools:
    """Whether each missed line shares a vertex with the last stretch of the end's own."""
    lines, vertices, count = drawing.lines, drawing.vertices, len(drawing.lines)
    ends, own = misses.ends, lines[misses.ends]
    low = np.maximum(np.searchsorted(along, along[ends] - reach), np.searchsorted(lines, own))
    high = np.searchsorted(along, along[ends] + reach, "right")
    high = np.minimum(high, np.searchsorted(lines, own, "right"))
    which, rank = spread(high - low)
    pairs = lines[misses.starts[which]] * count + vertices[low[which] + rank]
    return np.bincount(which, np.isin(pairs, lines * count + vertices), len(ends)) > 0


def _mended(
    drawing: Drawing, ruler: Ruler, misses: _Misses, loose: Bools, tolerance: float
) -> tuple[Drawing, Floats]:
    points, vertices = drawing.points, drawing.vertices
    ends, starts, feet, gaps = misses
    offsets = np.array([ruler.between(points[starts + step], feet) for step in (0, 1)])
    targets, between = vertices[starts + offsets.argmin(axis=0)], offsets.min(axis=0) > tolerance
    # An end goes to the nearest line, and to each loose end, since several may want one junction.
    least = np.full(len(loose), np.inf)
    np.minimum.at(least, vertices[ends], gaps)
    chosen = (gaps <= least[vertices[ends]] + tolerance) | (loose[targets] & ~between)
    cuts = np.flatnonzero(chosen & between)
    cuts = cuts[np.lexsort((offsets[0, cuts], starts[cuts]))]
    targets[cuts] = len(loose) + np.arange(len(cuts))
    # Side streets from the left and from the right may end at one point.
    twins = cuts[1:][(np.diff(starts[cuts]) == 0) & (np.diff(offsets[0, cuts]) <= tolerance)]
    tails = np.concatenate([vertices[ends[chosen]], targets[twins] - 1])
    groups = _components(tails, np.append(targets[chosen], targets[twins]), len(loose) + len(cuts))
    # Each group stands where no line that runs on has to bend, if there is such a place.
    through = np.zeros(len(loose), np.bool_)
    through[vertices[1:-1][drawing.lines[:-2] == drawing.lines[2:]]] = True
    ranks = np.append(np.where(through, 0, np.where(loose, 3, 2)), np.ones(len(cuts), int))
    order = np.argsort(ranks, kind="stable")
    leaders = order[np.unique(groups[order], return_index=True)[1]]
    at = starts[cuts] + 1
    mended = Drawing(
        np.insert(points, at, feet[cuts], axis=0),
        np.insert(drawing.heights, at, np.nan),
        np.insert(drawing.lines, at, drawing.lines[at]),
        leaders[groups[np.insert(vertices, at, targets[cuts])]],
    )
    return mended, feet[cuts] + 0.0


def _segment_ends(drawing: Drawing) -> tuple[Longs, Longs]:
    tails, heads = drawing.vertices[:-1], drawing.vertices[1:]
    real = (np.diff(drawing.lines) == 0) & (tails != heads)
    return tails[real], heads[real]


def _degrees(drawing: Drawing) -> Longs:
    """A street that is drawn once for each direction counts once."""
    size, (tails, heads) = drawing.vertices.max() + 1, _segment_ends(drawing)
    pairs = np.unique(np.minimum(tails, heads) * size + np.maximum(tails, heads))
    return np.bincount(np.concatenate(divmod(pairs, size)), minlength=size)


def _components(tails: Longs, heads: Longs, size: int) -> Longs:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(tails), np.bool_), (ints(tails), ints(heads))), (size, size))
    return np.asarray(connected_components(links, directed=False)[1], np.int64)
