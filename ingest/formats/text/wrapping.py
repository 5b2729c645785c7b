"""Whole lines that another program has wrapped in quotes, padded, or put into single cells."""

import re
from collections.abc import Callable, Sequence

from ingest.cells import TIME, VALUE, kind_of
from ingest.formats.text.dialect import find_separator, sample_of
from ingest.formats.text.records import split_line
from ingest.tables import Hints

# Gives as many lines as it takes, so that each keeps its number.
Mend = Callable[[list[str]], list[str]]

_QUOTED = re.compile(r'"((?:[^"]|"")*)"[,;\t]*')
# What Python prints for a line that it has read from a serial port.
_BYTES = re.compile(r"b'([^']*?)(?:\\r)?(?:\\n)?'")


def inner_separator(cells: Sequence[str], hints: Hints) -> str | None:
    """The separator within a column's cells, if most of those with digits are rows of numbers."""
    sample = sample_of(cells)
    rows = [cell for cell in sample if kind_of(cell.strip()) not in (VALUE, TIME)]
    if 2 * len(rows) <= len(sample):
        return None
    separator = find_separator(cells, hints)[0]
    kinds = ([kind_of(cell) for cell in split_line(row, separator)] for row in rows)
    numeric = sum(VALUE in row and row.count(VALUE) + row.count(TIME) > 1 for row in kinds)
    return separator if 2 * numeric > len(sample) else None


def find_wrapping(lines: list[str], hints: Hints) -> Mend | None:
    """The way back to the lines as they were first written, if they have been wrapped."""
    sample = sample_of(lines)
    if 2 * sum(bool(_BYTES.fullmatch(line)) for line in sample) > len(sample):
        return _without_bytes
    quoted = sum(bool(_QUOTED.fullmatch(line)) for line in sample)
    if 2 * quoted > len(sample):
        inside = [m[1].replace('""', '"') for line in lines if (m := _QUOTED.fullmatch(line))]
        if inner_separator(inside, hints):
            return _unquoted
    for pad, separator in (";,", ",;"):
        if _is_padded(lines, sample, pad) and find_separator(lines, hints)[0] == separator:
            return lambda lines: [line.rstrip(pad) for line in lines]
    return None


def _is_padded(lines: Sequence[str], sample: Sequence[str], pad: str) -> bool:
    """Whether Excel has split the lines at the wrong separator and filled them to one length."""
    counts = {line.count(pad) for line in sample if '"' not in line}
    ends = (line for line in lines if line.endswith(pad))
    return len(counts) == 1 and any(line.count(pad) in counts for line in ends)


def _unquoted(lines: list[str]) -> list[str]:
    matches = ((line, _QUOTED.fullmatch(line)) for line in lines)
    return [match[1].replace('""', '"') if match else line.rstrip(",;") for line, match in matches]


def _without_bytes(lines: list[str]) -> list[str]:
    matches = ((line, _BYTES.fullmatch(line)) for line in lines)
    return [match[1].replace("\\t", "\t") if match else line for line, match in matches]
