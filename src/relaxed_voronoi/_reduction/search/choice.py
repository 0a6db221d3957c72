"""Which move to try. Each `choose` function paints its move, and gives a bonus for keeping it."""

from ..._runtime.arrays import Ints
from ..._runtime.kernel import inlined, subkernel
from .landmarks import at_least
from .moves import (
    add_junction,
    bridge,
    follow_path,
    move_junction,
    neighbour,
    pull,
    remove_junction,
    wander,
)
from .scout import head_for, is_closed, set_out
from .state import Orders, Walk
from .tally import Records, Tally, below, uniform
from .trees import Trees, draw_trip, on_trip
from .watch import penalty

_LOOKS = 8


@inlined
def choose_to_mend(walk: Walk, orders: Orders) -> float:
    """Shorten a violated pair's route. The longer that fails, the less a junction must gain."""
    watch, tally, tuned = walk.watch, walk.tally, walk.tuning[0]
    full = tally[0].junctions >= orders.most_junctions
    if full and tally[0].junctions > 0 and uniform(tally) < tuned.evict:
        _try_removal(walk)
        return float(tuned.evict_pressure * tally[0].failures)
    pair = watch.pairs[watch.violated[below(tally, tally[0].violated)]]
    pair.weight += tuned.bump
    pair.tries += 1
    if pair.path_end == 0 or uniform(tally) < tuned.redraw:
        _store_true_path(walk, pair)
    path, worn = walk.paths[pair.path_start : pair.path_end], pair.tries / orders.patience
    chance = tuned.add + (tuned.haste / orders.patience) ** 2
    if not full and worn > tuned.least_wear and uniform(tally) < chance:
        _try_addition(walk, path)
        return -penalty(watch, pair, pair.length) * max(1 - worn, orders.least_gain)
    if pair.start == pair.end:  # The route is lost.
        x = walk.cells.vertices[path[below(tally, len(path))]].label
    else:
        link = watch.hops[pair.start + below(tally, pair.end - pair.start)].link
        x = walk.minor.links[link ^ below(tally, 2)].head
    _try_reshaping(walk, pair, path, x)
    return 0.0


@inlined
def choose_to_spare(walk: Walk) -> float:
    """Let a junction drift, or remove one, at a loss that grows until one goes."""
    graph, cells, tally, tuned = walk.network.two_way, walk.cells, walk.tally, walk.tuning[0]
    if uniform(tally) * (tally[0].failures + tuned.easy) >= tuned.drift * tally[0].failures:
        _try_removal(walk)
        return float(tuned.pressure * tally[0].failures)
    x = _pick_number(cells.centres, tally, True)
    if x >= 0:
        v = wander(graph, tally, cells.centres[x], tuned.drift_onward)
        move_junction(graph, cells, tally, x, v, walk.scratch)
    return 0.0


@inlined
def choose_to_shorten(walk: Walk, trees: Trees, orders: Orders) -> float:
    """Lower the total stretch, or trade some for a junction at a price that follows the need."""
    tally, tuned, trip = walk.tally, walk.tuning[0], trees.trip[0]
    counts = tally[0]
    full, rate = counts.junctions >= orders.most_junctions, tuned.price_rate / counts.clusters
    if full or counts.total <= orders.total:
        counts.price = min(counts.price * (1 + rate), 1e3)
    else:
        counts.price = max(
            counts.price / (1 + rate * max(1, tuned.patience / orders.patience)), 1e-3
        )
    price, choice = counts.price * tuned.temperature / orders.heat, uniform(tally)
    if choice < tuned.sell and counts.junctions > 0:
        trip.place, trip.length = below(tally, len(trees.sources)), 0.0
        _try_removal(walk)
        return float(price)
    if trip.length == 0 or uniform(tally) < tuned.next_trip:
        draw_trip(trees, tally)
        if trip.length == 0:
            return 0.0
        _store_true_path(walk, trip)
    path = walk.paths[trip.path_start : trip.path_end]
    if choice < tuned.sell + tuned.buy and not full:
        _try_addition(walk, path)
        return float(-price)
    _try_reshaping(walk, trip, path, on_trip(trees, walk.minor, tally))
    return 0.0


@inlined
def _try_removal(walk: Walk) -> None:
    x = _pick_number(walk.cells.centres, walk.tally, True)
    if x >= 0:
        walk.tally[0].failures += 1
        heir = neighbour(walk.minor, walk.tally, x, True)
        remove_junction(walk.network.two_way, walk.cells, walk.tally, x, heir)


@inlined
def _try_addition(walk: Walk, path: Ints) -> None:
    x = _pick_number(walk.cells.centres, walk.tally, False)
    if x >= 0:
        add_junction(walk.cells, walk.tally, x, path, walk.tuning[0].past_border)


@inlined
def _try_reshaping(walk: Walk, pair: Records, path: Ints, x: int) -> None:
    """Make a move near the pair's true `path`, or near cluster x on its route."""
    graph, cells, tally, tuned = walk.network.two_way, walk.cells, walk.tally, walk.tuning[0]
    v, choice = int(path[below(tally, len(path))]), uniform(tally)
    if x >= tally[0].terminals and uniform(tally) < tuned.shift:
        if choice < tuned.shift_to_path and cells.vertices[v].label >= tally[0].terminals:
            x = cells.vertices[v].label
        else:
            v = wander(graph, tally, cells.centres[x], tuned.shift_onward)
        move_junction(graph, cells, tally, x, v, walk.scratch)
    elif choice < tuned.follow:
        follow_path(cells, tally, path, tuned.past_border)
    elif choice < tuned.follow + tuned.pull:
        pull(graph, cells, tally, wander(graph, tally, v, tuned.pull_onward), -1, walk.scratch)
    else:
        _try_bridge(walk, pair, x)


@inlined
def _try_bridge(walk: Walk, pair: Records, x: int) -> None:
    """Look near x for two clusters, two hops apart, that could be a short cut for the pair."""
    minor, tally, centres, marks = walk.minor, walk.tally, walk.cells.centres, walk.scout.landmarks
    a, b, tuned = centres[pair.a], centres[pair.b], walk.tuning[0]
    for _ in range(_LOOKS):
        y = neighbour(minor, tally, x, False) if uniform(tally) < tuned.bridge_aside else x
        z = neighbour(minor, tally, neighbour(minor, tally, y, False), False)
        link = minor.first[y]
        while link >= 0 and minor.links[link].head != z:
            link = minor.links[link].next
        for turned in range(2 if y != z and link < 0 else 0):
            u, w = centres[z if turned else y], centres[y if turned else z]
            if (u != a and is_closed(walk.scout, u)) or (w != b and is_closed(walk.scout, w)):
                continue
            if at_least(marks, a, u) + at_least(marks, u, w) + at_least(marks, w, b) < pair.length:
                bridge(
                    walk.network.two_way, walk.cells, tally, y, z, tuned.bridge_reach, walk.scratch
                )
                return


@inlined
def _store_true_path(walk: Walk, pair: Records) -> None:
    """Append one of the pair's shortest paths, chosen at random, to the walk's `paths`."""
    scout, tally, centres = walk.scout, walk.tally, walk.cells.centres
    if tally[0].path_steps + len(centres) > len(walk.paths):
        tally[0].path_steps = 0
        for other in walk.watch.pairs:
            other.path_end = 0
    set_out(scout, tally, centres[pair.a])
    head_for(walk.network.forward, scout, tally, centres[pair.b], False)
    pair.path_start = end = tally[0].path_steps
    v = centres[pair.b]
    while v >= 0:
        walk.paths[end], v = v, scout.stops[v].via
        end += 1
    pair.path_end = tally[0].path_steps = end


@subkernel
def _pick_number(centres: Ints, tally: Tally, used: bool) -> int:
    """The cluster number of a random junction, or a free number. -1 if none turns up."""
    first, end = tally[0].terminals, tally[0].clusters
    for _ in range(_LOOKS if end > first else 0):
        x = first + below(tally, end - first)
        if (centres[x] >= 0) == used:
            return int(x)
    return -1 if used or end == tally[0].room else int(end)
