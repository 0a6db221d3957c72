"""Figures, their common look, and their files."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..._errors import InputError, notice

if TYPE_CHECKING:
    from matplotlib.axes import Axes

INK = "#22252a"
FAINT = "#c4c7cc"
TRUE_ROUTE = "#0057d9"
REDUCED_ROUTE = "#e0182d"
MAP_SIZE = 9.0, 9.0
CHART_SIZE = 7.0, 4.2
_FORMATS = "png", "svg", "pdf"


def axes_or_new(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """The caller's axes, or those of a new pyplot figure, which a notebook then shows."""
    if ax is None:
        from matplotlib import pyplot

        return pyplot.figure(figsize=size, layout="constrained").subplots()
    if not hasattr(ax, "add_collection"):
        raise InputError(f"ax is a {type(ax).__name__}. Give one Matplotlib Axes.")
    return ax


def picture_format(path: Path, *, is_map: bool = False) -> str:
    """The format that the file's name asks for. Only a map can be "html"."""
    formats = (*_FORMATS, "html") if is_map else _FORMATS
    if (suffix := path.suffix[1:].lower()) not in formats:
        endings = f".{', .'.join(formats[:-1])} or .{formats[-1]}"
        raise InputError(f"cannot draw {path}. End its name with {endings}.")
    return suffix


def picture_file(draw: Callable[[Axes], object], path: Path, size: tuple[float, float]) -> bytes:
    """The bytes of what `draw` puts on new axes. It needs no display, and no main thread."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    kind, content = picture_format(path), io.BytesIO()
    # Without a date and with a fixed salt, the same result gives the same bytes.
    undated = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}[kind]
    settings: Any = {"svg.hashsalt": "0", "agg.path.chunksize": 20_000, "text.usetex": False}
    with warnings.catch_warnings(record=True) as caught, rc_context(settings):
        warnings.filterwarnings("always", "Glyph")
        figure = Figure(figsize=size, layout="constrained")
        draw(figure.subplots())
        figure.savefig(content, format=kind, dpi=200, bbox_inches="tight", metadata=undated)
    for warning in caught:
        missing = str(warning.message).startswith("Glyph")
        notice("the font lacks letters of some names" if missing else str(warning.message))
    return content.getvalue()


def set_title(ax: Axes, title: str) -> None:
    ax.set_title(title, loc="left", fontsize=11, pad=10, color=INK, parse_math=False)


def caption(name: object) -> str:
    """A name on one short line, without the control characters that SVG cannot hold."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", str(name))
    return text if len(text) <= 32 else text[:29] + "..."


def style_chart(ax: Axes, title: str, x: str, y: str) -> None:
    set_title(ax, title)
    ax.set_xlabel(x, parse_math=False)
    ax.set_ylabel(y, parse_math=False)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(axis="y", color="#e6e8eb")
