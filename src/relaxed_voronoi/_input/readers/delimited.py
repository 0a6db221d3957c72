"""Edge lists in text: CSV, TSV, and the columns of SNAP, KONECT and the like."""

import re

import numpy as np

from ..._errors import InputError, notice, shown
from ..build.edges import EdgeList
from ..records.parts import Layer, Part, Request
from ..roles.from_table import edges_of_table
from ..roles.tabular import is_graph_header, parts_of_table
from ..source import Source
from ..text.delimited import read_table
from ..text.headers import HeaderTest
from ..text.table import TextTable
from . import networkx_list

_KONECT = re.compile(rb"\s*%\s*(sym|asym|bip)\b.*\n(?:%\s*(\d{1,18})\b)?")
_SAVED_FLOAT = re.compile(r"\d\.\d{18}e\+[01]\d")
_SNAP_COUNT = re.compile(rb"^#\s*Nodes: *\d+\s+Edges: *(\d{1,18})", re.M)


def read(source: Source, request: Request) -> list[Part]:
    if networkx_list.recognises(source):
        return [edges_of_table(networkx_list.edge_table(source), request)]
    table = read_table(source, lambda header: is_graph_header(header, request))
    head = source.text[:4096]
    if konect := _KONECT.match(head):
        return [_konect_edges(table, request, konect)]
    (part,) = parts_of_table(table, request)
    if isinstance(part, EdgeList):
        if not table.headed and part.weights is None and request.source is None:
            _mind_bare_rows(table, part)
        _respell_floats(part)
        part.directed = True if re.match(rb"#\s*Directed graph", head) else None
        if (declared := _SNAP_COUNT.search(head)) and int(declared[1]) > table.size:
            raise _cut_short(table, int(declared[1]))
    return [part]


def table(source: Source, is_header: HeaderTest, layer: Layer) -> TextTable:
    return read_table(source, is_header)


def _respell_floats(edges: EdgeList) -> None:
    """NumPy's `savetxt` writes the vertex 7 as 7.000000000000000000e+00."""
    if len(edges.names) and all(_SAVED_FLOAT.fullmatch(str(name)) for name in edges.names):
        spelled = [repr(float(str(name))).removesuffix(".0") for name in edges.names]
        if len(set(spelled)) == len(spelled):
            notice(f"named the vertex {shown(edges.names[0])} {shown(spelled[0])}, and so on")
            edges.names = spelled


def _mind_bare_rows(table: TextTable, edges: EdgeList) -> None:
    """With no header and no weights, much that is no list of edges would pass for one."""
    if len(table.header) > 2:
        names = set(edges.names)
        thirds = [(row, cell) for row, cell in enumerate(table.values(2)) if cell is not None]
        if thirds and len(set(table.rows.widths[table.body].tolist())) > 1:
            row = next((row for row, cell in thirds if cell in names), thirds[0][0])
            raise table.rows.error(
                table.body[row],
                "is not one edge. Give two names in each row, with quotes around any that has a "
                "space; or, to leave out the rest, give --source 1 --target 2.",
            )
    if table.size < 3:
        return
    first = table.rows[table.body[0]]
    apart = min(edges.tails[1:].min(), edges.heads[1:].min()) > 1 and not first[0].isdigit()
    if apart or first == [str(len(edges.names)), str(table.size - 1)]:
        notice(
            f"{table.place(0)}: read {shown(table.rows.delimiter.join(first))} as an edge; if it "
            'is a header, make it "source" and "target"'
        )


def _konect_edges(table: TextTable, request: Request, konect: re.Match[bytes]) -> EdgeList:
    """The third column is the weight, and a fourth is a time."""
    if konect[2] and int(konect[2]) > table.size:
        raise _cut_short(table, int(konect[2]))
    edges = edges_of_table(table, request, usual=2 if len(table.header) > 2 else None)
    edges.directed = konect[1] == b"asym"
    if konect[1] == b"bip":
        (left, tails), (right, heads) = table.names(0), table.names(1)
        edges.names = [f"L{name}" for name in left] + [f"R{name}" for name in right]
        edges.tails, edges.heads = tails[:, 0], heads[:, 0] + np.int32(len(left))
        notice(
            "each side of the bipartite graph has its own numbers: named them L1, ... and R1, ..."
        )
    return edges


def _cut_short(table: TextTable, declared: int) -> InputError:
    return InputError(
        f"{table.origin} declares {declared:,} edges, but has {table.size:,}. Is it cut short? "
        "If not, correct the count in its comment."
    )
