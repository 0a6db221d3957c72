"""The expansion move of Boykov, Veksler and Zabih (2001), confined to a region.

Every vertex of the region either keeps its label or takes the expanding one. Under a metric the
best such choice is a minimum cut, with the vertices that switch on the side of the source.
"""

from typing import NamedTuple

from .._runtime.arrays import Bools, Floats, FloatTable, Ints, Longs
from .._runtime.kernel import inlined, subkernel
from .maxflow import SINK, SOURCE, Network
from .problem import label_distance

#: A move must save this share of the costs that it touches, so that rounding cannot cycle.
_LEAST_SAVING = 1e-13


class State(NamedTuple):
    weights: Floats
    distances: FloatTable
    #: Labels by vertices, so that a move finds its costs side by side.
    assignment: FloatTable
    pinned: Ints
    labels: Ints
    #: The number of the move that last changed a vertex or one of its neighbours.
    disturbed: Longs
    in_region: Bools
    #: Added to an arc's residual, this is minus the flow that the last move left on it.
    offset: Floats
    edge_of_arc: Ints
    #: Labels by edges: the same for each label's last move over the whole graph. May be ABSENT.
    flows: FloatTable


@inlined
def share_of(now: float, only_u: float, only_v: float, flow: float) -> float:
    """The part of an edge's present cost that u bears, so that neither capacity is negative.

    `only_u` and `only_v` are what the edge would cost if just that end switched.
    """
    return max(min(now / 2 + flow, only_v), now - only_u)


@subkernel
def set_capacities(network: Network, state: State, label: int, region: Ints) -> None:
    """Make each cut cost what its move does, up to a constant.

    An edge's present cost may be shared between its ends in many ways, which differ by a flow on
    it. Taking the flow that the last move left there spares finding much of it again.
    """
    starts, heads, residual = network.starts, network.heads, network.residual
    labels, distances, offset = state.labels, state.distances, state.offset
    for u in region:
        state.in_region[u] = True
        network.excess[u] = 0.0
        if len(state.assignment):
            network.excess[u] = state.assignment[labels[u], u] - state.assignment[label, u]
    for u in region:
        u_stays = label_distance(distances, labels[u], label)
        for arc in range(starts[u], starts[u + 1]):
            v, weight, back = heads[arc], state.weights[arc], network.reverse[arc]
            if state.in_region[v] and v < u:
                continue
            now = weight * label_distance(distances, labels[u], labels[v])
            only_u = weight * label_distance(distances, label, labels[v])
            if not state.in_region[v]:
                network.excess[u] += now - only_u
                residual[arc] = residual[back] = offset[arc] = offset[back] = 0.0
                continue
            only_v = weight * u_stays
            share = share_of(now, only_u, only_v, offset[arc] + residual[arc])
            network.excess[u] += share
            network.excess[v] += now - share
            residual[arc] = max(0.0, only_u - now + share)
            residual[back] = max(0.0, only_v - share)
            offset[arc] = share - now / 2 - residual[arc]


@subkernel
def switch(
    network: Network, state: State, label: int, region: Ints, drift: bool, move: int
) -> bool:
    """Give `label` to the source side if that saves anything, and clear the workspace."""
    starts, heads, side, labels = network.starts, network.heads, network.side, state.labels
    for u in region:
        if drift and side[u] != SINK:
            side[u] = SOURCE
    before = after = 0.0
    for u in region:
        if side[u] != SOURCE:
            continue
        if len(state.assignment):
            before += state.assignment[labels[u], u]
            after += state.assignment[label, u]
        for arc in range(starts[u], starts[u + 1]):
            v, weight = heads[arc], state.weights[arc]
            now = weight * label_distance(state.distances, labels[u], labels[v])
            if side[v] == SOURCE:
                before += now / 2  # The other end counts the other half.
            else:
                before += now
                after += weight * label_distance(state.distances, label, labels[v])
    saves = after < before * (1 - _LEAST_SAVING)
    accepted = after <= before if drift else saves
    for u in region:
        if accepted and side[u] == SOURCE:
            labels[u], state.disturbed[u] = label, move
            for arc in range(starts[u], starts[u + 1]):
                state.disturbed[heads[arc]] = move
        side[u], state.in_region[u] = 0, False
    return saves
