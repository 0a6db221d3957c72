"""Lower bounds on distances, from each vertex's distances to and from a few far terminals."""

from typing import NamedTuple

import numpy as np

from ..._graph.network import Network
from ..._paths.dijkstra import new_search, search_from
from ..._runtime.arrays import Floats, Ints, IntTable, ints
from ..._runtime.kernel import inlined

_MOST_COLUMNS = 32
#: In whole units, no finite entry lies further from 0 than a quarter of this.
_FAR = 2**30 - 1


class Landmarks(NamedTuple):
    """No route from u to v is shorter than `arriving[v, i] - leaving[u, i]`, for any column i.

    Entries are in whole units, since those vectorise. The tables differ only at closed vertices.
    """

    leaving: IntTable
    arriving: IntTable
    unit: float
    #: A greater bound means that there is no route.
    longest: float
    #: Whether each column also holds with its sign turned.
    mirrored: bool


def choose_landmarks(network: Network, terminals: Ints) -> Landmarks:
    """Terminals that lie far apart. No table of all pairs is needed, so any number will do."""
    ways = [(network.forward, 1.0), (network.backward, -1.0)][: 1 if network.plain else 2]
    columns = _MOST_COLUMNS if network.size < 300_000 else 8
    table, gaps = np.zeros((columns, network.size)), np.full(len(terminals), np.inf)
    search = new_search(network.two_way, network.closed)
    for first in range(0, min(columns, len(ways) * len(terminals)), len(ways)):
        farthest = terminals[[gaps.argmax()]]
        for column, (graph, sign) in enumerate(ways, first):
            distance = search_from(graph, farthest, search=search).distance
            gaps, table[column] = np.minimum(gaps, distance[terminals]), sign * distance
    bounded = table if network.plain else network.forward.weights
    finite = np.isfinite(bounded)
    longest = float(table.max(initial=0, where=finite) if network.plain else bounded[finite].sum())
    unit = max(4 * longest / _FAR, 1e-300)
    np.clip(table, -_FAR * unit, _FAR * unit, out=table)
    leaving, arriving = _around_closed(network, table.T)
    whole = _in_units(leaving, unit)
    same = arriving is leaving
    return Landmarks(
        whole, whole if same else _in_units(arriving, unit), unit, 2 * longest, network.plain
    )


def connections(landmarks: Landmarks) -> Ints:
    """For each open vertex, how many landmarks it reaches or is reached from."""
    return ints(np.sum(np.abs(landmarks.leaving) < _FAR // 2, axis=1))


def _around_closed(network: Network, table: Floats) -> tuple[Floats, Floats]:
    """Distances through a closed vertex break the triangle inequality, so it needs two rows."""
    if len(network.closed) == 0:
        return table, table
    closed, (_, heads, weights) = network.closed, network.forward
    tails, real = network.forward.tails(), weights < np.inf
    leaving, arriving = table.copy(), table.copy()
    leaving[closed], arriving[closed] = -np.inf, np.inf
    into, out_of = real & closed[heads] & ~closed[tails], real & closed[tails]
    np.minimum.at(arriving, heads[into], table[tails[into]] + weights[into, None])
    np.maximum.at(leaving, tails[out_of], arriving[heads[out_of]] - weights[out_of, None])
    return leaving, arriving


def _in_units(table: Floats, unit: float) -> Ints:
    return np.floor(np.clip(table / unit, -_FAR, _FAR)).astype(np.int32, order="C")


@inlined
def at_least(landmarks: Landmarks, u: int, v: int) -> float:
    """A lower bound on the distance from u to v."""
    leaving, arriving = landmarks.leaving, landmarks.arriving
    most, turn = np.int32(2), np.int32(-1 if landmarks.mirrored else 0)
    for i in range(leaving.shape[1]):
        gap = np.int32(arriving[v, i] - leaving[u, i])
        most = max(most, max(gap, np.int32(np.int32(-gap) & turn)))
    return float(most - 2) * landmarks.unit if u != v else 0.0
