"""Graphs with attributes on their vertices and edges: NetworkX's four kinds, and GraphML."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ..._errors import shown
from ..._runtime.arrays import Ints, ints
from ..build.edges import EdgeList
from ..geometry.geometry import is_geographic
from ..records.table import Table, table_of_records
from ..roles.columns import Choices
from ..roles.from_table import attributes_of, geometries_of, places_of
from ..roles.weights import choose_weights


def edges_of_networkx(graph: Any, choices: Choices) -> EdgeList:
    names = list(graph)
    positions = {name: position for position, name in enumerate(names)}
    listed = list(graph.edges(data=True))
    ends = ints([positions[name] for edge in listed for name in edge[:2]]).reshape(-1, 2)
    vertices = table_of_records(
        "the graph",
        [data for _, data in graph.nodes(data=True)],
        lambda v: f"vertex {shown(names[v])}",
    )
    edges = table_of_records(
        "the graph",
        [edge[2] for edge in listed],
        lambda e: f"the edge from {shown(listed[e][0])} to {shown(listed[e][1])}",
    )
    crs = graph.graph.get("crs")
    return attributed_edges(names, ends, vertices, edges, choices, graph.is_directed(), crs)


def attributed_edges(
    names: Sequence[Hashable],
    ends: Ints,
    vertices: Table,
    edges: Table,
    choices: Choices,
    directed: bool,
    crs: object,
) -> EdgeList:
    """`vertices` has a row for each of `names`, and `edges` one for each pair of `ends`."""
    weight, weights = choose_weights(edges, choices)
    coordinates, geographic, used = places_of(vertices)
    if geographic is None:
        geographic = is_geographic(crs)
    elif is_geographic(crs) is False and {"x", "y"} <= set(vertices.header):
        # A projected OSMnx graph keeps lon and lat too, but draws its edges in x and y.
        used = vertices.header.index("x"), vertices.header.index("y")
        coordinates, geographic = np.column_stack(list(map(vertices.numbers, used))), False
    return EdgeList(
        names,
        ends[:, 0],
        ends[:, 1],
        weights,
        directed=directed,
        place=edges.place,
        weight=weight,
        coordinates=coordinates,
        geographic=geographic,
        attributes=attributes_of(vertices, used),
        shapes=geometries_of(edges),
    )
