"""The kernels that only a search with demand needs, so that no other compiles them ahead."""

from ..._runtime.arrays import Ints
from ..._runtime.kernel import kernel
from .links import Links
from .scout import Scout, set_out
from .state import Orders, Walk
from .tally import Tally
from .trees import Trees, grow
from .walk import take_moves


@kernel
def run_with_total(
    walk: Walk, trees: Trees, orders: Orders, least_work: int, most_work: int
) -> bool:
    """As `run`, where the total stretch counts."""
    return take_moves(walk, trees, orders, least_work, most_work)


@kernel
def plant(
    trees: Trees, scout: Scout, minor: Links, centres: Ints, tally: Tally, rows: Ints
) -> None:
    for row in rows:
        trees.distances[row, trees.sources[row]] = 0.0
        set_out(scout, tally, trees.sources[row])
        grow(trees, scout, minor, centres, tally, row, 1)
        tally[0].logged = 0
