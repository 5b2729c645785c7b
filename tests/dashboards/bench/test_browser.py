"""A test's pages in a real browser, against a real server."""

import re

import pytest

from dashboards.bench.folder import Folder
from tests.dashboards.bench.bench_support import PNG, mixed_campaign
from tests.support import as_json, edit
from torsionlab.example import bending_sheet

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=60_000)

#: Load in kN and four dials, for stages 0 to 9.
STAGES = [
    [f"{0.08 * n:.2f}", 2500 + 4 * n, 2600 - 4 * n, 2700 + 19 * n, 2800 - 20 * n] for n in range(10)
]


@pytest.fixture
def served(tmp_path):
    return mixed_campaign(tmp_path / "beams").root


@pytest.fixture
def page(page):
    page.set_default_timeout(60_000)
    return page


def cell(page, row, column):
    return page.locator(f'#journal .ag-row[row-index="{row}"] [col-id="c{column}"]')


def saved(page):
    expect(page.locator("#log-status")).to_have_text("All saved.")


def loads(server):
    lines = (server.folder / "N.csv").read_text(encoding="utf-8-sig").splitlines()
    return [line.split(",")[1] for line in lines[1:]]


def choose(page, control, option):
    control.click()
    page.get_by_role("option", name=option, exact=True).click()


def type_cells(page, values):
    for value in values:
        page.keyboard.type(str(value))
        page.keyboard.press("Enter")


def box(page, label):
    return page.get_by_label(label, exact=True).locator("visible=true").and_(page.locator("input"))


def test_from_a_new_test_to_its_curve(page, server, picture):
    page.goto(server.url + "sheet")
    box(page, "Id").fill("N1")
    box(page, "Crack height").fill("250")
    expect(box(page, "Crack height")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#sheet-problem")).to_contain_text("does not fit")
    picture("form")
    box(page, "Crack height").fill("140")
    page.get_by_role("button", name="Add a bar").click()
    for label, text in (
        ("x, from the middle", "0"),
        ("z, from the soffit", "1 in"),
        ("Bar diameter", "12"),
    ):
        box(page, label).nth(2).fill(text)
    page.get_by_role("button", name="Add a slip gauge").click()
    expect(page.locator("#sheet-problem")).to_be_empty()
    expect(page.locator("#sheet-text")).to_have_value(re.compile('z = "1 in", diameter = "12 mm"'))
    page.get_by_role("button", name="Save", exact=True).click()

    page.get_by_role("button", name="Keep these units").click()  # none is taken for granted
    expect(box(page, "Load")).to_have_attribute("aria-invalid", "true")
    picture("units")
    box(page, "Load").fill("kN")
    box(page, "D1, D2, D3, D4").fill("0.001 mm")
    page.keyboard.press("Tab")
    page.get_by_role("button", name="Keep these units").click()
    saved(page)

    for stage, (load, *dials) in enumerate(STAGES):
        type_cells(
            page, [load.replace(".", ","), *dials[:2], dials[2] + 100 * (stage == 6), dials[3]]
        )
        if stage == 6:  # flagged while the dial can still be read again
            expect(page.locator("#log-flags")).to_contain_text("gauge D3, stage 6")
            expect(cell(page, 6, 3)).to_contain_class("flagged")
            picture("log-flagged")
            for key in ["ArrowUp", *["ArrowRight"] * 3]:
                page.keyboard.press(key)
            type_cells(page, [dials[2]])
            page.keyboard.press("Enter")
            expect(page.locator("#log-flags")).to_be_empty()
    saved(page)

    server.kill()
    page.keyboard.press("Shift+Tab")
    type_cells(page, ["=first inclined crack"])
    expect(page.locator("#log-status")).to_contain_text("NOT saved")
    server.start()
    saved(page)
    page.reload()
    for column, value in enumerate([*STAGES[9], "=first inclined crack"]):
        expect(cell(page, 9, column)).to_have_text(str(value))
    expect(page.locator("#log-history")).to_contain_text("Stage 6, D3: 2914 → 2814")
    lines = (server.folder / "N1.csv").read_text(encoding="utf-8-sig").splitlines()
    assert [line.split(",")[1:6] for line in lines[1:]] == [list(map(str, s)) for s in STAGES]

    page.get_by_role("link", name="Overview").click()
    expect(page.locator("#test-curve")).to_contain_text("As published")


def test_paste_copy_undo_insert_and_two_tabs(page, server):
    page.goto(server.url + "log?file=N.toml")
    saved(page)
    block = "".join("\t".join(map(str, stage)).replace(".", ",") + "\r\n" for stage in STAGES[:3])
    page.evaluate("text => navigator.clipboard.writeText(text)", block)
    page.keyboard.press("Control+V")
    expect(cell(page, 2, 0)).to_have_text("0.16")
    saved(page)

    for key in ("ArrowUp", "Shift+ArrowUp", "Shift+ArrowRight", "Control+C"):
        page.keyboard.press(key)
    assert page.evaluate("navigator.clipboard.readText()").split() == [
        "0.08",
        "2504",
        "0.16",
        "2508",
    ]
    page.keyboard.press("Delete")
    expect(cell(page, 2, 1)).to_be_empty()
    page.keyboard.press("Control+Z")
    cell(page, 1, 0).click()
    page.get_by_role("button", name="Insert a row").click()
    type_cells(page, ["0.04"])
    saved(page)
    assert loads(server) == ["0.00", "0.04", "0.08", "0.16"]
    for _ in range(2):
        page.get_by_role("button", name="Undo").click()
    saved(page)
    assert loads(server) == ["0.00", "0.08", "0.16"]
    cell(page, 3, 0).click()

    other = page.context.new_page()
    other.goto(page.url)
    saved(other)
    other.keyboard.type("0.25")  # begun while the cell is still empty
    type_cells(page, ["0.24"])
    saved(page)
    other.keyboard.press("Enter")
    expect(other.locator("#log-refused")).to_contain_text('another window has put "0.24" here')
    expect(cell(other, 3, 0)).to_have_text("0.24")


def test_an_import_asks_before_it_replaces_and_goes_on_after_a_bad_cell(page, server, picture):
    page.goto(server.url + "log?file=N.toml")
    saved(page)
    type_cells(page, STAGES[0])
    saved(page)
    page.get_by_role("link", name="Import a file").click()
    page.locator("input[type=file]").set_input_files(
        {"name": "letter.doc", "mimeType": "text/plain", "buffer": b"\0\1\2" * 50}
    )
    expect(page.locator("#uploaded")).to_contain_text("letter.doc: is a binary file")
    assert not (server.folder / "letter.doc").exists()
    rows = "".join(f"{n};{30 * n};{4 * n};{-4 * n};{19 * n};{-19 * n}\n" for n in range(12))
    text = "Stufe;Moment (Nm);A;B;C;D\n" + rows.replace(";95;", ";9S;")
    page.locator("input[type=file]").set_input_files(
        {"name": "logger.txt", "mimeType": "text/plain", "buffer": text.encode()}
    )
    for name, channel in zip(("Load", "D1", "D2", "D3", "D4"), ("Moment", *"ABCD"), strict=True):
        choose(page, page.get_by_role("row", name=f"{name},").locator("input").first, channel)
    start = page.get_by_role("button", name="Import", exact=True)
    start.click()
    expect(page.locator("#ingested")).to_contain_text("Replace them")
    page.get_by_label("Replace them").check()
    start.click()
    page.get_by_role("row", name="9S").get_by_role("textbox").fill("95")
    picture("file")
    start.click()
    expect(page.locator("#readings")).to_contain_text("95")
    # 30 N·m for each 30 divisions of 0.001 mm, on dials 600 mm apart, over 300 mm.
    shown = as_json("show", server.folder, "N")
    assert shown["twist"][0]["stiffness"] == pytest.approx(30e3 * 300 / (0.030 / 600), rel=1e-5)
    assert None not in shown["twist"][0]["twist"]
    page.get_by_role("button", name="Undo").click()
    page.get_by_role("link", name="Type readings").first.click()
    expect(cell(page, 0, 1)).to_have_text("2500")


def test_a_rows_page_with_a_remedy_another_channel_and_a_photo(page, server, picture):
    edit(server.folder / "Т-1.csv", "1155", "1255")
    page.goto(server.url + "test?id=Т-1")
    expect(page.locator("#warnings")).to_contain_text("stage 5")
    expect(page.locator("#channel-plot")).to_contain_text("Air (°C)")
    page.locator("input[type=file]").set_input_files(
        {"name": "тріщина.png", "mimeType": "image/png", "buffer": PNG}
    )
    expect(page.locator(".photos img")).to_have_js_property("naturalWidth", 1)
    expect(page.locator("#test-numbers")).to_contain_text("far wrong")
    picture("test")
    page.get_by_role("button", name="Apply").first.click()
    expect(page.locator("#warnings")).to_have_count(0)
    page.reload()
    page.get_by_role("button", name="Undo").first.click()
    page.locator("#readings .flagged").dblclick()
    page.locator(".ag-cell-inline-editing input").fill("1155")
    page.keyboard.press("Enter")
    expect(page.locator("#warnings")).to_have_count(0)
    assert "value = 1155" in (server.folder / "Т-1.toml").read_text(encoding="utf-8")
    page.locator(".heading").get_by_role("button", name="Remove").click()
    expect(page.locator("#page")).to_contain_text("This test is removed")
    assert "Т-1" not in [entry.id for entry in Folder(server.folder).entries()]
    page.get_by_role("button", name="Bring back").click()
    expect(page.locator("#page")).not_to_contain_text("This test is removed")


def test_crack_widths_are_typed_as_cracks_by_moments(page, server, picture):
    (server.folder / "S1.toml").write_text(bending_sheet("S1", 10), encoding="utf-8")
    page.goto(server.url + "log?file=S1.toml")
    box(page, "Moment").fill("kN*m")
    box(page, "Width").fill("mm")
    page.keyboard.press("Tab")
    page.get_by_role("button", name="Keep these units").click()
    saved(page)
    type_cells(page, [60, "0,12", "0,18", "", 70, "0,15", "0,2"])
    expect(page.locator("#curve")).to_contain_text("Their mean")
    saved(page)
    picture("widths")
    as_json("ingest", server.folder)
    widths = as_json("show", server.folder, "S1")["widths"]
    assert widths["width"] == [0.12, 0.18, 0.15, 0.2] and widths["crack"] == ["1", "2", "1", "2"]
