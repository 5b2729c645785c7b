"""Tables that lie on their side, with one channel a row."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ingest import limits
from ingest.cells import (
    EMPTY,
    STEP,
    TIME,
    VALUE,
    WORDS,
    Area,
    Row,
    Source,
    bare_unit,
    is_unit,
    split_label,
)
from ingest.layout.header import Header
from ingest.layout.shape import Shape, series
from model.messages import msg

_MOST_ROWS = 1000


def first_text(row: Row) -> str:
    """What a row begins with."""
    return row.text(row.filled[0])


def _has_unit(row: Row) -> bool:
    return _is_named_at(row, row.filled[0])


def _is_named_at(row: Row, index: int) -> bool:
    """Whether this cell holds a name with a unit, or has the unit beside it."""
    if _is_step(row.text(index)):
        return False
    beside = bare_unit(row.text(index + 1)) or ""
    unit = beside if is_unit(beside) else split_label(row.text(index))[1]
    return unit is not None and unit not in tuple("ACFHKT")


def _is_step(text: str) -> bool:
    match = STEP.fullmatch(text)
    return match is not None and (match["unit"] is None or is_unit(match["unit"]))


def names_with_units(run: Sequence[Row]) -> bool:
    """Whether half of the rows or more begin with a name and its unit."""
    return 2 * sum(map(_has_unit, run)) >= len(run)


def lies(run: Sequence[Row], shape: Shape, header: Header | None, source: Source) -> bool:
    """Whether each row is a channel, by the user's word or by the look of the rows."""
    if source.transposed or source.hints.transpose is not None:
        return not source.transposed and bool(source.hints.transpose)
    return _is_sideways(run, shape, header) or (header is None and runs_along(run))


def describe_wide(run: Sequence[Row], sideways: bool, source: Source) -> list[str]:
    """How rows are read that could be read either way."""
    if not is_wide(run):
        return []
    if sideways:
        doubt = msg("Each is read as a channel. If each is a stage, put transpose = false")
    else:
        doubt = msg("Each is read as a stage. If each is a channel, put transpose = true")
    place = source.place(run[0].line, run[0].filled[0])
    return [msg("{}: {} long rows have no names. {} under [readings].", place, len(run), doubt)]


def _is_sideways(run: Sequence[Row], shape: Shape, header: Header | None) -> bool:
    """Whether each row is a channel: a name of its own, then its readings."""
    if len(run) > limits.COLUMNS or len(shape.core) < 2 or not shape.labels:
        return False
    if shape.labels[-1] > shape.first or all(_is_step(first_text(row)) for row in run):
        return False
    headed = header is not None and header.names is not run[0]
    distinct = len({first_text(row) for row in run}) == len(run) > 1
    if not distinct or any(row.kind(shape.labels[0]) in (EMPTY, VALUE) for row in run):
        return not headed and _is_loosely_named(run, shape)
    if header and headed:
        return names_with_units(run) and not header.has_units and len(shape.core) > 2
    return names_with_units(run) or len(shape.core) > 2


def is_wide(run: Sequence[Row]) -> bool:
    """Whether these are a few long rows of bare numbers, which may be channels or stages."""
    if not 1 < len(run) < _MOST_ROWS or any(WORDS in row.kinds or TIME in row.kinds for row in run):
        return False
    return min(row.kinds.count(VALUE) for row in run) > max(5, 2 * len(run))


def runs_along(run: Sequence[Row]) -> bool:
    """Whether each of such rows rises and falls as the readings of one gauge do."""
    if not is_wide(run):
        return False
    for row in run:
        values = [value for index in row.filled for value in series([row], index)]
        rising = [high > low for low, high in pairwise(values) if high != low]
        turns = sum(one != other for one, other in pairwise(rising))
        if 2 * len(rising) < len(values) or 5 * turns > len(values):
            return False
    return True


def _is_loosely_named(run: Sequence[Row], shape: Shape) -> bool:
    """Whether units show the rows to be channels, though names repeat or share a merged cell."""
    # The first row may only count the readings.
    named = all(row.kind(row.filled[0]) == WORDS for row in run[1:])
    return named and len(shape.core) > 2 and len({first_text(r) for r in run if _has_unit(r)}) > 1


def find_lying(rows: Sequence[Row], grid: Sequence[Row]) -> list[Area]:
    """The tables on their side, each with its title, among rows that are not one table."""
    if len(rows) > _MOST_ROWS:
        return []
    stacks: dict[int, list[list[Row]]] = {}
    for channel in _channels(rows):
        own = stacks.setdefault(channel.filled[0], [])
        if not own or own[-1][-1].line < channel.line - 1:
            own.append([])
        own[-1].append(channel)
    by_line = {row.line: row for row in grid}
    areas = []
    for left, own in stacks.items():
        for stack in own:
            area = Area(stack[0].line, stack[-1].line, left, max(row.filled[-1] for row in stack))
            distinct = 1 < len(set(map(first_text, stack))) == len(stack)
            if distinct and names_with_units(stack) and len(stack) <= area.right - left:
                above = by_line.get(area.top - 1)
                titled = above and above.kinds[left : area.right + 1].strip(EMPTY) == WORDS
                areas.append(replace(area, top=area.top - 1) if titled else area)
    # A few labelled rows in a long upright table are no table of their own.
    left_over = sum(row.kinds.count(VALUE) for row in without(rows, areas))
    return areas if 2 * left_over < sum(row.kinds.count(VALUE) for row in rows) else []


def _channels(rows: Sequence[Row]) -> Iterator[Row]:
    """Each name with the cells up to the next one. Names stand in columns where one has a unit."""
    words = [[index for index in row.filled if row.kind(index) == WORDS] for row in rows]
    columns = {
        index
        for row, own in zip(rows, words, strict=True)
        for index in own
        if _is_named_at(row, index)
    }
    for row, own in zip(rows, words, strict=True):
        starts = [index for index in own if index in columns]
        for left, end in pairwise([*starts, len(row.kinds)]):
            if VALUE in row.kinds[left:end]:
                yield from Area(left=left, right=end - 1).select([row])


def without(rows: Sequence[Row], areas: Sequence[Area]) -> list[Row]:
    """What the rows hold outside these areas."""
    rest = []
    for row in rows:
        kinds = row.kinds
        for area in areas:
            if area.top <= row.line <= area.bottom:
                blank = EMPTY * (area.right + 1 - area.left)
                kinds = kinds[: area.left] + blank + kinds[area.right + 1 :]
        if kinds := kinds.rstrip(EMPTY):
            rest.append(Row(row.line, row.cells, kinds))
    return rest


def split_at_repeats(rows: Sequence[Row]) -> list[list[Row]]:
    """The tables among these rows: another begins wherever the first channel is named again."""
    parts: list[list[Row]] = [[]]
    for row in rows:
        again = len(parts[-1]) > 1 and _name(row) == _name(rows[0]) and VALUE in row.kinds
        if again:
            parts.append([])
        parts[-1].append(row)
    # A last row under the first one's name is a second gauge of that name.
    whole = all(sum(VALUE in row.kinds for row in part) > 1 for part in parts)
    return parts if whole else [list(rows)]


def _name(row: Row) -> list[str]:
    return [row.text(index) for index in row.filled if row.kind(index) == WORDS][:2]
