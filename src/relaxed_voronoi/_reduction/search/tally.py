"""The search's counters and its random numbers."""

from typing import Annotated, Any

import numpy as np

from ..._runtime.kernel import inlined

#: An array of records, whose fields kernels read as attributes.
Records = Any


def layout(**fields: str) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


#: Each field is the fill of some list, unless it says otherwise.
_TALLY = layout(
    random="u8",
    work="i8",  # Steps taken: the clock of a search that must not depend on the machine.
    stamp="i8",  # Raised to clear all marks at once.
    moved="i8",
    terminals="i8",
    junctions="i8",
    clusters="i8",  # No cluster has had this number or a higher one.
    failures="i8",  # Tries to remove a junction since one went.
    recentred="i8",  # The cluster whose centre the move changed, or -1,
    old_centre="i8",  # and where that was.
    spare_link="i8",  # The head of the list of unused links.
    heaped="i8",
    changed="i8",
    links="i8",
    admitted="i8",  # The watched pairs before this one have been routed.
    violated="i8",
    trials="i8",
    hops="i8",
    path_steps="i8",
    stuck="i8",  # 1 if the routes have run out of room.
    room="i8",  # No cluster may have this number or a higher one.
    logged="i8",
    total="f8",  # The total stretch, where that counts,
    price="f8",  # and what a junction must then gain.
)
#: An array of one such record.
Tally = Annotated[Records, _TALLY]


def new_tally(seed: int, terminal_count: int) -> Records:
    tally = np.zeros(1, _TALLY)
    tally["random"], tally["terminals"], tally["recentred"] = seed | 1, terminal_count, -1
    return tally


@inlined
def uniform(tally: Tally) -> float:
    """A number in [0, 1), by Marsaglia's xorshift with a multiplication at the end."""
    state = tally[0].random
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    tally[0].random = state
    return float((state * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(11)) * 2.0**-53


@inlined
def below(tally: Tally, count: int) -> int:
    return int(uniform(tally) * count)


@inlined
def new_stamp(tally: Tally) -> int:
    tally[0].stamp += 1
    return int(tally[0].stamp)
