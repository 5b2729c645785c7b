"""The list of all that was done to a journal: one line of JSON for each entry."""

import csv
import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ingest.journal.fields import CRACK, STAGE

#: A cell's `row`, `column`, `old` and `new`; a row's `action` and `token`; or a column's `unit`,
#: or the name to which it was `renamed`.
Entry = dict[str, Any]


def history_of(journal: Path) -> Path:
    """The file that lists a journal's entries."""
    return journal.with_name(journal.name + ".history")


def entries(journal: Path) -> list[Entry]:
    """A journal's entries, oldest first."""
    path, found = history_of(journal), []
    text = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
    for line in text.split("\n"):
        try:
            found.append(json.loads(line))
        except ValueError:  # the empty first line, or one that a crash cut short
            continue
    return [entry for entry in found if isinstance(entry, dict)]


def is_typed(journal: Path) -> bool:
    """Whether anything was typed into this file at the bench."""
    return any("row" in entry for entry in entries(journal))


def is_awaited(journal: Path) -> bool:
    """Whether a file is a journal that was set up at the bench, and has no load or width yet."""
    if not history_of(journal).is_file():
        return False
    if not journal.exists():
        return not is_typed(journal)
    with suppress(OSError, csv.Error), journal.open(encoding="utf-8-sig", errors="replace") as file:
        rows = csv.reader(file)
        header = next(rows, [])
        column = 1 if header[:1] == [STAGE] else 2 if header[1:2] == [CRACK] else None
        if column is not None:
            return not any(any(row[column : column + 1]) for row in rows) and is_typed(journal)
    return False


@contextmanager
def recording(journal: Path, new: Sequence[Entry]) -> Iterator[None]:
    """Add entries before the journal is written, so that a crash loses no old value.

    If the journal then cannot be written, as when Excel has it open, they are taken out again.
    """
    path, now = history_of(journal), datetime.now(UTC).isoformat(timespec="seconds")
    lines = "".join("\n" + json.dumps({"time": now} | entry, ensure_ascii=False) for entry in new)
    size = path.stat().st_size if path.exists() else 0
    try:
        with path.open("ab") as history:
            history.write(lines.encode("utf-8"))
            history.flush()
            os.fsync(history.fileno())
        yield
    except OSError:
        os.truncate(path, size)
        raise


def replaced(journal: Path) -> list[Entry]:
    """The entries that replaced a value, with their rows as they stand now; None if removed."""
    found: list[Entry] = []
    for entry in entries(journal):
        row = entry.get("row")
        if "action" in entry:
            step = 1 if entry["action"] == "insert" else -1
            for earlier in (e for e in found if e["row"] is not None and e["row"] >= row):
                gone = step < 0 and earlier["row"] == row
                earlier["row"] = None if gone else earlier["row"] + step
        elif "renamed" in entry:
            for earlier in (e for e in found if e["column"] == entry["column"]):
                earlier["column"] = entry["renamed"]
        elif entry.get("old") and isinstance(row, int):
            found.append(entry)
    return found
