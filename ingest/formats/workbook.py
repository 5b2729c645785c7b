"""Workbooks: xlsx, xlsm, xlsb, xls and ods, through calamine."""

import datetime as dt
import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from ingest.cells import Area, Cell, Grid, Source, make_rows, tidy
from ingest.columns import load_tables
from ingest.formats.text.records import Record, split_records
from ingest.formats.text.wrapping import inner_separator
from ingest.formats.workbook_size import check_archive, check_sheet
from ingest.tables import Contents, Hints
from labdata.errors import InputError, suggest
from model.messages import msg

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def recognises(start: bytes) -> bool:
    """Whether a file is one of the two containers that workbooks come in."""
    return start.startswith((_ZIP, _COMPOUND_FILE))


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError as error:
        cause = msg("is protected by a password. Save a copy without one.")
        raise InputError(path, "", cause) from error
    except BaseException as error:  # A panic in Rust does not derive from Exception.
        cause = msg(
            "is damaged, or is not a workbook ({}). Open it in Excel and save it again.", str(error)
        )
        raise InputError(path, "", cause) from error


def read(path: Path, hints: Hints) -> Contents:
    """The tables of every sheet, or of the one that `sheet` or `range` names."""
    tables = [table for grid in grids(path, hints) for table in load_tables(grid.rows, grid.source)]
    return Contents(tables, list(_opened(path, path.read_bytes())[1]))


@lru_cache(maxsize=1)
def _opened(path: Path, data: bytes) -> tuple[CalamineWorkbook, list[str]]:
    with _refusing_damage(path):
        warnings = check_archive(path) if data.startswith(_ZIP) else []
        return CalamineWorkbook.from_filelike(io.BytesIO(data)), warnings


def grids(path: Path, hints: Hints) -> Iterator[Grid]:
    """The cells of every sheet, or of the one that `sheet` or `range` names."""
    area = Area.from_hints(path, hints)
    book = _opened(path, path.read_bytes())[0]
    names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    for name in _choose(path, names, hints.sheet or area.sheet):
        with _refusing_damage(path):
            sheet = book.get_sheet_by_name(name)
            if sheet.end is None:
                continue
            check_sheet(path, name, sheet.end[0] + 1, sheet.end[1] + 1)
            values = sheet.to_python(skip_empty_area=False)
            merges = {
                (top + 1, left): Area(top + 1, bottom + 1, left, right)
                for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
            }
        source = Source(path, hints, sheet=name, merges=merges)
        records: Iterator[Record] = (
            (line, [_cell(value) for value in row])
            for line, row in enumerate(values, 1)
            if row.count("") < len(row)
        )
        lines = _as_lines(values)
        separator = inner_separator(lines, hints)
        # Spaces part the words of a sheet of notes as well.
        if separator and (separator != " " or hints.separator):
            records = split_records(lines, separator, 1, path)
            source = replace(source, separator=separator, merges={})
        yield Grid(source, area.select(make_rows(records)))


def _as_lines(values: list[list[Any]]) -> list[str]:
    """Each row's only cell, as when Excel has opened a CSV with the wrong separator."""
    if any(row.count("") < len(row) - 1 for row in values):
        return []
    return ["".join(map(str, row)) for row in values]


def _choose(path: Path, names: list[str], wanted: str | None) -> list[str]:
    if wanted is None:
        return names
    alike = [name for name in names if tidy(name).casefold() == tidy(wanted).casefold()]
    if not alike:
        raise InputError(
            path, "sheet", msg('there is no sheet "{}". {}', wanted, suggest(wanted, names))
        )
    return [wanted] if wanted in alike else alike[:1]


def _cell(value: Any) -> Cell:
    """A number as it is, and all else as text. A date in a number column thus becomes a fault."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        return float(value) if math.isfinite(value) else "NaN"
    if isinstance(value, dt.timedelta) and value >= dt.timedelta(0):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return tidy(str(value))
