"""TNTP, the format of the Transportation Networks collection: links, and their nodes."""

import re

import numpy as np

from ..._errors import InputError
from ..._runtime.arrays import Longs
from ..records.columns import axis_columns, plain
from ..records.records import Ends, Records
from ..records.request import Request
from ..source import Source
from ..text.delimited import read_table
from ..text.rows import Rows
from ..text.table import TextTable

_COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type"
_TIME = re.compile("freeflow.*|fft.*|ftime")


def read(source: Source, request: Request) -> list[Records]:
    source = source.with_text(source.text.replace(b";", b" "))
    rows = Rows(source)
    tags = {}
    for row in np.flatnonzero(rows.starting("<")).tolist():
        tag, _, value = " ".join(rows[row]).partition(">")
        tags[plain(tag)] = row, value.strip()
    if not tags:
        table = read_table(source, lambda header: axis_columns(header) is not None)
        if table.headed and not axis_columns(table.header):
            raise InputError(f"{source.name} holds neither links nor nodes. Give the _net file.")
        return [Records(vertices=table)]
    if "numberoflinks" not in tags or "numberofnodes" not in tags:
        raise InputError(
            f"{source.name} lacks <NUMBER OF NODES> or <NUMBER OF LINKS>. Give the _net file."
        )
    nodes, links, zones, first_through = (
        rows.count(*tags[tag], what) if tag in tags else 0
        for tag, what in [
            ("numberofnodes", "nodes"),
            ("numberoflinks", "links"),
            ("numberofzones", "zones"),
            ("firstthrunode", "the first through node"),
        ]
    )
    body = np.flatnonzero(~rows.starting("<~#"))
    rows.require_count(tags["numberoflinks"][0], links, len(body), "links")
    table = TextTable(rows, _header(rows, body), body)
    rows.require_width(body, (len(table.header),), " ".join(table.header))
    times = (name for name in table.header if _TIME.fullmatch(plain(name)))
    if zones > nodes:
        raise rows.error(tags["numberofzones"][0], f"exceeds the {nodes:,} nodes. Correct it.")
    names, ends = _ends(table, nodes)
    records = Records(table, ends=Ends(names, *ends.T), weight=next(times, None), directed=True)
    records.terminals = names[:zones]
    records.closed = [name for name in names[:first_through] if name < first_through]
    return [records]


def _header(rows: Rows, body: Longs) -> list[str]:
    """The names in the last "~" line above the links, if it has one for each column."""
    usual = _COLUMNS.split()
    width = max(2, int(np.median(rows.widths[body]))) if len(body) else len(usual)
    above = np.flatnonzero(rows.starting("~")[: body[0] if len(body) else 0])
    words = " ".join(rows[above[-1]]).lstrip("~").split() if len(above) else []
    # Older files have blanks within names, and always the usual order.
    if len(words) == width and any(_TIME.fullmatch(plain(word)) for word in words):
        standard = width > 4 and _TIME.fullmatch(plain(words[4]))
        return [*words[:4], usual[4], *words[5:]] if standard else words
    if len(words) == width and not any(plain(word) == "node" for word in words):
        return words
    return [*usual, *(f"column {c + 1}" for c in range(len(usual), width))][:width]


def _ends(table: TextTable, nodes: int) -> tuple[range | list[int], Longs]:
    rows = table.rows
    cells = np.column_stack([rows.column(table.body, c) for c in (0, 1)]).ravel()
    numbers = rows.numbers(cells, "the node")
    # Some networks keep their model's own numbers, and declare only how many there are.
    if len(numbers) and not 1 <= numbers.min() <= numbers.max() <= nodes:
        distinct, ends = np.unique(numbers, return_inverse=True)
        if len(distinct) == nodes and np.abs(distinct).max() < 2**53 and not (distinct % 1).any():
            return distinct.astype(np.int64).tolist(), ends.reshape(-1, 2)
    names = range(1, nodes + 1)
    return names, rows.vertices(cells, names).astype(np.int64).reshape(-1, 2)
