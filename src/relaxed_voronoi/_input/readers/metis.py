"""METIS and Chaco: a line of counts, then a line with each vertex's neighbours."""

import re

import numpy as np

from ..._errors import InputError
from ..records.records import Ends, Records, numbered
from ..records.request import Request
from ..source import Source
from ..text.rows import Rows

_COUNTS = re.compile(
    rb"(?:[ \t\r]*+(?:%.*+)?\n)*+[ \t]*(\d{1,10})[ \t]+\d+([ \t]+[01]{1,3}([ \t]+\d+)?)?[ \t\r]*\n"
)
_OR_A_TABLE = "If the file is a list of edges, give --format csv."


def recognises(source: Source) -> bool:
    """A list of edges can begin like METIS, but then its counts and neighbours do not agree."""
    counts = _COUNTS.match(source.text)
    if not counts:
        return False
    rest = source.text[counts.end() :]
    lines = [line.split() for line in rest[: 1 << 14].splitlines()[:-1] if b"%" not in line]
    widths = set(map(len, lines)) - {0}
    if len(widths) > 2 and all(b"".join(line).isdigit() for line in lines if line):
        return True  # No table is so ragged.
    if not 0 < rest.rstrip().count(b"\n") - rest.count(b"%") < int(counts[1]):
        return False
    try:
        ends = _edges(Rows(source)).ends
    except InputError:
        return False
    assert isinstance(ends, Ends)
    tails, heads, size = ends.tails.astype(np.int64), ends.heads.astype(np.int64), len(ends.names)
    mutual = np.array_equal(np.sort(tails * size + heads), np.sort(heads * size + tails))
    return mutual and not (tails == heads).any()


def read(source: Source, request: Request) -> list[Records]:
    return [_edges(Rows(source))]


def _edges(rows: Rows) -> Records:
    remarks = rows.starting("%#")
    filled = np.flatnonzero(~remarks)
    if len(filled) == 0:
        raise InputError(f"{rows.source.name} has no rows. Is it the right file?")
    header, body = int(filled[0]), filled[1:]
    words = rows[header]
    flags = words[2].zfill(3) if len(words) > 2 else "000"
    if not 2 <= len(words) <= 4 or not re.fullmatch("[01]{3}", flags):
        raise rows.error(header, f'should read "vertices edges [format]". {_OR_A_TABLE}')
    names = range(1, rows.count(header, words[0], "vertices") + 1)
    declared = rows.count(header, words[1], "edges")
    constraints = rows.count(header, words[3], "vertex weights") if len(words) > 3 else 1
    skipped, step = int(flags[0]) + int(flags[1]) * max(constraints, 1), 1 + int(flags[2])
    # A blank line is a vertex without neighbours, and a comment is none.
    before = np.cumsum(remarks)
    owners = rows.lines[body] - rows.lines[header] - 1 - (before[body] - before[header])
    if len(body) == len(names):
        owners = np.arange(len(names))
    elif len(body) and owners[-1] >= len(names):
        extra = body[np.argmax(owners >= len(names))]
        raise rows.error(extra, f"follows the last of {len(names):,} vertices. {_OR_A_TABLE}")
    degrees, odd = np.divmod(rows.widths[body] - skipped, step)
    if (faulty := (odd != 0) | (degrees < 0)).any():
        fault = f'lacks a weight that the format "{flags}" declares. Is the file cut short?'
        raise rows.error(body[faulty.argmax()], fault)
    arcs = int(degrees.sum())
    if arcs != 2 * declared:
        raise InputError(
            f"{rows.place(header)} declares {declared:,} edges, each to be listed at both ends, "
            f"but the file lists {arcs:,} ends. Is it cut short? If not, correct the count. "
            + _OR_A_TABLE
        )
    starts = rows.firsts[body] + skipped - step * (np.cumsum(degrees) - degrees)
    cells = np.repeat(starts, degrees) + step * np.arange(arcs)
    ends = Ends(names, np.repeat(owners.astype(np.int32), degrees), rows.vertices(cells, names))
    weights = rows.numbers(cells + 1, "the weight") if step == 2 else None
    return numbered(rows.source.name, ends, weights, True, lambda a: rows.place_of_cell(cells[a]))
