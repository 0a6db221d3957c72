"""A result as a table and as a graph with attributes: what every way out starts from.

A result is anything with `clusters`, by vertex name. It may have `graph`, `sites` and `minor`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import InputError
from .._outlets import InteractiveMap, outlets
from .graph import Graph, network, own_vertex_columns
from .names import Names
from .terminals import Sites

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from geopandas import GeoDataFrame

#: A value for each vertex, by position; None where there is none.
Columns = dict[str, Sequence[Any]]


class Annotated:
    """Gives a result its ways out to pandas, GeoPandas, NetworkX, a browser and pickle."""

    def __getstate__(self) -> dict[str, Any]:
        """Neither the cached view by name nor a Dask client can be pickled."""
        return {k: v for k, v in vars(self).items() if k not in ("clusters", "_client")}

    def to_frame(self) -> pd.DataFrame:
        """A pandas data frame with a row for each vertex, in order.

        Its columns are `vertex` and `cluster`; `site` where the terminals have names of their
        own; `no_through` where vertices are closed; and what the kept vertices carry. A vertex
        without a cluster has a missing value.
        """
        import pandas as pd

        # With one value missing, pandas would turn whole numbers into floats.
        return pd.DataFrame(
            {
                title: pd.Series(values, dtype=object if None in values else None)
                for title, values in vertex_table(self).items()
            }
        )

    def to_networkx(self) -> nx.Graph:
        """A `networkx.Graph` or `DiGraph`, with `site` where terminals have their own names.

        For a reduction it is the minor, with each vertex's `kind` and `cluster_size`, and what
        was carried. Otherwise it is the whole graph, with each vertex's `cluster`.
        """
        graph, columns = annotated_graph(self)
        result = graph.to_networkx()
        for title, values in columns.items():
            for name, value in zip(graph.names, values, strict=True):
                if value is not None:
                    result.nodes[name][title] = value
        return result

    def to_geopandas(self, layer: str | None = None) -> GeoDataFrame:
        """The features of a map, in the graph's reference system. Needs the `geo` extra.

        `layer` is "edges", "terminals", "junctions", "vertices" or "sites"; or, for a partition,
        "streets" or "areas". Without it, all come in one frame, with a column `kind`.
        """
        return outlets().to_geopandas(self, layer)

    def explore(self, *, audit: bool = True) -> InteractiveMap:
        """An interactive map, which a notebook shows and `save(path)` writes as one HTML file.

        With `audit`, that of a reduction lists the worst pairs.
        """
        return outlets().explore(self, audit)


def has_own_names(sites: object) -> bool:
    """Whether these terminals are `Sites` whose names say more than their vertices' do."""
    return isinstance(sites, Sites) and list(map(str, sites.names)) != list(map(str, sites))


def site_names(result: Any) -> dict[Any, str]:
    """Each terminal's vertex name, mapped to the names of the sites there, joined by "; "."""
    sites = getattr(result, "sites", None)
    if sites is None or not has_own_names(sites):
        return {}
    names = result.graph.names if hasattr(result, "graph") else Names(list(result.clusters))
    found: dict[Any, dict[str, None]] = {}
    for site, vertex in zip(sites.names, sites.vertices, strict=True):
        found.setdefault(names[names.position(vertex)], {})[str(site)] = None
    return {vertex: "; ".join(own) for vertex, own in found.items()}


def cluster_columns(result: Any) -> Columns:
    """`vertex`, `cluster` and perhaps `site`, for every vertex or point."""
    clusters = list(result.clusters.values())
    columns: Columns = {"vertex": list(result.clusters), "cluster": clusters}
    if sites := site_names(result):
        columns["site"] = list(map(sites.get, clusters))
    return columns


def vertex_table(result: Any) -> Columns:
    """`cluster_columns`, with who is closed, and what each kept vertex carries in its own row."""
    columns = cluster_columns(result)
    if hasattr(result, "graph") and len(closed := network(result.graph).closed):
        columns["no_through"] = closed.tolist()
    for title, values in (
        own_vertex_columns(result.minor).items() if hasattr(result, "minor") else ()
    ):
        spread = np.full(len(result.labels), None)
        spread[result.kept] = list(values)
        columns[title] = spread.tolist()
    return columns


def annotated_graph(result: Any) -> tuple[Graph, Columns]:
    """A reduction's minor, or another result's whole graph, with what we know of its vertices."""
    if isinstance(result, Graph):
        return result, {}
    if not hasattr(result, "graph"):
        raise InputError("points have no edges, so they make no graph. Use to_frame().")
    if not hasattr(result, "minor"):
        columns = cluster_columns(result)
        del columns["vertex"]
        return result.graph, columns
    sizes = np.bincount(result.labels + 1, minlength=len(result.kept) + 1)[1:]
    columns = {
        "kind": ["terminal"] * len(result.terminals) + ["junction"] * len(result.junctions),
        "cluster_size": sizes.tolist(),
    }
    if sites := site_names(result):
        columns["site"] = list(map(sites.get, result.minor.names))
    return result.minor, columns
