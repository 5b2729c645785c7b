"""Writing to the store: each folder is drafted aside, flushed, and renamed into place."""

import hashlib
import json
import shutil
import uuid
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from labdata.errors import InputError
from labdata.files import disk
from labdata.records import Record
from labdata.store.layout import FORMAT, LONGEST, SUMS, Layout
from labdata.store.parquet import write_record
from model.lazy import LazyModule
from model.messages import msg

filelock = LazyModule("filelock")

LOCK_SECONDS = 600
#: How many folders may wait for the disk at once. It takes several flushes in the time of one.
_AT_ONCE = 4


def _seal(files: Sequence[Path]) -> dict[str, str]:
    """Flush finished files to the disk, and take their checksums."""
    for file in files:
        disk.flush(file)
    return {file.name: disk.checksum(file) for file in files}


class Writer:
    """The holder of a store's lock. What it commits is in place when the lock is given up."""

    def __init__(self, store: Layout, drafts: Path, pool: ThreadPoolExecutor) -> None:
        self._store, self._drafts, self._pool = store, drafts, pool
        self._commits: list[Future[None]] = []
        self._copies: set[str] = set()
        self._marked = False

    def draft(self, target: Path) -> Path:
        """An empty folder. Its path is no shorter than its target's, so it meets a limit first."""
        letters = max(8, len(str(target)) - len(str(self._drafts)) - 1)
        draft = self._drafts / uuid.uuid4().hex[:letters]
        draft.mkdir()
        return draft

    def copy_in(self, source: Path) -> Future[str]:
        """Start to copy a lab's file, for `add` to keep. The result is its SHA-256."""
        return self._pool.submit(self._copy, source)

    def _copy(self, source: Path) -> str:
        digest, copy = hashlib.sha256(), self._drafts / uuid.uuid4().hex[:8]
        with source.open("rb") as reader, copy.open("wb") as writer:
            block = memoryview(bytearray(1 << 20))
            while size := reader.readinto(block):
                digest.update(block[:size])
                writer.write(block[:size])
        disk.flush(copy)
        checksum = digest.hexdigest()
        disk.move(copy, self._drafts / checksum[:20])
        self._copies.add(checksum)
        return checksum

    def _mark(self) -> None:
        if not self._marked and self._store.version() != FORMAT:
            disk.write_atomically(self._store.marker, json.dumps({"format_version": FORMAT}))
        self._marked = True

    def add(self, draft: Path, record: Record, fingerprint: str) -> None:
        """Commit a draft as a test's new revision, with the files that were copied in for it."""
        raw = list(draft.glob("*.parquet")) if record.files else []
        sealing = self._pool.submit(_seal, raw) if raw else None  # they may be long
        write_record(draft, record, fingerprint)
        self._mark()
        for checksum in self._copies & {*record.files.values()}:
            original = self._store.original(checksum)
            original.parent.mkdir(exist_ok=True)
            disk.move(self._drafts / checksum[:20], original)
            self._copies.remove(checksum)
        target = self._store.revision_folder(record.id, record.revision)
        self.commit(draft, target, sealing.result() if sealing else {})

    def commit(self, draft: Path, target: Path, sealed: Mapping[str, str]) -> None:
        """Start to put a finished draft in its place. `sealed` are the checksums known so far."""
        self._mark()
        self.wait(2 * _AT_ONCE)
        self._commits.append(self._pool.submit(_put, draft, target, sealed))

    def wait(self, leaving: int = 0) -> None:
        """Wait for the commits, and raise the error of one that failed."""
        while len(self._commits) > leaving:
            self._commits.pop(0).result()


def _put(draft: Path, target: Path, sealed: Mapping[str, str]) -> None:
    rest = [
        file for file in draft.iterdir() if file.suffix == ".parquet" and file.name not in sealed
    ]
    sums = json.dumps({**sealed, **_seal(rest)}, indent=1, sort_keys=True)
    (draft / SUMS).write_text(sums, encoding="utf-8")
    disk.flush(draft / SUMS)
    target.parent.mkdir(parents=True, exist_ok=True)
    disk.move(draft, target)


@contextmanager
def writing(store: Layout) -> Iterator[Writer]:
    """Hold a store's lock. Drafts that are not committed are thrown away."""
    root, drafts = store.root, store.root / ".drafts"
    try:
        root.mkdir(parents=True, exist_ok=True)
        with filelock.FileLock(root / ".lock", timeout=LOCK_SECONDS):
            shutil.rmtree(drafts, ignore_errors=True)  # what a killed writer left
            drafts.mkdir(exist_ok=True)
            try:
                with ThreadPoolExecutor(_AT_ONCE) as pool:
                    yield (writer := Writer(store, drafts, pool))
                    writer.wait()
            finally:
                shutil.rmtree(drafts, ignore_errors=True)
    except filelock.Timeout:
        raise InputError(root, "", msg("another torsionlab is still writing here")) from None
    except OSError as error:
        cause = disk.why(error, root / ("x" * LONGEST))
        raise InputError(
            root, "", msg("cannot write to the store: {}. It keeps what it had", cause)
        ) from None
