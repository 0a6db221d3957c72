"""The names of vertices, and the way back from a name to a position."""

import numbers
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError, did_you_mean, shown
from .._runtime.arrays import Ints, ints


class Joined(Sequence[str]):
    """Names in one text, each ended by a NUL. A million take long to make, so that is put off."""

    #: If they are the numbers 0 to n - 1: where each of those stands.
    counting: Ints | None = None

    def __init__(self, text: str, size: int, order: NDArray[Any] | None = None) -> None:
        self.text, self._size, self._order = text, size, order

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[str]:
        return iter(self._split)

    def __getitem__(self, index: Any) -> Any:
        return self._split[index]

    @cached_property
    def _split(self) -> list[str]:
        names = self.text.split("\0")[:-1]
        return names if self._order is None else [names[i] for i in self._order.tolist()]


class Names(Sequence[Any]):
    """Vertex names by position. It reads like a tuple, and also takes an array of positions."""

    def __init__(self, names: Sequence[Hashable]) -> None:
        self._given = names if isinstance(names, range | Joined) else tuple(names)

    def __len__(self) -> int:
        return len(self._given)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._names)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(self._names[index])
        if np.ndim(index) == 0:
            return self._names[index]
        index = np.asarray(index)
        positions = np.flatnonzero(index) if index.dtype == bool else index
        return [self._names[i] for i in positions.tolist()]

    def __contains__(self, name: object) -> bool:
        return self._exactly(name) is not None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence) or isinstance(other, str):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __repr__(self) -> str:
        more = f", ... {len(self):,} in all" if len(self) > 8 else ""
        return f"[{', '.join(map(repr, islice(self, 8)))}{more}]"

    def __reduce__(self) -> tuple[Any, ...]:
        return Names, (self._names,)

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        """As a tuple's, but by look-up: callers ask this for each of thousands of terminals."""
        position = self._exactly(value)
        if position is None or position not in range(len(self))[start:stop]:
            return super().index(value, start, len(self) if stop is None else stop)
        return position

    def find(self, name: object) -> int | None:
        """The position of `name`, or of the one name that is spelled the same: 7 finds "7"."""
        position = self._exactly(name)
        if position is not None or not isinstance(name, str | numbers.Integral):
            return position
        if not isinstance(self._names, range):
            return self._spellings.get(str(name))
        with suppress(ValueError):
            if str(int(name)) == name:
                return self._exactly(int(name))
        return None

    def position(self, name: object, role: str = "vertex") -> int:
        """As `find`, with an `InputError` for a name that is not there."""
        position = self.find(name)
        if position is not None:
            return position
        if isinstance(self._names, range) and self._names:
            hint = f" Its vertices are numbered {self._names[0]} to {self._names[-1]}."
        else:
            examples = ", ".join(map(shown, self._names[:3]))
            hint = did_you_mean(name, self._names[:50_000]) or f" Its names begin {examples}."
        raise InputError(f"{role} {shown(name)} is not in the graph.{hint}")

    def positions(self, names: Iterable[object], role: str = "vertex") -> Ints:
        """As `position` for each of `names`. Whole numbers among numbered vertices need no loop."""
        listed: Any = names if isinstance(names, np.ndarray | Sequence) else list(names)
        if isinstance(self._names, range) and self._names.step == 1:
            whole = (
                listed.dtype.kind == "i"
                if isinstance(listed, np.ndarray)
                else set(map(type, listed)) <= {int, np.int64, np.int32}
            )
            found = (
                np.asarray(listed) - self._names.start if whole and len(listed) else np.array([-1])
            )
            if found.ndim == 1 and 0 <= found.min() <= found.max() < len(self):
                return ints(found)
        return ints([self.position(name, role) for name in listed])

    def _exactly(self, name: object) -> int | None:
        if not isinstance(self._names, range):
            with suppress(TypeError):  # A list, say, which cannot be a name.
                return self._positions.get(name)
        elif isinstance(name, numbers.Real) and not isinstance(name, bool):
            with suppress(ValueError, OverflowError):
                whole = int(name)  # type: ignore[call-overload]
                return self._names.index(whole) if whole == name else None
        return None

    @cached_property
    def _names(self) -> range | tuple[Any, ...]:
        return self._given if isinstance(self._given, range) else tuple(self._given)

    @cached_property
    def _positions(self) -> dict[object, int]:
        return dict(zip(self._names, range(len(self)), strict=True))

    @cached_property
    def _spellings(self) -> dict[str, int | None]:
        spellings: dict[str, int | None] = {}
        for position, text in enumerate(map(str, self._names)):
            spellings[text] = None if text in spellings else position
        return spellings
