"""Reading and writing a typed journal."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from filelock import FileLock

from ingest.cells import decode
from ingest.journal import history
from ingest.journal.draft import Draft
from ingest.journal.fields import (
    CRACK,
    MOMENT,
    NOTE,
    STAGE,
    WIDTH,
    WIDTH_FIELDS,
    Edit,
    Field,
    Row,
    RowChange,
    rig_fields,
    typed_number,
)
from labdata.errors import InputError
from labdata.files import disk
from labdata.files.spreadsheet import guarded, unguarded
from labdata.records import Channel, Readings, Record, Retyped, Widths
from labdata.reduction import corrected_widths, reduce_readings
from labdata.sheet import Sheet
from labdata.units import UnitError, named, read_unit
from model.messages import msg

Change = Edit | RowChange
Refusals = list[tuple[Change, str]]


def _path(sheet: Sheet, widths: bool) -> Path:
    key = "bending.widths" if widths else "readings.files"
    names = [name for name, own in sheet.files().items() if own == key]
    if len(names) != 1 or not names[0].lower().endswith(".csv"):
        cause = msg("to type readings, name one CSV file here; it need not exist yet")
        raise InputError(sheet.file, key, cause)
    path = sheet.path_of(names[0])
    if path.exists() and not history.is_typed(path):
        cause = msg(
            "was not typed here, and a lab's own file is never rewritten. Mend a reading "
            "with a {} in the sheet, or name a new file there",
            "[[bending.correction]]" if widths else "[[correction]]",
        )
        raise InputError(path, "", cause)
    return path


class Journal:
    """The journal of a sheet's readings, or of its crack widths.

    A column's unit is the sheet's, else the one in the file's header. Correcting a unit keeps
    the numbers as they were typed.
    """

    def __init__(self, sheet: Sheet, widths: bool = False) -> None:
        self.sheet, self.widths = sheet, widths
        self.path = _path(sheet, widths)
        self.history_path = history.history_of(self.path)
        self.lock_path = self.path.with_name(f".{self.path.name}.lock")
        self.fields = [*(WIDTH_FIELDS if widths else rig_fields(sheet)), Field(NOTE, number=False)]
        if any(field.assumed for field in self.fields):
            self._take_stated_units()

    def _take_stated_units(self) -> None:
        stated = {e["column"]: e["unit"] for e in history.entries(self.path) if "unit" in e}
        headed = self.headed()
        self.fields = [
            replace(
                f,
                unit=headed.get(f.name) or stated.get(f.name) or f.unit,
                assumed=f.name not in stated,
            )
            if f.assumed
            else f
            for f in self.fields
        ]

    def headed(self) -> dict[str, str]:
        """The unit of each column whose header in the file has one."""
        labels = ((label, self._field(label)) for label in self._lines()[0])
        return {f.name: label[len(f.name) + 2 : -1] for label, f in labels if f and label != f.name}

    def _lines(self) -> list[list[str]]:
        text = decode(self.path.read_bytes(), self.path, None) if self.path.exists() else ""
        separator = max(",;\t", key=text.partition("\n")[0].count)  # Excel may have saved it again
        return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator)) or [[]]

    def _field(self, label: str) -> Field | None:
        """The field that a header stands for, in whatever unit it was typed."""
        fitting = (f for f in self.fields if re.fullmatch(rf"{re.escape(f.name)}( \(.*\))?", label))
        return max(fitting, key=lambda field: len(field.name), default=None)

    def rows(self) -> list[Row]:
        """The typed text of each row by its field's name, and by header for any other column."""
        header, *lines = self._lines()
        columns: list[Field | None] = []
        for field in map(self._field, header):
            columns.append(None if field in columns else field)
        rows: list[Row] = []
        for number, cells in enumerate(lines, start=2):
            row = dict.fromkeys((field.name for field in self.fields), "")
            for label, field, cell in zip(header, columns, cells, strict=False):
                if field is None:
                    row.setdefault(label, cell)
                    continue
                try:
                    row[field.name] = typed_number(cell) if field.number else unguarded(cell)
                except ValueError as error:
                    place = msg('line {}, column "{}"', number, label)
                    raise InputError(self.path, place, str(error)) from None
            if not self.widths:
                row[STAGE] = row.get(STAGE) or str(len(rows))
            rows.append(row)
        return rows

    def _write(self, rows: list[Row], fields: Sequence[Field]) -> None:
        stage = [] if self.widths else [STAGE]
        own = {*stage, *(field.name for field in fields)}
        others = list(dict.fromkeys(key for row in rows for key in row if key not in own))
        buffer = io.StringIO()
        writer = csv.writer(buffer)
        writer.writerow([*stage, *(field.header for field in fields), *others])
        for row in rows:
            cells = [row[f.name] if f.number else guarded(row[f.name]) for f in fields]
            writer.writerow([*map(row.get, stage), *cells, *(row.get(key, "") for key in others)])
        disk.write_atomically(self.path, buffer.getvalue().encode("utf-8-sig"))

    def refresh(self) -> None:
        """Give the file the columns and units that the sheet has now."""
        with FileLock(self.lock_path, timeout=20):
            if self.path.exists() and {f.header for f in self.fields} - set(self._lines()[0]):
                self._write(self.rows(), self.fields)

    def rename(self, names: Mapping[str, str]) -> None:
        """Give columns other names, with their units. A column that the file has stays its own."""
        with FileLock(self.lock_path, timeout=20):
            taken = {re.sub(r" \([^(]*\)$", "", label) for label in self._lines()[0]}
            names = {old: new for old, new in names.items() if new not in taken}
            if names and self.path.exists():
                rows = [{names.get(key, key): row[key] for key in row} for row in self.rows()]
                fields = [replace(f, name=names.get(f.name, f.name)) for f in self.fields]
                made = [{"column": old, "renamed": new} for old, new in names.items()]
                with history.recording(self.path, made):
                    self._write(rows, fields)

    def bare_columns(self) -> list[str]:
        """The columns that hold something, and whose unit the file does not give."""
        header, *lines = self._lines()
        used = {label for line in lines for label, cell in zip(header, line, strict=False) if cell}
        return [field.name for field in self.fields if field.number and field.name in used]

    def set_unit(self, name: str, unit: str) -> None:
        """State the unit of a column to which the sheet gives none."""
        field = next(field for field in self.fields if field.name == name)
        try:
            kind = read_unit(unit)[1]
        except UnitError as error:
            raise InputError(self.path, name, str(error)) from None
        if kind != field.kind:
            cause = msg('"{}" is {}, but {} is needed', unit, named(kind), named(field.kind))
            raise InputError(self.path, name, cause)
        entry = {"column": name, "unit": unit, "was": field.unit}
        with FileLock(self.lock_path, timeout=20), history.recording(self.path, [entry]):
            fields = [
                replace(f, unit=unit, assumed=False) if f is field else f for f in self.fields
            ]
            if self.path.exists():
                self._write(self.rows(), fields)
        self.fields = fields

    def save(
        self, changes: Iterable[Change], make: Callable[[Draft, Change], None] = Draft.make
    ) -> Refusals:
        """Put changes on disk, and return those that were refused, each with the reason."""
        refused = []
        with FileLock(self.lock_path, timeout=20):
            # Stages keep their numbers once a correction names one.
            named_stages = any(fix.stage for fix in self.sheet.correction)
            draft = Draft(self.fields, self.rows(), not self.widths, renumber=not named_stages)
            for change in changes:
                if isinstance(change, RowChange) and self._has_had(change):
                    continue
                try:
                    make(draft, change)
                except ValueError as error:
                    refused.append((change, str(error)))
            if draft.entries:
                with history.recording(self.path, draft.entries):
                    self._write(draft.rows, self.fields)
        return refused

    def _has_had(self, change: RowChange) -> bool:
        return any(entry.get("token") == change.token for entry in history.entries(self.path))

    def corrections(self) -> list[history.Entry]:
        """The entries that replaced an earlier value, oldest first."""
        return history.replaced(self.path)

    def retyped(self, rows: Sequence[Row]) -> list[Retyped]:
        """The numbers that were typed again, each at its stage, or its moment and crack."""
        numbers, found = {field.name for field in self.fields if field.number}, []
        for entry in (entry for entry in self.corrections() if entry["column"] in numbers):
            at, name = entry["row"], entry["column"]
            row = rows[at] if at is not None and at < len(rows) else {}
            stage = row.get(STAGE, "–")
            if self.widths:
                stage = f"{row[MOMENT]} {self.fields[0].unit}" if row.get(MOMENT) else "–"
                name = row.get(CRACK, "–") if name == WIDTH else ""
            found.append(
                Retyped(entry["time"], stage, name, entry["old"], entry["new"], self.widths)
            )
        return list(dict.fromkeys(found))

    def record(self, rows: list[Row]) -> Record:
        """The test as far as it has been typed."""
        channels = {
            f.name: Channel(np.array([float(row[f.name] or "nan") for row in rows]), f.unit)
            for f in self.fields
            if f.number
        }
        if self.widths:
            moments, widths = (self._inside(channels[name]) for name in (MOMENT, WIDTH))
            kept = np.flatnonzero(np.isfinite(moments + widths))
            typed = Widths(moments[kept], [rows[i][CRACK] for i in kept], widths[kept])
            corrected = corrected_widths(self.sheet, typed) if kept.size else None
            return Record(self.sheet, widths=corrected)
        if not np.isfinite(channels[self.fields[0].name].values).any():
            return Record(self.sheet)
        stages, notes = ([row[key] for row in rows] for key in (STAGE, NOTE))
        readings = Readings(str(self.path), stages, channels, notes)
        return Record(self.sheet, reduce_readings(self.sheet, readings))

    def _inside(self, channel: Channel) -> np.ndarray:
        try:
            return channel.values * read_unit(channel.unit or "")[0]
        except UnitError as error:
            raise InputError(self.path, msg("header"), str(error)) from None


def retyped(sheet: Sheet) -> tuple[Retyped, ...]:
    """The readings of a test that were corrected at the bench. A lab's own file has none."""
    found: list[Retyped] = []
    for name, key in sheet.files().items():
        if history.replaced(sheet.path_of(name)):
            with suppress(InputError):  # it is one of several files now, or cannot be read
                journal = Journal(sheet, widths=key == "bending.widths")
                found += journal.retyped(journal.rows())
    return tuple(found)
