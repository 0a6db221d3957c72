"""Runs a job on a thread of its own, so that the main thread can always answer Ctrl-C."""

import math
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

from .._errors import InputError, InputWarning
from .._output.writers.staging import abandon_drafts
from .._runtime.progress import monitored
from .display import Display
from .scheduler import connected

_BAD_INPUT = 2
_SIGNALS = [getattr(signal, s) for s in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, s)]
#: `timeout` and some schedulers send SIGTERM to the process, and at once to its group as well.
_ECHO_SECONDS = 0.5


def run(work: Callable[[], None], threads: int | None, scheduler: str | None) -> None:
    """Do `work`. Whatever the user can mend ends in a message and exit status 2."""
    display, failures = Display(), list[BaseException]()

    if sys.stdout is None:
        display.error("standard output is closed. To discard it, send it to /dev/null.")
        raise SystemExit(_BAD_INPUT)

    def guarded() -> None:
        try:
            from .._runtime.workers import workers

            with monitored(display), connected(scheduler) as client, workers(threads, client):
                work()
        except BaseException as error:
            failures.append(error)

    thread = threading.Thread(target=guarded, name="job", daemon=True)
    with _signals() as received, warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_, **__: display.notice(str(message))
        thread.start()
        while thread.is_alive():
            thread.join(0.1)
            while received:
                _answer(received.pop(), display)
            display.refresh()
    display.close()
    if failures:
        _fail(failures[0], display)


@contextmanager
def _signals() -> Iterator[list[int]]:
    """Only note each signal: its handler may run while the main thread holds a lock."""
    received: list[int] = []
    terminated = -math.inf

    def note(number: int, _: object) -> None:
        nonlocal terminated
        if number == signal.SIGTERM:
            if time.monotonic() - terminated < _ECHO_SECONDS:
                return
            terminated = time.monotonic()
        received.append(number)

    heeded = [number for number in _SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    before = [signal.signal(number, note) for number in heeded]
    try:
        yield received
    finally:
        for number, handler in zip(heeded, before, strict=True):
            signal.signal(number, handler)


def _answer(number: int, display: Display) -> None:
    name = {signal.SIGINT.value: "Ctrl-C", signal.SIGTERM.value: "SIGTERM"}.get(number)
    if name and display.searching and not display.stop_requested:
        display.stop_requested = True
        display.say(f"Stopping the search with the best result so far. {name} again gives it up.")
        return
    try:
        abandon_drafts()
        display.close()
        display.say("Interrupted.")
    finally:
        os._exit(128 + number)  # A plain exit would wait for the kernels on other threads.


def _fail(error: BaseException, display: Display) -> NoReturn:
    if isinstance(error, InputError):
        display.error(str(error))
    elif isinstance(error, MemoryError):
        display.error("out of memory. Use fewer terminals or --threads, or a larger machine.")
    elif isinstance(error, OSError):
        if not isinstance(error, BrokenPipeError):  # Its reader has all that it wanted.
            place = f"{error.filename}: " if error.filename else ""
            display.error(f"{place}{error.strerror or error}.")
        _drop_unwritable_output()
    else:
        raise error
    raise SystemExit(_BAD_INPUT)


def _drop_unwritable_output() -> None:
    """Python would try it again at exit, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
