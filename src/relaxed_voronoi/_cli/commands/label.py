"""`relaxed-voronoi label`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

import relaxed_voronoi as rv

from ..._errors import InputError, number
from ..inputs import Network, SiteChoice
from ..job import job
from ..options import Seed
from ..output import Output
from ..rows import Row, cluster_row, method_row

if TYPE_CHECKING:
    from ..._graph.graph import Graph
    from ..._graph.terminals import Sites


@dataclass
class _Costs:
    label_distances: Annotated[
        str | None,
        Option(
            metavar="FILE",
            help="A metric on the labels: a square table, or rows of source,target,distance. "
            "By default all are 1 apart.",
        ),
    ] = None
    assignment_costs: Annotated[
        str | None,
        Option(
            metavar="FILE",
            help="A table with a row for each vertex and a column for each label; inf forbids one. "
            "Without terminals, its header names the labels.",
        ),
    ] = None

    def read(self, graph: "Graph", terminals: Any, network: Network) -> dict[str, Any]:
        from ..._input.side.matrix import read_headed_matrix, read_matrix

        text: dict[str, Any] = {"encoding": network.encoding, "decimal": network.decimal}
        labels = graph.terminals if terminals is None else terminals
        labels = list(labels) if isinstance(labels, dict) else labels
        costs = distances = None
        if self.assignment_costs is not None and len(labels):
            costs = read_matrix(self.assignment_costs, graph.names, labels, **text)
        elif self.assignment_costs is not None:
            import pandas as pd

            labels, table = read_headed_matrix(self.assignment_costs, graph.names, **text)
            costs = pd.DataFrame(table, list(graph.names), labels)
        if self.label_distances is not None and len(labels):
            distances = read_matrix(self.label_distances, labels, labels, **text)
        return {"label_distances": distances, "assignment_costs": costs}


@job()
def label(
    network: Network,
    choice: SiteChoice,
    output: Output,
    costs: _Costs,
    shared_labels: Annotated[
        bool,
        Option("--shared-labels", help="Terminals that have the same name are seeds of one label."),
    ] = False,
    bound: Annotated[
        bool, Option("--bound", help="Prove how far the cost can be from the optimum.")
    ] = False,
    rounding: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Round the relaxation once, unimproved: ckr, fhrt, doubling or connected.",
        ),
    ] = None,
    time_limit: Annotated[
        float | None,
        Option(metavar="SECONDS", help="After this long, give the best labels and bound so far."),
    ] = None,
    seed: Seed = 0,
) -> None:
    """Label each vertex so that little weight is cut: multiway cut, 0-extension, metric labeling.

    Here an edge's weight is the cost of separating its ends, not its length. It is the column
    capacity if there is one, and parallel edges add up.

    Example:
      relaxed-voronoi label trips.csv --terminals depots.csv --bound --out out/
    """
    from ..._input.records.request import weights_as_costs

    with weights_as_costs():
        graph, sites = choice.problem(network)
    terminals = _by_name(sites) if shared_labels else sites
    output.check_formats(graph)
    tables = costs.read(graph, terminals, network)
    result = rv.label(
        graph, terminals, bound=bound, rounding=rounding, time_limit=time_limit, rng=seed, **tables
    )
    output.deliver(result, lambda summary: [cluster_row(result.labels), *_describe(summary)])


def _by_name(sites: "Sites | None") -> dict[Any, list[Any]]:
    if sites is None or list(sites.names) == list(sites.vertices):
        raise InputError(
            "--shared-labels needs terminals with names. Give a file of them with --terminals, "
            "and the column of their labels with --name-column."
        )
    seeds: dict[Any, list[Any]] = {}
    for name, vertex in zip(sites.names, sites.vertices, strict=True):
        seeds.setdefault(name, []).append(vertex)
    return seeds


def _describe(summary: dict[str, Any]) -> list[Row]:
    rows = [method_row(summary), ("Cost", number(summary["cost"]))]
    if summary["lower_bound"] is not None:
        proven = f"{number(summary['lower_bound'])}, by {summary['proof']}"
        rows += [("Lower bound", proven), ("Gap", f"{summary['gap']:.2%}")]
    return rows
