"""`summary.json`: the figures of a result. The command prints the same object.

Within one `format_version`, keys may be added, but none is removed or changes its meaning.
"""

import json
import math
from collections.abc import Iterator
from functools import singledispatch
from typing import Any

from ..._clustering.on_graphs.decompose import Decomposition
from ..._clustering.on_graphs.partition import Partition
from ..._clustering.on_points.assign import Assignment
from ..._errors import InputError
from ..._graph.annotations import has_own_names
from ..._graph.graph import Graph, details, network, own_edge_columns, own_vertex_columns
from ..._graph.terminals import Sites, site_points
from ..._labeling.result import Labeling
from ..._reduction.result import Reduction
from ..._version import VERSION

#: What a reader of format 1 would misread has format 2: direction, closed vertices, or a minor
#: that its clusters alone do not give.
FORMAT_VERSIONS = 1, 2
Summary = dict[str, Any]
_MEASURED = (
    "distortion",
    "mean_stretch",
    "least_stretch",
    "greatest_stretch",
    "mean_error",
    "total_stretch",
)


def summary_of(result: Any, *, audit: bool = True) -> Summary:
    """Plain values, with names as text. Without `audit`, a reduction's stretches are None."""
    summary = heading(getattr(result, "graph", None)) | _figures(result)
    if isinstance(result, Reduction):
        summary |= about_stretches(result, audit)
        columns = [*own_edge_columns(result.minor), *own_vertex_columns(result.minor)]
        summary["carried"] = [name for name in dict.fromkeys(columns) if name != "true_distance"]
        summary["dropped_edges"] = result.dropped_edges
        if result.fitted or result.dropped_edges:
            summary["format_version"] = 2
        summary["terminal_names"] = list(map(str, result.terminals))
        summary["junction_names"] = list(map(str, result.junctions))
    return summary | about_sites(getattr(result, "sites", None), getattr(result, "graph", None))


def summary_text(summary: Summary) -> Iterator[str]:
    """Strict JSON, with a line for each key."""
    lines = (f'  "{key}": {json.dumps(_strict(value))}' for key, value in summary.items())
    yield "{\n" + ",\n".join(lines) + "\n}\n"


def heading(graph: Graph | None) -> Summary:
    summary: Summary = {"format_version": 1, "version": VERSION}
    if graph is not None:
        summary["vertices"], summary["edges"] = graph.vertex_count, graph.edge_count
        summary["weight"] = None if graph.weight is None else str(graph.weight)
        summary["geographic"] = graph.geographic
        summary["crs"] = None if graph.crs is None else graph.crs.to_string()
        summary["directed"], summary["no_through"] = (
            graph.directed,
            list(map(str, graph.no_through)),
        )
        summary["input"] = details(graph).report.as_dict()
        summary["format_version"] = 1 if network(graph).plain else 2
    return summary


def about_sites(sites: Sites | None, graph: Graph | None) -> Summary:
    if sites is None or (sites.moves is None and not has_own_names(sites)):
        return {}
    moves = [None] * len(sites) if sites.moves is None else list(map(float, sites.moves))
    listed = zip(sites.names, sites.vertices, moves, strict=True)
    rows: list[Summary] = [{"name": str(n), "vertex": str(v), "move": m} for n, v, m in listed]
    if sites.moves is None:
        return {"longest_move": None, "sites": rows}
    figures = {"longest_move": float(max(sites.moves, default=0)), "snap": "vertex"}
    figures["moves_in_metres"] = graph is not None and graph.geographic
    if graph is not None and is_placed(graph) and (points := site_points(sites)) is not None:
        figures |= {"snap": "edge", "format_version": 2}
        rows = [row | {"x": x, "y": y} for row, (x, y) in zip(rows, points.tolist(), strict=True)]
    return figures | {"sites": rows}


def is_placed(graph: Graph) -> bool:
    return details(graph).hosts is not None


@singledispatch
def _figures(result: object) -> Summary:
    """What is particular to a kind of result, beginning with the `job` that makes it."""
    raise InputError(f"a {type(result).__name__} has no summary. Give a result, as from reduce.")


@_figures.register
def _(result: Reduction) -> Summary:
    return {
        "job": "reduce",
        **about_minor(result),
        "unassigned": int((result.labels < 0).sum()),
        "method": result.method,
        "seed": result.seed,
        "interrupted": result.interrupted,
        **({} if result.dimension is None else {"dimension": result.dimension}),
    }


@_figures.register
def _(result: Partition) -> Summary:
    own = {"job": "partition", "connected": result.connected, "distance": result.distance}
    return (
        own | ({"towards": result.towards} if result.graph.directed else {}) | _about_draw(result)
    )


@_figures.register
def _(result: Assignment) -> Summary:
    own = {"job": "assign", "points": len(result.names), "metric": result.metric}
    return own | _about_draw(result)


@_figures.register
def _(result: Decomposition) -> Summary:
    return {
        "job": "decompose",
        "clusters": len(result.centres),
        "cut_edges": result.cut_edges,
        "diameter": result.diameter,
        "seed": result.seed,
    }


@_figures.register
def _(result: Labeling) -> Summary:
    return {
        "job": "label",
        "terminals": len(set(result.terminals)),
        "unassigned": int((result.labels < 0).sum()),
        "method": result.method,
        "seed": result.seed,
        "interrupted": result.interrupted,
        "cost": result.cost,
        "lower_bound": result.lower_bound,
        "gap": result.gap,
        "proof": result.proof,
        "label_names": list(map(str, dict.fromkeys(result.label_names))),
    }


def _about_draw(result: Partition | Assignment) -> Summary:
    return {
        "terminals": len(set(result.terminals)),
        "unassigned": int((result.labels < 0).sum()),
        "method": result.method,
        "seed": result.seed,
        "dimension": result.dimension,
        "terminal_names": list(map(str, dict.fromkeys(result.terminals))),
        "order": result.order.tolist(),
        "magnitudes": result.magnitudes.tolist(),
    }


def about_minor(result: Reduction) -> Summary:
    return {
        "terminals": len(result.terminals),
        "junctions": len(result.junctions),
        "minor_edges": result.minor.edge_count,
    }


def about_stretches(result: Reduction, audit: bool = True) -> Summary:
    trips = None if result.demand is None else float(result.demand.sum())
    pair = result.worst_pair if audit else None
    return {
        "fitted": result.fitted,
        "demand": trips,
        **{name: getattr(result, name) if audit else None for name in _MEASURED},
        "worst_pair": pair and list(map(str, pair)),
    }


def _strict(value: Any) -> Any:
    """JSON has no infinity. Python's float() and JavaScript's Number() both read this text."""
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_strict, value))
    return "Infinity" if isinstance(value, float) and value == math.inf else value
