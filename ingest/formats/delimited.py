"""CSV and its kin, from hand journals, serial monitors, loggers and testing machines."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from ingest.cells import Cell, as_text, is_unit
from ingest.formats.text.file import read_text
from ingest.formats.text.records import Record
from ingest.tables import Contents, Hints

_PRINTED = re.compile(
    r"([^\W\d][^:=,;\t]{0,40}[:=])? *(-?\d+(?:\.\d+)?)"
    r"(?: ?([^\W\d]{1,4}|%))?(?:[,; \t]+(?=[^\W\d])|\t|$)"
)


def recognises(start: bytes) -> bool:
    """Text has no signature, so this format takes whatever no other one does."""
    return True


def read(path: Path, hints: Hints) -> Contents:
    """The file's tables. If no cell is a bare number, the numbers may be glued to their names."""
    contents = read_text(path, hints)
    return contents if contents.tables else read_text(path, hints, _unglued)


def _unglued(records: Iterable[Record]) -> Iterator[Record]:
    """Lines such as `Load:1.5kg,Dial:20`, which microcontrollers print, as separate cells."""
    for line, cells in records:
        text, at = "\t".join(map(as_text, cells)), 0
        parts: list[Cell] = []
        while (match := _PRINTED.match(text, at)) and (not match[3] or is_unit(match[3])):
            parts += filter(None, match.groups())
            at = match.end()
        yield line, parts if at == len(text) else cells
