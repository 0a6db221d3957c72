"""What `label` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .._errors import InputError, counted
from .._graph.annotations import Annotated
from .._graph.graph import Graph, Name
from .._graph.terminals import Sites
from .._graph.views import labels_by_name
from .._outlets import outlets
from .._runtime.arrays import Ints, frozen
from .grid import image_shape

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Labeling(Annotated):
    """A label for each vertex, what that costs, and how much less any labeling could cost.

    Attributes
    ----------
    graph
        The graph that was labeled, two-way and with parallel costs added up.
    terminals
        The terminals' vertex names, as they were listed. Empty if seeds came as lists or a mask.
    label_names
        The same as `terminals`; without any, the seeds' labels or the columns of the costs.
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
    terminals: tuple[Name, ...]
    label_names: tuple[Name, ...]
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
        # With negative costs, either may be 0 or less.
        size = max(abs(self.cost), abs(self.lower_bound))
        return (self.cost - self.lower_bound) / size if size else 0.0

    @property
    def image(self) -> Ints:
        """On a `grid`, the labels in its shape. A mask of seeds keeps its own numbers."""
        if (shape := image_shape(self.graph)) is None:
            raise InputError("only a graph from grid() has an image. Use labels or clusters.")
        if self.terminals or not all(type(name) is int for name in self.label_names):
            return self.labels.reshape(shape)
        return frozen(np.array(self.label_names)[self.labels].reshape(shape))

    @cached_property
    def clusters(self) -> Mapping[Name, Name | None]:
        """Each vertex's name, mapped to the name of its label or to None."""
        return labels_by_name(self.graph.names, self.labels, self.label_names)

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the graph, coloured by label. Returns the Matplotlib axes."""
        axes: Axes = outlets().plot(self, ax)
        return axes

    def __repr__(self) -> str:
        parts = [
            counted(len(self.labels), "vertex", "vertices"),
            counted(len(set(self.label_names)), "label"),
            f"cost {self.cost:.6g}",
        ]
        if self.gap is not None:
            parts.append(f"gap {self.gap:.2%}")
        return f"<Labeling: {', '.join(parts)}>"
