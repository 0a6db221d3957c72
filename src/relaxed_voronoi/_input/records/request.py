"""What the caller said about the input."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from ..._errors import InputError, notice, shown
from ..._runtime.options import as_choice, as_number

#: Which sheet, layer or tree, by name or by number from 1.
Layer: TypeAlias = str | int | None

MODES = ("drive", "bike", "walk")
_COSTS = ContextVar("weights are costs", default=False)


@dataclass(frozen=True)
class Request:
    """The options of `as_graph` and `read_graph`, checked."""

    weight: str | None = None
    source: str | None = None
    target: str | None = None
    default_weight: float | None = None
    geographic: bool | None = None
    layer: Layer = None
    directed: bool | None = None
    no_through: Iterable[Hashable] | None = None
    where: Mapping[str, object] | None = None
    mode: str | None = None
    speed: str | float | None = None
    crs: Any = None
    join_within: float | None = None
    #: Whether this file was given as the table of vertices.
    vertices: bool = False
    #: Whether it is the only file, and so must hold the edges.
    alone: bool = True
    #: Whether weights are costs of separation, as in `weights_as_costs`.
    costs: bool = field(default_factory=_COSTS.get)

    def __post_init__(self) -> None:
        if self.default_weight is not None and not (self.costs and self.default_weight > 0):
            as_number(self.default_weight, "the default weight", least=0)
        if self.join_within is not None:
            as_number(self.join_within, "join_within", least=0)
        if self.mode is not None:
            as_choice(self.mode, "the mode", MODES)
        if self.directed not in (None, True, False):
            raise InputError(f"directed is {shown(self.directed)}. Give True or False.")

    @property
    def unit_weights(self) -> bool:
        return self.weight is not None and str(self.weight).casefold() == "none"

    def options(self) -> dict[str, Any]:
        """Those that choose edges and weights, as plain values."""
        names = (
            "weight source target default_weight where mode speed crs join_within geographic layer"
        )
        given = {name: getattr(self, name) for name in names.split()}
        return {name: _plain(value) for name, value in given.items() if value is not None}

    @property
    def names_ends(self) -> bool:
        return self.source is not None or self.target is not None


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(one) for key, one in value.items()}
    if hasattr(value, "__len__") and np.iterable(value) and not isinstance(value, str):
        return list(map(_plain, value))
    value = value.item() if isinstance(value, np.generic) else value
    return value if value is None or isinstance(value, str | int | float) else str(value)


@contextmanager
def weights_as_costs() -> Iterator[None]:
    """Read for a cut: `capacity` is the usual weight, it may be infinite, and no edge is merged."""
    token = _COSTS.set(True)
    try:
        yield
    finally:
        _COSTS.reset(token)


def choose_layer(source: Any, kind: str, names: Sequence[str], layer: str | int) -> int:
    """The position of the sheet, layer or tree of a `Source` that the user named or numbered."""
    for spellings in (names, [str(number + 1) for number in range(len(names))]):
        if str(layer) in spellings:
            return spellings.index(str(layer))
    raise InputError(
        f"{source.name} has no {kind} {shown(layer)}. Give {source.layer_option} a number from 1 "
        f"to {len(names)}, or a name: {', '.join(map(shown, names[:10]))}."
    )


def first_or_chosen(
    source: Any, kind: str, names: Sequence[str], layer: Layer, otherwise: str = ""
) -> int:
    """As `choose_layer`; but without a choice it is the first, with a notice if there are more."""
    if layer is None and len(names) > 1:
        several = f"{source.name} has {len(names):,} {kind}s"
        notice(f"{several}: read the first; choose with --layer{otherwise}")
    return choose_layer(source, kind, names, layer or 1)
