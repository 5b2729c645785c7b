"""Lines of text into cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ingest import limits
from ingest.cells import Cell, tidy
from labdata.errors import InputError
from model.messages import msg

Record = tuple[int, list[Cell]]

_LONGEST_CELL_IN_LINES = 20
_TERMINAL_COLOURS = re.compile(r"\x1b\[[\d;]*[A-Za-z]")
# The time that a serial terminal puts before each line, whatever parts the line's own fields.
_STAMP = r"(?:\d{4}-\d\d-\d\d )?\d\d:\d\d:\d\d(?:[.:]\d+)?"
_MONITOR_STAMP = re.compile(rf"({_STAMP})(?: -?> |\t)|\[({_STAMP})\][ \t]?")
_STAMPED_NUMBER = re.compile(rf"({_STAMP}) +(-?\d+(?:\.\d+)?)")
_SPACED_ANGLE = r"""[-+]?\d+[°º˚] [\d.,]+['′’](?: ?[\d.,]+["″])?(?!\S)"""
_SPACED_FIELD = re.compile(rf'"([^"]*)"|({_SPACED_ANGLE}|\S+(?: [(\[][^()\[\]]*[)\]])?)')


def split_lines(text: str) -> list[str]:
    """The lines as an editor counts them. `str.splitlines` would also break at form feeds."""
    text = _TERMINAL_COLOURS.sub("", text)
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return lines if lines[-1] else lines[:-1]


def split_records(lines: Sequence[str], separator: str, first: int, path: Path) -> Iterator[Record]:
    """Each record's line number and trimmed cells. A space as separator means any run of them."""
    at = 0
    while at < len(lines):
        if len(lines[at]) > limits.LINE_LENGTH:
            raise line_too_long(path, first + at)
        cells, used = _quoted_over_lines(lines, at, separator)
        cells = cells or split_line(lines[at], separator)
        if len(cells) > limits.COLUMNS and any(cells[limits.COLUMNS :]):
            cause = msg("there are {} columns, and the limit is {}.", len(cells), limits.COLUMNS)
            raise InputError(path, msg("line {}", first + at), cause)
        yield first + at, list(cells[: limits.COLUMNS])
        at += used


def line_too_long(path: Path, line: int | None) -> InputError:
    """The refusal of a line past the limit."""
    cause = msg("a line is longer than {} characters, which is the limit.", limits.LINE_LENGTH)
    return InputError(path, msg("line {}", line) if line else "", cause)


def split_line(line: str, separator: str) -> list[str]:
    """The trimmed cells of one line. A quotation mark that is never closed is just a character."""
    if stamp := _MONITOR_STAMP.match(line):
        rest = line[stamp.end() :].replace(" -> ", " ")
        return [stamp[1] or stamp[2], *_split_fields(rest, separator)]
    cells = _split_fields(line, separator)
    if cells and (stamp := _STAMPED_NUMBER.fullmatch(cells[0])):
        cells[:1] = stamp.groups()
    return cells


def _split_fields(line: str, separator: str) -> list[str]:
    if separator == " ":
        cells = _split_at_spaces(line)
    elif '"' not in line:
        cells = line.split(separator)
    else:
        even = line.count('"') % 2 == 0 and f'{separator}"{separator}' not in line
        cells = _parse([line], separator, strict=not even) or line.split(separator)
        if len(cells) == 1 and f'{separator}"' in cells[0]:
            # Excel, having taken a whole line for one cell, quotes it if it holds quotes itself.
            cells = _parse(cells, separator, strict=True) or cells
    return _trim(cells, line.isascii())


def _trim(cells: list[str], plain: bool) -> list[str]:
    return [cell.strip() for cell in cells] if plain else [tidy(cell) for cell in cells]


def _split_at_spaces(line: str) -> list[str]:
    """Names may hold single spaces where wider gaps part them; numbers never do."""
    line = line.strip().removeprefix("# ").strip()
    wide = re.split(r"\s{2,}|\t", line)
    if len(wide) > 1 and '"' not in line and not any(re.match(r"[-+.]?\d", cell) for cell in wide):
        return wide
    if line.startswith(("(", "[")):
        return line.split()
    return [quoted or bare for quoted, bare in _SPACED_FIELD.findall(line)]


def _parse(lines: Sequence[str], separator: str, strict: bool) -> list[str] | None:
    try:
        return next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict))
    except csv.Error:
        return None


def _quoted_over_lines(lines: Sequence[str], at: int, separator: str) -> tuple[list[str], int]:
    """The record, and its number of lines, if a quoted cell holds a line break."""
    quotes = lines[at].count('"')
    if quotes % 2 == 0 or separator == " ":
        return [], 1
    for end in range(at + 1, min(at + _LONGEST_CELL_IN_LINES, len(lines))):
        quotes += lines[end].count('"')
        if quotes % 2 == 0:
            record = [line + "\n" for line in lines[at : end + 1]]
            cells = _parse(record, separator, strict=True) or []
            # Ditto marks on two lines pair up as well, but what they enclose is readings.
            mark = re.escape(separator)
            swallowed = re.compile(rf"\n(?:[^\n]*{mark})? ?-?[\d.,]+{mark}")
            broken = [cell for cell in cells if "\n" in cell]
            if broken and not any(map(swallowed.search, broken)):
                return _trim(cells, plain=False), end - at + 1
            break
    return [], 1
