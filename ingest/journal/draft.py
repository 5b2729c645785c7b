"""A journal's rows while they are being changed, before they go to disk."""

from dataclasses import dataclass, field

from ingest.journal.fields import STAGE, Edit, Field, Row, RowChange, typed_number
from ingest.journal.history import Entry
from model.messages import msg

MOST_ROWS, LONGEST_NOTE = 2000, 500


def checked(column: Field | None, edit: Edit, present: str) -> str:
    """A cell's new text. ValueError says why the cell may not take it."""
    if column is None or not 0 <= edit.row < MOST_ROWS:
        raise ValueError(msg("the journal has no such cell; load the page again"))
    new = typed_number(edit.new) if column.number else " ".join(edit.new.split())
    if len(new) > LONGEST_NOTE:
        raise ValueError(msg("a cell holds at most {} characters", LONGEST_NOTE))
    seen = "".join(edit.old.split()).replace(",", ".") if column.number else edit.old
    if present not in (seen, new):
        raise ValueError(
            msg('another window has put "{}" here; type "{}" again to replace it', present, new)
        )
    return new


@dataclass
class Draft:
    fields: list[Field]
    rows: list[Row]
    staged: bool
    #: Whether stages that count 0, 1, 2 do so again after a row is inserted or removed.
    renumber: bool
    entries: list[Entry] = field(default_factory=list)

    def make(self, change: Edit | RowChange) -> None:
        """Make one change, or raise ValueError with the reason against it."""
        if isinstance(change, RowChange):
            self.shift(change)
            return
        column = next((f for f in self.fields if f.name == change.name), None)
        present = self.cell(change.row, change.name)
        self.put(change.row, change.name, checked(column, change, present))

    def cell(self, row: int, name: str) -> str:
        return self.rows[row].get(name, "") if 0 <= row < len(self.rows) else ""

    def put(self, row: int, name: str, text: str) -> None:
        if (present := self.cell(row, name)) != text:
            while len(self.rows) <= row:
                self.rows.append(self._blank(len(self.rows)))
            self.rows[row][name] = text
            self.entries.append({"row": row, "column": name, "old": present, "new": text})

    def shift(self, change: RowChange) -> None:
        """Insert or remove an empty row. Below the last row there is nothing to move."""
        row = change.row
        if not 0 <= row < len(self.rows):
            return
        counting = all(each.get(STAGE) == str(n) for n, each in enumerate(self.rows))
        if change.action == "insert":
            if len(self.rows) >= MOST_ROWS:
                raise ValueError(msg("a journal holds at most {} rows", MOST_ROWS))
            self.rows.insert(row, self._blank(row))
        elif any(text for name, text in self.rows[row].items() if name != STAGE):
            raise ValueError(msg("this row is not empty, so it stays"))
        else:
            del self.rows[row]
        if self.staged and counting and self.renumber:
            for number, each in enumerate(self.rows):
                each[STAGE] = str(number)
        self.entries.append({"row": row, "action": change.action, "token": change.token})

    def _blank(self, at: int) -> Row:
        row = dict.fromkeys((f.name for f in self.fields), "")
        if not self.staged:
            return row
        taken = [each[STAGE] for each in self.rows]
        before = max((int(stage) for stage in taken[:at] if stage.isdecimal()), default=-1)
        stage = str(before + 1)
        if stage in taken:  # between stages 3 and 4 come 3a and 3b
            stage = f"{max(before, 0)}a"
            while stage in taken:
                stage = stage[:-1] + chr(ord(stage[-1]) + 1)
        return row | {STAGE: stage}
