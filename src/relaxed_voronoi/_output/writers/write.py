"""`write`: a result or a graph, in the format that the file's name asks for."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..._errors import InputError, notice
from ..._graph.graph import Graph, details
from ..._reduction.result import Reduction
from ..subject import Result, inputs_of
from .geojson import check_geojson, geojson
from .geopackage import check_geopackage, geopackage
from .graphml import graphml
from .newick import check_newick, newick
from .nexus import nexus
from .page import html_map
from .staging import write_files
from .summary import summary_of, summary_text
from .tables import busmap_table, cluster_table, edge_table


class _NetworkFormat(NamedTuple):
    content: Callable[[Any], Iterator[str] | Iterator[bytes]]
    #: Refuses an original graph that the format cannot hold.
    check: Callable[[Graph], object] = id


#: These also take a list of results.
_TREE_FORMATS = {
    **dict.fromkeys([".nwk", ".newick", ".tre", ".tree"], _NetworkFormat(newick, check_newick)),
    **dict.fromkeys([".nex", ".nexus", ".trees"], _NetworkFormat(nexus, check_newick)),
}
_NETWORK_FORMATS = {
    ".graphml": _NetworkFormat(graphml),
    ".geojson": _NetworkFormat(geojson, check_geojson),
    ".gpkg": _NetworkFormat(geopackage, check_geopackage),
    ".html": _NetworkFormat(html_map),
    **_TREE_FORMATS,
}
_SUFFIXES = [".csv", ".json", *_NETWORK_FORMATS]
_FOLDER_FILES = "minor.csv", "clusters.csv", "summary.json"
_BUSMAP = "busmap.csv"


def write(
    result: Result | Sequence[Reduction], path: "str | os.PathLike[str]", *, audit: bool = True
) -> list[Path]:
    """Write a result or a `Graph`, and return the paths of the files.

    Files appear whole or not at all, and one that the graph was read from is never overwritten.
    Names are written as text, and weights read back exactly.

    Parameters
    ----------
    path
        A folder gets `clusters.csv`, `summary.json` and, for a reduction, `minor.csv`. A name that
        ends in .csv, .json, .graphml, .geojson, .gpkg, .html, .nwk or .nex gets that one file.
        The last two also take the list of trees that `prune` gives.
    audit
        False leaves the distortion out of a reduction's summary, and so spares computing it.

    Examples
    --------
    >>> import tempfile
    >>> import relaxed_voronoi as rv
    >>> from scipy.sparse import csr_array
    >>> result = rv.reduce(csr_array([[0, 1, 0], [1, 0, 2], [0, 2, 0]]), [0, 2], method="voronoi")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     minor, clusters, summary = rv.write(result, folder)
    ...     print(minor.read_text(), end="")
    source,target,weight
    0,2,3
    """
    each = list(result) if isinstance(result, list | tuple) and result else [result]
    for one in each:
        if not isinstance(one, Graph) and not hasattr(one, "clusters"):
            raise InputError(f"cannot write a {type(one).__name__}. Give a result or a Graph.")
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a {type(path).__name__} is not a path. Give a folder or a file name.")
    files = contents(result, os.fspath(path), lambda: summary_of(result, audit=audit))
    write_files(files, {file for one in each for file in inputs_of(one)})
    return list(files)


def targets(path: str) -> list[Path]:
    """The files that may be written for `path`: itself, or those of a folder."""
    place = Path(os.path.expanduser(path))
    if not path:
        raise InputError("the path to write is empty. Name a folder or a file.")
    if path == "-":
        raise InputError("cannot write to -. Name a folder or a file; --json prints the summary.")
    if path.endswith(("/", os.sep)) or os.path.isdir(place) or not place.suffix[1:].isalpha():
        return [place / name for name in _FOLDER_FILES]
    if place.suffix.lower() not in _SUFFIXES:
        raise InputError(
            f"cannot write {path}: {place.suffix} is not among our formats, which are "
            f"{', '.join(_SUFFIXES)}. For a folder, end the name with /."
        )
    return [place]


def check_format(file: Path, graph: Graph | None) -> None:
    """Refuse a format that cannot hold results for this graph, or for points if there is none."""
    if form := _NETWORK_FORMATS.get(file.suffix.lower()):
        if graph is None:
            raise InputError(f"cannot write {file}: points have no edges. Write CSV.")
        form.check(graph)


def contents(
    result: Any, path: str, summary: Callable[[], dict[str, Any]]
) -> dict[Path, Iterable[str | bytes]]:
    """Each file for `path`, with its text, which is made as it is read."""
    files, graph = targets(path), getattr(result, "graph", result)
    if isinstance(result, list | tuple):
        return _trees(result, path)
    if len(files) > 1:
        if isinstance(result, Graph):
            raise InputError(f"{path} is a folder. For a Graph, name a .csv or .graphml file.")
        minor, clusters, figures = files
        edges = {minor: edge_table(result)} if isinstance(result, Reduction) else {}
        if not edges and minor.exists():
            notice(f"left {minor} as it was: it does not belong to the new files beside it")
        if edges and details(graph).defaults.get("busmap"):
            edges[minor.with_name(_BUSMAP)] = busmap_table(result)
        return {**edges, clusters: cluster_table(result), figures: summary_text(summary())}
    file, suffix = files[0], files[0].suffix.lower()
    check_format(file, graph if isinstance(graph, Graph) else None)
    if suffix == ".json":
        return {file: summary_text(summary())}
    if file.name == _BUSMAP and isinstance(result, Reduction):
        return {file: busmap_table(result)}
    if suffix == ".csv":
        has_edges = isinstance(result, Graph | Reduction) and file.name != "clusters.csv"
        return {file: edge_table(result) if has_edges else cluster_table(result)}
    return {file: _NETWORK_FORMATS[suffix].content(result)}


def _trees(results: Sequence[Any], path: str) -> dict[Path, Iterable[str | bytes]]:
    file, *others = targets(path)
    if others or (form := _TREE_FORMATS.get(file.suffix.lower())) is None:
        raise InputError(
            f"cannot write {path}: several results fit only Newick or NEXUS. Name a .nwk or .nex "
            "file, or write them one by one."
        )
    for result in results:
        form.check(getattr(result, "graph", result))
    return {file: form.content(results)}
