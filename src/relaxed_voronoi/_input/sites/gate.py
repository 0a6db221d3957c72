"""The one gate for the `terminals` argument of a call."""

from typing import Any

from ..._graph.graph import Graph
from ..._graph.terminals import Terminals, as_terminals


def graph_terminals(graph: Graph, terminals: Any) -> Terminals:
    """Check the `terminals` argument of a call. None stands for those that the graph declares."""
    return as_terminals(graph.names, graph.terminals if terminals is None else terminals)
