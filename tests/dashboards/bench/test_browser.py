"""The bench page in a real browser, against a real server."""

import json
from pathlib import Path

import pytest

from tests.support import as_json

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=15_000)

#: Load in kN and four dials, for stages 0 to 9.
STAGES = [
    [f"{0.08 * n:.2f}", 2500 + 4 * n, 2600 - 4 * n, 2700 + 19 * n, 2800 - 20 * n] for n in range(10)
]


def cell(page, row, column):
    return page.locator(f'#journal .ag-row[row-index="{row}"] [col-id="c{column}"]')


def saved(page):
    expect(page.locator("#log-status")).to_have_text("All saved.")


def type_cells(page, values):
    for value in values:
        page.keyboard.type(str(value))
        page.keyboard.press("Enter")


def create(page, server, name):
    page.goto(server.url + "sheet")
    page.get_by_label("Id", exact=True).fill(name)
    page.get_by_role("button", name="Save").click()
    saved(page)


def test_from_a_new_test_to_the_downloaded_report(page, server, tmp_path, picture):
    page.goto(server.url)
    page.get_by_role("link", name="New test").click()
    page.get_by_label("Id", exact=True).fill("N1")
    page.get_by_label("Height").nth(1).fill("250 mm")
    expect(page.locator("#sheet-problem")).to_contain_text("does not fit")
    page.get_by_label("Height").nth(1).fill("140 mm")
    expect(page.locator("#section")).to_contain_text("N1")
    picture("form")
    page.get_by_role("button", name="Save").click()
    saved(page)
    picture("log-empty")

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

    page.get_by_role("link", name="Calibrate").click()
    page.get_by_role("button", name="Calibrate").click()
    expect(page.locator("#download")).to_be_visible(timeout=90_000)
    picture("calibrate")
    with page.expect_download() as download:
        page.locator("#download").click()
    report = Path(download.value.path()).read_text(encoding="utf-8")
    by_command = as_json("run", server.folder, "--out", tmp_path / "again")
    assert json.loads((server.folder / "results/summary.json").read_text()) == by_command
    assert report == (tmp_path / "again/report.html").read_text(encoding="utf-8")
    expect(page.locator("#outcome")).to_contain_text(
        next(f for f in by_command["findings"] if f.startswith("Knag"))
    )

    page.get_by_role("link", name="Tests").click()
    expect(page.locator("#tests tbody tr")).to_have_count(4)
    picture("tests")
    page.get_by_label("Search").fill("n1")
    expect(page.locator("#tests tbody tr")).to_have_count(1)
    expect(page.locator("#tests tbody tr")).to_contain_text("stored")


def test_paste_from_excel_and_two_tabs(page, server):
    create(page, server, "N2")
    block = "".join("\t".join(map(str, stage)).replace(".", ",") + "\r\n" for stage in STAGES[:3])
    page.evaluate("text => navigator.clipboard.writeText(text)", block)
    page.keyboard.press("Control+V")
    expect(cell(page, 2, 0)).to_have_text("0.16")
    saved(page)

    other = page.context.new_page()
    other.goto(page.url)
    saved(other)
    other.keyboard.type("0.25")  # begun while the cell is still empty
    type_cells(page, ["0.24"])
    saved(page)
    other.keyboard.press("Enter")
    expect(other.locator("#log-refused")).to_contain_text('another window has put "0.24" here')
    expect(cell(other, 3, 0)).to_have_text("0.24")


def test_copy_with_one_more_bar_keeps_comments(page, server):
    page.goto(server.url + "sheet?copy=R1.toml")
    page.get_by_label("Id", exact=True).fill("R9")
    for column, text in (("x", "0 mm"), ("z", "25 mm"), ("diameter", "12 mm")):
        page.locator(f'.ag-row[row-index="2"] [col-id="{column}"]').first.click()
        page.locator(".ag-cell-inline-editing input").fill(text)
        page.keyboard.press("Enter")
    expect(page.locator("#section .shapelayer path")).to_have_count(3)
    page.get_by_role("button", name="Save").click()
    saved(page)
    text = (server.folder / "R9.toml").read_text(encoding="utf-8")
    assert text.startswith("# SIMULATED readings") and '"12 mm"' in text and '["R9.csv"]' in text


def test_drop_in_a_logger_file(page, server, picture):
    create(page, server, "N3")
    page.get_by_role("link", name="File").click()
    rows = "".join(f"{n};{30 * n};{0.005 * n:.3f}\n".replace(".", ",") for n in range(12))
    data = f"Zeit;Moment;Winkel\ns;Nm;°\n{rows}".encode("cp1252")
    page.locator("input[type=file]").set_input_files(
        {"name": "logger.txt", "mimeType": "text/plain", "buffer": data}
    )
    for row, channel in (("Load, the load", "Moment"), ("Or one angle", "Winkel")):
        page.get_by_role("row", name=row).locator("input:not([type=hidden])").first.click()
        page.get_by_role("option", name=channel).click()
    page.get_by_role("button", name="Ingest").click()
    expect(page.locator("#ingested")).to_contain_text("Stored as revision 1")
    picture("file")
    # 30 N·m for each 0.005 degrees over 300 mm.
    stiffness = as_json("show", server.folder, "N3")["twist"][0]["stiffness"]
    assert stiffness == pytest.approx(30e3 * 300 / (0.005 * 3.141592653589793 / 180))


def test_crack_widths_are_typed_likewise(page, server, picture):
    from torsionlab.example import bending_sheet

    (server.folder / "S1.toml").write_text(bending_sheet("S1", 10), encoding="utf-8")
    page.goto(server.url + "log?file=S1.toml")
    saved(page)
    type_cells(page, [60, "A", "0,12", 60, "B", "0,18", 70, "A", "0,15", 70, "B", "0,2"])
    expect(page.locator("#curve")).to_contain_text("Their mean")
    saved(page)
    picture("widths")
    as_json("ingest", server.folder)
    assert as_json("show", server.folder, "S1")["widths"]["width"] == [0.12, 0.18, 0.15, 0.2]
