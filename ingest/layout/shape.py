"""What the rows of a table have in common, and runs of rows that hold numbers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from ingest.cells import (
    EMPTY,
    GARBLED,
    MISSING,
    TIME,
    VALUE,
    WORDS,
    Row,
    bare_unit,
    is_unit,
    rough_value,
    split_label,
)

SAMPLE = 300


@dataclass(frozen=True)
class Shape:
    """The core columns, which hold a number or a time in many rows, and the usual row's width."""

    core: dict[int, str]
    labels: tuple[int, ...]
    width: int

    @classmethod
    def of(cls, rows: Sequence[Row]) -> Shape:
        """The shape of the first rows that hold numbers."""
        sample = [row for row in rows[:SAMPLE] if VALUE in row.kinds] or rows[:SAMPLE]
        widths = Counter(len(row.cells) for row in sample)
        width = max(widths, key=lambda width: (widths[width], width))
        # A stray separator pushes a row's cells, the empty last one too, out of their columns.
        sample = [row for row in sample if len(row.cells) <= width or row.cells[-1] != ""]
        core, labels = {}, []
        columns = zip_longest(*(row.kinds for row in sample), fillvalue=EMPTY)
        for index, kinds in enumerate(columns):
            numbers, times, words = map(kinds.count, (VALUE, TIME, WORDS))
            values = max(numbers, times)
            attempts = values + kinds.count(MISSING) + kinds.count(GARBLED)
            if values and values >= words and 4 * attempts >= len(sample):
                core[index] = VALUE if numbers >= times else TIME
            elif 2 * (len(sample) - kinds.count(EMPTY) - kinds.count(MISSING)) > len(sample):
                labels.append(index)
        if not core:
            core = {sample[0].kinds.find(VALUE): VALUE}
        return cls(core, tuple(labels), width)

    @property
    def first(self) -> int:
        """The leftmost core column."""
        return next(iter(self.core))

    @property
    def is_labelled(self) -> bool:
        """Whether the rows begin with text, as in a list of a test's settings."""
        return bool(self.labels) and self.labels[0] < self.first


def split_runs(rows: Sequence[Row]) -> Iterator[tuple[list[Row], list[Row]]]:
    """Each run of rows with numbers, after the rows without any that stand above it.

    A list of settings is a run of its own. The last run is empty if the rows end in text.
    """
    gap: list[Row] = []
    run: list[Row] = []
    settings = True
    for at, row in enumerate(rows):
        numeric = VALUE in row.kinds
        # Anywhere but at a run's start, only a row of units shows that names stand above it.
        opening = settings or not numeric or len(run) < 2 or run[-2].line < run[-1].line - 1
        if run and opening and _is_header(run[-1], row, rows[at + 1 : at + 2]):
            names = run.pop()
            if run:
                yield gap, run
            gap, run, settings = [names] if run else [*gap, names], [], True
        elif run and (not numeric or (settings and not _is_setting(row))):
            yield gap, run
            gap, run, settings = [], [], True
        if numeric:
            settings = settings and _is_setting(row)
        (run if numeric else gap).append(row)
    if gap or run:
        yield gap, run


def _is_header(upper: Row, row: Row, below: Sequence[Row]) -> bool:
    """Whether a row of names has a stray number in it, to judge by the next two rows."""
    if upper.kinds.count(WORDS) < 2 or upper.line != row.line - 1:
        return False
    words = [index for index, kind in enumerate(upper.kinds) if kind == WORDS]
    if VALUE not in row.kinds:
        if not any(VALUE in other.kinds for other in below):
            return False
        units = [bare_unit(row.text(index)) or "" for index in upper.filled]
        named = not any(is_unit(upper.text(index)) for index in words)
        # Transducers go by their serial numbers, which may then outnumber the words.
        measured = all(map(is_unit, filter(None, units)))
        worded = len(words) > upper.kinds.count(VALUE) or measured
        return named and worded and sum(map(is_unit, units)) > 1
    # Beside a table's readings, names with units head a smaller table and not that one.
    over_numbers = [index for index in words if row.kind(index) == VALUE]
    with_units = sum(bool(split_label(upper.text(index))[1]) for index in over_numbers)
    if with_units > upper.kinds.count(VALUE) and row.kinds.find(VALUE) in words:
        return True
    over = upper.kinds[: len(row.kinds)] == row.kinds.replace(VALUE, WORDS).replace(TIME, WORDS)
    return over and row.kinds.count(VALUE) > 1


def _is_setting(row: Row) -> bool:
    return row.kinds.lstrip(EMPTY)[0] == WORDS and row.kinds.count(VALUE) == 1


def series(rows: Sequence[Row], index: int) -> list[float]:
    """The numbers in one column of these rows."""
    values = (rough_value(row.cell(index)) for row in rows if row.kind(index) == VALUE)
    return [value for value in values if value is not None]


def starts_again(block: Sequence[Row], run: Sequence[Row]) -> bool:
    """Whether the run takes the block's stage, time or load back to where that began."""
    shape = Shape.of(block)
    if all(row.kind(shape.first) == WORDS for row in run):
        return False
    for index in shape.core:
        before, after = series(block[:50], index), series(run[:3], index)
        if len(before) < 2 or not after:
            continue
        if len(set(before)) == 1:
            if after[0] != before[0]:
                return False
        elif all(low <= high for low, high in pairwise(before)):
            # Half a step is near enough, since no two tests begin at quite the same load.
            second = min(value for value in before if value > before[0])
            half = (second - before[0]) / 2
            # A cycling load passes below its first value without any break.
            cycling = after[0] < before[0] - half and _ends_near(block, index, after[0])
            return after[0] < before[0] + half and not cycling
        else:
            # A load that is put on and taken off again. In a long record, one value may be chance.
            same = after == before[:3] and len(set(after)) == 3
            return same or (len(block) <= 50 and after[0] == before[0])
    return False


def _ends_near(block: Sequence[Row], index: int, value: float) -> bool:
    """Whether a long block's column ends within a few steps of this value."""
    last = series(block[50:][-12:], index)
    steps = [abs(high - low) for low, high in pairwise(last)]
    return bool(steps) and abs(value - last[-1]) <= 3 * max(steps)


def carries_on(block: Sequence[Row], run: Sequence[Row]) -> bool:
    """Whether the run takes up the block's first column within a few steps of where it stopped."""
    first = Shape.of(block).first
    before, after = series(block[-12:], first), series(run[:1], first)
    if not before or not after:
        return False
    step = max((abs(high - low) for low, high in pairwise(before)), default=0)
    return abs(after[0] - before[-1]) <= 3 * (step or max(1, abs(before[-1])))


def has_other_fields(block: Sequence[Row], run: Sequence[Row]) -> bool:
    """Whether a run begins afresh, with another number of fields than the block above it."""
    widths = {len(row.cells) for row in run[:SAMPLE]}
    if len(run) < 2 or len(widths) > 1 or run[1].line > run[0].line + 1:
        return False
    above = [row for row in block[-12:] if VALUE in row.kinds]
    if len(above) < 2 or any(len(row.cells) in widths for row in above):
        return False
    return Shape.of(above).core != Shape.of(run).core and not carries_on(above, run)
