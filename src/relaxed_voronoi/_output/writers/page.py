"""The interactive map: one HTML file, with Plotly's script and the result's data inside it."""

import html
import json
import os
from collections.abc import Iterator
from pathlib import Path

from ..._errors import InputError
from ..maps.view import asset, view_of
from ..pictures.scene import title_of
from ..subject import Result, inputs_of, subject_of
from .staging import write_files

#: They share one scope, in this order.
_SCRIPTS = "view.js", "ground.js", "plot.js", "hover.js", "panel.js"


class Page:
    """Fulfils the protocol `InteractiveMap`."""

    def __init__(self, text: str, result: Result) -> None:
        self.html, self._inputs = text, inputs_of(result)

    def save(self, path: str | os.PathLike[str]) -> Path:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"a {type(path).__name__} is not a path. Give a file name.")
        file = Path(os.path.expanduser(path))
        write_files({file: [self.html]}, self._inputs)
        return file

    def __repr__(self) -> str:
        return '<Interactive map: a notebook shows it, and save("map.html") writes it>'

    def _repr_html_(self) -> str:
        """In a frame, so that neither its style nor its scripts meet the notebook's."""
        return (
            '<iframe title="Map" sandbox="allow-scripts" style="width:100%;height:640px;border:0" '
            f'srcdoc="{html.escape(self.html)}"></iframe>'
        )


def html_map(result: Result, audit: bool = True) -> Iterator[str]:
    from plotly.offline import get_plotlyjs

    view = json.dumps(view_of(subject_of(result), audit), separators=(",", ":"), allow_nan=False)
    parts = {
        "title": html.escape(title_of(result)),
        "style": asset("page.css"),
        # Without this character, no name can end the element or open a comment in it.
        "view": view.replace("<", "\\u003c"),
        "library": get_plotlyjs(),
        "script": "\n".join(map(asset, _SCRIPTS)),
    }
    for i, piece in enumerate(asset("page.html").split("@@")):
        yield parts[piece] if i % 2 else piece
