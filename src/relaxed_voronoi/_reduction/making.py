"""From an instance to its minor: by a method's clusters or by the search, and then the fit."""

from typing import NamedTuple

import numpy as np

from .._clustering.methods.table import Clusters
from .._clustering.on_graphs.run import Instance
from .._errors import InputError, notice, shown
from .._graph.graph import network
from .._runtime.arrays import Floats
from .._runtime.options import as_count, as_number
from .._runtime.progress import Deadline
from .fitting import MARGIN, fitted
from .job import Found
from .minor import induced_minor, minor_of_labels
from .search.auto import Searcher
from .search.goal import LOSSLESS, Candidate, Goal
from .stretches import Truth
from .trees import pruning, with_roots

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
    found = Found(instance.kept, clusters.labels, minor, None)
    if not (terms.fit or telling):
        return found
    truth = Truth.of(graph, terminals, demand=demand, reused=terms.fit)
    return _finished(found, truth, terms, seed, deadline)


def searched(
    instance: Instance, demand: Floats | None, terms: Terms, seed: int, deadline: Deadline
) -> Found:
    if terms.distortion == LOSSLESS and (tree := _pruned(instance)):
        if demand is None and not terms.fit:
            return tree
        truth = Truth.of(network(instance.graph), instance.terminals.vertices, demand=demand)
        return _finished(tree, truth, terms, seed, deadline)
    if demand is None and terms.total is not None:
        demand = np.broadcast_to(1.0, (len(instance.terminals.vertices),) * 2)
    until = deadline
    if terms.fit and deadline.seconds is not None:
        until = Deadline(max(0.0, deadline.remaining() - _FIT_SHARE * deadline.seconds))
    goal = terms.goal()
    searcher = Searcher(instance, seed, until, demand, goal.promised)
    best = searcher.search(goal, until)
    if goal.promised and not goal.met_by(best):
        raise InputError(_out_of_reach(goal, best))
    found = Found(*_rooted(instance, best, goal, searcher.truth))
    return _finished(found, searcher.truth, terms, seed, deadline)


def searched_each(
    instance: Instance, demand: Floats | None, limits: list[float], seed: int, deadline: Deadline
) -> list[Found]:
    """The results without a goal and for each limit, less any that another beats."""
    goals = [Goal.of(None, None), *(Goal.of(limit, None) for limit in limits)]
    searcher, found = Searcher(instance, seed, deadline, demand), list[Candidate]()
    for done, goal in enumerate(goals):
        if goal.enough == LOSSLESS and goal.promised and (tree := _pruned(instance)):
            found.append(Candidate(*tree[:3], searcher.truth.measure(tree.minor)))
        elif not any(map(goal.met_by, found)) and not (found and deadline.interrupted):
            share = deadline.seconds and deadline.remaining() / (len(goals) - done)
            best = searcher.search(goal, Deadline(share))
            if goal.promised and not goal.met_by(best):
                notice(f"left out the distortion {goal.enough:g}: {_out_of_reach(goal, best)}")
            else:
                found.append(_rooted(instance, best, goal, searcher.truth))
    front: list[Candidate] = []
    for candidate in sorted(found, key=lambda c: (c.junctions, c.distortion)):
        if not front or candidate.distortion < front[-1].distortion:
            front.append(candidate)
    return [_audited(Found(c.kept, c.labels, c.minor, c.stretches), searcher.truth) for c in front]


def _out_of_reach(goal: Goal, best: Candidate) -> str:
    """Without groups, a minor with enough junctions is lossless."""
    total = f" and the total stretch {best.stretches.total:.4g}" if goal.counts_total else ""
    return (
        "the limit cannot be met while the chosen edges stay inside clusters. The best minor found "
        f"has the distortion {best.distortion:.4g}{total}. Raise the limit, or choose fewer edges "
        "with --together (together= in Python)."
    )


def _pruned(instance: Instance) -> Found | None:
    """A phylogeny's lossless minor, which needs no search; None for any other graph."""
    if instance.constraints or not (tree := pruning(instance.graph, instance.terminals.vertices)):
        return None
    minor = induced_minor(network(instance.graph), tree.kept, tree.clusters, tree.clusters.reach)
    return Found(tree.kept, tree.clusters.labels, minor, None)


def _rooted(instance: Instance, best: Candidate, goal: Goal, truth: Truth) -> Candidate:
    """A rooted tree keeps its root wherever a junction is allowed, though no distance needs it."""
    terminals, allowed = instance.terminals.vertices, goal.most_junctions
    if instance.constraints or not allowed:
        return best
    kept, labels = with_roots(instance.graph, terminals, best.kept, best.labels)
    if not len(best.kept) < len(kept) <= len(terminals) + allowed:
        return best
    minor = minor_of_labels(network(instance.graph), kept, labels)
    return Candidate(kept, labels, minor, truth.measure(minor, totals=True))


def _finished(found: Found, truth: Truth, terms: Terms, seed: int, deadline: Deadline) -> Found:
    if not terms.fit:
        return _audited(found, truth)
    limits = terms.distortion, terms.total or np.inf
    minor, audit = fitted(found.minor, truth, *limits, seed, deadline)
    return found._replace(minor=minor, stretches=audit, true=found.minor.edges()[2])


def _audited(found: Found, truth: Truth) -> Found:
    """With the figures that a search leaves out."""
    if found.stretches is not None and found.stretches.has_totals and not found.stretches.lost:
        return found
    return found._replace(stretches=truth.measure(found.minor, activity="Auditing", totals=True))
