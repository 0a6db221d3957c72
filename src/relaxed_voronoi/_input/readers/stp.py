"""STP, as SteinLib and the PACE 2018 challenge write it."""

import numpy as np

from ..._errors import InputError
from ..._runtime.arrays import Longs
from ..records.records import Records
from ..records.request import Request
from ..source import Source
from ..text.rows import Rows


class _Section:
    """A section's rows: those that a single letter starts, and the others by their keyword."""

    def __init__(self, rows: Rows, start: int, end: int, worded: Longs) -> None:
        self.rows, self.start = rows, start
        inside = worded[np.searchsorted(worded, start, "right") : np.searchsorted(worded, end)]
        self.keywords: dict[str, list[int]] = {}
        for row, word in zip(inside.tolist(), rows.texts(rows.column(inside, 0)), strict=True):
            self.keywords.setdefault(word.lower(), []).append(row)
        self._letters = rows.leads[start + 1 : end] | 32
        self._letters[inside - start - 1] = 0

    def lettered(self, letters: str) -> Longs:
        """The rows that start with one of `letters`. No other letter may start a row."""
        wanted = np.logical_or.reduce([self._letters == letter for letter in letters.encode()])
        stray = ~wanted & (self._letters != 0) & (self._letters != ord("#"))
        if stray.any():
            row = self.start + 1 + int(stray.argmax())
            raise self.rows.error(row, "does not belong in this section. Correct or delete it.")
        return self.start + 1 + np.flatnonzero(wanted)

    def declared(self, keyword: str) -> tuple[int, int] | None:
        """The row that declares a count, and the count."""
        if keyword not in self.keywords:
            return None
        row = self.keywords[keyword][0]
        return row, self.rows.count(row, " ".join(self.rows[row][1:]), keyword)

    def worded(self, *keywords: str) -> Longs:
        return np.array([row for k in keywords for row in self.keywords.get(k, [])], np.int64)


def read(source: Source, request: Request) -> list[Records]:
    rows = Rows(source)
    sections = _sections(rows)
    graph = sections.get("graph")
    if graph is None or not (nodes := graph.declared("nodes")):
        raise InputError(f'{source.name} has no "SECTION Graph" with "Nodes". Is it an STP file?')
    names = range(1, nodes[1] + 1)
    listed = graph.lettered("ea")
    weighted = (rows.widths[listed] > 3).any()
    rows.require_width(listed, (4 if weighted else 3,), "E vertex vertex weight")
    if counts := [count for word in ("edges", "arcs") if (count := graph.declared(word))]:
        rows.require_count(counts[0][0], sum(count for _, count in counts), len(listed), "edges")
    weights = rows.numbers(rows.column(listed, 3), "the weight") if weighted else None
    records = rows.edges(listed, 1, names, weights, rows.starting("aA")[listed])
    if "terminals" in sections:
        records.terminals = _terminals(rows, sections["terminals"], names)
    if "coordinates" in sections and len(placed := sections["coordinates"].worded("dd", "ddd")):
        rows.require_width(placed, (4, 5), "DD vertex x y")
        records.vertices = rows.places(placed, names)
        records.vertices.geographic = False
    return [records]


def _sections(rows: Rows) -> dict[str, _Section]:
    worded = np.flatnonzero(rows.lengths(rows.firsts[:-1]) > 1)
    marks = worded[rows.starting("sSeE")[worded]]
    sections: dict[str, _Section] = {}
    start = None
    for row, word in zip(marks.tolist(), rows.texts(rows.column(marks, 0)), strict=True):
        if word.lower() == "section":
            if start is not None:
                break
            start = row
        elif word.lower() == "end" and start is not None:
            name = " ".join(rows[start][1:]).lower()
            if name in sections:
                raise rows.error(start, "stands a second time. Keep one graph in each file.")
            sections[name], start = _Section(rows, start, row, worded), None
    if start is not None:
        raise rows.error(start, "has no END. Is the file cut short?")
    if sections and "terminals" not in sections and rows[marks[-1]][0].lower() != "eof":
        raise InputError(f"{rows.source.name} has no terminals and no EOF. Is it cut short?")
    return sections


def _terminals(rows: Rows, section: _Section, names: range) -> list[int]:
    listed = np.sort(np.concatenate([section.lettered("t"), section.worded("tp")]))
    roots = section.worded("root", "rootp")
    rows.require_width(np.concatenate([listed, roots]), (2, 3), "T vertex")
    terminals = (rows.vertices(rows.column(listed, 1), names) + 1).tolist()
    extra = set((rows.vertices(rows.column(roots, 1), names) + 1).tolist()) - set(terminals)
    # Files differ in whether they count a root that is not listed again.
    if (count := section.declared("terminals")) and count[1] != len(terminals) + len(extra):
        rows.require_count(*count, len(terminals), "terminals")
    return [*sorted(extra), *terminals]
