"""`read_graph`: one or several files, in any of our formats, as one graph."""

import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from pathlib import Path

from .._errors import InputError, notice
from .._graph.graph import Graph, with_details
from .._runtime.options import as_choice
from .._runtime.progress import report
from .build.combine import combine
from .build.direction import with_direction
from .build.edges import EdgeList, build_graph, settle_weights
from .detect import FORMATS, detect_format, reader_of
from .geometry.degrees import settle_degrees
from .geometry.features import name_by_points
from .records.parts import Part, Request, VertexList
from .roles.from_table import ends_of_shapes
from .source import PathLike, Source, open_source

#: By format: the ending of a file's name, and that of the coordinates which lie beside it.
_COMPANIONS = {"dimacs": (".gr", ".co"), "tntp": ("_net.tntp", "_node.tntp")}


def read_graph(
    path: "PathLike | Iterable[PathLike]",
    *,
    weight: str | None = None,
    format: str | None = None,
    source: str | None = None,
    target: str | None = None,
    default_weight: float | None = None,
    vertices: "PathLike | None" = None,
    layer: str | int | None = None,
    geographic: bool | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    directed: bool | None = None,
    no_through: Iterable[Hashable] | None = None,
) -> Graph:
    """Read a graph from a file, or from several that share their vertices' names.

    Vertices keep the file's own names or numbers. Whatever is changed or assumed on the way comes
    with an `InputWarning`. Time and memory grow linearly with the files.

    Parameters
    ----------
    path
        A file or a list of files, compressed or not. "-" is standard input. A file of vertices
        may stand among them.
    weight
        The column or attribute that holds the weights, or "none" to count every edge as 1.
    format
        By default it is told from the content. One of "csv" (any table in text), "xlsx",
        "parquet", "graphml", "stp", "dimacs", "metis", "matrix-market", "npz", "tntp", "geojson",
        "geopackage", "shapefile", "newick" and "nexus".
    source, target
        The columns for the two ends of an edge, if they do not have the usual names.
    default_weight
        The weight of each edge that has none. Without it, such an edge is an error.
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
        weight, source, target, default_weight, geographic, layer, alone=len(paths) == 1
    )
    about_vertices = replace(request, vertices=True, alone=False, layer=None)
    parts: list[Part] = []
    for each in paths:
        file = open_source(each, encoding=encoding, decimal=decimal)
        kind = format or detect_format(file)
        parts += _parts(file, kind, request)
    if request.alone and vertices is None and isinstance(parts[0], EdgeList):
        parts[0] = _with_companion(parts[0], file, kind, about_vertices)
    if vertices is not None:
        file = open_source(vertices, encoding=encoding, decimal=decimal)
        parts += _parts(file, detect_format(file), about_vertices)
    parts = name_by_points(parts)
    lists = [part for part in parts if isinstance(part, EdgeList)]
    if not lists:
        raise InputError(
            f"found vertices but no edges in {', '.join(map(str, paths))}. Add the file of "
            "edges, or name the columns of their ends with --source and --target."
        )
    settle_weights(lists, request)
    edges = combine(lists, [part for part in parts if isinstance(part, VertexList)])
    if edges.coordinates is None:
        edges.coordinates = ends_of_shapes(edges)
    edges.geographic = settle_degrees(edges, geographic)
    files = (Path(os.path.expanduser(each)).absolute() for each in [*paths, vertices] if each)
    graph = with_direction(build_graph(edges, directed), directed, no_through)
    return with_details(graph, files=tuple(files))


def _parts(file: Source, kind: str, request: Request) -> list[Part]:
    if kind not in FORMATS:
        raise InputError(
            f"{file.name} is a TSPLIB file, which holds points and no edges. Use assign "
            "(read_points in Python)."
        )
    report(f"reading {file.name}")
    parts: list[Part] = reader_of(kind).read(file, request)
    if request.vertices and not all(isinstance(part, VertexList) for part in parts):
        raise InputError(f"{file.name} holds edges. List it with the graph, not as --vertices.")
    return parts


def _with_companion(edges: EdgeList, file: Source, kind: str, request: Request) -> EdgeList:
    """`edges` with the coordinates that lie beside `file` under the usual name, if they fit it."""
    if file.path is None or kind not in _COMPANIONS:
        return edges
    ending, other = _COMPANIONS[kind]
    stem, found, packing = file.path.name.rpartition(ending)
    beside = (file.path.with_name(stem + other + last) for last in (packing, "", ".gz"))
    path = next((path for path in beside if os.path.isfile(path)), None) if found else None
    if path is None:
        return edges
    try:
        tables = _parts(open_source(path, encoding=file.encoding), kind, request)
        edges = combine([edges], [part for part in tables if isinstance(part, VertexList)])
    except InputError as error:  # The user did not ask for this file, so it must not stop them.
        notice(f"left out the coordinates beside {file.name}: {error}")
        return edges
    notice(f"took the coordinates from {path}")
    return edges
