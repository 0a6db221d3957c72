"""Sites that come as coordinates, each moved to its nearest vertex."""

import numpy as np

from ..._errors import notice, number
from ..._graph.terminals import Sites
from ..._runtime.arrays import Floats
from .pieces import mind_stranded
from .spots import Locator
from .streets import Streets

#: In metres. A main line that passes near is no help if its vertices are this much farther off.
_ALONG = 2000.0


def at_vertices(locator: Locator, *, offer: bool) -> Sites:
    """With `offer`, a notice tells where sites would be better off on edges."""
    graph, coordinates = locator.graph, locator.coordinates
    points, vertices = locator.bring_in()
    gaps = locator.ruler.between(points, coordinates[vertices])
    if gaps.any() and (streets := Streets(locator)).lengths.any():
        main = streets.pieces.main_vertices
        astray, main_gaps = ~main[vertices], np.full(len(points), np.inf)
        # A site that is given by a vertex's own coordinates means that vertex.
        if (asked := astray & (gaps > 0)).any():
            others = vertices.copy()
            others[asked] = locator.nearest_among(points[asked], main)
            moves = locator.ruler.between(points, coordinates[others])
            found = streets.nearest_of(points[asked], main=True, within=moves[asked] * 1.01)
            main_gaps[asked] = np.maximum(found.gaps, moves[asked] - _ALONG * locator.ruler.metre)
            rescued = streets.rescued(vertices, astray, gaps, main_gaps)
            vertices[rescued], gaps[rescued] = others[rescued], moves[rescued]
        if offer and (far := gaps > streets.doorstep).any():
            edge_gaps = np.full(len(points), np.inf)
            edge_gaps[far] = streets.nearest_of(points[far], main=True, within=gaps[far] / 2).gaps
            _offer_edges(locator, gaps, edge_gaps, streets.doorstep)
    mind_stranded(graph, vertices, locator.spots)
    return locator.sites(graph, points, vertices)


def _offer_edges(locator: Locator, gaps: Floats, edge_gaps: Floats, least: float) -> None:
    if (better := gaps > edge_gaps + least).any():
        worst, unit = np.argmax(gaps - edge_gaps), " m" * locator.ruler.on_globe
        near, far = (number(round(g[worst], 1 if unit else 9)) + unit for g in (edge_gaps, gaps))
        notice(
            f"a street is much nearer than any vertex to {locator.spots.some(better)}: {near} "
            f"against {far} at worst; to put sites on their edges, give --snap edge (rv.place in "
            "Python)"
        )
