"""The tests of a campaign's folder, whether sheets or rows of its table."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ingest.campaign.entries import Entry
from ingest.campaign.files import SETTINGS_FILE, natural, read_text, sheet_paths
from ingest.campaign.specimens import Specimen, read_specimens
from labdata.errors import InputError, suggest
from labdata.files import disk
from labdata.sheet import Sheet, listed, parse_sheet, read_toml
from model.lazy import LazyModule
from model.messages import msg, sentences

tomlkit = LazyModule("tomlkit")
#: Called with each file before it is opened. It raises an InputError to refuse the file.
Guard = Callable[[Path], object]

_UNFIT = re.compile(
    r'[<>:"/\\|?*\x00-\x1f]|^[.~]|^(con|prn|aux|nul|com\d|lpt\d|campaign)(\.|$)|.{61}',
    re.IGNORECASE,
)


def unguarded(path: Path) -> None:
    """Any file may be opened."""


def campaign_tables(folder: Path, guard: Guard = unguarded) -> dict[str, Any]:
    """The tables of a folder's campaign.toml, if it has one."""
    guard(path := folder / SETTINGS_FILE)
    return read_toml(read_text(path), str(path)) if path.is_file() else {}


def _label(value: object) -> str:
    return str(getattr(value, "text", value)).strip()


def removed_tests(tables: dict[str, Any]) -> list[str]:
    """The ids that a campaign file lists as removed."""
    return [_label(name) for name in listed(tables.get("removed", []))]


def _sheet_file(path: Path, guard: Guard) -> Entry:
    text = None
    try:
        guard(path)
        text = read_text(path)
        name = _label(read_toml(text, str(path)).get("id", ""))
    except InputError as error:
        return Entry(path.stem, path, text, fault=error)
    return Entry(name or path.stem, path, text)


def _rows(specimens: Iterable[Specimen], folder: Path, files: list[Entry]) -> list[Entry]:
    """An entry for each row. The sheet file that overlays one is taken out of `files`."""
    taken = {entry.name.casefold() for entry in files}
    overlays = {entry.id: entry for entry in reversed(files)}
    rows: dict[str, Entry] = {}
    for row in specimens:
        name, fault = row.id, None
        if not name:
            name = row.place
            fault = InputError(row.file, row.cell.place, msg("is empty, so this row has no id"))
        elif first := rows.get(name):
            name = f"{name} ({row.place})"
            cause = msg('"{}" is the id at {} too; change one', row.id, (first.row or row).place)
            fault = InputError(row.file, row.cell.place, cause)
        if own := overlays.get(name):
            files.remove(own)
            rows[name] = replace(own, row=row)
            continue
        unfit = _UNFIT.search(name) or f"{name}.toml".casefold() in taken
        path = folder / f"{disk.safe_name(name) if unfit else name}.toml"
        taken.add(path.name.casefold())
        rows[name] = Entry(name, path, row=row, fault=fault)
    return list(rows.values())


def _one_error(rows: list[Entry]) -> InputError | None:
    """The error of a table whose rows all fail in the same way."""
    first = rows[0].checked
    if len(rows) < 2 or isinstance(first, Sheet) or (error := rows[0].error) is None:
        return None
    if any(not isinstance(r.checked, InputError) or r.checked.args != first.args for r in rows):
        return None
    also = msg("(The same holds for all {} rows.)", len(rows))
    return InputError(error.file, error.place, sentences(error.cause, also))


def _distinct(files: Iterable[Entry], rows: list[Entry]) -> list[Entry]:
    owners = {entry.id: entry for entry in rows}
    found = []
    for entry in files:
        if entry.id in owners and (entry.sheet or owners[entry.id].row):
            cause = msg('"{}" is the id of {} too; change one', entry.id, owners[entry.id].file)
            entry = replace(entry, id=entry.name, fault=InputError(entry.path, "id", cause))
        elif entry.sheet:
            owners[entry.id] = entry
        elif rows and not entry.fault and "section" not in read_toml(entry.text, entry.file):
            choices = suggest(entry.id, (row.id for row in rows))
            cause = msg('the table has no row "{}". {}', entry.id, choices)
            entry = replace(entry, fault=InputError(entry.path, "id", cause))
        found.append(entry)
    return found


def list_tests(folder: Path, *, removed: bool = False, guard: Guard = unguarded) -> list[Entry]:
    """A folder's tests, good and bad, in the order of their names; with the removed ones if asked.

    A table that cannot be used at all is one entry, with the path of campaign.toml and the error.
    """
    files = [_sheet_file(path, guard) for path in sheet_paths(folder)]
    settings, gone, rows, failure = folder / SETTINGS_FILE, set(), [], None
    try:
        tables = campaign_tables(folder, guard)
        gone = set(removed_tests(tables))
        if "specimens" in tables:
            rows = _rows(read_specimens(tables["specimens"], settings, guard), folder, files)
            failure = _one_error(rows)
    except InputError as error:
        failure = error
    if failure:  # a sheet without a section can only have been meant for a row
        files = [e for e in files if e.fault or "section" in read_toml(e.text, e.file)]
        entries = [Entry(SETTINGS_FILE, settings, fault=failure), *_distinct(files, [])]
    else:
        entries = [*rows, *_distinct(files, rows)]
    entries = [replace(e, removed=True) if e.id in gone else e for e in entries]
    return sorted((e for e in entries if removed or not e.removed), key=lambda e: natural(e.name))


def find_test(folder: Path, name: str, *, guard: Guard = unguarded) -> Entry:
    """The test with this sheet file's name or this id, removed or not."""
    entries = list_tests(folder, removed=True, guard=guard)
    for entry in [e for e in entries if e.name == name] or [e for e in entries if e.id == name]:
        return entry
    for entry in entries:
        if entry.name == SETTINGS_FILE:
            entry.require()
    cause = msg('there is no test "{}". {}', name, suggest(name, (e.id for e in entries)))
    raise InputError(folder, "", cause)


def read_sheet(path: Path) -> Sheet:
    """The checked sheet at a path. A row of a table is at FOLDER/ID, or FOLDER/ID.toml."""
    folder = path.parent
    if (folder / SETTINGS_FILE).is_file() and "specimens" in read_text(folder / SETTINGS_FILE):
        if not path.is_file() or path.name == SETTINGS_FILE:
            return find_test(folder, path.name.removesuffix(".toml")).require()
        entries = list_tests(folder, removed=True)
        for entry in (e for e in entries if e.name == path.name and (e.row or e.fault)):
            return entry.require()
        if not any(entry.name == path.name for entry in entries):
            for entry in (e for e in entries if e.name == SETTINGS_FILE):
                entry.require()
    return parse_sheet(read_text(path), str(path))


def set_removed(folder: Path, test_id: str, removed: bool) -> None:
    """Take a test out of the campaign, or bring it back. Its files and its revisions stay."""
    path = folder / SETTINGS_FILE
    ids = [name for name in removed_tests(campaign_tables(folder)) if name != test_id]
    document = tomlkit.parse(read_text(path) if path.is_file() else "")
    if ids := ids + [test_id] * removed:
        document["removed"] = ids
    else:
        document.pop("removed", None)
    disk.write_atomically(path, tomlkit.dumps(document))
