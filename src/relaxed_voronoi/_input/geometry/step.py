"""The fourth step: where vertices lie, where lines meet, and how long they are."""

from dataclasses import replace

import numpy as np

from ..._errors import notice, shown
from ..._graph.report import Report
from ..records.columns import plain
from ..records.edges import MEASURED, Edges, Vertices
from ..records.request import Request
from .joining import join
from .layers import Layer, bring_together
from .lines import Lines, coordinates_of_ends, lines_of, names_fit, require_lines, tips_of
from .places import places_of
from .ruler import Ruler


def locate(
    edges: list[Edges], vertices: list[Vertices], request: Request, report: Report
) -> tuple[list[Edges], list[Vertices]]:
    """Give all parts their coordinates in one system, and every edge its ends and its line."""
    if request.default_weight is not None and any(part.weight for part in edges):
        # Pumps beside pipes have no length, although they are drawn with one.
        drawn_only = plain(str(request.weight)) == MEASURED
        edges = [replace(part, measure=part.measure and drawn_only) for part in edges]
    drawings = list(map(lines_of, edges))
    placed = [
        (part, Layer(part.table.origin, places.points, places.system, places.likely_degrees))
        for part in vertices
        if (places := places_of(part.table))
    ]
    layers = [lines.layer for lines in drawings if lines] + [layer for _, layer in placed]
    system = bring_together(layers, request)
    for part, layer in placed:
        part.coordinates = layer.points
    ruler = Ruler(system, np.concatenate([np.empty((0, 2)), *(layer.points for layer in layers)]))
    loose = {}
    for number, (each, lines) in enumerate(zip(edges, drawings, strict=True)):
        if each.table.size and not _keeps_its_ends(each, lines, ruler):
            loose[number] = each, require_lines(each, lines)
        if lines:
            _mind_lengths(each, lines, ruler, report)
    if loose:
        named = [part for number, part in enumerate(edges) if number not in loose]
        joined = join(list(loose.values()), [*named, *vertices], ruler, request.join_within, report)
        found = dict(zip(loose, joined, strict=True))
        edges = [found.get(number, part) for number, part in enumerate(edges)]
    elif request.join_within is not None:
        notice("the edges name their ends, so --join-within has no lines to join")
    parts: list[Edges | Vertices] = [*edges, *vertices]
    for any_part in parts:
        any_part.crs, any_part.geographic = system
    return edges, vertices


def _keeps_its_ends(edges: Edges, lines: Lines | None, ruler: Ruler) -> bool:
    """If it does, it gets its coordinates, its lines and perhaps their lengths."""
    table = edges.table
    if edges.measure:
        require_lines(edges, lines)
    if edges.names is not None and (lines is None or np.isnan(lines.points[0, 0])):
        return True
    if edges.names is not None and lines is not None:
        courses = lines.whole(ruler)
        rows, tips = tips_of(courses)
        ends = np.column_stack([edges.tails[rows], edges.heads[rows]])
        coordinates = coordinates_of_ends(ends, tips, len(edges.names))
        # A plain table that has its own weights is taken at its word.
        layer = edges.measure or table.assumes_degrees or table.crs is not None
        if not (layer and edges.guessed_ends) or names_fit(ends, tips, coordinates):
            edges.coordinates = coordinates
            edges.lines = courses.lines(table.size) if len(edges.geometry) == 1 else ()
            if edges.measure:
                steps = ruler.steps(lines.points, lines.starts)
                edges.weight, edges.weights = MEASURED, lines.per_row(steps, table.size)
            return True
    if edges.guessed_ends:
        notice(
            f"{table.origin}: {table.listing(edges.guessed_ends)} do not tell where the lines meet,"
            " so joined them at shared points; to use these columns, give --source and --target"
        )
    return False


def _mind_lengths(edges: Edges, lines: Lines, ruler: Ruler, report: Report) -> None:
    """Say how the lines were measured, or that the weights were measured in a misleading unit."""
    origin, system = edges.table.origin, ruler.system
    scale = f"{system} makes them {ruler.scale:.3g} times as long"
    if edges.measure:
        unit = "in metres on the globe" if ruler.on_globe else "in the unit of their coordinates"
        reason = f", since {scale}" if ruler.on_globe and not system.geographic else ""
        notice(f"{origin}: the weights are the lengths of its lines, {unit}{reason}")
    elif ruler.on_globe and edges.weights is not None and edges.weight is not None:
        steps = np.hypot(*(lines.points[lines.starts + 1] - lines.points[lines.starts]).T)
        flat = lines.per_row(steps, edges.table.size)
        # Where only the ends are known, a weight is longer than its line by the bends.
        most = 1.005 if len(edges.geometry) == 1 or not system.geographic else 1.5
        ratios = edges.weights[flat > 0] / flat[flat > 0]
        if 2 * ((ratios > 0.995) & (ratios < most)).sum() > len(ratios):
            fault = "degrees" if system.geographic else f"a projection: {scale}"
            report.leave(
                "the lengths of the lines",
                "--weight geometry",
                f"{origin}: {shown(edges.weight)} is measured in {fault}; for metres, give "
                '--weight geometry (weight="geometry" in Python)',
            )
