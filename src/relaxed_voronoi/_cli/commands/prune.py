"""`relaxed-voronoi prune`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Argument

import relaxed_voronoi as rv

from ..._errors import counted
from ..._output.writers.staging import check_targets
from ..display import print_data, print_rows
from ..inputs import Encoding, choosing, reading
from ..job import job
from ..output import writing


@dataclass
class _Destination:
    out: Annotated[
        str | None, writing("FILE", "A .nwk or .nex file, in place of standard output.")
    ] = None

    def check(self, inputs: list[Path]) -> None:
        from ..._output.writers.write import contents

        if self.out not in (None, "-"):
            check_targets(list(contents([], str(self.out), dict)), inputs)


@job()
def prune(
    trees: Annotated[str, Argument(metavar="TREES", help="A Newick or NEXUS file.")],
    destination: _Destination,
    terminals: Annotated[
        str | None, choosing("FILE|a,b,c", "The tips to keep: a list, or a file of names.")
    ] = None,
    default_weight: Annotated[
        float | None, reading("X", "The length of branches that have none, or a negative one.")
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Prune every tree of a file to some of its tips, and keep roots, lengths and supports.

    Example:
      relaxed-voronoi prune posterior.trees --terminals species.txt --out pruned.nex
    """
    from ..._output.writers.newick import newick

    results = rv.prune(trees, terminals, default_weight=default_weight, encoding=encoding)
    if destination.out is None or destination.out == "-":
        print_data(newick(results))
    else:
        (file,) = rv.write(results, destination.out)
        print_rows([("Pruned", counted(len(results), "tree")), ("Wrote", str(file))])
