"""The parts that several files gave, as the edges of one graph."""

from bisect import bisect_right
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

import numpy as np

from ..._errors import InputError, counted, notice, shown
from .edges import EdgeList
from ..._graph.names import Names
from ..._runtime.arrays import Ints, ints
from ..records.parts import Part, VertexList


def combine(lists: Sequence[EdgeList], tables: Sequence[VertexList]) -> EdgeList:
    """Join the parts at vertices whose names are spelled alike."""
    if len(lists) == 1 and not tables:
        return lists[0]
    names, positions = _shared_names(lists, tables)
    edges = replace(lists[0], names=names) if len(lists) == 1 else _joined(lists, positions, names)
    edges.coordinates, edges.geographic = None, None
    attributes: dict[str, Any] = {}
    parts: list[Part] = [*lists, *tables]
    for part, at in zip(parts, positions, strict=True):
        if part.geographic is not None or part.coordinates is not None:
            edges.geographic = edges.geographic if part.geographic is None else part.geographic
        if part.coordinates is not None:
            if edges.coordinates is None:
                edges.coordinates = np.full((len(names), 2), np.nan)
            known = ~np.isnan(part.coordinates).any(axis=1)
            edges.coordinates[at[known]] = part.coordinates[known]
        for name, values in part.attributes.items():
            column = attributes.setdefault(name, [None] * len(names))
            for position, value in zip(at.tolist(), values, strict=True):
                column[position] = value
    edges.attributes = attributes
    if edges.coordinates is not None and (lost := int(np.isnan(edges.coordinates[:, 0]).sum())):
        notice(f"found no coordinates for {counted(lost, 'vertex', 'vertices')}")
    return edges


def _shared_names(
    lists: Sequence[EdgeList], tables: Sequence[VertexList]
) -> tuple[Sequence[Hashable], list[Ints]]:
    """All names, and the position among them of each part's own."""
    numbering = lists[0].names
    if isinstance(numbering, range) and all(part.names == numbering for part in lists):
        same = [np.arange(len(numbering), dtype=np.int32)] * len(lists)
        return numbering, same + [_numbered(numbering, table) for table in tables]
    known: dict[str, int] = {}
    positions = []
    parts: list[Part] = [*lists, *tables]
    for part in parts:
        before = len(known)
        positions.append(ints([known.setdefault(n, len(known)) for n in map(str, part.names)]))
        if isinstance(part, VertexList) and before and 0 < len(part.names) == len(known) - before:
            raise InputError(
                f"{part.origin}: none of its vertices, such as {shown(part.names[0])}, is the end "
                f'of an edge, such as {shown(next(iter(known)))}. Name their column "id"; or, if '
                "these are edges, name the columns of their ends with --source and --target."
            )
    return list(known), positions


def _numbered(numbering: range, table: VertexList) -> Ints:
    if table.names == numbering:
        return np.arange(len(numbering), dtype=np.int32)
    names = Names(numbering)
    return ints([names.position(name, f"{table.origin}: vertex") for name in table.names])


def _joined(
    lists: Sequence[EdgeList], positions: list[Ints], names: Sequence[Hashable]
) -> EdgeList:
    starts = list(accumulate((len(part.tails) for part in lists), initial=0))
    used = {part.weight.casefold(): part.weight for part in lists if part.weight is not None}
    if len(used) > 1:
        raise InputError(
            f"the files have different weights: {', '.join(map(shown, used.values()))}. Give them "
            "one name and unit, or choose with --weight and --default-weight."
        )

    def place(edge: int) -> str:
        part = bisect_right(starts, edge) - 1
        return lists[part].where(edge - starts[part])

    placed = list(zip(lists, positions, strict=False))
    weights = [part.weights for part in lists if part.weights is not None]
    spelled = (lambda name: name) if isinstance(names, range) else str
    shapes = [part.shapes or [None] * len(part.tails) for part in lists]
    return EdgeList(
        names,
        np.concatenate([at[part.tails] for part, at in placed]),
        np.concatenate([at[part.heads] for part, at in placed]),
        np.concatenate(weights) if weights else None,
        directed=any(part.directed for part in lists),
        both_ways=np.concatenate([np.full(len(p.tails), p.directed is False) for p in lists]),
        closed=[spelled(name) for part in lists for name in part.closed],
        place=place,
        weight=next(iter(used.values()), None),
        terminals=list(dict.fromkeys(spelled(t) for part in lists for t in part.terminals)),
        shapes=[s for some in shapes for s in some] if any(part.shapes for part in lists) else (),
    )
