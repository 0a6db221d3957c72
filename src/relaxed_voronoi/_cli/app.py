"""The list of subcommands."""

from importlib import import_module
from typing import Annotated

import typer

from .._version import VERSION

#: Each is a function in the module of that name under `commands`.
_COMMANDS = [
    "reduce",
    "audit",
    "partition",
    "assign",
    "label",
    "distances",
    "decompose",
    "prune",
]


def build_app(first_word: str | None = None) -> typer.Typer:
    """If `first_word` names a subcommand, the others are left out, which starts sooner."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for name in [first_word] if first_word in _COMMANDS else _COMMANDS:
        module = import_module(f".commands.{name}", __package__)
        app.command(name, no_args_is_help=True)(getattr(module, name))
    return app


def _print_version(asked: bool) -> None:
    if asked:
        print(f"relaxed-voronoi {VERSION}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Shrink a network to the sites you care about, and know what that did to their distances.

    Examples:
      relaxed-voronoi reduce --example --plot town.png
      relaxed-voronoi reduce roads.csv --directed --terminals depots.csv --out out/
    """
