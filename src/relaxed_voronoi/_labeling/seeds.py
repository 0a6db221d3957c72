"""What the labels are, and which vertices must have them: terminals, lists of seeds, or a mask."""

import numbers
from collections.abc import Iterable, Mapping, Sized
from typing import Any, NamedTuple

import numpy as np

from .._errors import InputError, counted, notice, shown
from .._graph.graph import Graph
from .._graph.names import Names
from .._graph.terminals import Terminals
from .._input.sites.gate import graph_terminals
from .._runtime.arrays import Ints, ints
from .grid import image_shape
from .tables import Axis, as_numbers, own_labels


class Seeds(NamedTuple):
    """The labels as the caller lists them, and the vertices that must have one."""

    axis: Axis
    vertices: Ints
    #: Each of those vertices' label, as a position in `distinct`.
    labels: Ints
    #: The positions on `axis` of the labels that differ: a terminal may be listed twice.
    distinct: Ints
    #: Where each label is one vertex.
    terminals: Terminals | None = None

    @property
    def names(self) -> list[Any]:
        return list(self.axis.names[self.distinct])


def as_seeds(graph: Graph, given: Any, distances: Any, assignment: Any) -> Seeds:
    shape = image_shape(graph)
    if shape is not None and len(shape) > 1 and _is_mask(given, shape):
        table = distances if assignment is None else assignment
        return _of_mask(given, None if table is None else own_labels(table))
    if isinstance(given, Mapping) and any(_is_several(graph, each) for each in given.values()):
        return _of_lists(graph, given)
    listed = graph.terminals if given is None else given
    is_list = isinstance(listed, Sized) and getattr(listed, "ndim", 1) == 1
    if assignment is not None and is_list and len(listed) == 0:
        return _seeds(own_labels(assignment), [], [])
    if isinstance(given, dict):
        given = {name: _vertex(graph, each) for name, each in given.items()}
    elif isinstance(given, list | tuple):
        given = [_vertex(graph, each) for each in given]
    return _of_terminals(graph, graph_terminals(graph, given))


def _seeds(axis: Axis, vertices: Any, labels: Any) -> Seeds:
    return Seeds(axis, ints(vertices), ints(labels), np.arange(len(axis.names), dtype=np.int32))


def _of_terminals(graph: Graph, terminals: Terminals) -> Seeds:
    sites = [Names(terminals.sites.names)] if terminals.sites else []
    if sites and len(set(sites[0][terminals.first])) < len(terminals.first):
        notice(
            "terminals that have the same name each keep a label of their own. To give them one, "
            "use --shared-labels (in Python, a dict from each label to a list of its vertices)"
        )
    axis = Axis("label", [*sites, Names(graph.names[terminals.given])])
    labels = np.arange(len(terminals.vertices), dtype=np.int32)
    return Seeds(axis, terminals.vertices, labels, terminals.first, terminals)


def _is_pixel(graph: Graph, value: object) -> bool:
    if not isinstance(value, tuple) or len(value) != len(image_shape(graph) or [None]):
        return False
    return image_shape(graph) is not None and all(isinstance(i, numbers.Integral) for i in value)


def _vertex(graph: Graph, value: Any) -> Any:
    """On a grid, (row, column) stands for that pixel."""
    if not _is_pixel(graph, value):
        return value
    shape = image_shape(graph) or ()
    if not all(0 <= index < side for index, side in zip(value, shape, strict=True)):
        raise InputError(f"the pixel {value} is outside the grid. Its shape is {shape}.")
    return int(np.ravel_multi_index(value, shape))


def _is_several(graph: Graph, value: object) -> bool:
    one = isinstance(value, str | bytes) or _is_pixel(graph, value) or value in graph.names
    return np.iterable(value) and not one


def _of_lists(graph: Graph, given: Mapping[Any, Any]) -> Seeds:
    label_of: dict[int, int] = {}
    names = list(given)
    for label, value in enumerate(given.values()):
        members: Iterable[Any] = value if _is_several(graph, value) else [value]
        for member in members:
            vertex = graph.names.position(_vertex(graph, member), "seed")
            if label_of.setdefault(vertex, label) != label:
                raise InputError(
                    f"vertex {shown(member)} is a seed of both {shown(names[label_of[vertex]])} "
                    f"and {shown(names[label])}. Give it one label."
                )
    return _seeds(Axis("label", [Names(names)]), list(label_of), list(label_of.values()))


def _is_mask(given: Any, shape: tuple[int, ...]) -> bool:
    if isinstance(given, list) and given and isinstance(given[0], list):
        given = as_numbers(given, "the mask of seeds")
    if not isinstance(given, np.ndarray) or given.ndim < 2:
        return False
    if given.shape != shape:
        raise InputError(f"the mask of seeds has shape {given.shape}. Give the grid's, {shape}.")
    return True


def _of_mask(mask: Any, columns: Axis | None) -> Seeds:
    """Unmarked pixels are masked, NaN or negative; or, if none is, 0 as in scikit-image."""
    values = as_numbers(mask, "the mask of seeds").ravel()
    marked = (values >= 0) & ~np.ma.getmaskarray(mask).ravel()
    from_zero = not marked.all()
    vertices = np.flatnonzero(marked if from_zero else values > 0)
    marks, labels = np.unique(values[vertices], return_inverse=True)
    if (odd := marks[(marks != np.floor(marks)) | (marks >= 2**31)]).size:
        raise InputError(f"the mask of seeds holds {odd[0]:g}. Give each label a whole number.")
    if from_zero and (zeros := np.count_nonzero(values[vertices] == 0)) > len(values) / 2:
        notice(f"took the {zeros:,} zeros in the mask as seeds, as -1 marks the pixels without one")
    if columns is None and len(marks) == 0:
        raise InputError(
            "the mask has no seeds. Mark some pixels with the numbers of their labels."
        )
    count = len(marks if columns is None else columns.names)
    if columns is not None and marks.max(initial=0) < count and (from_zero or not len(marks)):
        return _seeds(columns, vertices, marks[labels])
    if len(marks) != count:
        raise InputError(
            f"the mask has seeds for {counted(len(marks), 'label')}, up to number {marks[-1]:g}, "
            f"and the table has {counted(count, 'column')}. Mark each seed with its column, from "
            f"0 to {count - 1}, and all other pixels with -1."
        )
    return _seeds(Axis("label", [Names(marks.astype(int).tolist())]), vertices, labels)
