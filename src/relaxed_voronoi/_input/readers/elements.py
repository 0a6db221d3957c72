"""Vertices and edges that come one at a time, each with attributes of its own."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ..._errors import InputError, did_you_mean, shown
from ..._runtime.arrays import ints
from ..records.records import Ends, Records
from ..records.table import table_of_records

Row = dict[str, Any]


class Elements:
    """Each element has a place, for messages. An edge may come before its ends."""

    def __init__(self, origin: str, noun: str = "node") -> None:
        self.origin, self._noun = origin, noun
        self.vertices: dict[Hashable, Row] = {}
        self.edges: list[Row] = []
        self._ends: list[Hashable] = []
        self._one_way: list[bool] = []
        self._vertex_places: list[str] = []
        self._edge_places: list[str] = []

    def add_vertex(self, place: str, name: Hashable, row: Row) -> None:
        if self.vertices.setdefault(name, row) is not row:
            raise InputError(f"{place}: a second {self._noun} is {shown(name)}. Rename it.")
        self._vertex_places.append(place)

    def add_edge(
        self, place: str, tail: Hashable, head: Hashable, row: Row, *, one_way: bool = False
    ) -> None:
        self.edges.append(row)
        self._ends += tail, head
        self._one_way.append(one_way)
        self._edge_places.append(place)

    def vertex(self, place: str, name: Hashable) -> Row:
        """The attributes of a vertex that is mentioned at `place`."""
        if name not in self.vertices:
            hint = did_you_mean(name, list(self.vertices)[:5000]) if isinstance(name, str) else ""
            raise InputError(
                f"{place}: there is no {self._noun} {shown(name)}.{hint} Correct the name, or add "
                f"the {self._noun}."
            )
        return self.vertices[name]

    def complete(self, attribute: str, value: float) -> None:
        """If some edges have this attribute, give the others the format's default."""
        if any(attribute in edge for edge in self.edges):
            for edge in self.edges:
                edge.setdefault(attribute, value)

    def ends(self) -> Ends:
        positions = {name: position for position, name in enumerate(self.vertices)}
        ends = ints([positions.get(name, -1) for name in self._ends])
        for unknown in np.flatnonzero(ends < 0)[:1]:
            self.vertex(self._edge_places[unknown // 2], self._ends[unknown])
        return Ends(list(self.vertices), ends[::2], ends[1::2])

    def records(self, *, named_by: str = "", crs: object = None, **declared: Any) -> Records:
        """The attribute `named_by` gives the names, if each vertex has its own."""
        ends, rows = self.ends(), list(self.vertices.values())
        labels = [row.get(named_by) for row in rows]
        if all(isinstance(n, str | int | tuple) for n in labels) and len(set(labels)) == len(rows):
            ends = ends._replace(names=labels)
            rows = [{k: v for k, v in row.items() if k != named_by} for row in rows]
        vertices = table_of_records(self.origin, rows, self._vertex_places.__getitem__)
        edges = table_of_records(self.origin, self.edges, self._edge_places.__getitem__)
        vertices.crs = edges.crs = crs
        one_way = np.array(self._one_way, np.bool_)
        directed = one_way if one_way.any() and not one_way.all() else bool(one_way.any())
        declared = {"binding": True, "directed": directed} | declared
        return Records(edges, vertices, ends, **declared)
