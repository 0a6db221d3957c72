"""`@job` makes a subcommand of a function.

A parameter whose type is a dataclass, such as `Network` or `Output`, stands for a group of options:
one for each field. Every job also gets `--threads`, and on request `--scheduler`, and runs inside
`workers(...)`, so it need not pass them on.
"""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import wraps
from typing import Annotated, Any

from typer import Option

from .inputs import named_files
from .runner import run

_PANEL = "Workers"
_THREADS = Annotated[
    int | None,
    Option(metavar="N", help="How many threads to use; by default, all.", rich_help_panel=_PANEL),
]
_SCHEDULER = Annotated[
    str | None,
    Option(
        metavar="ADDRESS",
        help="Spread the work over the Dask cluster that has its scheduler here.",
        rich_help_panel=_PANEL,
    ),
]
#: Any other option that names a file names an input.
_OUTPUTS = "out", "plot", "plot_stretches", "plot_distances"
_Job = Callable[..., None]


def job(*, scheduler: bool = False) -> Callable[[_Job], _Job]:
    def decorate(function: _Job) -> _Job:
        own = _parameters(function)
        groups: dict[str, Any] = {p.name: p.annotation for p in own if is_dataclass(p.annotation)}
        flat = [q for p in own for q in (_parameters(groups[p.name]) if p.name in groups else [p])]
        flat.append(_optional("threads", _THREADS))
        if scheduler:
            flat.append(_optional("scheduler", _SCHEDULER))

        @wraps(function)
        def command(**values: Any) -> None:
            threads, address = values.pop("threads"), values.pop("scheduler", None)
            inputs = named_files(v for name, v in values.items() if name not in _OUTPUTS)

            def work() -> None:
                for name, group in groups.items():
                    fields = {p.name: values.pop(p.name) for p in _parameters(group)}
                    values[name] = group(**fields)
                    if check := getattr(values[name], "check", None):
                        check(inputs)
                function(**values)

            run(work, threads, address)

        # Typer reads both.
        command.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
        command.__annotations__ = {p.name: p.annotation for p in flat}
        return command

    return decorate


def _parameters(function: Any) -> list[inspect.Parameter]:
    """Keyword-only, so that those with and without defaults may stand in any order."""
    return [p.replace(kind=p.KEYWORD_ONLY) for p in inspect.signature(function).parameters.values()]


def _optional(name: str, annotation: Any) -> inspect.Parameter:
    kind = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, kind, default=None, annotation=annotation)
