"""A table of specimens in a grid of cells. It is as much text as numbers, and may lie sideways."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from ingest.cells import (
    TIME,
    VALUE,
    WORDS,
    Area,
    Cell,
    Decimals,
    Grid,
    Row,
    as_text,
    bare_unit,
    is_unit,
    make_rows,
    split_label,
)
from labdata.errors import InputError
from model.messages import msg

#: A header is looked for in this many rows from the top, and has at most `_DEEPEST` rows.
_SEARCHED, _DEEPEST = 200, 4
#: A grid with more rows than this holds no specimens in its columns.
_MOST_PROPERTIES = 500
_DASH = re.compile(r"[-‐‑‒–—―−]{1,3}|n/?a|none|немає|нема|нет", re.IGNORECASE)
_DITTO = re.compile(r'["»«″〃]|[-–—] ?(//|"|»|«) ?[-–—]|ditto|те (саме|ж)|то же', re.IGNORECASE)
#: Labs write both Eb·10⁻³ and Eb·10³ over 28.5 for 28 500, so such a header gives no unit.
POWER_OF_TEN = re.compile(r"[·⋅*×xх, (]*(?<![\d.])10 ?(\^|[⁻¹²³⁴⁵⁶⁷⁸⁹]|[-−]\d).*")
_SUMMARY = re.compile(
    r"(mean|average|avg|total|sum|min(imum)?|max(imum)?|median|st\.? ?dev|std|cov|notes?|source"
    r"|середн\w+|средн\w+|разом|усього|всього|итого|всего|примітк\w|примечани\w)([ :.,(].*)?",
    re.IGNORECASE,
)


def folded(name: str) -> str:
    """A name without its case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def is_dash(text: object) -> bool:
    """Whether a text says that there is no such thing."""
    return isinstance(text, str) and _DASH.fullmatch(text.strip()) is not None


@dataclass(frozen=True)
class Heading:
    """A column of the table. `levels` are the names in its header's rows, from the top."""

    index: int
    line: int
    levels: tuple[str, ...]
    label: str
    unit: str | None

    @property
    def name(self) -> str:
        return self.levels[-1]

    @property
    def full_name(self) -> str:
        return " ".join(self.levels)


@dataclass(frozen=True)
class Value:
    """One cell of the table."""

    text: str
    heading: Heading
    line: int
    view: "View"

    @property
    def place(self) -> str:
        where = self.view.grid.source.place(self.line, self.heading.index)
        return msg('{}, column "{}"', where, self.heading.name)

    @property
    def number(self) -> float | None:
        """The cell's number, if it holds nothing else."""
        return self.view.number(self)


Header = list[Heading]


def named(header: Header, name: str) -> Header:
    """The columns that answer to a name. Exact spellings come first: d is not D."""
    for spell in (str.strip, folded):
        for names in (lambda h: (h.name, h.label, h.full_name), lambda h: h.levels):
            if found := [h for h in header if spell(name) in map(spell, names(h))]:
                return found
    return []


class View:
    """A grid with a specimen in each row."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.rows = grid, grid.rows
        self._by_line = {row.line: row for row in grid.rows}
        self._numbers: dict[int, dict[int, float | None]] = {}

    @cached_property
    def _merged(self) -> dict[tuple[int, int], tuple[int, int]]:
        """For each cell that a merged one covers, that one's line and column."""
        width = max((len(row.kinds) for row in self.rows), default=0)
        last = self.rows[-1].line if self.rows else 0
        return {
            (line, index): first
            for first, area in self.grid.source.merges.items()
            for line in range(area.top, min(area.bottom, last) + 1)
            for index in range(area.left, min(area.right + 1, width))
        }

    def _cell(self, line: int, index: int) -> tuple[int, Cell]:
        line, index = self._merged.get((line, index), (line, index))
        return line, self._by_line[line].cell(index) if line in self._by_line else ""

    def _continues(self, above: Sequence[Row], row: Row) -> bool:
        """Whether a row belongs to the header above it."""
        texts = {i: row.text(i) for i in row.filled if not is_dash(row.text(i))}
        if len(texts) > 2 and list(texts.values()) == [str(n + 1) for n in range(len(texts))]:
            return True  # the columns' numbers
        if not texts or VALUE in row.kinds or TIME in row.kinds or row.line > above[-1].line + 1:
            return False
        units = sum(is_unit(bare_unit(text) or "", len(text) > 2) for text in texts.values())
        spans = len(above[-1].filled) > 1 and any(
            self._merged.get((above[-1].line, i), (0, i))[1] != i for i in texts
        )
        return 2 * units > len(texts) or spans or min(texts) != min(r.filled[0] for r in above)

    def header_at(self, top: int) -> tuple[Header, int]:
        """The header that begins at this row of the grid, and the first row below it."""
        rows = [self.rows[top]]
        for row in self.rows[top + 1 : top + _DEEPEST]:
            if not self._continues(rows, row):
                break
            rows.append(row)
        end, header = top + len(rows), []
        rows = [rows[0], *(row for row in rows[1:] if VALUE not in row.kinds)]
        spanning = [""] * len(rows)
        for index in sorted({index for row in rows for index in row.filled}):
            texts = [as_text(self._cell(row.line, index)[1]) for row in rows]
            for depth, text in enumerate(texts):  # a group's name holds until the next one
                below = not self.grid.source.merges and any(texts[depth + 1 :])
                texts[depth] = spanning[depth] = text or spanning[depth] * below
            if heading := _heading(index, rows, texts):
                header.append(heading)
        return header, end

    def headers(self) -> Iterator[tuple[Header, int]]:
        """Every header that the table could have, with the first row below it."""
        for top, row in enumerate(self.rows[:_SEARCHED]):
            if row.kinds.count(WORDS) > row.kinds.count(VALUE):
                yield self.header_at(top)

    def specimens(
        self, header: Header, start: int, used: Sequence[str]
    ) -> Iterator[dict[str, Value]]:
        """Each specimen's cells in the used columns, of which the first is its id."""
        above: dict[str, Value] = {}
        columns = {name: named(header, name)[0] for name in used}
        at, numeric = start, False
        while at < len(self.rows):
            row, at = self.rows[at], at + 1
            if VALUE not in row.kinds and len(row.filled) > 1:
                again, end = self.header_at(at - 1)
                if all(named(again, name) for name in used):
                    columns, at = {name: named(again, name)[0] for name in used}, end
                    continue
                apart = row.line > self.rows[at - 2].line + 1
                if numeric and apart and not any(is_dash(row.text(i)) for i in row.filled):
                    return  # another table
            first = row.text(row.filled[0])
            caption = len(row.filled) == 1 and len(used) > 1 and self._is_caption(row, columns)
            if caption or _SUMMARY.fullmatch(first) or not self._fills(row, columns):
                continue
            numeric |= VALUE in row.kinds
            above = {n: self._value(row, h, above.get(n)) for n, h in columns.items()}
            yield above

    def _fills(self, row: Row, columns: dict[str, Heading]) -> bool:
        return any(row.text(heading.index) for heading in columns.values())

    def _is_caption(self, row: Row, columns: dict[str, Heading]) -> bool:
        """Whether a row's only cell is a series' title or a footnote, and not a beam's id."""
        index = row.filled[0]
        spread = self._merged.get((row.line, index + 1)) == (row.line, index)
        shared = any(self._cell(row.line, h.index)[0] != row.line for h in columns.values())
        return spread or (not shared and row.kind(index) == WORDS and " " in row.text(index))

    def _value(self, row: Row, heading: Heading, above: Value | None) -> Value:
        line, cell = self._cell(row.line, heading.index)
        text = as_text(cell).strip()
        if above and _DITTO.fullmatch(text):
            return above
        return Value("" if text in self.grid.source.hints.missing else text, heading, line, self)

    @cached_property
    def _decimals(self) -> Decimals:
        decimals, width = Decimals(self.grid.source), max(len(row.kinds) for row in self.rows)
        decimals.learn({index: self._column(index)[0] for index in range(width)})
        return decimals

    def _column(self, index: int) -> tuple[list[Cell], list[Row]]:
        rows = [row for row in self.rows if row.kind(index) == VALUE]
        return [row.cell(index) for row in rows], rows

    def number(self, value: Value) -> float | None:
        """A cell's number, by the decimal mark of its column or else of the table."""
        index, row = value.heading.index, self._by_line[value.line]
        cell = self._cell(value.line, index)[1]
        if not isinstance(cell, str):
            return cell
        if index not in self._numbers:
            cells, rows = self._column(index)
            self._numbers[index] = {}
            with suppress(InputError):  # one cell is in doubt; the others are read one by one
                numbers = self._decimals.read(index, cells, rows)
                self._numbers[index] = dict(zip((r.line for r in rows), numbers, strict=True))
        if value.line in self._numbers[index]:
            return self._numbers[index][value.line]
        try:
            return self._decimals.read(index, [cell], [row])[0]
        except InputError:
            cause = msg(
                'the mark in "{}" could part decimals or thousands. Put decimal = "," or '
                'decimal = "." under [specimens]',
                cell,
            )
            raise InputError(self.grid.source.path, value.place, cause) from None


def _heading(index: int, rows: Sequence[Row], texts: Sequence[str]) -> Heading | None:
    levels: list[str] = []
    label, line, unit = "", rows[0].line, None
    for row, text in zip(rows, texts, strict=True):
        if not text or text == label or is_dash(text):
            continue
        bare = bare_unit(text) or ""
        # Under "Section, mm", h is the height and not the hour.
        if levels and is_unit(bare, len(bare) > 2) and (bare != text or bare not in _SYMBOLS):
            unit = bare
            continue
        name, own = split_label(text)
        levels.append(name)
        label, line, unit = text, row.line, own or unit
    if any(map(POWER_OF_TEN.search, levels)):
        unit = None
    return Heading(index, line, tuple(levels), label, unit) if levels else None


_SYMBOLS = frozenset("hdstlAFHTVCKgWJ")


def _sideways(grid: Grid) -> Grid:
    width = max(len(row.kinds) for row in grid.rows)
    by_line = {row.line: row for row in grid.rows}
    lines = range(1, grid.rows[-1].line + 1)
    records = (
        (index + 1, [by_line[line].cell(index) if line in by_line else "" for line in lines])
        for index in range(width)
    )
    merges = {
        (a.left + 1, a.top - 1): Area(a.left + 1, a.right + 1, a.top - 1, a.bottom - 1)
        for a in grid.source.merges.values()
    }
    return Grid(replace(grid.source, transposed=True, merges=merges), make_rows(records))


def views(grid: Grid) -> Iterator[View]:
    """A grid as it stands, and then with its columns as rows, unless `transpose` settles it."""
    if not grid.rows:
        return
    turn = grid.source.hints.transpose
    if not turn:
        yield View(grid)
    if turn is not False and grid.rows[-1].line <= _MOST_PROPERTIES:
        yield View(_sideways(grid))
