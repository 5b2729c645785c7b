"""What stands where in the report, and the faults that it once had."""

import html
import math
import re
from dataclasses import replace

import pytest

from benchmarks.campaigns import sheet_texts, write_campaign
from dashboards.figures import agreement, style, uncertainty
from dashboards.report import Part, findings, report
from dashboards.report import page as html_page
from dashboards.report.contents import MOST_WARNINGS
from dashboards.tables.campaign import campaign_tables
from dashboards.translations import Locale
from fitting.comparison.diagnostics import Trend
from labdata.checks import Finding
from labdata.records import Retyped
from tests.support import RESULTS_ALONE, command, edit
from torsionlab.example import bending_sheet
from torsionlab.pipeline import Campaign


def words(analysis):
    """The text of the report's body, and that of its appendix."""
    page = re.sub(r"(?s)<(script|style).*?</\1>", "", report("beams", analysis, Locale()))
    return [html.unescape(re.sub(r"<.*?>", "", part)) for part in page.split('id="appendix"')]


def changed(analysis, test, **fields):
    records = [replace(r, **fields) if r.id == test else r for r in analysis.records]
    return replace(analysis, records=records)


def test_the_demo_opens_with_its_answer_and_prints_short(browser, tmp_path):
    command("demo", tmp_path)
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(180_000)
    page.goto((tmp_path / "results/report.html").as_uri())
    page.wait_for_selector("body.drawn")
    for first in (page.locator("#answer .plot"), page.locator("#answer .found").first):
        box = first.bounding_box()
        assert box["y"] + box["height"] < 768
    assert "Predicted twist" in page.locator("#answer .plot").text_content()
    titles = page.locator("section:not(#appendix) > h2").all_inner_texts()
    assert titles[-2:] == ["Torque against twist", "Test against theory"]
    assert page.locator("table:visible").count() == 1
    assert {"Cracking", "Peak"} <= set(page.locator(".legendtext").all_text_contents())
    assert page.locator("details .js-plotly-plot").count() == 0
    page.evaluate("document.getElementById('appendix').remove()")
    assert 1 < len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) <= 6


def test_every_finding_and_every_table_stands_once(analysis):
    text = "".join(words(analysis))
    assert {text.count(str(statement)) for statement in findings(analysis, Locale())} == {1}
    tables = campaign_tables(analysis, Locale())
    assert [key for key, table in tables.items() if table.title not in text] == []


def test_the_covs_of_paper_c_stand_beside_those_of_cracked_beams(analysis):
    assert "7.35, 10.54, 10.91 and 14.79" in words(analysis)[0]  # Orlova (2021)
    whole = replace(analysis, counted=[t for t in analysis.counted if not t.record.sheet.cracks])
    assert "14.79" not in words(whole)[0]


def test_a_gross_warning_stays_in_sight_among_many(analysis):
    small = [Finding("C1", "jump", "D1", str(n), f"small {n}.") for n in range(MOST_WARNINGS + 2)]
    gross = Finding("R3", "scale", None, None, "ten times too large.", gross=True)
    found = {test: [] for test in analysis.findings} | {"C1": small, "R3": [gross]}
    body, appendix = words(replace(analysis, findings=found))
    assert "R3: ten times too large." in body and "3 more are in the appendix." in body
    assert all(str(finding) in body + appendix for finding in small)


def test_a_warning_about_a_file_names_its_test(tmp_path):
    folder = write_campaign(tmp_path, sheet_texts(1, 0))
    (folder / "beam.csv").write_text("Time (s),Heat\n1,20\n2,21\n3,21\n", "utf-8")
    edit(folder / "R1.toml", '"R1.csv"', '"R1.csv", "beam.csv"')
    assert "Warning: R1: beam.csv" in command("run", folder).stdout
    assert "R1: beam.csv" in words(Campaign.at(folder).analysis())[0]


def test_a_note_on_some_beams_names_them(tmp_path):
    texts = sheet_texts(2, 0) | {"R1": sheet_texts(1, 0, i_section=True)["R1"]}
    command("run", write_campaign(tmp_path, texts))
    (note,) = (n for n in Campaign.at(tmp_path).analysis().notes if "thin walls" in n)
    assert note.startswith("R1: ")


def test_a_note_on_the_method_stands_once_though_the_beams_failed(tmp_path):
    folder = write_campaign(tmp_path, sheet_texts(2, 0))
    edit(folder / "R1.toml", "[torque]\n", "[torque]\nto_failure = true\n")
    command("run", folder)
    found = Campaign.at(folder).analysis()
    assert found.strengths and "".join(words(found)).count("Rotation = slip") == 1


def test_a_reading_typed_again_is_listed_as_a_correction(analysis):
    assert "Nothing was excluded or corrected." in words(analysis)[1]
    entry = Retyped("2025-03-01T10:20:30", "4", "D3", "5121", "5021")
    appendix = words(changed(analysis, "R2", retyped=(entry,)))[1]
    assert "stage 4, gauge D3: 5121 changed to 5021" in appendix
    assert "Nothing was excluded" not in appendix


def test_widths_are_calibrated_only_by_a_determined_or_fixed_factor(tmp_path):
    (tmp_path / "S.toml").write_text(bending_sheet("S", 0), "utf-8")
    rows = "".join(f"60,{n},{0.1 + 0.01 * n:.2f}\n" for n in range(12))
    (tmp_path / "S-widths.csv").write_text(f"Moment (kN*m),Crack,Width (mm)\n{rows}", "utf-8")

    def widths():
        command("run", tmp_path)
        return campaign_tables(Campaign.at(tmp_path).analysis(), Locale())["widths"].rows[0][3:5]

    published, calibrated = widths()  # one beam cannot determine a factor
    assert published > 0 and calibrated is None
    (tmp_path / "campaign.toml").write_text("[coefficients]\nspacing_factor = 0.5\n", "utf-8")
    assert widths() == pytest.approx([published, published / 2])


def test_the_published_variation_is_that_of_the_kind_of_bending(analysis):
    def published(of):
        traces = uncertainty.width_distribution(of, Locale()).spec["data"]
        return [trace["name"] for trace in traces if "Published" in trace["name"]]

    (sheet,) = (record.sheet for record in analysis.records if record.widths)
    plane = sheet.model_copy(update={"bending": sheet.bending.model_copy(update={"angle": 0.0})})
    # Paper B gives 0.45 for skew bending, and 0.40 for plane bending.
    assert published(analysis) == ["Published for skew bending, 0.45"]
    assert published(changed(analysis, "S", sheet=plane)) == ["Published for plane bending, 0.40"]


def test_a_logarithmic_axis_has_plain_ticks(browser, tmp_path):
    scale = style.axis("Knag", **style.logarithmic(0.008, 1.1))
    figure = style.figure(Locale(), "a", "", [style.marks([0.1], [1], "a")], scale, style.axis(""))
    (tmp_path / "a.html").write_text(html_page("a", Locale(), [Part("a", "", [figure])]), "utf-8")
    page = browser.new_page()
    page.goto((tmp_path / "a.html").as_uri())
    ticks = [tick for tick in page.locator(".xtick").all_text_contents() if tick]
    assert ticks == ["0.01", "0.02", "0.05", "0.1", "0.2", "0.5", "1"]


@pytest.mark.parametrize(("change", "shown"), [(math.log(1.5), True), (0.01, False)])
def test_a_trend_is_reported_only_with_its_line_on_the_plot(analysis, change, shown):
    found = replace(analysis, trends=[Trend("bar diameter", change, change / 2, 2 * change, 3)])
    traces = agreement.residuals_by_trait(found, Locale(), "bar diameter").spec["data"]
    lines = [trace["y"] for trace in traces if trace["name"] == "Trend"]
    assert [(100 + y[-1]) / (100 + y[0]) for y in lines] == pytest.approx([1.5] * shown, 1e-4)
    assert ("change with bar diameter, by 50" in "".join(words(found))) == shown
    assert campaign_tables(found, Locale())["trends"].rows[0][-1] == ("yes" if shown else "no")


def test_a_campaign_of_results_alone_shrinks_the_rest_to_lines(tmp_path):
    for peak in (28, 31):
        (tmp_path / f"B{peak}.toml").write_text(RESULTS_ALONE.format(peak), "utf-8")
    command("run", tmp_path)
    body, appendix = words(Campaign.at(tmp_path).analysis())
    assert "peak torque: Softened truss" in body and "Knag: not measured" in body
    assert "Torque against twist. No test has readings of twist." in body
    assert "Estimates. Nothing was fitted" in appendix and "cross-check" not in appendix
