"""The survey of OpenDocument workbooks, all of whose sheets calamine loads at once."""

from collections import defaultdict
from itertools import product
from pathlib import Path
from xml.parsers import expat
from zipfile import ZipFile

from ingest import limits
from ingest.formats.workbook.survey import Reach, Survey

_CELLS = ("table:table-cell", "table:covered-table-cell")
_VALUES = {f"office:{kind}value" for kind in ("", "date-", "time-", "boolean-", "string-")}
_VALUES.add("office:value-type")


class OpenDocument:
    """One pass over the content, in which a row or a cell may stand for a million like it."""

    def __init__(self, path: Path, archive: ZipFile) -> None:
        self._path = path
        self._surveys: dict[str, Survey] = defaultdict(Survey)
        self._reach, self._survey = Reach(path, ""), Survey()
        self._lines, self._column, self._hidden = range(1, 1), 0, False
        # How often the open cell is repeated, and the text and cells that repeats have made.
        self._copies, self._letters, self._repeats = 1, 0, 0
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = lambda text: self._count(len(text))
        with archive.open("content.xml") as content:
            parser.ParseFile(content)

    def survey(self, name: str) -> Survey:
        """What one sheet's values do not show."""
        return self._surveys[name]

    def _start(self, tag: str, stated: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell(stated)
        elif tag == "table:table-row":
            first, count = self._lines.stop, int(stated.get("table:number-rows-repeated", 1))
            self._lines, self._column = range(first, first + max(1, count)), 0
            self._hidden = stated.get("table:visibility", "visible") != "visible"
        elif tag == "table:table":
            name = stated.get("table:name", "")
            self._reach = Reach(self._path, name, before=self._reach.cells)
            self._survey, self._lines = self._surveys[name], range(1, 1)
        elif tag == "text:s":
            self._count(int(stated.get("text:c", 1)))

    def _cell(self, stated: dict[str, str]) -> None:
        count = max(1, int(stated.get("table:number-columns-repeated", 1)))
        columns = range(self._column, self._column + count)
        self._column, self._copies = columns.stop, 1
        formula, valued = "table:formula" in stated, not _VALUES.isdisjoint(stated)
        if not valued and not formula:
            return
        self._reach.add(self._lines.stop - 1, columns.stop - 1)
        self._copies = len(self._lines) * count
        self._repeats += self._copies - 1
        limits.check_repeats(self._path, self._reach.sheet, self._repeats)
        self._count(len(stated.get("office:string-value", "")))
        if self._hidden:
            self._survey.hidden_rows.update(self._lines)
        if stated.get("office:value-type") == "percentage":
            self._survey.percents.update(product(self._lines, columns))
        elif not valued:
            self._survey.uncomputed.update(product(self._lines, columns))

    def _count(self, letters: int) -> None:
        self._letters += max(0, letters) * self._copies
        limits.check_size(self._path, self._letters, limits.UNPACKED // 4)
