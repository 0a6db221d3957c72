"""The one shortest-path search.

It is Dijkstra's algorithm with a coarse queue. Each phase takes all vertices within one `width`
of the frontier in any order, and corrects those that it took too early. That spares most heap
operations. A search that corrects too much narrows its width to 0, which is the textbook order.

A kernel calls `add_source` for each source, then `explore`, and `forget` before the next search.
"""

from typing import NamedTuple

import numpy as np

from .._graph.adjacency import Adjacency
from .._graph.network import ALL_OPEN
from .._runtime.arrays import Bools, Floats, FloatTable, Ints, IntTable, Longs, ints
from .._runtime.intrinsics import prefetch
from .._runtime.kernel import inlined, kernel, subkernel
from .heap import heap_pop, heap_push

#: A vertex whose distance is set to this is a wall: no search improves on it.
BLOCKED = -1.0
#: Vertices further ahead than this many widths wait in the heap, not in the unsorted pile.
_PILE_SPAN = 8
_REACHED, _HEAPED, _TIED, _ORPHANED, _MOST = range(5)


class Search(NamedTuple):
    """A workspace for one thread, and the results of its latest search."""

    #: Infinite where the search did not come.
    distance: Floats
    #: The vertex before each reached one, or -1 at a source.
    parent: Ints
    #: The tag of the source from which each reached vertex was reached.
    origin: Ints
    #: The reached vertices, of which `explore` returns the count.
    reached: Ints
    #: The queue: row 0 is this phase's batch, row 1 the pile that follows, and the heap the rest.
    keys: FloatTable
    items: IntTable
    heap_keys: Floats
    heap_items: Ints
    counts: Longs
    width: float
    #: Its one entry is the distance up to which the latest search is exact.
    settled: Floats
    #: A search goes on from these vertices only if they are its sources. Empty if there are none.
    closed: Bools


class Reach(NamedTuple):
    """A search enters v only at a distance of at most `slope * potential[v] + offset`."""

    slope: float
    #: Not read where the slope is 0.
    potential: Floats
    offset: float


def new_search(graph: Adjacency, closed: Bools = ALL_OPEN, within: slice = slice(None)) -> Search:
    """The caller must block all ways out of `within`: no distance is set beyond it."""
    size, arcs = graph.size, len(graph.heads)
    sample = graph.weights[:: arcs // 1000 + 1]
    sample = np.sort(sample[(sample > 0) & (sample < np.inf)])
    # About one edge, but less where the weights span orders of magnitude.
    width = min(sample[len(sample) * 2 // 3], 30 * sample[len(sample) // 4]) if len(sample) else 0
    # Only the pages that a search touches take memory. `explore` explains these capacities.
    listed, heaped = 2 * size + 2, 6 * size + arcs + 8
    distance = np.empty(size)
    distance[within] = np.inf
    return Search(
        distance,
        np.empty(size, np.int32),
        np.empty(size, np.int32),
        np.empty(size + 1, np.int32),
        np.empty((2, listed)),
        np.empty((2, listed), np.int32),
        np.empty(heaped),
        np.empty(heaped, np.int32),
        np.array([0, 0, 0, 0, size], np.int64),
        float(width),
        np.zeros(1),
        closed,
    )


@inlined
def add_source(search: Search, vertex: int, distance: float, tag: int) -> None:
    """Start from `vertex`, even if it is blocked. Each vertex may be added once."""
    counts = search.counts
    search.distance[vertex], search.parent[vertex], search.origin[vertex] = distance, -1, tag
    search.reached[counts[_REACHED]] = vertex
    counts[_REACHED] += 1
    keys, items = search.heap_keys, search.heap_items
    counts[_HEAPED] = heap_push(keys, items, counts[_HEAPED], distance, vertex)


@inlined
def give_up_after(search: Search, vertices: int) -> None:
    """From now on, a search for targets ends soon after it has reached this many vertices."""
    search.counts[_MOST] = vertices


@inlined
def forget(search: Search, distance: float) -> None:
    """End a search, and give the vertices that it reached this distance: infinite, or BLOCKED."""
    for i in range(search.counts[_REACHED]):
        search.distance[search.reached[i]] = distance
    search.counts[_REACHED] = 0


@subkernel
def explore(graph: Adjacency, search: Search, reach: Reach, targets: Ints) -> int:
    """Search until the `targets` are settled or, without any, as far as `reach` allows.

    Returns how many vertices were reached. After a stop at the targets, distances greater than
    the targets' are only upper bounds.
    """
    starts, heads, weights = graph
    distance, parent, origin, reached, keys, items, heap_keys, heap_items, counts = search[:9]
    width, closed = search.width, search.closed
    count, heaped = counts[_REACHED], counts[_HEAPED]
    size = len(distance)
    patience = 4 * (len(heads) // size + 2)
    piled = settled = work = 0
    threshold = horizon = 0.0
    while piled + heaped > 0:
        if piled == 0:
            threshold = heap_keys[0] + width
        else:  # Far from the sources, rounding can swallow the width.
            threshold = threshold + width if threshold + width > threshold else horizon
        horizon = threshold + _PILE_SPAN * width
        batched = waiting = 0
        for i in range(piled):
            key, v = keys[1, i], items[1, i]
            keys[0, batched], items[0, batched] = key, v
            keys[1, waiting], items[1, waiting] = key, v
            batched += key <= threshold
            waiting += key > threshold
        work += piled >> 3
        piled = waiting
        while heaped > 0 and heap_keys[0] <= threshold and batched < size:
            keys[0, batched], items[0, batched] = heap_keys[0], heap_items[0]
            batched += 1
            heaped = heap_pop(heap_keys, heap_items, heaped)
        complete = heaped == 0 or heap_keys[0] > threshold

        taken = 0
        while taken < batched:
            # One scan adds fewer than `size` entries, so these limits keep the arrays in bounds.
            if width > 0 and (max(batched, piled, heaped) > size or work > patience * count + 999):
                for row in range(2):
                    for i in range(0 if row else taken, piled if row else batched):
                        heaped = heap_push(
                            heap_keys, heap_items, heaped, keys[row, i], items[row, i]
                        )
                width, piled, complete = 0.0, 0, False
                break
            if taken + 16 < batched:
                prefetch(starts, items[0, taken + 16])
                prefetch(distance, items[0, taken + 16])
                prefetch(origin, items[0, taken + 16])
                prefetch(parent, items[0, taken + 16])
                prefetch(heads, starts[items[0, taken + 8]])
                prefetch(weights, starts[items[0, taken + 8]])
            here, u = keys[0, taken], items[0, taken]
            taken += 1
            if here > distance[u] or (len(closed) > 0 and closed[u] and parent[u] >= 0):
                continue
            work += starts[u + 1] - starts[u]
            for arc in range(starts[u], starts[u + 1]):
                v, key = heads[arc], here + weights[arc]
                if key >= distance[v]:
                    if key == distance[v] and key < np.inf and origin[v] != origin[u]:
                        counts[_TIED] = 1
                        counts[_ORPHANED] |= parent[v] == u
                    continue
                if key > reach.offset + (reach.slope * reach.potential[v] if reach.slope else 0.0):
                    continue
                reached[count] = v
                count += distance[v] == np.inf
                distance[v], parent[v], origin[v] = key, u, origin[u]
                if key >= horizon:
                    heaped = heap_push(heap_keys, heap_items, heaped, key, v)
                else:
                    keys[0, batched], items[0, batched] = key, v
                    keys[1, piled], items[1, piled] = key, v
                    batched += key <= threshold
                    piled += key > threshold

        if complete and len(targets) > 0:
            while settled < len(targets) and distance[targets[settled]] <= threshold:
                settled += 1
            if settled == len(targets) or count > counts[_MOST]:
                break
    search.settled[0] = threshold if piled + heaped > 0 else np.inf
    counts[_REACHED], counts[_HEAPED] = count, 0
    return int(count)


def search_from(
    graph: Adjacency,
    sources: Ints,
    head_starts: Floats | None = None,
    *,
    tags: Ints | None = None,
    targets: Ints | None = None,
    radius: float = np.inf,
    closed: Bools = ALL_OPEN,
    search: Search | None = None,
) -> Search:
    """One search from distinct sources, which begin at 0 or at `head_starts`.

    Their `tags` are 0, 1, ... by default.
    Pass an earlier result as `search` to reuse its memory, and its closed vertices.
    """
    search = search or new_search(graph, closed)
    begin = np.zeros(len(sources)) if head_starts is None else head_starts
    stop = sources[:0] if targets is None else targets
    search.counts[_TIED:_MOST] = 0
    tags = np.arange(len(sources), dtype=np.int32) if tags is None else tags
    _search_from(graph, search, sources, tags, begin, Reach(0.0, begin, float(radius)), stop)
    if search.counts[_ORPHANED]:
        _inherit_origins(search, reached_vertices(search))
    return search


def go_on_from(graph: Adjacency, search: Search, rim: Ints) -> None:
    """Complete a fresh workspace's distances, which are right but for the arcs out of `rim`."""
    rim = rim[search.distance[rim] < np.inf]
    begin, parents = search.distance[rim], search.parent[rim]
    _search_from(graph, search, rim, search.origin[rim], begin, Reach(0.0, begin, np.inf), rim[:0])
    search.parent[rim] = parents = np.where(search.parent[rim] < 0, parents, search.parent[rim])
    orphans = (parents >= 0) & (search.origin[rim] != search.origin[parents])
    if search.counts[_ORPHANED] or orphans.any():
        _inherit_origins(search, ints(np.flatnonzero(search.distance < np.inf)))


def met_ties(search: Search) -> bool:
    """If not, `search_from` reached no vertex at one distance from two sources."""
    return bool(search.counts[_TIED])


def _inherit_origins(search: Search, reached: Ints) -> None:
    """A correction that is lost in rounding changes a vertex's origin, but not its children's."""
    roots = np.arange(len(search.parent))
    roots[reached] = np.where(search.parent[reached] < 0, reached, search.parent[reached])
    for _ in range(len(roots).bit_length()):
        roots = roots[roots]
    search.origin[reached] = search.origin[roots[reached]]


def reached_vertices(search: Search) -> Ints:
    return search.reached[: search.counts[_REACHED]]


@kernel
def _search_from(
    graph: Adjacency,
    search: Search,
    sources: Ints,
    tags: Ints,
    begin: Floats,
    reach: Reach,
    targets: Ints,
) -> None:
    forget(search, np.inf)
    for i in range(len(sources)):
        add_source(search, sources[i], begin[i], tags[i])
    explore(graph, search, reach, targets)
