"""Files that appear whole or not at all, and never in place of an input."""

import os
import shutil
import threading
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from ..._errors import InputError

#: In bytes, on all usual file systems.
_LONGEST_NAME = 255
_lock = threading.Lock()
_drafts: set[Path] = set()


def check_targets(paths: Collection[Path], inputs: Collection[Path]) -> None:
    """Refuse files that we must not or cannot write, alone or together. Changes nothing."""
    for path in paths:
        _check_target(path, inputs)
    places = {Path(os.path.realpath(path)): path for path in paths}
    for place in places:
        if clashes := [places[folder] for folder in place.parents if folder in places]:
            raise InputError(f"{clashes[0]} is named both as a file and as a folder. Rename one.")


def _check_target(path: Path, inputs: Collection[Path]) -> None:
    if "\0" in str(path):
        raise InputError(f"cannot write {str(path)!a}: it holds a null character. Rename it.")
    if any(len(os.fsencode(part)) > _LONGEST_NAME for part in path.parts):
        raise InputError(f"cannot write {path}: a name in it is too long. Shorten it.")
    if os.path.exists(path):
        if any(os.path.exists(other) and path.samefile(other) for other in inputs):
            raise InputError(f"{path} is an input, which is never overwritten. Write elsewhere.")
        if not path.is_file():
            raise InputError(f"cannot write {path}: it is not a plain file. Write elsewhere.")
        if not os.access(path, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only. Write elsewhere.")
    folder = next(filter(os.path.exists, Path(os.path.realpath(path)).parents))
    if not folder.is_dir():
        raise InputError(f"cannot write {path}: {folder} is not a folder. Write elsewhere.")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"cannot write {path}: {folder} is read-only. Write elsewhere.")


def write_files(contents: Mapping[Path, Iterable[str | bytes]], inputs: Collection[Path]) -> None:
    """Write each file as a draft beside its place, and move them all once all are complete."""
    check_targets(contents, inputs)
    # Resolving a link writes through it, where a plain move would replace it.
    places = {path: Path(os.path.realpath(path)) for path in contents}
    drafts = {
        path: place.with_name(f".{os.urandom(6).hex()}.part") for path, place in places.items()
    }
    try:
        for path, chunks in contents.items():
            _write_draft(drafts[path], chunks, path)
        with _lock:
            for path, draft in drafts.items():
                with suppress(OSError):  # There is no older file, as a rule.
                    shutil.copymode(places[path], draft)
                draft.replace(places[path])
    finally:
        with _lock:
            _remove(drafts.values())


def abandon_drafts() -> None:
    """Remove all unfinished files and let no thread write more. The process must end next."""
    _lock.acquire()
    _remove(list(_drafts))


def _write_draft(draft: Path, chunks: Iterable[str | bytes], path: Path) -> None:
    try:
        with _lock:
            draft.parent.mkdir(parents=True, exist_ok=True)
            _drafts.add(draft)
            stream = draft.open("xb")
        with stream:
            for chunk in chunks:
                stream.write(chunk.encode() if isinstance(chunk, str) else chunk)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}. Write elsewhere.") from error
    except UnicodeEncodeError as error:
        raise InputError(
            f"cannot write {path}: a name holds {error.object[error.start]!a}, which is not "
            "valid Unicode. Rename it."
        ) from error


def _remove(drafts: Iterable[Path]) -> None:
    for draft in drafts:
        with suppress(OSError):
            draft.unlink()
        _drafts.discard(draft)
