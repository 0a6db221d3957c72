"""GEXF, as Gephi and NetworkX write it. Vertices are named by their ids."""

from typing import Any

from ..._errors import notice
from ..records.cells import as_float
from ..records.records import Records
from ..records.request import Request
from ..source import Source
from ..text.xml import XmlReader
from .elements import Elements, Row

_NUMBERS = "integer", "long", "short", "byte", "float", "double", "bigdecimal", "biginteger"
_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def read(source: Source, request: Request) -> list[Records]:
    parser = _Parser(source)
    parser.parse()
    if parser.is_dynamic:
        notice(f"{source.name} changes over time: read all edges, with the last of each value")
    parser.elements.complete("weight", 1.0)  # Gephi leaves out a weight of 1.
    return [parser.elements.records()]


class _Parser(XmlReader):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.elements, self.is_dynamic = Elements(source.name), False
        self._edge_type, self._owner = "undirected", "node"
        #: By owner and id: each attribute's title and type. The last may be given a default.
        self._declared: dict[tuple[str, str], tuple[str, str]] = {}
        self._last = "", ""
        self._defaults: dict[str, Row] = {"node": {}, "edge": {}}
        #: The nodes and edges that are open; a node may hold others.
        self._open: list[tuple[str, Row]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.is_dynamic |= tag != "graph" and not _TIMES.isdisjoint(attributes)
        if tag in ("node", "edge"):
            self._add(tag, attributes)
        elif tag == "graph":
            self._edge_type = attributes.get("defaultedgetype", self._edge_type)
        elif tag == "attributes":
            self._owner = attributes.get("class", "node")
        elif tag == "attribute":
            key = self.needed(tag, attributes, "id")
            self._last = attributes.get("title", key), attributes.get("type", "string")
            self._declared[self._owner, key] = self._last
        elif tag == "attvalue" and self._open:
            (owner, row), key = self._open[-1], attributes.get("for", attributes.get("id", ""))
            title, kind = self._declared.get((owner, key), (key, "string"))
            row["weight" if key == "weight" else title] = _typed(attributes.get("value", ""), kind)
        elif tag == "position" and self._open:
            drawn = {axis: _typed(attributes[axis], "float") for axis in "xy" if axis in attributes}
            self._open[-1][1].update(drawn | self._open[-1][1])

    def end(self, tag: str, text: str) -> None:
        if tag in ("node", "edge"):
            self._open.pop()
        elif tag == "default" and self._owner in self._defaults:
            self._defaults[self._owner][self._last[0]] = _typed(text, self._last[1])

    def _add(self, tag: str, attributes: dict[str, str]) -> None:
        place, row = self.source.at(self.line), dict(self._defaults[tag])
        row.update((key, attributes[key]) for key in ("label", "kind") if key in attributes)
        self._open.append((tag, row))
        if tag == "node":
            self.elements.add_vertex(place, self.needed(tag, attributes, "id"), row)
            return
        if "weight" in attributes:
            row["weight"] = _typed(attributes["weight"], "float")
        tail, head = (self.needed(tag, attributes, end) for end in ("source", "target"))
        one_way = attributes.get("type", self._edge_type).lower() == "directed"
        self.elements.add_edge(place, tail, head, row, one_way=one_way)


def _typed(text: str, kind: str) -> Any:
    """What is not of its declared type stays text, and is refused where a number is needed."""
    if kind == "boolean":
        return {"true": True, "1": True, "false": False, "0": False}.get(text.lower(), text)
    number = as_float(text) if kind in _NUMBERS else None
    if number is None:
        return text
    return int(text) if kind in _NUMBERS[:4] and text.isdecimal() and len(text) < 30 else number
