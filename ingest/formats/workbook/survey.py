"""What is learnt about a worksheet before it is loaded."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ingest import limits
from ingest.cells import column_letters
from labdata.errors import InputError
from model.messages import msg

#: A cell's row from 1, and its column from 0.
Place = tuple[int, int]

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


@dataclass
class Survey:
    """What a sheet's values do not show."""

    percents: set[Place] = field(default_factory=set)
    uncomputed: set[Place] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    # Whether it has formulas that are computed only on demand.
    manual: bool = False


def is_percent(number_format: str) -> bool:
    """Whether a format shows a hundred times the value. A % in quotes is only text."""
    return "%" in _LITERALS.sub("", number_format)


@dataclass
class Reach:
    """How far a sheet's filled cells reach.

    Calamine sets aside memory for the whole rectangle, and ends the process if it cannot.
    """

    path: Path
    sheet: str
    # The cells of the sheets that are loaded along with this one.
    before: int = 0
    rows: int = 0
    columns: int = 0

    def add(self, line: int, column: int) -> None:
        """Take in a filled cell, or refuse it."""
        self.rows, self.columns = max(self.rows, line), max(self.columns, column + 1)
        if self.columns > limits.COLUMNS or self.cells > limits.SHEET_CELLS:
            cause = msg(
                "this cell takes the sheet past the limits of {} columns and {} cells, empty ones "
                "included. Delete stray cells far from the table, or save the table as CSV.",
                limits.COLUMNS,
                limits.SHEET_CELLS,
            )
            raise InputError(self.path, f"{self.sheet}!{column_letters(column)}{line}", cause)

    @property
    def cells(self) -> int:
        """All that are loaded."""
        return self.before + self.rows * self.columns
