"""`reduce`, the main job, and `trade_off`."""

from collections.abc import Iterable
from typing import Any

from .._clustering.methods.parameters import as_given
from .._clustering.methods.table import (
    METHODS,
    checked_dimension,
    dimension_used,
    method_name,
    require_connected,
)
from .._clustering.on_graphs.run import DISTANCES, Instance, notice_unreachable, run_method
from .._errors import InputError, notice, shown
from .._graph.adjacency import Adjacency
from .._graph.graph import graph_on, two_way
from .._graph.network import Network
from .._input.gate import as_graph
from .._input.sites.gate import graph_terminals
from .._runtime.arrays import Ints, frozen
from .._runtime.options import Seed, as_choice, as_count, as_number, as_seed, as_time_limit
from .._runtime.progress import Deadline
from .._runtime.workers import workers
from .minor import induced_minor
from .result import Reduction
from .search.auto import Searcher
from .search.goal import Candidate, Goal

_AUTO = "auto"
_CHOICES = [_AUTO, *(name for name, row in METHODS.items() if row.connected)]
_DISTORTIONS = 2.0, 1.5, 1.25, 1.1, 1.05, 1.0


def reduce(
    graph: Any,
    terminals: Any = None,
    *,
    method: str | None = None,
    order: Any = None,
    magnitudes: Any = None,
    distance: str = "cluster",
    dimension: float | None = None,
    max_distortion: float | None = None,
    max_junctions: int | None = None,
    time_limit: float | None = None,
    rng: Seed = 0,
    threads: int | None = None,
    client: Any = None,
) -> Reduction:
    """Shrink a graph to a minor on its terminals, and keep their distances as well as possible.

    Each vertex joins a connected cluster around a kept vertex, and clusters that touch are joined
    by an edge as long as the true distance. So no distance shrinks, a planar graph stays planar,
    and a tree stays a tree.

    Parameters
    ----------
    terminals
        Vertex names. The default is the terminals that the graph declares.
    method
        "auto" (the default) takes the best of the paper's methods and improves it by local search.
        It is never worse than "voronoi", nor than "tree" on a tree and "log-k" elsewhere, if the
        time allows to try that. The others cost a few shortest-path searches: "voronoi", "tree",
        "log-k", "connected", "doubling" and "ball-growing".
    order, magnitudes, distance, dimension
        As for `partition`. With an order or magnitudes there is no search.
    max_distortion
        Keep as few extra vertices (junctions) as the search can, so that the distortion is at
        most this. The promise always holds. 1 is lossless, up to a rounding error of 1e-10.
    max_junctions
        Or: keep at most this many, for the lowest distortion that the search can find.
    time_limit
        Seconds for the search, audit included. Without it the search does a fixed amount of work,
        and a seed gives the same result on any number of threads.
    rng
        A seed, or a NumPy `Generator` to draw one from.
    threads, client
        How many threads to use (default: all), or a Dask client to use instead.

    Examples
    --------
    Three terminals around a hub:

    >>> from scipy.sparse import csr_array
    >>> star = csr_array([[0, 1, 1, 1], [1, 0, 0, 0], [1, 0, 0, 0], [1, 0, 0, 0]])
    >>> reduce(star, [1, 2, 3])
    <Reduction by auto: 4 vertices to 3 terminals, 2 edges, distortion 2>
    >>> reduce(star, [1, 2, 3], max_distortion=1.5).junctions
    (0,)
    """
    deadline, seed = Deadline(as_time_limit(time_limit)), as_seed(rng)
    require_connected(method)
    method = method_name(method, order, magnitudes, _AUTO, _CHOICES)
    goal = _goal(method, max_distortion, max_junctions)
    as_choice(distance, "the distance", DISTANCES)
    if method == _AUTO and (order is not None or magnitudes is not None or distance != "cluster"):
        raise InputError(
            'the method "auto" chooses its own order, magnitudes and distance. Leave them out, or '
            "name another method."
        )
    if method != _AUTO and time_limit is not None:
        notice(f'ignored the time limit: the method "{method}" runs once, with no search')
    instance = _instance(graph, terminals, checked_dimension(dimension, method))
    with workers(threads, client):
        if method == _AUTO:
            found = Searcher(instance, seed, deadline).search(goal, deadline)
            result = _searched(instance, found, seed, deadline)
        else:
            run = run_method(instance, method, seed, order, magnitudes, distance)
            kept, nearest = instance.terminals.vertices, instance.nearest.distance
            minor = induced_minor(Network.of(two_way(instance.graph)), kept, run.clusters, nearest)
            how = {"distance": distance, "_threads": threads, "_client": client}
            how["dimension"] = dimension_used(instance, method, magnitudes)
            how["order"], how["magnitudes"] = as_given(
                run.order, run.magnitudes, instance.terminals
            )
            result = _result(instance, kept, run.clusters.labels, minor, method, seed, **how)
    notice_unreachable(result.labels)
    return result


def trade_off(
    graph: Any,
    terminals: Any = None,
    *,
    distortions: Iterable[float] | None = None,
    time_limit: float | None = None,
    rng: Seed = 0,
    threads: int | None = None,
    client: Any = None,
) -> list[Reduction]:
    """Reductions to choose from, with more and more junctions and less and less distortion.

    The first has no junctions. The others are those for each `max_distortion` in `distortions`
    (default: 2, 1.5, 1.25, 1.1, 1.05 and 1), less any that another beats on both counts.
    `time_limit` is for all together. The other parameters are those of `reduce`.

    Examples
    --------
    >>> from scipy.sparse import csr_array
    >>> star = csr_array([[0, 1, 1, 1], [1, 0, 0, 0], [1, 0, 0, 0], [1, 0, 0, 0]])
    >>> [(len(r.junctions), r.distortion) for r in trade_off(star, [1, 2, 3])]
    [(0, 2.0), (1, 1.0)]
    """
    deadline, seed = Deadline(as_time_limit(time_limit)), as_seed(rng)
    flat = isinstance(distortions, Iterable | None) and getattr(distortions, "ndim", 1) == 1
    if isinstance(distortions, str) or not flat:
        raise InputError(f"distortions is {shown(distortions)}. Give a list of numbers, 1 or more.")
    wanted = _DISTORTIONS if distortions is None else distortions
    limits = sorted({as_number(value, "a distortion", least=1) for value in wanted}, reverse=True)
    goals = [Goal.of(None, None), *(Goal.of(limit, None) for limit in limits)]
    instance, found = _instance(graph, terminals), list[Candidate]()
    with workers(threads, client):
        searcher = Searcher(instance, seed, deadline)
        for done, goal in enumerate(goals):
            if not any(map(goal.met_by, found)) and not (found and deadline.interrupted):
                share = None if time_limit is None else deadline.remaining() / (len(goals) - done)
                found.append(searcher.search(goal, Deadline(share)))
    notice_unreachable(found[0].labels)
    front: list[Candidate] = []
    for candidate in sorted(found, key=lambda c: (c.junctions, c.distortion)):
        if not front or candidate.distortion < front[-1].distortion:
            front.append(candidate)
    return [_searched(instance, candidate, seed, deadline) for candidate in front]


def _instance(graph: Any, terminals: Any, dimension: float | None = None) -> Instance:
    graph = as_graph(graph)
    return Instance(graph, graph_terminals(graph, terminals), dimension)


def _goal(method: str, max_distortion: object, max_junctions: object) -> Goal:
    if max_distortion is None and max_junctions is None:
        return Goal.of(None, None)
    if max_distortion is not None and max_junctions is not None:
        raise InputError(
            "a greatest distortion and a greatest number of junctions cannot both be promised. "
            "Give one of them."
        )
    if method != _AUTO:
        raise InputError(
            f'the method "{method}" keeps no junctions, as only the search chooses them. '
            "Leave out the method, the order and the magnitudes."
        )
    if max_distortion is None:
        return Goal.of(None, as_count(max_junctions, "the greatest number of junctions", least=0))
    return Goal.of(as_number(max_distortion, "the greatest distortion", least=1), None)


def _searched(instance: Instance, found: Candidate, seed: int, deadline: Deadline) -> Reduction:
    how = {"interrupted": deadline.interrupted, "_measured": [found.stretches]}
    return _result(instance, found.kept, found.labels, found.minor, _AUTO, seed, **how)


def _result(
    instance: Instance,
    kept: Ints,
    labels: Ints,
    minor: Adjacency,
    method: str,
    seed: int,
    **how: Any,
) -> Reduction:
    graph, terminals = instance.graph, instance.terminals
    named = graph_on(graph, kept, minor, len(terminals.vertices))
    return Reduction(
        graph, frozen(kept), frozen(labels), named, method, seed=seed, sites=terminals.sites, **how
    )
