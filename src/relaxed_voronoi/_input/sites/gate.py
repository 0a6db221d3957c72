"""The one gate for the `terminals` argument of a call."""

from typing import Any

from ..._graph.graph import Graph
from ..._graph.terminals import Terminals, as_terminals
from .place import graph_and_terminals
from .terminals import is_tabular, read_terminals


def with_sites(graph: Graph, terminals: Any) -> tuple[Graph, Any]:
    """For a call that can go on with a larger graph: sites go to edges if the format implies it."""
    if is_tabular(terminals):
        return graph_and_terminals(graph, terminals, snap=None)
    return graph, terminals


def graph_terminals(graph: Graph, terminals: Any, noun: str = "terminal") -> Terminals:
    """Check the `terminals` argument of a call. None stands for those that the graph declares."""
    if is_tabular(terminals):
        terminals = read_terminals(terminals, graph)
    return as_terminals(graph.names, graph.terminals if terminals is None else terminals, noun)
