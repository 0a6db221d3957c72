"""The one gate: whatever a caller gives as a graph passes through here."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .._errors import InputError, recording, shown
from .._graph.graph import Graph, Name, details, with_details
from .._graph.report import Report
from .build.direction import with_direction
from .formats import OBJECTS, reader
from .readers import from_frame
from .records.request import Request
from .steps import graph_of

if TYPE_CHECKING:
    from pyproj import CRS

    from .._graph.types import GraphLike, Where


def as_graph(
    obj: GraphLike,
    *,
    weight: str | None = None,
    source: str | None = None,
    target: str | None = None,
    default_weight: float | None = None,
    directed: bool | None = None,
    no_through: Iterable[Name] | None = None,
    where: Where | None = None,
    mode: str | None = None,
    speed: str | float | None = None,
    crs: str | int | CRS | None = None,
    join_within: float | None = None,
) -> Graph:
    """Make a `Graph` of a matrix, another library's graph or model, a data frame, or arrays.

    Names are kept, and `obj` is never changed. Routes take the lightest of parallel edges, loops
    are dropped, zero weights are edges, and what is out of service is left out. Each change comes
    with an `InputWarning`, as does a column that would change distances and was not used.

    Parameters
    ----------
    obj
        A SciPy sparse matrix; a graph of NetworkX, igraph or rustworkx; a model of PyPSA,
        pandapower or WNTR; a DendroPy tree; a data frame of edges; OSMnx's `(nodes, edges)`; or
        the arrays `(tails, heads)` or `(tails, heads, weights)`. Of a `Graph`, only `directed` and
        `no_through` can be changed.
    weight
        The edge attribute or column that holds the weights, or "none" to count every edge as 1.
        By default it is found by its name: `weight`, `length`, `distance`, `cost` or `time`.
    source, target
        A data frame's columns for the two ends, if they do not have the usual names.
    default_weight
        The weight of each edge that has none. Without it, such an edge is an error.
    directed
        True keeps one-way edges and the vertices that the input closes. A matrix's entry (u, v)
        leads from u to v, and so does a row, unless a column such as `oneway` says otherwise.
        False drops both, without a notice. By default, matrices, NetworkX graphs and tables are
        two-way, and igraph and rustworkx keep their direction.
    no_through
        More vertices at which a route may start or end, but through which none passes.
    where
        Keep the edges that have, in each of these columns, this value or one of these values.
        Naming a column of status replaces the usual choice by it.
    mode
        Keep the edges that are open to "drive", "bike" or "walk".
    speed
        A column or a number by which lengths are divided. No unit is converted.
    crs
        The reference system of coordinates that state none, such as "EPSG:25832".
    join_within
        Join the ends of lines that miss each other by up to this many metres.

    Examples
    --------
    >>> from scipy.sparse import csr_array
    >>> as_graph(csr_array([[0, 2.5], [2.5, 0]]))
    <Graph: 2 vertices, 1 edge>
    >>> as_graph((["a", "b"], ["b", "c"], [1, 2]), directed=True, no_through=["a"])
    <Graph: 3 vertices, 2 directed edges, 1 closed>
    """
    request = Request(
        weight,
        source,
        target,
        default_weight,
        directed=directed,
        no_through=no_through,
        where=where,
        mode=mode,
        speed=speed,
        crs=crs,
        join_within=join_within,
    )
    if isinstance(obj, Graph):
        return _changed(obj, request)
    module = _reader_of(obj)
    if not request.options() and hasattr(module, "canonical") and (graph := module.canonical(obj)):
        return with_direction(graph, directed, no_through)
    report = Report()
    with recording(report.notices):
        return graph_of(module.convert(obj, request), request, report)


def _changed(graph: Graph, request: Request) -> Graph:
    used = details(graph).report.options
    for name, value in request.options().items():
        fits = value == used.get(name) or (name == "weight" and value == graph.weight)
        if not fits and name not in ("source", "target", "default_weight"):
            raise InputError(
                f"this Graph has its {'weights' if name == 'weight' else 'edges'} already. To use "
                f"{shown(value)}, pass {name}= to the call that made it."
            )
    changed = with_direction(graph, request.directed, request.no_through)
    if request.directed and "direction" in (report := details(graph).report).unused:
        return with_details(changed, report=report.having_used("direction"))
    return changed


def _reader_of(obj: object) -> Any:
    # An object can only come from a library that is already imported.
    for (library, kind), module in OBJECTS.items():
        if isinstance(obj, getattr(sys.modules.get(library), kind, ())):
            return reader(module)
    return from_frame
