"""From an instance to its minor: by a method's clusters or by the search, and then the fit."""

from typing import NamedTuple

import numpy as np

from .._clustering.methods.table import Clusters
from .._clustering.on_graphs.run import Instance
from .._errors import InputError, shown
from .._graph.graph import network
from .._runtime.arrays import Floats
from .._runtime.options import as_count, as_number
from .._runtime.progress import Deadline
from .fitting import MARGIN, fitted
from .job import Found
from .minor import induced_minor
from .search.auto import Searcher
from .search.goal import LOSSLESS, Candidate, Goal
from .stretches import Truth

#: The share of a time limit that the search leaves for the fit.
_FIT_SHARE = 0.25
#: Up to this many terminals, a method's minor is audited at once if that may call for a notice.
_FEW_TERMINALS = 20_000


class Terms(NamedTuple):
    """What the caller wants of the minor. None sets no limit."""

    distortion: float | None
    junctions: int | None
    total: float | None
    fit: bool

    @classmethod
    def of(cls, distortion: object, junctions: object, total: object, fit: object) -> "Terms":
        if junctions is not None and (distortion is not None or total is not None):
            other = "total stretch" if distortion is None else "distortion"
            raise InputError(
                f"a greatest {other} and a greatest number of junctions cannot both be promised. "
                "Give one of them."
            )
        if not isinstance(fit, bool | np.bool_):
            raise InputError(f"fit is {shown(fit)}. Give True or False.")
        if junctions is not None:
            junctions = as_count(junctions, "the greatest number of junctions", least=0)
        return cls(
            _limit(distortion, "the greatest distortion"),
            junctions,
            _limit(total, "the greatest total stretch"),
            bool(fit),
        )

    @property
    def has_goal(self) -> bool:
        return (self.distortion, self.junctions, self.total) != (None, None, None)

    def goal(self) -> Goal:
        """For true weights. A fit can shrink them all by the limit, which gives that much room."""
        room = 1.0
        if self.fit and self.distortion is not None:
            room = max(1.0, self.distortion * (1 - 100 * MARGIN))
        distortion, total = (limit and limit * room for limit in (self.distortion, self.total))
        return Goal.of(distortion, self.junctions, total)


def _limit(value: object, what: str) -> float | None:
    return None if value is None else max(as_number(value, what, least=1), LOSSLESS)


def clustered(
    instance: Instance,
    clusters: Clusters,
    demand: Floats | None,
    terms: Terms,
    seed: int,
    deadline: Deadline,
) -> Found:
    graph, terminals = network(instance.graph), instance.terminals.vertices
    minor = induced_minor(graph, instance.kept, clusters, instance.nearest_kept)
    telling = len(terminals) <= _FEW_TERMINALS and (demand is not None or not graph.plain)
    if not (terms.fit or telling):
        return Found(instance.kept, clusters.labels, minor, None)
    truth = Truth.of(graph, terminals, demand=demand, reused=terms.fit)
    audit = truth.measure(minor, activity="Auditing", totals=True)
    found = Found(instance.kept, clusters.labels, minor, audit)
    return _fitted(found, audit.distortion, truth, terms, seed, deadline) if terms.fit else found


def searched(
    instance: Instance, demand: Floats | None, terms: Terms, seed: int, deadline: Deadline
) -> Found:
    if demand is None and terms.total is not None:
        demand = np.broadcast_to(1.0, (len(instance.terminals.vertices),) * 2)
    until = deadline
    if terms.fit and deadline.seconds is not None:
        until = Deadline(max(0.0, deadline.remaining() - _FIT_SHARE * deadline.seconds))
    searcher = Searcher(instance, seed, until, demand)
    best = searcher.search(terms.goal(), until)
    if not terms.fit:
        return _audited(best, searcher.truth)
    found = Found(best.kept, best.labels, best.minor, None)
    return _fitted(found, best.distortion, searcher.truth, terms, seed, deadline)


def searched_each(
    instance: Instance, demand: Floats | None, limits: list[float], seed: int, deadline: Deadline
) -> list[Found]:
    """The results without a goal and for each limit, less any that another beats."""
    goals = [Goal.of(None, None), *(Goal.of(limit, None) for limit in limits)]
    searcher, found = Searcher(instance, seed, deadline, demand), list[Candidate]()
    for done, goal in enumerate(goals):
        if not any(map(goal.met_by, found)) and not (found and deadline.interrupted):
            share = deadline.seconds and deadline.remaining() / (len(goals) - done)
            found.append(searcher.search(goal, Deadline(share)))
    front: list[Candidate] = []
    for candidate in sorted(found, key=lambda c: (c.junctions, c.distortion)):
        if not front or candidate.distortion < front[-1].distortion:
            front.append(candidate)
    return [_audited(candidate, searcher.truth) for candidate in front]


def _audited(best: Candidate, truth: Truth) -> Found:
    """With the figures that a search leaves out."""
    audit = best.stretches
    if not audit.has_totals or audit.lost:
        audit = truth.measure(best.minor, totals=True)
    return Found(best.kept, best.labels, best.minor, audit)


def _fitted(
    found: Found, distortion: float, truth: Truth, terms: Terms, seed: int, deadline: Deadline
) -> Found:
    limit = terms.distortion or max(distortion, LOSSLESS)
    minor, audit = fitted(found.minor, truth, limit, terms.total or np.inf, seed, deadline)
    return found._replace(minor=minor, stretches=audit, true=found.minor.edges()[2])
