"""The watched pairs of terminals, their routes in the minor, and what a move does to them.

Only pairs that an audit has found to be tight are watched. Each remembers one route. A move that
spares that route cannot hurt the pair, so most pairs cost nothing.
"""

from typing import Annotated, NamedTuple

import numpy as np

from ..._runtime.arrays import Ints
from ..._runtime.kernel import inlined, subkernel
from .landmarks import at_least
from .links import Links, changed_link
from .router import route
from .scout import Scout, is_closed
from .tally import Records, Tally, layout, new_stamp

PAIR = layout(
    true="f8",  # The distance in the graph.
    allowed="f8",
    length="f8",  # Of the remembered route, the shortest if the pair is violated.
    weight="f8",  # Grows while the pair stays violated, which drives the search out of ruts.
    mark="i8",
    a="i4",  # The trip leads from this terminal to b.
    b="i4",
    start="i4",  # The route's place in `hops`.
    end="i4",
    place="i4",  # In `violated`, or -1.
    path_start="i4",  # A true path's place in the walk's `paths`.
    path_end="i4",
    tries="i4",
)
_HOP = layout(link="i4", pair="i4", next="i4")
_TRIAL = layout(length="f8", pair="i4", start="i4", end="i4")


class Watch(NamedTuple):
    pairs: Annotated[Records, PAIR]
    #: The pairs whose routes are too long.
    violated: Ints
    #: The links of all routes, end to end. An abandoned route stays until all are laid anew.
    hops: Annotated[Records, _HOP]
    #: The routes that pairs would take after the move.
    trials: Annotated[Records, _TRIAL]
    #: What a violation costs at least, beside its size.
    base_penalty: float


def new_pairs(count: int) -> Records:
    return np.zeros(count, PAIR)


def new_watch(pairs: Records, hop_count: int, base_penalty: float) -> Watch:
    hops = np.zeros(hop_count, _HOP)
    trials = np.zeros(len(pairs), _TRIAL)
    return Watch(pairs, np.empty(len(pairs), np.int32), hops, trials, base_penalty)


@inlined
def penalty(watch: Watch, pair: Records, length: float) -> float:
    if length <= pair.allowed:
        return 0.0
    return float(pair.weight * (watch.base_penalty + 1 - pair.allowed / length))


@subkernel
def try_route(
    watch: Watch, scout: Scout, minor: Links, centres: Ints, tally: Tally, p: int, most: float
) -> float:
    """Note pair p's shortest route as a trial. Infinite if it exceeds `most`, or finds no room."""
    pair = watch.pairs[p]
    length = route(scout, minor, centres, tally, pair.a, pair.b, most)
    if length == np.inf:
        return length
    start = end = tally[0].hops
    link = scout.stops[pair.b].via
    while link >= 0:
        if end == len(watch.hops):
            tally[0].stuck = 1
            return np.inf
        watch.hops[end].link, watch.hops[end].pair = link, p
        link = scout.stops[minor.links[link ^ 1].head].via
        end += 1
    tally[0].hops = end
    _note_trial(watch, tally, p, length, start, end)
    return length


@inlined
def _note_trial(watch: Watch, tally: Tally, p: int, length: float, start: int, end: int) -> None:
    trial = watch.trials[tally[0].trials]
    trial.pair, trial.length, trial.start, trial.end = p, length, start, end
    tally[0].trials += 1


@subkernel
def admit(
    watch: Watch, scout: Scout, minor: Links, centres: Ints, tally: Tally, crowd: float
) -> None:
    """Route the pairs that are new, or too long for a new limit, until a crowd is violated."""
    counts = tally[0]
    while counts.admitted < len(watch.pairs) and counts.violated < crowd and not counts.stuck:
        p = counts.admitted
        pair = watch.pairs[p]
        counts.admitted += 1
        if pair.length > pair.allowed and pair.place < 0:
            if try_route(watch, scout, minor, centres, tally, p, np.inf) == np.inf:
                _note_trial(watch, tally, p, np.inf, 0, 0)
            adopt_trials(watch, minor, tally)


@subkernel
def judge_pairs(
    watch: Watch, scout: Scout, minor: Links, centres: Ints, tally: Tally, allowance: float
) -> float:
    """The allowance, less what the move adds to the penalties. Stops once that is negative."""
    pairs, hops, links, marks = watch.pairs, watch.hops, minor.links, scout.landmarks
    stamp = new_stamp(tally)
    # Gains first: they say how much loss can be borne.
    for i in range(2 * tally[0].changed):
        link = links[changed_link(minor, i)]
        if link.weight >= link.old_weight:
            continue
        x, y = centres[links[changed_link(minor, i ^ 1)].head], centres[link.head]
        tally[0].work += 3 * tally[0].violated
        for j in range(tally[0].violated):
            p = watch.violated[j]
            pair = pairs[p]
            a, b = centres[pair.a], centres[pair.b]
            barred = (x != a and is_closed(scout, x)) or (y != b and is_closed(scout, y))
            if pair.mark == stamp or barred:
                continue
            least = at_least(marks, a, x) + link.weight
            if least < pair.length and least + at_least(marks, y, b) < pair.length:
                pair.mark = stamp
                length = try_route(watch, scout, minor, centres, tally, p, pair.length)
                if length < np.inf:
                    allowance += penalty(watch, pair, pair.length) - penalty(watch, pair, length)
                else:
                    pair.mark = stamp if _length(pair, hops, links) <= pair.length else 0
    for i in range(2 * tally[0].changed):
        link = links[changed_link(minor, i)]
        previous, hop = -1, link.first_hop if link.weight > link.old_weight else -1
        while hop >= 0 and allowance >= 0:
            p = hops[hop].pair
            pair, following = pairs[p], hops[hop].next
            if pair.start <= hop < pair.end:
                previous = hop
            elif previous < 0:
                link.first_hop = following
            else:
                hops[previous].next = following
            if previous == hop and pair.mark != stamp:
                pair.mark, length = stamp, _length(pair, hops, links)
                tally[0].work += pair.end - pair.start
                allowance += penalty(watch, pair, pair.length)
                if length <= pair.allowed:
                    _note_trial(watch, tally, p, length, pair.start, pair.end)
                else:
                    share = min(1.0, 1 + watch.base_penalty - allowance / pair.weight)
                    most = pair.allowed / share if share > 0 else np.inf
                    length = try_route(watch, scout, minor, centres, tally, p, most)
                    allowance -= penalty(watch, pair, length) if length < np.inf else np.inf
            tally[0].work += 2
            hop = following
    return allowance


@inlined
def _length(pair: Records, hops: Records, links: Records) -> float:
    length = 0.0
    for hop in range(pair.start, pair.end):
        length += links[hops[hop].link].weight
    return length


@subkernel
def adopt_trials(watch: Watch, minor: Links, tally: Tally) -> None:
    pairs, violated = watch.pairs, watch.violated
    for i in range(tally[0].trials):
        trial = watch.trials[i]
        pair = pairs[trial.pair]
        if trial.start != pair.start or trial.end != pair.end:
            for hop in range(trial.start, trial.end):
                link = minor.links[watch.hops[hop].link]
                watch.hops[hop].next, link.first_hop = link.first_hop, hop
        pair.length, pair.start, pair.end = trial.length, trial.start, trial.end
        if pair.length > pair.allowed and pair.place < 0:
            pair.place, violated[tally[0].violated] = tally[0].violated, trial.pair
            tally[0].violated += 1
        elif pair.length <= pair.allowed and pair.place >= 0:
            tally[0].violated -= 1
            last = violated[tally[0].violated]
            violated[pair.place], pairs[last].place = last, pair.place
            pair.place, pair.tries = -1, 0
    tally[0].trials = 0
