"""Tables that stand side by side, told from one table with an empty column in it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ingest.cells import EMPTY, VALUE, Area, Row
from ingest.layout.shape import SAMPLE, split_runs

_MOST_PIECES = 200


def split_bands(rows: Sequence[Row]) -> list[Area]:
    """The bands of columns that hold separate tables, from left to right."""
    patterns = {row.kinds for row in rows}
    used = {index for kinds in patterns for index, kind in enumerate(kinds) if kind != EMPTY}
    numeric = {index for kinds in patterns for index, kind in enumerate(kinds) if kind == VALUE}
    outline = "".join("x" if index in used else " " for index in range(max(used, default=0) + 1))
    pieces = [Area(left=m.start(), right=m.end() - 1) for m in re.finditer("x+", outline)]
    if len(pieces) > _MOST_PIECES:
        return [replace(pieces[0], right=pieces[-1].right)]
    bands = pieces[:1]
    for piece in pieces[1:]:
        before = [index for index in numeric if bands[-1].left <= index <= bands[-1].right]
        after = [index for index in numeric if piece.left <= index <= piece.right]
        close = bool(before and after) and min(after) - max(before) <= 2
        if before and after and not _one_table(bands[-1].select(rows), piece.select(rows), close):
            bands.append(piece)
        else:
            bands[-1] = replace(bands[-1], right=piece.right)
    return bands


def _one_table(left: list[Row], right: list[Row], close: bool) -> bool:
    """Whether two sides begin together, and either end together or nearly touch."""
    runs = [(gap, run) for gap, run in split_runs(left) if run][:SAMPLE]
    for other_gap, other in [(gap, run) for gap, run in split_runs(right) if run][:SAMPLE]:
        for gap, run in runs:
            level = bool(gap and other_gap) and gap[-1].line == other_gap[-1].line
            if level or run[0].line == other[0].line:
                ends = (run[-1].line, left[-1].line), (other[-1].line, right[-1].line)
                together = any(abs(one - two) <= 2 for one, two in zip(*ends, strict=True))
                return (close or together) and not _repeats(gap[-2:], other_gap[-2:])
    return False


def _repeats(left: Sequence[Row], right: Sequence[Row]) -> bool:
    """Whether the right side begins with the left side's first name, as a second specimen does."""
    first = {row.line: row.text(row.filled[0]) for row in left if len(row.filled) > 1}
    return any(
        len(row.filled) > 1 and first.get(row.line) == row.text(row.filled[0]) for row in right
    )
