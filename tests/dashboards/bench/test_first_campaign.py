"""From an empty folder to a campaign, in a real browser."""

import json
import re
import shutil

import pytest

from tests.dashboards.bench.test_campaign_pages import SLOW, choose, downloaded, expect
from tests.support import ROOT, as_json

#: The rig of the lab's workbook, as its own campaign.toml has it.
RIG = {
    "Number of longitudinal bars": "2",
    "Distance from the soffit": "25",
    "Spacing of the cracks": "300",
    "Lever arm": "0,5 m",
    "One division": "0,001",
    "Distance between the two gauges": "1000",
    "Length of a gauge base": "300",
}


@pytest.fixture
def served(tmp_path):
    return tmp_path / "new"


def drop(page, *files):
    page.locator("input[type=file]").set_input_files(*files)


def test_from_the_workbook_to_a_figure_in_twenty_clicks(
    page, server, tmp_path, picture, reference_data
):
    lab, clicks = reference_data / "lab-workbook", []
    page.expose_function("clicked", lambda: clicks.append(1))
    page.add_init_script("addEventListener('click', e => e.isTrusted && clicked(), true)")

    def shown(name):
        picture(name)
        assert not re.search(
            r"toml|\[specimens|\w = [\"\d{\[]", page.inner_text("body"), re.IGNORECASE
        )

    page.goto(server.url)
    with page.expect_file_chooser() as chooser:
        page.get_by_text("Drop the workbook here").click()
    shown("start")
    chooser.value.set_files(lab / "journal.xlsx")
    expect(page.locator("#understood")).to_contain_text("9 beams")
    for question, answer in RIG.items():
        page.get_by_label(question).click()
        page.keyboard.type(answer)
    page.keyboard.press("Enter")
    expect(page.locator("#preview .legend").last).to_contain_text("Б-1")
    shown("workbook")
    page.get_by_role("button", name="Make the campaign").click()
    expect(page.locator(".small-curve")).to_have_count(9)
    shown("list")
    page.get_by_role("button", name="Calibrate").click()
    expect(page.locator("#download")).to_be_visible(timeout=SLOW)
    shown("calibrate")
    # The lab's own campaign.toml was written without the page.
    by_command = as_json("run", lab, "--out", tmp_path / "by-command")
    by_page = json.loads((server.folder / "results/summary.json").read_bytes())
    assert by_page["knag"] == by_command["knag"] and by_page["knag"]["value"]
    for finding in by_command["findings"]:
        expect(page.locator("#outcome")).to_contain_text(finding)

    page.get_by_role("link", name="Figures").click()
    choose(page, "Beams shown", "К-1", "Б-1", "Б-2")
    expect(page.locator("#composed .legend")).to_have_text("К-1Б-1Б-2Calibrated")
    shown("composer")
    name, svg = downloaded(page, page.get_by_role("button", name="SVG"))
    assert name == "figure-1.svg"
    assert all(word in svg.decode() for word in ("К-1", "Б-2", "Calibrated", "simulated"))
    assert 10 < len(clicks) + 2 <= 20  # two more choose the file in the system's dialog
    choose(page, "Beams shown", "К-2", "Б-3", "Б-4", "Б-5", "Б-6")  # several rows, on paper
    expect(page.locator("#composed .legend .legendtext")).to_have_count(9)

    page.get_by_role("link", name="Tests").click()
    page.get_by_role("link", name="Workbook and rig").click()
    expect(page.get_by_label("Lever arm")).to_have_value("0,5 m")
    page.get_by_label("Distance from the soffit").fill("2500")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Distance from the soffit")).to_have_attribute("aria-invalid", "true")
    shown("refused")
    page.get_by_label("Distance from the soffit").fill("25")
    page.get_by_label("Lever arm").fill("1000")
    page.get_by_role("button", name="Save").click()
    expect(page.locator('.ag-row [col-id="peak"]').first).to_have_text("800")


def test_answers_outlast_a_workbook_that_is_dropped_again(page, server, tmp_path):
    page.goto(server.url)
    drop(page, ROOT / "examples/workbook/journal.xlsx")
    for question, answer in (("Lever arm", "0,5 m"), ("One division", "fine")):
        page.get_by_label(question).fill(answer)
    page.keyboard.press("Enter")
    expect(page.get_by_label("One division")).to_have_attribute("aria-invalid", "true")
    page.get_by_role("link", name="Another workbook").click()
    drop(page, shutil.copy(ROOT / "examples/workbook/journal.xlsx", tmp_path / "mended.xlsx"))
    expect(page.get_by_role("heading", name="mended.xlsx")).to_be_visible()
    expect(page.get_by_label("Lever arm")).to_have_value("0,5 m")


def test_an_answer_that_is_far_off_is_named(page, server, picture):
    page.goto(server.url)
    drop(page, ROOT / "examples/workbook/journal.xlsx")
    rig = RIG | {"Distance between the two gauges": "600"}
    del rig["Number of longitudinal bars"]  # the example's table has them
    for question, wrong, why in [
        ("Lever arm", "500 m", "far from a usual value"),
        ("Distance from the soffit", "180", "2 bars do not fit"),  # the beams are 100 mm wide
    ]:
        for label, answer in (rig | {question: wrong}).items():
            page.get_by_label(label).fill(answer)
        page.keyboard.press("Enter")
        expect(page.locator("#questions")).to_contain_text(why)
        expect(page.locator("#questions [aria-invalid=true]")).to_have_count(1)
        expect(page.get_by_label(question)).to_have_attribute("aria-invalid", "true")
    picture("marked")
    for label, answer in (rig | {"Lever arm": "5 m"}).items():
        page.get_by_label(label).fill(answer)
    page.keyboard.press("Enter")
    expect(page.locator("#preview .warning")).to_contain_text("times the uncracked theory's")
    picture("doubted")
    page.get_by_label("Lever arm").fill("500")
    page.keyboard.press("Enter")
    expect(page.locator("#preview .warning")).to_have_count(0)


def test_refused_files_leave_nothing_and_the_demo_is_offered(page, server, tmp_path):
    page.goto(server.url)
    for name, data, why in [
        ("notes.xlsx", b"no workbook", "notes.xlsx"),
        ("empty.csv", b"", "is empty"),
        ("R1.toml", b"id = 'R1'", "not a file of readings"),
        ("notes.xlsx", b"no workbook", "notes.xlsx"),
    ]:
        drop(page, {"name": name, "mimeType": "text/plain", "buffer": data})
        expect(page.locator("#drop-problem")).to_contain_text(why)
    with (large := tmp_path / "large.xlsx").open("wb") as file:
        file.truncate(51 * 2**20)
    drop(page, large)
    expect(page.locator(".refused")).to_contain_text("large.xlsx is larger than 50 MB")
    assert {path.name for path in server.folder.iterdir()} <= {".sheets.lock"}

    page.get_by_text("Українська").click()
    expect(page.locator("html")).to_have_attribute("lang", "uk")
    page.locator("#demo").click()
    page.wait_for_url("**/calibrate", timeout=SLOW)
    expect(page.locator("#progress .mantine-Progress-root, #download")).to_be_visible()
    text = (server.folder / "campaign.toml").read_text(encoding="utf-8")
    assert text.startswith("# The tests here are simulated") and 'language = "uk"' in text
