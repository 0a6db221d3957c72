"""How we tell users about their input: an error where we stop, a notice where we go on."""

import difflib
import importlib
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from types import FrameType
from typing import Any

_PACKAGE = str(Path(__file__).parent)
_RECORD: ContextVar[list[str] | None] = ContextVar("notices", default=None)


class InputError(ValueError):
    """The input cannot be used. The message names the place, the value and the remedy."""

    __module__ = "relaxed_voronoi"


class InputWarning(UserWarning):
    """Part of the input was changed or ignored. The message says what, with a count."""

    __module__ = "relaxed_voronoi"


def notice(message: str) -> None:
    """Issue an `InputWarning` that points at the caller's own line."""
    if (record := _RECORD.get()) is not None:
        record.append(message)
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)


@contextmanager
def recording(notices: list[str]) -> Iterator[None]:
    """Also add each notice to `notices`."""
    token = _RECORD.set(notices)
    try:
        yield
    finally:
        _RECORD.reset(token)


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """A count with its noun: "1 vertex", "2,048 vertices"."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def number(value: float) -> str:
    """A length or a cost, for people: "12,345", "0.1235"."""
    return f"{value:,.0f}" if 1000 <= value < 1e15 else f"{value:.4g}"


def shown(value: object) -> str:
    """A user's value as a message spells it: text in double quotes, cut short if long."""
    text = str(value)
    if len(text) > 80:
        text = text[:77] + "..."
    return f'"{text}"' if isinstance(value, str) else text


def did_you_mean(value: object, choices: Iterable[object]) -> str:
    """A sentence that offers the closest choice, with a space before it; or nothing."""
    spellings = {str(choice).casefold(): choice for choice in choices}
    close = difflib.get_close_matches(str(value).casefold(), spellings, n=1)
    return f" Did you mean {shown(spellings[close[0]])}?" if close else ""


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(
            f'{purpose} needs {module}, which comes with the "{extra}" extra. '
            f'In a clone of relaxed-voronoi, run: pip install ".[{extra}]"'
        ) from error
