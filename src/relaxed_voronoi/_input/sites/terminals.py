"""`read_terminals`: sites from a list, a file, a table or a vertex attribute."""

import os
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ..._errors import InputError
from ..._graph.graph import Graph, details
from ..._graph.names import Names
from ..._graph.points import Points
from ..._graph.terminals import Sites, _listed, as_terminals
from ..detect import open_table
from ..gate import as_graph
from ..readers.from_frame import frame_table
from ..records.parts import Layer
from ..records.table import Table
from ..roles.columns import label_column
from ..side.matching import find_name, positions_of
from ..source import Source, open_source
from .attributes import vertices_with
from .name_lists import names_in_file, names_in_text
from .site_table import header_test, sites_of_table

_LIKE_A_FILE = re.compile(r"[^,]*([/\\][^,]*|\.[A-Za-z]\w{0,7})")


def read_terminals(
    source: Any,
    graph: Any,
    *,
    column: str | int | None = None,
    attribute: str | None = None,
    name_column: str | int | None = None,
    layer: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Sites:
    """Find the sites that `source` lists among the vertices of `graph`.

    A site that is given by coordinates goes to its nearest vertex, on the globe if the graph is
    geographic. Each site keeps its own name, and several may share a vertex.

    Parameters
    ----------
    source
        A file or a data frame; names, as a list or as "a,b,c"; a dict from each site's name to its
        vertex; or a k x 2 array of x and y. A file holds one name in each line, or a table with a
        column of vertices or with coordinates, or points in GeoJSON, GeoPackage or Shapefile.
        None stands for `attribute`, or else for the terminals that the graph declares.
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

    Examples
    --------
    >>> import pandas as pd
    >>> roads = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "length": [2, 3]})
    >>> depots = pd.DataFrame({"name": ["North", "South"], "node": ["a", "c"]})
    >>> sites = read_terminals(depots, roads, column="node")
    >>> sites.names, sites.vertices
    (('North', 'South'), ('a', 'c'))
    """
    among: Graph | Names = graph.names if isinstance(graph, Points) else as_graph(graph)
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
    try:
        return _sites(source, among, column, name_column, layer)
    except InputError:
        if isinstance(among, Graph) and (labels := _labels(among)):
            with suppress(InputError):
                sites = _sites(source, labels, column, name_column, layer)
                vertices = names[positions_of(labels, sites.vertices, "terminal")]
                return Sites(sites.names, tuple(vertices))
        raise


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


def _sites(
    source: Any,
    among: Graph | Names,
    column: str | int | None,
    name_column: str | int | None,
    layer: Layer,
) -> Sites:
    names = among.names if isinstance(among, Graph) else among
    table = frame_table(source)
    if isinstance(source, np.ndarray) and source.shape[1:] == (2,):
        table = Table("the array of sites", ["x", "y"], len(source), source.T.__getitem__)
    elif isinstance(source, Source):
        if column is None and (listed := names_in_file(source, names)):
            return _sites_of_list(listed, names)
        table = open_table(source, header_test(column, name_column), layer)
    if table is not None:
        return sites_of_table(table, among, column, name_column)
    if column is not None or name_column is not None:
        raise InputError("the terminals are not a table, so they have no column to choose.")
    return _sites_of_list(
        names_in_text(source, names) if isinstance(source, str) else source, names
    )


def _is_file(text: str, names: Names) -> bool:
    if text == "-" or os.path.isfile(os.path.expanduser(text)):
        return True
    return find_name(names, text) is None and bool(_LIKE_A_FILE.fullmatch(text))


def _sites_of_list(source: Any, names: Names) -> Sites:
    if isinstance(source, dict):
        source = Sites(tuple(source), tuple(source.values()))
    listed = _listed(source)
    if not listed:
        as_terminals(names, listed)  # Says that there are none.
    positions = positions_of(names, listed, "terminal")
    vertices = tuple(
        names[np.sort(positions) if isinstance(source, set | frozenset) else positions]
    )
    if isinstance(source, Sites):
        return Sites(source.names, vertices, source.moves)
    return Sites(vertices, vertices)
