"""What cannot be read gets one message that names the file and the cause."""

import json
import struct
from pathlib import Path

import pytest

from ingest import limits
from ingest.reading import read_file
from ingest.summary import summarise
from ingest.tables import Hints
from labdata.errors import InputError

CONTENTS = {
    "is empty": b"",
    "no rows of numbers": b"Stage,Load\n",
    "binary": bytes(range(256)) * 4,
    "web page": b"<html><table><tr><td>1</td></tr></table>",
    "catman": struct.pack("<HI", 5012, 32768) + bytes(100),
    "index of a recording": b"TDSh" + bytes(100),
    "damaged": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(100),
    "the limit is 4096": b"1," * limits.COLUMNS + b"1\n",
    "line is longer": b"1" * (2 * limits.LINE_LENGTH),
}


@pytest.mark.parametrize("cause", CONTENTS)
def test_unusable_contents(tmp_path, cause):
    (tmp_path / "a.csv").write_bytes(CONTENTS[cause])
    with pytest.raises(InputError, match=rf"a\.csv.*{cause}"):
        read_file(tmp_path / "a.csv")


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_file(tmp_path / "a.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_file(tmp_path)


def test_a_file_that_excel_has_locked(tmp_path, monkeypatch):
    def locked(*arguments, **options):
        raise PermissionError(13, "Permission denied")

    (tmp_path / "a.csv").write_bytes(b"1\n")
    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(InputError, match="Close it in Excel"):
        read_file(tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("key", "value"),
    [("decimal", ";"), ("separator", "12"), ("range", "top"), ("range", "F9:G10")],
)
def test_a_wrong_hint_is_named(tmp_path, key, value):
    (tmp_path / "a.csv").write_bytes(b"a,b\n1,2\n")
    with pytest.raises(InputError) as raised:
        read_file(tmp_path / "a.csv", Hints(**{key: value}))
    assert raised.value.place.startswith(key)


def test_the_summary_is_strict_json_and_lists_faults(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"a (kN),b,c\n1e308,28x3,\n1e308,2,\n")
    summary = json.loads(json.dumps(summarise(tmp_path / "a.csv"), allow_nan=False))
    channels = summary["tables"][0]["channels"]
    assert [(each["count"], each["last"], each["sum"]) for each in channels] == [
        (2, 1e308, None),
        (1, 2, 2),
        (0, None, 0),
    ]
    assert summary["warnings"] == ['line 2: "28x3" in b is not a number.']
