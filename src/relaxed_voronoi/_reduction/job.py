"""What the caller asked of a reduction, and the way from its arrays to a `Reduction`."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._errors import counted, notice, number, shown
from .._graph.details import Listing
from .._graph.graph import Graph, details, graph_on, network, with_details
from .._graph.network import Network
from .._graph.terminals import Terminals
from .._input.side.demand import as_demand
from .._paths.stranded import notice_stranded
from .._runtime.arrays import Floats, Ints, frozen
from .carry import Carry
from .result import Reduction
from .stretches import Stretches
from .trees import rooted

_MOST_NAMED = 5


class Found(NamedTuple):
    """Clusters and their minor."""

    kept: Ints
    labels: Ints
    minor: Network
    #: None if the audit is left until a figure is read.
    stretches: Stretches | None
    #: Each edge's true distance, if that is not its weight.
    true: Floats | None = None


@dataclass(frozen=True, eq=False)
class Job:
    graph: Graph
    terminals: Terminals
    demand: Floats | None
    carry: Carry

    @classmethod
    def of(cls, graph: Graph, terminals: Terminals, demand: Any, carry: object = None) -> "Job":
        """Check the options before the work begins."""
        trips = None if demand is None else frozen(as_demand(demand, graph, terminals))
        if isinstance(demand, str | os.PathLike):
            file = Path(os.path.expanduser(demand)).absolute()
            graph = with_details(graph, files=(*details(graph).files, file))
        job = cls(graph, terminals, trips, Carry.of(graph, carry))
        notice_stranded(graph, terminals)
        return job

    def result(self, found: Found, method: str, **how: Any) -> Reduction:
        """`how` gives those fields of the result that say how it came about."""
        graph, (kept, labels, arrays, stretches, true) = self.graph, found
        minor = graph_on(graph, kept, arrays, len(self.terminals.vertices))
        minor = rooted(minor, graph, kept, labels)
        columns = {} if true is None else {"true_distance": true.tolist()}
        if columns := columns | self.carry.along_routes(graph, kept, arrays):
            rows = Listing(*arrays.edges(), np.full(minor.edge_count, not graph.directed), columns)
            minor = with_details(minor, listing=rows)
        minor = with_details(
            minor, vertex_columns=self.carry.over_clusters(graph, labels, len(kept))
        )
        return Reduction(
            graph,
            frozen(kept),
            frozen(labels),
            minor,
            method,
            sites=self.terminals.sites,
            fitted=true is not None,
            demand=self.demand,
            _measured=[] if stretches is None else [stretches],
            **how,
        )

    def notice_lone_terminals(self, minor: Network) -> None:
        """Where direction and closed vertices play no part: else they have been named."""
        count, sites = len(self.terminals.vertices), self.terminals.sites
        lone = np.flatnonzero(np.diff(minor.two_way.starts[: count + 1]) == 0)
        if len(lone) and count > 1 and network(self.graph).plain:
            names = self.graph.names[self.terminals.vertices[lone[:_MOST_NAMED]]]
            if sites is not None:
                names = [sites.names[i] for i in self.terminals.first[lone[:_MOST_NAMED]]]
            notice(
                f"{counted(len(lone), 'terminal')} cannot reach any other: "
                f"{', '.join(map(shown, names))}{', ...' * (len(lone) > _MOST_NAMED)}"
            )

    def notice_stranded_demand(self, stretches: Stretches) -> None:
        if self.demand is not None and stretches.stranded:
            notice(
                f"left out {number(stretches.stranded)} of {number(self.demand.sum())} trips, "
                "which are between terminals without a route"
            )

    def notice_lost_routes(self, stretches: Stretches, remedy: str) -> None:
        if stretches.lost:
            a, b = map(shown, self.graph.names[self.terminals.vertices[list(stretches.lost_pair)]])
            notice(
                f"the distortion is infinite: {counted(stretches.lost, 'ordered pair')} lost the "
                f"route, such as from {a} to {b}. {remedy}"
            )
