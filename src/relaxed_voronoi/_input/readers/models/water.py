"""What EPANET's files and WNTR's models share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ...._errors import counted, notice
from ...records.cells import as_float
from ...records.records import Records
from ..elements import Elements, Row

#: Like pumps, these let water pass only from their first node to their second.
_ONE_WAY = "CV", "PRV", "PSV"


@dataclass
class Link:
    """In metres."""

    place: str
    name: str
    #: "pipe", "pump" or "valve".
    component: str
    ends: tuple[str, str]
    length: float = 0.0
    diameter: float | None = None
    #: A valve's type, or "CV" for a pipe with a check valve.
    kind: str = ""
    #: Whether it starts closed, and whether a control or a rule may open it.
    closed: bool = False
    opened: bool = False
    bends: list[tuple[float, float]] = field(default_factory=list)


def closes(component: str, setting: str) -> bool:
    """A speed of 0 stops a pump."""
    return setting.upper() == "CLOSED" or (component == "pump" and as_float(setting) == 0)


class Water(Elements):
    def with_links(self, links: Iterable[Link], notes: Sequence[str] = ()) -> Records:
        """Reservoirs and tanks are the terminals."""
        for link in links:
            row: Row = {
                "name": link.name,
                "component": link.component,
                "length": link.length,
                "diameter": link.diameter,
                "at_start": "closed" if link.closed else "open",
                "in_service": link.opened or not link.closed,
            }
            first, last = (self.vertex(link.place, end) for end in link.ends)
            if link.bends and "x" in first and "x" in last:
                points = [(first["x"], first["y"]), *link.bends, (last["x"], last["y"])]
                row["geometry"] = {"type": "LineString", "coordinates": points}
            one_way = link.component == "pump" or link.kind in _ONE_WAY
            self.add_edge(link.place, *link.ends, row, one_way=one_way)
        if count := sum(row["in_service"] and row["at_start"] == "closed" for row in self.edges):
            notice(
                f"{self.origin}: kept {counted(count, 'link')} closed at the start, but opened by "
                "a control. To leave such links out, give --where at_start=open (where= in Python)"
            )
        return self.records(
            weight="length",
            binding=False,
            terminals=[
                name for name, row in self.vertices.items() if row["component"] != "junction"
            ],
            notes=["lengths are in metres, and 0 for pumps and valves", *notes],
        )
