"""Open a lab's file, whatever its format."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from ingest.cells import Grid
from ingest.formats import archive, catman, delimited, lvm, matlab, parquet, tdms, workbook
from ingest.formats.text.file import read_grid
from ingest.tables import NO_HINTS, Contents, Hints
from labdata.errors import InputError
from labdata.files import disk
from model.messages import msg, sentences


class Format(Protocol):
    """A module that reads one file format."""

    def recognises(self, start: bytes) -> bool:
        """Whether a file with these first bytes is of this format."""

    def read(self, path: Path, hints: Hints) -> Contents:
        """The file's tables."""


# The first format that recognises a file reads it. Extensions are ignored: they often mislead.
FORMATS: tuple[Format, ...] = (workbook, tdms, matlab, parquet, catman, lvm, delimited)

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def read_file(path: str | os.PathLike[str], hints: Hints = NO_HINTS) -> Contents:
    """The tables of a file: at least one, or an InputError that says why there is none."""
    path = Path(path)
    hints = _checked(path, hints)
    with _refusing_unreadable(path):
        if not archive.recognises(path, _first_bytes(path)):
            return _tables(path, hints)
        inner = archive.Unpacked(path, hints)
        with inner.naming_the_archive():
            return inner.keeping(_tables(inner.path, inner.hints))


def _tables(path: Path, hints: Hints) -> Contents:
    found = _format_of(path)
    contents = found.read(path, hints)
    if not contents.tables:
        place = msg("range {}", hints.range) if hints.range else ""
        needed = msg("A table needs one row for each stage, and each number in a cell of its own.")
        parted = msg('If an unusual sign parts the columns, name it: separator = "*".')
        advice = sentences(needed * (found in (workbook, delimited)), parted * (found is delimited))
        advice += msg("Save each channel as a vector, not in a cell array.") * (found is matlab)
        cause = sentences(msg("holds no rows of numbers."), *contents.warnings, advice)
        raise InputError(path, place, cause)
    return contents


def read_grids(path: str | os.PathLike[str], hints: Hints = NO_HINTS) -> list[Grid]:
    """The cells of a workbook's sheets or of a delimited file, with no search for tables."""
    path = Path(path)
    hints = _checked(path, hints)
    with _refusing_unreadable(path):
        found = None if archive.recognises(path, _first_bytes(path)) else _format_of(path)
        if found is workbook:
            return list(workbook.grids(path, hints))
        if found is delimited:
            return [read_grid(path, hints)]
    raise InputError(path, "", msg("is neither a workbook nor a CSV file. Save the table as one."))


@contextmanager
def _refusing_unreadable(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError as error:
        raise InputError(path, "", msg("there is no such file.")) from error
    except PermissionError as error:
        cause = msg("cannot be opened. Close it in Excel or the logger, or check its permissions.")
        raise InputError(path, "", cause) from error
    except MemoryError as error:
        cause = msg("does not fit in this computer's memory. Save the readings as plain CSV.")
        raise InputError(path, "", cause) from error
    except OSError as error:
        raise InputError(path, "", msg("cannot be read: {}.", disk.why(error))) from error


def _format_of(path: Path) -> Format:
    start = _first_bytes(path)
    if archive.recognises(path, start):
        raise InputError(path, "", msg("is an archive within an archive. Unpack it first."))
    return next(each for each in FORMATS if each.recognises(start))


def _first_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(path, "", msg("is a folder. Name a file in it."))
    if not path.exists():
        raise FileNotFoundError(path)
    if not path.is_file():
        raise InputError(path, "", msg("is not an ordinary file. Save the readings to one."))
    if path.name.startswith("~$"):
        raise InputError(path, "", msg("is Excel's lock file. The workbook is {}.", path.name[2:]))
    with path.open("rb") as file:
        start = file.read(512)
    if not start:
        raise InputError(path, "", msg("is empty."))
    return start


def _checked(path: Path, hints: Hints) -> Hints:
    if hints.decimal not in (None, ".", ","):
        raise InputError(path, "decimal", msg('"{}" is neither "." nor ",".', hints.decimal))
    if hints.separator is None:
        return hints
    separator = _SEPARATOR_NAMES.get(hints.separator.lower(), hints.separator)
    if len(separator) != 1 or separator in '0123456789"\r\n\0':
        cause = msg(
            '"{}" is not a separator. Usual ones are ",", ";", "tab", "space".', hints.separator
        )
        raise InputError(path, "separator", cause)
    return replace(hints, separator=separator)
