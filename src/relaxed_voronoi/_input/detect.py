"""Which format a file is in: by its content first, and by its extension second."""

import re

from .._errors import InputError
from . import foreign
from .formats import FORMATS, XML, reader
from .records.columns import end_columns
from .records.margins import without_margins
from .records.request import Layer
from .records.table import Table
from .source import Source, archive_members
from .text.headers import HeaderTest

_TSPLIB = rb"^[ \t]*(EDGE_WEIGHT_TYPE[ \t]*:|NODE_COORD_SECTION)"


def detect_format(source: Source) -> str:
    """A key of `FORMATS`; or "tsplib", which holds points."""
    if source.members is not None:
        return _folder_format(source.name, source.members)
    return _binary_format(source) or _text_format(source)


def open_table(source: Source, is_header: HeaderTest, layer: Layer = None) -> Table:
    """The table in a file of any format that holds one. Other text is tried as CSV."""
    module = reader(FORMATS.get(detect_format(source), FORMATS["csv"]).module)
    module = module if hasattr(module, "table") else reader("delimited")
    return without_margins(module.table(source, is_header, layer))


def _folder_format(name: str, members: list[str]) -> str:
    def has(pattern: str) -> bool:
        return any(re.fullmatch(rf"{pattern}(\.gz)?", member, re.I) for member in members)

    for kind, row in FORMATS.items():
        if row.folder and all(map(has, row.folder)):
            return kind
    foreign.refuse_holder(name, members)
    raise InputError(
        f"{name} is a folder, but has neither link.csv and node.csv (GMNS) nor buses.csv and "
        "lines.csv (PyPSA). Name the files in it."
    )


def _binary_format(source: Source) -> str | None:
    for kind, row in FORMATS.items():
        if row.magic and re.match(row.magic, source.data[:100], re.S):
            return kind
    if source.data.startswith(b"PK\3\4"):
        members = archive_members(source.data, source.name)
        for kind, row in FORMATS.items():
            if row.member and any(member.lower().endswith(row.member) for member in members):
                return kind
        foreign.refuse_holder(source.name, members)
        raise InputError(f"{source.name} is an archive of several files. Unpack it and name them.")
    foreign.refuse_binary(source)
    return None


def _text_format(source: Source) -> str:
    head = source.text[: 1 << 16]
    if not head or source.text.isspace():
        raise InputError(f"{source.name} is empty. Is it the right file?")
    first_line = re.split(r"[,;\t]", head[:1000].decode(errors="ignore").split("\n")[0])
    if (headed := end_columns(first_line)) and head[:1] not in b"{[<(#%/":
        return "csv"
    if re.search(_TSPLIB, head, re.I | re.M):
        return "tsplib"
    foreign.refuse_text(source.name, head)
    for kind, row in FORMATS.items():
        found = row.sign and re.search(row.sign, head, re.I | re.M)
        if found and (kind != "dimacs" or _is_dimacs(head)):
            return kind
    foreign.refuse_xml(source.name, head)
    if re.match(rb"\s*<(\?xml|!--|!DOCTYPE)", head, re.I) and not re.match(XML, head, re.I):
        return "graphml"  # Its root is far down, or it is broken, which that reader will say.
    if re.match(rb"\s*(\[[^\]]*\]\s*)*\(", head) and _ends_like_a_tree(source.text):
        return "newick"
    if not headed and reader("metis").recognises(source):
        return "metis"
    named = (kind for kind, row in FORMATS.items() if source.suffix in row.suffixes.split())
    return "csv" if headed else next(named, "csv")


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
