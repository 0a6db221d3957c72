"""A made-up town on a river, for trying things out."""

import numpy as np

from ._graph.graph import Graph
from ._graph.names import Names
from ._graph.network import network_of
from ._graph.terminals import Sites
from ._runtime.arrays import Bools, Floats, Ints, frozen

#: Half the town's width and height, in metres.
_RADII = np.array([3300.0, 2100.0])
_METRES_PER_DEGREE = 111_195.0
_BRIDGES = -2300, -900, 150, 1750
#: The centre and radius of each park.
_PARKS = (-1300, 950, 330), (1350, -1150, 380), (900, 1150, 220)
_SITES = {
    "Airfield": (2850, -650),
    "Barracks": (-2250, -1150),
    "Brewery": (-350, -750),
    "Castle": (-450, 650),
    "Cemetery": (1850, 1350),
    "College": (-1800, 1150),
    "Depot": (2050, -1300),
    "Docks": (2700, 450),
    "Fire Station": (650, -850),
    "Foundry": (1500, -450),
    "Hospital": (1150, 750),
    "Library": (-1250, 350),
    "Market": (300, 550),
    "Mill": (-2900, 250),
    "Museum": (-1300, -900),
    "Observatory": (-750, 1700),
    "Orchard": (-900, -1700),
    "School": (450, 1500),
    "Stadium": (500, -1700),
    "Station": (-2050, 100),
}


def example(*, directed: bool = False) -> tuple[Graph, Sites]:
    """The streets of a made-up town on a river, and 20 named sites in it.

    Weights are lengths in metres. The town lies at sea, at longitude and latitude 0. With
    `directed`, most streets in its centre are one-way, and each place can still reach every other.

    Examples
    --------
    >>> streets, sites = example()
    >>> streets.vertex_count > 2000, sites.names[:2]
    (True, ('Airfield', 'Barracks'))
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    rng = np.random.default_rng(7)
    points, plots = _corners(rng)
    streets = np.concatenate([_streets(points, rng), _bridges(points)])
    matrix = coo_array((np.ones(len(streets)), streets.T), (len(points),) * 2)
    pieces = connected_components(matrix, directed=False)[1]
    in_town = pieces == np.bincount(pieces).argmax()
    tails, heads = (in_town.cumsum() - 1)[streets[in_town[streets[:, 0]]]].T
    points, plots = points[in_town], plots[in_town]
    if directed:
        tails, heads = _arcs(points, plots, tails, heads)
    lengths = np.linalg.norm(points[tails] - points[heads], axis=1).round()
    vertices = tuple(_nearest(points, np.array(list(_SITES.values()))).tolist())
    town = Graph(
        network_of(len(points), tails, heads, lengths, directed),
        Names(range(len(points))),
        frozen((points / _METRES_PER_DEGREE).round(7)),
        geographic=True,
        terminals=vertices,
        weight="length",
    )
    return town, Sites(tuple(_SITES), vertices)


def _corners(rng: np.random.Generator) -> tuple[Floats, Ints]:
    """Each quarter is a grid with a direction of its own, and blocks grow towards the outskirts.

    Returns the corners, and each one's row and column in its grid.
    """
    centres = np.array(list(_SITES.values())) + rng.normal(0, 200, (len(_SITES), 2))
    grid = np.mgrid[-25:26, -25:26].reshape(2, -1).T
    quarters, plots = [], []
    for quarter, centre in enumerate(centres):
        turn, block = rng.uniform(0, np.pi), 55 + 35 * np.linalg.norm(centre / _RADII)
        rotation = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
        points = centre + (grid * [block, 1.25 * block]) @ rotation
        own = _nearest(centres, points) == quarter
        quarters.append(points[own] + rng.normal(0, 3, (own.sum(), 2)))
        plots.append(grid[own])
    points = np.concatenate(quarters)
    points += 45 * np.sin(points[:, ::-1] / 260)
    bearing = np.arctan2(*(points / _RADII).T)
    outskirts = 1 + 0.06 * np.sin(5 * bearing) + 0.04 * np.sin(9 * bearing + 1)
    inside = np.linalg.norm(points / _RADII, axis=1) < outskirts
    inside &= _is_built_on(points)
    return points[inside], np.concatenate(plots)[inside]


def _streets(points: Floats, rng: np.random.Generator) -> Ints:
    """Join near corners unless a third lies between them, and close a few streets at random."""
    from scipy.spatial import KDTree

    tree = KDTree(points)
    pairs = np.unique(tree.query_pairs(150, output_type="ndarray"), axis=0)
    a, b = points[pairs].transpose(1, 0, 2)
    radii = 0.62 * np.linalg.norm(a - b, axis=1)
    direct = tree.query_ball_point((a + b) / 2, radii, return_length=True) == 2
    return np.asarray(pairs[direct & _is_built_on((a + b) / 2) & (rng.random(len(pairs)) > 0.12)])


def _arcs(points: Floats, plots: Ints, tails: Ints, heads: Ints) -> tuple[Ints, Ints]:
    """In the centre, the rows and the columns of a grid lead one way and the other in turn."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    tails, heads = np.append(tails, heads), np.append(heads, tails)
    steps, turns = plots[heads] - plots[tails], 1 - 2 * (plots[tails, ::-1] % 2)
    central = np.linalg.norm((points[tails] + points[heads]) / 2 / _RADII, axis=1) < 0.6
    allowed = ~(central & (np.abs(steps).sum(axis=1) == 1) & ((steps * turns).sum(axis=1) < 0))
    matrix = coo_array((np.ones(allowed.sum()), (tails[allowed], heads[allowed])))
    pieces = connected_components(matrix, connection="strong")[1]
    allowed |= pieces[tails] != pieces[heads]  # Such a street would be a trap.
    return tails[allowed], heads[allowed]


def _bridges(points: Floats) -> Ints:
    spots = np.column_stack([_BRIDGES, _river(np.array(_BRIDGES))])
    north = points[:, 1] > _river(points[:, 0])
    banks = np.flatnonzero(north), np.flatnonzero(~north)
    return np.column_stack([bank[_nearest(points[bank], spots)] for bank in banks])


def _river(x: Floats) -> Floats:
    return np.asarray(330 * np.sin(x / 800 + 0.3) + 0.06 * x - 120)


def _is_built_on(points: Floats) -> Bools:
    dry = np.abs(points[:, 1] - _river(points[:, 0])) > 95
    return np.asarray(dry & np.all([np.hypot(*(points - p[:2]).T) > p[2] for p in _PARKS], axis=0))


def _nearest(points: Floats, spots: Floats) -> Ints:
    return np.asarray(np.linalg.norm(points - spots[:, None], axis=2).argmin(axis=1))
