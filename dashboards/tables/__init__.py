"""Tables of results, as the terminal, the report and the exports all show them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from dashboards.translations import NOTHING, Locale

Cell = str | int | float | None
#: A column: its English heading alone for text, or with its kind of quantity and its figures.
Heading = str | tuple[str, str] | tuple[str, str, int]


@dataclass(frozen=True)
class Table:
    """Numbers stay numbers, in the units of their headings, until they are printed."""

    key: str
    title: str
    headings: list[str]
    figures: list[int | None]
    rows: list[list[Cell]]
    note: str
    locale: Locale

    def texts(self) -> list[list[str]]:
        """The cells as they are printed."""
        return [
            [self._text(*pair) for pair in zip(row, self.figures, strict=True)] for row in self.rows
        ]

    def narrowed(self, columns: int) -> Table:
        """Only the first columns, and the first sentence of the note, for a terminal."""
        if len(self.headings) <= columns:
            return self
        rows = [row[:columns] for row in self.rows]
        return replace(
            self,
            headings=self.headings[:columns],
            figures=self.figures[:columns],
            rows=rows,
            note=self.note.partition(". ")[0] + ".",
        )

    def filled(self) -> Table:
        """Without the columns that are empty in every row."""
        kept = [n for n in range(len(self.headings)) if any(r[n] is not None for r in self.rows)]
        return replace(
            self,
            headings=[self.headings[n] for n in kept],
            figures=[self.figures[n] for n in kept],
            rows=[[row[n] for n in kept] for row in self.rows],
        )

    def _text(self, cell: Cell, figures: int | None) -> str:
        if isinstance(cell, float):
            return self.locale.digits(cell, figures or 3)
        return NOTHING if cell is None else str(cell)


def torque_kind(peak: float) -> str:
    """The kind of quantity whose unit suits torques up to a peak: N·m, or from 10 kN·m, kN·m."""
    return "moment" if peak >= 1e7 else "torque"


def table(
    locale: Locale,
    key: str,
    title: str,
    columns: Sequence[Heading],
    rows: Iterable[Sequence[Cell]],
    note: str = "",
) -> Table:
    """A table from values in the inside units."""
    specs = [(c, "number", None) if isinstance(c, str) else (*c, 3)[:3] for c in columns]
    sizes = [locale.size(str(kind)) for _, kind, _ in specs]
    cells = [
        [
            cell / size if isinstance(cell, float) else cell
            for cell, size in zip(row, sizes, strict=True)
        ]
        for row in rows
    ]
    headings = [locale.heading(str(text), str(kind)) for text, kind, _ in specs]
    figures = [None if digits is None else int(digits) for _, _, digits in specs]
    return Table(
        key, locale.translate(title), headings, figures, cells, locale.translate(note), locale
    )
