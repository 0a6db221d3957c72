"""Service areas: the ground goes to the cluster of the nearest street.

Points are strewn along the streets. The borders between clusters in their Voronoi diagram, with an
outline of the network, cut the ground into faces. So areas cannot overlap or leave gaps.
"""

import numpy as np
import shapely

from ..._graph.courses import Shapes
from ..._runtime.arrays import Bools, Floats, Ints, Longs
from ..plane import Plane
from ..subject import Subject
from .shapes import Traced, cut_at_date_line
from .streets import Pieces

#: A street gets this many points, or down to two where the network would get more than is usual.
_POINTS_PER_STREET = 8
_FEWEST_POINTS, _USUAL_POINTS, _MOST_POINTS = 2000, 200_000, 2_000_000
#: The outline is made of cells half a street long, but with this many across the network.
_FEWEST_CELLS, _MOST_CELLS = 50, 250
#: The diagram of more points than this would take minutes and gigabytes.
_MOST_NEEDED = 500_000
_MOST_THINNING_CELLS = 1500
#: One point stands for a square of this side, if other clusters are farther than its diagonal.
_THINNING = (1, 2), (2, 3), (4, 6)


def service_areas(subject: Subject, pieces: Pieces) -> Shapes:
    """A MultiPolygon for each label; None if no place of its cluster is known."""
    from scipy.spatial import KDTree

    graph, areas = subject.graph, np.full(len(subject.clusters), None)
    assert graph.coordinates is not None
    plane, drawn = Plane.of(graph), (pieces.labels >= 0) & ~shapely.is_missing(pieces.lines)
    placed = (subject.labels >= 0) & np.isfinite(graph.coordinates).all(axis=1)
    corners, traced = plane.flat(graph.coordinates[placed]), Traced.of(pieces.lines[drawn], plane)
    if len(corners) == 0:
        return areas
    span, lengths = (
        np.ptp(np.concatenate([corners, traced.flat]), axis=0).max() or 1,
        traced.lengths,
    )
    typical = np.median(lengths) if len(lengths) else span
    cell = float(np.clip(typical / 2, span / _MOST_CELLS, span / _FEWEST_CELLS))
    count = np.clip(_POINTS_PER_STREET * len(lengths), _FEWEST_POINTS, _USUAL_POINTS)
    step = min(lengths.sum() / max(count, 2 * len(lengths)), cell)
    step = max(step, lengths.sum() / _MOST_POINTS) or cell
    points, owners = _strewn(traced, step)
    points = np.concatenate([corners, points])
    labels = np.concatenate([subject.labels[placed], pieces.labels[drawn][owners]])
    outline = _outline(points, cell)
    needed = _needed(points, labels, max(step, span / _MOST_THINNING_CELLS))
    needed[(placed.cumsum() - 1)[subject.terminals[placed[subject.terminals]]]] = True
    # On a regular grid many points share a circle, and their diagram would have no one form.
    shaken = np.random.default_rng(0).normal(points[needed], step / 10_000)
    rims = shapely.union_all([_borders(shaken, labels[needed], span), outline.boundary])
    faces = shapely.get_parts(shapely.polygonize([rims]))
    inner = shapely.get_coordinates(shapely.point_on_surface(faces))
    inside = shapely.contains_xy(outline, inner)
    faces, owners = faces[inside], labels[needed][KDTree(shaken).query(inner[inside])[1]]
    order = np.argsort(owners, kind="stable")
    found, starts = np.unique(owners[order], return_index=True)
    for label, own in zip(found, np.split(faces[order], starts[1:]), strict=True):
        areas[label] = shapely.multipolygons(shapely.get_parts(shapely.union_all(own)))
    areas = shapely.transform(areas, plane.back)
    if graph.geographic and np.nanmax(graph.coordinates[:, 0]) <= 180:
        areas = cut_at_date_line(areas)
    return np.asarray(shapely.orient_polygons(areas))


def _strewn(traced: Traced, step: float) -> tuple[Floats, Ints]:
    """Points at most a step apart on each line, and the line of each.

    The first and last lie just inside its ends, so that a border runs through the very cut.
    """
    lengths = traced.lengths
    gaps = np.maximum(np.ceil(lengths / step).astype(np.int64), 1)
    lines = np.repeat(np.arange(len(gaps)), gaps + 1)
    shares = (np.arange(len(lines)) - (np.cumsum(gaps + 1) - gaps - 1)[lines]) / gaps[lines]
    inset = (step / np.maximum(20 * lengths, 3 * step))[lines]
    before, onward = traced.along(lines, shares.clip(inset, 1 - inset))
    return traced.flat[before] + onward, lines.astype(np.int32)


def _needed(points: Floats, labels: Ints, cell: float) -> Bools:
    """All points near another cluster, if they are not too many, and ever fewer farther from it."""
    from scipy.ndimage import maximum_filter, minimum_filter

    cells = ((points - points.min(axis=0)) / cell).astype(np.int64)
    shape, at = tuple(cells.max(axis=0) + 1), tuple(cells.T)
    least, most = np.full(shape, labels.max(), np.int32), np.zeros(shape, np.int32)
    np.minimum.at(least, at, labels)
    np.maximum.at(most, at, labels)
    needed = np.ones(len(points), bool)
    for side, clearance in _THINNING:
        clear = minimum_filter(least, 2 * clearance + 1) == maximum_filter(most, 2 * clearance + 1)
        spare = np.flatnonzero(needed & clear[at])
        _keep_one_each(needed, spare, cells[spare] // side)
    side = 1
    while np.count_nonzero(needed) > _MOST_NEEDED:
        spare = np.flatnonzero(needed)
        _keep_one_each(needed, spare, cells[spare] // side)
        side += 1
    return needed


def _keep_one_each(needed: Bools, spare: Longs, squares: Longs) -> None:
    needed[spare] = False
    needed[spare[np.unique(squares @ np.array([1 << 32, 1]), return_index=True)[1]]] = True


def _borders(points: Floats, labels: Ints, span: float) -> shapely.MultiLineString:
    """The edges of the Voronoi diagram that have different labels on their two sides."""
    from scipy.spatial import Delaunay

    # Four far points close every cell.
    frame = points.mean(axis=0) + 5 * span * np.array([(-1, -1), (1, -1.1), (1.1, 1), (-1, 1.1)])
    mesh = Delaunay(np.concatenate([points, frame]))
    corners, sides = mesh.points[mesh.simplices] @ [1, 1j], np.append(labels, [-1] * 4)
    b, c = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    centres = corners[:, 0] + b * c * (b - c).conj() / (b.conj() * c - b * c.conj())
    # The neighbour opposite a corner shares the two other corners.
    left, right = (np.roll(sides[mesh.simplices], turn, axis=1) for turn in (1, 2))
    once = mesh.neighbors > np.arange(len(corners))[:, None]
    triangles, across = np.nonzero(once & (left != right))
    ends = centres[np.column_stack([triangles, mesh.neighbors[triangles, across]])]
    ends = ends[np.isfinite(ends).all(axis=1)]
    return shapely.multilinestrings(shapely.linestrings(ends.real, ends.imag))


def _outline(points: Floats, cell: float) -> shapely.Geometry:
    """The cells that hold a point, with a margin, and without holes or narrow bays."""
    from scipy.ndimage import binary_fill_holes

    low = points.min(axis=0)
    cells = ((points - low) / cell).astype(np.int64)
    held = np.zeros(cells.max(axis=0) + 1, bool)
    held[tuple(cells.T)] = True
    x, y = np.nonzero(np.diff(binary_fill_holes(held), prepend=False, append=False))
    runs = shapely.union_all(shapely.box(x[::2], y[::2], x[::2] + 1, y[1::2]))
    grown = shapely.union_all(shapely.buffer(shapely.get_parts(runs.simplify(0.8)), 5))
    filled = shapely.union_all(
        shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(grown)))
    )
    return shapely.transform(filled.buffer(-3.7).simplify(0.02), lambda p: low + cell * p)
