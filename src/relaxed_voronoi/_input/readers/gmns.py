"""A folder in the General Modeling Network Specification: links, nodes, and what they refer to."""

from ..._errors import notice
from ..records.cells import word
from ..records.columns import first_match
from ..records.records import Records
from ..records.request import Request
from ..records.table import Table
from ..source import Source
from . import delimited


def read(source: Source, request: Request) -> list[Records]:
    links, nodes, config, shapes = (
        _table(source, name) for name in ("link", "node", "config", "geometry")
    )
    if shapes and links:
        links = _with_shapes(links, shapes)
    crs = _cells(config, "crs")[:1] if config else []
    for table in (links, nodes) if crs and crs[0] else ():
        if table:
            table.crs = f"EPSG:{word(crs[0])}" if word(crs[0]).isdigit() else crs[0]
    if any(member.lower().startswith("movement.csv") for member in source.members or ()):
        notice(f"{source.name}: movement.csv is not read, so routes may take any turn")
    edges = Records(links, binding=True)
    if nodes:
        # Many nodes may lie in a zone. Its trips start at its centroid, or at its only node.
        ids, zones, kinds = (_cells(nodes, name) for name in ("nodeid", "zoneid", "nodetype"))
        zoned = [node for node, zone in zip(ids, zones, strict=True) if word(zone)]
        centroids = [
            node for node, kind in zip(ids, kinds, strict=True) if word(kind) == "centroid"
        ]
        alone = len(zoned) == len({word(zone) for zone in zones} - {""})
        edges.terminals = centroids or (zoned if alone else [])
    return [edges, Records(vertices=nodes)]


def _table(source: Source, name: str) -> Table | None:
    file = source.member(f"{name}.csv") or source.member(f"{name}s.csv")
    return delimited.table(file) if file else None


def _cells(table: Table, name: str) -> list[str | None]:
    column = first_match(table.header, [name])
    return [None] * table.size if column is None else table.values(column)


def _with_shapes(links: Table, shapes: Table) -> Table:
    """Links may leave their lines to geometry.csv."""
    lines = dict(zip(_cells(shapes, "geometryid"), _cells(shapes, "geometry"), strict=True))
    pairs = zip(_cells(links, "geometry"), _cells(links, "geometryid"), strict=True)
    drawn = [own or lines.get(key) for own, key in pairs]
    header = links.header if "geometry" in links.header else [*links.header, "geometry"]

    def fetch(column: int) -> list[str | None]:
        return drawn if header[column] == "geometry" else links.values(column)

    return Table(links.origin, header, links.size, fetch, links.place)
