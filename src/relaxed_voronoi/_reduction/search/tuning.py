"""The numbers that steer the search. None affects whether a result is valid, and few are critical.

Penalties are in units of relative stretch. Work is in units of about ten nanoseconds.
"""

from typing import NamedTuple


class Tuning(NamedTuple):
    # Judging a move.
    #: A move that adds this much penalty is kept with the chance 1 / e.
    temperature: float = 0.01
    #: What a violation costs at least, beside its size.
    base_penalty: float = 0.02
    #: What each try adds to the weight of a violated pair.
    bump: float = 0.006
    #: What each failure to remove a junction adds to the loss that the next removal may cause.
    pressure: float = 0.01
    #: The same while a violated pair waits for that junction.
    evict_pressure: float = 0.02
    #: The reward for making two more clusters touch, which may help pairs that are not watched.
    contact: float = 0.015
    #: Where junctions are scarce, a new one must always gain this share of its pair's penalty.
    least_gain: float = 0.3
    #: Each move is judged against all violated pairs, so no more are taken on at a time.
    crowd: float = 12.0

    # Choosing a move while a pair is violated. Each is a chance.
    #: With no junction to spare: of removing one, to use it elsewhere.
    evict: float = 0.15
    #: Of looking for another of the pair's true paths.
    redraw: float = 0.01
    #: Of adding a junction. It rises to 1 as patience falls to `haste`.
    add: float = 0.2
    haste: float = 27.0
    #: No junction is tried before the pair has used up this share of the patience.
    least_wear: float = 0.05
    #: Where the pair's route passes a junction: of moving that. Then of aiming at the true path.
    shift: float = 0.4
    shift_to_path: float = 0.5
    #: Otherwise: of following the true path, and of moving a border near it. The rest are bridges.
    follow: float = 0.3
    pull: float = 0.3
    #: Of building a bridge from beside the route, not from on it.
    bridge_aside: float = 0.4

    # Choosing a move while no pair is violated.
    #: The chance of moving a junction, not removing one.
    drift: float = 0.7
    #: Until about so many removals have failed in a row, that chance is lower.
    easy: float = 8.0

    # The size of a move: chances of going on.
    shift_onward: float = 0.65
    drift_onward: float = 0.6
    pull_onward: float = 0.85
    past_border: float = 0.4
    #: How many clusters of the mean size the search for a bridge covers at least.
    bridge_reach: float = 8.0

    # Lowering the total stretch. The unit is a cluster's share of the excess over 1.
    #: The temperature at the search's beginning and at its end.
    hot: float = 0.1
    cold: float = 0.01
    #: What a junction must gain at first, and how fast that adapts, in a move for each cluster.
    price: float = 1.0
    price_rate: float = 0.02
    #: Below this price, while the total is unmet, the worst excess must fall to this share.
    stalled: float = 0.3
    squeeze: float = 0.8
    #: The chances of turning to another trip, of adding a junction, and of removing one.
    next_trip: float = 0.25
    buy: float = 0.2
    sell: float = 0.1
    #: A move is given up once the sources seen so far speak against it by this many deviations.
    doubt: float = 2.0

    # Between audits.
    #: The limit lies this share of the best excess over 1 below it: at first, at least and at most.
    step: float = 0.04
    least_step: float = 0.002
    most_step: float = 0.2
    #: A walk knows only the watched pairs. If it ruins others by this factor, it is taken back.
    ruined: float = 1.1
    #: How many tries a pair must fail before a junction need no longer pay for itself.
    patience: float = 600.0
    #: The same until a promise is first met, while there is time. Junctions that are added in
    #: haste soon go again, unless the total stretch counts.
    first_patience: float = 30.0
    first_patience_with_total: float = 1000.0
    #: While junctions go easily, up to this share goes between audits, in the work of so many.
    batch: float = 0.55
    batch_audits: float = 12.0


TUNING = Tuning()
