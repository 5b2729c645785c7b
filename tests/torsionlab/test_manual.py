"""The manual's examples, run as a reader would."""

import re
import runpy
import shlex
import shutil
import tomllib

import duckdb
import pytest

from benchmarks.campaigns import sheet_texts, write_campaign
from dashboards.figures.composer.keys import read_figures
from fitting.settings import read_settings
from ingest.campaign import list_tests
from labdata.sheet import parse_sheet
from tests.support import ROOT, as_json, command, edit

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name
    )


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(
        ROOT / "examples", tmp_path / "examples", ignore=shutil.ignore_patterns("results")
    )
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pages_with("sh")
def test_commands(page, clone):
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line)
        assert program == "torsionlab" and command(*arguments).stdout


@pages_with("python")
def test_python(page, clone, capsys):
    exec("".join(blocks(page, "python")), {})
    assert capsys.readouterr().out


@pages_with("toml")
def test_sheets_and_settings(page, clone):
    for text in blocks(page, "toml"):
        if "[[figure]]" in text:
            assert read_figures(tomllib.loads(text)["figure"], page.name)
        elif "[specimens]" in text:
            (clone / "examples/workbook/campaign.toml").write_text(text, encoding="utf-8")
            assert [entry.require().beam() for entry in list_tests(clone / "examples/workbook")]
        elif "[fit]" in text:
            assert read_settings(tomllib.loads(text))
        else:
            assert parse_sheet(text).beam()


def test_the_query_across_campaigns(clone):
    expected = []
    for name in ("2025", "2026"):
        folder = write_campaign(clone / name, sheet_texts(1, 1, bases=1), seed=int(name))
        command("ingest", folder)
        edit(folder / "R1.toml", '"500 mm"', '"520 mm"')
        expected += [
            (name, t["id"], "B1", True, pytest.approx(t["twist"][0]["stiffness"]))
            for t in as_json("run", folder)["tests"]
        ]
    (query,) = blocks(ROOT / "docs/store.md", "sql")
    assert duckdb.sql(query).fetchall() == expected


def test_the_pandas_example_gives_what_run_does(clone):
    from_tables = runpy.run_path(str(clone / "examples/from_pandas.py"))["result"]
    assert from_tables["knag"] == pytest.approx(as_json("run", "examples/beams")["knag"])
    bearing = from_tables["cross_check"]["bearing_factor"]
    assert bearing["low"] < 0.7 < bearing["high"]  # what the readings were simulated with


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
