"""How long work tells its caller where it stands, and learns that it should stop."""

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from threading import Event


class Monitor:
    """Hears of progress. The command installs a subclass that shows it."""

    #: True while a search runs that can end early with its best result so far.
    searching = False
    #: Set from any thread to ask that search to end.
    stop_requested = False
    _told = False

    def report(self, activity: str, fraction: float | None = None) -> None:
        """What is being done now, and how much of it is done where that is known."""

    def compiling(self) -> None:
        """A kernel is about to be compiled. Someone who sits waiting is told why, once."""
        watched = hasattr(sys, "ps1") or "ipykernel" in sys.modules
        with suppress(AttributeError, OSError, ValueError):  # Standard error may be closed.
            if Compiler.seconds > 1 and not Monitor._told and (watched or sys.stderr.isatty()):
                Monitor._told = True
                sys.stderr.write("relaxed-voronoi: compiling, on first use only\n")


_monitor: ContextVar[Monitor] = ContextVar("monitor")
#: On a worker thread: set once nobody waits for its result, as after a KeyboardInterrupt.
abandoned: ContextVar[Event] = ContextVar("abandoned")


def current_monitor() -> Monitor:
    return _monitor.get(None) or Monitor()


@contextmanager
def monitored(monitor: Monitor) -> Iterator[None]:
    """Send the progress of all work inside the block to `monitor`."""
    token = _monitor.set(monitor)
    try:
        yield
    finally:
        _monitor.reset(token)


def report(activity: str, fraction: float | None = None) -> None:
    current_monitor().report(activity, fraction)


@contextmanager
def interruptible() -> Iterator[None]:
    """Mark a search that polls a `Deadline`, and that has a valid result whenever it ends."""
    monitor = current_monitor()
    before, monitor.searching = monitor.searching, True
    try:
        yield
    finally:
        monitor.searching = before


class Compiler:
    """What this process has spent on compilation, which Numba does one at a time."""

    seconds = 0.0
    #: How many kernels and parts of kernels are done, and how many are under way: they nest.
    done = depth = 0
    _start = 0.0

    @classmethod
    def start(cls) -> None:
        if cls.depth == 0:
            cls._start = time.monotonic()
        cls.depth += 1
        current_monitor().compiling()

    @classmethod
    def end(cls) -> None:
        cls.depth, cls.done = cls.depth - 1, cls.done + 1
        if cls.depth == 0:
            cls.seconds += time.monotonic() - cls._start


class Deadline:
    """When a search must end: after `seconds` if given, or once the user interrupts it.

    Compilation can use up a quarter of the time at most, so that a first run searches too.
    """

    def __init__(self, seconds: float | None) -> None:
        self.seconds = seconds
        self._start, self._compiled = time.monotonic(), Compiler.seconds
        self._monitor = current_monitor()

    @property
    def interrupted(self) -> bool:
        return self._monitor.stop_requested

    def elapsed(self) -> float:
        excused = max(0.0, Compiler.seconds - self._compiled - (self.seconds or 0) / 4)
        return time.monotonic() - self._start - excused

    def remaining(self) -> float:
        """Seconds left: infinite without a limit, and 0 after an interruption."""
        if self.interrupted or ((event := abandoned.get(None)) and event.is_set()):
            return 0.0
        return math.inf if self.seconds is None else max(0.0, self.seconds - self.elapsed())

    def part(self, share: float, spare: float = 0.0) -> "Deadline":
        """For one stage: this share of the time that is left, less `spare` seconds."""
        return Deadline(None if self.seconds is None else share * max(0, self.remaining() - spare))

    def passed(self) -> bool:
        return self.remaining() == 0
