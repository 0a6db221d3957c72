"""Terminals as callers name them, and as kernels need them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from .._errors import InputError, counted, notice, shown
from .._runtime.arrays import Floats, Ints, ints
from .names import Names


@dataclass(frozen=True)
class Sites:
    """Terminals that have names of their own. Pass it wherever `terminals` are asked for.

    Attributes
    ----------
    names
        Each site's own name.
    vertices
        The name of the vertex at which each site stands. Sites may share one.
    moves
        How far each site was moved to reach its vertex, if the sites came as coordinates:
        in metres where lines are measured on the globe, and otherwise in the coordinates' unit.
    """

    names: Sequence[Any]
    vertices: Sequence[Any]
    moves: Sequence[float] | None = None
    _points: Floats | None = field(default=None, repr=False, compare=False)
    _files: tuple[Path, ...] = field(default=(), repr=False, compare=False)

    def __post_init__(self) -> None:
        if len(self.names) != len(self.vertices):
            raise InputError(
                f"there are {len(self.names)} site names for {len(self.vertices)} vertices. "
                "Give one name for each."
            )
        if self.moves is not None and len(self.moves) != len(self.vertices):
            raise InputError(
                f"there are {len(self.moves)} moves for {len(self.vertices)} sites. "
                "Give one for each, or none."
            )

    def __len__(self) -> int:
        return len(self.vertices)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.vertices)


def site_points(sites: Sites) -> Floats | None:
    """Where the sites stood before they were moved, in the graph's reference system."""
    return sites._points


def site_files(sites: object) -> tuple[Path, ...]:
    """The files that these terminals were read from, which `write` must not replace."""
    return sites._files if isinstance(sites, Sites) else ()


def with_files(sites: Sites, files: tuple[Path, ...]) -> Sites:
    return replace(sites, _files=sites._files + files)


@dataclass(frozen=True, eq=False)
class Terminals:
    """A caller's list of terminals, in which a vertex may stand more than once.

    Algorithms work on `vertices`, and results speak of positions in the caller's list.
    """

    #: Each distinct terminal's vertex position, in order of first mention.
    vertices: Ints
    #: For each of `vertices`, its first position in the caller's list.
    first: Ints
    #: For each entry of the caller's list, its position in `vertices`.
    slots: Ints
    sites: Sites | None = None

    @property
    def given(self) -> Ints:
        """The vertex position of each entry of the caller's list."""
        return self.vertices[self.slots]

    def given_labels(self, labels: Ints) -> Ints:
        """Positions in `vertices` as positions in the caller's list. -1 stays -1."""
        if len(self.first) == len(self.slots):
            return labels
        return np.append(self.first, np.int32(-1))[labels]


def as_terminals(names: Names, terminals: Any, noun: str = "terminal") -> Terminals:
    """Look up vertex names, `Sites`, or a dict from each site's name to its vertex."""
    if isinstance(terminals, dict):
        terminals = Sites(tuple(terminals), tuple(terminals.values()))
    positions = names.positions(listed_names(terminals, noun), noun)
    if len(positions) == 0:
        raise InputError(
            f"there are no {noun}s. Name at least one, with --{noun}s ({noun}s= in Python)."
        )
    if isinstance(terminals, set | frozenset):
        positions.sort()  # A set of strings iterates in another order in each process.
    _, first, inverse = np.unique(positions, return_index=True, return_inverse=True)
    by_mention = np.argsort(first)
    first, slots = first[by_mention], np.argsort(by_mention)[inverse]
    if repeats := len(positions) - len(first):
        example = names[positions[np.argmax(first[slots] != np.arange(len(slots)))]]
        notice(
            f"merged {counted(repeats, noun)} listed twice or sharing a vertex with another, "
            f"such as {shown(example)}"
        )
    sites = terminals if isinstance(terminals, Sites) else None
    return Terminals(positions[first], ints(first), ints(slots), sites)


def listed_names(terminals: Any, noun: str = "terminal") -> list[Any]:
    if isinstance(terminals, str | bytes) or not isinstance(terminals, Iterable):
        raise InputError(f"{noun}s is {shown(terminals)}. Give a list of vertex names.")
    if getattr(terminals, "ndim", 1) != 1:
        raise InputError(f"{noun}s has more than one axis. Give a flat list of vertex names.")
    listed = terminals.tolist() if hasattr(terminals, "tolist") else list(terminals)
    if listed and all(isinstance(name, bool | np.bool_) for name in listed):
        raise InputError(f"{noun}s is a mask of True and False. Give the vertices' names.")
    return list(listed)
