"""Changes made with one click, and their undo. The list of them outlives the page."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any
from uuid import uuid4

from dashboards.bench.editing.saving import checked, follow, save_sheet
from dashboards.bench.folder import Folder
from dashboards.bench.sheet_edits import Tables, rewritten, rows_at
from fitting.settings import CampaignKeys
from ingest.campaign import SETTINGS_FILE, Entry
from labdata.errors import InputError
from labdata.files import disk
from labdata.remedies import Remedy
from labdata.sheet import Sheet, listed, read_toml, validate
from model.messages import msg

_LIST, _MOST_KEPT = ".changes.json", 200


@dataclass(frozen=True)
class Change:
    """One test's sheet, or campaign.toml where `test` is None, before and after."""

    key: str
    label: str
    test: str | None
    before: str
    after: str
    #: What the file itself held, which for a row of a table is less. None if there was no file.
    file_before: str | None
    file_after: str


def key_of(remedy: Remedy) -> str:
    """The same text for the same remedy, whenever it is offered."""
    plain = json.dumps([remedy.test, remedy.keys], sort_keys=True, default=str)
    return hashlib.sha256(plain.encode()).hexdigest()[:16]


def changes(folder: Folder) -> list[Change]:
    """The changes that can be undone, oldest first."""
    with suppress(OSError, ValueError, TypeError):
        return [Change(**each) for each in json.loads(folder.inside(_LIST).read_bytes())]
    return []


def _keep(folder: Folder, made: list[Change]) -> None:
    disk.write_atomically(folder.inside(_LIST), json.dumps([asdict(c) for c in made[-_MOST_KEPT:]]))


def _is_tables(value: Any) -> bool:
    return isinstance(value, list | tuple) and all(isinstance(row, Mapping) for row in value)


def _name(row: Mapping[str, Any], number: int) -> str:
    return str(row.get("name", row.get("channel", f"B{number}")))


def _is_in_force(row: Mapping[str, Any], rows: list[Any]) -> bool:
    """A correction is made once, but a reading may be set back to an earlier value."""
    if "value" in row or "exclude" in row:
        cell = row.get("channel"), str(row.get("stage"))
        rows = [each for each in rows if (each.get("channel"), str(each.get("stage"))) == cell][-1:]
    return row in rows


def merge(table: Tables, keys: Mapping[str, Any]) -> None:
    """Put a remedy's keys into a sheet's tables. None removes a key."""
    for key, value in keys.items():
        if value is None:
            table.pop(key, None)
        elif key == "correction":
            rows = rows_at(table, key)
            table[key] = rows + [row for row in listed(value) if not _is_in_force(row, rows)]
        elif isinstance(value, Mapping):
            if not isinstance(table.get(key), Mapping):
                table[key] = {}
            merge(table[key], value)
        elif value and _is_tables(value) and key in ("twist", "slip", "compare", "figure"):
            rows = rows_at(table, key)
            named = {_name(row, n): row for n, row in enumerate(rows, start=1)}
            for number, row in enumerate(value, start=1):
                if _name(row, number) in named:
                    merge(named[_name(row, number)], row)
                else:
                    table[key] = rows = [*rows, dict(row)]
        else:
            table[key] = list(value) if isinstance(value, tuple) else value


def _take_back(table: Any, before: Mapping[str, Any], after: Mapping[str, Any]) -> None:
    """Undo the keys that differ between two states, and leave what was changed since."""
    for key in (key for key in {**before, **after} if before.get(key) != after.get(key)):
        old, new, now = before.get(key), after.get(key), table.get(key)
        if now == old:
            continue
        if key == "correction" and _is_tables(now) and new and len(new) > len(listed(old or [])):
            for at, row in reversed(list(enumerate(new))[len(listed(old or [])) :]):
                if row in now:
                    del now[at if now[at : at + 1] == [row] else now.index(row)]
        elif all(isinstance(each, Mapping) for each in (old or {}, new, now)):
            _take_back(now, old or {}, new or {})
        elif all(map(_is_tables, (old, new, now))) and len(old or ()) == len(new or ()) == len(now):
            for rows in zip(now, old or (), new or (), strict=True):
                _take_back(*rows)
        elif now != new:
            cause = msg("was changed again since, so this cannot be undone; undo that change first")
            raise InputError("", key, cause)
        elif old is not None:
            table[key] = old
        if old is None and (now == new or not now):
            table.pop(key, None)


def _target(folder: Folder, test: str | None) -> Entry:
    if test is not None:
        return folder.entry(test)
    path = folder.inside(SETTINGS_FILE)
    return Entry(SETTINGS_FILE, path, folder.settings_text() if path.is_file() else None)


def _file_text(folder: Folder, target: Entry, text: str) -> str:
    """What the file must hold for this text, once it is sure that the text is good."""
    if target.name == SETTINGS_FILE:
        validate(CampaignKeys, read_toml(text, SETTINGS_FILE), SETTINGS_FILE)
    else:
        follow(folder, checked(folder, text, target.name), target.sheet)
    return target.own_text_for(text)


def rewrite(folder: Folder, test: str | None, text: str, label: str, key: str = "") -> Change:
    """Give a test's whole sheet another text, in a way that can be undone."""
    with folder.lock:
        target = _target(folder, test)
        written = _file_text(folder, target, text)
        key = key or hashlib.sha256((target.text + text).encode()).hexdigest()[:16]
        test = test and target.id
        change = Change(key, label, test, target.text, text, target.own_text, written)
        if text != target.text:
            disk.write_atomically(target.path, written)
            _keep(folder, [*(made for made in changes(folder) if made.key != key), change])
    return change


def save_form(folder: Folder, name: str | None, before: str, text: str, anyway: bool) -> Sheet:
    """As `save_sheet`. A change to a test that was there already can be undone."""
    with folder.lock:
        old = folder.entry(name) if name else None
        sheet = save_sheet(folder, name, before, text, anyway)
        if old and text != before:
            new, label = folder.entry(old.name), msg("Changes in the form of {}", sheet.id)
            texts = before, new.text, old.own_text, new.own_text or ""
            made = [replace(c, test=new.id) if c.test == old.id else c for c in changes(folder)]
            _keep(
                folder, [*made, Change(uuid4().hex, folder.locale.translate(label), new.id, *texts)]
            )
    return sheet


def apply(folder: Folder, remedy: Remedy, key: str = "") -> Change:
    """Put a remedy into its file. A row of a table gets a sheet file with these keys alone."""
    with folder.lock:
        target, key = _target(folder, remedy.test), key or key_of(remedy)
        tables = read_toml(target.text, target.file)
        merge(tables, remedy.keys)
        text = rewritten(target.text, tables)
        return rewrite(folder, remedy.test, text, remedy.label, key)


def undo(folder: Folder, key: str) -> Change:
    """Take a change back, and keep those that were made after it."""
    with folder.lock:
        made = changes(folder)
        change = next((change for change in made if change.key == key), None)
        if change is None:
            raise InputError("", "", msg("This change was undone already."))
        target = _target(folder, change.test)
        text = change.file_before
        if target.own_text != change.file_after:
            tables, *states = (
                read_toml(each, target.file) for each in (target.text, change.before, change.after)
            )
            _take_back(tables, *states)
            text = _file_text(folder, target, rewritten(target.text, tables))
        elif change.test is not None:
            earlier = None
            with suppress(InputError):  # it may have been faulty before the change
                earlier = folder.parsed(change.before, target.name)
            if earlier:
                follow(folder, earlier, target.sheet)
        if text is None:
            target.path.unlink()
        else:
            disk.write_atomically(target.path, text)
        test = change.test and folder.entry(target.name).id  # it may have its old id again
        made = [replace(each, test=test) if each.test == change.test else each for each in made]
        _keep(folder, [each for each in made if each.key != key])
    return change
