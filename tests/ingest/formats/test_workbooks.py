"""What a workbook shows and what it stores. The expected values are what Excel would show."""

import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt

from ingest.reading import read_file
from ingest.summary import summarise
from ingest.tables import Hints
from labdata.errors import InputError
from tests.ingest.reader_support import bar_test, ods, ratios, values_of


@pytest.fixture(params=["hidden", "veryHidden"])
def with_draft(tmp_path, request):
    book = openpyxl.Workbook()
    book.active.title = "draft"
    for sheet, name, slope in (
        (book.active, "Angle", 1100),
        (book.create_sheet("B1"), "Twist", 1000),
    ):
        sheet.append(["Torque (N*m)", f"{name} (rad)"])
        for stage in range(5):
            sheet.append([stage, stage / slope])
    book.active = 1
    book["draft"].sheet_state = request.param
    book["B1"].row_dimensions[4].hidden = True
    book.save(tmp_path / "log.xlsx")
    return tmp_path


def test_a_hidden_sheet_is_read_only_by_name(with_draft):
    files = 'files = ["log.xlsx"]\n'
    with pytest.raises(
        InputError, match=r'no channel "Angle". Did you mean "Twist".*Hidden.*draft'
    ):
        bar_test(with_draft, files)
    for key in ("sheet", "table"):
        assert ratios(bar_test(with_draft, f'{files}{key} = "draft"')) == pytest.approx(1100)
    with pytest.raises(InputError, match="could count its tables or not"):
        bar_test(with_draft, files + "table = 1")
    record = bar_test(with_draft, files, angle="Twist")
    assert ratios(record) == pytest.approx([1000] * 4)
    assert "Hidden rows" in record.warnings[1] and "(1 of them: 4)" in record.warnings[1]


HEADER = ["Strain (%)", "Strain (mm/mm)", "Share (%)"]
FORMATS = ["0.00%", "0.0%", '0.0"%"']
SHOWN = {"Strain [%]": [0.1, 0.7], "Strain [mm/mm]": [0.001, 0.007], "Share [%]": [0.001, 0.007]}


def test_percent_cells_of_xlsx(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("B2", HEADER)
        for column, shown in enumerate(FORMATS, 1):
            sheet.write_column(2, column, [0.001, 0.007], book.add_format({"num_format": shown}))
    assert values_of(read_file(tmp_path / "a.xlsx").tables[0]) == SHOWN


def test_percent_cells_and_hidden_rows_of_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("B1")
    for column, (name, shown) in enumerate(zip(HEADER, FORMATS, strict=True)):
        for row, value in enumerate([name, 0.001, 0.007]):
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=shown))
    sheet.row(2).hidden = True
    book.save(tmp_path / "a.xls")
    contents = read_file(tmp_path / "a.xls")
    assert values_of(contents.tables[0]) == SHOWN and "(1 of them: 3)" in contents.warnings[0]


def test_percent_cells_and_hidden_rows_of_ods(tmp_path):
    cell = '<table:table-cell office:value-type="{}" office:{}="{}"/>'
    rows = [("", cell.format("string", "string-value", "Strain (%)"))]
    rows += [("", cell.format("percentage", "value", 0.001))]
    rows += [('table:visibility="filter"', cell.format("float", "value", 0.2))]
    contents = read_file(ods(tmp_path, rows))
    assert values_of(contents.tables[0]) == {"Strain [%]": [0.1, 0.2]}
    assert "(1 of them: 3)" in contents.warnings[0]


@pytest.mark.parametrize("other", [0, 7])
def test_formulas_that_were_never_computed_are_no_zeros(tmp_path, other):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("B1")
        sheet.write_row("A1", ["Mass (kg)", "Load (N)", "D1"])
        for row in range(2, 5):
            sheet.write_row(f"A{row}", [row, f"=A{row}*9.81"])
            sheet.write_formula(f"C{row}", f"=A{row}-2", None, other * (row - 2))
    found = summarise(tmp_path / "a.xlsx")
    # Among results that were computed, a zero is one too.
    assert [own["count"] for own in found["tables"][0]["channels"]] == [3, 0, 3 if other else 0]
    assert "without a stored result" in found["warnings"][0] and "B1!B2" in found["warnings"][0]


FAR = '<table:table-cell table:number-columns-repeated="{}" '
FAR += 'office:value-type="float" office:value="1"/>'
SPACES = '<table:table-cell office:value-type="string"><text:p><text:s text:c="{}"/></text:p>'


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([('table:number-rows-repeated="999999"', ""), ("", FAR.format(100))], "B1!CV1000000"),
        ([('table:number-rows-repeated="9999"', FAR.format(1000))], "only repeat"),
        ([("", SPACES.format(2 * 10**9) + "</table:table-cell>")], "unpacks to more"),
    ],
)
def test_a_small_ods_that_stands_for_a_vast_one(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        read_file(ods(tmp_path, rows))


def test_the_empty_rows_that_end_every_ods_are_no_reach(tmp_path):
    blank = '<table:table-cell table:number-columns-repeated="16384"/>'
    rows = [("", FAR.format(2) + blank), ('table:number-rows-repeated="1048575"', blank)]
    assert values_of(read_file(ods(tmp_path, rows)).tables[0]) == {"col0": [1], "col1": [1]}


def test_a_far_cell_spoils_only_its_own_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.create_sheet("Notes")["A1"] = book["Notes"]["XFD1048576"] = 1
    book.save(tmp_path / "a.xlsx")
    assert read_file(tmp_path / "a.xlsx", Hints(sheet="Sheet")).tables
    with pytest.raises(InputError, match="Notes!XFD1048576"):
        read_file(tmp_path / "a.xlsx")


def test_a_far_cell_without_an_address(tmp_path):
    openpyxl.Workbook().save(tmp_path / "plain.xlsx")
    cells = '<row><c><v>1</v></c></row><row r="999999">' + "<c/>" * 99 + "<c><v>1</v></c></row>"
    own = f"<worksheet><sheetData>{cells}</sheetData></worksheet>"
    with (
        zipfile.ZipFile(tmp_path / "plain.xlsx") as old,
        zipfile.ZipFile(tmp_path / "a", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, own if name.endswith("sheet1.xml") else old.read(name))
    with pytest.raises(InputError, match="Sheet!CV999999"):
        read_file(tmp_path / "a")


def xlsb(path, cells):
    """A workbook of these (row, column, number), by the records of [MS-XLSB]."""

    def record(kind, body=b""):
        return (
            bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7])
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    sheet = record(129) + record(148, bytes(16)) + record(145)
    for row, column, value in cells:
        sheet += record(0, struct.pack("<I21x", row))
        sheet += record(5, struct.pack("<IId", column, 0, value))
    listed = record(156, bytes(8) + text("rId1") + text("B1"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/workbook.bin", record(143) + listed + record(144) + record(132))
        relation = '<Relationship Id="rId1" Target="worksheets/sheet1.bin"/>'
        archive.writestr("xl/_rels/workbook.bin.rels", f"<Relationships>{relation}</Relationships>")
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
    return path


def test_xlsb_and_its_far_cell(tmp_path):
    near = [(0, 0, 1.5), (1, 0, 2.5)]
    assert values_of(read_file(xlsb(tmp_path / "a.xlsb", near)).tables[0]) == {"col0": [1.5, 2.5]}
    with pytest.raises(InputError, match="B1!XFD1048576"):
        read_file(xlsb(tmp_path / "b.xlsb", [*near, (1048575, 16383, 1)]))
