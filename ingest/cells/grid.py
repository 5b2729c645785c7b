"""Rows of cells, what kind of thing each cell holds, and addresses in A1 style."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ingest.cells.clock import MOMENT
from ingest.cells.numerals import NO_READING, NUMBER
from ingest.tables import Column, Hints
from labdata.errors import InputError
from labdata.units import read_degrees
from model.messages import msg

Cell = str | float

# One letter a cell, so that a row's kinds are a string that can be counted and searched.
EMPTY, VALUE, TIME, MISSING, GARBLED, WORDS = ".", "n", "t", "m", "g", "s"

_GARBLED = re.compile(r"[-+~<>≈.,]*\d\S{0,15}")
_RANGE = re.compile(r"(?:(.+)!)?([A-Z]{1,3})(\d{1,10})?:([A-Z]{1,3})(\d{1,10})?", re.IGNORECASE)


class Percent(float):
    """A number that its cell shows as a percentage: 0.001 as 0.1%."""


def kind_of(cell: Cell) -> str:
    """The kind of a cell. A garbled one is text that looks like a mistyped number."""
    if not isinstance(cell, str) or NUMBER.fullmatch(cell):
        return VALUE
    if not cell:
        return EMPTY
    if MOMENT.fullmatch(cell):
        return TIME
    if NO_READING.fullmatch(cell):
        return MISSING
    if read_degrees(cell) is not None:
        return VALUE
    if _GARBLED.fullmatch(cell) and 2 * sum(map(str.isalpha, cell)) <= len(cell):
        return GARBLED
    return WORDS


def as_text(cell: Cell) -> str:
    """A cell as a spreadsheet would show it."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


@dataclass(slots=True)
class Row:
    """A line of a file, numbered from 1. Cells outside the area being read have kind EMPTY."""

    line: int
    cells: list[Cell]
    kinds: str

    def kind(self, index: int) -> str:
        """The kind of a cell; past the row's end it is empty."""
        return self.kinds[index : index + 1] or EMPTY

    def cell(self, index: int) -> Cell:
        """A cell; past the row's end it is empty."""
        return "" if self.kind(index) == EMPTY else self.cells[index]

    def text(self, index: int) -> str:
        """A cell as text."""
        return as_text(self.cell(index))

    @property
    def filled(self) -> list[int]:
        """The columns that hold something."""
        return [index for index, kind in enumerate(self.kinds) if kind != EMPTY]


def make_rows(records: Iterable[tuple[int, list[Cell]]]) -> list[Row]:
    """Rows from line numbers and cells. Blank lines remain only as gaps in the numbering."""
    rows = (Row(line, cells, "".join(map(kind_of, cells)).rstrip(EMPTY)) for line, cells in records)
    return [row for row in rows if row.kinds]


@dataclass(frozen=True)
class Area:
    """Lines from top to bottom, counted from 1, and columns left to right, counted from 0."""

    top: int = 1
    bottom: int = sys.maxsize
    left: int = 0
    right: int = 1 << 20
    sheet: str | None = None

    @classmethod
    def from_hints(cls, path: Path, hints: Hints) -> Area:
        """The area that `range` names: everything, if there is none."""
        if hints.range is None:
            return cls()
        match = _RANGE.fullmatch(hints.range.replace("$", "").strip())
        if match:
            left, right = sorted(column_index(match[group]) for group in (2, 4))
            top, bottom = sorted((int(match[3] or 1), int(match[5] or sys.maxsize)))
            return cls(top, bottom, left, right, match[1] and match[1].strip("'"))
        cause = msg('"{}" is not a range. Write it as "A5:F40", or "A5:F" to the end.', hints.range)
        raise InputError(path, "range", cause)

    def select(self, rows: Iterable[Row]) -> list[Row]:
        """The rows that hold something within this area, with the rest of each masked."""
        selected = []
        for row in rows:
            kinds = row.kinds[self.left : self.right + 1].rstrip(EMPTY)
            if kinds and self.top <= row.line <= self.bottom:
                selected.append(Row(row.line, row.cells, EMPTY * self.left + kinds))
        return selected

    def __str__(self) -> str:
        bottom = "" if self.bottom == sys.maxsize else self.bottom
        return f"{column_letters(self.left)}{self.top}:{column_letters(self.right)}{bottom}"


@dataclass(frozen=True)
class Source:
    """Where a grid comes from, and what is known about it besides its cells."""

    path: Path
    hints: Hints
    sheet: str | None = None
    separator: str | None = None
    # Merged cells, by the line and column of their first cell.
    merges: Mapping[tuple[int, int], Area] = field(default_factory=dict)
    # The last line, if the file stops without ending it.
    open_line: int | None = None
    # Whether blocks under the same header are one series, whatever their numbers say.
    one_series: bool = False
    transposed: bool = False
    # The columns, where each line names its own numbers and there is no header to look for.
    columns: tuple[Column, ...] = ()
    # Lines from which numbers that are no readings were set aside, and the first such column.
    mended: Mapping[int, int] = field(default_factory=dict)

    def place(self, line: int, column: int) -> str:
        """A cell's place in the user's terms."""
        if self.transposed:
            line, column = column + 1, line - 1
        if self.sheet is not None:
            return f"{self.sheet}!{column_letters(column)}{line}"
        return (
            msg("line {}, field {}", line, column + 1) if self.transposed else msg("line {}", line)
        )

    def address(self, line: int, column: int) -> str:
        """A cell's place, with its field in a text file too."""
        if self.sheet is None and not self.transposed:
            return msg("line {}, field {}", line, column + 1)
        return self.place(line, column)

    @property
    def line_word(self) -> str:
        """What the user calls a row of this grid."""
        if self.transposed:
            return msg("column")
        return msg("line") if self.sheet is None else msg("row")


@dataclass(frozen=True)
class Grid:
    """The rows of a worksheet or a text file, before any table is looked for in them."""

    source: Source
    rows: list[Row]


def column_letters(index: int) -> str:
    """A for 0, Z for 25, AA for 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def column_index(letters: str) -> int:
    """0 for A, 25 for Z, 26 for AA."""
    index = 0
    for letter in letters.upper():
        index = 26 * index + ord(letter) - 64
    return index - 1
