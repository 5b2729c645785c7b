"""Applying a remedy and taking it back. Expected texts are the files as they were before."""

import random

import pytest

from dashboards.bench.editing import changes
from dashboards.bench.pages.test import overview, readings
from ingest.campaign import find_test
from labdata.errors import InputError
from labdata.remedies import Remedy
from tests.dashboards.bench.bench_support import mixed_campaign
from tests.support import edit


@pytest.fixture
def folder(tmp_path):
    return mixed_campaign(tmp_path / "beams")


def sheet(folder, name):
    return find_test(folder.root, name).require()


def remedies(test):
    return [
        Remedy("a", test, {"correction": [{"channel": "D1", "stage": 3, "add": 100.0}]}),
        Remedy("b", test, {"correction": [{"stage": 5, "exclude": True}]}),
        Remedy("c", test, {"torque": {"service_limit": "300 N*m"}}),
        Remedy("d", test, {"twist": [{"name": "B1", "exclude": "loose"}]}),
        Remedy("e", test, {"channels": {"D1": {"reversed": True}}}),
        Remedy("f", test, {"results": {"cracking_torque": "1 kN*m"}}),
    ]


@pytest.mark.parametrize("test", ["R1", "Т-1"])
def test_remedies_are_undone_in_any_order(folder, test):
    before, order = sheet(folder, test), random.Random(1)
    for _ in range(3):
        made = [changes.apply(folder, remedy) for remedy in order.sample(remedies(test), 6)]
        changes.apply(folder, remedies(test)[0])  # a second click adds nothing
        now = sheet(folder, test)
        assert len(now.correction) == 2 and now.torque.service_limit == 300e3
        assert now.twist[0].exclude == "loose" and now.twist[0].length == 300
        assert now.channels["D1"].reversed and now.channels["D1"].scale == (0.001, "length")
        for change in order.sample(made, 6):
            changes.undo(folder, change.key)
        assert sheet(folder, test).model_dump() == before.model_dump()
        assert not changes.changes(folder)


def test_a_row_gets_a_sheet_of_its_own_keys_alone_and_loses_it_again(folder):
    change = changes.apply(folder, remedies("Т-1")[2])
    text = (folder.root / "Т-1.toml").read_text(encoding="utf-8")
    assert "service_limit" in text and "section" not in text
    assert sheet(folder, "Т-2").torque.service_limit is None
    changes.undo(folder, change.key)
    assert not (folder.root / "Т-1.toml").exists()


def test_the_campaigns_file_keeps_its_comments_and_comes_back_whole(folder):
    before = folder.settings_text()
    change = changes.apply(folder, Remedy("Leave out", None, {"exclude": {"R1": "slipped"}}))
    assert folder.settings()["exclude"] == {"R1": "slipped"}
    assert folder.settings_text().startswith(before)
    changes.undo(folder, change.key)
    assert folder.settings_text() == before


def test_a_remedy_that_spoils_the_sheet_or_an_undo_over_a_later_edit_is_refused(folder):
    before = sheet(folder, "R1").text
    with pytest.raises(InputError, match="no channel"):
        changes.apply(folder, Remedy("", "R1", {"correction": [{"channel": "X", "add": 1}]}))
    assert sheet(folder, "R1").text == before
    first = changes.apply(folder, remedies("R1")[2])
    changes.apply(folder, Remedy("", "R1", {"torque": {"service_limit": "200 N*m"}}))
    with pytest.raises(InputError, match="changed again"):
        changes.undo(folder, first.key)
    assert sheet(folder, "R1").torque.service_limit == 200e3


def test_a_reading_can_be_set_back_to_an_earlier_correction(folder):
    def read():
        return folder.record(folder.entry("Т-1"))

    for key, text in zip("abc", ("1150", "1160", "1150"), strict=True):
        changes.apply(folder, readings.correction(read(), 1, "5", text), key)
        assert read().curves.gauges["D1"].reading[5] == float(text)
    for key, value in zip("acb", (1150, 1160, 1155), strict=True):
        changes.undo(folder, key)
        assert read().curves.gauges["D1"].reading[5] == value


def test_a_sheet_with_a_word_processors_quotes_takes_a_remedy_and_keeps_its_comments(folder):
    edit(folder.root / "R1.toml", '"25 GPa"', "“25 GPa”  # by cubes")
    changes.apply(folder, remedies("R1")[2])
    now = sheet(folder, "R1")
    assert (now.torque.service_limit, now.concrete.modulus) == (300e3, 25e3)
    assert "# by cubes" in now.text


def test_a_tests_page_offers_to_leave_out_readings_that_another_test_has_too(folder):
    [twin] = overview.among_others(folder, "Т-1")
    assert "Т-2" in twin.problem
    changes.apply(folder, twin.remedies[0])
    assert not overview.among_others(folder, "Т-2")
