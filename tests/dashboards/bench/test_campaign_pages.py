"""The pages about the whole campaign, in a real browser."""

import csv
import io
import json
import re
import tomllib
import zipfile
from pathlib import Path

import pytest

from benchmarks.campaigns import sheet_texts, write_campaign
from tests.support import as_json, command, edit

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=30_000)
SLOW = 180_000
MARKUP = "<img src=x onerror=alert(1)>"
#: A slow computer, where each answer about the progress comes after the next one is due.
LATE_ANSWERS = """{
  const send = fetch, late = answer => new Promise(done => setTimeout(done, 900, answer));
  fetch = (to, what) => send(to, what).then(a => what?.body?.includes('"tick"') ? late(a) : a);
}"""
TABLE = """\
[specimens]
table = "beams.csv"
[specimens.each]
id = "{Beam}"
simulated = true
section = { shape = "rectangle", width = "200 mm", height = "400 mm" }
concrete = { compressive_strength = "30 MPa" }
results = { peak_torque = "{Peak}" }
"""


@pytest.fixture
def served(tmp_path, request):
    if getattr(request, "param", None) == "table":
        rows = "".join(f"B{n},{n}\n" for n in range(1, 148))
        (tmp_path / "beams.csv").write_text(f"Beam,Peak (kN*m)\n{rows}")
        (tmp_path / "campaign.toml").write_text(TABLE)
        return tmp_path
    folder = write_campaign(tmp_path / "beams", sheet_texts(3, 1))
    (folder / "campaign.toml").write_text("# Ours.\n[fit]\ncross_check = false\n")
    return folder


def settings(server):
    return tomllib.loads((server.folder / "campaign.toml").read_text(encoding="utf-8"))


def choose(page, label, *options):
    page.get_by_label(label, exact=True).first.click()
    for option in options:
        page.get_by_role("option", name=option, exact=True).click()
    page.keyboard.press("Escape")


def downloaded(page, control):
    with page.expect_download(timeout=SLOW) as download:
        control.click()
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()


def test_the_list_measures_searches_removes_and_brings_back(page, server, picture):
    series = re.search(r'series = ".*"', (server.folder / "R2.toml").read_text())[0]
    edit(server.folder / "R2.toml", series, f'series = "{MARKUP}"')
    (server.folder / "broken.toml").write_text("id = ")
    page.goto(server.url)
    rows = page.locator("#tests .ag-center-cols-container .ag-row")
    expect(rows).to_have_count(5)
    expect(page.locator("main .notice.error")).to_contain_text("broken.toml")
    expect(page.locator(".small-curve")).to_have_count(4)
    picture("tests")
    assert not (server.folder / "results/store/tests").exists()  # looking stores nothing

    page.get_by_label("Search").fill("r2")
    expect(rows).to_have_count(1)
    expect(rows.locator('[col-id="series"]')).to_have_text(MARKUP)
    expect(rows.locator('[col-id="peak"]')).to_have_text("400")  # the last of `torques`
    # Bases of one length in a row: their compliances average.
    (server.folder / "broken.toml").unlink()
    as_json("ingest", server.folder)
    bases = [base["stiffness"] for base in as_json("show", server.folder, "R2")["twist"]]
    shown = float(rows.locator('[col-id="stiffness"]').inner_text())
    assert shown == pytest.approx(3 / sum(1 / k for k in bases) / 1e9, abs=1)

    page.get_by_role("button", name="Remove R2").click()
    expect(page.locator("#removed")).to_contain_text("R2")
    expect(rows).to_have_count(3)
    assert "R2" not in [test["id"] for test in as_json("ingest", server.folder)["tests"]]
    page.get_by_role("button", name="Bring back").click()
    expect(rows).to_have_count(4)
    assert "removed" not in settings(server)

    server.kill()
    page.get_by_role("button", name="Remove R2").click()
    expect(page.locator("#no-answer")).to_be_visible()
    server.start()


def test_calibrate_remembers_its_choices_and_gives_the_numbers_of_run(page, server, tmp_path):
    page.goto(server.url + "calibrate")
    expect(page.get_by_label("Method", exact=True).first).to_be_hidden()
    page.get_by_text("Tests left out: 0").click()
    choose(page, "Test", "R3")
    page.get_by_role("button", name="Leave out").click()
    expect(page.get_by_text("Say why R3 should be left out")).to_be_visible()
    page.get_by_label("The reason").fill(MARKUP)
    page.get_by_role("button", name="Leave out").click()
    expect(page.locator("#left-out")).to_contain_text(MARKUP)
    page.get_by_text("Expert settings").click()
    choose(page, "Modulus factor", "fixed at")
    value = page.get_by_label("Modulus factor: value")
    value.fill("77")
    value.press("Enter")
    expect(page.locator("#choices-problem")).to_contain_text("outside the range")
    value.fill("0,95")
    page.get_by_role("button", name="Calibrate").click()
    expect(page.locator("#download")).to_be_visible(timeout=SLOW)
    expect(page.locator("#outcome .js-plotly-plot").first).to_be_visible()
    expect(page.locator("#stale")).to_have_count(0)
    by_command = as_json("run", server.folder, "--out", tmp_path / "again")
    assert json.loads((server.folder / "results/summary.json").read_bytes()) == by_command
    assert settings(server)["coefficients"] == {"modulus_factor": "0,95"}
    for finding in by_command["findings"]:
        expect(page.locator("#outcome")).to_contain_text(finding)

    page.get_by_text("Українська").click()
    expect(page.locator("html")).to_have_attribute("lang", "uk")
    server.kill()
    server.start()
    page.reload()
    expect(page.locator("#left-out")).to_contain_text(MARKUP)
    expect(page.locator("#outcome")).to_contain_text("Результат")
    assert b'lang="uk"' in downloaded(page, page.locator("#download"))[1]
    page.locator("#left-out button").click()
    expect(page.locator("#stale")).to_be_visible()
    assert (server.folder / "campaign.toml").read_text(encoding="utf-8").startswith("# Ours.")

    name, packed = downloaded(page, page.locator("#pack"))  # it calibrates again first
    assert name == "beams.zip"
    zipfile.ZipFile(io.BytesIO(packed)).extractall(tmp_path / "unpacked")
    copy = next((tmp_path / "unpacked").rglob("datapackage.json")).parent
    command("verify", copy)
    summary = json.loads((copy / "results/summary.json").read_bytes())
    assert summary["knag"] == as_json("run", server.folder)["knag"] != by_command["knag"]


def test_a_warnings_remedy_is_applied_and_undone(page, server):
    journal = server.folder / "R1.csv"
    lines = journal.read_text(encoding="utf-8").splitlines()
    cells = lines[-5].split(",")
    cells[4] = str(int(cells[4]) + 100)  # one revolution of a dial
    lines[-5] = ",".join(cells)
    journal.write_text("\n".join(lines), encoding="utf-8")
    before = (server.folder / "R1.toml").read_bytes()
    as_json("run", server.folder)
    page.goto(server.url + "calibrate")
    page.locator(".notice", has_text="R1, gauge").get_by_role("button", name="Apply").first.click()
    expect(page.locator("#stale")).to_contain_text("R1")
    page.get_by_role("button", name="Calibrate").click()
    expect(page.locator(".notice", has_text="R1, gauge")).to_have_count(0, timeout=SLOW)
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#stale")).to_contain_text("R1")
    assert (server.folder / "R1.toml").read_bytes() == before


def test_a_composed_figure_is_saved_and_exported_again(page, server, picture):
    page.add_init_script(LATE_ANSWERS)
    page.goto(server.url + "figures")
    page.get_by_role("button", name="Calibrate").click()
    expect(page.locator("#composed .legend")).to_contain_text("C1", timeout=SLOW)
    choose(page, "Beams shown", "R1", "R2")
    page.get_by_label("Unit", exact=True).locator("visible=true").nth(1).click()
    page.get_by_role("option", name="kN·m", exact=True).click()
    page.get_by_text("Names in the legend").click()
    expect(page.locator("#legend-labels input")).to_have_count(3)
    page.locator("#legend-labels").get_by_label("R1").fill("<b>Б-1</b>")
    page.get_by_label("To", exact=True).first.fill("far")
    page.keyboard.press("Enter")
    expect(page.locator("#figure-problem")).to_contain_text("Horizontal axis")
    page.get_by_label("To", exact=True).first.fill("1,5")
    page.get_by_label("Name", exact=True).fill("Рис 3")
    expect(page.locator("#composed .legend")).to_have_text("<b>Б-1</b>R2Calibrated")
    name, numbers = downloaded(page, page.get_by_role("button", name="CSV"))
    assert name == "Рис 3.csv"
    rows = [r for r in csv.reader(numbers.decode("utf-8-sig").splitlines()) if r[0] == "R2"]
    assert [float(row[2]) for row in rows] == pytest.approx([0.04 * n for n in range(11)])

    page.get_by_role("button", name="Save").click()
    expect(page.locator("#saved-figures")).to_contain_text("Рис 3")
    expect(page.locator("#composed .legend")).to_have_text("<b>Б-1</b>R2Calibrated")
    picture("figures")
    assert settings(server)["figure"][0]["x_range"] == [0, 1.5]
    as_json("export", server.folder, "--format", "csv")
    assert next(server.folder.rglob("Рис 3-numbers.csv")).read_bytes() == numbers
    page.get_by_role("button", name="Delete").click()
    expect(page.locator("#saved-figures")).to_be_empty()
    assert "figure" not in settings(server)


@pytest.mark.parametrize("served", ["table"], indirect=True)
def test_a_long_table_of_results_stays_legible(page, server):
    page.goto(server.url)
    expect(page.locator("main")).to_contain_text("Tests in this campaign: 147")
    page.get_by_label("Search").fill("B147")
    expect(page.locator('.ag-row [col-id="peak"]')).to_have_text(["147"])
    expect(page.locator('[col-id="curve"]')).to_have_count(0)  # no test has one
    page.get_by_role("button", name="Remove B147").click()
    expect(page.locator("main")).to_contain_text("Tests in this campaign: 146")
    assert 5 < page.locator(".test-name").count() < 40  # only the rows in sight are drawn


#: The words, in these elements, that are broken over two lines or run out of their column.
SPOILT_WORDS = """cells => cells.flatMap(cell => {
  const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT), spoilt = [];
  while (texts.nextNode()) for (const word of texts.currentNode.data.matchAll(/[^ \\n]+/g)) {
    const range = new Range();
    range.setStart(texts.currentNode, word.index);
    range.setEnd(texts.currentNode, word.index + word[0].length);
    const parts = [...range.getClientRects()], edge = cell.getBoundingClientRect().right;
    if (parts.some(part => part.top > parts[0].top + 4 || part.right > edge)) spoilt.push(word[0]);
  }
  return spoilt;
})"""


@pytest.mark.parametrize("language", ["en", "uk"])
def test_series_and_units_stay_whole_on_a_tablet(page, server, language):
    (server.folder / "campaign.toml").write_text(f'[report]\nlanguage = "{language}"\n')
    sheet = server.folder / "R2.toml"
    named = re.sub("series = .*", 'series = "beams with low cracks"', sheet.read_text())
    sheet.write_text(named)
    page.set_viewport_size({"width": 820, "height": 768})
    for path, selector, text in (
        ("", '.ag-row [col-id="series"]', "low cracks"),
        ("test?id=R2", "#readings .ag-header-cell", "0.001"),
    ):
        page.goto(server.url + path)
        expect(page.locator(selector, has_text=text).first).to_be_visible()
        assert page.locator(selector).evaluate_all(SPOILT_WORDS) == []
