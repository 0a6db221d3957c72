"""`relaxed-voronoi audit`."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import relaxed_voronoi as rv

from ..._errors import InputError, counted, notice
from ..inputs import Network, SiteChoice
from ..job import job
from ..options import Demand
from ..output import Json, Plot, PlotDistances, PlotStretches, check_outputs, pictures, write_result
from ..rows import Row, minor_row, pair_text, stretch_rows

if TYPE_CHECKING:
    from ..._output.stored import Stored

_FAULTS = {
    "disconnected": "Disconnected",
    "without_terminal": "No terminal",
    "several_terminals": "Several terminals",
}
_MOST_LISTED = 12


@dataclass
class _Report:
    plot: Plot = None
    plot_stretches: PlotStretches = None
    plot_distances: PlotDistances = None
    json: Json = False

    def check(self, inputs: list[Path]) -> None:
        check_outputs([], self.plot, self.charts(), inputs)

    def charts(self) -> dict[str, str | None]:
        return {"plot_stretches": self.plot_stretches, "plot_distances": self.plot_distances}


@job(scheduler=True)
def audit(
    network: Network,
    clusters: Annotated[
        str, Argument(metavar="CLUSTERS", help="A table of vertex,cluster, made by any tool.")
    ],
    choice: SiteChoice,
    report: _Report,
    pairs: Annotated[int, Option(metavar="N", min=0, help="How many worst pairs to show.")] = 3,
    minor: Annotated[
        str | None,
        Option(
            metavar="FILE",
            help="Measure these edges and weights; none joins all clusters that touch. By default, "
            "a stored result's own.",
        ),
    ] = None,
    demand: Demand = None,
) -> None:
    """Check anyone's clusters, and measure what contracting them does to distances.

    A clusters.csv takes from the summary.json beside it whatever is not given: the terminals,
    the direction, the closed vertices and how to read the graph.

    Example:
      relaxed-voronoi audit roads.csv zones.csv --terminals depots.csv
    """
    from ..._input.side.clusters import read_clusters
    from ..._output.writers.reports import audit_report

    stored = _stored(clusters, needed=not choice.given)
    graph, terminals = network.read(stored.reading() if stored else None), None
    if stored and not choice.given:
        graph, terminals = stored.with_terminals(graph)
    if terminals is None:
        graph, terminals = choice.on(graph, network)
    graph = network.closing_terminals(graph, terminals)
    if stored:
        stored.check_weight(graph)
        if network.no_through is None and network.directed is not False:
            graph = stored.closing(graph)
    table = read_clusters(clusters, graph, encoding=network.encoding)
    edges = stored.minor(graph, terminals) if stored and minor is None else None
    if minor is not None and minor != "none":
        edges = rv.read_graph(minor, directed=graph.directed, encoding=network.encoding)
    trips = network.demand(demand, graph, terminals)
    result = rv.audit(graph, table, terminals, minor=edges, demand=trips)
    files = pictures(result.reduction, report.plot, report.charts(), audit=True)
    write_result(
        result.reduction, files, audit_report(result, pairs), None if report.json else _describe
    )


def _stored(clusters: str, needed: bool) -> "Stored | None":
    from ..._output.stored import Stored

    try:
        return Stored.beside(Path(os.path.expanduser(clusters)))
    except InputError as error:
        if needed:
            raise
        notice(f"{str(error).partition('. Name the')[0]}, so only the options given apply")
        return None


def _describe(summary: dict[str, Any]) -> list[Row]:
    rows = [("Clusters", "valid" if summary["valid"] else "not valid")]
    for key, title in _FAULTS.items():
        if names := summary[key]:
            rows.append((title, f"{counted(len(names), 'cluster')}: {_listed(names)}"))
    if summary["unassigned"]:
        rows.append(("In no cluster", counted(summary["unassigned"], "vertex", "vertices")))
    spread = (f"{share}% within {s:.3f}" for share, s in summary["stretch_percentiles"].items())
    rows += [minor_row(summary), *stretch_rows(summary), ("Spread", ", ".join(spread))]
    for pair in summary["worst_pairs"]:
        rows.append((f"Stretch {pair['stretch']:.4f}", pair_text(pair, summary)))
        rows.append(("  true route", _listed(pair["true_route"])))
        rows.append(("  reduced route", _listed(pair["reduced_route"]) or "none"))
    return rows


def _listed(names: list[str]) -> str:
    if len(names) > _MOST_LISTED:
        names = [*names[:4], f"... {len(names) - 8:,} more in --json ...", *names[-4:]]
    return ", ".join(names)
