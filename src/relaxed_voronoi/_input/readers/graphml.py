"""GraphML, as OSMnx, NetworkX, igraph, Gephi and yEd write it.

Expat parses it directly: that needs no NetworkX, knows each element's line, and lets us refuse
an entity before it is expanded.
"""

from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from ..._errors import InputError, notice, shown
from ..._runtime.arrays import ints
from ..records.parts import Part, Request, choose_layer
from ..records.table import Table, table_of_records
from ..source import Source
from .from_networkx import attributed_edges

_Record = dict[str, str]


@dataclass
class _Elements:
    """The nodes or the edges of a graph."""

    #: Each node's id, or each edge's two ends.
    ids: list[str] = field(default_factory=list)
    records: list[_Record] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def table(self, source: Source) -> Table:
        return table_of_records(source.name, self.records, lambda row: source.at(self.lines[row]))


@dataclass
class _Graph:
    name: str
    directed: bool
    record: _Record = field(default_factory=dict)
    nodes: _Elements = field(default_factory=_Elements)
    edges: _Elements = field(default_factory=_Elements)


class _Parser:
    """Gathers the top-level graphs. A nested graph's nodes and edges join the outer one."""

    def __init__(self, source: Source) -> None:
        self.graphs: list[_Graph] = []
        self._source = source
        self._titles: dict[str, str] = {}
        self._defaults: dict[str, _Record] = {"node": {}, "edge": {}}
        self._key: _Record = {}
        #: The records of the graph, node and edge elements that are open.
        self._open: list[_Record] = []
        self._title: str | None = None
        self._text: list[str] = []
        self._expat = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        text = source.text.lstrip()
        self._lines_before = source.text.count(b"\n", 0, len(source.text) - len(text))
        try:
            parser.Parse(text, True)
        except expat.ExpatError as error:
            raise self._error(
                f"the XML is broken ({expat.ErrorString(error.code)}). Is the file cut short?"
            ) from error

    def _error(self, fault: str) -> InputError:
        line = self._expat.CurrentLineNumber + self._lines_before
        return InputError(f"{self._source.at(line)}: {fault}")

    def _refuse_entity(self, name: str, *_: Any) -> None:
        raise self._error(f"the entity {shown(name)} is never expanded. Write its text instead.")

    def _start(self, tag: str, attributes: _Record) -> None:
        tag = tag.rpartition(":")[2]
        self._text.clear()
        if tag == "data":
            key = attributes.get("key", "")
            self._title = self._titles.get(key, key)
        elif self._title is not None:
            if tag == "Geometry" and self._open:  # yEd's.
                self._open[-1].update((a, attributes[a]) for a in "xy" if a in attributes)
        elif tag in ("node", "edge") and self._open:
            self._add(tag, attributes)
        elif tag == "graph":
            directed = attributes.get("edgedefault") == "directed"
            if not self._open:
                self.graphs.append(_Graph(attributes.get("id", ""), directed))
            self._open.append({} if self._open else self.graphs[-1].record)
        elif tag == "key":
            self._key, key = attributes, attributes.get("id", "")
            self._titles[key] = attributes.get("attr.name", key)
        elif tag == "hyperedge":
            raise self._error("a hyperedge has no length between two vertices. Give plain edges.")
        elif tag in ("gexf", "osm", "kml", "html", "phyloxml", "nexml", "network"):
            raise self._error(f"this XML is <{tag}>, not GraphML. Save the network as GraphML.")

    def _add(self, tag: str, attributes: _Record) -> None:
        graph = self.graphs[-1]
        elements = graph.nodes if tag == "node" else graph.edges
        for end in ("id",) if tag == "node" else ("source", "target"):
            if end not in attributes:
                raise self._error(f'the {tag} has no "{end}". Add one.')
            elements.ids.append(attributes[end])
        graph.directed |= attributes.get("directed") == "true"
        self._open.append(dict(self._defaults[tag]))
        elements.records.append(self._open[-1])
        elements.lines.append(self._expat.CurrentLineNumber + self._lines_before)

    def _end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("data", "NodeLabel"):
            title = self._title if tag == "data" else "label"
            if self._open and title is not None and (text := "".join(self._text).strip()):
                self._open[-1][title] = text
            self._title = None if tag == "data" else self._title
        elif self._title is None and tag in ("node", "edge", "graph") and self._open:
            self._open.pop()
        elif self._title is None and tag == "default" and self._key:
            for owner, defaults in self._defaults.items():
                if self._key.get("for", "all") in (owner, "all"):
                    defaults[self._titles[self._key.get("id", "")]] = "".join(self._text).strip()
        self._text.clear()


def read(source: Source, request: Request) -> list[Part]:
    graphs = _Parser(source).graphs
    if not graphs:
        raise InputError(f"{source.name} has no <graph>. Is it a GraphML file?")
    if request.layer is None and len(graphs) > 1:
        notice(f"{source.name} has {len(graphs):,} graphs: read the first; choose with --layer")
    graph = graphs[choose_layer(source, "graph", [g.name for g in graphs], request.layer or 1)]
    vertices, edges = graph.nodes.table(source), graph.edges.table(source)
    positions: dict[str, int] = {}
    for row, name in enumerate(graph.nodes.ids):
        if positions.setdefault(name, row) != row:
            raise InputError(f"{vertices.place(row)}: a second node is {shown(name)}. Rename it.")
    ends = ints([positions.get(name, -1) for name in graph.edges.ids])
    if (ends < 0).any():
        end = int(ends.argmin())
        raise InputError(
            f"{edges.place(end // 2)}: the edge ends at {shown(graph.edges.ids[end])}, which is "
            "not among the nodes. Correct it, or add the node."
        )
    crs = graph.record.get("crs")
    return [
        attributed_edges(
            graph.nodes.ids, ends.reshape(-1, 2), vertices, edges, request, graph.directed, crs
        )
    ]
