"""A TNTP trips file: after "Origin 7", each "8 : 120.5;" is a destination and its trips."""

import re

import numpy as np

from ..._errors import InputError, notice, number, shown
from ..records.table import Table, table_of_columns
from ..source import Source

_SIGN = re.compile(rb"^\s*(<NUMBER OF ZONES>|<TOTAL OD FLOW>|Origin[ \t]+\d+\s*$)", re.I | re.M)
_ORIGIN = re.compile(r"origin\s*(\d{1,18})\b", re.I)
_TOTAL = re.compile(r"<TOTAL OD FLOW>\s*(\d+\.?\d*(e[+-]?\d+)?)", re.I)
_ENTRY = re.compile(r"(\d{1,18})\s*:\s*([^\s:;]+)\s*(?:;|$)")
#: The collection's files state their totals to six digits or so.
_ROUNDING = 1e-4


def is_tntp(source: Source) -> bool:
    packed = source.data.startswith((b"PK\3\4", b"PAR1", b"SQLite"))
    return not packed and bool(_SIGN.search(source.text[:10_000]))


def tntp_trips(source: Source) -> Table:
    """A table of origin, destination and trips, whose rows know their lines."""
    rows: list[tuple[int, int, int, float]] = []
    origin = total = None
    for line, whole in enumerate(source.text.decode().splitlines(), 1):
        text = whole.partition("~")[0].strip()
        if text.startswith(("<", "#")):
            total = float(stated[1]) if (stated := _TOTAL.match(text)) else total
            continue
        if found := _ORIGIN.match(text):
            origin, text = int(found[1]), text[found.end() :]
        if not text:
            continue
        try:
            entries = [(int(zone), float(trips)) for zone, trips in _ENTRY.findall(text)]
        except ValueError:
            entries = []
        if origin is None or not entries or _ENTRY.sub("", text).strip():
            raise InputError(
                f'{source.at(line)}: {shown(text)} is neither "Origin 7" nor, after that, entries '
                'such as "8 : 120.5;". Correct it, or give the _trips file.'
            )
        rows += [(line, origin, *entry) for entry in entries]
    if not rows:
        raise InputError(f"{source.name} lists no trips. Give the _trips file.")
    lines, origins, destinations, trips = map(np.array, zip(*rows, strict=True))
    if total is not None and abs(trips.sum() - total) > max(_ROUNDING * total, 1):
        notice(
            f"{source.name} lists {number(trips.sum())} trips, but says that it has "
            f"{number(total)}: is it cut short?"
        )
    columns = {"origin": origins, "destination": destinations, "trips": trips}
    return table_of_columns(source.name, columns, lambda row: source.at(int(lines[row])))
