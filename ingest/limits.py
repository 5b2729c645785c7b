"""Sizes past which a file is refused at once. Each is far above what a lab records."""

from pathlib import Path

from labdata.errors import InputError
from model.messages import msg

MEGABYTE = 1 << 20

COLUMNS = 4096
LINE_LENGTH = MEGABYTE
TABLES = 2000
# Cells that cannot be read, in one table.
FAULTS = 100_000
# A text file that is not one long table has to be held in memory.
IRREGULAR_TEXT = 32 * MEGABYTE
UNPACKED_WORKBOOK = 1024 * MEGABYTE
# Rows times columns, empty cells included, since a sheet is loaded as a full rectangle.
SHEET_CELLS = 30_000_000


def check_columns(path: Path, place: str, count: int) -> None:
    """Refuse a table of too many channels."""
    if count > COLUMNS:
        cause = msg("there are {} channels, and the limit is {}.", count, COLUMNS)
        raise InputError(path, place, cause)
