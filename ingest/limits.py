"""Sizes past which a file is refused. Each is far above what a lab records."""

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
# An archive, a workbook or another packed file. Past a size, it may not be packed more tightly
# than readings can be.
UNPACKED = 1024 * MEGABYTE
UNPACKED_FREELY = 32 * MEGABYTE
PACKING = 100
# What is held in memory at once: a .mat file, or one row group of a Parquet file.
HELD = 512 * MEGABYTE
VARIABLES = 100_000
PARQUET_CELLS = 500_000_000
# Not a limit: the cells that a reader hands over at a time.
BATCH_CELLS = 2_000_000
# Filled cells that an .ods file writes only as a count.
REPEATED_CELLS = 1_000_000
# Rows times columns, empty cells included, since a sheet is loaded as a full rectangle.
SHEET_CELLS = 30_000_000


def check_columns(path: Path, place: str, count: int) -> None:
    """Refuse a table of too many channels."""
    if count > COLUMNS:
        cause = msg("there are {} channels, and the limit is {}.", count, COLUMNS)
        raise InputError(path, place, cause)


def check_size(path: Path, size: int, limit: int) -> None:
    """Refuse a file of which some part unpacks to more than a limit."""
    if size > limit:
        cause = msg(
            "unpacks to more than {} MB, the limit for this file. Save the readings as plain CSV.",
            limit // MEGABYTE,
        )
        raise InputError(path, "", cause)


def most_unpacked(path: Path) -> int:
    """The size to which a file may unpack."""
    return min(UNPACKED, max(UNPACKED_FREELY, PACKING * path.stat().st_size))


def check_unpacked(path: Path, size: int) -> None:
    """Refuse a file that unpacks to too much."""
    check_size(path, size, most_unpacked(path))


def check_variables(path: Path, count: int) -> None:
    """Refuse a file of too many arrays."""
    if count > VARIABLES:
        cause = msg("holds more than {} arrays, the limit. Save only the readings.", VARIABLES)
        raise InputError(path, "", cause)


def check_repeats(path: Path, place: str, count: int) -> None:
    """Refuse a sheet in which one value has been filled into a vast area."""
    if count > REPEATED_CELLS:
        cause = msg(
            "more than {} cells only repeat their neighbour, which is the limit. Delete what was "
            "filled in beyond the table.",
            REPEATED_CELLS,
        )
        raise InputError(path, place, cause)
