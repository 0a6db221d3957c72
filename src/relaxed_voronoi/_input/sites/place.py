"""`place`: sites where they really stand, along the edges."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..._graph.graph import Graph, details
from ..._graph.points import Points
from ..._graph.terminals import Sites
from ..._runtime.options import as_choice
from ..gate import as_graph
from .snapping import at_vertices
from .splitting import on_edges
from .terminals import find_sites

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from pyproj import CRS

    from ..._graph.types import GraphLike, TerminalsLike
    from ..source import PathLike

SNAPS = ("vertex", "edge")


def place(
    graph: GraphLike,
    sites: PathLike | TerminalsLike | Points | ArrayLike,
    *,
    crs: CRS | str | int | None = None,
    column: str | int | None = None,
    name_column: str | int | None = None,
    layer: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> tuple[Graph, Sites]:
    """Insert each site on its nearest edge, and give the new graph with the `Sites` on it.

    The edge is split in each direction that it runs, and its weight is shared by length, so no
    distance between the old vertices changes. They keep their positions. The new ones follow, and
    are named after their sites. The way from a site to its edge is not added to any distance:
    `Sites.moves` has it.

    A site avoids a stray piece or a one-way trap if the main network is about as near.

    Parameters
    ----------
    sites
        Whatever `read_terminals` takes, such as a file, a data frame, a GeoDataFrame, `Points` or
        a k x 2 array of x and y. Sites that name their vertex stay there.
    crs, column, name_column, layer, encoding, decimal
        As for `read_terminals`.

    Examples
    --------
    >>> import pandas as pd
    >>> street = pd.DataFrame({"geometry": ["LINESTRING (0 0, 2000 0)"], "length": [2000]})
    >>> shops = pd.DataFrame({"name": ["Baker", "Grocer"], "x": [900, 1100], "y": [5, -8]})
    >>> graph, sites = place(street, shops)
    >>> sites.vertices, sites.moves
    (('Baker', 'Grocer'), (5.0, 8.0))
    >>> round(float(graph.to_scipy()[2, 3]))
    200
    """
    return graph_and_terminals(
        as_graph(graph),
        sites,
        snap="edge",
        crs=crs,
        column=column,
        name_column=name_column,
        layer=layer,
        encoding=encoding,
        decimal=decimal,
    )


def graph_and_terminals(
    graph: Graph, source: Any, *, snap: str | None, **options: Any
) -> tuple[Graph, Sites]:
    """As `place` or as `read_terminals`, whose options it takes. None leaves it to the format."""
    if snap is not None:
        as_choice(snap, "--snap", SNAPS)
    found = find_sites(source, graph, **options)
    if isinstance(found, Sites):
        return graph, found
    if (snap or details(graph).defaults.get("snap")) == "edge":
        return on_edges(found)
    return graph, at_vertices(found, offer=snap is None)
