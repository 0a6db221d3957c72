"""EPANET's input files, converted to SI units as WNTR does."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...._errors import InputError, shown
from ...records.cells import as_float
from ...records.records import Records
from ...records.request import Request
from ...source import Source
from .water import Link, Water, closes

_FOOT, _GALLON, _DAY = 0.3048, 0.003785411784, 86_400
#: Each unit of flow in m³/s. The first five bring feet and inches with them.
_US_FLOWS = {
    "CFS": _FOOT**3,
    "GPM": _GALLON / 60,
    "MGD": 1e6 * _GALLON / _DAY,
    "IMGD": 1e6 * 0.00454609 / _DAY,
    "AFD": 43_560 * _FOOT**3 / _DAY,
}
_FLOWS = _US_FLOWS | {
    "LPS": 1e-3,
    "LPM": 1e-3 / 60,
    "MLD": 1e3 / _DAY,
    "CMH": 1 / 3600,
    "CMD": 1 / _DAY,
    "CMS": 1.0,
}
_WORD = re.compile(r'"([^"]*)"|([^\s"]+)')


class _Line(NamedTuple):
    place: str
    words: list[str]

    def word(self, index: int, what: str) -> str:
        if index >= len(self.words):
            raise InputError(f"{self.place}: {shown(self.words[0])} has no {what}. Add it.")
        return self.words[index]

    def number(self, index: int, what: str) -> float:
        number = as_float(word := self.word(index, what))
        if number is None or number != number:
            raise InputError(
                f"{self.place}: the {what} {shown(word)} is not a number. Correct it; EPANET takes "
                "a decimal point, not a comma."
            )
        return number


def read(source: Source, request: Request) -> list[Records]:
    water, sections = Water(source.name), _sections(source)
    units = _flow_units(sections["OPTI"])
    in_feet = units in _US_FLOWS
    _add_nodes(water, sections, _FOOT if in_feet else 1.0, _FLOWS[units])
    links: dict[str, Link] = {}
    for link in _links(sections, in_feet):
        if links.setdefault(link.name, link) is not link:
            raise InputError(f"{link.place}: a second link is {shown(link.name)}. Rename it.")
    for line in sections["STAT"]:
        for link in _meant(line, links):
            link.closed = closes(link.component, line.words[-1])
    for name, setting in _actions(sections):
        if name in links and not closes(links[name].component, setting):
            links[name].opened = True
    for line in sections["VERT"]:
        if line.words[0] in links:
            links[line.words[0]].bends.append((line.number(1, "x"), line.number(2, "y")))
    notes = [f"converted feet to metres, since flows are in {units}"] * in_feet
    return [water.with_links(links.values(), notes)]


def _sections(source: Source) -> dict[str, list[_Line]]:
    """By the first four letters of their titles, which is all that EPANET looks at."""
    sections: dict[str, list[_Line]] = defaultdict(list)
    lines: list[_Line] = []
    for number, text in enumerate(source.text.decode().split("\n"), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(text.partition(";")[0])]
        if text.lstrip().startswith("["):
            lines = sections[text.lstrip()[1:5].upper()]
        elif words:
            lines.append(_Line(source.at(number), words))
        if "END]" in sections:
            return sections
    raise InputError(
        f"{source.name} has no [END]. Is the file cut short? If it is whole, add that as its last "
        "line."
    )


def _flow_units(options: list[_Line]) -> str:
    units = "GPM"
    for line in options:
        if line.words[0].upper() == "UNITS":
            units = line.word(1, "value").upper().replace("SI", "LPS")
            if units not in _FLOWS:
                raise InputError(
                    f"{line.place}: {shown(line.words[1])} is no unit of flow. Give one of "
                    f"{', '.join(_FLOWS)}."
                )
    return units


def _add_nodes(water: Water, sections: dict[str, list[_Line]], metres: float, flow: float) -> None:
    for component in ("junction", "reservoir", "tank"):
        for line in sections[component[:4].upper()]:
            has_height = component != "reservoir" and len(line.words) > 1
            has_demand = component == "junction" and len(line.words) > 2
            columns = {
                "component": component,
                "elevation": line.number(1, "elevation") * metres if has_height else None,
                "demand": line.number(2, "demand") * flow if has_demand else 0.0,
            }
            water.add_vertex(line.place, line.words[0], columns)
    demands = [line for line in sections["DEMA"] if line.words[0].upper() != "MULTIPLY"]
    for line in demands:  # They replace the one that the junction has.
        water.vertex(line.place, line.words[0])["demand"] = 0.0
    for line in demands:
        water.vertex(line.place, line.words[0])["demand"] += line.number(1, "demand") * flow
    # As in EPANET, the map may still list a node that has left the model.
    for line in sections["COOR"]:
        water.vertices.get(line.words[0], {}).update(x=line.number(1, "x"), y=line.number(2, "y"))
    for _, (kind, *words) in sections["TAGS"]:
        if kind.upper() == "NODE" and len(words) > 1:
            water.vertices.get(words[0], {})["tag"] = words[1]


def _links(sections: dict[str, list[_Line]], in_feet: bool) -> Iterator[Link]:
    metres, bore = (_FOOT, _FOOT / 12) if in_feet else (1.0, 1e-3)
    for component in ("pipe", "pump", "valve"):
        for line in sections[component[:4].upper()]:
            ends = line.word(1, "first node"), line.word(2, "second node")
            link = Link(line.place, line.words[0], component, ends)
            if component == "pipe":
                link.length = line.number(3, "length") * metres
                link.diameter = line.number(4, "diameter") * bore
                link.kind = _pipe_status(line)
                link.closed = link.kind == "CLOSED"
            elif component == "valve":
                link.diameter = line.number(3, "diameter") * bore
                link.kind = line.word(4, "type").upper()
            else:  # A pattern of speeds starts a pump, as a control does.
                link.opened = "PATTERN" in map(str.upper, line.words[3::2])
            yield link


def _meant(line: _Line, links: dict[str, Link]) -> list[Link]:
    """A status is for one link, or for all from a first to a last."""
    first, last = line.words[0], line.word(1, "status")
    if len(line.words) > 2 and first.isdecimal() and last.isdecimal():
        numbered = ((float(name), link) for name, link in links.items() if name.isdecimal())
        return [link for number, link in numbered if float(first) <= number <= float(last)]
    if len(line.words) > 2:
        return [link for name, link in links.items() if first <= name <= last]
    if first not in links:
        raise InputError(f"{line.place}: there is no link {shown(first)}. Correct it.")
    return [links[first]]


def _pipe_status(line: _Line) -> str:
    """It follows the minor loss, or stands in its place."""
    status = next((word for word in line.words[6:8] if as_float(word) is None), "OPEN")
    if status.upper() not in ("OPEN", "CLOSED", "CV"):
        raise InputError(f"{line.place}: {shown(status)} is no status. Give Open, Closed or CV.")
    return status.upper()


def _actions(sections: dict[str, list[_Line]]) -> Iterator[tuple[str, str]]:
    """The link of each control and of each action of a rule, and what it is set to."""
    for _, words in sections["CONT"]:
        if len(words) > 2 and words[-1].upper() != "DISABLED":
            yield words[1], words[2]
    acting = False
    for _, words in sections["RULE"]:
        keyword = words[0].upper()
        acting = keyword in ("THEN", "ELSE") or (acting and keyword == "AND")
        if acting and len(words) > 5:
            yield words[2], words[5]
