"""Edge lists in text: CSV, TSV, and the columns of SNAP, KONECT and the like."""

import re

from ..._errors import InputError, notice
from ..records.columns import is_graph_header
from ..records.records import Records
from ..records.request import Layer, Request
from ..records.table import Table, table_of_columns
from ..source import Source
from ..text.delimited import read_table
from ..text.headers import HeaderTest
from . import networkx_list
from .adjacency import records_of_table

_KONECT = re.compile(rb"\s*%\s*(sym|asym|bip)\b.*\n(?:%\s*(\d{1,18})\b)?")
_SNAP_COUNT = re.compile(rb"^#\s*Nodes: *\d+\s+Edges: *(\d{1,18})", re.M)


def read(source: Source, request: Request) -> list[Records]:
    if networkx_list.recognises(source):
        return [Records(networkx_list.edge_table(source), ends=("source", "target"))]
    rows = read_table(source, lambda header: is_graph_header(header, request))
    head = source.text[:4096]
    konect, snap = _KONECT.match(head), _SNAP_COUNT.search(head)
    declared = int((konect and konect[2]) or (snap and snap[1]) or 0)
    if declared > rows.size:
        raise InputError(
            f"{rows.origin} declares {declared:,} edges, but has {rows.size:,}. Is it cut short? "
            "If not, correct the count in its comment."
        )
    if konect and len(rows.header) > 1:
        return [_konect(rows, konect[1])]
    records = records_of_table(rows, request)
    if said := re.match(rb"#\s*(Und|D)irected graph", head):
        records.directed = said[1] == b"D"
    return [records]


def table(source: Source, is_header: HeaderTest = bool, layer: Layer = None) -> Table:
    return read_table(source, is_header)


def _konect(rows: Table, kind: bytes) -> Records:
    """The third column is the weight, and a fourth is a time."""
    first, second, *rest = rows.header
    records = Records(rows, ends=(first, second), weight=next(iter(rest), None))
    records.directed = kind == b"asym"
    if kind == b"bip":
        notice(
            "each side of the bipartite graph has its own numbers: named them L1, ... and R1, ..."
        )
        sides = [[side + str(name) for name in rows.values(c)] for c, side in enumerate("LR")]
        columns = [*sides, *map(rows.values, range(2, len(rows.header)))]
        records.edges = Table(rows.origin, rows.header, rows.size, columns.__getitem__, rows.place)
        records.names = list(dict.fromkeys(sides[0] + sides[1]))
        records.vertices = table_of_columns(rows.origin, {}, size=len(records.names))
    return records
