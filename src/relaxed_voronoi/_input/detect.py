"""Which format a file is in: by its content first, and by its extension second."""

import re
from importlib import import_module
from typing import Any

from .._errors import InputError
from .records.parts import Layer
from .records.table import Table
from .roles.columns import Choices, end_columns
from .source import Source, archive_members
from .text.headers import HeaderTest

#: Each format's name for users, and its module under `readers`.
FORMATS = {
    "csv": "delimited",
    "dimacs": "dimacs",
    "geojson": "geojson",
    "geopackage": "gis",
    "graphml": "graphml",
    "matrix-market": "matrix_market",
    "metis": "metis",
    "newick": "newick",
    "nexus": "nexus",
    "npz": "npz",
    "parquet": "parquet",
    "shapefile": "gis",
    "stp": "stp",
    "tntp": "tntp",
    "tsv": "delimited",
    "xlsx": "xlsx",
}
_TABLES = ("csv", "geojson", "geopackage", "parquet", "shapefile", "xlsx")
_MAGIC = {b"PAR1": "parquet", b"SQLite format 3\0": "geopackage", b"\0\0\x27\x0a\0": "shapefile"}
_MEMBERS = {"xl/workbook.xml": "xlsx", ".npy": "npz", ".shp": "shapefile", ".gpkg": "geopackage"}
_SIGNS = {
    "nexus": rb"\A\s*#NEXUS",
    "matrix-market": rb"\A\s*%+MatrixMarket",
    "tntp": rb"^\s?<(NUMBER OF (NODES|LINKS|ZONES)|END OF METADATA)>",
    "graphml": rb"\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)",
    "geojson": rb'\A[\s\x1e]*\{\s*"',
    "stp": rb"\A\s*33D32945|^[ \t]*SECTION[ \t]+(Graph|Comments?)\s*$",
    "dimacs": rb"^[ \t]*p[ \t]+([a-z]+[ \t]+\d+[ \t]+\d+|aux[ \t]+sp[ \t]+co[ \t]+\d+)\s*$",
    "tsplib": rb"^[ \t]*(EDGE_WEIGHT_TYPE[ \t]*:|NODE_COORD_SECTION)",
}
#: Text that would otherwise pass for a table, or fail as one for a puzzling reason.
_FOREIGN = {
    "GML": rb"^\s?graph\s*\[",
    "Pajek": rb"^\*vertices\s+\d",
    "DOT": rb"\A\s*(strict\s+)?(di)?graph\b[^\n,;]*\s?\{\s",
    "MATPOWER": rb"^function mpc\b",
    "a Git LFS pointer, not the data": rb"\Aversion https://git-lfs",
}
_SUFFIXES = {
    "dimacs": ".co",
    "geojson": ".geojson .json",
    "graphml": ".graphml",
    "matrix-market": ".mtx",
    "metis": ".graph .metis .chaco",
    "newick": ".newick .nwk .nw .nhx .tre .tree .treefile",
    "stp": ".stp",
    "tntp": ".tntp",
}


def detect_format(source: Source) -> str:
    """A key of `FORMATS`; or "tsplib", which holds points."""
    return _binary_format(source) or _text_format(source)


def reader_of(kind: str) -> Any:
    """The module that reads a format. It is imported only now, with the libraries that it needs."""
    return import_module(f".readers.{FORMATS[kind]}", __package__)


def open_table(source: Source, is_header: HeaderTest, layer: Layer = None) -> Table:
    """The table in a file of any format that holds one. Other text is tried as CSV."""
    kind = detect_format(source)
    reader = reader_of(kind if kind in _TABLES else "csv")
    table: Table = reader.table(source, is_header, layer)
    return table


def _binary_format(source: Source) -> str | None:
    data = source.data
    for magic, name in _MAGIC.items():
        if data.startswith(magic):
            return name
    if data.startswith(b"PK\3\4"):
        members = archive_members(data, source.name)
        for ending, name in _MEMBERS.items():
            if any(member.lower().endswith(ending) for member in members):
                return name
        raise InputError(f"{source.name} is an archive of several files. Unpack it and name them.")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source.name} is an old or locked workbook. Save it as xlsx or CSV.")
    if data[257:262] == b"ustar":
        raise InputError(f"{source.name} is a tar archive. Unpack it and name the files.")
    return None


def _text_format(source: Source) -> str:
    head = source.text[: 1 << 16]
    if not head or source.text.isspace():
        raise InputError(f"{source.name} is empty. Is it the right file?")
    for name, sign in _SIGNS.items():
        if re.search(sign, head, re.I | re.M) and (name != "dimacs" or _is_dimacs(head)):
            return name
    if re.match(rb"\s*(\[[^\]]*\]\s*)*\(", head) and _ends_like_a_tree(source.text):
        return "newick"
    for name, sign in _FOREIGN.items():
        if re.search(sign, head[:4096], re.I | re.M):
            raise InputError(f"{source.name} is {name}. Save the network as GraphML or CSV.")
    if reader_of("metis").recognises(source):
        return "metis"
    if end_columns(
        re.split(r"[,;\t]", head[:1000].decode(errors="ignore").split("\n")[0]), Choices()
    ):
        return "csv"
    for name, suffixes in _SUFFIXES.items():
        if source.suffix in suffixes.split():
            return name
    return "csv"


def _ends_like_a_tree(text: bytes) -> bool:
    """A table may begin with a name such as "(0, 1)", but has no branch lengths or semicolon."""
    return text[-4096:].rstrip().endswith(b";") or bool(re.search(rb":[\d.eE-]+[,)]", text[:4096]))


def _is_dimacs(head: bytes) -> bool:
    """Among the rows of a table, "p q 1 2" is an edge."""
    if head.lstrip()[:1].lower() not in b"cp#%":
        return False
    return all(
        line.lstrip()[:1].lower() in b"cpaevn#%0123456789" for line in head.splitlines()[:200]
    )
