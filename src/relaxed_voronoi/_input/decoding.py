"""Text in any encoding, as UTF-8."""

import codecs
import re

from .._errors import InputError, notice, shown

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # Before UTF-16, whose mark it begins with.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,80}?encoding=["']([\w-]+)""")
_REMEDY = "Name its encoding with --encoding (encoding= in Python), or save it as UTF-8."


def as_utf8(data: bytes, encoding: str | None, name: str) -> bytes:
    """`data` in UTF-8, without byte-order marks, and with a line feed in every line end."""
    plain = data.isascii()
    encoding = _marked_encoding(data) or encoding
    if encoding is not None:
        data = _recoded(data, encoding, name)
    elif not plain:
        data = _recoded_by_guess(data, name)
    if b"\0" in data:
        raise InputError(f"{name} is not text, nor in a binary format that can be read. {_REMEDY}")
    if encoding is not None or not plain:
        # Files that were joined end to end each bring their own mark.
        data = data.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
    if b"\n" not in data:
        data = data.replace(b"\r", b"\n")
    if data.startswith(b"```"):  # Copied from a chat, or from Markdown.
        data = re.sub(rb"(?m)^```\w*", b"", data)
    return data.removesuffix(b"\x1a")  # The end-of-file mark of DOS.


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, wide encodings show by the zero bytes of their digits and separators.
    head = data[:400]
    zeros = [4 * head[i::4].count(0) > len(head) / 2 for i in range(4)]
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))


def _recoded(data: bytes, encoding: str, name: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: the text is not {encoding}. {_REMEDY}") from error
    except (LookupError, ValueError) as error:
        raise InputError(f"{name}: the encoding {shown(encoding)} is unknown. {_REMEDY}") from error


def _recoded_by_guess(data: bytes, name: str) -> bytes:
    declared = _DECLARATION.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _recoded(data, declared[1].decode(), name)
    try:
        data.decode()
    except UnicodeDecodeError as error:
        at = error.start
    else:
        return data
    if b"\0" in data:
        return data
    # Text that is mostly UTF-8 is damaged or mixed, and no code page would read it.
    valid = data.decode(errors="ignore").encode()
    mostly = len(valid) - len(valid.decode("ascii", "ignore")) >= len(data) - len(valid)
    text = _recoded(data, "utf-8" if mostly else "cp1252", name)
    example = data[max(at - 12, data.rfind(b"\n", 0, at) + 1) : at + 12].splitlines()[0]
    notice(
        f"{name} is not UTF-8: read it as Windows-1252, as in {shown(example.decode('cp1252'))}; "
        "if that is wrong, give --encoding (encoding= in Python)"
    )
    return text
