"""Importing a file, and photos. Expected values are worked out by hand from the files."""

import base64

import pytest

from dashboards.bench.editing import assigning, changes
from dashboards.bench.editing.assigning import Choices
from dashboards.bench.pages.test import assignment, photos
from dashboards.bench.server import make_app
from ingest.journal import Edit, Journal
from labdata.errors import InputError
from tests.dashboards.bench.bench_support import PNG, mixed_campaign
from tests.support import edit

HERE = "http://127.0.0.1:8050"
DIALS = ("D1", "D2", "D3", "D4")


@pytest.fixture
def folder(tmp_path):
    folder = mixed_campaign(tmp_path / "beams")
    rows = "".join(f"{n},{10 * n},{4 * n},{-4 * n},{19 * n},{-19 * n}\n" for n in range(9))
    (folder.root / "log.csv").write_text("Stage,F (kg),A,B,C,D\n" + rows, encoding="utf-8")
    return folder


def choices(sheet, channels):
    """As the page fills them in once the channels are picked."""
    units = {"F": "kg"} | dict.fromkeys("ABCD")
    worths = {
        n: assigning.offered_worth(sheet, "log.csv", n, units[c]) for n, c in channels.items()
    }
    return Choices("log.csv", {}, units, channels, worths)


def test_an_import_takes_the_forms_division_and_the_files_unit_and_mends_a_bad_cell(folder):
    edit(folder.root / "log.csv", ",152,", ",l52,")
    Journal(sheet := folder.test("N")).save([Edit(0, "Load", "", "0.5")])
    chosen = choices(sheet, dict(zip(("Load", *DIALS), "FABCD", strict=True)))
    [cell] = assignment.imported(folder, sheet, chosen, [])
    assert (cell.text, cell.stage, folder.test("N").text) == ("l52", "8", sheet.text)
    assert not assignment.imported(folder, sheet, chosen, ["152"])
    curves = folder.record(folder.entry("N")).curves
    assert curves.peak == pytest.approx(80 * 9.80665 * 500)
    assert curves.twist["B1"][-1] == pytest.approx(240 * 0.001 / 600)
    changes.undo(folder, changes.changes(folder)[-1].key)
    assert Journal(folder.test("N")).rows()[0]["Load"] == "0.5"


def test_a_row_of_a_table_takes_another_file_and_a_channel_with_no_unit_is_asked_for(folder):
    sheet = folder.test("Т-1")
    with pytest.raises(InputError, match="no unit"):
        assignment.imported(folder, sheet, choices(sheet, {"Load": "A", "D1": "C"}), [])
    assert not assignment.imported(folder, sheet, choices(sheet, {"Load": "F", "D1": "C"}), [])
    assert folder.record(folder.entry("Т-1")).curves.twist["B1"][-1] == pytest.approx(0.152 / 500)
    assert folder.test("Т-2").torque.channel == "Load"


def dropped(data):
    return "data:image/png;base64," + base64.b64encode(data).decode()


def test_only_a_picture_is_kept_and_only_a_tests_own_is_served(folder):
    with pytest.raises(InputError, match="not a JPEG"):
        photos.attach(folder, "R1", "drawing.png", dropped(b"<svg/>"))
    assert not list((folder.root / "photos").iterdir())
    photos.attach(folder, "R1", "../crack 1.png", dropped(PNG))
    [name] = folder.test("R1").attachments
    assert name == "photos/crack_1.png"
    (folder.root.parent / "out.png").write_bytes(PNG)
    (folder.root / "page.html").write_text("<p>", encoding="utf-8")
    edit(folder.root / "R2.toml", 'id = "R2"', 'id = "R2"\nattachments = ["../out.png"]')
    edit(folder.root / "C1.toml", 'id = "C1"', 'id = "C1"\nattachments = ["page.html"]')
    client = make_app(folder.root, 8050, services=None).server.test_client()

    def get(test, name, **headers):
        query = {"test": test, "name": name}
        return client.get(
            "/photo", base_url=HERE, query_string=query, headers=headers, buffered=True
        )

    assert (get("R1", name).data, get("R1", name).mimetype) == (PNG, "image/png")
    assert get("R1", name, Origin="http://other.example").status_code == 403
    assert get("R1", "R1.csv").status_code == get("R2", "../out.png").status_code == 404
    assert get("C1", "page.html").headers["Content-Disposition"].startswith("attachment")
