"""Single cells: as numbers, as words, and as names that a spreadsheet can safely open."""

import math
import re
from datetime import time, timedelta
from typing import Any

import numpy as np

#: How tools write a missing number. As names, these are ordinary text.
NO_NUMBER = frozenset(["", "-", "na", "n/a", "#n/a", "nan", "none", "null", "<na>", "\\n"])
#: What a failed formula leaves, also in German, French, Spanish, Italian and Dutch.
SHEET_ERRORS = {
    *[
        "#N/A",
        "#REF!",
        "#VALUE!",
        "#NAME?",
        "#DIV/0!",
        "#NUM!",
        "#NULL!",
        "#SPILL!",
        "#CALC!",
        "#ERROR!",
    ],
    *[
        "#NV",
        "#BEZUG!",
        "#WERT!",
        "#VALEUR!",
        "#NOM?",
        "#N/D",
        "#¡REF!",
        "#¡VALOR!",
        "#RIF!",
        "#N/B",
        "#VERW!",
    ],
    *(f"Err:{number}" for number in range(501, 540)),
}
TRUTHS = dict.fromkeys(["true", "t", "yes", "y", "1", "wahr", "vrai", "ja"], True)
TRUTHS |= dict.fromkeys(["false", "f", "no", "n", "0", "falsch", "faux", "nein"], False)
_NUMBER = re.compile(r"[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf(inity)?)", re.I | re.A)
#: Days, hours, minutes and seconds: as on a clock, and in ISO 8601.
_DURATIONS = (
    re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)", re.A),
    re.compile(r"P(?=.*\d)(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?", re.A),
)

# Apostrophes that a name has already count too, or "'=a" and "=a" would be written alike.
_FORMULA = re.compile(r"'*(?!-\d+(\.\d+)?\Z)(\s*[=+\-@]|[\t\r])")
_NEEDS_QUOTES = re.compile(r"""[",;|\t\r\n]|\A[\s'#%\ufeff]|\s\Z|\A\Z""")


def is_blank(cell: object) -> bool:
    return (isinstance(cell, float) and math.isnan(cell)) or (isinstance(cell, str) and not cell)


def as_float(value: Any) -> float | None:
    """A cell as a number: NaN if it is blank, and None if it is something else."""
    if value is None:
        return math.nan
    if isinstance(value, str):
        text = value.strip()
        if _NUMBER.fullmatch(text):
            return float(text)
        return math.nan if text.casefold() in NO_NUMBER else as_seconds(text)
    try:
        return None if isinstance(value, complex | bytes | np.ndarray) else float(value)
    except (TypeError, ValueError, OverflowError):
        return as_seconds(value)


def as_seconds(value: object) -> float | None:
    """A duration in seconds; or None if `value` is none."""
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, str | time) and (":" in str(value) or "T" in str(value)):
        for match in filter(None, (form.fullmatch(str(value)) for form in _DURATIONS)):
            days, hours, minutes, seconds = map(float, match.groups("0"))
            return ((days * 24 + hours) * 60 + minutes) * 60 + seconds
    return None


def why_no_number(value: object) -> str:
    if isinstance(value, str) and re.fullmatch(r"\d+:\d\d", value):
        return f"could be hours or minutes. Write {value}:00 or 0:{value:0>5}, or a plain number."
    return "is not a number. Correct it, or choose another column."


def word(cell: object) -> str:
    """A cell in one spelling, whichever tool wrote it: " Yes" is "yes", 1.0 is "1", NA is ""."""
    text = str(cell).strip().casefold()
    return "" if text in NO_NUMBER else re.sub(r"^\+?(-?\d+)([.,]0*)?$", r"\1", text)


def items_of(cell: object) -> list[str]:
    """The words in a cell that may list several, as "walk;bike" and "['a', 'b']" do."""
    items = re.split(r"[,;|]", str(cell).strip("[](){}"))
    return [item for item in (word(item.strip(" '\"")) for item in items) if item]


def escape(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet would run as a formula."""
    return "'" + name if _FORMULA.match(name) else name


def unescape(cell: str) -> str:
    """The exact inverse of `escape`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_cell(name: str) -> str:
    """A name as it stands in a CSV file: escaped, and quoted where a reader could alter it.

    Python's csv module would leave outer spaces unquoted, and those we trim when we read.
    """
    cell = escape(name)
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
