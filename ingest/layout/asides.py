"""Numbers in and beside a header, which would otherwise make its rows pass for readings."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ingest.cells import EMPTY, TIME, VALUE, WORDS, Row, Source, bare_unit, is_unit
from ingest.layout.shape import SAMPLE

_HEADER_ROWS = 4
_MOST_PROPERTIES = 50
_NAME = re.compile(r"name|名称|名前|bezeichnung|nom\b|nombre|имя|назв", re.IGNORECASE)
_NUMBERED = re.compile(r"(?:ch|channel|kanal|ai|канал)[ _.-]*\d+", re.IGNORECASE)


def set_aside(rows: Sequence[Row], source: Source) -> tuple[list[Row], Source]:
    """The rows without such numbers, and the source with the lines that were mended."""
    kept, mended = list(rows), dict[int, int]()
    for at in range(len(kept) - 1):
        if kept[at].kinds != kept[at + 1].kinds and WORDS in kept[at].kinds:
            mend = _constants if VALUE in kept[at].kinds else _properties
            for index, columns in mend(kept, at).items():
                row = kept[index]
                kinds = "".join(EMPTY if n in columns else own for n, own in enumerate(row.kinds))
                kept[index] = Row(row.line, row.cells, kinds.rstrip(EMPTY))
                mended[row.line] = min(columns, default=len(kinds))
    return [row for row in kept if row.kinds], replace(source, mended=mended)


def _numbers(row: Row) -> set[int]:
    return {index for index, kind in enumerate(row.kinds) if kind in (VALUE, TIME)}


def _is_unit_at(row: Row, index: int) -> bool:
    return is_unit(unit := bare_unit(row.text(index)) or "", len(unit) > 1)


def _constants(rows: Sequence[Row], at: int) -> dict[int, set[int]]:
    """The cells of constants such as `Span | 900` that begin beside this row, if it is a header.

    A header's words stand over numbers. A constant has no column of numbers under it, unless
    each of those has a label of its own.
    """
    top = rows[at]
    for first in range(at + 1, min(at + 1 + _HEADER_ROWS, len(rows))):
        measured = _numbers(rows[first]) - _numbers(top)
        named = [index for index in measured if top.kind(index) == WORDS]
        if len(named) > 1 and 2 * len(named) >= len(measured):
            break
    else:
        return {}
    for row in rows[at + 1 : first]:
        if all(row.kind(i) == WORDS for i in named) and not any(_is_unit_at(row, i) for i in named):
            return {}  # The names are further down, and this row is a setting above them.
    end = first
    while end < min(first + SAMPLE, len(rows)) and _numbers(rows[end]) & measured:
        end += 1
    near = rows[at - 1 : at] if at and rows[at - 1].line == top.line - 1 else []
    cells: dict[int, set[int]] = {}
    for index in set().union(*map(_numbers, rows[at:first])):
        own = [n for n in range(at, end) if index in _numbers(rows[n])]
        labels = {rows[n].text(index - 1) for n in own if rows[n].kind(index - 1) == WORDS}
        listed = index - 1 not in measured and len(labels) == len(own)
        continued = any(index in _numbers(row) and row.kind(index - 1) != WORDS for row in near)
        if continued or not (listed or own[-1] < first):
            return {}
        for n in own:
            unit = index + 1 not in measured and _is_unit_at(rows[n], index + 1)
            cells.setdefault(n, set()).update(range(index - listed, index + 1 + unit))
    return cells


def _properties(rows: Sequence[Row], at: int) -> dict[int, set[int]]:
    """The cells between this row, if it gives units, and the names: ranges, factors, offsets."""
    units, width = rows[at], len(rows[at].kinds)
    stated = [index for index in units.filled[1:] if bare_unit(units.text(index))]
    if not stated or 2 * sum(_is_unit_at(units, index) for index in stated) <= len(stated):
        return {}
    top, left = at, _left(units, rows[at - 1])
    while top > max(0, at - _MOST_PROPERTIES) and rows[top - 1].line == rows[top].line - 1:
        if len(rows[top - 1].kinds) != width or rows[top - 1].kind(left) != WORDS:
            break
        top -= 1
    numeric = [n for n in range(top, at) if VALUE in rows[n].kinds]
    if not numeric or VALUE not in rows[at + 1].kinds:
        return {}
    worded = [n for n in range(top, at) if set(rows[n].kinds[left:]) == {WORDS}]
    if not worded:
        return {}
    names = max(worded, key=lambda n: (*_merit(rows[n], left), n))
    if names > numeric[-1]:
        return {}  # The names stand by their units, as usual.
    # In the first column, "Unit" and "Name" say what their rows are.
    key = {left} if units.kind(left) == WORDS and not _is_unit_at(units, left) else set()
    # The settings above must not lend a name to the first column.
    top -= bool(key and top and rows[top - 1].line == rows[top].line - 1)
    dropped = {n: set(range(len(rows[n].kinds))) for n in range(top, at)}
    return dropped | {names: key, at: key}


def _left(one: Row, other: Row) -> int:
    return min(len(row.kinds) - len(row.kinds.lstrip(EMPTY)) for row in (one, other))


def _merit(row: Row, left: int) -> tuple[bool, bool]:
    """Whether a row says that it gives the names, and gives more than CH1, CH2 and so on."""
    numbered = all(_NUMBERED.fullmatch(row.text(index)) for index in row.filled[1:])
    return _NAME.search(row.text(left)) is not None, not numbered
