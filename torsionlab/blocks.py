"""Solved blocks and sections, kept beside a campaign's results so that the next run is quick.

Each is one NumPy archive, named after what was solved and after the code that solved it. Nothing
here is a result: a file that is missing, damaged or cannot be written only costs time.
"""

import hashlib
import io
import os
from collections.abc import Mapping
from contextlib import AbstractContextManager, suppress
from functools import cache
from pathlib import Path
from uuid import uuid4

import numpy as np

import model
from model.memory import keeping

FOLDER = "blocks"
"""Its name inside the folder of results."""
MOST_FILES = 2000
"""The oldest files go beyond this number, such as those of earlier versions."""
_CHECKSUM = "checksum"
_NAMES = "[0-9a-f]" * 24 + ".npz"


def keeping_blocks(out: str | os.PathLike[str]) -> AbstractContextManager[None]:
    """Within this block, the mechanics keeps what it solves in a folder of results."""
    return keeping(BlockFiles(Path(out) / FOLDER))


@cache
def mechanics_version() -> str:
    """A checksum of the mechanics' code, so that no other version's block is ever used."""
    digest, root = hashlib.sha256(), Path(model.__file__).parent
    for path in sorted(root.rglob("*.py")) or sorted(root.rglob("*.pyc")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


class BlockFiles:
    """A `model.memory.Archive` in a folder that any number of processes may share."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._tidied = folder, False

    def load(self, key: str) -> dict[str, np.ndarray] | None:
        try:
            with np.load(io.BytesIO(self._path(key).read_bytes()), allow_pickle=False) as file:
                arrays = dict(file)
            return arrays if arrays.pop(_CHECKSUM).item() == _checksum(key, arrays) else None
        except Exception:  # Damage shows as any of a dozen errors of zipfile and NumPy.
            return None

    def save(self, key: str, arrays: Mapping[str, np.ndarray]) -> None:
        # No waiting for the disk or for a lock: the checksum finds a file that a crash has cut.
        draft = self.folder / f".{uuid4().hex[:12]}.tmp"
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
            try:
                with draft.open("wb") as file:
                    checksum = np.asarray(_checksum(key, arrays))
                    np.savez(file, **{**arrays, _CHECKSUM: checksum})  # type: ignore[arg-type]
                draft.replace(self._path(key))
            finally:
                draft.unlink(missing_ok=True)
            self._tidy()

    def _path(self, key: str) -> Path:
        return self.folder / f"{_checksum(key, {})[:24]}.npz"

    def _tidy(self) -> None:
        if not self._tidied:
            self._tidied = True
            files = sorted(self.folder.glob(_NAMES), key=lambda path: path.stat().st_mtime)
            for path in files[:-MOST_FILES]:
                path.unlink()


def _checksum(key: str, arrays: Mapping[str, np.ndarray]) -> str:
    digest = hashlib.sha256(f"{mechanics_version()} {key}".encode())
    for name, array in sorted(arrays.items()):
        digest.update(f"{name} {array.dtype.str} {array.shape}".encode() + array.tobytes())
    return digest.hexdigest()
