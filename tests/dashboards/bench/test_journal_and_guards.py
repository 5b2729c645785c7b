"""The bench without a browser: the journal, and who is refused."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from benchmarks.campaigns import write_campaign
from dashboards.bench.editing.saving import save_sheet
from dashboards.bench.folder import Folder
from dashboards.bench.server import make_app
from ingest.campaign import ingest_sheet, read_sheet
from ingest.journal import Edit, Journal
from labdata.errors import InputError
from tests.support import as_json, command, edit, snapshot
from torsionlab.example import torsion_sheet

HERE = "http://127.0.0.1:8050"


@pytest.fixture
def folder(tmp_path):
    root = write_campaign(tmp_path / "beams")
    (root / "N.toml").write_text(torsion_sheet("N", False, 10, 150, slip=False, bases=1))
    return Folder(root.resolve())


@pytest.fixture
def client(folder):
    return make_app(folder.root, 8050, services=None).server.test_client()


def test_the_terminal_log_resumes_flags_and_corrects(folder):
    sheet = folder.root / "N.toml"
    rows = [
        f"{0.08 * n:.2f}\t{100 + 4 * n}\t{900 - 4 * n}\t{100 + 14 * n}\t{900 - 14 * n}\t\n"
        for n in range(5)
    ]
    assert (
        "not a number"
        in command("log", sheet, stdin="".join(rows).replace(".", ",") + "0,4\n12o\n120\n").stdout
    )
    resumed = command(
        "log", sheet, stdin="880\n270\n830\nfirst inclined crack\nfix 5 D3 170\nq\n"
    ).stdout
    assert "Stage 5  D2" in resumed and "CHECK N, gauge D3, stage 5" in resumed
    assert [(c["old"], c["new"]) for c in Journal(read_sheet(sheet)).corrections()] == [
        ("270", "170")
    ]
    command("ingest", folder.root)
    shown = as_json("show", folder.root, "N")
    assert not shown["warnings"]
    assert shown["twist"][0]["stiffness"] == pytest.approx(4e4 * 300 / (0.020 / 600))


def test_writers_at_once_lose_nothing(folder):
    def write(row):
        return Journal(folder.test("N")).save(
            [Edit(row, "D1", "", str(row)), Edit(0, "D2", "", str(row))]
        )

    with ThreadPoolExecutor(4) as pool:
        refused = [each for found in pool.map(write, range(12)) for each in found]
    assert [row["D1"] for row in Journal(folder.test("N")).rows()] == list(map(str, range(12)))
    assert len(refused) == 11


def test_a_journal_that_excel_saved_again_goes_on(folder):
    journal = Journal(folder.test("N"))
    journal.save([Edit(0, "Load", "", "0,5"), Edit(0, "Note", "", "=A1")])
    assert b"'=A1" in journal.path.read_bytes()
    journal.path.write_text(
        "Stage;Load (kN);D1;D2;D3;D4;Note;Mine\n0;0,5;;;;;'=A1;kept\n", "cp1252"
    )
    assert not journal.save([Edit(1, "Load", "", "1")])
    assert [(r["Load"], r["Note"], r["Mine"]) for r in journal.rows()] == [
        ("0.5", "=A1", "kept"),
        ("1", "", ""),
    ]


def test_a_labs_own_file_is_never_rewritten(folder):
    assert (
        "never rewritten" in command("log", folder.root / "R1.toml", status=1, stdin="1\n").stderr
    )


def test_a_sheet_changed_elsewhere_or_a_taken_id_is_not_overwritten(folder):
    before = (folder.root / "N.toml").read_text()
    edit(folder.root / "N.toml", "500 mm", "510 mm")
    with pytest.raises(InputError, match="changed elsewhere"):
        save_sheet(folder, "N.toml", before, before)
    with pytest.raises(InputError, match="another id"):
        save_sheet(folder, None, "", before.replace('id = "N"', 'id = "r1"'))


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example:8050"},
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:9"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_other_sites_are_refused(client, folder, headers):
    asked = {
        "file": "N.toml",
        "widths": False,
        "edits": [{"row": 0, "name": "D1", "old": "", "new": "1"}],
    }
    assert client.get("/", base_url=HERE, headers=headers).status_code == 403
    assert (
        client.post("/api/journal", base_url=HERE, headers=headers, json=asked).status_code == 403
    )
    assert not (folder.root / "N.csv").exists()
    assert (
        client.post("/api/journal", base_url=HERE, headers={"Origin": HERE}, json=asked).status_code
        == 200
    )


def test_uploads_are_limited_and_stay_in_the_folder(client, folder):
    too_long = {"CONTENT_LENGTH": str(100 * 2**20)}
    assert (
        client.post(
            "/_dash-update-component", base_url=HERE, environ_overrides=too_long
        ).status_code
        == 413
    )
    assert folder.keep_upload("../../R1.csv", b"1,2") == "R1-2.csv"
    with pytest.raises(InputError, match="not a file of readings"):
        folder.keep_upload("model.py", b"")


def test_nothing_outside_the_folder_is_touched(client, folder, tmp_path):
    (tmp_path / "out.toml").write_text((folder.root / "N.toml").read_text())
    edit(folder.root / "N.toml", '"N.csv"', '"../N.csv"')
    before = snapshot(tmp_path)
    for name in ("N.toml", "../out.toml", str(tmp_path / "out.toml")):
        asked = {
            "file": name,
            "widths": False,
            "edits": [{"row": 0, "name": "D1", "old": "", "new": "1"}],
        }
        assert (
            "outside the campaign"
            in client.post("/api/journal", base_url=HERE, json=asked).json["error"]
        )
    with pytest.raises(InputError, match="outside the campaign"):
        folder.confine()
    assert snapshot(tmp_path) == before


def test_a_new_test_is_planned_until_it_is_typed_and_a_labs_file_stays_the_labs(folder):
    text = folder.test("N.toml").text
    (folder.root / "N.toml").unlink()
    save_sheet(folder, None, "", text)
    assert {t["id"]: t["status"] for t in as_json("ingest", folder.root)["tests"]}["N"] == "planned"
    (folder.root / "N.csv").write_text("Load (kN),D1,D2,D3,D4\n0,1,2,3,4\n")
    with pytest.raises(InputError, match="never rewritten"):
        Journal(folder.test("N"))


def test_an_edit_refused_because_excel_holds_the_journal_leaves_no_history(
    client, folder, monkeypatch
):
    journal = Journal(folder.test("N"))
    journal.save([Edit(0, "D1", "", "100")])
    before, replace = snapshot(folder.root), os.replace

    def as_windows_does(source, target):
        if Path(target) == journal.path:
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    edits = [
        {"row": 0, "name": "D1", "old": "100", "new": "7"},
        {"row": 0, "action": "insert", "token": "t"},
    ]
    asked = {"file": "N.toml", "widths": False, "edits": edits}
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", as_windows_does)
        patch.setattr(time, "sleep", lambda _: None)
        for _ in range(2):  # the page keeps trying
            answer = client.post("/api/journal", base_url=HERE, json=asked)
            assert (
                answer.status_code == 409 and "Close the journal in Excel" in answer.json["error"]
            )
        with pytest.raises(PermissionError):
            journal.set_unit("Load", "kg")
        assert snapshot(folder.root) == before
    answer = client.post("/api/journal", base_url=HERE, json=asked).json
    assert [row[1] for row in answer["rows"]] == ["", "7"] and len(answer["history"]) == 1


def test_a_reading_typed_again_is_stored_with_the_test(folder):
    journal = Journal(folder.test("N"))
    cells = {"Load": (0, 1), "D1": (0, 4), "D2": (0, -4), "D3": (0, 91), "D4": (0, -19)}
    journal.save(
        [Edit(n, name, "", str(v)) for name, own in cells.items() for n, v in enumerate(own)]
    )
    journal.save([Edit(1, "D3", "91", "19")])
    ingest_sheet(folder.test("N"), folder.store)
    [again] = folder.store.read(folder.store.revisions("N")[-1]).retyped
    assert (again.stage, again.channel, again.old, again.new) == ("1", "D3", "91", "19")


def test_the_terminal_names_a_unit_that_it_only_assumes_and_lets_it_be_corrected(folder):
    typed = "0\t0\t0\t0\t0\t\n10\t1\t-1\t5\t-5\t\nunit Load kg\nq\n"
    assert "no unit for Load" in command("log", folder.root / "N.toml", stdin=typed).stdout
    # 10 kgf on a lever of 500 mm.
    assert folder.record(folder.entry("N")).curves.peak == pytest.approx(98.0665 * 500)
