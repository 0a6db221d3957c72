"""A graph's own columns, for the options that name one after it has been read."""

from typing import Any

import numpy as np

from ..._errors import InputError, did_you_mean, shown
from ..._graph.graph import Graph, details, listing
from ..._runtime.arrays import Bools, Floats
from ..filters.matching import conditions, matching
from ..records.columns import find_column
from ..records.kept import Kept
from ..records.table import table_of_columns


def edge_columns(graph: Graph) -> Kept:
    """A value for each row of the graph's listing."""
    rows = listing(graph)
    return Kept.of(len(rows.tails), rows.columns, "the edges")


def vertex_columns(graph: Graph) -> Kept:
    return Kept.of(graph.vertex_count, details(graph).vertex_columns, "the vertices")


def column_named(columns: Kept, name: object) -> str | None:
    """The column that the user means, whatever its case and punctuation."""
    names = list(columns)
    found = None if str(name).isdigit() and name not in columns else find_column(names, name)
    return None if found is None else names[found]


def edge_values(graph: Graph, name: str, option: str) -> list[Any]:
    columns = edge_columns(graph)
    return columns[_required(columns, name, "edges", option)]


def edge_numbers(graph: Graph, name: str, option: str) -> Floats:
    columns = edge_columns(graph)
    return columns.numbers(_required(columns, name, "edges", option))


def vertex_values(graph: Graph, name: str, option: str) -> list[Any]:
    columns = vertex_columns(graph)
    return columns[_required(columns, name, "vertices", option)]


def vertex_numbers(graph: Graph, name: str, option: str) -> Floats:
    columns = vertex_columns(graph)
    return columns.numbers(_required(columns, name, "vertices", option))


def edges_matching(graph: Graph, where: object, option: str) -> Bools:
    """Which rows of the graph's listing have, in each column, one of the values asked for."""
    matches = np.ones(len(listing(graph).tails), bool)
    for name, wanted in conditions(where, option).items():
        table = table_of_columns("the edges", {name: edge_values(graph, name, option)})
        matches &= matching([(table, 0)], wanted, option)[0]
    return matches


def _required(columns: Kept, name: str, owners: str, option: str) -> str:
    if (found := column_named(columns, name)) is None:
        raise InputError(
            f"the {owners} have no column or attribute {shown(name)}.{did_you_mean(name, columns)} "
            f"They have: {', '.join(map(shown, list(columns)[:20])) or 'none'}. Correct "
            f"--{option} ({option}= in Python)."
            + (" A table given as --vertices adds more." if owners == "vertices" else "")
        )
    return found
