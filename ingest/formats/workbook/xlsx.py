"""The survey of Excel's zipped workbooks: xlsx, xlsm and xlsb."""

import re
import struct
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree
from zipfile import ZipFile

from ingest import limits
from ingest.cells import column_index
from ingest.formats.workbook.survey import Place, Reach, Survey, is_percent

_CELL = rb"<(?:\w+:)?c\s"
_ADDRESS = rb"""[^>]*?\br=["']([A-Za-z]{1,8})(\d{1,12})["']"""
_FILLED = re.compile(_CELL + _ADDRESS + rb"[^>]*(?<!/)>")
_UNADDRESSED = re.compile(rb"<(?:\w+:)?c(?:>|\s(?![^>]*\br=))")
_ROW_OR_CELL = re.compile(
    rb"""<(?:\w+:)?(row|c)\b(?:[^>]*?\br=["']([A-Za-z]{0,8})(\d+))?([^>]*)>"""
)
# The result of a formula that is not text. A formula shared with other cells has no body.
_FORMULA = re.compile(
    _CELL + rb'(?![^>]*t="str")' + _ADDRESS + rb"[^>]*>\s*<(?:\w+:)?f\b[^>]*(?:/>|>[^<]*</[^>]*>)"
    rb"\s*(?:<(?:\w+:)?v>([^<]*))?"
)
_HIDDEN = re.compile(rb'<(?:\w+:)?row\s(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_LONGEST_TAG = 1 << 16
_BUILT_IN_PERCENTS = {"9", "10"}
# The records of an xlsb file that give a row, a cell with a value, and a sheet's name.
_ROW_RECORD, _CELL_RECORDS, _SHEET_RECORD = 0, range(2, 12), 156


class Excel:
    """A workbook's parts, from which each sheet is surveyed when it is wanted."""

    def __init__(self, path: Path, archive: ZipFile) -> None:
        self._path, self._archive = path, archive
        self._members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self._binary = "xl/workbook.bin" in self._members
        relations = f"xl/_rels/workbook.{'bin' if self._binary else 'xml'}.rels"
        targets = {
            each.get("Id"): str(PurePosixPath("/xl", each.get("Target", ""))).lower()[1:]
            for each in self._parsed(relations)
        }
        book = self._parsed("xl/workbook.xml")
        self._sheets = {name: targets.get(key, "") for name, key in self._keys(book)}
        self._calculation = next((each.attrib for each in book.iterfind("{*}calcPr")), {})
        self._percent = self._percent_cells()

    def _read(self, name: str) -> bytes:
        if name not in self._members:
            return b""
        size = self._archive.getinfo(self._members[name]).file_size
        limits.check_size(self._path, size, limits.UNPACKED_FREELY)
        return self._archive.read(self._members[name])

    def _parsed(self, name: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._read(name) or b"<none/>")

    def _keys(self, book: ElementTree.Element) -> Iterator[tuple[str, str]]:
        """Each sheet's name, and the key to its part."""
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            keys = (value for key, value in sheet.attrib.items() if key.endswith("}id"))
            yield sheet.get("name", ""), next(keys, "")
        for kind, body in _records(self._read("xl/workbook.bin")):
            if kind == _SHEET_RECORD:
                end = 12 + 2 * struct.unpack_from("<I", body, 8)[0]
                yield body[end + 4 :].decode("utf-16-le"), body[12:end].decode("utf-16-le")

    def _percent_cells(self) -> re.Pattern[bytes] | None:
        styles = self._parsed("xl/styles.xml")
        own = {
            each.get("numFmtId"): each.get("formatCode", "")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        formats = (each.get("numFmtId") for each in styles.iterfind("{*}cellXfs/{*}xf"))
        numbers = b"|".join(
            b"%d" % number
            for number, key in enumerate(formats)
            if (is_percent(own[key]) if key in own else key in _BUILT_IN_PERCENTS)
        )
        styled = rb'(?=[^>]*\bs="(?:' + numbers + rb')")'
        return re.compile(_CELL + styled + _ADDRESS + rb"[^>]*(?<!/)>") if numbers else None

    def survey(self, name: str) -> Survey:
        """What one sheet's values do not show. A sheet that reaches too far is refused."""
        survey, reach = Survey(), Reach(self._path, name)
        member = self._members[self._sheets[name]]
        if self._binary:
            _reach_of_records(self._archive.read(member), reach)
            return survey
        results: dict[Place, bytes] = {}
        unaddressed = False
        for data in self._pieces(member):
            _extend(reach, _FILLED.findall(data))
            unaddressed = unaddressed or _UNADDRESSED.search(data) is not None
            if b"f>" in data or b"<f " in data:
                results |= {_place(*cell): value for *cell, value in _FORMULA.findall(data)}
            if b"hidden=" in data:
                survey.hidden_rows.update(map(int, _HIDDEN.findall(data)))
            if self._percent:
                survey.percents.update(_place(*cell) for cell in self._percent.findall(data))
        if unaddressed:
            _reach_by_count(self._pieces(member), reach)
        pending = self._calculation.get("fullCalcOnLoad") in ("1", "true")
        survey.uncomputed = _uncomputed(results, pending)
        survey.manual = bool(results) and self._calculation.get("calcMode") == "manual"
        survey.manual &= self._calculation.get("calcOnSave") in ("0", "false")
        return survey

    def _pieces(self, member: str) -> Iterator[bytes]:
        """A sheet's text, cut between cells."""
        rest = b""
        with self._archive.open(member) as stream:
            while data := stream.read(limits.MEGABYTE):
                data = rest + data
                cut = max(data.rfind(b"</c>"), data.rfind(b":c>"), len(data) - _LONGEST_TAG, 0)
                yield data[:cut]
                rest = data[cut:]
        yield rest


def _place(letters: bytes, line: bytes) -> Place:
    return int(line), column_index(letters.decode())


def _extend(reach: Reach, cells: list[tuple[bytes, bytes]]) -> None:
    if not cells:
        return
    letters, lines = (set(part) for part in zip(*cells, strict=True))
    rows = max(reach.rows, *map(int, lines))
    columns = max(reach.columns, *(column_index(text.decode()) + 1 for text in letters))
    if columns <= limits.COLUMNS and rows * columns <= limits.SHEET_CELLS:
        reach.add(rows, columns - 1)
        return
    for cell in cells:
        reach.add(*_place(*cell))


def _reach_by_count(pieces: Iterator[bytes], reach: Reach) -> None:
    """Some programs leave out the address of a row or cell that follows the last one."""
    line, column = 0, -1
    for data in pieces:
        for tag, letters, number, rest in _ROW_OR_CELL.findall(data):
            if tag == b"row":
                line, column = int(number or line + 1), -1
                continue
            column = column_index(letters.decode()) if letters else column + 1
            if not rest.endswith(b"/"):
                reach.add(line, column)


def _uncomputed(results: dict[Place, bytes], pending: bool) -> set[Place]:
    """Formulas without a result, or with the 0 of a program that leaves the sums to Excel."""
    found = {place for place, value in results.items() if not value}
    if not pending:
        return found
    if set(results.values()) <= {b"", b"0"}:
        return set(results)
    columns: dict[int, list[Place]] = defaultdict(list)
    for place in results:
        columns[place[1]].append(place)
    zeros = (own for own in columns.values() if own[2:] and {results[at] for at in own} == {b"0"})
    return found.union(*zeros)


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """The kind and body of each record. Kind and length are written seven bits to a byte."""
    at = 0
    while at < len(data):
        numbers = [0, 0]
        for which in (0, 1):
            for shift in range(0, 28, 7):
                numbers[which] |= (data[at] & 0x7F) << shift
                at += 1
                if data[at - 1] < 0x80:
                    break
        yield numbers[0], data[at : at + numbers[1]]
        at += numbers[1]


def _reach_of_records(data: bytes, reach: Reach) -> None:
    line = 1
    for kind, body in _records(data):
        if kind == _ROW_RECORD:
            line = int.from_bytes(body[:4], "little") + 1
        elif kind in _CELL_RECORDS:
            reach.add(line, int.from_bytes(body[:4], "little"))
