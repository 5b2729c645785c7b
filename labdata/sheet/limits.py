"""How large a new sheet may be. A stored sheet is read whatever its size."""

from typing import Any

from labdata.errors import InputError
from labdata.sheet.schema import listed
from labdata.sheet.specimen import SectionKeys
from model.messages import msg
from model.sections import SHARP_TURN, geometry

#: The most characters of a sheet, and corners of a polygon with its holes.
LONGEST, MOST_CORNERS = 1 << 20, 1000
#: The most of those corners that are sharp: the mesh is made finer towards each.
MOST_SHARP = 150
#: The most entries of each list or table.
MOST = {
    "section.bars": 1000,
    "twist": 100,
    "slip": 100,
    "channels": 1000,
    "correction": 5000,
    "bending.correction": 5000,
    "readings.files": 1000,
    "attachments": 1000,
}


def check_length(text: str, file: str) -> None:
    """Refuse a text that is too long to be a sheet."""
    if len(text) > LONGEST:
        raise InputError(file, "", msg("is larger than 1 MB, so it is no sheet"))


def _entries(tables: Any, key: str) -> Any:
    for part in key.split("."):
        tables = tables.get(part, ()) if isinstance(tables, dict) else ()
    return tables if isinstance(tables, list | dict) else ()


def check_counts(tables: dict[str, Any], file: str) -> None:
    """Refuse a list that is far longer than any test needs, before any work is done on it."""
    for key, most in MOST.items():
        if (count := len(_entries(tables, key))) > most:
            raise InputError(file, key, msg("has {} entries; the limit is {}", count, most))
    rings = [_entries(tables, "section.outline"), *_entries(tables, "section.holes")]
    if (corners := sum(len(listed(ring)) for ring in rings)) > MOST_CORNERS:
        cause = msg("has {} corners with its holes; the limit is {}", corners, MOST_CORNERS)
        raise InputError(file, "section.outline", cause)


def check_corners(section: SectionKeys, file: str) -> None:
    """Refuse a polygon whose mesh would not fit in memory."""
    rings = section.build().rings if section.outline else ()
    sharp = sum(int((abs(geometry.turns(ring)) > SHARP_TURN).sum()) for ring in rings)
    if sharp > MOST_SHARP:
        cause = msg("has {} sharp corners with its holes; the limit is {}", sharp, MOST_SHARP)
        raise InputError(file, "section.outline", cause)
