"""What Windows does differently, each imitated by its cause."""

import errno
import io
import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import click
import pyarrow.parquet as pq
import pytest

from benchmarks.campaigns import sheet_texts, write_campaign
from labdata.store.layout import LONGEST
from tests.support import ROOT, command, edit
from torsionlab.cli import main


def test_brackets_in_a_name_are_no_pattern(tmp_path, monkeypatch, capsys):
    for name, load in (("B1.csv", 1), ("B[1].csv", 7)):
        (tmp_path / name).write_text(f"Load (kN),D1 (mm)\n0,0\n{load},1\n", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**{**vars(os), "name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["torsionlab", "inspect", "B[1].csv", "--json"])
    main(standalone_mode=False)
    assert json.loads(capsys.readouterr().out)["tables"][0]["channels"][0]["last"] == 7


@pytest.mark.parametrize(
    ("page", "shown"),
    [("cp1251", "Б-1 rho  mm^4"), ("cp1252", "B-1 rho  mm^4"), ("utf-8", "Б-1 ρ  mm⁴")],
)
def test_redirected_output_spells_out_what_its_code_page_lacks(tmp_path, monkeypatch, page, shown):
    (tmp_path / "t.csv").write_text("Б-1 ρ [mm⁴],F (kN)\n0,0\n1,1\n", encoding="utf-8")
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), page))
    main(["inspect", str(tmp_path / "t.csv")], standalone_mode=False)
    main(
        ["predict", str(ROOT / "examples/beams/C1.toml"), "--torque", "1 N*m"],
        standalone_mode=False,
    )
    text = stream.buffer.getvalue().decode(page)
    assert shown.split() == next(n for n in text.splitlines() if "-1 " in n).split()[:3]
    assert "?" not in text and "\\" not in text


@pytest.fixture
def short_paths_only(monkeypatch):
    """Windows finds no file of 260 characters, and makes no folder of 248."""

    def limited(real, limit, at=0):
        def call(*arguments, **keys):
            if len(name := str(Path(arguments[at]).absolute())) >= limit:
                raise FileNotFoundError(errno.ENOENT, "The system cannot find the path", name)
            return real(*arguments, **keys)

        return call

    monkeypatch.setattr(Path, "open", limited(Path.open, 260))
    monkeypatch.setattr(os, "mkdir", limited(os.mkdir, 248))
    monkeypatch.setattr(os, "replace", limited(os.replace, 260, 1))
    monkeypatch.setattr(pq, "write_table", limited(pq.write_table, 260, 1))


def campaign_at(root, length):
    folder = write_campaign(
        root / ("d" * (length - len(str(root)) - 1)), sheet_texts(0, 1, bases=1)
    )
    edit(folder / "C1.toml", '"C1"', f'"{"a beam with a long name " * 8}"')
    return folder


def test_a_campaign_196_characters_deep_is_stored(tmp_path, short_paths_only):
    store = (folder := campaign_at(tmp_path, 196)) / "results/store"
    command("run", folder)
    assert max(len(str(path.relative_to(store))) for path in store.rglob("*")) <= LONGEST < 50
    command("verify", folder)


@pytest.mark.parametrize("length", [205, 215, 228, 238, 245])
def test_the_limit_is_named_where_it_bites(tmp_path, short_paths_only, length):
    folder = campaign_at(tmp_path, length)
    assert "limit is 260" in command("ingest", folder, status=1).stderr
    assert not list(folder.glob("results/store/tests/*/r*"))
    command("ingest", folder, "--out", tmp_path / "o")
