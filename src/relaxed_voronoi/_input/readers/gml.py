"""GML, as NetworkX, igraph, Gephi, yEd and the Topology Zoo write it.

NetworkX's own reader refuses many such files, for parallel edges or labels that repeat.
"""

import html
import re
from typing import Any, NamedTuple

from ..._errors import InputError, shown
from ..records.cells import as_float
from ..records.records import Records
from ..records.request import Request, first_or_chosen
from ..source import Source
from .elements import Elements, Row

_TOKEN = re.compile(r'#[^\n]*|("[^"]*"|[^][\s"]+|\S)')


class _Entry(NamedTuple):
    key: str
    #: A number, text, or a list of entries.
    value: Any
    line: int


def read(source: Source, request: Request) -> list[Records]:
    graphs = [e.value for e in _parse(source) if e.key == "graph" and isinstance(e.value, list)]
    if not graphs:
        raise InputError(f'{source.name} has no "graph [ ... ]". Is it a GML file?')
    names = [str(_row(graph).get("label", "")) for graph in graphs]
    graph = graphs[first_or_chosen(source, "graph", names, request.layer)]
    elements, settings = Elements(source.name), _row(graph)
    for key, value, line in graph:
        if key in ("node", "edge") and isinstance(value, list):
            place, row = source.at(line), _row(value)
            for needed in ("id",) if key == "node" else ("source", "target"):
                if needed not in row:
                    raise InputError(f'{place}: the {key} has no "{needed}". Add one.')
            if key == "edge":
                row.pop("key", None)  # NetworkX numbers parallel edges.
                one_way = row.pop("directed", settings.get("directed", 0)) not in (0, "0", "false")
                elements.add_edge(place, row.pop("source"), row.pop("target"), row, one_way=one_way)
            else:
                drawn = _row(next((e.value for e in value if e.key == "graphics"), []))
                row = {axis: drawn[axis] for axis in "xy" if axis in drawn} | row
                elements.add_vertex(place, row.pop("id"), row)
    return [elements.records(named_by="label", crs=settings.get("crs"))]


def _row(entries: Any) -> Row:
    plain = (e for e in entries if isinstance(e, _Entry) and not isinstance(e.value, list))
    return {key: value for key, value, _ in plain}


def _parse(source: Source) -> list[_Entry]:
    text, line, counted_to = source.text.decode(), 1, 0
    open_lists: list[list[_Entry]] = [[]]
    key = None
    for match in _TOKEN.finditer(text):
        if not (token := match[1]):
            continue
        line, counted_to = line + text.count("\n", counted_to, match.start()), match.start()
        if key is None and token == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token in ("]", '"'):
            raise InputError(
                f"{source.at(line)}: {shown(token)} does not belong here. Check the brackets and "
                "quotes before it. Is the file cut short?"
            )
        else:
            open_lists[-1].append(_Entry(key, [] if token == "[" else _value(token), line))
            if token == "[":
                open_lists.append(open_lists[-1][-1].value)
            key = None
    if len(open_lists) > 1 or key is not None:
        raise InputError(f'{source.at(line)}: a "]" is missing. Is the file cut short?')
    return open_lists[0]


def _value(token: str) -> str | float:
    if token[0] == '"':
        return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), token[1:-1])
    if re.fullmatch(r"[-+]?[0-9]{1,30}", token):
        return int(token)
    number = as_float(token)
    return token if number is None else number
