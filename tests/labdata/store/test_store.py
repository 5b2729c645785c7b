import errno
import hashlib
import json
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from benchmarks.campaigns import sheet_texts, write_campaign
from ingest.campaign import ingest_campaign
from ingest.channels import raw
from labdata.errors import InputError
from labdata.files import disk
from labdata.store import Store
from tests.support import ROOT, as_json, command, edit, snapshot


@pytest.fixture
def campaign(tmp_path):
    folder = write_campaign(tmp_path / "beams", sheet_texts(1, 0))
    command("ingest", folder)
    return folder


def store_of(folder):
    return Store(folder / "results/store")


def test_it_keeps_the_original_the_raw_channels_and_the_curves(campaign):
    data, store = (campaign / "R1.csv").read_bytes(), store_of(campaign)
    assert store.original(hashlib.sha256(data).hexdigest()).read_bytes() == data
    (revision,) = store.latest()
    typed = pd.read_csv(campaign / "R1.csv", skiprows=[0, 1, 2, 4])
    assert pd.read_parquet(revision / "raw-1.parquet")["D3 [div]"].tolist() == typed["D3"].tolist()
    curves = pd.read_parquet(revision / "curves.parquet").query("base == 'B1'")
    assert curves["torque_Nmm"].tolist() == pytest.approx((typed["Load"] * 5e5).tolist())


def test_the_same_again_changes_nothing_and_a_change_keeps_the_old(campaign):
    before = snapshot(campaign / "results")
    assert as_json("ingest", campaign)["tests"][0]["status"] == "unchanged"
    assert snapshot(campaign / "results") == before
    edit(campaign / "R1.toml", '"500 mm"', '"600 mm"')
    command("ingest", campaign)
    edit(campaign / "R1.csv", "0.800", "0.810")
    assert as_json("ingest", campaign)["tests"][0]["revision"] == 3
    assert snapshot(campaign / "results").items() >= before.items()
    peaks = [as_json("show", campaign, "R1", "--revision", n)["torque"][-1] for n in (1, 2, 3)]
    assert peaks == pytest.approx([800 * 500, 800 * 600, 810 * 600])


@pytest.mark.parametrize(
    "pattern", ["originals/*", "tests/*/*/curves.parquet", "tests/*/*/raw-1.parquet"]
)
@pytest.mark.parametrize("lost", [False, True])
def test_verify_finds_damage(campaign, pattern, lost):
    assert as_json("verify", campaign)["ok"]
    (file,) = store_of(campaign).root.glob(pattern)
    file.unlink() if lost else file.write_bytes(file.read_bytes().replace(b"D", b"E", 1) + b" ")
    assert file.name in command("verify", campaign, status=1).stderr


def test_a_damaged_revision_is_stored_afresh(campaign):
    (store_of(campaign).latest()[0] / "curves.parquet").write_bytes(b"junk")
    assert "damaged" in command("show", campaign, "R1", status=1).stderr
    assert as_json("run", campaign)["tests"][0]["revision"] == 2


def test_a_newer_format_is_refused_untouched(campaign):
    (campaign / "results/store/format.json").write_text('{"format_version": 3}')
    before = snapshot(campaign / "results")
    for name in ("run", "list", "verify"):
        assert "upgrade torsionlab" in command(name, campaign, status=1).stderr
    assert snapshot(campaign / "results") == before


def test_ids_that_are_no_safe_file_names(tmp_path):
    ids = ["../../up", "CON", "a", "A", 'Б-1: "кручення"?', "x" * 200]
    folder = write_campaign(tmp_path / "beams", sheet_texts(6, 0))
    for number, name in enumerate(ids, start=1):
        edit(folder / f"R{number}.toml", f'id = "R{number}"', f"id = {json.dumps(name)}")
    command("ingest", folder)
    assert {test["id"] for test in as_json("list", folder)["tests"]} == set(ids)
    assert len({path.name.lower() for path in (folder / "results/store/tests").iterdir()}) == 6


def test_a_full_disk_at_every_step_keeps_what_was_there(campaign, monkeypatch):
    edit(campaign / "R1.csv", "0.800", "0.810")
    store, real = store_of(campaign), {"flush": disk.flush, "move": disk.move}
    for failing in range(100):
        calls = iter(range(1000))

        def step(name, *arguments, calls=calls, failing=failing):
            if next(calls) == failing:
                raise OSError(errno.ENOSPC, "No space left on device")
            real[name](*arguments)

        for name in real:
            monkeypatch.setattr(disk, name, lambda *a, name=name, step=step: step(name, *a))
        try:
            ingest_campaign(campaign, store)
            break
        except InputError as error:
            assert "No space left" in str(error)
            assert store.verify() == (1, [])
    assert failing > 8 and store.verify() == (2, [])


KILLED = """
import os, sys
from pathlib import Path
from ingest.campaign import ingest_campaign
from labdata.files import disk
from labdata.store import Store
moves, move = iter(range(99)), disk.move
disk.move = lambda *a: os._exit(9) if next(moves) == int(sys.argv[2]) else move(*a)
ingest_campaign(Path(sys.argv[1]), Store(Path(sys.argv[1]) / "results/store"))
"""


def test_a_kill_before_each_rename_keeps_what_was_there(campaign):
    edit(campaign / "R1.csv", "0.800", "0.810")
    for moment in range(20):
        status = subprocess.run(
            [sys.executable, "-c", KILLED, campaign, str(moment)], cwd=ROOT
        ).returncode
        assert status in (0, 9)
        assert store_of(campaign).verify() == (1 if status else 2, [])
        if not status:
            break
    assert moment >= 3 and not (campaign / "results/store/.drafts").exists()


def test_two_writers_at_once(tmp_path):
    folder = write_campaign(tmp_path / "beams", sheet_texts(12, 0))
    arguments = [sys.executable, "-m", "torsionlab", "ingest", folder]
    writers = [subprocess.Popen(arguments, cwd=ROOT, stdout=subprocess.DEVNULL) for _ in range(2)]
    assert [writer.wait() for writer in writers] == [0, 0]
    assert store_of(folder).verify() == (12, [])


def test_a_long_record_is_averaged_but_stored_whole(campaign, monkeypatch):
    monkeypatch.setattr(raw, "LONGEST", 1000)
    monkeypatch.setattr(raw, "AVERAGED", 100)
    rows = np.arange(9001.0)
    table = pd.DataFrame(
        {"Load (kN)": rows / 1e4} | {f"D{n}": rows * n * (-1) ** n / 100 for n in range(1, 9)}
    )
    table.to_csv(campaign / "R1.csv", index=False)
    command("ingest", campaign)
    torque = as_json("show", campaign, "R1")["torque"]
    assert torque == pytest.approx([50 * rows[at : at + 128].mean() for at in range(0, 9001, 128)])
    assert len(pd.read_parquet(store_of(campaign).latest()[0] / "raw-1.parquet")) == 9001


def test_the_store_of_format_1_opens_whole(tmp_path):
    shutil.copytree(ROOT / "tests/fixtures/store-1", tmp_path / "results/store")
    assert as_json("verify", tmp_path) == {"ok": True, "checked": 6, "problems": []}
    peaks = [as_json("show", tmp_path, "R1", "--revision", n)["torque"][-1] for n in (1, 2)]
    assert peaks == pytest.approx([4e5, 4e5 + 2e4])  # the second revision adds the lever's torque
    assert len(as_json("show", tmp_path, "S1")["widths"]["width"]) == 6
    (fit,) = pd.read_parquet(tmp_path / "results/store/fits/f0001/estimates.parquet").query(
        "coefficient == 'knag'"
    )["value"]
    assert as_json("report", tmp_path)["knag"]["value"] == fit
    again = as_json("fit", tmp_path, "--again", 1)
    assert again["knag"]["value"] == pytest.approx(fit, rel=1e-3)
    stiffness = [base["stiffness"] / 1e9 for test in again["tests"] for base in test["twist"]]
    printed = [454.0, 461.1, 427.8, 425.5, 353.4, 388.4]  # by that release, in kN*m2
    assert stiffness == pytest.approx(printed, abs=0.05)


def test_the_store_of_format_2_opens_whole(tmp_path):
    shutil.copytree(ROOT / "tests/fixtures/store-2", tmp_path / "results/store")
    assert as_json("verify", tmp_path) == {"ok": True, "checked": 3, "problems": []}
    assert as_json("show", tmp_path, "a control with a long name")["torque"][-1] == 4e5
    peaks = {test["id"]: test["peak_torque"] for test in as_json("report", tmp_path)["tests"]}
    assert peaks["from a paper"] == 37.5e6  # its sheet's [results]


def test_the_long_names_of_format_1_go_on_being_used(campaign):
    edit(campaign / "R1.toml", '"R1"', '"a beam with a long name"')
    shutil.rmtree(root := store_of(campaign).root)
    command("ingest", campaign)
    (test,), (original,) = (root / "tests").iterdir(), (root / "originals").iterdir()
    test = test.rename(test.with_name("a-beam-with-a-long-name" + test.name[-9:]))
    original.rename(original.with_name(hashlib.sha256(original.read_bytes()).hexdigest()))
    (root / "format.json").write_text('{"format_version": 1}')
    before = snapshot(root)
    assert as_json("ingest", campaign)["tests"][0]["status"] == "unchanged"
    assert snapshot(root) == before
    edit(campaign / "R1.csv", "0.800", "0.810")
    command("ingest", campaign)
    assert store_of(campaign).latest() == [test / "r0002"]
    assert (store_of(campaign).version(), store_of(campaign).verify()) == (2, (2, []))
