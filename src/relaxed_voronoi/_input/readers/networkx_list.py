"""The edge lists that NetworkX writes by default: `a b {'weight': 1.5}`. Nothing is evaluated."""

import re

from ..._errors import InputError, shown
from ..records.table import Table, table_of_records
from ..source import Source

_FIRST = re.compile(rb"(?:\s*+#.*+\n)*+[^{\n]+[ \t,;]\{('.*)?\}[ \t\r]*(\n|\Z)")
# A name may be a tuple, as in a grid graph.
_NAME = r"(\([^()]*\)|[^\s,;]+)[\s,;]+"
_EDGE = re.compile(rf"{_NAME}{_NAME}\{{(.*)\}}")
_ITEM = re.compile(r"""'([^']*)': (?:np\.\w+\()?('[^']*'|"[^"]*"|\[[^]]*]|\{[^}]*}|[^,)]*)""")


def recognises(source: Source) -> bool:
    return bool(_FIRST.match(source.text[: 1 << 14]))


def edge_table(source: Source) -> Table:
    records, lines = [], []
    for number, line in enumerate(map(str.strip, source.text.decode().split("\n")), 1):
        if not line or line.startswith("#"):
            continue
        if not (edge := _EDGE.fullmatch(line)):
            raise InputError(
                f"{source.at(number)}: {shown(line)} should read \"a b {{'weight': 1}}\". Correct "
                "it; if names have spaces, save the graph as GraphML."
            )
        record = {key: value.strip("'\"") for key, value in _ITEM.findall(edge[3])}
        records.append(record | {"source": edge[1], "target": edge[2]})
        lines.append(number)
    return table_of_records(source.name, records, lambda row: source.at(lines[row]))
