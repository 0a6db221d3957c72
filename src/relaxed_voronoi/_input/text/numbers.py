"""Numbers as people write them: with a decimal point or comma, and with thousands set apart."""

import re

import numpy as np

from ..._errors import InputError, shown
from ..._runtime.arrays import Floats, Longs
from ..records.cells import as_float
from . import scan
from .cells import Cells
from .scan import HAS_COMMA, HAS_POINT, MAYBE_THOUSANDS, OTHER, UNROUNDED

_MARKS = {".": HAS_POINT, ",": HAS_COMMA}
_GAP = " '\u2019\u00a0\u202f\u2009"
#: By decimal mark. Groups of two digits are the Indian lakh and crore.
_GROUPED = {
    mark: re.compile(
        rf"[+-]?[1-9]\d{{0,2}}(?:([{other}{_GAP}])(?:\d\d\1)*(?:\d{{3}}\1)*\d{{3}})(\{mark}\d*)?"
    )
    for mark, other in (".,", ",.")
}
#: The minus sign of typesetters, and the wide digits of East Asia.
_PLAIN = {0x2212: "-"} | {0xFEE0 + ord(plain): plain for plain in "+,-.0123456789"}
#: From this many long numbers on, Arrow's faster rounding repays the time to import it.
_MANY = 200_000


def read_numbers(rows: Cells, cells: Longs, small: bool = False) -> tuple[Floats, int | None]:
    """`cells` as numbers, NaN where there is none; and the first that holds some other text.

    In numbers that must be `small`, such as degrees, no mark sets thousands apart.
    """
    values, kinds = _scanned(rows, cells)
    seen = int(np.bitwise_or.reduce(kinds))
    if seen == 0:
        return values, None
    mark = ("," if seen & HAS_COMMA else ".") if small else rows.source.decimal
    mark = mark or _decimal_mark(rows, cells, kinds, seen)
    if seen & UNROUNDED:
        long = np.flatnonzero(kinds & UNROUNDED)
        values[long] = _rounded(rows, cells[long], bool(seen & HAS_COMMA))
    odd = OTHER | (HAS_POINT | HAS_COMMA) ^ _MARKS[mark]
    if not seen & odd:
        return values, None
    unusual = np.flatnonzero(kinds & odd)
    read = [_as_written(text, mark) for text in rows.texts(cells[unusual])]
    values[unusual] = [np.nan if number is None else number for number in read]
    return values, int(unusual[read.index(None)]) if None in read else None


def looks_numeric(text: str) -> bool:
    numbers = (_as_written(text, mark) for mark in _MARKS)
    return any(number is not None and not np.isnan(number) for number in numbers)


def _scanned(rows: Cells, cells: Longs) -> tuple[Floats, scan.Bytes]:
    values, kinds = np.empty(len(cells)), np.empty(len(cells), np.uint8)
    scan.parse_numbers(rows.packed, np.asarray(cells, rows.firsts.dtype), values, kinds)
    return values, kinds


def _as_written(text: str, mark: str) -> float | None:
    text = text.strip().translate(_PLAIN)
    if grouped := _GROUPED[mark].fullmatch(text):
        text = text.replace(grouped[1], "")
    elif mark == "," and "." in text:
        return None
    return as_float(text.replace(mark, "."))


def _decimal_mark(rows: Cells, cells: Longs, kinds: scan.Bytes, seen: int) -> str:
    """The mark that these cells prove, or else the rest of the file."""
    # Only where semicolons part the cells is 1.234 likely to mean more than a thousand.
    if not seen & (HAS_COMMA | OTHER) and not (seen & MAYBE_THOUSANDS and rows.delimiter == ";"):
        return "."
    if proofs := _proofs(rows, cells, kinds):
        return max(proofs, key=lambda mark: proofs[mark])
    doubtful = cells[kinds & MAYBE_THOUSANDS != 0]
    if len(doubtful) == 0 or not (seen & HAS_COMMA or rows.delimiter == ";"):
        return "."
    others = np.arange(rows.firsts[0], min(rows.firsts[-1], 20_000))
    if len(proofs := _proofs(rows, others, _scanned(rows, others)[1])) == 1:
        return next(iter(proofs))
    text = rows.texts(doubtful[:1])[0]
    raise InputError(
        f"{rows.place_of_cell(doubtful[0])}: {shown(text)} could mean {re.sub('[.,]', '', text)} "
        f'or {text.replace(",", ".")}. Name the decimal mark with --decimal "." or --decimal "," '
        "(decimal= in Python)."
    )


def _proofs(rows: Cells, cells: Longs, kinds: scan.Bytes) -> dict[str, int]:
    """For each mark, how many cells are numbers by it alone."""
    sure = kinds[kinds & MAYBE_THOUSANDS == 0]
    proofs = {mark: int(np.count_nonzero(sure & bit)) for mark, bit in _MARKS.items()}
    for text in rows.texts(cells[kinds == OTHER][:2000]):
        fitting = [mark for mark in _MARKS if _as_written(text, mark) is not None]
        if len(fitting) == 1:
            proofs[fitting[0]] += 1
    return {mark: count for mark, count in proofs.items() if count}


def _rounded(rows: Cells, cells: Longs, commas: bool) -> Floats:
    """The nearest floats to valid numbers that have too many digits for the kernel."""
    if len(cells) < _MANY:
        return np.array([float(text.replace(",", ".")) for text in rows.texts(cells)])
    import pyarrow as pa
    import pyarrow.compute as pc

    text, bounds = map(pa.py_buffer, rows.packed)
    kind = pa.StringArray if rows.firsts.itemsize == 4 else pa.LargeStringArray
    positions = [None, pa.py_buffer(cells)]  # `pa.array` would import pandas.
    positions = pa.Array.from_buffers(pa.from_numpy_dtype(cells.dtype), len(cells), positions)
    chosen = kind.from_buffers(int(rows.firsts[-1]), bounds, text).take(positions)
    numbers = (pc.replace_substring(chosen, ",", ".") if commas else chosen).cast(pa.float64())
    return np.frombuffer(numbers.buffers()[1], np.float64, len(cells))
