"""A table of distances as CSV or Parquet: a row for each pair, or a square."""

from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from typing import Any, NamedTuple

import numpy as np

from ..._graph.annotations import has_own_names
from ..._graph.graph import Graph
from ..._graph.terminals import Terminals
from ..._input.records.cells import csv_cell
from ..._runtime.arrays import Floats, Ints, ints
from ..._runtime.progress import report
from ..._runtime.workers import blocks
from .spelling import spelled
from .tables import name_cells, number_cell

_PAIRS_PER_GROUP = 1 << 20


class Side(NamedTuple):
    """The sources or the targets. Sites that share a vertex each have their entry."""

    #: Each entry's row or column in the table.
    slots: Ints
    vertices: list[str]
    #: None where they have no names of their own.
    sites: list[str] | None
    moves: list[float] | None

    @classmethod
    def of(cls, graph: Graph, terminals: Terminals, with_moves: bool) -> "Side":
        names, sites = spelled(graph.names[terminals.vertices]), terminals.sites
        if sites is None or not (has_own_names(sites) or with_moves):
            return cls(ints(np.arange(len(names))), names, None, None)
        listed = zip(terminals.slots.tolist(), map(str, sites.names), strict=True)
        first = sorted({entry: i for i, entry in reversed([*enumerate(listed)])}.values())
        moves = [sites.moves[i] for i in first] if with_moves and sites.moves is not None else None
        slots = terminals.slots[first]
        return cls(slots, [names[s] for s in slots], [str(sites.names[i]) for i in first], moves)

    @property
    def titles(self) -> list[str]:
        """Sites' names where they tell the entries apart, and otherwise with their vertices'."""
        if self.sites is None or len(set(self.sites)) == len(self.sites):
            return self.sites or self.vertices
        return [f"{s} ({v})" for s, v in zip(self.sites, self.vertices, strict=True)]


@dataclass(frozen=True, eq=False)
class Distances:
    #: Entry (i, j) leads from the distinct source i to the distinct target j.
    table: Floats
    sources: Side
    #: None if they are the sources.
    own_targets: Side | None
    directed: bool

    @property
    def targets(self) -> Side:
        return self.own_targets or self.sources

    def pairs_csv(self) -> Iterator[str]:
        """`source,target,distance`: each pair once or, if directed, each ordered pair."""
        extras = self._extras()
        yield ",".join(["source", "target", "distance", *extras]) + "\n"
        sources, targets = (name_cells(side.vertices) for side in (self.sources, self.targets))
        cells = {
            title: ["," + (csv_cell(v) if isinstance(v, str) else number_cell(v)) for v in values]
            for title, values in extras.items()
        }
        for i, source in enumerate(sources):
            report("Writing distances", i / len(sources))
            others = self._others(i)
            far = self.table[self.sources.slots[i], self.targets.slots[others]].tolist()
            chosen = others.tolist()
            rows = [
                f"{source},{targets[j]},{number_cell(d)}" for j, d in zip(chosen, far, strict=True)
            ]
            for title, own in cells.items():
                ends = [i] * len(rows) if title.startswith("source") else chosen
                rows = [row + own[end] for row, end in zip(rows, ends, strict=True)]
            yield "\n".join(rows) + "\n" * bool(rows)

    def square_csv(self) -> Iterator[str]:
        """A row for each source, and a column for each target."""
        yield ",".join([self._corner(), *name_cells(self.targets.titles)]) + "\n"
        for i, title in enumerate(name_cells(self.sources.titles)):
            report("Writing distances", i / len(self.sources.slots))
            far = self.table[self.sources.slots[i], self.targets.slots].tolist()
            yield ",".join([title, *map(number_cell, far)]) + "\n"

    def pairs_parquet(self) -> Iterator[bytes]:
        import pyarrow as pa

        ends = {"source": self.sources.vertices, "target": self.targets.vertices}
        columns = {title: pa.array(values) for title, values in (ends | self._extras()).items()}

        def group(some: slice) -> Any:
            others = list(map(self._others, range(some.start, some.stop)))
            i, j = np.repeat(np.r_[some], list(map(len, others))), np.concatenate(others)
            taken = {k: v.take(i if k.startswith("source") else j) for k, v in columns.items()}
            far = self.table[self.sources.slots[i], self.targets.slots[j]]
            return pa.table(taken).add_column(2, "distance", pa.array(far))

        size = _PAIRS_PER_GROUP // len(self.targets.slots) + 1
        return _parquet(map(group, blocks(len(self.sources.slots), size)))

    def square_parquet(self) -> Iterator[bytes]:
        import pyarrow as pa

        columns = (self.table[self.sources.slots, slot] for slot in self.targets.slots)
        titles = [self._corner(), *self.targets.titles]
        return _parquet(iter([pa.table([self.sources.titles, *columns], names=titles)]))

    def _others(self, source: int) -> Ints:
        everyone = np.arange(len(self.targets.slots), dtype=np.int32)
        if self.own_targets is not None:
            return everyone
        return np.delete(everyone, source) if self.directed else everyone[source + 1 :]

    def _extras(self) -> dict[str, list[Any]]:
        sides = {"source": self.sources, "target": self.targets}
        sites = {f"{end}_site": side.sites for end, side in sides.items()}
        moves = {f"{end}_move": side.moves for end, side in sides.items()}
        return {title: values for title, values in {**sites, **moves}.items() if values}

    def _corner(self) -> str:
        corner, taken = "source", set(self.targets.titles)
        while corner in taken:
            corner += "_"
        return corner


def _parquet(groups: Iterator[Any]) -> Iterator[bytes]:
    from pyarrow.parquet import ParquetWriter

    first, memory = next(groups), BytesIO()
    with ParquetWriter(memory, first.schema) as writer:
        writer.write_table(first)
        for group in groups:
            writer.write_table(group)
    yield memory.getvalue()
