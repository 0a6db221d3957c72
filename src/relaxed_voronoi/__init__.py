"""Shrink a network to the sites you care about, and know what that did to their distances."""

from importlib import import_module
from typing import TYPE_CHECKING

from ._outlets import connect
from ._version import VERSION

if TYPE_CHECKING:
    from ._clustering.expected import ExpectedDistortion as ExpectedDistortion
    from ._clustering.expected import expected_distortion as expected_distortion
    from ._clustering.on_graphs.decompose import Decomposition as Decomposition
    from ._clustering.on_graphs.decompose import decompose as decompose
    from ._clustering.on_graphs.partition import Partition as Partition
    from ._clustering.on_graphs.partition import partition as partition
    from ._clustering.on_points.assign import Assignment as Assignment
    from ._clustering.on_points.assign import assign as assign
    from ._errors import InputError as InputError
    from ._errors import InputWarning as InputWarning
    from ._example import example as example
    from ._graph.graph import Graph as Graph
    from ._graph.points import Points as Points
    from ._graph.terminals import Sites as Sites
    from ._input.gate import as_graph as as_graph
    from ._input.read import read_graph as read_graph
    from ._input.side.points import read_points as read_points
    from ._input.sites.place import place as place
    from ._input.sites.terminals import read_terminals as read_terminals
    from ._labeling.grid import grid as grid
    from ._labeling.label import label as label
    from ._labeling.result import Labeling as Labeling
    from ._output.pictures.charts import plot_trade_off as plot_trade_off
    from ._output.writers.write import write as write
    from ._paths.table import terminal_distances as terminal_distances
    from ._reduction.audit import Audit as Audit
    from ._reduction.audit import audit as audit
    from ._reduction.prune import prune as prune
    from ._reduction.reduce import reduce as reduce
    from ._reduction.reduce import trade_off as trade_off
    from ._reduction.result import Reduction as Reduction
    from ._reduction.result import StretchedPair as StretchedPair

__version__ = VERSION

connect(lambda: import_module("._output.outlets", __name__))

# Each name is imported when first used, so that `--help` need not wait for NumPy and Numba.
_HOMES = {
    "Assignment": "_clustering.on_points.assign",
    "Audit": "_reduction.audit",
    "Decomposition": "_clustering.on_graphs.decompose",
    "ExpectedDistortion": "_clustering.expected",
    "Graph": "_graph.graph",
    "InputError": "_errors",
    "InputWarning": "_errors",
    "Labeling": "_labeling.result",
    "Partition": "_clustering.on_graphs.partition",
    "Points": "_graph.points",
    "Reduction": "_reduction.result",
    "Sites": "_graph.terminals",
    "StretchedPair": "_reduction.result",
    "as_graph": "_input.gate",
    "assign": "_clustering.on_points.assign",
    "audit": "_reduction.audit",
    "decompose": "_clustering.on_graphs.decompose",
    "example": "_example",
    "expected_distortion": "_clustering.expected",
    "grid": "_labeling.grid",
    "label": "_labeling.label",
    "partition": "_clustering.on_graphs.partition",
    "place": "_input.sites.place",
    "plot_trade_off": "_output.pictures.charts",
    "prune": "_reduction.prune",
    "read_graph": "_input.read",
    "read_points": "_input.side.points",
    "read_terminals": "_input.sites.terminals",
    "reduce": "_reduction.reduce",
    "terminal_distances": "_paths.table",
    "trade_off": "_reduction.reduce",
    "write": "_output.writers.write",
}
__all__ = list(_HOMES)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(f".{_HOMES[name]}", __name__), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
