"""The files of a campaign's folder, found and read as Windows would."""

import difflib
import os
import posixpath
import re
from pathlib import Path, PureWindowsPath

from ingest.cells import decode
from ingest.journal import is_awaited
from ingest.tables import Hints
from labdata.errors import InputError
from labdata.files import disk
from labdata.sheet import Sheet
from model.messages import msg, sentences

#: The one TOML file of a campaign that is not a test's sheet.
SETTINGS_FILE = "campaign.toml"
LARGEST_SHEET = 1 << 20
#: The folder of a packed campaign for the files that lay outside the campaign's own.
OUTSIDE = "outside"


def read_text(path: Path) -> str:
    """The text of a sheet or settings file, however Notepad saved it."""
    try:
        if path.stat().st_size > LARGEST_SHEET:
            raise InputError(path, "", msg("is larger than 1 MB, so it is no sheet"))
        return decode(path.read_bytes(), path, None)
    except OSError as error:
        raise InputError(path, "", msg("cannot be opened: {}", disk.why(error))) from None


def natural(name: str) -> list[str]:
    """A key that sorts R2 before R10."""
    return [
        part.zfill(20) if part.isdigit() else part.casefold() for part in re.split(r"(\d+)", name)
    ]


def sheet_paths(folder: Path) -> list[Path]:
    """The sheet files of a campaign."""
    if not folder.is_dir():
        raise InputError(
            folder, "", msg("there is no such folder; name the one that holds the sheets")
        )
    found = (
        path
        for path in folder.iterdir()
        if path.suffix.lower() == ".toml" and path.name[0] not in ".~" and path.is_file()
    )
    return sorted(
        (p for p in found if p.name.lower() != SETTINGS_FILE), key=lambda p: natural(p.name)
    )


def find_file(path: Path, named_in: str | Path, key: str) -> Path:
    """The file at a path, whatever the case of its name."""
    if path.is_file():
        return path
    if cause := disk.too_long(path):
        raise InputError(named_in, key, msg("the file {} was not found: {}", path, cause))
    siblings = [p for p in path.parent.iterdir() if p.is_file()] if path.parent.is_dir() else []
    alike = [p for p in siblings if p.name.casefold() == path.name.casefold()]
    if len(alike) == 1:
        return alike[0]
    names = sorted((p.name for p in siblings if p.suffix != ".toml"), key=natural)
    stems = {Path(name).stem.casefold(): name for name in names}
    close = difflib.get_close_matches(path.stem.casefold(), stems, n=1, cutoff=0.6)
    near = msg('Did you mean "{}"?', stems[close[0]]) if close else ""
    raise InputError(named_in, key, sentences(msg("the file {} was not found.", path), near))


def place_in_copy(name: str, file: str | None = None) -> str:
    """Where a named file, or another `file` beside it, lies in a packed campaign."""
    parent, own = posixpath.split(posixpath.normpath(name.replace("\\", "/")))
    if PureWindowsPath(name).anchor or parent.split("/")[0] == "..":
        parent = f"{OUTSIDE}/{disk.safe_name(parent)}"
    return posixpath.join(parent, file or own)


def path_in(folder: Path, name: str) -> Path:
    """Where to look for a file that is named with either slash. A packed copy comes first."""
    copy = folder / place_in_copy(name)
    return copy if copy.parent.is_dir() else folder / name.replace("\\", "/")


def locate(sheet: Sheet, name: str, key: str) -> Path:
    """A file that a sheet names, with either slash and in any case."""
    return find_file(path_in(Path(sheet.file).parent, name), sheet.file, key)


def named_files(sheet: Sheet) -> dict[str, Path]:
    """Every file that a sheet names, by its name there, but for journals still to be typed."""
    return {
        name: locate(sheet, name, key)
        for name, key in sheet.files().items()
        if not is_awaited(sheet.path_of(name))
    }


def relative(path: Path, folder: Path) -> str:
    """A file as a sheet in this folder names it."""
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()


def hints_of(keys: object) -> Hints:
    """What a table of keys says about how to read its file."""
    given = {key: getattr(keys, key, None) for key in Hints.__dataclass_fields__}
    return Hints(**{key: value for key, value in given.items() if value is not None})
