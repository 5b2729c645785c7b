"""The campaign's folder as the page may use it: nothing outside it is read or written."""

import re
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from ingest.campaign import SETTINGS_FILE, locate, read_sheets, read_text, sheet_paths
from ingest.journal import Journal, history_of
from labdata.errors import InputError
from labdata.files import disk
from labdata.sheet import Sheet, parse_sheet, read_toml
from labdata.store import Store
from model.messages import msg

LARGEST_UPLOAD = 50 * 2**20
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|campaign|results)(\.|$)", re.IGNORECASE)


def file_name(text: str) -> str:
    """A name that Windows accepts, with no folder in it."""
    name = re.sub(r"[^\w.+-]+", "_", text).strip("._")[-80:].lstrip(".") or "test"
    return f"_{name}" if _RESERVED.match(name) else name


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
        """A message without the folder's own path."""
        return str(message).replace(f"{self.root}/", "").replace(f"{self.root}\\", "")

    @property
    def store(self) -> Store:
        return Store(self.inside("results/store"))

    def sheet_path(self, name: str) -> Path:
        path = self.inside(name)
        if path not in sheet_paths(self.root):
            raise InputError(name, "", msg("there is no such sheet in this campaign"))
        return path

    def parsed(self, text: str, name: str) -> Sheet:
        """A sheet that names no file outside the folder."""
        sheet = parse_sheet(text, str(self.inside(name)))
        for file in sheet.files():
            self.inside(file)
            try:
                found = locate(sheet, file, "")
            except InputError:
                continue  # it is still to be typed
            self.inside(found)
        return sheet

    def sheet(self, name: str) -> Sheet:
        return self.parsed(read_text(self.sheet_path(name)), name)

    def journal(self, name: str, widths: bool) -> Journal:
        journal = Journal(self.sheet(name), widths)
        self.inside(journal.history_path)
        self.inside(journal.lock_path)
        return journal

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
        for sheet in read_sheets(self.root)[0]:
            self.parsed(sheet.text, Path(sheet.file).name)
        if (settings := self.inside(SETTINGS_FILE)).is_file():
            compared = read_toml(read_text(settings), SETTINGS_FILE).get("compare", [])
            for keys in compared if isinstance(compared, list) else ():
                self.inside(str(keys.get("table", "")) if isinstance(keys, dict) else "")

    def save_sheet(self, name: str | None, before: str, text: str) -> str:
        """Write a new sheet, or replace one that still reads as `before`. Returns its file name."""
        sheet = self.parsed(text, name or msg("the sheet"))
        sheet.beam()
        if sheet.readings:
            sheet.require_rig()
        with FileLock(self.inside(".sheets.lock"), timeout=20):
            path = self.sheet_path(name) if name else self.inside(f"{file_name(sheet.id)}.toml")
            if name and read_text(path) != before:
                raise InputError(
                    name,
                    "",
                    msg("was changed elsewhere since this page opened it; load the page again"),
                )
            for other in sheet_paths(self.root):
                if other == path and name:
                    continue
                try:
                    taken = self.sheet(other.name).id == sheet.id
                except InputError:
                    taken = False
                if taken or other.name.lower() == path.name.lower():
                    raise InputError(
                        other.name,
                        "id",
                        msg('is already "{}", or too like it; choose another id', sheet.id),
                    )
            for journal in () if name else map(self.inside, sheet.files()):
                if journal.name.startswith(path.stem) and not journal.exists():
                    self.inside(history_of(journal)).touch()
            disk.write_atomically(path, text)
        return path.name

    def keep_upload(self, name: str, data: bytes) -> str:
        """Keep a dropped file under a free name; the same bytes again keep theirs."""
        wanted = Path(file_name(name))
        if len(data) > LARGEST_UPLOAD:
            raise InputError(
                name, "", msg("is larger than 50 MB; copy it into the campaign's folder instead")
            )
        if wanted.suffix.lower() in (".toml", ".py", ".pyc", ".history", ".lock"):
            raise InputError(name, "", msg("is not a file of readings"))
        with FileLock(self.inside(".sheets.lock"), timeout=20):
            for number in range(1, 1000):
                path = self.inside(
                    wanted.name if number == 1 else f"{wanted.stem}-{number}{wanted.suffix}"
                )
                if not path.exists():
                    disk.write_atomically(path, data)
                if path.is_file() and path.read_bytes() == data:
                    return path.name
        raise InputError(name, "", msg("too many files have this name; rename it"))
