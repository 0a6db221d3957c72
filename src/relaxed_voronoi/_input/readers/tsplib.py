"""TSPLIB, which holds points: by their coordinates, or by a matrix of their distances."""

import re
import string

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._graph.names import Names
from ..._graph.points import Points
from ..._runtime.arrays import Floats, Longs
from ..source import Source
from ..text.rows import Rows

_FUNCTION = re.compile("(EUC|MAN|MAX|CEIL)_([23])D|(GEO|ATT|XRAY[12])")
_TRIANGLE = re.compile("(UPPER|LOWER)(_DIAG)?_(ROW|COL)")


class _Entries:
    """The lines that a keyword starts, and the rows of numbers under them."""

    def __init__(self, source: Source) -> None:
        self.rows = rows = Rows(source)
        worded = np.flatnonzero(rows.starting(string.ascii_letters)).tolist()
        self._entries: dict[str, tuple[int, str, int]] = {}
        for row, end in zip(worded, [*worded[1:], len(rows)], strict=False):
            keyword, *value = " ".join(rows[row]).upper().replace(":", " ").split()
            self._entries.setdefault(keyword, (row, "".join(value[:1]), end))

    def value(self, keyword: str, default: str | None = None) -> tuple[int, str]:
        """The keyword's row, and the first word after it."""
        if keyword in self._entries:
            return self._entries[keyword][:2]
        if default is None:
            raise InputError(f"{self.rows.source.name} has no {keyword}. Is it cut short?")
        return 0, default

    def section(self, keyword: str) -> Longs:
        body = np.arange(self.value(keyword)[0] + 1, self._entries[keyword][2])
        return np.compress(~self.rows.starting("#%")[body], body)


def read_tsplib(source: Source) -> Points:
    entries = _Entries(source)
    declaring, text = entries.value("DIMENSION")
    names = range(1, entries.rows.count(declaring, text, "points") + 1)
    row, kind = entries.value("EDGE_WEIGHT_TYPE")
    if kind == "EXPLICIT":
        return Points(Names(names), _matrix(entries, declaring, len(names)), "precomputed")
    if not (function := _FUNCTION.fullmatch(kind)):
        raise entries.rows.error(row, "is no distance that TSPLIB defines. Give EUC_2D, say.")
    axes = 3 if function[2] == "3" or kind.startswith("XRAY") else 2
    rows, body = entries.rows, entries.section("NODE_COORD_SECTION")
    rows.require_count(declaring, len(names), len(body), "points")
    rows.require_width(body, (1 + axes,), "number x y z"[: 6 + 2 * axes])
    if len(body) and rows[body[0]][0] == "0":
        names = range(len(names))
    positions = rows.vertices(rows.column(body, 0), names)
    rows.require_distinct(body, positions)
    values = np.empty((len(names), axes))
    values[positions] = rows.points(body, 1, axes)
    if kind == "GEO":  # The latitude comes first, and 12.30 is 12 degrees and 30 minutes.
        degrees = np.trunc(values)
        values = (degrees + 5 * (values - degrees) / 3)[:, ::-1].copy()
    return Points(Names(names), values, f"tsplib-{(function[1] or kind).lower()}")


def _matrix(entries: _Entries, declaring: int, size: int) -> Floats:
    rows = entries.rows
    row, layout = entries.value("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
    triangle = _TRIANGLE.fullmatch(layout)
    if not triangle and layout != "FULL_MATRIX":
        raise rows.error(row, "is no layout that TSPLIB defines. Give FULL_MATRIX, say.")
    gap = int(bool(triangle and not triangle[2]))
    cells = rows.cells_of(entries.section("EDGE_WEIGHT_SECTION"))
    count = size * (size + 1) // 2 - gap * size if triangle else size * size
    rows.require_count(declaring, count, len(cells), "distances")
    values = rows.numbers(cells, "the distance")
    if (values < 0).any():
        cell = cells[values.argmin() :][:1]
        raise InputError(
            f"{rows.place_of_cell(cell[0])}: the distance {shown(rows.texts(cell)[0])} is "
            "negative. Give 0 or more."
        )
    if triangle:
        # The columns of one triangle are the rows of the other.
        upper = (triangle[1] == "UPPER") == (triangle[3] == "ROW")
        first, second = np.triu_indices(size, gap) if upper else np.tril_indices(size, -gap)
        matrix = np.zeros((size, size))
        matrix[first, second] = matrix[second, first] = values
    else:
        matrix = values.reshape(size, size)
        if uneven := int((matrix < matrix.T).sum()):
            notice(f"the input is directed: took the shorter way for {counted(uneven, 'pair')}")
            matrix = np.minimum(matrix, matrix.T)
    np.fill_diagonal(matrix, 0)  # Some files put a large number there, to bar loops from tours.
    return matrix
