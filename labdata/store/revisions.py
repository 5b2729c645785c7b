"""The versioned Parquet store. A revision or a fit is a folder that appears whole or not at all."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pyarrow as pa

from labdata.errors import InputError
from labdata.files import disk
from labdata.records import Record
from labdata.sheet import Sheet
from labdata.store.layout import SUMS, Layout, numbered
from labdata.store.messages import with_messages, write_messages
from labdata.store.parquet import read_record, read_rows, write_rows
from labdata.store.writer import Writer, writing
from model.messages import at, msg

_HEX = re.compile("[0-9a-f]{20,64}")
_DAMAGE = (OSError, pa.ArrowException, KeyError, IndexError, json.JSONDecodeError, UnicodeError)


@contextmanager
def _reading(folder: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        cause = msg("the store is damaged here ({}); `torsionlab verify` lists what is", str(error))
        raise InputError(folder, "", cause) from None


class Store(Layout):
    """The store in one folder. Opening it writes nothing."""

    def writing(self) -> AbstractContextManager[Writer]:
        """Hold the lock, to add to the store."""
        return writing(self)

    def revision(self, test_id: str, number: int) -> Path:
        """The folder of one revision."""
        folder = self.revision_folder(test_id, number)
        if not folder.is_dir():
            raise InputError(self.root, "", msg('holds no revision {} of "{}"', number, test_id))
        return folder

    def about(self, folder: Path) -> dict[str, Any]:
        """The one row of a revision's test.parquet."""
        with _reading(folder):
            return dict(read_rows(folder / "test.parquet").to_pylist()[0])

    def read(self, folder: Path, known: Sheet | None = None) -> Record:
        """The record in a revision's folder, once its checksums are found right.

        If its sheet has the text of the `known` one, it is not checked again.
        """
        for problem in _changed(folder, skip="raw-"):
            raise InputError(folder, "", msg("the store is damaged: {}", problem))
        with _reading(folder):
            return read_record(folder, known)

    def intact(self, folder: Path) -> bool:
        """Whether a revision's reduced files match their checksums."""
        return not _changed(folder, skip="raw-")

    def add_fit(self, fit: Mapping[str, Any], estimates: Sequence[Mapping[str, Any]]) -> int:
        """Keep a fit with its inputs and settings, unless it is the last one again. Its number."""
        text = json.dumps(fit, allow_nan=False)
        with self.writing() as writer:
            folders = numbered(self.root / "fits", "f")
            number = int(folders[-1].name[1:]) if folders else 0
            if folders and not _changed(folders[-1]) and self.fit(number) == json.loads(text):
                return number
            draft = writer.draft(self.fit_folder(number + 1))
            key = {"fit": number + 1}
            stored = datetime.now(UTC).isoformat(timespec="seconds")
            write_rows(draft / "fit.parquet", {**key, "stored_utc": stored, "fit_json": text})
            write_rows(draft / "estimates.parquet", *({**key, **row} for row in estimates))
            inputs = ({**key, "test_id": k, "revision": v} for k, v in fit["inputs"].items())
            write_rows(draft / "inputs.parquet", *inputs)
            write_messages(draft, fit)
            writer.commit(draft, self.fit_folder(number + 1), {})
        return number + 1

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
        problems = []
        originals = {path: path.name for path in (self.root / "originals").glob("*")}
        folders = []
        for parent in [*sorted((self.root / "tests").glob("*")), self.root / "fits"]:
            found = numbered(parent, "f" if parent.name == "fits" else "r")
            folders += found
            if found and len(found) < int(found[-1].name[1:]):
                problems.append(msg("{}: an earlier revision is missing", parent))
        for folder in folders:
            changed = _changed(folder)
            problems += [at(str(folder), problem) for problem in changed]
            if not changed and folder.name[0] == "r":
                named = json.loads(self.about(folder)["files_json"]).values()
                originals |= {self.original(checksum): checksum for checksum in named}
        for path, checksum in sorted(originals.items()):
            if not path.is_file():
                problems.append(msg("{}: this original is missing", path))
            elif _HEX.fullmatch(checksum) and not disk.checksum(path).startswith(checksum):
                problems.append(msg("{}: this original does not match its checksum", path))
        return len(folders), problems


def _changed(folder: Path, skip: str | None = None) -> list[str]:
    try:
        sums = dict(json.loads((folder / SUMS).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return [disk.too_long(folder / SUMS) or msg("{} is missing or unreadable", SUMS)]
    problems = []
    for name, checksum in sums.items():
        if not (folder / name).is_file():
            problems.append(disk.too_long(folder / name) or msg("{} is missing", name))
        elif not (skip and name.startswith(skip)) and disk.checksum(folder / name) != checksum:
            problems.append(msg("{} does not match its checksum", name))
    return problems
