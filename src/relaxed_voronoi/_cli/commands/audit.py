"""`relaxed-voronoi audit`."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import relaxed_voronoi as rv

from ..._errors import counted
from ..._output.pictures.canvas import MAP_SIZE
from ..inputs import Network, TerminalChoice
from ..job import job
from ..output import Json, Plot, PlotStretches, check_outputs, finish, picture
from ..rows import Row, minor_row, pair_text, stretch_rows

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
    json: Json = False

    def check(self, inputs: list[Path]) -> None:
        check_outputs([], [self.plot, self.plot_stretches], inputs)


@job(scheduler=True)
def audit(
    network: Network,
    clusters: Annotated[
        str, Argument(metavar="CLUSTERS", help="A table of vertex,cluster, made by any tool.")
    ],
    choice: TerminalChoice,
    report: _Report,
    pairs: Annotated[int, Option(metavar="N", min=0, help="How many worst pairs to show.")] = 3,
) -> None:
    """Check anyone's clusters, and measure what contracting them does to distances.

    A clusters.csv takes its terminals from the summary.json beside it, unless some are given.

    Example:
      relaxed-voronoi audit roads.csv zones.csv --terminals depots.csv
    """
    from ..._input.side.clusters import read_clusters
    from ..._output.stored import stored_terminals
    from ..._output.writers.reports import audit_report

    graph = network.read()
    table = read_clusters(clusters, graph, encoding=network.encoding)
    stored = None if choice.given else stored_terminals(Path(os.path.expanduser(clusters)), graph)
    terminals = stored or choice.read(graph, network)
    result = rv.audit(graph, table, terminals)
    files = picture(report.plot, lambda ax: result.reduction.plot(ax=ax), MAP_SIZE)
    files |= picture(report.plot_stretches, lambda ax: result.reduction.plot_stretches(ax=ax))
    finish(files, audit_report(result, pairs), None if report.json else _describe)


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
