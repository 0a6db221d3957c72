"""What an OpenStreetMap way's tags allow a car, a bicycle or a walker, and at what speed."""

import re
from collections.abc import Mapping
from typing import NamedTuple

#: A car's speed in km/h on each kind of road that it may use, where no limit is tagged.
DRIVING_SPEEDS = {
    "motorway": 100,
    "motorway_link": 60,
    "trunk": 80,
    "trunk_link": 50,
    "primary": 60,
    "primary_link": 40,
    "secondary": 50,
    "secondary_link": 40,
    "tertiary": 40,
    "tertiary_link": 30,
    "unclassified": 30,
    "residential": 30,
    "road": 30,
    "service": 15,
    "living_street": 10,
}
#: The last is for a track or path that is tagged as open to cars.
CYCLING_SPEED, WALKING_SPEED, _CRAWLING_SPEED = 15, 5, 15

_STREETS = DRIVING_SPEEDS.keys() - {"motorway", "motorway_link"}
_FOOTWAYS = {"footway", "pedestrian", "steps", "corridor", "platform", "elevator", "bridleway"}
OPEN = {
    "drive": set(DRIVING_SPEEDS),
    "bike": _STREETS | {"cycleway", "path", "track"},
    "walk": _STREETS | _FOOTWAYS | {"path", "track"},
}
#: Anything else, such as a road under construction, is closed whatever its other tags say.
BUILT = set().union(*OPEN.values(), {"busway"})
#: The keys that grant or refuse access, the most specific first.
_ACCESS = {
    "drive": ("motorcar", "motor_vehicle", "vehicle", "access"),
    "bike": ("bicycle", "vehicle", "access"),
    "walk": ("foot", "access"),
}
_GRANTED = {"yes", "designated", "permissive", "destination", "customers", "official", "dismount"}
_REFUSED = re.compile(
    "no|private|permit|agricultural|forestry|delivery|emergency|military|bus|psv|use_sidepath"
)
_CYCLEWAYS = "cycleway", "cycleway:left", "cycleway:right", "cycleway:both"
_KM_PER_UNIT = {"mph": 1.609344, "knots": 1.852}


class Passage(NamedTuple):
    """In km/h along the way and against it; 0 where that is not allowed."""

    forward: float
    backward: float
    #: Whether a speed is the default for its kind of road.
    assumed: bool = False
    #: Whether the rules change with the hour or the like, which is not honoured.
    conditional: bool = False


def deciding_keys(mode: str) -> list[str]:
    """All that `passage` looks at."""
    keys = ["highway", "area", "service", "motorroad", "junction", "oneway", "oneway:conditional"]
    keys += [f"maxspeed{side}" for side in ("", ":forward", ":backward") if mode != "walk"]
    for key in _ACCESS[mode]:
        keys += [key, f"{key}:forward", f"{key}:backward", f"{key}:conditional", f"oneway:{key}"]
    return keys + [key + end for key in _CYCLEWAYS for end in ("", ":oneway") if mode == "bike"]


def passage(tags: Mapping[str, str], mode: str) -> Passage:
    kind = tags.get("highway", "")
    if kind not in BUILT or (tags.get("area") == "yes" and mode != "walk"):
        return Passage(0, 0)
    usual = kind in OPEN[mode] and tags.get("service") not in ("emergency_access", "private")
    usual &= mode == "drive" or tags.get("motorroad") != "yes"
    speeds, assumed = [], False
    for side, allowed in zip(("forward", "backward"), _directions(tags, mode), strict=True):
        limit = _limit(tags.get(f"maxspeed:{side}", "")) or _limit(tags.get("maxspeed", ""))
        if not (allowed and _has_access(tags, mode, side, usual)):
            speeds.append(0.0)
        elif mode == "drive":
            speeds.append(limit or DRIVING_SPEEDS.get(kind, _CRAWLING_SPEED))
            assumed |= limit is None
        elif mode == "bike" and tags.get("bicycle") != "dismount":
            speeds.append(min(limit or CYCLING_SPEED, CYCLING_SPEED))
        else:
            speeds.append(WALKING_SPEED)
    changing = [f"{key}:conditional" in tags for key in _ACCESS[mode]]
    if mode != "walk":
        changing += ["oneway:conditional" in tags, tags.get("oneway") == "reversible"]
    return Passage(speeds[0], speeds[1], assumed, any(changing))


def bars(tags: Mapping[str, str], mode: str) -> bool:
    """Whether a node is a barrier that this mode may not pass."""
    posts = ("bollard", "block", "cycle_barrier", "stile", "kissing_gate", "jersey_barrier")
    return not _has_access(tags, mode, "", mode != "drive" or tags.get("barrier") not in posts)


def _has_access(tags: Mapping[str, str], mode: str, side: str, usual: bool) -> bool:
    for key in _ACCESS[mode]:
        values = tags.get(f"{key}:{side}", tags.get(key, "")).replace(" ", "").split(";")
        if _GRANTED.intersection(values):
            return usual or key != "access"  # "Open to all" does not put cars on a footway.
        if any(map(_REFUSED.fullmatch, values)):
            return False
    return usual


def _directions(tags: Mapping[str, str], mode: str) -> tuple[bool, bool]:
    own = next((tags[f"oneway:{key}"] for key in _ACCESS[mode] if f"oneway:{key}" in tags), None)
    if own is None and mode == "walk":
        return True, True
    if own is None and mode == "bike":
        lanes = [tags.get(key, "") for key in _CYCLEWAYS]
        against = [tags.get(f"{key}:oneway") in ("-1", "no") for key in _CYCLEWAYS]
        if any(against) or any(lane.startswith("opposite") for lane in lanes):
            return True, True
    implied = tags.get("junction") in ("roundabout", "circular") or "motorway" in tags["highway"]
    oneway = own or tags.get("oneway") or ("yes" if implied else "no")
    return oneway not in ("-1", "reverse"), oneway not in ("yes", "true", "1")


def _limit(text: str) -> float | None:
    """A speed limit in km/h: the lowest of several, and None for words such as "signals"."""
    if text == "walk":
        return WALKING_SPEED
    found = re.findall(r"(?:^|[;|]|zone:?)\s*(\d+(?:\.\d+)?)\s*(mph|knots)?", text)
    return (
        min((float(value) * _KM_PER_UNIT.get(unit, 1) for value, unit in found), default=0) or None
    )
