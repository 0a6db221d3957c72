"""`relaxed-voronoi distances`."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

from ..._errors import InputError
from ..._output.writers.staging import check_targets, write_files
from ..display import print_data
from ..inputs import Network, TerminalChoice
from ..job import job

#: Any other extension would promise a format that the file does not have.
_PLAIN = "csv", "txt"


@dataclass
class _Destination:
    out: Annotated[
        str | None, Option(metavar="FILE", help="Write the CSV here, not to standard output.")
    ] = None

    def check(self, inputs: list[Path]) -> None:
        self.file = None if self.out in (None, "-") else Path(os.path.expanduser(self.out or ""))
        if self.file is None:
            return
        check_targets([self.file], inputs)
        suffix = self.file.suffix[1:].lower()
        if str(self.out).endswith(("/", os.sep)) or (suffix.isalpha() and suffix not in _PLAIN):
            raise InputError(f"cannot write {self.out}: distances are one CSV file. Name a .csv.")


@job(scheduler=True)
def distances(network: Network, choice: TerminalChoice, destination: _Destination) -> None:
    """Print the exact distance between each two terminals, as CSV.

    A pair that is not connected has the distance inf.

    Example:
      relaxed-voronoi distances roads.csv --terminals depots.csv > table.csv
    """
    from ..._graph.graph import network as arrays_of
    from ..._input.sites.gate import graph_terminals
    from ..._output.writers.tables import pair_table
    from ..._paths.table import distance_table

    graph = network.read()
    terminals = graph_terminals(graph, choice.read(graph, network))
    text = pair_table(graph, terminals, distance_table(arrays_of(graph), terminals.vertices))
    if destination.file:
        write_files({destination.file: text}, ())
    else:
        print_data(text)
