"""WNTR's models, which are in SI units already."""

from typing import Any

from ...._errors import shown
from ...records.records import Records
from ...records.request import Request
from .water import Link, Water, closes


def convert(model: Any, request: Request) -> list[Records]:
    water = Water("the model")
    is_drawn = any(any(node.coordinates) for _, node in model.nodes())  # The default is 0, 0.
    for name, node in model.nodes():
        demands = getattr(node, "demand_timeseries_list", [])
        row = {
            "component": node.node_type.lower(),
            "elevation": getattr(node, "elevation", None),
            "demand": sum((demand.base_value for demand in demands), 0.0),
            "tag": node.tag,
        }
        if is_drawn:
            row["x"], row["y"] = node.coordinates
        water.add_vertex(f"node {shown(name)}", name, row)
    links = {name: _link(name, link) for name, link in model.links()}
    for _, control in model.controls():
        for action in control.actions():
            target, attribute = action.target()
            if hasattr(target, "link_type") and attribute in ("status", "setting", "base_speed"):
                # An action tells its value only as text: "PUMP 10 STATUS IS OPEN".
                link = links[target.name]
                link.opened |= not closes(link.component, str(action).split()[-1])
    return [water.with_links(links.values())]


def _link(name: str, link: Any) -> Link:
    return Link(
        f"link {shown(name)}",
        name,
        link.link_type.lower(),
        (link.start_node_name, link.end_node_name),
        getattr(link, "length", 0.0),
        getattr(link, "diameter", None),
        "CV" if getattr(link, "check_valve", False) else getattr(link, "valve_type", ""),
        closed=int(link.initial_status) == 0,
        opened=bool(getattr(link, "speed_pattern_name", None)),
        bends=list(link.vertices),
    )
