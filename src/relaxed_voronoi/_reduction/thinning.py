"""Fewer edges: drop each that the goal can spare, and swap one for two where that is possible."""

from typing import NamedTuple

import numpy as np

from .._graph.network import Network
from .._runtime.arrays import Bools, Floats, Ints, IntTable, ints
from .._runtime.kernel import kernel, subkernel
from .._runtime.progress import Deadline, interruptible, report
from .._runtime.workers import blocks
from .links import Links, edge_into
from .route_table import RouteTable, count_flow, fill, remove, restore
from .stretches import Truth

#: A table of routes takes no more bytes than this. More terminals take turns.
_TABLE_BYTES = 800e6
#: A kernel returns after this many steps, of a few nanoseconds each, so that a deadline holds.
_STRIDE = 3_000_000
#: The steps that swaps may take: for each entry of the table, and at most.
_SWAP_STEPS, _MOST_SWAP_STEPS = 1500, 60_000_000
#: Flow is counted again after each such share of the edges has been tried.
_ROUNDS = 8
#: Kept back from a limit, if rounding differs between the table and the audit.
_MARGIN = 1e-11


class _Terms(NamedTuple):
    limit: float
    #: Its one entry is by how much all trips together may still grow.
    room: Floats
    #: The weight of each edge, also of those that are out.
    weights: Floats
    #: For each edge, the rows of the table that are most likely to need it.
    suspects: IntTable


def thinned(
    minor: Network,
    truth: Truth,
    max_distortion: float,
    max_total_stretch: float,
    deadline: Deadline,
) -> Network:
    """Some of the edges of a minor that meets both limits, which may be infinite.

    They meet the limits too, and keep every route. Unless the deadline passes first, or there are
    too many terminals for one table, none of them can be dropped.
    """
    for margin in 0, _MARGIN:
        limits = max_distortion * (1 - margin), max_total_stretch * (1 - margin)
        with interruptible():
            fewer = _thinned(minor, truth, *limits, deadline)
        if fewer is minor:
            break
        audit = truth.measure(fewer, totals=max_total_stretch < np.inf)
        if audit.distortion <= max_distortion and not audit.total > max_total_stretch:
            return fewer
    return minor


def needed_edges(
    minor: Network, truth: Truth, max_distortion: float, deadline: Deadline
) -> tuple[int, int]:
    """About how many edges `thinned` would leave, and the work done, in tens of nanoseconds."""
    links = Links.of(minor)
    sources = ints(np.arange(truth.count))
    if _turns(minor, truth) > 1 or (table := _table(links, truth, sources, deadline)) is None:
        return len(links.out), 0
    terms = _terms(links, table, max_distortion, np.inf)
    _drop_all(links, table, terms, np.ones(len(links.out), np.bool_), deadline, quiet=True)
    return int(np.count_nonzero(links.weights() < np.inf)), int(table.work[0]) // 2


def _thinned(
    minor: Network, truth: Truth, limit: float, total: float, deadline: Deadline
) -> Network:
    links = Links.of(minor)
    weights, spare = links.weights(), np.ones(len(links.out), np.bool_)
    turns = _turns(minor, truth)
    room = _room(minor, truth, total) / turns
    # What one share of the terminals can spare, it can spare in part too.
    for turn in range(turns):
        links.reweigh(weights)
        table = _table(links, truth, ints(np.arange(turn, truth.count, turns)), deadline)
        if table is None or not spare.any():
            return minor
        terms = _terms(links, table, limit, room)
        _drop_all(links, table, terms, spare, deadline)
        if turns == 1:
            _swap_all(links, table, terms, deadline)
        spare = links.weights() == np.inf
    return links.network()


def _turns(minor: Network, truth: Truth) -> int:
    return int(truth.count * (12 * minor.size + 16 * truth.count) / _TABLE_BYTES) + 1


def _terms(links: Links, table: RouteTable, limit: float, room: float) -> _Terms:
    """While all edges are in."""
    nearest = table.distance.argmin(axis=0)
    suspects = ints(np.column_stack([nearest[links.tails], *[nearest[links.heads]] * 2]))
    return _Terms(limit, np.array([room]), links.weights(), suspects)


def _room(minor: Network, truth: Truth, total: float) -> float:
    if total == np.inf:
        return np.inf
    audit = truth.measure(minor, totals=True)
    return max(0.0, (total - audit.total) * audit.true_length)


def _table(links: Links, truth: Truth, sources: Ints, deadline: Deadline) -> RouteTable | None:
    if deadline.passed():
        return None
    table = RouteTable.of(links, truth, sources)
    for rows in blocks(len(sources), _STRIDE // (12 * links.forward.size) + 1):
        if deadline.passed():
            return None
        fill(links, table, rows.start, rows.stop)
    return table


def _drop_all(
    links: Links,
    table: RouteTable,
    terms: _Terms,
    spare: Bools,
    deadline: Deadline,
    quiet: bool = False,
) -> None:
    """Try each edge, the least used first. One that is needed stays so while others go."""
    untried = np.flatnonzero(spare & (links.weights() < np.inf))
    # Of a limited room, the edges that take least of it must come first.
    shares = [1.0] if terms.room[0] == np.inf else (2.0 ** np.arange(-14, 1)).tolist()
    for done, share in enumerate(shares):
        left, cap = untried[links.weights()[untried] < np.inf], share * terms.room[0]
        for rounds in range(_ROUNDS if len(shares) == 1 else 1, 0, -1):
            if not quiet:
                tried = 1 - len(left) / max(len(untried), 1)
                report("Dropping edges", (done + tried) / len(shares))
            left = left[np.argsort(_flow(links, table)[left], kind="stable")]
            now, left = np.split(left, [len(left) // rounds])
            while len(now):
                if deadline.passed():
                    return
                now = now[_drop(links, table, terms, ints(now), cap) :]


def _flow(links: Links, table: RouteTable) -> Floats:
    size, flow = links.forward.size, np.zeros(len(links.out))
    step = len(table.sources) // 256 + 1
    count_flow(links, table, step, np.zeros(size), np.zeros(size, np.int32), flow)
    return flow


def _swap_all(links: Links, table: RouteTable, terms: _Terms, deadline: Deadline) -> None:
    """Offer each dropped edge in exchange for others, again and again while that gains any."""
    end = table.work[0] + min(_SWAP_STEPS * table.distance.size, _MOST_SWAP_STEPS)
    rng, rivals, before = np.random.default_rng(0), np.empty(len(links.edges), np.int32), 0
    while len(dropped := np.flatnonzero(links.weights() == np.inf)) > before:
        before, left = len(dropped), ints(rng.permutation(dropped))
        while len(left) and table.work[0] < end:
            if deadline.passed():
                return
            left = left[_swap(links, table, terms, left, rivals) :]
        if len(left) < before:
            _drop_all(links, table, terms, links.weights() < np.inf, deadline)


@kernel
def _drop(links: Links, table: RouteTable, terms: _Terms, edges: Ints, cap: float) -> int:
    """Drop those that let all trips grow by at most `cap`. Returns how many were tried."""
    end = table.work[0] + _STRIDE
    for i in range(len(edges)):
        _dropped(links, table, terms, edges[i], cap)
        if table.work[0] > end:
            return i + 1
    return len(edges)


@subkernel
def _dropped(links: Links, table: RouteTable, terms: _Terms, edge: int, cap: float) -> bool:
    room = min(cap, terms.room[0])
    growth = remove(links, table, edge, terms.limit, room, terms.suspects[edge])
    if growth < np.inf:
        terms.room[0] -= growth
    return growth < np.inf


@kernel
def _swap(links: Links, table: RouteTable, terms: _Terms, edges: Ints, rivals: Ints) -> int:
    """Bring each edge back if another at one of its ends can go. Returns how many were tried."""
    starts, weights, end = links.forward.starts, links.forward.weights, table.work[0] + _STRIDE
    for i in range(len(edges)):
        edge, count = edges[i], 0
        u, v = links.tails[edge], links.heads[edge]
        for arc in range(starts[u], starts[u + 1]):
            if weights[arc] < np.inf:
                rivals[count] = edge_into(links, links.forward.heads[arc], u)
                count += 1
        for arc in range(starts[v], starts[v + 1]):
            if links.backward.weights[arc] < np.inf:
                rivals[count] = links.edges[arc]
                count += 1
        saved, gone = restore(links, table, edge, terms.weights[edge]), 0
        terms.room[0] += saved
        for rival in rivals[:count]:
            # One for one is worth no room.
            cap = np.inf if gone or terms.room[0] == np.inf else saved
            gone += _dropped(links, table, terms, rival, cap)
        if not gone:
            _dropped(links, table, terms, edge, np.inf)
        if table.work[0] > end:
            return i + 1
    return len(edges)
