"""The survey of workbooks from Excel 97 to 2003."""

import io

from ingest.formats.workbook.survey import Survey, is_percent
from model.lazy import LazyModule

xlrd = LazyModule("xlrd")


class OldExcel:
    """Number formats and hidden rows, by xlrd. The format itself bounds a sheet's size."""

    def __init__(self, data: bytes) -> None:
        self._data = data

    def survey(self, name: str) -> Survey:
        """What one sheet's values do not show; nothing, if only calamine can read the file."""
        try:
            with xlrd.open_workbook(
                file_contents=self._data,
                logfile=io.StringIO(),
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
            ) as book:
                sheet, formats = book.sheet_by_name(name), book.format_map
                styles = {
                    style.xf_index
                    for style in book.xf_list
                    if is_percent(formats[style.format_key].format_str or "")
                }
                percents = {
                    (row + 1, column)
                    for row in range(sheet.nrows)
                    for column in range(sheet.row_len(row))
                    if sheet.cell_xf_index(row, column) in styles
                }
                hidden = {row + 1 for row, own in sheet.rowinfo_map.items() if own.hidden}
        except Exception:  # xlrd raises many kinds at the odd files of loggers.
            return Survey()
        return Survey(percents, hidden_rows=hidden)
