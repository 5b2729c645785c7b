"""Writing files so that a crash or a full disk leaves either the old one or the new one."""

import errno
import hashlib
import os
import re
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from model.messages import msg

#: Windows opens no file whose whole path is this long, and makes no folder within 12 of it.
PATH_LIMIT = 260
#: What Windows says of such a path. Arrow gives no number.
_OF_LONG_PATHS = (errno.ENOENT, errno.ENAMETOOLONG, errno.EINVAL, None)


def too_long(path: Path, margin: int = 0) -> str:
    """What to tell the user if a path is beyond Windows's limit; else nothing."""
    if (length := len(str(path.absolute()))) + margin < PATH_LIMIT:
        return ""
    return msg(
        "a path of {} characters is needed, and Windows's limit is 260 for a file and 248 for a "
        "folder. Move the campaign nearer to the drive's root, or give a shorter --out",
        length,
    )


def why(error: OSError, longest: Path | None = None) -> str:
    """The cause of a failure. `longest` is the longest path that the work needs, if known."""
    if error.errno in _OF_LONG_PATHS:
        named = [name for name in (error.filename, error.filename2) if isinstance(name, str | Path)]
        for path, margin in [(longest, 0), *((Path(name), 12) for name in named)]:
            if path and (cause := too_long(path, margin)):
                return cause
    return error.strerror or str(error)


def exists(path: Path) -> bool:
    """Whether a file or folder is there. One whose path is too long to ask about is not."""
    return os.path.exists(path)  # noqa: PTH110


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


def safe_name(text: str, letters: int = 40) -> str:
    """A file name that is valid everywhere and differs for texts that differ, if only in case."""
    stem = re.sub(r"[^A-Za-z0-9_]+", "-", text).strip("-_")[:letters] or "test"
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
        raise OSError(error.errno, why(error), str(named)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_atomically(path: Path, data: bytes | str) -> None:
    """Replace a file's content in one step. Text is written as UTF-8."""
    with replacing(path) as draft:
        draft.write_bytes(data.encode("utf-8") if isinstance(data, str) else data)
