"""The compiled loops that look at every byte of a text file.

They compare bytes one by one, since `in` is slow to compile.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._runtime.arrays import Floats, Ints, Longs
from ..._runtime.kernel import kernel, subkernel

Bytes = NDArray[np.uint8]
#: An unsigned index spares the inner loops Numba's test for a negative one.
at = np.uint64
ONE, ASCII = at(1), 128

TAB, LINE_FEED, RETURN, SPACE, QUOTE, APOSTROPHE = b"\t\n\r \"'"
NO_BREAK_1, NO_BREAK_2 = "\N{NO-BREAK SPACE}".encode()
PLUS, COMMA, MINUS, POINT, ZERO, NINE, LOWER_E = b"+,-.09e"

#: What `parse_numbers` found in a cell, as bits. A plain whole number has none.
HAS_POINT, HAS_COMMA, MAYBE_THOUSANDS, UNROUNDED, BLANK, OTHER = 1, 2, 4, 8, 16, 32
_POWERS_OF_TEN = np.array([float(10**i) for i in range(23)])


class Packed(NamedTuple):
    """Cell i is `text[bounds[i]:bounds[i + 1]]`, without quotes or outer spaces."""

    text: Bytes
    bounds: Longs


@subkernel
def _closing_quote(data: Bytes, start: int, delimiter: int) -> int:
    """Where the quote at `start` closes. 0 if it is part of the text, and -1 if it stays open."""
    quote, i = data[start], start + 1
    while i < len(data):
        if data[i] == quote:
            after = i + 1
            if after == len(data) or data[after] != quote:
                while after < len(data) and data[after] == SPACE and delimiter != SPACE:
                    after += 1
                ends = after == len(data) or data[after] == delimiter or data[after] < SPACE
                return i if ends else 0
            i = after
        elif quote == APOSTROPHE and data[i] == LINE_FEED:
            return 0
        i += 1
    return -1 if quote == QUOTE else 0


@kernel
def count_marks(data: Bytes, delimiter: int) -> tuple[int, int]:
    """How many bytes could end a row, and how many others a cell."""
    controls = delimiters = 0
    mark = np.uint8(delimiter)
    for start in range(0, len(data), 1 << 20):
        some = others = np.int32(0)  # Narrow sums fill more lanes of a vector.
        for i in range(min(1 << 20, len(data) - start)):
            byte = data[at(start + i)]
            some, others = np.int32(some + (byte < SPACE)), np.int32(others + (byte == mark))
        controls, delimiters = controls + int(some), delimiters + int(others)
    return controls, delimiters


@kernel
def split_cells(
    data: Bytes,
    delimiter: int,
    quoting: bool,
    cells: Packed,
    firsts: Longs,
    lines: Ints,
    leads: Bytes,
) -> tuple[int, int]:
    """Cut `data` into rows of cells, leaving out blank rows. SPACE delimits by any run of blanks.

    Row r has the cells `firsts[r]` up to `firsts[r + 1]`, and starts with the byte `leads[r]`.
    Cell 0 is empty and in no row. Returns the count of rows, and the line of a quote left open.
    """
    text, bounds = cells
    size, spaced = len(data), delimiter == SPACE
    i = out = rows = open_quote = 0
    line = count = 1
    bounds[0] = bounds[1] = 0
    firsts[0] = 1
    last_line = size - 1
    while last_line > 0 and data[last_line] != LINE_FEED:
        last_line -= 1
    while i < size:
        lines[rows] = line
        row_start, first, byte = out, count, delimiter
        while byte != LINE_FEED:
            # Most cells have no quotes and nothing to trim. The rest begin again below.
            byte = data[at(i)] if i < last_line else 0
            if APOSTROPHE < byte < ASCII and byte != delimiter:
                if count == first:
                    leads[at(rows)] = byte
                j, k = at(i), at(out)
                while byte != delimiter and byte >= SPACE:
                    text[k], j, k = byte, j + ONE, k + ONE
                    byte = data[j]
                if (byte == delimiter or byte == LINE_FEED) and SPACE < data[j - ONE] < ASCII:  # noqa: SIM109
                    i, out, count = np.int64(j) + 1, np.int64(k), count + 1  # type: ignore[assignment]
                    bounds[at(count)] = out
                    continue
            while True:
                byte = data[at(i)] if i < size else LINE_FEED
                if byte == SPACE or (byte == TAB and delimiter != TAB):
                    i += 1
                elif byte == NO_BREAK_1 and i + 1 < size and data[i + 1] == NO_BREAK_2:
                    i += 2
                else:
                    break
            if count == first:
                leads[rows] = byte
            begin = start = out
            close = 0
            if quoting and (byte == QUOTE or byte == APOSTROPHE):  # noqa: SIM109
                close = _closing_quote(data, i, delimiter)
                if close < 0:
                    open_quote = line
            if close > 0:
                i += 1
                while i < close:
                    text[out] = data[i]
                    out += 1
                    line += data[i] == LINE_FEED
                    i += 2 if data[i] == byte else 1
                i, start = close + 1, out
            while True:
                byte = data[at(i)] if i < size else LINE_FEED
                i += 1
                if byte == delimiter:
                    break
                if byte < SPACE and (spaced or byte == LINE_FEED or byte == RETURN):  # noqa: SIM109
                    break
                text[at(out)] = byte
                out += 1
            while out > start:
                last = text[at(out - 1)]
                if last <= SPACE:
                    out -= 1
                elif last == NO_BREAK_2 and out > start + 1 and text[out - 2] == NO_BREAK_1:
                    out -= 2
                else:
                    break
            if byte == RETURN:
                while i < size and data[i] == RETURN:
                    i += 1
                i += i < size and data[i] == LINE_FEED
                byte = LINE_FEED
            if not spaced or out > begin or close > 0:
                count += 1
                bounds[at(count)] = out
        line += 1
        if out > row_start:
            rows += 1
            firsts[rows] = count
        count = firsts[rows]
    return rows, open_quote


@kernel
def parse_numbers(cells: Packed, which: Longs, values: Floats, kinds: Bytes) -> None:
    """Read decimal numbers with a point or a comma, where one exact operation rounds them."""
    text, bounds = cells
    for k in range(len(which)):
        i, end = bounds[at(which[k])], bounds[at(which[k] + 1)]
        values[k], kinds[k] = np.nan, BLANK
        if i == end:
            continue
        negative = text[i] == MINUS
        i += negative or text[i] == PLUS
        start, mark, kind, whole = i, -1, 0, 0
        while i < end:
            byte = text[at(i)]
            if ZERO <= byte <= NINE:
                whole = whole * 10 + (byte - ZERO)  # If it overflows, it is too long to be used.
            elif mark < 0 and (byte == POINT or byte == COMMA):  # noqa: SIM109
                mark, kind = i, HAS_POINT if byte == POINT else HAS_COMMA
            else:
                break
            i += 1
        digits = i - start - (mark >= 0)
        exponent = 0 if mark < 0 else mark + 1 - i
        if i == end and exponent == -3 and 0 < mark - start <= 3 and text[start] != ZERO:
            kind |= MAYBE_THOUSANDS
        if i + 1 < end and text[i] | 32 == LOWER_E:
            sign = -1 if text[i + 1] == MINUS else 1
            i += 2 if i + 2 < end and (sign < 0 or text[i + 1] == PLUS) else 1
            power = 0
            while i < end and ZERO <= text[i] <= NINE:
                power = power * 10 + (text[i] - ZERO) if power < 2**40 else power
                i += 1
            exponent += sign * power
        if i < end or digits == 0:
            kind = OTHER
        elif digits > 18 or whole >= 2**53 or not -22 <= exponent <= 22:
            kind |= UNROUNDED
        else:
            scale = _POWERS_OF_TEN[-exponent if exponent < 0 else exponent]
            value = whole / scale if exponent < 0 else whole * scale
            values[k] = -value if negative else value
        kinds[k] = kind


@kernel
def number_names(cells: Packed, which: Longs, slots: Ints, names: Packed, codes: Ints) -> int:
    """Number the distinct cells by first mention, and copy each to `names` with a 0 after it.

    `slots` is zeroed, and its length is a power of two, above twice the count of cells. Its first
    half is a hash table. In the second, a name that is a small number has a slot of its own.
    """
    text, bounds = cells
    count, half = 0, len(slots) // 2
    names.bounds[0] = 0
    for k in range(len(which)):
        start, end = bounds[at(which[k])], bounds[at(which[k] + 1)]
        plain = end - start == 1 or (1 < end - start < 17 and text[at(start)] != ZERO)
        value = stride = 0
        i = start
        while i < end:
            digit = text[at(i)] - ZERO
            plain &= at(digit) <= 9
            value, i = value * 10 + digit, i + 1
        # Names that are near as numbers start near in the table, which spares the cache.
        # A collision then moves on by a stride that is well mixed.
        own = plain and value < half
        slot = half + value if own else value & (half - 1)
        code = slots[at(slot)] - 1
        while code >= 0 and not own:
            i, j = start, names.bounds[at(code)]
            while i < end and text[at(i)] == names.text[at(j)]:
                i, j = i + 1, j + 1
            if i == end and names.text[at(j)] == 0:
                break
            for i in range(start, end if stride == 0 else start):
                stride = ((stride ^ text[at(i)]) * 16777619) & 0xFFFFFFFF
            slot = (slot + ((stride ^ stride >> 15) | 1)) & (half - 1)
            code = slots[at(slot)] - 1
        if code < 0:
            code, j = count, names.bounds[count]
            while start < end:
                names.text[at(j)], start, j = text[at(start)], start + 1, j + 1
            count += 1
            names.text[j], names.bounds[count], slots[slot] = 0, j + 1, count
        codes[k] = code
    return count
