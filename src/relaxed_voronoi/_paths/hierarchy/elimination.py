"""The elimination of a whole network: in steps, within a budget, and once for each network."""

import weakref
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ..._graph.network import Network
from ..._runtime.arrays import Ints
from ..._runtime.workers import run_all
from .dense import eliminate_fronts
from .fronts import core_of, plan_fronts
from .order import order_core
from .parts import with_locality
from .sparse import Arcs, Cost, thin

#: A network of fewer arcs is eliminated in a millisecond or two, and is not remembered.
_FEW_ARCS = 10_000


class Eliminated(NamedTuple):
    arcs: Arcs
    #: The number in `arcs` of each of the network's vertices; or None if they keep theirs.
    numbers: Ints | None

    def reversed(self) -> "Eliminated":
        if len(self.arcs.backs) == 0:
            return self
        arcs = self.arcs._replace(weights=self.arcs.backs, backs=self.arcs.weights)
        return self._replace(arcs=arcs)


class Elimination:
    """Goes on, when given a larger budget, from where a smaller one ran out.

    Whether a budget is enough depends on the network alone: not on threads, nor on what an earlier
    call has left. So neither changes how a table is rounded.
    """

    def __init__(self, graph: Network) -> None:
        self._graph, self._steps = graph, _steps(graph)
        self._cost, self._result = _recall(graph)

    def within(self, steps: float, arcs: float = np.inf) -> Eliminated | None:
        """None where it has a greater `Cost` than that, as it does on expanders."""
        budget = Cost(steps, arcs)
        if self._result is None and self._cost.fits(budget):
            try:
                while self._cost.fits(budget):
                    self._cost = Cost(*map(max, self._cost, next(self._steps)))
            except StopIteration as end:
                self._result = end.value
            _remember(self._graph, self._cost, self._result)
        return self._result if self._cost.fits(budget) else None


def _steps(graph: Network) -> Generator[Cost, None, Eliminated]:
    """Yields what it will cost at least, before it spends much more."""
    graph, numbers = with_locality(graph)
    arcs, used, vertices, degrees, work = yield from thin(graph)
    if len(vertices) == 0:
        return Eliminated(arcs, numbers)
    core = core_of(arcs, vertices, degrees)
    order = yield from order_core(core.starts, core.heads, work)
    fronts, rounds = plan_fronts(core, order, used)
    arcs = arcs.with_room(used, int(fronts.arc_starts[-1]) - used)
    arcs.ranks[vertices[order.vertices]] = np.arange(len(vertices)) + 2 * graph.size - len(vertices)
    for batches in rounds:
        run_all(eliminate_fronts, (core, fronts, arcs), batches)
    return Eliminated(arcs, numbers)


class _Memory(NamedTuple):
    """It stands beside the network, so that it is neither pickled nor sent to a cluster."""

    forward: "weakref.ref[np.ndarray]"
    backward: "weakref.ref[np.ndarray]"
    checksum: tuple[int, bytes]
    cost: Cost
    result: Eliminated | None


#: By the identity of a network's heads, for as long as they live.
_memories: dict[int, _Memory] = {}


def _checksum(graph: Network) -> tuple[int, bytes]:
    """The same for a network and its reverse, but not once weights are changed in place."""
    return int(graph.forward.weights.view(np.uint64).sum()), graph.closed.tobytes()


def _remember(graph: Network, cost: Cost, result: Eliminated | None) -> None:
    heads = graph.forward.heads
    if len(heads) >= _FEW_ARCS:
        if id(heads) not in _memories:
            weakref.finalize(heads, _memories.pop, id(heads), None)
        ways = weakref.ref(graph.forward.weights), weakref.ref(graph.backward.weights)
        _memories[id(heads)] = _Memory(*ways, _checksum(graph), cost, result)


def _recall(graph: Network) -> tuple[Cost, Eliminated | None]:
    memory = _memories.get(id(graph.forward.heads))
    if memory is not None and memory.checksum == _checksum(graph):
        forward, backward = memory.forward(), memory.backward()
        if forward is graph.forward.weights and backward is graph.backward.weights:
            return memory.cost, memory.result
        if forward is graph.backward.weights and backward is graph.forward.weights:
            return memory.cost, memory.result and memory.result.reversed()
    return Cost(0, 0), None
