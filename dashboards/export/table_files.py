"""Tables as XLSX and CSV. A user's text stays text in each."""

import csv
import io
import itertools
import math
import re
from collections.abc import Iterable, Sequence

import xlsxwriter

from dashboards.tables import Cell, Table
from labdata.files.spreadsheet import guarded


def _known(cell: Cell) -> Cell:
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def _tab_name(key: str, taken: Iterable[str]) -> str:
    """A name that Excel allows, and that no other tab has."""
    name, used = re.sub(r"[^\w -]", "_", key), {other.lower() for other in taken}
    names = itertools.chain([name[:31]], (f"{name[:26]} ({n})" for n in itertools.count(2)))
    return next(each for each in names if each.lower() not in used)


def as_xlsx(tables: Sequence[Table]) -> bytes:
    """One workbook with a sheet for each table, its numbers unrounded."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        bold, head = book.add_format({"bold": True}), book.add_format({"bold": True, "bottom": 1})
        for table in tables:
            sheet = book.add_worksheet(_tab_name(table.key, book.sheetnames))
            sheet.write_string(0, 0, table.title, bold)
            sheet.write_string(1, 0, table.note)
            for column, heading in enumerate(table.headings):
                sheet.write_string(2, column, heading, head)
                texts = [heading, *(c for row in table.rows if isinstance(c := row[column], str))]
                longest = max(map(len, texts))
                sheet.set_column(column, column, min(max(longest + 2, 12), 60))
            for row, cells in enumerate(table.rows, start=3):
                for column, cell in enumerate(map(_known, cells)):
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell)
                    elif cell is not None:
                        sheet.write_number(row, column, cell)
            sheet.freeze_panes(3, 0)
    return buffer.getvalue()


def as_csv(table: Table, simulated: bool) -> bytes:
    """CSV that Excel opens as it is: with a byte-order mark, and in Ukrainian with ; and commas."""
    commas = table.locale.language == "uk"

    def text(cell: Cell) -> str:
        if isinstance(cell, str):
            return guarded(cell)
        return "" if cell is None else f"{cell:.10g}".replace(".", "," if commas else ".")

    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=";" if commas else ",")
    writer.writerow([*map(text, table.headings), *[table.locale.translate("Data")] * simulated])
    for row in table.rows:
        writer.writerow(
            [
                *(text(_known(cell)) for cell in row),
                *[table.locale.translate("simulated")] * simulated,
            ]
        )
    return buffer.getvalue().encode("utf-8-sig")
