"""All that a compiled walk works on, and what it is told."""

import math
from typing import Annotated, NamedTuple

from ..._graph.network import Network
from ..._runtime.arrays import Ints
from .cells import Cells
from .links import Links
from .scout import Scout
from .tally import Records, Tally, layout
from .tuning import Tuning
from .watch import Watch

#: `Tuning` as a record, which a kernel takes as one argument.
TUNED = layout(**dict.fromkeys(Tuning._fields, "f8"))


class Walk(NamedTuple):
    network: Network
    cells: Cells
    minor: Links
    scout: Scout
    watch: Watch
    tally: Tally
    tuning: Annotated[Records, TUNED]
    #: True paths of pairs, end to end.
    paths: Ints
    scratch: Ints


class Orders(NamedTuple):
    #: The walk ends once no pair is violated and it has at most this many junctions.
    enough: int
    most_junctions: int
    #: How many tries a pair must fail before a junction need no longer pay for itself.
    patience: float
    #: The share of the pair's penalty that it must gain even then. If negative, it may do harm.
    least_gain: float = -math.inf
    #: Where the total stretch counts: what it may be when the walk ends, and its temperature.
    total: float = 1.0
    heat: float = 1.0
