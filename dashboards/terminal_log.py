"""The bench log in a terminal."""

import re
import sys
from collections.abc import Callable

from dashboards.translations import Locale
from ingest.journal import NOTE, Edit, Field, Journal, Row
from labdata.checks import check_record
from labdata.errors import InputError
from model.messages import msg

HELP = msg(
    "Type each reading and press Enter; a decimal comma is fine, and a row pasted from Excel "
    "too.\nEach entry is saved at once.   Enter alone: not read.   b: back one cell.   q: "
    "stop.\nTo correct an earlier cell:  fix ROW COLUMN VALUE   A unit:  unit COLUMN UNIT"
)


class _Log:
    """The cell that is being typed, counted row by row through the journal."""

    def __init__(self, journal: Journal, write: Callable[..., None]) -> None:
        self.journal, self.write, self.fields = journal, write, journal.fields
        self.rows: list[Row] = journal.rows()
        self.first = 1 if journal.widths else 0  # stages count from 0, rows of widths from 1
        self.told: set[tuple[object, ...]] = set()
        filled = [
            row * len(self.fields) + column
            for row, cells in enumerate(self.rows)
            for column, f in enumerate(self.fields)
            if cells[f.name]
        ]
        self.cell = filled[-1] + 1 if filled else 0
        if self.place[1].name == NOTE:
            self.cell += 1

    @property
    def place(self) -> tuple[int, Field]:
        row, column = divmod(self.cell, len(self.fields))
        return row, self.fields[column]

    def present(self, row: int, name: str) -> str:
        return self.rows[row].get(name, "") if 0 <= row < len(self.rows) else ""

    def put(self, row: int, name: str, text: str) -> bool:
        try:
            refused = [
                why
                for _, why in self.journal.save([Edit(row, name, self.present(row, name), text)])
            ]
        except OSError as error:
            refused = [
                msg(
                    "{} ({}); close it in Excel, or free some space",
                    error.strerror or error,
                    self.journal.path,
                )
            ]
        self.rows = self.journal.rows()
        for why in refused:
            self.write(msg("  Not saved: {}", why))
        return not refused

    def review(self, row_done: bool) -> None:
        try:
            record = self.journal.record(self.rows)
        except InputError as error:
            self.write(msg("  Saved, but: {}", str(error)))
            return
        for finding in check_record(record, running=True):
            if (key := (finding.kind, finding.channel, finding.stage)) not in self.told:
                self.told.add(key)
                self.write(msg("  CHECK {}: {}", finding.heading, finding.problem))
        if row_done and (curves := record.curves):
            show = Locale().quantity
            twists = ", ".join(
                f"{name} {show(float(t[-1]), 'rotation')}" for name, t in curves.twist.items()
            )
            self.write(
                msg(
                    "  Saved. Torque {}; twist {}", show(float(curves.torque[-1]), "torque"), twists
                )
            )

    def set_unit(self, column: str, unit: str) -> None:
        fields = (f for f in self.fields if f.kind and f.name.casefold() == column.casefold())
        field, channels = next(fields, None), self.journal.sheet.channels
        keys = None if self.journal.widths or field is None else channels.get(field.name)
        if field is None:
            self.write(msg("  There is no such column with a unit."))
        elif keys and (keys.unit or keys.scale):
            self.write(msg("  The sheet gives this unit. Correct it there; the readings stay."))
        else:
            try:
                self.journal.set_unit(field.name, unit)
            except (InputError, OSError) as error:
                self.write(msg("  Not saved: {}", str(error)))
            self.fields = self.journal.fields

    def take(self, line: str) -> None:
        if line.strip().lower() == "b":
            self.cell = max(self.cell - 1, 0)
        elif unit := re.fullmatch(r"unit\s+(.+)\s+(\S+)", line.strip(), re.IGNORECASE):
            self.set_unit(*unit.groups())
        elif fix := re.fullmatch(r"fix\s+(\d+)\s+(.+?)\s+(\S+)", line.strip(), re.IGNORECASE):
            names = {field.name.casefold(): field.name for field in self.fields}
            row, name = int(fix[1]) - self.first, names.get(fix[2].casefold())
            if name is None or not 0 <= row < len(self.rows):
                self.write(
                    msg("  There is no such cell. The columns are {}.", ", ".join(names.values()))
                )
            elif self.put(row, name, fix[3]):
                self.write(msg("  Corrected; the old value is kept in the history."))
                self.review(row_done=False)
        else:
            for text in line.split("\t"):
                row, field = self.place
                if text.strip() and not self.put(row, field.name, text):
                    break
                self.cell += 1
                self.review(row_done=field == self.fields[-2])


def log_in_terminal(journal: Journal, write: Callable[..., None]) -> None:
    """Ask for each cell in turn until the user stops, starting after the last one typed."""
    log = _Log(journal, write)
    write(
        f"{journal.sheet.id}: {journal.path}"
        + msg(", resumed with {} rows", len(log.rows)) * bool(log.rows)
    )
    write(HELP)
    for field in (field for field in journal.fields if field.assumed):
        words = msg(
            "The sheet gives no unit for {0}: {1} is taken. If it is another, type  unit {0} UNIT",
            field.name,
            field.unit,
        )
        write(words)
    try:
        while True:
            row, field = log.place
            present = log.present(row, field.name)
            write(
                f"{'Row' if journal.widths else 'Stage'} {row + log.first}  {field.prompt}"
                + f" [{present}]" * bool(present),
                ": ",
            )
            line = sys.stdin.readline()
            if not line or line.strip().lower() in ("q", "quit"):
                break
            log.take(line.rstrip("\r\n"))
    except KeyboardInterrupt:
        pass
    write(msg("\n{} rows are saved. Run the same command to go on.", len(log.rows)))
