"""The expansion move over the whole graph, which looks only where its flow leads.

The flow of a label's last move shows that no vertex gains by switching to it. That proof fails
only where labels have changed since, so the next move starts there, and opens a vertex when the
source tree comes near it. Komodakis, Tziritas and Paragios (2008) keep such flows too.
"""

from .._runtime.arrays import Ints
from .._runtime.kernel import inlined, subkernel
from .maxflow import SOURCE, Network, activate, grow, is_saturated, make_root, next_active
from .move import State, share_of
from .problem import label_distance

#: In place of the number of a label's last move, if none has left its flow in `State.flows`.
FORGOTTEN = -2


@subkernel
def open_sources(network: Network, state: State, label: int, since: int, region: Ints) -> int:
    """Open each vertex that was disturbed after move `since`, and gains. Returns their number."""
    size = 0
    for u in range(len(state.labels)):
        due = state.disturbed[u] > since and _may_switch(state, u, label)
        if due and _excess(network, state, label, since, u) > 0:
            _open(network, state, label, since, u)
            region[size] = u
            size += 1
    return size


@subkernel
def open_all(network: Network, state: State, label: int, since: int, region: Ints) -> int:
    """Where sinks are few and far, it is quicker to let their tree grow too."""
    size = 0
    for u in range(len(state.labels)):
        if _may_switch(state, u, label):
            if not state.in_region[u]:
                _open(network, state, label, since, u)
            if network.side[u] != 0:
                activate(network, u)
            region[size] = u
            size += 1
    return size


@subkernel
def push_outward(
    network: Network, state: State, label: int, since: int, region: Ints, size: int, steps: int
) -> tuple[int, int]:
    """Push flow for about `steps` arcs. Returns the region's new size, and the steps left over."""
    while steps > 0 and not is_saturated(network):
        u = next_active(network)
        if network.side[u] == SOURCE:
            for arc in range(network.starts[u], network.starts[u + 1]):
                v = network.heads[arc]
                if not state.in_region[v] and _may_switch(state, v, label):
                    _open(network, state, label, since, v)
                    region[size] = v
                    size += 1
        steps -= grow(network, u)
    return size, steps


@subkernel
def remember(network: Network, state: State, label: int, since: int, region: Ints) -> None:
    """Keep the flow that the move has found."""
    starts, heads = network.starts, network.heads
    for i in range(len(state.labels) if since == FORGOTTEN else len(region)):
        u = i if since == FORGOTTEN else region[i]
        for arc in range(starts[u], starts[u + 1]):
            v = heads[arc]
            if since == FORGOTTEN:
                known = (state.labels[u] != label) & (state.labels[v] != label)
            else:
                known = state.in_region[v]
            if v > u and known:
                flow = state.offset[arc] + network.residual[arc]
                state.flows[label, state.edge_of_arc[arc]] = _present(network, state, u, arc) - flow


@inlined
def _may_switch(state: State, v: int, label: int) -> bool:
    return bool((state.labels[v] != label) & (state.pinned[v] < 0))


@inlined
def _present(network: Network, state: State, u: int, arc: int) -> float:
    edge, other = state.edge_of_arc[arc], state.labels[network.heads[arc]]
    return float(state.flows[state.labels[u], edge] + state.flows[other, edge]) / 2


@inlined
def _flow(network: Network, state: State, label: int, since: int, u: int, arc: int) -> float:
    """What is added to u's half of an edge's cost: by this label's last move, or else by any."""
    upward = network.heads[arc] > u
    if since == FORGOTTEN:
        up = arc if upward else network.reverse[arc]
        flow = state.offset[up] + network.residual[up]
    else:
        flow = _present(network, state, u, arc) - state.flows[label, state.edge_of_arc[arc]]
    return float(flow if upward else -flow)


@inlined
def _excess(network: Network, state: State, label: int, since: int, u: int) -> float:
    labels, distances, excess = state.labels, state.distances, 0.0
    if len(state.assignment):
        excess = state.assignment[labels[u], u] - state.assignment[label, u]
    u_stays = label_distance(distances, labels[u], label)
    for arc in range(network.starts[u], network.starts[u + 1]):
        v, weight = network.heads[arc], state.weights[arc]
        now = weight * label_distance(distances, labels[u], labels[v])
        only_u = weight * label_distance(distances, label, labels[v])
        if _may_switch(state, v, label):
            flow = _flow(network, state, label, since, u, arc)
            excess += share_of(now, only_u, weight * u_stays, flow)
        else:
            excess += now - only_u
    return excess


@inlined
def _open(network: Network, state: State, label: int, since: int, u: int) -> None:
    """Give u its excess, and capacity to the edges between it and other open vertices."""
    labels, distances, residual = state.labels, state.distances, network.residual
    network.excess[u], state.in_region[u] = _excess(network, state, label, since, u), True
    for arc in range(network.starts[u], network.starts[u + 1]):
        v, weight, back = network.heads[arc], state.weights[arc], network.reverse[arc]
        up = arc if v > u else back
        if state.in_region[v]:
            now = weight * label_distance(distances, labels[u], labels[v])
            only_u = weight * label_distance(distances, label, labels[v])
            only_v = weight * label_distance(distances, labels[u], label)
            share = share_of(now, only_u, only_v, _flow(network, state, label, since, u, arc))
            residual[arc], residual[back] = max(0.0, only_u - now + share), max(0.0, only_v - share)
            state.offset[up] = (share - now / 2 if v > u else now / 2 - share) - residual[up]
        else:
            state.offset[up] += residual[up]
            residual[arc] = residual[back] = 0.0
    make_root(network, u)
    if network.side[u] != 0:
        activate(network, u)
