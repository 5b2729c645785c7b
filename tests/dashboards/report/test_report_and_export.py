import csv
import re
import struct

import numpy as np
import openpyxl
import plotly.graph_objects as go
import pytest

from benchmarks.campaigns import sheet_texts, write_campaign
from dashboards.figures.campaign import campaign_figures
from dashboards.report import findings
from dashboards.tables.campaign import campaign_tables
from dashboards.translations import Locale
from tests.dashboards.report.conftest import NASTY
from tests.support import as_json, command
from torsionlab.pipeline import Campaign


def test_every_figure_is_valid_labelled_simulated_and_has_units(analysis):
    figures = [figure for part in campaign_figures(analysis, Locale()).values() for figure in part]
    assert len(figures) > 15
    for figure in figures:
        layout = go.Figure(figure.spec).layout
        assert "simulated" in layout.title.text
        for title in (layout.xaxis.title.text, layout.yaxis.title.text):
            assert title in ("", "Number of cracks") or title.endswith(")")


def test_units_are_selectable(analysis):
    si, us = (campaign_tables(analysis, Locale(units=units))["stiffness"] for units in ("si", "us"))
    assert us.headings[3] == "Measured (kip·in²)"
    assert us.rows[0][3] / si.rows[0][3] == pytest.approx(
        348.4546, rel=1e-6
    )  # 1e9 / 4448.222 / 25.4²


def test_ukrainian_leaves_no_english_sentence(campaign, analysis):
    locale = Locale("uk")
    texts = [*map(str, findings(analysis, locale)), *map(locale.translate, analysis.notes)]
    for table in campaign_tables(analysis, locale).values():
        texts += [table.title, table.note, *table.headings]
    assert [text for text in texts if re.search(r"[A-Za-z]{2,} [a-z]{2,}", text)] == []


def test_an_undetermined_value_is_not_shown(tmp_path):
    folder = write_campaign(tmp_path, sheet_texts(3, 0, i_section=True))
    assert not as_json("run", folder)["knag"]["identified"]
    analysis = Campaign.at(folder).analysis()
    leads = [s.lead for s in findings(analysis, Locale()) if s.lead.startswith("Knag of the pub")]
    assert leads == ["Knag of the published method: not determined."]
    assert campaign_tables(analysis, Locale())["estimates"].rows[0][1] is None


def test_a_long_record_leaves_the_report_light(tmp_path):
    folder = write_campaign(tmp_path, sheet_texts(1, 0, bases=1))
    command("run", folder)
    short = (folder / "results/report.html").stat().st_size
    rows = np.linspace(0, 1, 60_000)[:, None] * [0.8, 25, -25, 110, -110]
    np.savetxt(folder / "R1.csv", rows, "%.5f", ",", header="Load (kN),D1,D2,D3,D4", comments="")
    command("run", folder)
    assert (folder / "results/report.html").stat().st_size < short + 30_000


def test_a_users_text_stays_text_in_tables(campaign, tmp_path):
    command(
        "export",
        campaign,
        "--to",
        tmp_path,
        *["--format", "xlsx", "--format", "csv", "--format", "tex"],
    )
    cells = [
        cell
        for sheet in openpyxl.load_workbook(tmp_path / "tables.xlsx")
        for row in sheet
        for cell in row
    ]
    assert NASTY in [cell.value for cell in cells] and "f" not in {cell.data_type for cell in cells}
    with (tmp_path / "sources.csv").open(encoding="utf-8-sig", newline="") as file:
        assert ["'" + NASTY, "simulated"] in [row[-2:] for row in csv.reader(file)]
    assert r"\&\textbackslash{}input\{a\}\$\_\%" in (tmp_path / "sources.tex").read_text("utf-8")


def test_the_report_draws_offline_and_keeps_text_as_text(campaign, browser):
    page, troubles = browser.new_page(viewport={"width": 820, "height": 900}), []
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or troubles.append(r.url))
    page.set_default_timeout(180_000)
    page.on("pageerror", lambda error: troubles.append(error))
    page.goto((campaign / "results/report.html").as_uri())
    page.get_by_role("button", name="Open or close all").click()
    page.wait_for_selector("body.drawn")
    assert page.locator(".js-plotly-plot").count() == page.locator("figure").count() > 15
    assert not troubles and page.locator("#x").count() == 0
    assert page.get_by_role("cell", name=NASTY, exact=True).count() > 3
    assert page.locator(".gtitle", has_text=NASTY[:20]).count() >= 2
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_figures_at_column_width(chromium, tmp_path, monkeypatch):
    monkeypatch.setenv("BROWSER_PATH", chromium)
    folder = write_campaign(tmp_path, sheet_texts(0, 1))
    command("run", folder)
    command("export", folder, "--width", "90 mm")
    png, pdf, svg = (
        (folder / f"results/export/curve-C1.{kind}").read_bytes() for kind in ("png", "pdf", "svg")
    )
    assert struct.unpack(">I", png[16:20])[0] / 600 * 25.4 == pytest.approx(90, abs=0.5)
    assert float(re.search(rb"MediaBox \[0 0 ([\d.]+)", pdf)[1]) / 72 * 25.4 == pytest.approx(
        90, abs=0.5
    )
    texts = set(re.findall(r">([^<>]+)</text>", svg.decode()))
    assert {"simulated", "B1", "As published", "Service range"} <= texts
    assert b'class="gtitle"' not in svg


def test_no_browser_gets_a_message_and_still_the_tables(campaign, tmp_path, monkeypatch):
    monkeypatch.setenv("BROWSER_PATH", str(tmp_path / "none"))
    assert (
        "Chrome, Edge or Chromium" in command("export", campaign, "--to", tmp_path, status=1).stderr
    )
    assert (tmp_path / "tables.xlsx").is_file()
