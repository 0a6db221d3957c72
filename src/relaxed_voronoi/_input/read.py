"""`read_graph`: one or several files, in any of our formats, as one graph."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from .._errors import InputError, notice, recording
from .._graph.graph import Graph, Name, with_details
from .._graph.report import Report
from .._runtime import progress
from .._runtime.options import as_choice
from .detect import detect_format
from .formats import FORMATS, reader
from .records.records import Records
from .records.request import Request
from .source import PathLike, Source, open_source
from .steps import check_vertices, graph_of

if TYPE_CHECKING:
    from pyproj import CRS

    from .._graph.types import Where


def read_graph(
    path: PathLike | Iterable[PathLike],
    *,
    weight: str | None = None,
    format: str | None = None,
    source: str | None = None,
    target: str | None = None,
    default_weight: float | None = None,
    vertices: PathLike | None = None,
    layer: str | int | None = None,
    geographic: bool | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    directed: bool | None = None,
    no_through: Iterable[Name] | None = None,
    where: Where | None = None,
    mode: str | None = None,
    speed: str | float | None = None,
    crs: str | int | CRS | None = None,
    join_within: float | None = None,
) -> Graph:
    """Read a graph from a file, or from several that share their vertices' names.

    Vertices keep the file's own names or numbers. Whatever is changed or assumed on the way comes
    with an `InputWarning`. Time and memory grow linearly with the files.

    Parameters
    ----------
    path
        A file or a list of files, compressed or not; or a folder of GMNS or PyPSA files. "-" is
        standard input. A file of vertices may stand among them.
    weight, source, target, default_weight, no_through, where, mode, speed, crs, join_within
        As for `as_graph`.
    directed
        True keeps one-way edges and closed zones, and False drops them without a notice. By
        default, tables, layers, GraphML, TNTP, DIMACS and sparse matrices are two-way, and other
        formats keep the direction that their file states.
    format
        By default it is told from the content. The manual lists the names, such as "csv",
        "graphml" or "tntp".
    vertices
        A file that gives the vertices' coordinates and attributes.
    layer
        Which sheet, layer or tree to read, by name or by number from 1.
    geographic
        Whether x and y are longitude and latitude, where the file does not say.
    encoding, decimal
        The text's encoding and its decimal mark, "." or ",", where the file leaves them open.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     roads = pathlib.Path(folder, "roads.csv")
    ...     _ = roads.write_text("From;To;Length\\nMill;Ford;1,5\\nFord;Inn;2\\n")
    ...     graph = read_graph(roads)
    >>> graph.names, graph.weight
    (['Mill', 'Ford', 'Inn'], 'Length')
    """
    single = isinstance(path, str | bytes | os.PathLike) or not isinstance(path, Iterable)
    paths: list[PathLike] = [path] if single else list(path)  # type: ignore[list-item, arg-type]
    if not paths:
        raise InputError("there is no file to read. Name at least one.")
    if format is not None:
        as_choice(format, "the format", FORMATS)
    request = Request(
        *(weight, source, target, default_weight, geographic, layer, directed, no_through),
        *(where, mode, speed, crs, join_within),
        alone=len(paths) == 1,
    )
    report, sources, files = Report(), [], []
    with recording(report.notices):
        for each in paths:
            file = open_source(each, encoding=encoding, decimal=decimal, folders=True)
            kind = format or detect_format(file)
            sources += _records(file, kind, request)
            files += file.opened
        if vertices is not None:
            file = open_source(vertices, encoding=encoding, decimal=decimal)
            sources += _vertex_records(file, detect_format(file), request)
            files += file.opened
        elif request.alone:
            sources += _companion(sources[0], file, kind, request)
            files = file.opened
        return with_details(graph_of(sources, request, report), files=tuple(files))


def _records(file: Source, kind: str, request: Request) -> list[Records]:
    if kind not in FORMATS:
        raise InputError(
            f"{file.name} is a TSPLIB file, which holds points and no edges. Use assign "
            "(read_points in Python)."
        )
    if (file.members is None) == bool(FORMATS[kind].folder):
        wanted = "a folder" if FORMATS[kind].folder else "a file, not a folder"
        raise InputError(f"{file.name}: the format {kind} takes {wanted}. Leave out --format.")
    progress.report(f"reading {file.name}")
    found: list[Records] = reader(FORMATS[kind].module).read(file, request)
    return found


def _vertex_records(file: Source, kind: str, request: Request) -> list[Records]:
    found = _records(file, kind, replace(request, vertices=True, alone=False, layer=None))
    if any(records.edges and (records.vertices or records.ends) for records in found):
        raise InputError(f"{file.name} holds edges. List it with the graph, not as --vertices.")
    return [replace(each, edges=None, vertices=each.vertices or each.edges) for each in found]


def _companion(edges: Records, file: Source, kind: str, request: Request) -> list[Records]:
    """The coordinates that lie beside `file` under the usual name, if they fit it."""
    if file.path is None or not (endings := FORMATS[kind].companion):
        return []
    stem, found, packing = file.path.name.rpartition(endings[0])
    beside = (file.path.with_name(stem + endings[1] + last) for last in (packing, "", ".gz"))
    if not found or not (path := next(filter(os.path.isfile, beside), None)):
        return []
    try:
        other = open_source(path, encoding=file.encoding)
        file.opened += other.opened
        vertices = _vertex_records(other, kind, request)
        check_vertices(edges, vertices[0], request)
    except InputError as error:  # The user did not ask for this file, so it must not stop them.
        notice(f"left out the coordinates beside {file.name}: {error}")
        return []
    notice(f"took the coordinates from {path}")
    return vertices
