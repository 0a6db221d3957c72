"""GeoJSON: each edge along its real route, and each vertex with its cluster."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from ..._errors import InputError, counted, notice
from ..._graph.annotations import Columns, annotated_graph, cluster_columns
from ..._graph.courses import course
from ..._graph.graph import Graph, network
from ..._paths.pairs import Paths
from ..._reduction.result import Reduction
from .spelling import spelled

_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def check_geojson(graph: Graph) -> None:
    if graph.coordinates is None:
        raise InputError(
            "GeoJSON needs coordinates, and the graph has none. Add a file of them with "
            "--vertices (vertices= in Python), or write GraphML."
        )


def geojson(result: Any) -> Iterator[str]:
    graph = getattr(result, "graph", result)
    if not graph.geographic:
        notice(
            "the GeoJSON holds the graph's own coordinates, which are not longitude and latitude: "
            "set the layer's reference system in your GIS"
        )
    yield '{"type":"FeatureCollection","features":['
    separator = "\n"
    for features in (_edges(result, graph), _vertices(result, graph)):
        for feature in features:
            yield separator + feature
            separator = ",\n"
    yield "\n]}\n"


def _edges(result: Any, graph: Graph) -> Iterator[str]:
    shown, columns = annotated_graph(result)
    names, paths = spelled(shown.names), Paths(network(graph))
    reduced = isinstance(result, Reduction)
    sites = columns.get("site") if reduced else None
    for u, v, weight in zip(*(array.tolist() for array in network(shown).edges()), strict=True):
        properties = {"kind": "edge", "source": names[u], "target": names[v], "weight": weight}
        if sites:
            properties |= {"source_site": sites[u], "target_site": sites[v]}
        route = [u, v]
        if reduced:
            first, last = result.kept[route].tolist()
            route = paths.between(first, last)
        points = course(graph, route).tolist()
        yield _feature(
            "LineString", _encode(points) if len(points) > 1 else None, _encode(properties)
        )


def _vertices(result: Any, graph: Graph) -> Iterator[str]:
    assert graph.coordinates is not None
    columns: Columns = {} if result is graph else cluster_columns(result)
    columns.pop("vertex", None)
    kinds = dict.fromkeys(getattr(result, "junctions", ()), "junction")
    kinds |= dict.fromkeys(getattr(result, "terminals", ()), "terminal")
    known = np.isfinite(graph.coordinates.sum(axis=1))
    if unplaced := int(np.count_nonzero(~known)):
        notice(
            f"the GeoJSON has no geometry for {counted(unplaced, 'vertex', 'vertices')} without "
            "coordinates"
        )

    @cache  # All members of a cluster share these, and encoding takes most of the time.
    def shared(*row: Any) -> str:
        texts = (None if value is None else str(value) for value in row)
        return _encode(dict(zip(["kind", *columns], texts, strict=True)))[:-1]

    points = (f"[{x},{y}]" for x, y in zip(*graph.coordinates.T.tolist(), strict=True))
    starts = map(shared, (kinds.get(name, "vertex") for name in graph.names), *columns.values())
    for start, name, point, placed in zip(starts, spelled(graph.names), points, known, strict=True):
        yield _feature("Point", point if placed else None, f'{start},"vertex":{_encode(name)}}}')


def _feature(kind: str, coordinates: str | None, properties: str) -> str:
    geometry = "null" if coordinates is None else f'{{"type":"{kind}","coordinates":{coordinates}}}'
    return f'{{"type":"Feature","properties":{properties},"geometry":{geometry}}}'
