"""OpenStreetMap, as PBF or XML, through pyosmium. Each node of a way is a vertex."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from ..._errors import InputError, counted, import_extra, notice
from ..._graph.globe import arc_lengths, on_sphere
from ..._runtime.arrays import Floats, Longs
from ..records.records import Ends, Records
from ..records.request import Request
from ..records.table import Table, table_of_columns
from ..source import Source, library_errors
from .osm_rules import Passage, bars, deciding_keys, passage

#: The tags that become columns, beside those that the caller's options name.
_KEPT = "highway", "name", "ref", "lanes", "surface", "bridge", "tunnel", "toll"
#: Osmium counts in ten-millionths of a degree, and has this number for a node that it lacks.
_PER_DEGREE, _NOWHERE = 1e7, 2**31 - 1
_BLOCK = re.compile(rb"\x0a\x07OSMData\x18([\x80-\xff]{0,4}[\x00-\x7f])")
_DELETED = re.compile(rb"<way(?=[^>]*\baction=.delete)[^>]*\bid=.(-?\d+)")


@dataclass
class _Ways:
    """The ways that the mode may use."""

    ids: list[int] = field(default_factory=list)
    passages: list[Passage] = field(default_factory=list)
    tags: list[tuple[str | None, ...]] = field(default_factory=list)
    #: The id, x and y of each of their nodes, and where each way's nodes end.
    nodes: "array[int]" = field(default_factory=lambda: array("q"))
    ends: list[int] = field(default_factory=list)
    #: How many other ways there are: closed to the mode, and ferries.
    closed: int = 0
    ferries: int = 0


class _Extract:
    def __init__(self, source: Source) -> None:
        self.osmium = import_extra("osmium", "geo", f"reading {source.name}")
        binary = b"OSMHeader" in source.data[:32]
        self._data, self._format = source.data, "pbf" if binary else "osm"
        if not binary and source.data[:1] != b"<":  # It has a byte-order mark, or blanks.
            self._data = re.sub(rb"\A\s*(<\?xml[^>]*>)?", b"", source.text)
        if not binary and re.search(rb"<remark>\s*runtime error", self._data[-2000:]):
            raise InputError(
                f"{source.name} is cut short: the server that made it gave up. Fetch it again, "
                "or fetch a smaller area."
            )
        if binary and not _ends_with_a_block(self._data):
            raise InputError(f"{source.name} is cut short. Fetch it again.")
        # JOSM keeps what its user has deleted, until that is uploaded.
        edited = not binary and b"action=" in self._data
        self.deleted = set(map(int, _DELETED.findall(self._data))) if edited else set()

    def each(self, kind: str, *filters: Any) -> Iterator[Any]:
        """One kind at a time, so that their order in the file does not matter."""
        file = self.osmium.io.FileBuffer(self._data, self._format)
        with self.osmium.io.Reader(file, getattr(self.osmium.osm, kind)) as reader:
            yield from self.osmium.OsmFileIterator(reader, *filters)

    def having(self, *keys: str) -> Any:
        return self.osmium.filter.KeyFilter(*keys)


def read(source: Source, request: Request) -> list[Records]:
    mode, extract = request.mode or "drive", _Extract(source)
    named = [*(request.where or ()), request.weight, request.speed]
    own = {"osmid", "length", "time", "speed_kph", "geometry", "none"}
    keys = list(dict.fromkeys([*_KEPT, *(k for k in named if isinstance(k, str) and k not in own)]))
    with library_errors(source.name, "OpenStreetMap"):
        index = extract.osmium.index.create_map("flex_mem")
        locations = extract.osmium.NodeLocationsForWays(index)
        locations.ignore_errors()
        gates = extract.each("NODE", locations, extract.having("barrier"))
        barriers = [node.id for node in gates if bars(node.tags, mode)]
        ways = _read_ways(extract, mode, keys, locations)
        nodes = _located(extract, ways, mode)
        turns = _turn_restrictions(extract, set(ways.ids)) if mode != "walk" else 0
    if not ways.ids:
        raise InputError(
            f"{source.name} has {counted(ways.closed, 'way')}, and none open to the mode {mode}. "
            + ("Choose another --mode." if ways.closed else "Is the extract cut short?")
        )
    records = _records(source.name, ways, nodes, keys, mode)
    unheeded = {
        "turn restriction": turns,
        "barrier": int(np.isin(barriers, nodes[:, 0]).sum()),
        "conditional rule": sum(way.conditional for way in ways.passages),
        "ferry route": ways.ferries,
    }
    if listed := [counted(count, kind) for kind, count in unheeded.items() if count]:
        notice(f"{source.name}: did not honour {', '.join(listed)}")
    return [records]


def _ends_with_a_block(data: bytes) -> bool:
    """Osmium takes a PBF file for whole if it stops within the first bytes of a block."""
    at = data.rfind(b"\x0a\x07OSMData")
    if at < 4 or not (header := _BLOCK.match(data, at)):
        return True
    size = sum((byte & 127) << 7 * place for place, byte in enumerate(header[1]))
    return header.end() + size == len(data)


def _read_ways(extract: _Extract, mode: str, keys: list[str], *locations: Any) -> _Ways:
    ways, deciding = _Ways(), deciding_keys(mode)

    @cache
    def judge(values: tuple[str | None, ...]) -> Passage:
        return passage({k: v.lower() for k, v in zip(deciding, values, strict=True) if v}, mode)

    for way in extract.each("WAY", extract.having("highway", "route"), *locations):
        tag, number = way.tags.get, way.id
        if number in extract.deleted or way.deleted:
            continue
        found = judge(tuple(map(tag, deciding)))
        if not (found.forward or found.backward):
            ways.closed += tag("highway") is not None
            ways.ferries += tag("route") == "ferry"
            continue
        for node in way.nodes:
            ways.nodes.extend((node.ref, node.x, node.y))
        ways.ids.append(number)
        ways.passages.append(found)
        ways.tags.append(tuple(map(tag, keys)))
        ways.ends.append(len(ways.nodes) // 3)
    return ways


def _located(extract: _Extract, ways: _Ways, mode: str) -> Longs:
    """The ways' nodes, also those that Osmium's index does not hold."""
    nodes = np.frombuffer(ways.nodes, np.int64).reshape(-1, 3)
    lost = nodes[:, 1] == _NOWHERE
    if 2 * lost.sum() > len(lost):  # The ways may carry their own coordinates.
        own = np.frombuffer(_read_ways(extract, mode, []).nodes, np.int64).reshape(-1, 3)
        nodes[lost] = own[lost]
    if len(drafts := np.flatnonzero(nodes[:, 0] < 0)):  # An editor numbers new nodes downwards.
        found = {n.id: (n.location.x, n.location.y) for n in extract.each("NODE") if n.id < 0}
        for row in drafts.tolist():
            nodes[row, 1:] = found.get(nodes[row, 0], _NOWHERE)
    return nodes


def _turn_restrictions(extract: _Extract, ways: set[int]) -> int:
    return sum(
        any(member.type == "w" and member.ref in ways for member in relation.members)
        for relation in extract.each("RELATION", extract.having("type"))
        if relation.tags["type"].startswith("restriction")
    )


def _records(origin: str, ways: _Ways, nodes: Longs, keys: list[str], mode: str) -> Records:
    owners = np.repeat(np.arange(len(ways.ids)), np.diff(ways.ends, prepend=0))
    known = (abs(nodes[:, 1]) <= 180 * _PER_DEGREE) & (abs(nodes[:, 2]) <= 90 * _PER_DEGREE)
    joined = (owners[1:] == owners[:-1]) & (nodes[1:, 0] != nodes[:-1, 0])
    starts = np.flatnonzero(joined & known[1:] & known[:-1])
    if len(starts) == 0:
        raise InputError(
            f"{origin} lacks the nodes of its {counted(len(ways.ids), 'way')}. Export the ways "
            "together with their nodes."
        )
    if broken := len(np.unique(owners[~known])):
        notice(
            f"{origin} lacks nodes of {counted(broken, 'way')}: kept the parts between the others"
        )

    # A segment is one row if it is the same both ways, and else a row for each open direction.
    forward, backward = np.array([way[:2] for way in ways.passages], np.float64)[owners[starts]].T
    along, against = forward > 0, (backward > 0) & (backward != forward)
    tails = np.concatenate([starts[along], starts[against] + 1])
    heads = np.concatenate([starts[along] + 1, starts[against]])
    speeds = np.concatenate([forward[along], backward[against]])
    one_way = np.concatenate([(backward != forward)[along], np.ones(against.sum(), np.bool_)])

    ends = np.concatenate([tails, heads])
    ids, first, positions = np.unique(nodes[ends, 0], return_index=True, return_inverse=True)
    points = nodes[ends[first], 1:] / _PER_DEGREE
    vertices = table_of_columns(origin, {"lon": points[:, 0], "lat": points[:, 1]})
    vertices.crs = "EPSG:4326"
    rows, (tails, heads) = owners[tails], positions.reshape(2, -1)
    space = on_sphere(points)
    lengths = arc_lengths(np.linalg.norm(space[heads] - space[tails], axis=1))
    notes = [
        f"OpenStreetMap for the mode {mode}, without {counted(ways.closed, 'way')} closed to it"
    ]
    if assumed := sum(way.assumed for way in ways.passages):
        notes.append(f"default speeds on {assumed:,} of {counted(len(ways.ids), 'way')}")
    return Records(
        _edge_table(origin, ways, keys, rows, lengths, speeds),
        vertices,
        Ends(ids.tolist(), tails, heads),
        weight="length",
        directed=one_way,
        binding=True,
        has_mode=True,
        defaults={"snap": "edge"},
        notes=notes,
    )


def _edge_table(
    origin: str, ways: _Ways, keys: list[str], rows: Longs, lengths: Floats, speeds: Floats
) -> Table:
    ids, tags = np.array(ways.ids)[rows], np.array(ways.tags, object)
    numbers = {"length": lengths, "time": 3.6 * lengths / speeds, "speed_kph": speeds, "osmid": ids}
    arrays = list(numbers.values())
    # A tag that no way has is no column, so that asking for it is an error.
    used = [k for k, key in enumerate(keys) if key in _KEPT or tags[:, k].astype(bool).any()]
    return Table(
        origin,
        [*numbers, *(keys[k] for k in used)],
        len(rows),
        lambda c: arrays[c] if c < len(arrays) else tags[rows, used[c - len(arrays)]],
        lambda row: f"{origin}, way {ids[row]}",
    )
