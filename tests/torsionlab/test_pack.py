"""A packed campaign is whole wherever it is unpacked."""

import csv
import hashlib
import json
import re
import shutil
import zipfile

import pytest

import torsionlab
from benchmarks.campaigns import sheet_texts, write_campaign
from labdata.errors import InputError
from tests.support import as_json, command, edit
from torsionlab.packing import pack_campaign
from torsionlab.pipeline import Campaign

FIT = ("--method", "knag", "--fix", "modulus_factor=1")


@pytest.fixture(scope="module")
def packed(tmp_path_factory):
    """Readings in and outside the folder, a photo, a photo that is lacking, and a private file."""
    root = tmp_path_factory.mktemp("lab")
    folder = write_campaign(root / "Балки 2026", sheet_texts(2, 1, bases=1))
    (folder / "R2.csv").rename(root / "R2.csv")
    edit(folder / "R2.toml", '"R2.csv"', '"../R2.csv"')
    edit(folder / "R1.toml", "simulated", 'attachments = ["фото/R1.jpg", "lost.jpg"]\nsimulated')
    edit(folder / "R1.toml", '"rectangle"', '"=1+1"')
    for name in ("фото/R1.jpg", "salaries.xlsx", "../out/blocks/cached.npz"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(b"bytes")
    summary = as_json("run", folder, "--out", root / "out", *FIT)
    result = as_json("pack", folder, "--out", root / "out", "--to", root / "sent")
    elsewhere = tmp_path_factory.mktemp("elsewhere") / "deep" / "copy"
    shutil.unpack_archive(result["path"], elsewhere)
    return folder, summary, result, elsewhere


def test_it_verifies_and_gives_the_same_fit_elsewhere(packed, tmp_path):
    _, summary, result, elsewhere = packed
    copy = shutil.copytree(elsewhere, tmp_path / "copy")
    assert result["path"].endswith("sent.zip") and as_json("verify", copy)["ok"]
    assert {test["status"] for test in as_json("ingest", copy)["tests"]} == {"unchanged"}
    assert as_json("fit", copy, "--again", result["fit"])["knag"] == pytest.approx(summary["knag"])
    shutil.rmtree(copy / "results")
    assert as_json("run", copy, *FIT)["knag"] == pytest.approx(summary["knag"])


def test_it_holds_what_the_campaign_names_and_nothing_else(packed):
    result = packed[2]
    with zipfile.ZipFile(result["path"]) as archive:
        names = archive.namelist()
    assert {"R1.toml", "R1.csv", "фото/R1.jpg", "results/report.html"} <= set(names)
    assert not [name for name in names if re.search(r"salaries|blocks/|(^|/)\.", name)]
    assert len(names) == result["files"]
    assert ["lost.jpg" in warning for warning in result["warnings"]] == [True]


def test_the_data_package_follows_the_standard_and_gives_units(packed):
    """The rules are those of specs.frictionlessdata.io for a package and a resource."""
    elsewhere = packed[3]
    package = json.loads((elsewhere / "datapackage.json").read_bytes())
    resources = {resource["path"]: resource for resource in package["resources"]}
    names = [package["name"], *(resource["name"] for resource in resources.values())]
    assert len(set(names)) == len(names) and all(re.fullmatch(r"[a-z0-9._-]+", n) for n in names)
    files = {p.relative_to(elsewhere).as_posix() for p in elsewhere.rglob("*") if p.is_file()}
    assert files == {*resources, "datapackage.json"} and package["simulated"]
    for path, resource in resources.items():
        if "hash" in resource:
            digest = hashlib.sha256((elsewhere / path).read_bytes()).hexdigest()
            assert resource["hash"] == f"sha256:{digest}"
    fields = [f for r in resources.values() for f in r.get("schema", {}).get("fields", ())]
    units = {field["name"]: field.get("unit") for field in fields}
    assert [units[n] for n in ("torque_Nmm", "twist_rad", "Load [kN]")] == ["N*mm", "rad", "kN"]
    with (elsewhere / "results/tables/tests.csv").open(encoding="utf-8-sig") as file:
        rows = {row["test_id"]: row for row in csv.DictReader(file)}
    assert rows["R1"]["series"] == "'=1+1" and float(rows["R1"]["peak_torque_Nmm"]) == 400e3


def test_a_changed_campaign_is_run_first_and_a_damaged_one_refused(tmp_path):
    folder = write_campaign(tmp_path / "beams", sheet_texts(0, 2, bases=1))
    assert torsionlab.pack(folder)["path"] == str(folder / "results" / "beams.zip")
    edit(folder / "C1.toml", '"500 mm"', '"510 mm"')
    with zipfile.ZipFile(torsionlab.pack(folder)["path"]) as archive:
        tests = json.loads(archive.read("results/summary.json"))["tests"]
    assert [test["peak_torque"] for test in tests] == pytest.approx([408e3, 400e3])
    next((folder / "results/store/originals").iterdir()).write_bytes(b"")
    assert "the store is damaged" in command("pack", folder, status=1).output


def test_a_guard_keeps_a_file_out(packed, tmp_path):
    def guard(path):
        if path.suffix == ".jpg":
            raise InputError(path, "", "refused")

    folder = packed[0]
    result = pack_campaign(Campaign.at(folder, folder.parent / "out"), tmp_path, guard)
    with zipfile.ZipFile(result["path"]) as archive:
        assert "фото/R1.jpg" not in archive.namelist()
