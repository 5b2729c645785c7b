"""A journal typed at the bench: a plain CSV file, with a history of every entry beside it."""

import csv
import io
import json
import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock

from ingest.cells import decode
from labdata.errors import InputError
from labdata.files import disk
from labdata.files.spreadsheet import guarded, unguarded
from labdata.records import Channel, Readings, Record, Widths
from labdata.reduction import corrected_widths, reduce_readings
from labdata.sheet import Sheet
from model.messages import msg

MOST_ROWS, LONGEST_NOTE = 2000, 500
STAGE, NOTE = "Stage", "Note"
Row = dict[str, str]


@dataclass(frozen=True)
class Field:
    """A column that is typed. `worth` is what the sheet says one of its numbers stands for."""

    name: str
    unit: str | None = None
    number: bool = True
    worth: str = ""
    #: Whether a row holds what was added at that stage, not the total.
    added: bool = False

    @property
    def header(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def prompt(self) -> str:
        unit = self.worth or self.unit
        return self.name + " added" * self.added + f" ({unit})" * bool(unit)


@dataclass(frozen=True)
class Edit:
    """One cell's new text, with the text that the person saw there before."""

    row: int
    name: str
    old: str
    new: str


def typed_number(text: str) -> str:
    """A typed reading with a decimal point. A comma is a decimal mark here, never a thousands'."""
    plain = re.sub(r"\s", "", text).replace(",", ".").replace("−", "-")
    if plain and not (
        re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", plain, re.ASCII)
        and math.isfinite(float(plain))
    ):
        raise ValueError(msg('"{}" is not a number', text[:30]))
    return plain


def _fields(sheet: Sheet) -> list[Field]:
    rig = sheet.require_rig()
    angles = {at.angle for base in sheet.twist for _, at in base.stations}
    fields = []
    for name in sheet.used_channels():
        keys = sheet.channels.get(name)
        usual = (
            ("kN" if rig.arm else "N*m")
            if name == rig.channel
            else "deg"
            if name in angles
            else "mm"
        )
        if keys and keys.scale:
            inside = {"length": "mm", "force": "N", "torque": "N·mm"}.get(keys.scale[1], "rad")
            fields.append(Field(name, worth=f"× {keys.scale[0]:g} {inside}"))
        elif keys and (keys.calibration or keys.polynomial):
            fields.append(Field(name, worth="as read"))
        else:
            fields.append(Field(name, (keys and keys.unit) or usual))
    return [
        replace(f, added=f.name in sheet.channels and sheet.channels[f.name].increments)
        for f in fields
    ]


def history_of(journal: Path) -> Path:
    """The file that lists a journal's entries. While it is empty, the typing is still to come."""
    return journal.with_name(journal.name + ".history")


def is_awaited(journal: Path) -> bool:
    """Whether a missing file is a journal that was set up at the bench, and has no entry yet."""
    history = history_of(journal)
    return not journal.exists() and history.is_file() and not history.stat().st_size


class Journal:
    """The journal of a sheet's readings, or of its crack widths."""

    def __init__(self, sheet: Sheet, widths: bool = False) -> None:
        self.sheet, self.widths = sheet, widths
        if widths:
            key, names = (
                "bending.widths",
                [sheet.bending.widths] if sheet.bending and sheet.bending.widths else [],
            )
        else:
            key, names = (
                "readings.files",
                [file.path for file in sheet.readings.files] if sheet.readings else [],
            )
        if len(names) != 1 or not names[0].lower().endswith(".csv"):
            raise InputError(
                sheet.file,
                key,
                msg("to type readings, name one CSV file here; it need not exist yet"),
            )
        self.path = sheet.path_of(names[0])
        self.history_path = history_of(self.path)
        self.lock_path = self.path.with_name(f".{self.path.name}.lock")
        typed_here = self.history_path.exists() and self.history_path.stat().st_size
        if self.path.exists() and not typed_here:
            table = "[[bending.correction]]" if widths else "[[correction]]"
            cause = msg(
                "was not typed here, and a lab's own file is never rewritten. Mend a reading "
                "with a {} in the sheet, or name a new file there",
                table,
            )
            raise InputError(self.path, "", cause)
        typed = (
            [Field("Moment", "kN*m"), Field("Crack", number=False), Field("Width", "mm")]
            if widths
            else _fields(sheet)
        )
        self.fields = [*typed, Field(NOTE, number=False)]

    def rows(self) -> list[Row]:
        """The typed text of each row by its field's name, and by header for any other column."""
        if not self.path.exists():
            return []
        text = decode(self.path.read_bytes(), self.path, None)
        separator = max(",;\t", key=text.partition("\n")[0].count)  # Excel may have saved it again
        header, *lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator)) or [
            []
        ]
        known = {field.header: field for field in self.fields}
        for field in self.fields:
            for label in header:
                if label not in known and label.partition(" (")[0] == field.name:
                    cause = msg(
                        'was typed as "{}", but the sheet now has "{}"; make them agree',
                        label,
                        field.header,
                    )
                    raise InputError(self.path, "header", cause)
        rows = []
        for number, cells in enumerate(lines, start=2):
            row = dict.fromkeys((field.name for field in self.fields), "")
            for label, cell in zip(header, cells, strict=False):
                found = known.get(label, Field(label, number=False))
                try:
                    row[found.name] = (
                        typed_number(cell)
                        if found.number
                        else unguarded(cell)
                        if label in known
                        else cell
                    )
                except ValueError as error:
                    raise InputError(
                        self.path, msg('line {}, column "{}"', number, label), str(error)
                    ) from None
            rows.append(row)
        return rows

    def _write(self, rows: list[Row]) -> None:
        names = [field.name for field in self.fields]
        stage = [] if self.widths else [STAGE]
        others = list(
            dict.fromkeys(key for row in rows for key in row if key not in [*names, *stage])
        )
        buffer = io.StringIO()
        writer = csv.writer(buffer)
        writer.writerow([*stage, *(field.header for field in self.fields), *others])
        for number, row in enumerate(rows):
            cells = [row[f.name] if f.number else guarded(row[f.name]) for f in self.fields]
            writer.writerow(
                [
                    *[row.get(STAGE) or number] * len(stage),
                    *cells,
                    *(row.get(key, "") for key in others),
                ]
            )
        disk.write_atomically(self.path, buffer.getvalue().encode("utf-8-sig"))

    def _checked(self, edit: Edit, rows: list[Row]) -> tuple[str, str]:
        """A cell's present text and its new one; ValueError says why it may not change."""
        field = next((field for field in self.fields if field.name == edit.name), None)
        if field is None or not 0 <= edit.row < MOST_ROWS:
            raise ValueError(msg("the journal has no such cell; load the page again"))
        new = typed_number(edit.new) if field.number else " ".join(edit.new.split())
        if len(new) > LONGEST_NOTE:
            raise ValueError(msg("a cell holds at most {} characters", LONGEST_NOTE))
        present = rows[edit.row][edit.name] if edit.row < len(rows) else ""
        if present not in (edit.old, new):
            raise ValueError(
                msg('another window has put "{}" here; type "{}" again to replace it', present, new)
            )
        return present, new

    def save(self, edits: Sequence[Edit]) -> list[tuple[Edit, str]]:
        """Put entries on disk, and return those that were refused, each with the reason."""
        refused, entries = [], []
        with FileLock(self.lock_path, timeout=20):
            rows = self.rows()
            for edit in edits:
                try:
                    present, new = self._checked(edit, rows)
                except ValueError as error:
                    refused.append((edit, str(error)))
                    continue
                if present != new:
                    rows += [
                        dict.fromkeys((f.name for f in self.fields), "")
                        for _ in range(edit.row + 1 - len(rows))
                    ]
                    rows[edit.row][edit.name] = new
                    now = datetime.now(UTC).isoformat(timespec="seconds")
                    entries.append(
                        {
                            "time": now,
                            "row": edit.row,
                            "column": edit.name,
                            "old": present,
                            "new": new,
                        }
                    )
            if entries:  # the history first, so that no old value is ever lost
                with self.history_path.open("a", encoding="utf-8") as history:
                    history.write(
                        "".join("\n" + json.dumps(entry, ensure_ascii=False) for entry in entries)
                    )
                    history.flush()
                    os.fsync(history.fileno())
                self._write(rows)
        return refused

    def corrections(self) -> list[dict[str, Any]]:
        """The entries that replaced an earlier value, oldest first."""
        text = (
            self.history_path.read_text(encoding="utf-8", errors="replace")
            if self.history_path.exists()
            else ""
        )
        entries = []
        for line in text.split("\n"):
            try:
                entries.append(json.loads(line))
            except ValueError:  # the empty first line, or one that a crash cut short
                continue
        return [entry for entry in entries if isinstance(entry, dict) and entry.get("old")]

    def record(self, rows: list[Row]) -> Record:
        """The test as far as it has been typed."""
        values = {
            f.name: np.array([float(row[f.name] or "nan") for row in rows])
            for f in self.fields
            if f.number
        }
        if self.widths:
            kept = np.flatnonzero(np.isfinite(values["Moment"] + values["Width"]))
            widths = Widths(
                values["Moment"][kept] * 1e6,
                [rows[i]["Crack"] for i in kept],
                values["Width"][kept],
            )
            return Record(
                self.sheet, widths=corrected_widths(self.sheet, widths) if kept.size else None
            )
        if not np.isfinite(values[self.fields[0].name]).any():
            return Record(self.sheet)
        channels = {f.name: Channel(values[f.name], f.unit) for f in self.fields if f.number}
        stages = [row.get(STAGE) or str(number) for number, row in enumerate(rows)]
        readings = Readings(str(self.path), stages, channels, [row[NOTE] for row in rows])
        return Record(self.sheet, reduce_readings(self.sheet, readings))
