"""Newick, with a line for each tree of a forest."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from ..._errors import InputError
from ..._graph.annotations import annotated_graph
from ..._graph.graph import Graph, two_way
from ..._reduction.result import Reduction
from .spelling import spelled


def check_newick(graph: Graph) -> None:
    from scipy.sparse.csgraph import connected_components

    trees = connected_components(graph.to_scipy(), directed=False, return_labels=False)
    if graph.edge_count != graph.vertex_count - trees:
        raise InputError("Newick holds trees only, and the graph has a cycle. Write GraphML.")


def newick(result: Any) -> Iterator[str]:
    """The root is the graph's first vertex or, in a minor, the vertex that absorbed it."""
    graph, columns = annotated_graph(result)
    labels, first = spelled(graph.names), 0
    if isinstance(result, Reduction):
        check_newick(graph)  # An audit's disconnected clusters can close a cycle in a tree.
        first = max(0, int(result.labels[0]))
        if "site" in columns:
            labels = _with_sites(labels, list(columns["site"]))
    starts, heads, weights = (array.tolist() for array in two_way(graph))
    seen = [False] * len(labels)
    for root in [first, *range(len(labels))] if labels else []:
        # The stack holds text to emit, and vertices with the text that follows their label.
        stack: list[str | tuple[int, str]] = [] if seen[root] else [(root, ";\n")]
        pieces = []
        while stack:
            if isinstance(top := stack.pop(), str):
                pieces.append(top)
                continue
            u, after = top
            seen[u] = True
            arcs = [arc for arc in range(starts[u], starts[u + 1]) if not seen[heads[arc]]]
            pieces.append("(" * bool(arcs))
            stack.append(_quoted(labels[u]) + after)
            for arc in reversed(arcs):
                stack.append((heads[arc], f":{weights[arc]!r}{')' if arc == arcs[-1] else ','}"))
        yield "".join(pieces)


def _with_sites(names: list[str], sites: list[str | None]) -> list[str]:
    """A site's own name stands for its vertex. Where that would be ambiguous, both stand."""
    uses = Counter(site or name for name, site in zip(names, sites, strict=True))
    return [
        name if not site else site if uses[site] == 1 else f"{site} ({name})"
        for name, site in zip(names, sites, strict=True)
    ]


def _quoted(label: str) -> str:
    # Outside quotes, an underscore stands for a space.
    return label if re.fullmatch(r"[A-Za-z0-9.]+", label) else "'" + label.replace("'", "''") + "'"
