"""What a table holds, in whichever format it came: edges, lines on a map, or vertices."""

from ..geometry.from_lines import edges_of_rows
from ..records.parts import Part, Request, vertices_of_table
from ..records.table import Table
from .columns import (
    axis_columns,
    end_columns,
    geometry_column,
    vertex_column,
    weight_columns,
)


def is_graph_header(header: list[str], request: Request) -> bool:
    return bool(
        end_columns(header, request)
        or axis_columns(header)
        or geometry_column(header) is not None
        or (len(header) > 2 and weight_columns(header))
        or (not request.alone and vertex_column(header) is not None)
    )


def parts_of_table(table: Table, request: Request) -> list[Part]:
    header = table.header
    describes_vertices = vertex_column(header) is not None or axis_columns(header)
    if request.vertices or (
        describes_vertices and not request.alone and not end_columns(header, request)
    ):
        return [vertices_of_table(table)]
    return [edges_of_rows(table, request)]
