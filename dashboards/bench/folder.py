"""The campaign's folder as the page may use it: nothing outside it is read or written."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import tomlkit
from filelock import FileLock

from dashboards.translations import Locale
from fitting.settings import CampaignKeys
from ingest.campaign import (
    SETTINGS_FILE,
    Entry,
    find_test,
    is_planned,
    is_stored,
    list_tests,
    locate,
    named_files,
    read_test,
    read_text,
    sheet_paths,
)
from labdata.errors import InputError
from labdata.files import disk
from labdata.records import Record
from labdata.sheet import Sheet, parse_sheet, read_toml, validate
from labdata.store import Store
from model.messages import Message, msg

LARGEST_UPLOAD = 50 * 2**20
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|campaign|results)(\.|$)", re.IGNORECASE)


def file_name(text: str) -> str:
    """A name that Windows accepts, with no folder in it."""
    name = re.sub(r"[^\w.+-]+", "_", text).strip("._")[-80:].lstrip(".") or "test"
    return f"_{name}" if _RESERVED.match(name) else name


def _stamp(path: Path) -> tuple[Path, int, int]:
    found = path.stat()
    return path, found.st_size, found.st_mtime_ns


@lru_cache(maxsize=512)
def _record(store: Path, file: str, text: str, stamps: object) -> Record:
    """Read once for each state of the sheet, its files and its revisions."""
    sheet, kept = parse_sheet(text, file), Store(store)
    if is_planned(sheet):
        return Record(sheet)
    if is_stored(sheet, kept):
        return replace(kept.read(kept.revisions(sheet.id)[-1]), sheet=sheet)
    with TemporaryDirectory() as draft:
        return read_test(sheet, Path(draft))


@dataclass(frozen=True)
class Folder:
    root: Path

    def inside(self, name: str | Path) -> Path:
        """A path in the folder, once links and dots are followed; any other is refused."""
        text = str(name).replace("\\", "/") if isinstance(name, str) else name
        path = self.root / text
        # Resolving a network path would already reach out to that host.
        if (
            "\0" in str(text)
            or not path.is_relative_to(self.root)
            or not path.resolve().is_relative_to(self.root)
        ):
            cause = msg(
                "lies outside the campaign's folder, which this page never leaves. Copy it "
                "in, or use the commands"
            )
            raise InputError(name, "", cause)
        return path

    def brief(self, message: object) -> str:
        """A message without the folder's own path. It can still be translated."""
        text = str(message)
        if isinstance(text, Message) and text.values:
            values = (self.brief(v) if isinstance(v, str | Path) else v for v in text.values)
            return Message(text.template, *values)
        if str(self.root) not in text:
            return text
        short = text.replace(f"{self.root}/", "").replace(f"{self.root}\\", "")
        return short.replace(str(self.root), self.root.name)

    @property
    def lock(self) -> FileLock:
        """Held while a sheet, the settings or an upload is written. A thread may take it twice."""
        return FileLock(self.inside(".sheets.lock"), timeout=20, is_singleton=True)

    def settings_text(self) -> str:
        path = self.inside(SETTINGS_FILE)
        return read_text(path) if path.is_file() else ""

    def settings(self) -> dict[str, Any]:
        """The tables of campaign.toml."""
        return read_toml(self.settings_text(), SETTINGS_FILE)

    def keys(self) -> CampaignKeys:
        """The same, checked."""
        return validate(CampaignKeys, self.settings(), SETTINGS_FILE)

    @contextmanager
    def editing_settings(self) -> Iterator[Any]:
        """campaign.toml to change, with its comments. It is written if the block ends well."""
        with self.lock:
            before = self.settings_text()
            read_toml(before, SETTINGS_FILE)
            document = tomlkit.parse(before)
            yield document
            if (text := tomlkit.dumps(document)) != before:
                validate(CampaignKeys, read_toml(text, SETTINGS_FILE), SETTINGS_FILE)
                disk.write_atomically(self.inside(SETTINGS_FILE), text)

    @property
    def locale(self) -> Locale:
        """The campaign's language and units. A faulty campaign.toml is reported elsewhere."""
        try:
            keys = validate(CampaignKeys, {"report": self.settings().get("report", {})}, "")
        except InputError:
            return Locale()
        return Locale(keys.report.language, keys.report.units)

    @property
    def store(self) -> Store:
        return Store(self.inside("results/store"))

    def parsed(self, text: str, name: str) -> Sheet:
        """A sheet that names no file outside the folder."""
        return self.confined(parse_sheet(text, str(self.inside(name))))

    def confined(self, sheet: Sheet) -> Sheet:
        """The sheet, unless it names a file outside the folder."""
        for file in sheet.files():
            self.inside(file)
            try:
                found = locate(sheet, file, "")
            except InputError:
                continue  # it is still to be typed
            self.inside(found)
        return sheet

    def entries(self, removed: bool = False) -> list[Entry]:
        """Every test, good or bad, with the rows of a table of specimens."""
        return list_tests(self.root, removed=removed, guard=self.inside)

    def entry(self, name: str) -> Entry:
        """A test by its id or by its sheet file's name, removed or not."""
        return find_test(self.root, name, guard=self.inside)

    def test(self, name: str) -> Sheet:
        """A test's sheet, whether it has a file of its own or is a row of a table."""
        return self.confined(self.entry(name).require())

    def stamps(self, sheet: Sheet) -> tuple[object, ...]:
        """What changes whenever one of a sheet's files does."""
        return tuple(map(_stamp, named_files(self.confined(sheet)).values()))

    def record(self, entry: Entry) -> Record:
        """A test as its sheet and files stand now. Nothing is stored by looking at it."""
        sheet, store = entry.require(), self.store
        try:
            sheet.beam()
            if not sheet.files():
                return Record(sheet)
            state = self.stamps(sheet), len(store.revisions(sheet.id))
            return _record(store.root, sheet.file, sheet.text, state)
        except InputError as error:
            raise entry.explain(error) from None

    def confine(self) -> None:
        """Refuse a campaign that a run would follow out of the folder."""
        for name in (
            "results",
            "results/store/tests",
            "results/store/fits",
            "results/store/originals",
        ):
            self.inside(name)
        for path in sheet_paths(self.root):
            self.inside(path)
        specimens = self.settings().get("specimens")
        self.inside(str(specimens.get("table", "")) if isinstance(specimens, dict) else "")
        for entry in self.entries():
            if entry.sheet:
                self.confined(entry.sheet)
        compared = self.settings().get("compare", [])
        for keys in compared if isinstance(compared, list) else ():
            self.inside(str(keys.get("table", "")) if isinstance(keys, dict) else "")

    def keep_upload(self, name: str, data: bytes, under: str = "") -> str:
        """Keep a dropped file under a free name; the same bytes again keep theirs."""
        wanted = Path(file_name(name))
        if len(data) > LARGEST_UPLOAD:
            raise InputError(
                name, "", msg("is larger than 50 MB; copy it into the campaign's folder instead")
            )
        if wanted.suffix.lower() in (".toml", ".py", ".pyc", ".history", ".lock"):
            raise InputError(name, "", msg("is not a file of readings"))
        with self.lock:
            for number in range(1, 1000):
                free = wanted.name if number == 1 else f"{wanted.stem}-{number}{wanted.suffix}"
                path = self.inside(Path(under, free))
                if not path.exists():
                    disk.write_atomically(path, data)
                if path.is_file() and path.read_bytes() == data:
                    return Path(under, free).as_posix()
        raise InputError(name, "", msg("too many files have this name; rename it"))
