"""A file's bytes, wherever they come from and however they are packed."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

from .._errors import InputError, did_you_mean, shown
from .decoding import as_utf8
from .limits import check_unpacked

PathLike: TypeAlias = "str | os.PathLike[str]"

_PACKED_SUFFIX = re.compile(r"(\.(gz|bz2|xz|zst|zip))+$", re.I)
_CHUNK = 1 << 24


@dataclass
class Source:
    """One input, unpacked, with what the user said about its text."""

    #: For messages.
    name: str
    data: bytes
    #: The extension in lower case, without those of compression.
    suffix: str = ""
    path: Path | None = None
    encoding: str | None = None
    decimal: str | None = None
    #: What a message calls one line.
    unit: str = "line"
    #: The option that chooses among its sheets, layers or trees.
    layer_option: str = "--layer"
    #: The names of a folder's files. None if this is no folder.
    members: list[str] | None = None
    #: The files that were read for it.
    opened: list[Path] = field(default_factory=list)

    @cached_property
    def text(self) -> bytes:
        """The content in UTF-8, without a byte-order mark."""
        return as_utf8(self.data, self.encoding, self.name)

    def at(self, line: int) -> str:
        return f"{self.name}, {self.unit} {line}"

    def placer(self, lines: Sequence[int]) -> Callable[[int], str]:
        """From a row to its place, without holding on to the file's content."""
        start = f"{self.name}, {self.unit}"
        return lambda row: f"{start} {lines[row]}"

    def member(self, name: str) -> "Source | None":
        """A file in this folder, whatever its case, and also if it is packed."""
        for found in (m for m in self.members or () if m.lower() in (name, name + ".gz")):
            path = os.path.join(self.name, found)
            file = open_source(path, encoding=self.encoding, decimal=self.decimal)
            self.opened += file.opened
            return file
        return None

    def with_text(self, text: bytes) -> "Source":
        """The same file, with other text in the same lines."""
        return replace(self, data=text, encoding="utf-8")


def open_source(
    path: PathLike,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    folders: bool = False,
) -> Source:
    """Read a file, or standard input for "-"."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a {type(path).__name__} is not a path. Give the name of a file.")
    if decimal not in (None, ".", ","):
        raise InputError(f'the decimal mark is {shown(decimal)}. Give "." or ",".')
    file = None if path == "-" else Path(os.path.expanduser(path))
    name = "standard input" if file is None else os.fspath(path)
    if folders and file and os.path.isdir(file) and os.access(file, os.R_OK):
        return Source(name, b"", "", file, encoding, decimal, members=sorted(os.listdir(file)))
    data, inner = _read(file, name), name
    for _ in range(3):  # An archive may hold a packed file, but must not hold itself.
        if not (unpacked := _unpack(data, name)):
            break
        data, inner = unpacked[0], unpacked[1] or inner
    suffix = Path(_PACKED_SUFFIX.sub("", inner)).suffix.lower()
    return Source(
        name, data, suffix, file, encoding, decimal, opened=[file.absolute()] if file else []
    )


@contextmanager
def library_errors(name: str, kind: str) -> Iterator[None]:
    """Turn a library's complaint about a file into ours. On damaged bytes they raise any type."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl|pyogrio|scipy")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"{name} cannot be read as {kind}: it is cut short or damaged ({error}). Save or "
            "fetch it again."
        ) from error


def archive_members(data: bytes, name: str) -> list[str]:
    """The files in a zip archive, once it is known to unpack within the limit."""
    with library_errors(name, "a zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = archive.infolist()
    check_unpacked(sum(entry.file_size for entry in entries), name)
    names = [entry.filename for entry in entries]
    return [n for n in names if not re.search(r"/$|^__MACOSX/|(^|/)\.DS_Store$|^$", n)]


def _read(file: Path | None, name: str) -> bytes:
    try:
        if file is None:
            return _drain(sys.stdin.buffer, name)
        with file.open("rb") as stream:
            if not file.is_file():
                return _drain(stream, name)
            check_unpacked(file.stat().st_size, name)
            return stream.read()
    except FileNotFoundError as error:
        beside = os.listdir(file.parent) if file and os.access(file.parent, os.R_OK) else []
        hint = did_you_mean(Path(name).name, beside[:5000]) or " Check the path."
        raise InputError(f"the file {name} does not exist.{hint}") from error
    except IsADirectoryError as error:
        raise InputError(f"{name} is a folder. Name the files in it.") from error
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}. Check the path.") from error


def _unpack(data: bytes, name: str) -> tuple[bytes, str | None] | None:
    """What compressed `data` holds, with its own name if it has one."""
    packed = io.BytesIO(data)
    with library_errors(name, "a compressed file"):
        if data.startswith(b"\x1f\x8b"):
            return _drain(gzip.open(packed), name), None
        if re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", data):
            return _drain(bz2.open(packed), name), None
        if data.startswith(b"\xfd7zXZ\0"):
            return _drain(lzma.open(packed), name), None
        if data.startswith(b"\x28\xb5\x2f\xfd"):
            import pyarrow

            return _drain(
                pyarrow.CompressedInputStream(pyarrow.BufferReader(data), "zstd"), name
            ), None
        if data.startswith(b"PK\3\4") and len(members := archive_members(data, name)) == 1:
            return _drain(zipfile.ZipFile(packed).open(members[0]), name), members[0]
    return None


def _drain(stream: Any, name: str) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        check_unpacked(content.tell() + len(chunk), name)
        content.write(chunk)
    return content.getvalue()
