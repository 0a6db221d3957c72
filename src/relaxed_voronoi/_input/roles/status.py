"""Columns that say whether an edge or a vertex is in service."""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ..._errors import counted, shown
from ..._graph.report import Report
from ..._runtime.arrays import Bools
from ..records.cells import TRUTHS, as_float, word
from ..records.columns import plain
from ..records.table import Table

IN, OUT, DOUBTFUL = range(3)
_STATUS = "(br|branch|line|link|edge|node|bus|service|initial|operating|operational)?status"
#: By column: what true and false mean in it.
_FLAGS = {
    f"(is)?(inservice|active|enabled|operational|open)|{_STATUS}|state": (IN, OUT),
    "(is)?(outofservice|inactive|disabled|closed)": (OUT, IN),
    "(is)?(underconstruction|planned|proposed)": (DOUBTFUL, IN),
}
_WORDS = {
    IN: "on|open|active|enabled|inservice|inuse|operational|operating|existing|ok|cv",
    OUT: "off|out|closed|inactive|disabled|outofservice|notinservice|outage|retired|abandoned"
    "|decommissioned|disused|removed",
}


class Status(NamedTuple):
    column: int
    out: Bools


def statuses_of(table: Table, taken: Collection[int | None], report: Report) -> list[Status]:
    """Each column of status that is not `taken` for something else."""
    # A closed road carries nothing, and nor does an open switch.
    switches = any(re.search("bus(?![a-z])|switch|breaker", plain(name)) for name in table.header)
    found = []
    for column, name in enumerate(table.header):
        flags = next((f for names, f in _FLAGS.items() if re.fullmatch(names, plain(name))), None)
        if flags is None or column in taken:
            continue
        if switches and plain(name).endswith(("open", "closed")):
            flags = flags[::-1]
        cells, codes = table.distinct(column)
        states = np.array([_state(word(cell), flags, switches) for cell in cells], np.int8)
        numbers = [word(cell) for cell in cells if word(cell) and as_float(word(cell)) is not None]
        if set(numbers) - {"0", "1"} or (numbers == ["0"] and plain(name) == "status"):
            states[[word(cell) in numbers for cell in cells]] = DOUBTFUL  # Somebody's own codes.
        doubtful = states == DOUBTFUL
        if plain(name) == "state" and (doubtful.any() or numbers or OUT not in states):
            continue  # Ohio, say.
        if doubtful.any() and (len(cells) > 1 or DOUBTFUL in flags):
            values = ", ".join(shown(cell) for cell in np.fromiter(cells, object)[doubtful][:4])
            count = counted(int(doubtful[codes].sum()), "row")
            message = f"{table.origin}: kept {count} in which {shown(name)} is {values}"
            report.leave(name, "--where", f"{message}; choose with --where (where= in Python)")
        if DOUBTFUL not in flags and not doubtful.all():
            found.append(Status(column, (states == OUT)[codes]))
    return found


def marked(table: Table, column: int) -> Bools:
    """Where a column says true, yes or 1."""
    cells, codes = table.distinct(column)
    return np.array([TRUTHS.get(word(cell), False) for cell in cells], bool)[codes]


def _state(cell: str, flags: tuple[int, int], switches: bool) -> int:
    if not cell or cell in TRUTHS:
        return flags[not TRUTHS[cell]] if cell else IN
    if switches and cell in ("open", "closed"):
        return OUT if cell == "open" else IN
    return next((s for s, words in _WORDS.items() if re.fullmatch(words, plain(cell))), DOUBTFUL)
