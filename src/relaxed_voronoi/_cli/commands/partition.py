"""`relaxed-voronoi partition`."""

from typing import Annotated

from typer import Option

import relaxed_voronoi as rv

from ..inputs import Network, SiteChoice
from ..job import job
from ..options import (
    Dimension,
    DistanceTest,
    Magnitudes,
    Order,
    Regions,
    Seed,
    Together,
    constraints,
    parameters,
)
from ..output import Output
from ..rows import cluster_row, method_row


@job()
def partition(
    network: Network,
    choice: SiteChoice,
    output: Output,
    method: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="connected (the default), voronoi, tree, log-k, doubling, ball-growing, ckr, fhrt "
            "or random-rates.",
        ),
    ] = None,
    order: Order = None,
    magnitudes: Magnitudes = None,
    distance: DistanceTest = "cluster",
    dimension: Dimension = None,
    towards: Annotated[
        bool, Option(help="With --directed: go by the way to the terminal, or by the way from it.")
    ] = True,
    regions: Regions = None,
    together: Together = None,
    seed: Seed = 0,
) -> None:
    """Give each vertex to a terminal, so that neighbours rarely end up far apart.

    Example:
      relaxed-voronoi partition roads.csv --terminals depots.csv --out out/
    """
    given = parameters(order, magnitudes) | constraints(regions, together)
    given |= {"dimension": dimension, "towards": towards}
    graph, terminals = choice.problem(network)
    output.check_formats(graph)
    result = rv.partition(graph, terminals, method=method, distance=distance, rng=seed, **given)
    output.deliver(result, lambda summary: [cluster_row(result.labels), method_row(summary)])
