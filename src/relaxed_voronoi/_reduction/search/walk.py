"""The search's inner loop: choose a move, apply it, judge it, and settle it.

While a watched pair is violated, moves try to mend it, if need be with a new junction. Once none
is, they lower the total stretch where that counts, and otherwise take junctions away.
"""

import numpy as np

from ..._runtime.kernel import inlined, kernel
from .cells import heal, settle_cells
from .choice import choose_to_mend, choose_to_shorten, choose_to_spare
from .links import edges_gained, relink, reweigh, settle_links
from .state import Orders, Walk
from .tally import uniform
from .trees import Trees, judge_total, settle_trees
from .watch import admit, adopt_trials, judge_pairs

#: What a move costs before it has done anything.
_OVERHEAD = 30


@kernel
def run(walk: Walk, orders: Orders, least_work: int, most_work: int) -> bool:
    """Whether the orders were met. If not, the work or the room for routes ran out."""
    return take_moves(walk, None, orders, least_work, most_work)


@inlined
def take_moves(
    walk: Walk, trees: Trees | None, orders: Orders, least_work: int, most_work: int
) -> bool:
    """Without `trees` the total stretch does not count, and its code is not even compiled."""
    network, cells, minor, scout, watch, tally = walk[:6]
    counts, centres, tuned = tally[0], cells.centres, walk.tuning[0]
    while True:
        if counts.admitted < len(watch.pairs) and counts.violated < tuned.crowd:
            admit(watch, scout, minor, centres, tally, tuned.crowd)
        if counts.stuck or counts.work >= most_work:
            return False
        content = counts.junctions <= orders.enough and counts.work >= least_work
        met = counts.violated == 0 and (trees is None or counts.total <= orders.total)
        if met and (content or counts.junctions == 0):
            return True

        # Choose.
        counts.work += _OVERHEAD
        allowance = -tuned.temperature * np.log(1 - uniform(tally))
        if counts.violated > 0:
            allowance += choose_to_mend(walk, orders)
        elif trees is None:
            allowance += choose_to_spare(walk)
        else:
            allowance += choose_to_shorten(walk, trees, orders)
        if counts.moved == 0 and counts.recentred < 0:
            continue

        # Apply.
        if not heal(network.two_way, cells, tally):
            settle_cells(cells, tally, False)
            continue
        relink(network.two_way, cells, minor, tally)
        reweigh(network, scout, cells, minor, tally)

        # Judge.
        if trees is None and counts.recentred < 0:
            allowance += tuned.contact * edges_gained(minor, tally)
        hops, debt = counts.hops, 0.0 if trees is None else min(allowance, 0.0)
        allowance = judge_pairs(watch, scout, minor, centres, tally, allowance - debt)
        keep = allowance >= 0 and not counts.stuck
        if trees is not None:
            # What a unit of penalty is worth in total stretch.
            unit = (max(counts.total, orders.total) - 1) / counts.clusters
            worth = orders.heat * unit / tuned.temperature
            most, change = (allowance + debt) * worth, np.inf
            if keep:
                change = judge_total(trees, scout, minor, centres, tally, most, tuned.doubt)
            keep = keep and change <= most
            counts.total += change if keep else 0.0
            settle_trees(trees, tally, keep)

        # Settle.
        if keep:
            adopt_trials(watch, minor, tally)
        else:
            counts.trials, counts.hops = 0, hops
        settle_links(minor, tally, keep)
        settle_cells(cells, tally, keep)
