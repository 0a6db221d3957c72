"""GraphML, as OSMnx, NetworkX, igraph, Gephi and yEd write it. It needs no NetworkX."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._errors import InputError, notice, shown
from ..._runtime.arrays import ints
from ..records.cells import TRUTHS
from ..records.records import Records
from ..records.request import Request, choose_layer
from ..source import Source
from ..text.xml import XmlReader
from .from_networkx import attributed

_TYPES: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(["int", "long"], int),
    **dict.fromkeys(["float", "double"], float),
    "boolean": lambda text: TRUTHS[text.lower()],
}


@dataclass
class _Elements:
    """The nodes or the edges of a graph."""

    #: Each node's id, or each edge's two ends.
    ids: list[str] = field(default_factory=list)
    records: list[dict[str, Any]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


@dataclass
class _Graph:
    name: str
    record: dict[str, Any] = field(default_factory=dict)
    nodes: _Elements = field(default_factory=_Elements)
    edges: _Elements = field(default_factory=_Elements)
    one_way: list[bool] = field(default_factory=list)


class _Parser(XmlReader):
    """Gathers the top-level graphs. A nested graph's nodes and edges join the outer one."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.graphs: list[_Graph] = []
        self._keys: dict[str, dict[str, str]] = {}
        self._defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        #: The key that was declared last, and the one whose data is open.
        self._declared: str | None = None
        self._data: str | None = None
        #: The records of the graph, node, edge and port elements that are open.
        self._open: list[dict[str, Any]] = []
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
                self.graphs.append(_Graph(attributes.get("id", "")))
            self._open.append({} if self._open else self.graphs[-1].record)
            default = attributes.get("edgedefault")
            self._directed.append(default == "directed" if default else any(self._directed[-1:]))
        elif tag == "key":
            self._declared = attributes.get("id", "")
            self._keys[self._declared] = attributes
        elif tag == "hyperedge":
            raise self.error("a hyperedge has no length between two vertices. Give plain edges.")

    def _add(self, tag: str, attributes: dict[str, str]) -> None:
        graph = self.graphs[-1]
        elements = graph.nodes if tag == "node" else graph.edges
        for end in ("id",) if tag == "node" else ("source", "target"):
            if end not in attributes:
                raise self.error(f'the {tag} has no "{end}". Add one.')
            elements.ids.append(attributes[end])
        if tag == "edge":
            own = attributes.get("directed", "").strip().lower()
            graph.one_way.append(TRUTHS.get(own, self._directed[-1]))
        self._open.append(dict(self._defaults[tag]))
        elements.records.append(self._open[-1])
        elements.lines.append(self.line)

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

    def _set(self, record: dict[str, Any], key: str, text: str) -> None:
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
    if request.layer is None and len(graphs) > 1:
        notice(f"{source.name} has {len(graphs):,} graphs: read the first; choose with --layer")
    graph = graphs[choose_layer(source, "graph", [g.name for g in graphs], request.layer or 1)]
    nodes, edges = graph.nodes, graph.edges
    positions: dict[str, int] = {}
    for row, name in enumerate(nodes.ids):
        if positions.setdefault(name, row) != row:
            place = source.at(nodes.lines[row])
            raise InputError(f"{place}: a second node is {shown(name)}. Rename it.")
    ends = ints([positions.get(name, -1) for name in edges.ids])
    if (ends < 0).any():
        end = int(ends.argmin())
        raise InputError(
            f"{source.at(edges.lines[end // 2])}: the edge ends at {shown(edges.ids[end])}, which "
            "is not among the nodes. Correct it, or add the node."
        )
    directed = any(graph.one_way) and np.array(graph.one_way)
    places = (source.placer(elements.lines) for elements in (nodes, edges))
    parts = nodes.ids, nodes.records, ends.reshape(-1, 2), edges.records
    return [attributed(source.name, *parts, directed, graph.record.get("crs"), *places)]
