"""Other views of a graph and of its labels."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

import numpy as np

from .._errors import counted, notice
from .._runtime.arrays import Ints
from .graph import Graph, network, with_network
from .network import Network


def labels_by_name(names: Sequence[Any], labels: Ints, centres: Sequence[Any]) -> Mapping[Any, Any]:
    """Each vertex's name, mapped to the name of its cluster or to None."""
    named = [*centres, None]
    return MappingProxyType(dict(zip(names, map(named.__getitem__, labels.tolist()), strict=True)))


def two_way_view(graph: Graph, call: str) -> Graph:
    """`graph` for a call in which direction and closed vertices mean nothing, with a notice."""
    arrays = network(graph)
    if arrays.plain:
        return graph
    ignored = []
    if arrays.directed:
        uneven = int(np.count_nonzero(arrays.forward.weights < arrays.backward.weights))
        ignored.append(f"the direction of {counted(uneven, 'edge')}")
    if closed := int(arrays.closed.sum()):
        ignored.append(f"that {counted(closed, 'vertex is', 'vertices are')} closed")
    notice(f"{call} uses the two-way view of the graph: it ignores {', and '.join(ignored)}")
    return with_network(graph, Network.of(arrays.two_way))
