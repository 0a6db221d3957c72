"""Tables in text: which character parts the cells, where the header is, and what is no row."""

import re
from collections import Counter

import numpy as np

from ..._errors import InputError, counted, notice, shown
from ..._runtime.arrays import Longs
from ..source import Source
from .headers import COMMENTS, SAMPLE_ROWS, HeaderTest, Top, guessed_header, known_header
from .rows import Rows
from .table import TextTable

_DELIMITERS = "\t;|, "
_MOST_COLUMNS = 100_000
_SAMPLE_BYTES = 1 << 17
_TRAILING_COMMENT = re.compile(rb'^([^"#\n]*)[ \t]#[ \t].*', re.M)


def read_table(source: Source, is_header: HeaderTest, *, delimiter: str | None = None) -> TextTable:
    """The table in a text file. Its header is the first row that passes `is_header`.

    Failing that, the first row is a header if it has words where the other rows have numbers.
    """
    delimiter = delimiter or _delimiter(source, is_header)
    text = source.text
    if delimiter == " " and _has_late_mark(text):
        text = _TRAILING_COMMENT.sub(rb"\1", text)
    rows = Rows(source, delimiter, quoting=True, text=text)
    remarks = rows.starting(COMMENTS)
    header, start = known_header(rows, is_header) or guessed_header(rows)
    if len(titles := np.flatnonzero(~remarks[: start - isinstance(header, list)])):
        title = shown(delimiter.join(rows[titles[0]]).rstrip(delimiter))
        count = counted(len(titles), "line")
        notice(f"{rows.place(titles[0])}: skipped {count} above the table, from {title} on")
    if rows.open_quote and start < len(rows) and rows.open_quote >= rows.lines[start]:
        raise InputError(
            f"{source.at(rows.open_quote)}: a quote opens and never closes. Is the file cut "
            "short? If not, close the quote."
        )
    width = header if isinstance(header, int) else len(header)
    body = _body(rows, start, remarks, width)
    if isinstance(header, list):
        body = _without_repeats(rows, body, start - 1)
        while len(header) > 1 and not header[-1]:  # A delimiter ends each line.
            if rows.lengths(rows.column(body, len(header) - 1)).any():
                break
            header.pop()
    _check_widths(rows, body, width)
    return TextTable(rows, header, body)


def _has_late_mark(text: bytes) -> bool:
    """Whether a "#" stands after the comments at the top."""
    top = re.match(rb"(?:#.*\n)*+", text)
    return text.find(b"#", top.end() if top else 0) >= 0


def _delimiter(source: Source, is_header: HeaderTest) -> str:
    text = source.text
    if hint := re.match(rb'"?sep=([\t;|,])"?\r?\n', text):  # Excel's way to name it.
        return hint[1].decode()
    if len(text) > _SAMPLE_BYTES and (end := text.find(b"\n", _SAMPLE_BYTES)) > 0:
        text = text[:end]
    trials = [
        Rows(source, d, quoting=True, text=text)
        for d in _DELIMITERS
        if d == " " or d.encode() in text
    ]
    for rows in trials[:-1] or trials:  # A long line on a map has that many spaces.
        if len(rows) and rows.widths.max() > _MOST_COLUMNS:
            fault = f"has more than {_MOST_COLUMNS:,} cells. Are its line ends lost?"
            raise rows.error(int(rows.widths.argmax()), fault)
    headed = {t.delimiter: found for t in trials if (found := known_header(t, is_header))}

    def merit(rows: Rows) -> tuple[bool, bool, bool, float]:
        header, start = headed.get(rows.delimiter, Top([], 0))
        assert isinstance(header, list)
        sample = start + np.flatnonzero(~rows.starting(COMMENTS)[start:])[:SAMPLE_ROWS]
        widths = rows.widths[sample].tolist()
        width, count = Counter(widths).most_common(1)[0] if widths else (len(header), 1)
        # Numbers with blanks between them are cells, even if each has a decimal comma.
        cells = rows.texts(rows.cells_of(sample)[:500]) if rows.delimiter == " " else [""]
        spaced = count == len(widths) and all(re.fullmatch(r"-?\d+([.,]\d+)?", c) for c in cells)
        agreement = count / max(len(widths), 1) if width > 1 else 0.0
        return (
            len(header) > 1 and width > 1,
            spaced and width > 2,
            rows.delimiter != " " and agreement > 0.5,
            agreement,
        )

    best = max(trials, key=merit)
    # A lone column of names may have spaces in them, and in its header.
    return "," if not any(merit(best)) else best.delimiter


def _body(rows: Rows, start: int, remarks: np.ndarray, width: int) -> Longs:
    """The rows from `start` on that are not comments."""
    keep = ~remarks[start:]
    if rows.delimiter != " " and not keep.all():
        # In a full row, "#python" is a name. After "# " comes a comment.
        full = start + np.flatnonzero(~keep & (rows.widths[start:] == width))
        named = full[[not re.match(r"[#%]+\s", t) for t in rows.texts(rows.column(full, 0))]]
        keep[named - start] = True
        if len(named):
            notice(
                f"{rows.place(named[0])}: read {counted(len(named), 'row')} starting with # or % "
                "as data; a comment has a space after its mark"
            )
    return (
        np.arange(start, len(rows), dtype=rows.firsts.dtype)
        if keep.all()
        else start + np.flatnonzero(keep)
    )


def _without_repeats(rows: Rows, body: Longs, header: int) -> Longs:
    """Files that were joined end to end each bring their header."""
    titles, alike = rows[header], np.flatnonzero((rows.leads == rows.leads[header])[body])
    for column, title in enumerate(titles[:4]):
        alike = alike[rows.lengths(rows.column(body[alike], column)) == len(title.encode())]
    for column, title in enumerate(titles):
        alike = alike[[text == title for text in rows.texts(rows.column(body[alike], column))]]
    if len(alike) == 0:
        return body
    count = counted(len(alike), "repeat")
    notice(f"{rows.place(body[alike[0]])}: skipped {count} of the header")
    return np.delete(body, alike)


def _check_widths(rows: Rows, body: Longs, width: int) -> None:
    if len(body) == 0 or rows.widths[body[0] :].max() <= width:
        return
    widths = rows.widths[body]
    for position in range(width, int(widths.max(initial=0))):
        body, widths = body[widths > position], widths[widths > position]
        if (filled := rows.lengths(rows.column(body, position)) > 0).any():
            raise rows.error(
                body[filled.argmax()],
                f"has more than the table's {counted(width, 'cell')}. Put quotes around a name "
                f"or number that has {shown(rows.delimiter)} in it.",
            )
