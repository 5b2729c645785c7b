"""A journal of crack widths as it is typed: a row for each moment, and a column for each crack.

The file keeps a row for each width. Rows that follow one another at one moment are one row here.
"""

from collections.abc import Iterable, Sequence
from itertools import count, islice
from string import ascii_uppercase

from ingest.journal.draft import MOST_ROWS, Draft, checked
from ingest.journal.fields import CRACK, MOMENT, NOTE, WIDTH, Edit, Field, Row, RowChange
from ingest.journal.typed import Change, Journal, Refusals
from model.messages import msg

FEWEST_CRACKS, SPARE_CRACKS = 6, 2


def _groups(rows: Sequence[Row]) -> list[list[int]]:
    groups: list[list[int]] = []
    for index, row in enumerate(rows):
        above = [rows[i] for i in groups[-1]] if groups else []
        cracks = [each[CRACK] for each in above]
        same_moment = bool(above) and above[0][MOMENT] == row[MOMENT]
        if same_moment and all(cracks) and row[CRACK] not in ("", *cracks):
            groups[-1].append(index)
        else:
            groups.append([index])
    return groups


def _note_row(rows: Sequence[Row], group: list[int]) -> int:
    return next((index for index in group if rows[index][NOTE]), group[0])


def _merged(rows: Sequence[Row], group: list[int]) -> Row:
    widths = {rows[index][CRACK]: rows[index][WIDTH] for index in group}
    return widths | {MOMENT: rows[group[0]][MOMENT], NOTE: rows[_note_row(rows, group)][NOTE]}


class WidthTable:
    """Cracks by moments, over the journal that holds them."""

    def __init__(self, journal: Journal) -> None:
        self.journal = journal

    def fields(self, rows: Sequence[Row]) -> list[Field]:
        """The moment, each crack that was read and a few more, and the note."""
        moment, _, width, note = self.journal.fields
        cracks = list(dict.fromkeys(row[CRACK] for row in rows if row[CRACK]))
        names: Iterable[str] = map(str, count(1))
        if not all(crack.isdecimal() for crack in cracks):  # a file's names are all of one kind
            names = (letter + "'" * n for n in count() for letter in ascii_uppercase)
        spare = max(SPARE_CRACKS, FEWEST_CRACKS - len(cracks))
        cracks += islice((name for name in names if name not in cracks), spare)
        cracks.sort(key=lambda name: (len(name), name))
        return [moment, *(Field(crack, width.unit) for crack in cracks), note]

    def pivot(self, rows: Sequence[Row]) -> list[Row]:
        """The journal's rows as one row for each moment."""
        return [_merged(rows, group) for group in _groups(rows)]

    def save(self, changes: Iterable[Change]) -> Refusals:
        """As `Journal.save`, for changes to this table's cells and rows."""
        return self.journal.save(changes, self._make)

    def _make(self, draft: Draft, change: Change) -> None:
        rows, groups = draft.rows, _groups(draft.rows)
        new = [len(rows) + change.row - len(groups)]
        group = groups[change.row] if 0 <= change.row < len(groups) else new
        shown = _merged(rows, group) if group is not new else {}
        if isinstance(change, RowChange):
            self._shift(draft, change, group, shown)
            return
        column = Field(change.name, number=change.name != NOTE) if change.name else None
        text = checked(column, change, shown.get(change.name, ""))
        if text == shown.get(change.name, ""):
            return
        if change.name == NOTE:
            draft.put(_note_row(rows, group) if shown else group[0], NOTE, text)
        elif change.name == MOMENT:
            if not text and any(draft.cell(index, WIDTH) for index in group):
                raise ValueError(msg("these widths need their moment; empty them first"))
            for index in group:
                draft.put(index, MOMENT, text)
        elif not shown.get(MOMENT):
            raise ValueError(msg("type the moment of this row first"))
        elif text.startswith("-"):
            raise ValueError(msg("a crack's width cannot be negative"))
        else:
            self._put_width(draft, group, change, text)
        self._keep_apart(draft, groups, change.row)

    def _put_width(self, draft: Draft, group: list[int], edit: Edit, text: str) -> None:
        at = next((i for i in group if draft.cell(i, CRACK) in (edit.name, "")), None)
        if at is None:
            at = self._add_row(draft, group[-1] + 1, draft.cell(group[0], MOMENT), edit.name)
        draft.put(at, CRACK, edit.name)
        draft.put(at, WIDTH, text)

    def _add_row(self, draft: Draft, at: int, moment: str, crack: str) -> int:
        if len(draft.rows) >= MOST_ROWS:
            raise ValueError(msg("a journal holds at most {} rows", MOST_ROWS))
        draft.shift(RowChange(at, "insert", ""))
        draft.put(at, MOMENT, moment)
        draft.put(at, CRACK, crack)
        return at

    def _keep_apart(self, draft: Draft, before: list[list[int]], row: int) -> None:
        """Two rows at one moment would run together unless the second repeats a crack."""
        grown = len(draft.rows) - sum(map(len, before))
        starts = [group[0] + grown * (n > row) for n, group in enumerate(before)]
        for start in reversed(starts[max(row, 1) : row + 2]):
            if start not in (group[0] for group in _groups(draft.rows)):
                above = draft.rows[start - 1]
                self._add_row(draft, start, above[MOMENT], above[CRACK])

    def _shift(self, draft: Draft, change: RowChange, group: list[int], shown: Row) -> None:
        if change.action == "insert":
            draft.shift(RowChange(group[0], "insert", change.token))
        elif any(shown.values()):
            raise ValueError(msg("this row is not empty, so it stays"))
        elif shown:
            for index in reversed(group):
                draft.put(index, CRACK, "")
                draft.shift(RowChange(index, "remove", change.token))
