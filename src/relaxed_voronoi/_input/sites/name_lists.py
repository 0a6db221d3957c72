"""Lists of vertex names, as people type them."""

import re
from collections.abc import Sequence

import numpy as np

from ..._graph.names import Names
from ..detect import detect_format
from ..records.cells import unescape
from ..source import Source
from ..spelling import find_name, positions_of
from ..text.rows import Rows


def names_in_text(text: str, names: Names) -> list[str]:
    """The names in "a,b,c". One that has a comma takes quotes, unless it stands alone."""
    if find_name(names, text) is not None:
        return [text]
    rows = Rows(Source("the list", text.encode(errors="replace")), ",", quoting=True)
    cells = list(filter(None, rows.texts(rows.cells_of(np.arange(len(rows))))))
    words = text.replace(";", " ").split()
    return words if len(cells) == 1 and _all_there(words, names) else cells


def names_in_file(file: Source, names: Names) -> list[str] | None:
    """What a file lists, if it is nothing but names: one in each line, or a run of them."""
    if detect_format(file) != "csv":
        return None
    every = enumerate(map(str.strip, re.split(r"\r*\n|\r", file.text.decode())), 1)
    kept = {n: unescape(line) for n, line in every if line and (line[0] != "#" or line in names)}
    numbers, lines = list(kept), list(kept.values())
    found = [find_name(names, line) is not None for line in lines]
    if found and found[0] and 2 * sum(found) > len(found):
        if all(found):
            return lines
        # A misspelt name with a comma in it must not make the file a table.
        stray = lines[found.index(False)]
        if " " in stray and not _all_there(re.split("[,; ]+", stray), names):
            positions_of(names, lines, "terminal", lambda index: file.at(numbers[index]))
    for delimiter in ",;\t ":
        rows = Rows(file, delimiter, quoting=True)
        body = np.flatnonzero(~rows.starting("#"))
        cells = rows.cells_of(body)
        cells = cells[rows.lengths(cells) > 0]
        listed = list(map(unescape, rows.texts(cells)))
        # Several rows of one width are a table, in which just one column holds the terminals.
        run = len(body) == 1 or len(set(rows.widths[body].tolist())) > 1 or len(cells) == len(body)
        if run and _all_there(listed, names):
            return listed
        if len(body) == 1 and 1 < len(listed) <= 2 * sum(names.find(n) is not None for n in listed):
            positions_of(names, listed, f"{rows.place(body[0])}: terminal")
    return None


def _all_there(listed: Sequence[str], names: Names) -> bool:
    return bool(listed) and all(find_name(names, name) is not None for name in listed)
