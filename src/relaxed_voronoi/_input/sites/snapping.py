"""Sites that come as coordinates, each moved to its nearest vertex."""

import numpy as np

from ..._errors import notice, number
from ..._graph.terminals import Sites
from ..._runtime.arrays import Floats
from .pieces import mind_stranded
from .spots import Locator
from .streets import Streets


def at_vertices(locator: Locator, *, offer: bool) -> Sites:
    """With `offer`, a notice tells where sites would be better off on edges."""
    graph, coordinates = locator.graph, locator.coordinates
    points, vertices = locator.bring_in()
    gaps = locator.ruler.between(points, coordinates[vertices])
    if gaps.any() and (streets := Streets(locator)).lengths.any():
        main = streets.pieces.main_vertices
        astray = ~main[vertices]
        far = offer & (gaps > streets.doorstep)
        main_gaps = np.full(len(points), np.inf)
        # A site that is given by a vertex's own coordinates means that vertex.
        if (asked := (astray & (gaps > 0)) | far).any():
            main_gaps[asked] = streets.nearest_of(points[asked], main=True).gaps
        if (rescued := streets.rescued(vertices, astray, gaps, main_gaps)).any():
            vertices[rescued] = locator.nearest_among(points[rescued], main)
            gaps = locator.ruler.between(points, coordinates[vertices])
        if offer:
            _offer_edges(locator, gaps, main_gaps, streets.doorstep)
    mind_stranded(graph, vertices, locator.spots)
    return locator.sites(graph, points, vertices)


def _offer_edges(locator: Locator, gaps: Floats, edge_gaps: Floats, least: float) -> None:
    if (better := (gaps > 2 * edge_gaps) & (gaps > edge_gaps + least)).any():
        worst, unit = np.argmax(gaps - edge_gaps), " m" * locator.ruler.on_globe
        near, far = (number(round(g[worst], 1 if unit else 9)) + unit for g in (edge_gaps, gaps))
        notice(
            f"a street is much nearer than any vertex to {locator.spots.some(better)}: {near} "
            f"against {far} at worst; to put sites on their edges, give --snap edge (rv.place in "
            "Python)"
        )
