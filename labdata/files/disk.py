"""Writing files so that a crash or a full disk leaves either the old one or the new one."""

import hashlib
import os
import re
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO


def digest(file: IO[bytes]) -> str:
    """The SHA-256 of an open file, in hex."""
    found = hashlib.sha256()
    while block := file.read(1 << 18):
        found.update(block)
    return found.hexdigest()


def checksum(path: Path) -> str:
    """A file's SHA-256, in hex."""
    with path.open("rb") as file:
        return digest(file)


def safe_name(text: str) -> str:
    """A file name that is valid everywhere and differs for texts that differ, if only in case."""
    stem = re.sub(r"[^A-Za-z0-9_]+", "-", text).strip("-_")[:40] or "test"
    return f"{stem}-{hashlib.sha256(text.encode('utf-8')).hexdigest()[:8]}"


def flush(path: Path) -> None:
    """Wait until a file has reached the disk."""
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def move(source: Path, target: Path) -> None:
    """Rename in one step, waiting out the moment for which a Windows scanner holds a new file."""
    for pause in (0.05, 0.2, 0.5, 1.0):
        try:
            source.replace(target)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    source.replace(target)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write, which then takes the file's place in one step."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex[:8]}")
    try:
        yield draft
        flush(draft)
        move(draft, path)
    except OSError as error:
        named = path if error.filename in (None, str(draft), draft) else error.filename
        raise OSError(error.errno, error.strerror, str(named)) from None
    finally:
        draft.unlink(missing_ok=True)


def write_atomically(path: Path, data: bytes | str) -> None:
    """Replace a file's content in one step. Text is written as UTF-8."""
    with replacing(path) as draft:
        draft.write_bytes(data.encode("utf-8") if isinstance(data, str) else data)
