"""The data from which the scripts in `assets` draw a result. Users' names are plain text in it."""

from base64 import b64encode
from collections.abc import Collection
from dataclasses import replace
from importlib.resources import files
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ..._clustering.on_graphs.partition import Partition
from ..._errors import InputError, number
from ..._graph.courses import Shapes, course
from ..._graph.graph import Graph, Name, listing, network, two_way, with_details
from ..._graph.terminals import site_points
from ..._paths.pairs import Paths
from ..._reduction.result import Reduction
from ..._runtime.arrays import Ints
from ..pictures.canvas import FAINT, INK, REDUCED_ROUTE, TRUE_ROUTE
from ..pictures.clusters import image_colours
from ..pictures.colours import colour_of
from ..pictures.ground import Ground
from ..pictures.layout import layout
from ..pictures.scene import figures_of, has_places, image_of, worst_trips
from ..plane import Plane
from ..subject import Subject
from .features import Atlas, Features, picked

_WORST_PAIRS = 20
#: A scale bar would mislead on a map that reaches more degrees north and south of its middle.
_TRUE_TO_SCALE = 4
#: The scripts say these in their own way.
_SAID = {"kind", "cluster", "site", "directed", "no_through"}
_SAID |= {"source", "target", "source_site", "target_site"}

_Json = dict[str, Any]


def view_of(subject: Subject, audit: bool) -> _Json:
    graph, result = subject.graph, subject.result
    if graph.vertex_count == 0:
        raise InputError("the graph has no vertices, so there is nothing to draw.")
    view: _Json = {
        "weight": graph.weight or "weight",
        "directed": graph.directed,
        "inks": {"ink": INK, "faint": FAINT, "true": TRUE_ROUTE, "reduced": REDUCED_ROUTE},
        "labels": _packed(subject.labels, "i4"),
        "clusters": [subject.site_names.get(name, str(name)) for name in subject.clusters],
    }
    if (image := image_of(subject)) is not None:
        colours = list(map(colour_of, image_colours(image).tolist()))
        return view | {"image": image.shape, "colours": colours, "note": ""}
    view["note"] = _note(graph)
    if not (on_the_ground := has_places(graph)):
        subject = replace(subject, graph=(graph := _laid_out(graph)))
    assert graph.coordinates is not None
    atlas, plane = Atlas(subject, _as_text), Plane.of(graph)
    reach = np.nanmax(np.abs(graph.coordinates[:, 1] - plane.centre[1]))
    view |= {
        "metres": graph.geographic and bool(reach < _TRUE_TO_SCALE),
        "names": _as_text(graph.names),
        "places": _packed(plane.flat(graph.coordinates), "f4"),
        "colours": list(map(colour_of, Ground(graph, subject.labels).colours.tolist())),
        "closed": np.flatnonzero(network(graph).closed).tolist(),
        "marks": _marks(atlas),
        "streets": _streets(atlas, plane),
    }
    if on_the_ground and subject.sites and (stood := site_points(subject.sites)) is not None:
        went = graph.coordinates[list(map(graph.names.position, subject.sites))]
        view["moves"] = _packed(np.hstack([plane.flat(stood), plane.flat(went)]), "f4")
    if on_the_ground and isinstance(result, Partition):
        view["areas"] = _areas(atlas, plane)
    if isinstance(result, Reduction):
        tails, heads, _ = network(result.minor).edges()
        edges = atlas.layer("edges")
        view["edges"] = _lines(edges.shapes, plane, result.kept[tails], result.kept[heads])
        view["edges"]["facts"] = _facts(edges, view["weight"])
        if audit:
            view |= {"figures": figures_of(result), "pairs": _pairs(result, graph, plane)}
    return view


def _as_text(names: Collection[Name]) -> list[str]:
    """Nothing is read back from a page, so two names may be spelled alike."""
    return list(map(str, names))


def _note(graph: Graph) -> str:
    if not has_places(graph):
        return "The graph has no coordinates, so this is a layout of its distances."
    if graph.crs is not None:
        code = graph.crs.to_authority()
        return graph.crs.name + (f" ({':'.join(code)})" if code else "")
    return "Longitude and latitude" if graph.geographic else "No reference system is known."


def _laid_out(graph: Graph) -> Graph:
    straight = with_details(graph, listing=replace(listing(graph), lines=()))
    return replace(straight, coordinates=layout(two_way(graph)), geographic=False)


def _marks(atlas: Atlas) -> list[_Json]:
    """The terminals, then the junctions."""
    subject, captions = atlas.subject, atlas.subject.captions()
    vertices = np.append(subject.terminals[list(captions)], subject.junctions).astype(np.int64)
    names = [*captions.values(), *_as_text(subject.graph.names[subject.junctions])]
    sizes = np.bincount(subject.labels + 1)[subject.labels[vertices] + 1]
    rows = zip(
        vertices.tolist(), names, sizes.tolist(), _facts(atlas.vertices(vertices)), strict=True
    )
    marks = [
        {
            "vertex": vertex,
            "name": name,
            "junction": i >= len(captions),
            "size": size,
            "facts": facts,
        }
        for i, (vertex, name, size, facts) in enumerate(rows)
    ]
    if (sites := subject.sites) and sites.moves is not None:
        unit, at = " m" * subject.graph.geographic, {mark["vertex"]: mark for mark in marks}
        for name, vertex, move in zip(sites.names, sites.vertices, sites.moves, strict=True):
            mark = at[subject.graph.names.position(vertex)]
            who = "" if mark["name"] == str(name) else f"{name} "
            mark["facts"].append([f"{who}moved by", number(move) + unit])
    return marks


def _streets(atlas: Atlas, plane: Plane) -> _Json:
    streets, (rows, labels, _, lines) = atlas.streets, atlas.pieces
    view = _lines(lines, plane, streets.tails[rows], streets.heads[rows])
    view |= {"labels": _packed(labels, "i4")}
    view |= {way: _packed(getattr(streets, way)[rows], "f8") for way in ("along", "against")}
    if (names := listing(atlas.subject.graph).columns.get("name")) is not None:
        own = picked(list(names), streets.rows[rows])
        view["names"] = [name if isinstance(name, str) else "" for name in own]
    return view


def _areas(atlas: Atlas, plane: Plane) -> list[_Json]:
    """Outer rings run against the clock and holes with it, so all can be filled as one path."""
    areas = []
    for label, area in zip(atlas.subject.captions(), atlas.layer("areas").shapes, strict=True):
        rings = shapely.get_rings(shapely.get_parts(area)) if area else np.empty(0, object)
        areas.append({"label": label, **_lines(rings, plane)})
    return areas


def _pairs(result: Reduction, graph: Graph, plane: Plane) -> list[_Json]:
    return [
        {
            "ends": trip.ends,
            "stops": Paths(network(result.minor)).between(*trip.ends)[1:-1],
            "stretch": f"{trip.stretch:.3f}" if trip.stretch < np.inf else "\u221e",
            "true": f"true {number(trip.true_distance)}",
            "reduced": f"reduced {number(trip.reduced_distance)}"
            if trip.reduced_route
            else "no route",
            "trueRoute": _packed(plane.flat(course(graph, trip.true_route)), "f4"),
            "reducedRoute": _packed(plane.flat(course(graph, trip.reduced_route)), "f4"),
        }
        for trip in worst_trips(result, _WORST_PAIRS)
    ]


def _lines(lines: Shapes, plane: Plane, *ends: Ints) -> _Json:
    """All points end to end, where each line starts among them, and perhaps its two vertices."""
    starts = np.append(0, np.cumsum(shapely.get_num_coordinates(lines)))
    points = plane.flat(shapely.get_coordinates(lines))
    named = dict(zip(("tails", "heads"), (_packed(end, "i4") for end in ends), strict=False))
    return {"points": _packed(points, "f4"), "starts": _packed(starts, "i4"), **named}


def _facts(features: Features, weight: str = "weight") -> list[list[list[str]]]:
    """For each feature, the titles and values that it shows on hover."""
    facts: list[list[list[str]]] = [[] for _ in features.shapes]
    for column, values in features.columns.items():
        if column not in _SAID:
            title = weight if column == "weight" else column
            for own, value in zip(facts, values, strict=True):
                if value is not None:
                    own.append([title, number(value) if isinstance(value, float) else str(value)])
    return facts


def _packed(values: ArrayLike, kind: str) -> dict[str, str]:
    """An array's bytes take a third of the room of its digits, and load faster."""
    return {f"${kind}": b64encode(np.asarray(values).astype(f"<{kind}").tobytes()).decode()}


def asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text("utf-8")
