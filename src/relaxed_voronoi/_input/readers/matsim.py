"""MATSim's networks. Each link leads one way, and its length is in metres."""

import re

from ..._errors import counted, notice
from ..records.cells import as_float
from ..records.records import Records
from ..records.request import Request
from ..source import Source
from ..text.xml import XmlReader
from .elements import Elements, Row

_NUMBERS = "x", "y", "z", "length", "freespeed", "capacity", "permlanes"


def read(source: Source, request: Request) -> list[Records]:
    parser = _Parser(source)
    parser.parse()
    if count := sum("disallowedNextLinks" in link for link in parser.elements.edges):
        notice(f"{source.name}: ignored the forbidden turns of {counted(count, 'link')}")
    # MATSim has names of its own for some systems, and "Atlantis" for none.
    system = str(parser.settings.get("coordinateReferenceSystem", ""))
    crs = system if re.fullmatch(r"(?i)epsg:\d+", system) else {"WGS84": "EPSG:4326"}.get(system)
    return [parser.elements.records(crs=crs, weight="length")]


class _Parser(XmlReader):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.elements = Elements(source.name)
        self.settings: Row = {}
        #: What a nested <attribute> belongs to, and its name.
        self._owner, self._name = self.settings, ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "attribute":
            self._name = attributes.get("name", "")
        elif tag in ("node", "link"):
            self._add(tag, dict(attributes))

    def end(self, tag: str, text: str) -> None:
        if tag == "attribute":
            self._owner.setdefault(self._name, text)
        elif tag in ("node", "link"):
            self._owner = self.settings

    def _add(self, tag: str, row: Row) -> None:
        self._owner, place = row, self.source.at(self.line)
        for key in _NUMBERS:
            if key in row and (number := as_float(row[key])) is not None:
                row[key] = number
        if tag == "node":
            self.elements.add_vertex(place, self.needed(tag, row, "id"), row)
        else:
            row.pop("oneway", None)  # MATSim itself never reads it.
            row.setdefault("modes", "car")
            tail, head = (self.needed(tag, row, end) for end in ("from", "to"))
            self.elements.add_edge(place, tail, head, row, one_way=True)
