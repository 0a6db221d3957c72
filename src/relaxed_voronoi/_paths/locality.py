"""Whether neighbours have near numbers, and a numbering in which they do.

Without that, as with OpenStreetMap's ids, each step of a search waits for memory.
"""

import numpy as np

from .._graph.adjacency import Adjacency
from .._graph.network import Network
from .._runtime.arrays import Floats, Ints, IntTable, ints
from .._runtime.kernel import kernel

#: Smaller graphs stay in the cache under any numbering, and so do vertices this near in number.
_CACHED_VERTICES = 30_000
_SAMPLE = 2000


def sampled_arcs(graph: Adjacency) -> tuple[Ints, Ints]:
    """The tails and heads of some arcs, evenly spaced."""
    arcs = np.arange(0, len(graph.heads), len(graph.heads) // _SAMPLE + 1, dtype=np.int32)
    return ints(np.searchsorted(graph.starts, arcs, "right") - 1), graph.heads[arcs]


def is_scattered(graph: Adjacency) -> bool:
    if graph.size <= _CACHED_VERTICES or len(graph.heads) == 0:
        return False
    tails, heads = sampled_arcs(graph)
    return bool(np.mean(np.abs(tails - heads) > _CACHED_VERTICES // 4) > 0.3)


def renumbered(network: Network, cells: Ints, values: Floats) -> tuple[Network, Ints, Floats]:
    """The network with each cell's vertices in a row; each vertex's new number; and its value.

    Heads are no longer sorted, so it serves searches alone. Cells are numbered from -1.
    """
    graph, numbers, moved = network.forward, np.empty(len(cells), np.int32), np.empty_like(values)
    starts, cursors = np.empty_like(graph.starts), np.zeros((2, int(cells.max()) + 3), np.int32)
    _number(graph.starts, cells, values, cursors, numbers, starts, moved)

    def copied(old: Adjacency) -> Adjacency:
        new = Adjacency(starts, np.empty_like(old.heads), np.empty_like(old.weights))
        _copy(old, numbers, new)
        return new

    forward = copied(graph)
    backward = copied(network.backward) if network.directed else forward
    closed = np.empty_like(network.closed)
    closed[numbers[: len(closed)]] = network.closed
    return Network(forward, forward, backward, closed, network.directed), numbers, moved


@kernel
def _number(
    old_starts: Ints,
    cells: Ints,
    values: Floats,
    cursors: IntTable,
    numbers: Ints,
    starts: Ints,
    moved: Floats,
) -> None:
    """A counting sort. Row 0 of `cursors` counts each cell's vertices, and row 1 its arcs."""
    for v in range(len(cells)):
        cursors[0, cells[v] + 2] += 1
        cursors[1, cells[v] + 2] += old_starts[v + 1] - old_starts[v]
    for cell in range(1, cursors.shape[1]):
        cursors[0, cell] += cursors[0, cell - 1]
        cursors[1, cell] += cursors[1, cell - 1]
    for v in range(len(cells)):
        cell = cells[v] + 1
        number = numbers[v] = cursors[0, cell]
        starts[number], moved[number] = cursors[1, cell], values[v]
        cursors[0, cell] += 1
        cursors[1, cell] += old_starts[v + 1] - old_starts[v]
    starts[-1] = old_starts[-1]


@kernel
def _copy(old: Adjacency, numbers: Ints, new: Adjacency) -> None:
    for v in range(len(numbers)):
        shift = new.starts[numbers[v]] - old.starts[v]
        for arc in range(old.starts[v], old.starts[v + 1]):
            new.heads[arc + shift] = numbers[old.heads[arc]]
            new.weights[arc + shift] = old.weights[arc]
