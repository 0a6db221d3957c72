"""`relaxed-voronoi distances`."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from ..._errors import InputError, notice
from ..._output.writers.staging import check_targets, write_files
from ..display import print_data
from ..inputs import Network, SiteChoice, choosing
from ..job import job
from ..output import writing
from ..rows import site_rows

if TYPE_CHECKING:
    from ..._output.writers.distances import Distances

#: Any other extension would promise a format that the file does not have.
_PLAIN, _PARQUET = ("csv", "txt"), "parquet"


@dataclass
class _Destination:
    out: Annotated[
        str | None, writing("FILE", "A .csv or .parquet file, in place of standard output.")
    ] = None
    square: Annotated[
        bool, writing(None, "A row for each source and a column for each target.", "--square")
    ] = False

    def check(self, inputs: list[Path]) -> None:
        self._file = None if self.out in (None, "-") else Path(os.path.expanduser(self.out or ""))
        self._suffix = self._file.suffix[1:].lower() if self._file else ""
        if self._file is None:
            return
        check_targets([self._file], inputs)
        known = self._suffix in (*_PLAIN, _PARQUET) or not self._suffix.isalpha()
        if str(self.out).endswith(("/", os.sep)) or not known:
            raise InputError(
                f"cannot write {self.out}: distances are one CSV file, or Parquet. Name a .csv or "
                "a .parquet."
            )

    def deliver(self, found: "Distances", read: tuple[Path, ...]) -> None:
        text = found.square_csv() if self.square else found.pairs_csv()
        if self._file is None:
            print_data(text)
        elif self._suffix == _PARQUET:
            data = found.square_parquet() if self.square else found.pairs_parquet()
            write_files({self._file: data}, read)
        else:
            write_files({self._file: text}, read)


@job(scheduler=True)
def distances(
    network: Network,
    choice: SiteChoice,
    destination: _Destination,
    targets: Annotated[
        str | None,
        choosing("FILE|a,b,c", "Measure from the terminals to these, not among the terminals."),
    ] = None,
) -> None:
    """Print the exact distance between each two terminals, as CSV.

    With --directed, each ordered pair has its row. A pair without a route has the distance inf.

    Example:
      relaxed-voronoi distances roads.csv --directed --terminals depots.csv > table.csv
    """
    from ..._graph import graph as graphs
    from ..._input.sites.gate import graph_terminals
    from ..._output.subject import inputs_of
    from ..._output.writers.distances import Distances, Side
    from ..._output.writers.summary import about_sites, is_placed
    from ..._paths.stranded import notice_stranded
    from ..._paths.table import distance_table

    (graph, terminals), others = choice.problem(network), None
    if targets is not None:
        graph, others = choice.further(graph, targets, network)
    sources = graph_terminals(graph, terminals)
    ends = None if others is None else graph_terminals(graph, others)
    for title, chosen in ("sites", sources), ("targets", ends):
        for _, text in site_rows(about_sites(chosen.sites if chosen else None, graph)):
            notice(f"{title}: {text}")
    columns = ends.vertices if ends else None
    table = distance_table(graphs.network(graph), sources.vertices, columns)
    notice_stranded(graph, sources, ends, table)
    placed = is_placed(graph)
    sides = Side.of(graph, sources, placed), Side.of(graph, ends, placed) if ends else None
    destination.deliver(Distances(table, *sides, graph.directed), inputs_of(graph))
