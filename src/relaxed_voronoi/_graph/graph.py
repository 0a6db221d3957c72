"""The graph that every call works on, and the package's own ways into it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import counted, import_extra
from .._outlets import outlets
from .._runtime.arrays import Floats, Ints, frozen
from .adjacency import Adjacency
from .details import Columns, Details, Listing
from .names import Names
from .network import Network

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from geopandas import GeoDataFrame
    from pyproj import CRS
    from scipy.sparse import csr_array

#: What a vertex is called: text, a number, or whatever NetworkX takes as a node.
Name = Hashable
_OUR_TITLES = {"source", "target", "weight", "directed", "geometry", "x", "y", "kind", "vertex"}
_OUR_TITLES |= {"cluster", "cluster_size", "site", "source_site", "target_site", "move"}
_OUR_TITLES |= {"no_through", "source_no_through", "target_no_through"}


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """An immutable graph with weights of 0 or more, two-way or directed.

    Make one with `as_graph` or `read_graph`.

    Attributes
    ----------
    names
        Each vertex's name, by position.
    coordinates
        An n x 2 array of x and y, NaN where unknown; or None.
    geographic
        Whether x and y are longitude and latitude, in degrees.
    terminals
        The names of the terminals that the file declares, if any.
    weight
        The name of the column or attribute that gave the weights, if one did.
    crs
        The reference system of the coordinates, as a `pyproj.CRS`; or None if it is not known.
    root
        The name of a rooted tree's root; or None.
    """

    _network: Network
    names: Names
    coordinates: Floats | None = None
    geographic: bool = False
    terminals: tuple[Any, ...] = ()
    weight: str | None = None
    crs: CRS | None = None
    root: Name | None = None
    _details: Details = field(default_factory=Details)
    #: Whether its columns are values that we worked out, as a minor's are, and not a source's.
    _derived: bool = False

    @property
    def vertex_count(self) -> int:
        return len(self.names)

    @property
    def edge_count(self) -> int:
        """In a directed graph, each direction of a two-way street counts."""
        weights = self._network.forward.weights
        return int(np.count_nonzero(weights < np.inf)) if self.directed else len(weights) // 2

    @property
    def directed(self) -> bool:
        return self._network.directed

    @property
    def no_through(self) -> tuple[Any, ...]:
        """The names of the vertices at which a route may start or end, but not pass through."""
        return tuple(self.names[self._network.closed])

    def __repr__(self) -> str:
        parts = [
            counted(self.vertex_count, "vertex", "vertices"),
            counted(self.edge_count, "directed edge" if self.directed else "edge"),
        ]
        if closed := int(self._network.closed.sum()):
            parts.append(f"{closed:,} closed")
        if self.terminals:
            parts.append(counted(len(self.terminals), "terminal"))
        return f"<Graph: {', '.join(parts)}>"

    def to_scipy(self) -> csr_array:
        """A `scipy.sparse.csr_array`, symmetric unless the graph is directed.

        Entry (u, v) leads from u to v. Edges of weight 0 are stored zeros. A matrix has no place
        for `no_through`.
        """
        from scipy.sparse import csr_array

        starts, heads, weights = self._network.two_way
        if self.directed:
            tails, heads, weights = self._network.edges()
            starts = np.searchsorted(tails, np.arange(self.vertex_count + 1)).astype(np.int32)
        return csr_array((weights, heads, starts), shape=(self.vertex_count,) * 2, copy=True)

    def to_networkx(self) -> nx.Graph:
        """A `networkx.Graph` or `DiGraph`, with `weight` on its edges.

        Vertices have `x` and `y` where those are known, and `no_through` where they are closed.
        A minor also has the values that were carried.
        """
        networkx = import_extra("networkx", "networkx", "to_networkx")
        graph = networkx.DiGraph() if self.directed else networkx.Graph()
        graph.add_nodes_from(self.names)
        if self.coordinates is not None:
            for name, (x, y) in zip(self.names, self.coordinates.tolist(), strict=True):
                if not np.isnan(x + y):
                    graph.nodes[name].update(x=x, y=y)
        graph.add_nodes_from(self.no_through, no_through=True)
        for title, values in own_vertex_columns(self).items():
            graph.add_nodes_from(
                (name, {title: v})
                for name, v in zip(self.names, values, strict=True)
                if v is not None
            )
        columns = edge_columns(self)
        for source, target, *row in zip(*columns.values(), strict=True):
            known = ((k, v) for k, v in zip(list(columns)[2:], row, strict=True) if v is not None)
            graph.add_edges_from([(source, target, dict(known))])
        if self.crs is not None:
            graph.graph["crs"] = self.crs.to_string()
        return graph

    def to_geopandas(self, layer: str | None = None) -> GeoDataFrame:
        """The "edges", the "vertices" or all, in the graph's reference system. Needs `geo`."""
        return outlets().to_geopandas(self, layer)

    def to_frame(self) -> pd.DataFrame:
        """A pandas data frame with a row for each edge: `source`, `target` and `weight`.

        A minor also has its edges' `true_distance`, if its weights are fitted, and what they carry.
        """
        import pandas as pd

        return pd.DataFrame(edge_columns(self))


def network(graph: Graph) -> Network:
    """The arrays on which routes are measured."""
    return graph._network


def two_way(graph: Graph) -> Adjacency:
    """The arrays on which clusters grow: direction and closed vertices are ignored."""
    return graph._network.two_way


def details(graph: Graph) -> Details:
    return graph._details


def listing(graph: Graph) -> Listing:
    return graph._details.listing or Listing.of(graph._network)


def with_network(graph: Graph, arrays: Network) -> Graph:
    """`graph` with other weights, directions or closed vertices."""
    return replace(graph, _network=arrays)


def with_details(graph: Graph, **changes: Any) -> Graph:
    return replace(graph, _details=replace(graph._details, **changes))


def edge_columns(graph: Graph) -> dict[str, Sequence[Any]]:
    """Each edge once: the names of its two ends, its weight, and the values that we gave it."""
    tails, heads, weights = graph._network.edges()
    ends = {"source": graph.names[tails], "target": graph.names[heads]}
    return {**ends, "weight": weights.tolist(), **own_edge_columns(graph)}


def own_edge_columns(graph: Graph) -> dict[str, Sequence[Any]]:
    """A minor's true distances and carried values, in the order of its edges."""
    listed = graph._details.listing
    return _plain(listed.columns) if graph._derived and listed else {}


def own_vertex_columns(graph: Graph) -> dict[str, Sequence[Any]]:
    """What a minor's vertices carry."""
    return _plain(graph._details.vertex_columns) if graph._derived else {}


def _plain(columns: Columns) -> dict[str, Sequence[Any]]:
    """Python's own numbers, with None for NaN, under titles that hide none of the outputs'."""
    return {
        f"carried_{title}" if title in _OUR_TITLES else title: [
            None if value != value else value for value in np.asarray(values).tolist()
        ]
        for title, values in columns.items()
    }


def graph_on(graph: Graph, vertices: Ints, arrays: Network, terminal_count: int) -> Graph:
    """A new graph on some of `graph`'s vertices, of which the first few are its terminals."""
    names = Names(graph.names[vertices])
    return replace(
        graph,
        _network=arrays.closing(graph._network.is_closed(vertices)),
        names=names,
        coordinates=None if graph.coordinates is None else frozen(graph.coordinates[vertices]),
        terminals=tuple(names[:terminal_count]),
        root=None,
        _details=Details(files=graph._details.files),
        _derived=True,
    )
