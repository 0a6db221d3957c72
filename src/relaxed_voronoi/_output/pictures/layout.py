"""Places for the vertices of a graph that has no coordinates."""

import cmath
import math

import numpy as np

from ..._graph.adjacency import Adjacency
from ..._paths.dijkstra import Search, new_search, search_from
from ..._runtime.arrays import Floats, Ints, ints

#: Up to this size a component is laid out from all its distances, and beyond it from a sample.
_DENSE = 1000
#: Majorisation would tangle the many branches of a larger tree.
_SMALL_TREE = 100
_PIVOTS = 50
_ROUNDS = 100


def layout(graph: Adjacency) -> Floats:
    """An x and y for each vertex, in which distances resemble those in the graph."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    starts, heads, weights = graph
    # Evening out the lengths keeps short edges visible, and long ones on the page.
    typical = np.median(weights[weights > 0]) if weights.any() else 1.0
    graph = Adjacency(starts, heads, np.sqrt(np.clip(weights, typical / 4, typical * 9) / typical))
    matrix = csr_array((graph.weights, heads, starts), shape=(graph.size,) * 2)
    pieces = connected_components(matrix, directed=False)[1]
    groups = np.split(np.argsort(pieces, kind="stable"), np.bincount(pieces).cumsum()[:-1])
    groups.sort(key=len, reverse=True)
    search, places = new_search(graph), np.empty((graph.size, 2))
    drawings = [_component(graph, ints(members), search) for members in groups]
    for members, drawing in zip(groups, _shelved(drawings), strict=True):
        places[members] = drawing
    return places


def _component(graph: Adjacency, members: Ints, search: Search) -> Floats:
    """A first drawing, which stress majorisation improves if the component is small."""
    size = len(members)
    if size <= 2:
        return np.column_stack([np.arange(size), np.zeros(size)])
    table = np.empty((size if size <= _DENSE else _PIVOTS, size))
    nearest, pivots = np.full(size, np.inf), []
    for row in table:
        pivots.append(int(nearest.argmax()))
        row[:] = search_from(graph, members[pivots[-1:]], search=search).distance[members]
        np.minimum(nearest, row, out=nearest)
    if (graph.starts[members + 1] - graph.starts[members]).sum() < 2 * size:
        middle = members[[table.max(axis=0).argmin()]]
        places, most = _fanned(search_from(graph, middle, search=search), members), _SMALL_TREE
    else:
        places, most = _scaled(table[:_PIVOTS]), _DENSE
    return _majorised(places, table[np.argsort(pivots)]) if size <= most else places


def _scaled(table: Floats) -> Floats:
    """Classical scaling on the distances from far-flung pivots (Brandes and Pich)."""
    squares = table**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, strengths, directions = np.linalg.svd(squares, full_matrices=False)
    places: Floats = directions[:2].T * np.sqrt(strengths[:2])
    places *= table.max() / np.ptp(places[:, 0])
    # Scaling gives twins, such as the leaves of a hub, one place.
    return places + np.random.default_rng(0).normal(0, 0.1, places.shape)


def _fanned(tree: Search, members: Ints) -> Floats:
    """The equal-angle drawing: each branch gets a wedge as wide as its share of the tree."""
    depths = tree.distance[members]
    root, *below = np.argsort(depths).tolist()
    parents = np.searchsorted(members, tree.parent[members]).tolist()
    wedges = [2 * math.pi / len(members)] * len(members)
    for v in reversed(below):
        wedges[parents[v]] += wedges[v]
    free, places = {root: 0.0}, np.zeros(len(members), complex)
    for v in below:
        parent = parents[v]
        free[v] = free[parent]
        free[parent] += wedges[v]
        step = cmath.rect(depths[v] - depths[parent], free[v] + wedges[v] / 2)
        places[v] = places[parent] + step
    return np.column_stack([places.real, places.imag])


def _majorised(places: Floats, distances: Floats) -> Floats:
    from scipy.spatial.distance import cdist

    inverse = np.divide(1, distances, out=np.zeros_like(distances), where=distances > 0)
    weights = inverse**2
    # The constant fixes the centre, which the weights leave free.
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(places))
    for _ in range(_ROUNDS):
        pulls = inverse / (cdist(places, places) + 1e-9)
        places = solver @ (pulls.sum(axis=1, keepdims=True) * places - pulls @ places)
    return places


def _shelved(drawings: list[Floats]) -> list[Floats]:
    """The components side by side, in rows that make a rough square."""
    boxes = [np.ptp(drawing, axis=0) + 1 for drawing in drawings]
    room = max(boxes[0][0], 1.2 * math.sqrt(sum(width * height for width, height in boxes)))
    x = y = tallest = 0.0
    placed = []
    for drawing, (width, height) in zip(drawings, boxes, strict=True):
        if x > 0 and x + width > room:
            x, y, tallest = 0.0, y - tallest, 0.0
        placed.append(drawing + np.array([x - drawing[:, 0].min(), y - drawing[:, 1].max()]))
        x, tallest = x + width, max(tallest, height)
    return placed
