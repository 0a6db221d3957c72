"""From records to a graph: the steps that files and objects take alike."""

from collections.abc import Sequence

from .._errors import InputError, recording
from .._graph.graph import Graph
from .._graph.names import Names
from .._graph.report import Report
from .build.assemble import assemble
from .filters.keep import kept_parts
from .geometry.places import places_of
from .geometry.step import locate
from .records.records import Ends, Records
from .records.request import Request
from .roles.choose import EdgeRoles, VertexRoles, roles_of
from .roles.ends import no_edges


def graph_of(sources: Sequence[Records], request: Request, report: Report | None = None) -> Graph:
    """Choose roles, filter, place on the map, and build."""
    report = report or Report()
    report.options = request.options()
    with recording(report.notices):
        roles = [roles_of(records, request, report) for records in sources]
        lists = [edges for edges, _ in roles if edges]
        tables = [vertices for _, vertices in roles if vertices]
        _require_edges(lists, tables)
        edges, vertices = kept_parts(lists, tables, request, report)
        edges, vertices = locate(edges, vertices, request, report)
        return assemble(sources, edges, vertices, request, report)


def _require_edges(lists: Sequence[EdgeRoles], tables: Sequence[VertexRoles]) -> None:
    if not lists:
        raise InputError(
            f"found vertices but no edges in {', '.join(part.table.origin for part in tables)}. "
            "Add the file of edges, or name the columns of their ends with --source and --target."
        )
    if not tables and all(part.ends and not part.table.size for part in lists):
        raise no_edges(lists[0].table)


def check_vertices(edges: Records, vertices: Records, request: Request) -> None:
    """Raise what the steps would, if `vertices` do not fit edges that a file numbers."""
    roles = roles_of(vertices, request, Report())[1]
    if roles and isinstance(edges.ends, Ends):
        places_of(roles.table)
        names = Names(edges.ends.names)
        if isinstance(edges.ends.names, range) or all(names.find(n) is None for n in roles.names):
            names.positions(roles.names, f"{roles.table.origin}: vertex")
