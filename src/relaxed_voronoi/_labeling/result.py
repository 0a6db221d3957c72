"""What `label` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._errors import counted
from .._graph.annotations import Annotated
from .._graph.graph import Graph
from .._graph.terminals import Sites
from .._graph.views import labels_by_name
from .._outlets import outlets
from .._runtime.arrays import Ints


@dataclass(frozen=True, eq=False, repr=False)
class Labeling(Annotated):
    """A label for each vertex, what that costs, and how much less any labeling could cost.

    Attributes
    ----------
    graph
        The graph that was labeled.
    terminals
        The terminals' vertex names, as they were listed. There may be none.
    label_names
        The same as `terminals`; without any, the columns of the assignment costs.
    labels
        Each vertex's label, as a position in `label_names`. -1 where there are no assignment costs
        and no terminal can be reached.
    cost
        The sum of weight x label distance over the edges, plus the assignment costs.
    lower_bound
        No labeling costs less. None unless a bound was asked for.
    proof
        What proved `lower_bound`: "isolating cuts", "cheapest assignments", "messages" or
        "relaxation".
    method
        "expansion", or the plain rounding that gave the labels.
    seed
        Pass it back as `rng` to repeat the result.
    interrupted
        Whether Ctrl-C in the command ended the search early.
    sites
        The terminals' own names, if they were given any.
    """

    graph: Graph
    terminals: tuple[Any, ...]
    label_names: tuple[Any, ...]
    labels: Ints
    cost: float
    lower_bound: float | None
    proof: str | None
    method: str
    seed: int
    interrupted: bool
    sites: Sites | None

    @property
    def gap(self) -> float | None:
        """The share of `cost` that the best labeling might save. None without a bound."""
        if self.lower_bound is None:
            return None
        return 1 - self.lower_bound / self.cost if self.cost else 0.0

    @cached_property
    def clusters(self) -> Mapping[Any, Any]:
        """Each vertex's name, mapped to the name of its label or to None."""
        return labels_by_name(self.graph.names, self.labels, self.label_names)

    def plot(self, *, ax: Any = None) -> Any:
        """Draw the graph, coloured by label. Returns the Matplotlib axes."""
        return outlets().plot(self, ax)

    def __repr__(self) -> str:
        parts = [
            counted(len(self.labels), "vertex", "vertices"),
            counted(len(set(self.label_names)), "label"),
            f"cost {self.cost:.6g}",
        ]
        if self.gap is not None:
            parts.append(f"gap {self.gap:.2%}")
        return f"<Labeling: {', '.join(parts)}>"
