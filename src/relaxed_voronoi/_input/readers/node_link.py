"""JSON with a list of nodes and one of links, as NetworkX, rustworkx and D3 have it."""

from collections.abc import Hashable
from typing import Any

from ..._errors import InputError, shown
from ..records.records import Records
from ..records.request import Request
from ..source import Source
from ..text.json import parse_json
from .elements import Elements, Row


def read(source: Source, request: Request) -> list[Records]:
    document = parse_json(source)
    if not isinstance(document, dict):
        document = {}
    nodes = _rows(source, "node", document.get("nodes"))
    links = _rows(source, "link", document.get("links", document.get("edges")))
    elements, key = Elements(source.name), "id"
    if not any("id" in node for _, node in nodes):
        names = {str(node.get("name")) for _, node in nodes}
        key = "name" if len(names - {"None"}) == len(nodes) else key
    for position, (place, node) in enumerate(nodes):
        elements.add_vertex(place, _name(place, node.pop(key, position)), node)
    titles = request.source or "source", request.target or "target"
    ends = [[_end(place, link, title) for title in titles] for place, link in links]
    # D3's links may count the nodes from 0, whatever their names.
    counts = all(type(end) is int for pair in ends for end in pair)
    if counts and (key == "name" or all(isinstance(name, str) for name in elements.vertices)):
        by_position: dict[Hashable, Hashable] = dict(enumerate(elements.vertices))
        ends = [[by_position.get(end, end) for end in pair] for pair in ends]
    for (place, link), (tail, head) in zip(links, ends, strict=True):
        link.pop("key", None)  # NetworkX numbers parallel edges.
        elements.add_edge(place, tail, head, link, one_way=document.get("directed") is True)
    settings = document.get("graph")
    crs = settings.get("crs") if isinstance(settings, dict) else None
    return [elements.records(crs=crs)]


def _rows(source: Source, noun: str, items: Any) -> list[tuple[str, Row]]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(
            f'{source.name} has no list of objects under "{noun}s". Save the network as node-link '
            "JSON, GeoJSON or GraphML."
        )
    for item in items:
        if isinstance(item.get("data"), dict):  # Where rustworkx keeps the attributes.
            item.update(item.pop("data") | item)
    return [(f"{source.name}, {noun} {number}", item) for number, item in enumerate(items, 1)]


def _end(place: str, link: Row, title: str) -> Hashable:
    if title not in link:
        raise InputError(
            f"{place} has no {shown(title)}. Name the keys of its ends with --source and --target."
        )
    end = link.pop(title)
    # Once D3 has laid out a graph, its links hold the nodes themselves.
    return _name(place, end.get("id", end.get("index")) if isinstance(end, dict) else end)


def _name(place: str, value: Any) -> Hashable:
    """JSON has made lists of NetworkX's tuples."""
    if isinstance(value, list):
        return tuple(_name(place, part) for part in value)
    if not isinstance(value, str | int | float):
        raise InputError(f"{place}: {shown(value)} cannot name a node. Give text or a number.")
    return value
