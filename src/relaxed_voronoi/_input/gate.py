"""The one gate: whatever a caller gives as a graph passes through here."""

import sys
from collections.abc import Hashable, Iterable
from typing import Any

from .._errors import InputError, shown
from .._graph.graph import Graph
from .build.direction import with_direction
from .build.edges import EdgeList, build_graph, settle_weights
from .geometry.from_lines import edges_of_rows
from .readers.from_frame import frame_table
from .readers.from_networkx import edges_of_networkx
from .readers.from_scipy import graph_from_scipy
from .roles.columns import Choices
from .roles.from_table import ends_of_shapes


def as_graph(
    obj: Any,
    *,
    weight: str | None = None,
    source: str | None = None,
    target: str | None = None,
    default_weight: float | None = None,
    directed: bool | None = None,
    no_through: Iterable[Hashable] | None = None,
) -> Graph:
    """Make a `Graph` of a SciPy sparse matrix, a NetworkX graph or a data frame of edges.

    Names are kept, and `obj` is never changed. Parallel edges keep the lightest, loops are
    dropped, zero weights are edges, and directed input is read as undirected. Each change comes
    with an `InputWarning`.

    Parameters
    ----------
    weight
        The edge attribute or column that holds the weights, or "none" to count every edge as 1.
        By default it is found by its name: `weight`, `length`, `distance`, `cost` or `time`.
    source, target
        A data frame's columns for the two ends, if they do not have the usual names.
    default_weight
        The weight of each edge that has none. Without it, such an edge is an error.

    Examples
    --------
    >>> from scipy.sparse import csr_array
    >>> as_graph(csr_array([[0, 2.5], [2.5, 0]]))
    <Graph: 2 vertices, 1 edge>
    """
    choices = Choices(weight, source, target, default_weight)
    return with_direction(_graph_of(obj, choices, directed), directed, no_through)


def _graph_of(obj: Any, choices: Choices, directed: bool | None) -> Graph:
    weight = choices.weight
    if isinstance(obj, Graph):
        if weight not in (None, obj.weight):
            raise InputError(
                f"this Graph has its weights already. To use {shown(weight)}, pass weight= to the "
                "call that made it."
            )
        return obj
    # An object can only come from a library that is already imported.
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(obj):
        if weight is not None:
            raise InputError(f"a matrix has no attribute {shown(weight)}. Leave out weight=.")
        return graph_from_scipy(obj, directed)
    edges = _edges_of(obj, choices)
    settle_weights([edges], choices)
    return build_graph(edges, directed)


def _edges_of(obj: Any, choices: Choices) -> EdgeList:
    if (networkx := sys.modules.get("networkx")) and isinstance(obj, networkx.Graph):
        return edges_of_networkx(obj, choices)
    if table := frame_table(obj):
        edges = edges_of_rows(table, choices)
        if edges.coordinates is None:
            edges.coordinates = ends_of_shapes(edges)
        return edges
    raise InputError(
        f"a {type(obj).__name__} is not a graph. Give a Graph, a SciPy sparse matrix, a NetworkX "
        "graph or a data frame of edges. For a file, call read_graph; for a dense array, "
        "scipy.sparse.csr_array."
    )
