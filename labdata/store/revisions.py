"""The versioned Parquet store. A revision or a fit is a folder that appears whole or not at all."""

import hashlib
import json
import shutil
import uuid
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pyarrow as pa

from labdata.errors import InputError
from labdata.files import disk
from labdata.records import Record
from labdata.store.messages import with_messages, write_messages
from labdata.store.parquet import read_record, read_rows, write_record, write_rows
from model.lazy import LazyModule
from model.messages import at, msg

filelock = LazyModule("filelock")

FORMAT = 1
LOCK_SECONDS = 600
_SUMS = "checksums.json"
_DAMAGE = (OSError, pa.ArrowException, KeyError, IndexError, json.JSONDecodeError, UnicodeError)


def _numbered(parent: Path, letter: str) -> list[Path]:
    found = (p for p in parent.glob(f"{letter}[0-9]*") if p.name[1:].isdigit())
    return sorted(found, key=lambda path: int(path.name[1:]))


def _seal(files: Sequence[Path]) -> dict[str, str]:
    """Flush finished files to the disk, and meanwhile take their checksums."""
    with ThreadPoolExecutor(1) as pool:
        flushed = pool.map(disk.flush, files)
        sums = {file.name: disk.checksum(file) for file in files}
        list(flushed)
    return sums


@contextmanager
def _reading(folder: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        cause = msg("the store is damaged here ({}); `torsionlab verify` lists what is", str(error))
        raise InputError(folder, "", cause) from None


class Store:
    """The store in one folder. Opening it writes nothing."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._marker = root / "format.json"
        if not self._marker.exists():
            return
        try:
            version = int(
                json.loads(self._marker.read_text(encoding="utf-8-sig"))["format_version"]
            )
        except (ValueError, KeyError, TypeError):
            raise InputError(self._marker, "", msg("does not state the store's format")) from None
        if version > FORMAT:
            cause = msg(
                "this store has the newer format {}, and this torsionlab reads up to ", version
            )
            raise InputError(
                self._marker, "format_version", msg("{}{}; upgrade torsionlab", cause, FORMAT)
            )

    @contextmanager
    def writing(self) -> Iterator[Path]:
        """Hold the lock, with an empty draft folder that is thrown away unless committed."""
        self.root.mkdir(parents=True, exist_ok=True)
        drafts = self.root / ".drafts"
        try:
            with filelock.FileLock(self.root / ".lock", timeout=LOCK_SECONDS):
                if not self._marker.exists():
                    disk.write_atomically(self._marker, json.dumps({"format_version": FORMAT}))
                shutil.rmtree(drafts, ignore_errors=True)  # what a killed writer left
                draft = drafts / uuid.uuid4().hex[:8]
                draft.mkdir(parents=True)
                try:
                    yield draft
                finally:
                    shutil.rmtree(drafts, ignore_errors=True)
        except filelock.Timeout:
            raise InputError(
                self.root, "", msg("another torsionlab is still writing here")
            ) from None
        except OSError as error:
            cause = msg(
                "cannot write to the store: {}. It keeps what it had", error.strerror or error
            )
            raise InputError(self.root, "", cause) from None

    def _commit(self, draft: Path, target: Path, sealed: Mapping[str, str]) -> None:
        rest = [file for file in draft.glob("*.parquet") if file.name not in sealed]
        sums = {**sealed, **_seal(rest)}
        disk.write_atomically(draft / _SUMS, json.dumps(sums, indent=1, sort_keys=True))
        target.parent.mkdir(parents=True, exist_ok=True)
        disk.move(draft, target)

    def original(self, checksum: str) -> Path:
        """Where the bytes of the file with this SHA-256 are kept."""
        return self.root / "originals" / checksum

    def copy_in(self, source: Path, draft: Path) -> str:
        """Copy a lab's file beside a draft, for `add` to keep. Returns its SHA-256."""
        digest, copy = hashlib.sha256(), draft.with_name(uuid.uuid4().hex)
        with source.open("rb") as reader, copy.open("wb") as writer:
            block = memoryview(bytearray(1 << 20))
            while size := reader.readinto(block):
                digest.update(block[:size])
                writer.write(block[:size])
        disk.flush(copy)
        disk.move(copy, draft.with_name(digest.hexdigest()))
        return digest.hexdigest()

    def revisions(self, test_id: str) -> list[Path]:
        """The folders of a test's revisions, oldest first."""
        return _numbered(self.root / "tests" / disk.safe_name(test_id), "r")

    def revision(self, test_id: str, number: int) -> Path:
        """The folder of one revision."""
        folder = self.root / "tests" / disk.safe_name(test_id) / f"r{number:04d}"
        if not folder.is_dir():
            raise InputError(self.root, "", msg('holds no revision {} of "{}"', number, test_id))
        return folder

    def about(self, folder: Path) -> dict[str, Any]:
        """The one row of a revision's test.parquet."""
        with _reading(folder):
            return dict(read_rows(folder / "test.parquet").to_pylist()[0])

    def next_revision(self, test_id: str) -> int:
        """The number that the test's next revision takes."""
        folders = self.revisions(test_id)
        return int(folders[-1].name[1:]) + 1 if folders else 1

    def add(self, draft: Path, record: Record, fingerprint: str) -> None:
        """Commit a draft as a test's new revision, with the files that `copy_in` laid beside it."""
        with ThreadPoolExecutor(1) as pool:  # the raw channels may be long; start on them at once
            raw = pool.submit(_seal, list(draft.glob("*.parquet")))
            write_record(draft, record, fingerprint)
            sealed = raw.result()
        (self.root / "originals").mkdir(exist_ok=True)
        for checksum in set(record.files.values()):
            disk.move(draft.with_name(checksum), self.original(checksum))
        folder = self.root / "tests" / disk.safe_name(record.id)
        self._commit(draft, folder / f"r{record.revision:04d}", sealed)

    def latest(self) -> list[Path]:
        """The folder of each test's newest revision."""
        tests = sorted((self.root / "tests").glob("*"))
        return [folders[-1] for test in tests if (folders := _numbered(test, "r"))]

    def read(self, folder: Path) -> Record:
        """The record in a revision's folder, once its checksums are found right."""
        for problem in _changed(folder, skip="raw-"):
            raise InputError(folder, "", msg("the store is damaged: {}", problem))
        with _reading(folder):
            return read_record(folder)

    def intact(self, folder: Path) -> bool:
        """Whether a revision's reduced files match their checksums."""
        return not _changed(folder, skip="raw-")

    def add_fit(self, fit: Mapping[str, Any], estimates: Sequence[Mapping[str, Any]]) -> int:
        """Keep a fit with its inputs and settings, unless it is the last one again. Its number."""
        text = json.dumps(fit, allow_nan=False)
        with self.writing() as draft:
            folders = _numbered(self.root / "fits", "f")
            number = int(folders[-1].name[1:]) if folders else 0
            if folders and not _changed(folders[-1]) and self.fit(number) == json.loads(text):
                return number
            key = {"fit": number + 1}
            stored = datetime.now(UTC).isoformat(timespec="seconds")
            write_rows(draft / "fit.parquet", {**key, "stored_utc": stored, "fit_json": text})
            write_rows(draft / "estimates.parquet", *({**key, **row} for row in estimates))
            inputs = ({**key, "test_id": k, "revision": v} for k, v in fit["inputs"].items())
            write_rows(draft / "inputs.parquet", *inputs)
            write_messages(draft, fit)
            self._commit(draft, self.fit_folder(number + 1), {})
        return number + 1

    def fits(self) -> list[int]:
        """The numbers of the stored fits, oldest first."""
        return [int(folder.name[1:]) for folder in _numbered(self.root / "fits", "f")]

    def fit_folder(self, number: int) -> Path:
        """The folder of one fit."""
        return self.root / "fits" / f"f{number:04d}"

    def fit(self, number: int | None = None) -> dict[str, Any]:
        """A stored fit; the newest by default."""
        numbers = self.fits()
        if not numbers or (number is not None and number not in numbers):
            held = (
                msg("fits {} to {}", numbers[0], numbers[-1])
                if numbers
                else msg("none; run `torsionlab fit`")
            )
            raise InputError(self.root, "", msg("there is no such fit; the store holds {}", held))
        folder = self.fit_folder(number or numbers[-1])
        with _reading(folder):
            text = read_rows(folder / "fit.parquet")["fit_json"][0].as_py()
            return dict(with_messages(folder, json.loads(text)))

    def verify(self) -> tuple[int, list[str]]:
        """Check every stored file against its checksum: how many folders, and what is wrong."""
        problems, originals = [], {path.name for path in (self.root / "originals").glob("*")}
        folders = []
        for parent in [*sorted((self.root / "tests").glob("*")), self.root / "fits"]:
            found = _numbered(parent, "f" if parent.name == "fits" else "r")
            folders += found
            if found and len(found) < int(found[-1].name[1:]):
                problems.append(msg("{}: an earlier revision is missing", parent))
        for folder in folders:
            changed = _changed(folder)
            problems += [at(str(folder), problem) for problem in changed]
            if not changed and folder.name[0] == "r":
                originals |= set(json.loads(self.about(folder)["files_json"]).values())
        for checksum in sorted(originals):
            path = self.original(checksum)
            if not path.is_file():
                problems.append(msg("{}: this original is missing", path))
            elif len(checksum) == 64 and disk.checksum(path) != checksum:
                problems.append(msg("{}: this original does not match its checksum", path))
        return len(folders), problems


def _changed(folder: Path, skip: str | None = None) -> list[str]:
    try:
        sums = dict(json.loads((folder / _SUMS).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return [msg("{} is missing or unreadable", _SUMS)]
    problems = []
    for name, checksum in sums.items():
        if not (folder / name).is_file():
            problems.append(msg("{} is missing", name))
        elif not (skip and name.startswith(skip)) and disk.checksum(folder / name) != checksum:
            problems.append(msg("{} does not match its checksum", name))
    return problems
