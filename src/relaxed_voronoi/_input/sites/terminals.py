"""`read_terminals`: sites from a list, a file, a table or a vertex attribute."""

from __future__ import annotations

import os
import re
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._errors import InputError
from ..._graph.graph import Graph, details
from ..._graph.names import Names
from ..._graph.points import Points
from ..._graph.terminals import Sites, as_terminals, listed_names, with_files
from ..detect import open_table
from ..gate import as_graph
from ..geometry.systems import given_system
from ..readers.from_frame import frame_table
from ..records.columns import label_column
from ..records.request import Layer
from ..records.table import Table, table_of_columns
from ..source import Source, open_source
from ..spelling import find_name, positions_of
from .attributes import vertices_with
from .name_lists import names_in_file, names_in_text
from .site_table import SiteColumns, header_test, sites_of_table
from .snapping import at_vertices
from .spots import Locator, Spots

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from pyproj import CRS

    from ..._graph.types import GraphLike, TerminalsLike
    from ..source import PathLike

_LIKE_A_FILE = re.compile(r"[^,]*([/\\][^,]*|\.[A-Za-z]\w{0,7})")


def read_terminals(
    source: PathLike | TerminalsLike | Points | ArrayLike | None,
    graph: GraphLike | Points,
    *,
    column: str | int | None = None,
    attribute: str | None = None,
    name_column: str | int | None = None,
    layer: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    crs: CRS | str | int | None = None,
) -> Sites:
    """Find the sites that `source` lists among the vertices of `graph`.

    A site that is given by coordinates is brought into the graph's reference system, and goes to
    its nearest vertex; `place` puts it on its nearest edge. Each site keeps its own name, and
    several may share a vertex.

    Parameters
    ----------
    source
        A file, a data frame or a GeoDataFrame; names, as a list or as "a,b,c"; a dict or series
        from each site's name to its vertex or point; `Points`; or a k x 2 array of x and y. A file
        holds one name in each line, a table with a column of vertices or with coordinates, or a
        layer of points or areas. None stands for `attribute`, or else for the graph's terminals.
    graph
        A graph, or the `Points` that `read_points` gave.
    column, name_column
        The table's columns for the vertex and for the site's own name, by name or by number from
        1, if they do not have the usual names.
    attribute
        Take the vertices where this attribute is set and not 0 or false; or, for "kind=depot",
        those where it has that value.
    layer, encoding, decimal
        As for `read_graph`.
    crs
        The reference system of coordinates that state none. By default it is the graph's.

    Examples
    --------
    >>> import pandas as pd
    >>> roads = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "length": [2, 3]})
    >>> depots = pd.DataFrame({"name": ["North", "South"], "node": ["a", "c"]})
    >>> sites = read_terminals(depots, roads, column="node")
    >>> sites.names, sites.vertices
    (('North', 'South'), ('a', 'c'))
    """
    found = find_sites(
        source,
        graph.names if isinstance(graph, Points) else as_graph(graph),
        column=column,
        attribute=attribute,
        name_column=name_column,
        layer=layer,
        encoding=encoding,
        decimal=decimal,
        crs=crs,
    )
    return found if isinstance(found, Sites) else at_vertices(found, offer=True)


def find_sites(
    source: Any,
    among: Graph | Names,
    *,
    column: str | int | None = None,
    attribute: str | None = None,
    name_column: str | int | None = None,
    layer: Layer = None,
    encoding: str | None = None,
    decimal: str | None = None,
    crs: object = None,
) -> Sites | Locator:
    """The sites, if they name their vertices; or else what will find them a place."""
    if attribute is not None:
        if source is not None:
            raise InputError("the terminals are given both as a list and by attribute. Give one.")
        source = vertices_with(among, attribute)
    elif source is None:
        source = among.terminals if isinstance(among, Graph) else ()
    if isinstance(source, Iterator):
        source = list(source)
    names = among.names if isinstance(among, Graph) else among
    if isinstance(source, os.PathLike) or (isinstance(source, str) and _is_file(source, names)):
        source = open_source(source, encoding=encoding, decimal=decimal)
        source.layer_option = "--terminal-layer"
    files = (source.path.absolute(),) if isinstance(source, Source) and source.path else ()
    chosen = SiteColumns(column, name_column, given_system(crs), isinstance(among, Graph))
    try:
        found = _sites(source, among, chosen, layer)
    except InputError:
        if isinstance(among, Graph) and (labels := _labels(among)):
            with suppress(InputError):
                sites = _sites(source, labels, chosen, layer)
                assert isinstance(sites, Sites)
                vertices = names[positions_of(labels, sites.vertices, "terminal")]
                return with_files(Sites(sites.names, tuple(vertices)), files)
        raise
    if isinstance(found, Sites):
        return with_files(found, files)
    assert isinstance(among, Graph)
    return Locator(among, replace(found, files=files), chosen.system)


def is_tabular(terminals: Any) -> bool:
    """Whether these terminals say more than a list of vertices does."""
    framed = hasattr(terminals, "columns") or isinstance(terminals, Points)
    return framed or _are_shapes(terminals) or _of_series(terminals) is not terminals


def _are_shapes(sites: Any) -> bool:
    listed = sites.values() if isinstance(sites, dict) else sites
    if not (isinstance(sites, dict | list | tuple) and sites):
        return False
    return all(hasattr(site, "__geo_interface__") for site in listed)


def _of_series(series: Any) -> Any:
    """A series of geometries is a layer. One that has names for an index names its sites."""
    if not ((pandas := sys.modules.get("pandas")) and isinstance(series, pandas.Series)):
        return series
    named = series.index.dtype.kind not in "iuf" and series.index.nlevels == 1
    if str(series.dtype) == "geometry":
        layer = series.to_frame("geometry")
        return layer.rename_axis("name") if named else layer
    return Sites(tuple(series.index), tuple(listed_names(series))) if named else series


def _labels(graph: Graph) -> Names | None:
    """The vertices by their "name" or "label", for files whose ids are only n0, n1, ..."""
    keys = list(details(graph).vertex_columns)
    if (column := label_column(keys)) is None:
        return None
    labels = [
        None if label is None else str(label)
        for label in details(graph).vertex_columns[keys[column]]
    ]
    uses = Counter(labels)
    return Names([label if uses[label] == 1 else None for label in labels])


def _sites(source: Any, among: Graph | Names, chosen: SiteColumns, layer: Layer) -> Sites | Spots:
    names = among.names if isinstance(among, Graph) else among
    source = _of_series(source)
    if isinstance(source, Source):
        if chosen.vertex is None and (listed := names_in_file(source, names)):
            return _sites_of_list(listed, names)
        is_header = header_test(chosen.vertex, chosen.name)
        table: Table | None = open_table(source, is_header, layer)
    else:
        table = frame_table(source) or _table_of_points(source, names)
    if table is not None:
        return sites_of_table(table, among, chosen)
    if chosen.vertex is not None or chosen.name is not None:
        raise InputError("the terminals are not a table, so they have no column to choose.")
    return _sites_of_list(
        names_in_text(source, names) if isinstance(source, str) else source, names
    )


def _table_of_points(source: Any, names: Names) -> Table | None:
    if isinstance(source, Points):
        if source.metric == "precomputed" or source.values.shape[1] < 2:
            raise InputError("these points have no x and y. Give sites with coordinates.")
        header = ["lon", "lat"] if source.metric == "great-circle" else ["x", "y"]
        columns = [*source.values.T[:2], list(source.names)]
        return Table("the points", [*header, "name"], len(source), columns.__getitem__)
    own: dict[str, Any] = {}
    if isinstance(source, dict):
        own, source = {"name": list(source)}, list(source.values())
    if isinstance(source, list | tuple) and source and source[0] not in names:
        if _are_shapes(source):
            return table_of_columns("the sites", own | {"geometry": list(source)})
        if not any(isinstance(name, tuple) for name in names[:1]):  # A grid's names are pairs.
            with suppress(TypeError, ValueError):
                source = np.array(source, np.float64)
    if isinstance(source, np.ndarray) and source.shape[1:] == (2,):
        return table_of_columns("the sites", own | {"x": source[:, 0], "y": source[:, 1]})
    return None


def _is_file(text: str, names: Names) -> bool:
    if text == "-" or os.path.isfile(os.path.expanduser(text)):
        return True
    return find_name(names, text) is None and bool(_LIKE_A_FILE.fullmatch(text))


def _sites_of_list(source: Any, names: Names) -> Sites:
    if isinstance(source, dict):
        source = Sites(tuple(source), tuple(source.values()))
    listed = listed_names(source)
    if not listed:
        as_terminals(names, listed)  # Says that there are none.
    positions = positions_of(names, listed, "terminal")
    vertices = tuple(
        names[np.sort(positions) if isinstance(source, set | frozenset) else positions]
    )
    if isinstance(source, Sites):
        return replace(source, vertices=vertices)
    return Sites(vertices, vertices)
