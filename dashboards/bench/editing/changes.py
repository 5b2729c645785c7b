"""Changes made with one click, and their undo. The list of them outlives the page."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

import tomlkit

from dashboards.bench.editing.saving import checked, follow
from dashboards.bench.folder import Folder
from fitting.settings import CampaignKeys
from ingest.campaign import SETTINGS_FILE, Entry
from labdata.errors import InputError
from labdata.files import disk
from labdata.remedies import Remedy
from labdata.sheet import listed, read_toml, validate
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


def _append(table: Any, key: str, row: Mapping[str, Any]) -> None:
    """Add to a list of tables, in the way in which that list is written."""
    inline = isinstance(table, tomlkit.items.InlineTable)
    if isinstance(table.get(key), Mapping):
        table[key] = [table.pop(key).unwrap()]
    elif key not in table:
        table[key] = tomlkit.array() if inline else tomlkit.aot()
    entry = tomlkit.table() if isinstance(table[key], tomlkit.items.AoT) else tomlkit.inline_table()
    entry.update(row)
    table[key].append(entry)


def merge(table: Any, keys: Mapping[str, Any]) -> None:
    """Put a remedy's keys into a TOML document. None removes a key."""
    for key, value in keys.items():
        if value is None:
            table.pop(key, None)
        elif key == "correction":
            for row in (row for row in listed(value) if row not in listed(table.get(key, []))):
                _append(table, key, row)
        elif isinstance(value, Mapping):
            if not isinstance(table.get(key), Mapping):
                top = isinstance(table, tomlkit.TOMLDocument)
                table[key] = tomlkit.table() if top else tomlkit.inline_table()
            merge(table[key], value)
        elif value and _is_tables(value) and key in ("twist", "slip", "compare", "figure"):
            rows = {_name(row, n): row for n, row in enumerate(listed(table.get(key, [])), start=1)}
            for number, row in enumerate(value, start=1):
                if _name(row, number) in rows:
                    merge(rows[_name(row, number)], row)
                else:
                    _append(table, key, row)
        else:
            table[key] = value


def _take_back(table: Any, before: Mapping[str, Any], after: Mapping[str, Any]) -> None:
    """Undo the keys that differ between two states, and leave what was changed since."""
    for key in (key for key in {**before, **after} if before.get(key) != after.get(key)):
        old, new, now = before.get(key), after.get(key), table.get(key)
        if now == old:
            continue
        if key == "correction" and _is_tables(now) and new and len(new) > len(listed(old or [])):
            for row in (row for row in new if row not in listed(old or []) and row in now):
                del now[list(now).index(row)]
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
        follow(folder, checked(folder, text, target.name))
    return target.own_text_for(text)


def _document(target: Entry) -> Any:
    read_toml(target.text, target.file)
    return tomlkit.parse(target.text)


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


def apply(folder: Folder, remedy: Remedy, key: str = "") -> Change:
    """Put a remedy into its file. A row of a table gets a sheet file with these keys alone."""
    with folder.lock:
        document = _document(_target(folder, remedy.test))
        merge(document, remedy.keys)
        text = tomlkit.dumps(document)
        return rewrite(folder, remedy.test, text, remedy.label, key or key_of(remedy))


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
            document = _document(target)
            states = (tomlkit.parse(each).unwrap() for each in (change.before, change.after))
            _take_back(document, *states)
            text = _file_text(folder, target, tomlkit.dumps(document))
        elif change.test is not None:
            with suppress(InputError):  # it may have been faulty before the change
                follow(folder, folder.parsed(change.before, target.name))
        if text is None:
            target.path.unlink()
        else:
            disk.write_atomically(target.path, text)
        _keep(folder, [each for each in made if each is not change])
    return change
