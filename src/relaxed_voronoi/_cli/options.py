"""Single options that several subcommands share. Groups of them are in `inputs` and `output`."""

import csv
from typing import Annotated, Any

from typer import Option

from .._errors import InputError, shown

Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same result.")]
TimeLimit = Annotated[
    float | None,
    Option(metavar="SECONDS", help="Search for this long, in place of a fixed amount of work."),
]
Order = Annotated[
    str | None,
    Option(metavar="I,J,...", help="The terminals' turns, as positions in their list, from 0."),
]
Magnitudes = Annotated[
    str | None,
    Option(metavar="R[,R...]", help="One magnitude, 1 or more, or one for each terminal."),
]
Dimension = Annotated[
    float | None,
    Option(metavar="X", help="For doubling: the terminals' dimension; by default, an estimate."),
]
DistanceTest = Annotated[
    str,
    Option(
        "--distance",
        metavar="cluster|graph",
        help="Whether a growing cluster tests distances within itself or in the whole graph.",
    ),
]
Regions = Annotated[
    str | None,
    Option(metavar="NAME", help="A vertex attribute that no cluster crosses; or none."),
]
Together = Annotated[
    list[str] | None,
    Option(
        metavar="NAME=A,B", help="The edges whose ends share a cluster, as in --where; or none."
    ),
]
Demand = Annotated[
    str | None,
    Option(
        metavar="FILE", help="The trips: rows of origin, destination, trips; a square; or TNTP."
    ),
]


def constraints(regions: str | None, together: list[str] | None) -> dict[str, Any]:
    """`regions=` and `together=` from the text of their options."""
    if together == ["none"]:
        return {"regions": regions, "together": {}}
    return {
        "regions": regions,
        "together": conditions(together, "--together") if together else None,
    }


def conditions(texts: list[str], flag: str) -> dict[str, list[str]]:
    """ "kind=road,ramp" as a column with its values. A value that holds a comma goes in quotes."""
    found: dict[str, list[str]] = {}
    for text in texts:
        column, equals, values = (part.strip() for part in text.partition("="))
        if not (column and equals):
            raise InputError(f"{flag} is {shown(text)}. Give a column and values: kind=road,ramp.")
        listed = next(csv.reader([values.replace("\n", " ")], skipinitialspace=True)) or [""]
        found.setdefault(column, []).extend(value.strip() for value in listed)
    return found


def carried(texts: list[str] | None) -> dict[str, str] | None:
    """ "capacity:min,toll:sum" as `carry=`."""
    found: dict[str, str] = {}
    for text in ",".join(texts).split(",") if texts else ():
        name, _, rule = (part.strip() for part in text.rpartition(":"))
        if not name or found.setdefault(name, rule) != rule:
            raise InputError(
                f"--carry has {shown(text)}. Give each attribute once, with sum, min, max or mean: "
                "capacity:min."
            )
    return found or None


def parameters(order: str | None, magnitudes: str | None) -> dict[str, Any]:
    """`order=` and `magnitudes=` from the text of their options."""
    sizes = numbers(magnitudes, float, "--magnitudes")
    return {
        "order": numbers(order, int, "--order"),
        "magnitudes": sizes[0] if sizes and len(sizes) == 1 else sizes,
    }


def numbers(text: str | None, kind: type, flag: str) -> list[Any] | None:
    try:
        return None if text is None else [kind(part) for part in text.split(",")]
    except ValueError:
        what = "whole numbers" if kind is int else "numbers"
        raise InputError(f"{flag} is {shown(text)}. Give {what} with commas between.") from None
