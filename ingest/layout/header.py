"""Which of the rows above a table's numbers give its names and units."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from ingest.cells import (
    EMPTY,
    GARBLED,
    MISSING,
    TIME,
    VALUE,
    WORDS,
    Row,
    Source,
    bare_unit,
    is_unit,
    kind_of,
    rough_value,
    split_label,
    tidy,
)
from ingest.layout.groups import ungrouped_columns
from ingest.layout.shape import Shape
from ingest.tables import Column

# catman describes each channel in nearly fifty rows between its name and its first reading.
_REACH = 100
# Units that are as often the name of a column, a gauge or a specimen.
_NAME_OR_UNIT = re.compile(r"[ACFHJKTWdhlt]|Min|Count|Day|Hour|[Ss]train")
_UNITS_CAPTION = re.compile(r"(?:units?|einheit(?:en)?|unité|[単单]位):?", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """A row of names, perhaps with a row of groups above it and a row of units below."""

    names: Row
    groups: Row | None = None
    units: Row | None = None
    # A row above the groups, which names what they leave unnamed or gives their unit.
    top_row: Row | None = None
    # The header as it stands in the file, if its names have been moved over their columns.
    written: Header | None = None

    @property
    def rows(self) -> list[Row]:
        """The header's rows from the top."""
        return [row for row in (self.top_row, self.groups, self.names, self.units) if row]

    @cached_property
    def key(self) -> tuple[tuple[tuple[int, str], ...], ...]:
        """Equal for a header and its repetitions."""
        if self.written:
            return self.written.key
        upper = self.groups if self.named != set(self.names.filled) else None
        return tuple(wording(row) for row in (upper, self.names, self.units) if row)

    @property
    def named(self) -> set[int]:
        """The columns under a name."""
        above = self.groups.filled if self.groups and len(self.groups.filled) > 1 else []
        return {*self.names.filled, *above, *(self.top_row.filled if self.top_row else ())}

    @property
    def has_units(self) -> bool:
        """Whether any column is given a unit."""
        stated = self.units and any(bare_unit(self.units.text(i)) for i in self.units.filled)
        return bool(stated) or _labels_units(self.names)

    def columns(self, indices: Sequence[int], source: Source) -> dict[int, Column]:
        """The named ones among these columns, all as numbers until their cells say otherwise."""
        groups = self._groups(indices, source)
        names = _spread(self.names, indices, source, onwards=False)
        top_labels = (
            _spread(self.top_row, indices, source, not source.merges) if self.top_row else {}
        )
        columns = {}
        ungrouped = (
            set() if source.merges else ungrouped_columns([self.top_row, self.groups], names)
        )
        for index in indices:
            label, group = names.get(index, ""), groups.get(index, "")
            own_group = bool(group and self.groups and self.groups.text(index))
            stated = bare_unit(tidy(self.units.text(index))) if self.units else None
            stated = None if _UNITS_CAPTION.fullmatch(stated or "") else stated
            if own_group and len(label) > 1 and is_unit(bare_unit(label) or ""):
                label, stated = "", stated or bare_unit(label)
            if not label and own_group:
                label, group = group, ""
            if self.top_row and self.top_row.text(index):
                if is_unit(bare_unit(label) or "") and not _NAME_OR_UNIT.fullmatch(label):
                    label, stated = "", stated or bare_unit(label)
                if not label:
                    label, group = top_labels.pop(index), ""
            if label:
                column = _column(label, group, stated)
                above = split_label(top_labels.get(index, ""))[1]
                unit = (
                    stated or split_label(label)[1] if index in ungrouped else column.unit or above
                )
                columns[index] = replace(column, unit=unit)
        return _tell_apart(columns, groups)

    def _groups(self, indices: Sequence[int], source: Source) -> dict[int, str]:
        row = self.groups
        if row is None:
            return {}
        is_title = len(row.filled) == 1 and row.filled[0] <= min(self.names.filled)
        merged = source.merges.get((row.line, row.filled[0]))
        if is_title and not (merged and merged.bottom > row.line):
            return {}
        return _spread(row, indices, source, onwards=not source.merges)


def wording(row: Row) -> tuple[tuple[int, str], ...]:
    """A row's text, for comparison with another's."""
    return tuple((index, row.text(index).casefold()) for index in row.filled)


def find_header(gap: Sequence[Row], run: Sequence[Row], shape: Shape) -> Header | None:
    """The header among the rows of text above a run, or in the run's own first row."""
    rows = list(gap[-_REACH:])
    if len(rows) > 2 and _is_rule(rows[-2]) and _gives_units(rows[-1]):
        del rows[-2]
    header = _lower_rows(rows, run, shape)
    if header is None or header.groups is None or len(header.groups.filled) < 2:
        return header
    groups = header.groups
    top_row = next((row for row in rows if row.line == groups.line - 1), None)
    if top_row is None or len(top_row.filled) < 2 or VALUE in top_row.kinds:
        return header
    holes = [i for i in shape.core if header.names.kind(i) == EMPTY != top_row.kind(i)]
    needed = any(groups.kind(i) == EMPTY or is_unit(bare_unit(groups.text(i)) or "") for i in holes)
    return replace(header, top_row=top_row) if needed else header


def _is_rule(row: Row) -> bool:
    return not any(row.text(index).strip("-–—=_") for index in row.filled)


def _lower_rows(rows: Sequence[Row], run: Sequence[Row], shape: Shape) -> Header | None:
    if len(run) > 1 and rows and _numbers_its_group(rows[-1], run[0], shape):
        return Header(run[0], rows[-1])
    able = [at for at, row in enumerate(rows) if _can_name(row, _above(rows, at), shape)]
    if not able:
        own = len(run) > 1 and _names_by_number(run[0], Shape.of(run[1:]))
        return Header(run[0]) if own else None
    paired = [at for at in able[::-1] if at + 1 < len(rows) and _gives_units(rows[at + 1])]
    paired = [at for at in paired if at - 1 not in paired or not _gives_units(rows[at])]
    paired.sort(key=lambda at: _describes(rows[at]))
    last = len(rows) - 1
    fresh = last in able and not _above(rows, last) and _distinct(rows[last])
    if paired and not (fresh and last > paired[0] + 1):
        at = paired[0]
        if not _fills_holes(rows[at], rows[at + 1], shape):
            return Header(rows[at], _above(rows, at), rows[at + 1])
    at = max(able, key=lambda at: (*_merit(rows[at], _above(rows, at), shape), at))
    if at < last and rows[at + 1].line == rows[at].line + 1:
        at += _fills_holes(rows[at], rows[at + 1], shape)
    units = rows[at + 1] if at < last and _gives_units(rows[at + 1]) else None
    return Header(rows[at], _above(rows, at), units)


def _above(rows: Sequence[Row], at: int) -> Row | None:
    """The row that touches this one from above."""
    return rows[at - 1] if at and rows[at - 1].line == rows[at].line - 1 else None


def _cover(row: Row, shape: Shape) -> int:
    return sum(row.kind(index) not in (EMPTY, TIME) for index in shape.core)


def _can_name(row: Row, above: Row | None, shape: Shape) -> bool:
    """Whether the row, with what stands above its holes, names half of the core or more."""
    if WORDS not in row.kinds or not _cover(row, shape):
        return False
    upper = above if above and len(above.filled) > 1 else row
    named = sum(row.kind(index) != EMPTY or upper.kind(index) != EMPTY for index in shape.core)
    if len(row.filled) == 1 and len(shape.core) + len(shape.labels) > 1:
        return row.filled[0] != min([shape.first, *shape.labels]) and 2 * named >= len(shape.core)
    return 2 * named >= len(shape.core)


def _describes(row: Row) -> bool:
    """Whether the cells are of the sort "Gage factor: 2.1"."""
    return all(":" in row.text(index) for index in row.filled)


def _is_remark(text: str) -> bool:
    return text.islower() and " " in text and split_label(text)[1] is None


def is_name(text: str) -> bool:
    """Whether a text is written as a gauge or a quantity is named: D1, Force."""
    return (
        len(text.split()) < 3 and not text.endswith(":") and (len(text) < 3 or not text.islower())
    )


def _distinct(row: Row) -> bool:
    return len({row.text(index) for index in row.filled}) == len(row.filled)


def _labels_units(row: Row) -> bool:
    return any(split_label(tidy(row.text(index)))[1] for index in row.filled)


def _merit(row: Row, above: Row | None, shape: Shape) -> tuple[int, bool, bool, bool]:
    """How much a row looks like the names, beside a title, a description or a spoilt reading."""
    cells = [(row.kind(index), row.text(index)) for index in shape.core]
    spoilt = all(
        kind in (GARBLED, MISSING) or (above is not None and _is_remark(text))
        for kind, text in cells
    )
    return _cover(row, shape), _labels_units(row), not spoilt, _distinct(row)


def _gives_units(row: Row) -> bool:
    cells = [cell for index in row.filled if bare_unit(cell := tidy(row.text(index)))]
    # Campbell loggers give the time stamp the unit TS, and the rest whatever their program says.
    if not cells or cells[0] in ("TS", "RN"):
        return True
    units = [
        cell
        for cell in cells
        if cell != bare_unit(cell) or (is_unit(cell, len(cell) > 1) and kind_of(cell) != MISSING)
    ]
    return 2 * len(units) >= len(cells) and not all(map(_NAME_OR_UNIT.fullmatch, units))


def _fills_holes(upper: Row, lower: Row, shape: Shape) -> bool:
    """Whether the lower row names core columns that a merged cell of the upper one spans."""
    holes = [index for index in shape.core if upper.kind(index) == EMPTY]
    texts = [bare_unit(lower.text(index)) for index in holes]
    return any(text and not is_unit(text) for text in texts)


def _whole_numbers(row: Row) -> list[int]:
    """The row's numbers, if all of them are whole."""
    values = [rough_value(row.cells[index]) for index in row.filled if row.kind(index) == VALUE]
    whole = [int(value) for value in values if value is not None and value.is_integer()]
    return whole if len(whole) == len(values) else []


def _numbers_its_group(upper: Row, row: Row, shape: Shape) -> bool:
    """Whether the row is the 1, 2, 3 under a merged "Dial gauges"."""
    numbers = _whole_numbers(row)
    counted = len(numbers) > 1 and all(high in (low + 1, 1) for low, high in pairwise(numbers))
    spanned = any(upper.kind(index) == EMPTY for index in row.filled if row.kind(index) == VALUE)
    beside = any(upper.kind(i) == WORDS and row.kind(i) != VALUE for i in shape.core)
    return counted and numbers[0] > 0 and spanned and beside and len(upper.filled) > 1


def _names_by_number(row: Row, shape: Shape) -> bool:
    """Whether the row is a header in which some gauges go by a bare number."""
    kinds = [row.kind(index) for index in shape.core]
    numbers = _whole_numbers(row)
    rising = all(0 < low < high for low, high in pairwise(numbers))
    words = [row.text(index) for index in shape.core if row.kind(index) == WORDS]
    names = [word for word in words if not _is_remark(word)]
    worded = len(names) > 1 or (bool(names) and (len(numbers) > 1 or _labels_units(row)))
    return bool(numbers) and rising and worded and EMPTY not in kinds


def _spread(row: Row, indices: Sequence[int], source: Source, onwards: bool) -> dict[int, str]:
    """Each column's text, a merged cell's reaching across all that it spans."""
    texts, text, end = {}, "", -1
    for index in range(max(indices, default=-1) + 1):
        if row.kind(index) != EMPTY:
            merged = source.merges.get((row.line, index))
            text = re.sub(r"^#+(?: +(?=\S)|(?=[^\W\d]))", "", tidy(row.text(index)))
            end = merged.right if merged else max(indices) if onwards else index
        if index <= end:
            texts[index] = text
    return texts


def _column(label: str, group: str, stated: str | None) -> Column:
    name, unit = split_label(label)
    if stated and unit != stated:
        name, unit = label, stated
    group_name, group_unit = split_label(group)
    if group and not any(map(str.isalpha, name)) and name not in "№#":
        name = label = f"{group_name} {name}"
    return Column(name, unit or group_unit, "number", label)


def _tell_apart(columns: dict[int, Column], groups: dict[int, str]) -> dict[int, Column]:
    """Give columns of one name a label each: with their group, and if need be a count."""
    repeats = Counter(column.label for column in columns.values())
    labels = {}
    for index, column in columns.items():
        group = split_label(groups.get(index, ""))[0]
        grouped = repeats[column.label] > 1 and not column.label.startswith(group)
        labels[index] = f"{group} {column.label}" if grouped else column.label
    repeats, seen = Counter(labels.values()), Counter[str]()
    for index, label in labels.items():
        column = columns[index]
        name = column.name
        if repeats[label] > 1 and index in groups:
            seen[label] += 1
            name, label = f"{name} {seen[label]}", f"{label} {seen[label]}"
        columns[index] = Column(name, column.unit, column.kind, label)
    return columns
