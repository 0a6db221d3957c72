"""`relaxed-voronoi reduce`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated, Any

from typer import Option

import relaxed_voronoi as rv

from ..._errors import InputError
from ..._output.pictures.canvas import picture_format
from ..inputs import Network, SiteChoice
from ..job import job
from ..options import (
    Demand,
    Dimension,
    DistanceTest,
    Magnitudes,
    Order,
    Regions,
    Seed,
    TimeLimit,
    Together,
    carried,
    constraints,
    numbers,
    parameters,
)
from ..output import AuditedOutput, picture, write_result
from ..rows import Row, method_row, minor_row, pair_text, stretch_rows


@job(scheduler=True)
def reduce(
    network: Network,
    choice: SiteChoice,
    output: AuditedOutput,
    max_distortion: Annotated[
        float | None,
        Option(metavar="X", help="Keep junctions until no trip is more than X times too long."),
    ] = None,
    max_junctions: Annotated[
        int | None, Option(metavar="N", help="Keep at most N junctions, to lower the distortion.")
    ] = None,
    max_total_stretch: Annotated[
        float | None,
        Option(
            metavar="X",
            help="Keep junctions until all trips together are at most X times too long.",
        ),
    ] = None,
    demand: Demand = None,
    fit: Annotated[
        bool, Option("--fit", help="Fit the weights to the true distances. Trips may be too short.")
    ] = False,
    carry: Annotated[
        list[str] | None,
        Option(
            metavar="NAME:RULE",
            help="Give edges their route's, or vertices their cluster's: sum, min, max or mean.",
        ),
    ] = None,
    regions: Regions = None,
    together: Together = None,
    trade_off: Annotated[
        bool, Option("--trade-off", help="Print junctions against distortion, to choose from.")
    ] = False,
    distortions: Annotated[
        str | None, Option(metavar="X,Y,...", help="The values that --trade-off tries.")
    ] = None,
    time_limit: TimeLimit = None,
    method: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="auto (the default) searches; voronoi, tree, log-k, connected, doubling and "
            "ball-growing run once.",
        ),
    ] = None,
    order: Order = None,
    magnitudes: Magnitudes = None,
    distance: DistanceTest = "cluster",
    dimension: Dimension = None,
    seed: Seed = 0,
) -> None:
    """Shrink a network to its terminals, and measure what that did to their distances.

    Examples:
      relaxed-voronoi reduce --example --max-distortion 1.1 --plot town.png
      relaxed-voronoi reduce roads.csv --directed --terminals depots.csv --out out/
    """
    from ..._runtime.ahead import compiling_ahead

    goal = parameters(order, magnitudes)
    goal |= {"method": method, "dimension": dimension}
    goal |= {"max_distortion": max_distortion, "max_junctions": max_junctions}
    goal |= {"max_total_stretch": max_total_stretch, "carry": carried(carry)}
    shared = constraints(regions, together)
    shared |= {"time_limit": time_limit, "rng": seed}
    values = numbers(distortions, float, "--distortions")
    if trade_off := trade_off or values is not None:
        unusual = {"distance": None if distance == "cluster" else distance, "fit": fit or None}
        _refuse_beside_trade_off(goal | unusual, output)
    searched = method in (None, "auto") and order is None and magnitudes is None
    by_total = demand is not None or max_total_stretch is not None
    kernels = "_reduction.search." + ("total" if by_total else "walk")
    with compiling_ahead(kernels) if searched else nullcontext():
        graph, terminals = choice.problem(network)
        output.check_formats(graph)
        shared["demand"] = network.demand(demand, graph, terminals)
        if trade_off:
            _deliver_trade_off(rv.trade_off(graph, terminals, distortions=values, **shared), output)
        else:
            result = rv.reduce(graph, terminals, distance=distance, fit=fit, **goal, **shared)
            output.deliver(result, lambda summary: _describe(result, summary))


def _describe(result: Any, summary: dict[str, Any]) -> list[Row]:
    rows = [minor_row(summary), method_row(summary), *stretch_rows(summary)]
    if summary["worst_pair"]:
        rows.append(("Worst pair", pair_text(result.worst_pairs(1)[0]._asdict(), summary)))
    if summary["carried"]:
        rows.append(("Carried", ", ".join(summary["carried"])))
    return rows


def _refuse_beside_trade_off(options: dict[str, Any], output: AuditedOutput) -> None:
    if output.plot is not None:
        picture_format(Path(output.plot))
    single = {"out": output.out, **output.charts(), "no_audit": output.no_audit or None}
    for name, value in (options | single).items():
        if value is not None:
            raise InputError(
                f"--trade-off compares several reductions, so --{name.replace('_', '-')} does not "
                "apply. Choose from its table, then run again with --max-distortion."
            )


def _deliver_trade_off(results: list[Any], output: AuditedOutput) -> None:
    from ..._output.writers.reports import trade_off_report

    files = picture(output.plot, lambda ax: rv.plot_trade_off(results, ax=ax))
    write_result(
        results[0], files, trade_off_report(results), None if output.json else _describe_trade_off
    )


def _describe_trade_off(report: dict[str, Any]) -> list[Row]:
    table = "{junctions:>9,}  {minor_edges:>9,}  {distortion:>10.4f}  {mean_stretch:>12.4f}"
    rows = [("Terminals", f"{report['terminals']:,}")]
    if report["interrupted"]:
        rows.append(("Search", "interrupted, so this is the best so far"))
    titles = "junctions      edges  distortion  mean stretch"
    if report["trade_off"][0]["demand"] is not None:
        table, titles = table + "  {total_stretch:>13.4f}", titles + "  total stretch"
    rows.append(("Trade-off", titles))
    return rows + [("", table.format(**row)) for row in report["trade_off"]]
