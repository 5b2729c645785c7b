"""Checks of a workbook's size, made before it is loaded."""

import re
import zipfile
from pathlib import Path

from ingest import limits
from ingest.cells import column_index, column_letters
from labdata.errors import InputError
from model.messages import msg

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Za-z]+)(\d+)"[^>]*(?<!/)>')
_UNCOMPUTED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_TEXT_FORMULA = re.compile(rb't="str"[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)</c>')


def check_sheet(path: Path, name: str, rows: int, columns: int) -> None:
    """Refuse a sheet whose filled cells reach too far."""
    if columns > limits.COLUMNS or rows * columns > limits.SHEET_CELLS:
        raise InputError(
            path,
            name,
            msg(
                "cells are filled as far as column {} and row {}. The limits are {} columns and "
                "{} cells a sheet. Delete stray cells far from the table, or save the table as "
                "CSV.",
                column_letters(columns - 1),
                rows,
                limits.COLUMNS,
                limits.SHEET_CELLS,
            ),
        )


def check_archive(path: Path) -> list[str]:
    """Refuse a zipped workbook that would not fit in memory, and warn of uncomputed formulas.

    Calamine sets aside memory for a sheet's whole rectangle, and ends the process if it cannot.
    """
    uncomputed = 0
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_WORKBOOK:
            limit = limits.UNPACKED_WORKBOOK // limits.MEGABYTE
            cause = msg("unpacks to more than {} MB, the limit. Save the readings as CSV.", limit)
            raise InputError(path, "", cause)
        names = archive.namelist()
        if not any(name.lower().startswith(("xl/", "xl\\", "content.xml")) for name in names):
            cause = msg(
                "is a zip archive or a document, not a workbook. Unpack or export the readings."
            )
            raise InputError(path, "", cause)
        for name in names:
            if re.search(r"worksheets/[^/]+\.xml$", name):
                uncomputed += _scan_sheet(path, archive, name)
    if not uncomputed:
        return []
    return [
        msg(
            "Formulas without a stored result are read as empty ({} of them). Open the workbook "
            "in Excel and save it to compute them.",
            uncomputed,
        )
    ]


def _scan_sheet(path: Path, archive: zipfile.ZipFile, name: str) -> int:
    """Check a sheet's reach, and count its formulas that have no result."""
    rows = columns = uncomputed = 0
    rest = b""
    with archive.open(name) as member:
        while data := member.read(limits.MEGABYTE):
            data = rest + data
            cut = data.rfind(b"</c>") + 4
            rest = data[cut:][-4096:]
            uncomputed += len(_UNCOMPUTED.findall(data)) - len(_TEXT_FORMULA.findall(data))
            if cells := _FILLED_CELL.findall(data):
                letters, numbers = (set(part) for part in zip(*cells, strict=True))
                columns = max(columns, *(column_index(text[:8].decode()) + 1 for text in letters))
                rows = max(rows, *map(int, numbers))
                check_sheet(path, Path(name).stem, rows, columns)
    return uncomputed
