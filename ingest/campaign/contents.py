"""Every file that a campaign is made of, as it is to lie in a copy of the campaign."""

from collections.abc import Iterator
from pathlib import Path

from ingest.campaign.files import SETTINGS_FILE, find_file, path_in, place_in_copy
from ingest.campaign.listing import Guard, campaign_tables, list_tests, unguarded
from ingest.journal import history_of, is_awaited
from labdata.errors import InputError
from labdata.sheet import listed


def _named(folder: Path, guard: Guard) -> Iterator[tuple[str, str, str]]:
    """Each file's name as it is written, with the file and the key that name it."""
    tables, settings = campaign_tables(folder, guard), str(folder / SETTINGS_FILE)
    if (folder / SETTINGS_FILE).is_file():
        yield SETTINGS_FILE, settings, ""
    for key in ("specimens", "compare"):
        for keys in listed(tables.get(key, [])):
            if isinstance(keys, dict) and isinstance(keys.get("table"), str):
                yield keys["table"], settings, f"{key}.table"
    for entry in list_tests(folder, removed=True, guard=guard):
        if entry.own_text is not None:
            yield entry.name, entry.file, ""
        if sheet := entry.sheet:
            keys = sheet.files() | dict.fromkeys(sheet.attachments, "attachments")
            yield from ((name, entry.file, key) for name, key in keys.items())


def campaign_files(folder: Path, guard: Guard = unguarded) -> tuple[dict[str, Path], list[str]]:
    """The sheets and all that they name, by their paths in a copy; and why some are lacking."""
    files, lacking = {}, {}
    for name, named_in, key in dict.fromkeys(_named(folder, guard)):
        path = path_in(folder, name)
        try:
            guard(path)
            if not is_awaited(path):
                guard(path := find_file(path, named_in, key))
                files[place_in_copy(name, path.name)] = path
            if (history := history_of(path)).is_file():
                guard(history)
                files[place_in_copy(name, history.name)] = history
        except InputError as error:
            lacking[name] = str(error)
    return files, list(lacking.values())
