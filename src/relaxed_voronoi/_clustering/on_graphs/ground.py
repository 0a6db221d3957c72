"""The graph on which clusters grow.

Direction, closed vertices, regions and groups all become a change of graph, so that the paper's
algorithms need not know of them.
"""

from typing import NamedTuple

import numpy as np

from ..._graph.constraints import Constraints
from ..._graph.network import Network, network_of
from ..._paths.nearest import Nearest, nearest_terminal
from ..._runtime.arrays import Ints


class Ground(NamedTuple):
    #: Clusters grow along its forward arcs. No vertex is closed.
    network: Network
    terminals: Ints
    nearest: Nearest

    @classmethod
    def of(cls, network: Network, terminals: Ints, constraints: Constraints | None) -> "Ground":
        """Under constraints, each group becomes the one vertex that has its number."""
        if constraints is None and len(network.closed) == 0:
            return cls(network, terminals, nearest_terminal(network.forward, terminals))
        tails, (_, heads, weights) = network.forward.tails(), network.forward
        usable = weights < np.inf
        if len(network.closed):
            # Growth only starts at a closed terminal, and only ends at any other closed vertex.
            ends = network.closed.copy()
            ends[terminals] = False
            usable &= ~ends[tails] & (ends | ~network.closed)[heads]
        size = network.size
        if constraints is not None:
            usable &= constraints.region[tails] == constraints.region[heads]
            size, image = int(constraints.group.max()) + 1, constraints.group
            tails, heads, terminals = image[tails], image[heads], image[terminals]
        arcs = tails[usable], heads[usable], weights[usable]
        return cls.of(network_of(size, *arcs, directed=not network.plain), terminals, None)
