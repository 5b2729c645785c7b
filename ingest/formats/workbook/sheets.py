"""Workbooks: xlsx, xlsm, xlsb, xls and ods, through calamine."""

import datetime as dt
import io
import math
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Protocol
from zipfile import ZipFile

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ingest import limits
from ingest.cells import VALUE, Area, Cell, Grid, Percent, Source, make_rows, tidy
from ingest.columns import load_tables
from ingest.formats.text.records import Record, split_records
from ingest.formats.text.wrapping import inner_separator
from ingest.formats.workbook.ods import OpenDocument
from ingest.formats.workbook.survey import Reach, Survey
from ingest.formats.workbook.xls import OldExcel
from ingest.formats.workbook.xlsx import Excel
from ingest.tables import Contents, Hints, Table
from labdata.errors import InputError, first_ten, suggest
from model.messages import msg

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
#: The threads of the bench share the workbook that was opened last, and calamine serves only one.
_IN_USE = threading.Lock()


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


class _Surveyor(Protocol):
    def survey(self, name: str) -> Survey: ...


def read(path: Path, hints: Hints) -> Contents:
    """The tables of every visible sheet, or of the one that `sheet` or `range` names."""
    tables: list[Table] = []
    warnings: list[str] = []
    for grid, survey in _surveyed(path, hints, warnings):
        found = load_tables(grid.rows, grid.source)
        tables += found
        warnings += _describe(survey, grid, bool(found))
    return Contents(tables, warnings)


def grids(path: Path, hints: Hints) -> Iterator[Grid]:
    """The cells of every visible sheet, or of the one that `sheet` or `range` names."""
    return (grid for grid, _ in _surveyed(path, hints, []))


@lru_cache(maxsize=1)
def _opened(path: Path, data: bytes) -> tuple[CalamineWorkbook, _Surveyor]:
    with _refusing_damage(path):
        surveyor: _Surveyor = OldExcel(data)
        if data.startswith(_ZIP):
            archive = ZipFile(io.BytesIO(data))
            limits.check_unpacked(path, sum(each.file_size for each in archive.infolist()))
            surveyor = (OpenDocument if "content.xml" in archive.namelist() else Excel)(
                path, archive
            )
        return CalamineWorkbook.from_filelike(io.BytesIO(data)), surveyor


def _surveyed(path: Path, hints: Hints, warnings: list[str]) -> Iterator[tuple[Grid, Survey]]:
    area = Area.from_hints(path, hints)
    book, surveyor = _opened(path, path.read_bytes())
    with _IN_USE:
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = [each.name for each in sheets]
    hidden = [each.name for each in sheets if each.visible != SheetVisibleEnum.Visible]
    wanted = hints.sheet or area.sheet or (hints.table if hints.table in hidden else None)
    if hidden and wanted is None:
        _refuse_shifted_number(path, hints.table, names, hidden)
        warnings.append(
            msg(
                'Hidden sheets are not read: {}. To read one, put sheet = "{}" under [readings].',
                first_ten(hidden),
                hidden[0],
            )
        )
        names = [name for name in names if name not in hidden]
    for name in _choose(path, names, wanted):
        with _IN_USE, _refusing_damage(path):
            survey = surveyor.survey(name)
            sheet = book.get_sheet_by_name(name)
            if sheet.end is None:
                continue
            Reach(path, name).add(sheet.end[0] + 1, sheet.end[1])
            values = _filled_rows(sheet, *sheet.end)
            merges = {
                (top + 1, left): Area(top + 1, bottom + 1, left, right)
                for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
            }
        source = Source(path, hints, sheet=name, merges=merges)
        records: Iterable[Record] = _records(values, survey)
        lines = _as_lines(values)
        separator = inner_separator(lines, hints)
        # Spaces part the words of a sheet of notes as well.
        if separator and (separator != " " or hints.separator):
            records = split_records(lines, separator, 1, path)
            source = replace(source, separator=separator, merges={})
        yield Grid(source, area.select(make_rows(records))), survey


def _refuse_shifted_number(
    path: Path, table: str | None, names: list[str], hidden: list[str]
) -> None:
    """Hiding a sheet changes the numbers of the tables after it."""
    if table and table.isdigit() and set(names[names.index(hidden[0]) :]) - set(hidden):
        cause = msg(
            'the sheet "{}" is hidden, so table = {} could count its tables or not. Name the '
            'sheet that is meant, with sheet = "...".',
            hidden[0],
            table,
        )
        raise InputError(path, "table", cause)


def _filled_rows(sheet: CalamineSheet, bottom: int, right: int) -> dict[int, list[Any]]:
    """The rows that hold something, by their numbers, from column A on."""
    rows, count = {}, 0
    for count, row in enumerate(sheet.iter_rows(), 1):
        if row.count("") < len(row):
            rows[count] = [""] * (right + 1 - len(row)) + row
    return {line + bottom + 1 - count: row for line, row in rows.items()}


def _records(values: dict[int, list[Any]], survey: Survey) -> Iterator[Record]:
    for line, row in values.items():
        cells = [_cell(value) for value in row]
        for index, cell in enumerate(cells if survey.percents or survey.uncomputed else ()):
            if (line, index) in survey.uncomputed:
                cells[index] = ""
            elif (line, index) in survey.percents and isinstance(cell, float):
                cells[index] = Percent(cell)
        yield line, cells


def _describe(survey: Survey, grid: Grid, has_tables: bool) -> list[str]:
    """Warnings about what a sheet shows otherwise than it is read."""
    warnings, name = [], grid.source.sheet
    if survey.uncomputed:
        warnings.append(
            msg(
                "Formulas without a stored result are read as empty ({} of them, from {} on). "
                "Open the workbook in Excel and save it to compute them.",
                len(survey.uncomputed),
                grid.source.place(*min(survey.uncomputed)),
            )
        )
    if survey.manual and has_tables:
        warnings.append(
            msg(
                'The formulas of "{}" are computed only on demand, and may be out of date. Press '
                "F9 in Excel and save the workbook.",
                name,
            )
        )
    lines = [row.line for row in grid.rows if row.line in survey.hidden_rows and VALUE in row.kinds]
    if lines and has_tables:
        warnings.append(
            msg(
                'Hidden rows of "{}" are read like the others ({} of them: {}). To leave out a '
                "stage, exclude it with a correction.",
                name,
                len(lines),
                first_ten(lines),
            )
        )
    return warnings


def _as_lines(values: dict[int, list[Any]]) -> list[str]:
    """Each row's only cell, as when Excel has opened a CSV with the wrong separator."""
    if any(row.count("") < len(row) - 1 for row in values.values()):
        return []
    return ["".join(map(str, values.get(line + 1, ()))) for line in range(max(values, default=0))]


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
