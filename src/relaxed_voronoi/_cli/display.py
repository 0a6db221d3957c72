"""All that goes to the terminal: progress and notices on standard error, results on output."""

import re
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import typer

from .._runtime.progress import Compiler, Monitor, current_monitor

#: A job that ends sooner shows no progress.
_QUIET_SECONDS = 0.7


class Display(Monitor):
    """The job's threads say where they stand, and the main thread draws it."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._activity: tuple[str, float | None] = "Starting", None
        self._said: set[str] = set()
        self._lock = threading.RLock()
        self._live: Any = None
        self._may_draw = sys.stderr is not None and sys.stderr.isatty()

    def report(self, activity: str, fraction: float | None = None) -> None:
        self._activity = activity, fraction

    def compiling(self) -> None:
        """`refresh` shows it."""

    def notice(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            self.say(message, typer.style("notice: ", fg="yellow"))

    def error(self, message: str) -> None:
        self.say(message, typer.style("error: ", fg="red", bold=True))

    def say(self, message: str, prefix: str = "") -> None:
        with self._lock, suppress(OSError):
            self._erase()
            typer.echo(prefix + printable(message), err=True)

    def refresh(self) -> None:
        elapsed = time.monotonic() - self._start
        with self._lock:
            if not self._may_draw or elapsed < _QUIET_SECONDS:
                return
            if self._live is None:
                self._live = _new_progress()
            activity, fraction = self._activity
            if Compiler.depth:
                activity, fraction = f"Compiling, on first use only: part {Compiler.done + 1}", None
            task = self._live.tasks[0]
            task.description = printable(activity[:1].upper() + activity[1:])
            task.total, task.completed = (None, 0) if fraction is None else (1, fraction)
            task.fields["seconds"] = elapsed
            self._live.refresh()

    def close(self) -> None:
        """Erase the progress for good."""
        with self._lock:
            self._may_draw = False
            self._erase()

    def _erase(self) -> None:
        if self._live is not None:
            self._live.stop()
            self._live = None


def printable(text: str) -> str:
    """Spell out control characters, with which a name could steer the terminal."""
    controls = r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
    return re.sub(controls, lambda found: ascii(found[0])[1:-1], text)


def print_data(chunks: Iterable[str]) -> None:
    """Send CSV or JSON to standard output, in UTF-8 whatever the locale."""
    if sys.stdout.isatty():
        print_lines(printable(line) for chunk in chunks for line in chunk.splitlines())
        return
    for chunk in chunks:
        sys.stdout.buffer.write(chunk.encode(errors="backslashreplace"))
    sys.stdout.buffer.flush()


def print_rows(rows: Iterable[tuple[str, str]]) -> None:
    """Print a summary for people: a title and a text on each line."""
    rows = list(rows)
    width = max((len(title) for title, _ in rows), default=0) + 2
    print_lines(
        typer.style(title.ljust(width), bold=True) + printable(text) for title, text in rows
    )


def print_lines(lines: Iterable[str]) -> None:
    if isinstance(display := current_monitor(), Display):
        display.close()
    encoding = sys.stdout.encoding or "utf-8"
    for line in lines:
        typer.echo(line.encode(encoding, "backslashreplace").decode(encoding))


def _new_progress() -> Any:
    from rich import progress
    from rich.console import Console

    live = progress.Progress(
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(20),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.fields[seconds]:.0f} s", style="dim"),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    live.add_task("", total=None, seconds=0)
    live.start()
    return live
