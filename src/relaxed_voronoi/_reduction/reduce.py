"""`reduce`, the main job, and `trade_off`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any

from .._clustering.methods.parameters import as_given
from .._clustering.methods.table import (
    METHODS,
    checked_dimension,
    dimension_used,
    method_name,
    require_connected,
)
from .._clustering.on_graphs.regions import notice_pieces_without_terminal
from .._clustering.on_graphs.run import (
    DISTANCES,
    Instance,
    instance_of,
    notice_unreachable,
    run_method,
)
from .._errors import InputError, notice, shown
from .._runtime.ahead import compiling_ahead
from .._runtime.options import Seed, as_choice, as_number, as_seed, as_time_limit
from .._runtime.progress import Deadline
from .._runtime.workers import workers
from .job import Found, Job
from .making import Terms, clustered, searched, searched_each
from .result import Reduction

if TYPE_CHECKING:
    from distributed import Client
    from numpy.typing import ArrayLike

    from .._graph.types import GraphLike, Regions, TerminalsLike, Where
    from .._input.side.demand import DemandLike

_AUTO = "auto"
_CHOICES = [_AUTO, *(name for name, row in METHODS.items() if row.connected)]
_DISTORTIONS = 2.0, 1.5, 1.25, 1.1, 1.05, 1.0


def reduce(
    graph: GraphLike,
    terminals: TerminalsLike | None = None,
    *,
    method: str | None = None,
    order: str | ArrayLike | None = None,
    magnitudes: str | ArrayLike | None = None,
    distance: str = "cluster",
    dimension: float | None = None,
    max_distortion: float | None = None,
    max_junctions: int | None = None,
    demand: DemandLike | None = None,
    max_total_stretch: float | None = None,
    fit: bool = False,
    carry: Mapping[str, str] | None = None,
    regions: Regions | None = None,
    together: Where | None = None,
    time_limit: float | None = None,
    rng: Seed = 0,
    threads: int | None = None,
    client: Client | None = None,
) -> Reduction:
    """Shrink a graph to a minor on its terminals, and keep their distances as well as possible.

    Each vertex joins a connected cluster around a kept vertex, and clusters that touch are joined
    by an edge as long as the true distance. So no distance shrinks, a planar graph stays planar,
    and a tree stays a tree. A directed graph gives a directed minor, and closed vertices stay
    closed. Without a goal, junctions are kept only where routes need them.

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
        most this, and drop the edges that this can spare. The promise always holds. 1 is
        lossless, up to a rounding error of 1e-10.
    max_junctions
        Or: keep at most this many, for the lowest distortion that the search can find.
    demand
        The trips between terminals: a k x k array in their order; a dict from (origin,
        destination) to trips; or a data frame or a file, which is a table of origin, destination
        and trips, a square table, or a TNTP trips file. The default is 1 for each pair.
    max_total_stretch
        A promise like `max_distortion`, alone or with it: all trips together are at most this many
        times their true length. Pairs without demand keep a route.
    fit
        Choose the weights that make the mean error small, so that trips may also be too short. No
        pair goes beyond `max_distortion` either way, or else beyond the distortion with true
        weights. Under `max_distortion`, it takes far fewer junctions.
    carry
        Attributes to keep, each with "sum", "min", "max" or "mean": those of edges along each
        reduced edge's route, and those of vertices over each cluster.
    regions, together
        As for `partition`. A piece of a region that has no terminal keeps a junction.
    time_limit
        Seconds for the search, fit and audit. Without it the search does a fixed amount of work,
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
    terms = Terms.of(max_distortion, max_junctions, max_total_stretch, fit)
    as_choice(distance, "the distance", DISTANCES)
    if method != _AUTO:
        _check_without_search(method, terms, time_limit)
    elif order is not None or magnitudes is not None or distance != "cluster":
        raise InputError(
            'the method "auto" chooses its own order, magnitudes and distance. Leave them out, or '
            "name another method."
        )
    dimension = checked_dimension(dimension, method)
    how: dict[str, Any] = {"seed": seed}
    with workers(threads, client), _compiling(method):
        instance = instance_of(
            graph, terminals, dimension=dimension, regions=regions, together=together
        )
        job = Job.of(instance.graph, instance.terminals, demand, carry)
        if method == _AUTO:
            found = searched(instance, job.demand, terms, seed, deadline)
            remedy = "Allow more junctions with --max-junctions (max_junctions= in Python)"
        else:
            run = run_method(instance, method, seed, order, magnitudes, distance)
            found = clustered(instance, run.clusters, job.demand, terms, seed, deadline)
            how |= {"distance": distance, "_threads": threads, "_client": client}
            how["dimension"] = dimension_used(instance, method, magnitudes)
            how["order"], how["magnitudes"] = as_given(
                run.order, run.magnitudes, instance.terminals
            )
            remedy = 'The method "auto" keeps the junctions that routes need'
        interrupted = deadline.interrupted and (method == _AUTO or fit)
        result = job.result(found, method, interrupted=interrupted, **how)
    _give_notices(instance, job, found, remedy)
    return result


def trade_off(
    graph: GraphLike,
    terminals: TerminalsLike | None = None,
    *,
    distortions: Iterable[float] | None = None,
    demand: DemandLike | None = None,
    regions: Regions | None = None,
    together: Where | None = None,
    time_limit: float | None = None,
    rng: Seed = 0,
    threads: int | None = None,
    client: Client | None = None,
) -> list[Reduction]:
    """Reductions to choose from, with more and more junctions and less and less distortion.

    The first is that without a goal. The others are those for each limit in `distortions`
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
    with workers(threads, client), _compiling(_AUTO):
        instance = instance_of(graph, terminals, regions=regions, together=together)
        job = Job.of(instance.graph, instance.terminals, demand)
        front = searched_each(instance, job.demand, limits, seed, deadline)
    _give_notices(instance, job, front[0], "Choose a result with more junctions")
    return [
        job.result(found, _AUTO, seed=seed, interrupted=deadline.interrupted) for found in front
    ]


def _check_without_search(method: str, terms: Terms, time_limit: float | None) -> None:
    if terms.has_goal:
        raise InputError(
            f'the method "{method}" keeps no junctions, as only the search chooses them. '
            "Leave out the method, the order and the magnitudes."
        )
    if time_limit is not None and not terms.fit:
        notice(f'ignored the time limit: the method "{method}" runs once, with no search')


def _compiling(method: str) -> AbstractContextManager[None]:
    return compiling_ahead("_reduction.search") if method == _AUTO else nullcontext()


def _give_notices(instance: Instance, job: Job, found: Found, remedy: str) -> None:
    notice_unreachable(found.labels)
    notice_pieces_without_terminal(instance.graph, instance.constraints, "each keeps a junction")
    job.notice_lone_terminals(found.minor)
    if found.stretches is not None:
        job.notice_stranded_demand(found.stretches)
        job.notice_lost_routes(found.stretches, remedy)
