"""GraphML, as OSMnx, NetworkX, igraph, Gephi and yEd write it. It needs no NetworkX."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from ..._errors import InputError
from ..records.cells import TRUTHS
from ..records.records import Records
from ..records.request import Request, first_or_chosen
from ..source import Source
from ..text.xml import XmlReader
from .elements import Elements, Row

_TYPES: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(["int", "long"], int),
    **dict.fromkeys(["float", "double"], float),
    "boolean": lambda text: TRUTHS[text.lower()],
}


class _Graph(NamedTuple):
    name: str
    record: Row
    elements: Elements


class _Parser(XmlReader):
    """Gathers the top-level graphs. A nested graph's nodes and edges join the outer one."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.graphs: list[_Graph] = []
        self._keys: dict[str, dict[str, str]] = {}
        self._defaults: dict[str, Row] = {"node": {}, "edge": {}}
        #: The key that was declared last, and the one whose data is open.
        self._declared: str | None = None
        self._data: str | None = None
        #: The records of the graph, node, edge and port elements that are open.
        self._open: list[Row] = []
        #: Whether the edges of each open graph are directed.
        self._directed: list[bool] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "data":
            self._data = attributes.get("key", "")
        elif self._data is not None:
            if tag == "Geometry" and self._open:  # yEd's.
                self._open[-1].update((a, attributes[a]) for a in "xy" if a in attributes)
        elif tag in ("node", "edge") and self._open:
            self._add(tag, attributes)
        elif tag == "port" and self._open:
            self._open.append({})
        elif tag == "graph":
            if not self._open:
                self.graphs.append(_Graph(attributes.get("id", ""), {}, Elements(self.source.name)))
            self._open.append({} if self._open else self.graphs[-1].record)
            default = attributes.get("edgedefault")
            self._directed.append(default == "directed" if default else any(self._directed[-1:]))
        elif tag == "key":
            self._declared = attributes.get("id", "")
            self._keys[self._declared] = attributes
        elif tag == "hyperedge":
            raise self.error("a hyperedge has no length between two vertices. Give plain edges.")

    def _add(self, tag: str, attributes: dict[str, str]) -> None:
        elements, place = self.graphs[-1].elements, self.source.at(self.line)
        self._open.append(row := dict(self._defaults[tag]))
        if tag == "node":
            elements.add_vertex(place, self.needed(tag, attributes, "id"), row)
        else:
            one_way = TRUTHS.get(attributes.get("directed", "").lower(), self._directed[-1])
            tail, head = (self.needed(tag, attributes, end) for end in ("source", "target"))
            elements.add_edge(place, tail, head, row, one_way=one_way)

    def end(self, tag: str, text: str) -> None:
        if tag == "data":
            if self._open and self._data is not None and text:
                self._set(self._open[-1], self._data, text)
            self._data = None
        elif tag == "NodeLabel" and self._open and text:
            self._open[-1]["label"] = text
        elif self._data is None and tag in ("node", "edge", "port", "graph") and self._open:
            self._open.pop()
            del self._directed[len(self._directed) - (tag == "graph") :]
        elif self._data is None and tag == "default" and self._declared is not None:
            for owner, defaults in self._defaults.items():
                if self._keys[self._declared].get("for", "all") in (owner, "all"):
                    self._set(defaults, self._declared, text)

    def _set(self, record: Row, key: str, text: str) -> None:
        declared = self._keys.get(key, {})
        record[title := declared.get("attr.name", key)] = text
        if (kind := declared.get("attr.type")) in _TYPES:
            with suppress(KeyError, ValueError):  # The error comes if the value is ever used.
                record[title] = _TYPES[kind](text)


def read(source: Source, request: Request) -> list[Records]:
    parser = _Parser(source)
    parser.parse()
    if not (graphs := parser.graphs):
        raise InputError(f"{source.name} has no <graph>. Is it a GraphML file?")
    graph = graphs[first_or_chosen(source, "graph", [g.name for g in graphs], request.layer)]
    return [graph.elements.records(crs=graph.record.get("crs"), binding=False)]
