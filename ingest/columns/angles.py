"""Angles in degrees and minutes, as a vernier or a protractor is read."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ingest.cells import EMPTY, TIME, VALUE, Cell, Row, as_text, rough_value
from ingest.tables import Column
from labdata.units.spellings import spelt

_DEGREE_SIGN = re.compile("[°º˚]")
_MINUTES_ALONE = re.compile(r"([-+−–]?) ?([\d.,]+ ?['′’´].*)")
_WITH_COLON = re.compile(r"([-+−–]?\d+):(\d\d)(?::([\d.,]+))?")
_COLON_HEADER = re.compile(r"(?:deg\w*|°) ?: ?(?:min|['′’])", re.IGNORECASE)
# A header that says minutes of arc, and one that may say minutes of time.
_ARC_MINUTES = re.compile(r"(?:.*[ (\[,])?(?:['′’]|arc ?min\w*)[)\]]?", re.IGNORECASE)
_MINUTES = re.compile(r"min(?:s|ute[ns]?)?\.?|мин\w*\.?|хв\w*\.?", re.IGNORECASE)


def holds_minutes(column: Column, index: int, rows: Sequence[Row]) -> bool:
    """Whether a column holds angles such as 1°22', or 1:22 under a header like `deg:min`."""
    if _COLON_HEADER.search(f"{column.label} {column.unit}"):
        return any(row.kind(index) == TIME for row in rows)
    cells = (row.cells[index] for row in rows if row.kind(index) == VALUE)
    return any(isinstance(cell, str) and _DEGREE_SIGN.search(cell) for cell in cells)


def are_minutes_of(degrees: Column, column: Column, index: int, rows: Sequence[Row]) -> bool:
    """Whether a column holds the minutes that go with the whole degrees on its left."""
    if spelt(degrees.unit or degrees.name) != "deg":
        return False
    certain = _ARC_MINUTES.fullmatch(column.unit or column.label) is not None
    if not certain and not _MINUTES.fullmatch(column.unit or column.name):
        return False
    whole, parts = (
        [value for row in rows if (value := rough_value(row.cell(at))) is not None]
        for at in (index - 1, index)
    )
    if not all(map(float.is_integer, whole)) or max(map(abs, parts), default=60) >= 60:
        return False
    # Minutes of time only rise, and are not named after the angle.
    alike = column.name == degrees.name or not column.unit
    return certain or (alike and any(low > high for low, high in pairwise(parts)))


def angle_cell(row: Row, index: int, with_next: bool) -> Cell:
    """A cell of such a column in the one form, 1°22', in which angles are read."""
    text = row.text(index)
    if with_next and row.kind(index + 1) != EMPTY:
        minutes = row.text(index + 1)
        sign = "-" * any(own.startswith(("-", "−")) for own in (text, minutes))
        whole = abs(value) if (value := rough_value(text or "0")) is not None else text
        return f"{sign}{as_text(whole)}°{minutes.lstrip('-−')}'"
    if found := _WITH_COLON.fullmatch(text):
        return "{}°{}'{}\"".format(*found.groups("0"))
    if found := _MINUTES_ALONE.fullmatch(text):
        return f"{found[1]}0°{found[2]}"
    return row.cell(index)
