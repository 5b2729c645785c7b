"""Real files from labs. The right values are those of expected.json, beside the files."""

import json

import pytest

from ingest.summary import summarise
from labdata.errors import InputError

KINDS = ["catman_export", "hand_journal", "hx711", "instron_bluehill", "lvm", "mts_793", "rwth"]
KINDS += ["mts_testsuite", "shimadzu_trapezium", "tdms", "toa5", "zwick"]


@pytest.mark.parametrize("kind", KINDS)
def test_real_files_give_the_right_values_without_hints(reference_data, kind):
    folder = reference_data / "files"
    listed = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    entries = [entry for entry in listed if entry["file"].startswith(kind + "/")]
    assert entries
    for entry in entries:
        summary = summarise(folder / entry["file"])
        tables = [table for table in summary["tables"] if table["rows"] == entry["rows"]]
        for wanted in entry["channels"]:
            keys = ("count", "first", "last", "sum")
            numbers = pytest.approx([wanted[key] for key in keys], rel=1e-12, abs=1e-12)
            channels = (channel for table in tables for channel in table["channels"])
            found = [channel for channel in channels if [channel[key] for key in keys] == numbers]
            assert found, (entry["file"], wanted["name"])
            # The serial captures have no header; their listed names come from the firmware.
            if kind != "hx711":
                assert wanted["name"] in (found[0]["name"], found[0]["label"])
                assert found[0]["unit"] == wanted["unit"] or found[0]["unit"] in wanted["name"]
        if kind not in ("hx711", "hand_journal"):
            assert summary["warnings"] == [], entry["file"]


def test_a_real_catman_binary_is_told_how_to_export(reference_data):
    with pytest.raises(InputError, match=r"catman.*export"):
        summarise(reference_data / "files" / "catman_bin" / "4byte.bin")
