"""Which of the point and the comma is a table's decimal mark."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ingest.cells.grid import Cell, Row, Source
from ingest.cells.numerals import AMBIGUOUS, OTHER_MARK, parse, proven_mark
from labdata.errors import InputError
from model.messages import msg

_NAMES = {".": msg("point"), ",": msg("comma")}


@dataclass
class Decimals:
    """The marks that a table's numbers have proved so far, column by column."""

    source: Source
    proven: dict[int, set[str]] = field(default_factory=lambda: defaultdict(set))
    grouped: set[int] = field(default_factory=set)
    remarks: dict[str, str] = field(default_factory=dict)

    @property
    def marks(self) -> set[str]:
        """Every decimal mark in use."""
        given = self.source.hints.decimal
        return {given} if given else set().union(*self.proven.values())

    @property
    def usual(self) -> str:
        """The mark to expect in rows not yet seen."""
        return min(self.marks, default="," if self.source.separator == ";" else ".")

    def learn(self, columns: Mapping[int, Sequence[Cell]]) -> None:
        """Take note of the numbers that can be read in only one way."""
        for index, cells in columns.items():
            for cell in cells:
                if isinstance(cell, str) and (mark := proven_mark(cell)):
                    self.proven[index].add(mark)
                    if OTHER_MARK[mark] in cell:
                        self.grouped.add(index)
        if len(self.marks) > 1:
            self.remarks["mixed"] = msg(
                "Decimal points and decimal commas are mixed; both are read."
            )

    def read(self, index: int, cells: Sequence[Cell], rows: Sequence[Row]) -> list[float | None]:
        """A column's numbers, with None for every cell that is not one."""
        mark = self.source.hints.decimal
        if mark:
            return [parse(cell, mark) if isinstance(cell, str) else cell for cell in cells]
        settled: dict[str, str] = {}
        values: list[float | None] = []
        for cell, row in zip(cells, rows, strict=True):
            if not isinstance(cell, str):
                values.append(cell)
                continue
            if AMBIGUOUS.fullmatch(cell):
                if cell[-4] not in settled:
                    place = self.source.place(row.line, index)
                    settled[cell[-4]] = self._settle(index, cell, cells, place)
                mark = settled[cell[-4]]
            else:
                mark = proven_mark(cell) or "."
            values.append(parse(cell, mark))
        return values

    def _settle(self, index: int, cell: str, column: Sequence[Cell], place: str) -> str:
        """The decimal mark for a cell such as 1,250, by its column, its table or its file."""
        sign, separator = cell[-4], self.source.separator
        # A column that runs 980, 995, 1.010 is counting in thousands, or else has lost a mark.
        hundreds = any(
            isinstance(other, str) and len(other.lstrip("-")) == 3 and other.lstrip("-").isdigit()
            for other in column
        )
        own = self.proven[index]
        marks = own or self.marks
        if marks == {sign}:
            return sign
        if len(marks) == 1:
            (mark,) = marks
            # Beside 0,5 and 0,75 a lone 1.125 is a slip of the finger as likely as a thousand.
            if self.grouped or hundreds or (separator == "," and mark == "." and not own):
                return mark
            if not own or _reaches_hundreds(column, mark):
                return self._assume(mark, cell, place)
        elif not marks:
            if (sign, separator) == (".", ",") or (
                (sign, separator) == (",", ";") and not hundreds
            ):
                return sign
            if sign == "." and separator != ";" and not hundreds:
                return self._assume(sign, cell, place)
        raise InputError(
            self.source.path,
            place,
            msg(
                '"{}" could be {:g} or {:g}. Name the decimal mark: decimal = "," or decimal = '
                '"." under [readings].',
                cell,
                parse(cell, sign),
                parse(cell, OTHER_MARK[sign]),
            ),
        )

    def _assume(self, mark: str, cell: str, place: str) -> str:
        self.remarks.setdefault(
            "assumed",
            msg(
                '{}: "{}" is read as {:g}, with the {} as the decimal mark. Confirm it with '
                'decimal = "{}" under [readings].',
                place,
                cell,
                parse(cell, mark),
                _NAMES[mark],
                mark,
            ),
        )
        return mark


def _reaches_hundreds(column: Sequence[Cell], mark: str) -> bool:
    plain = (cell for cell in column if isinstance(cell, str) and not AMBIGUOUS.fullmatch(cell))
    return any(abs(parse(cell, mark) or 0) >= 100 for cell in plain)
