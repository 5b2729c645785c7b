"""Rates, time zones and joins. Every bar here is made with a torque of 1000 N*m a radian."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nptdms import ChannelObject, TdmsWriter

from labdata.errors import InputError
from tests.ingest.reader_support import bar_test, ratios

START = np.datetime64("2026-03-02T07:00:00")


def write_tdms(folder, *channels):
    with TdmsWriter(folder / "log.tdms") as writer:
        writer.write_segment([ChannelObject(*channel) for channel in channels])


def waveform(name, step, start=0.0, group="g", seconds=20):
    """A ramp of 5 N*m a second, as one of the two channels sees it."""
    unit, slope = {"Torque": ("N*m", 5.0), "Angle": ("rad", 0.005)}[name]
    began = START + np.timedelta64(round(start * 1000), "ms")
    stated = {"unit_string": unit, "wf_increment": step, "wf_start_time": began}
    return group, name, slope * np.arange(start, seconds, step), stated


def write_csv(path, header, *columns):
    rows = range(max(map(len, columns)))
    lines = (",".join(str(c[row]) if row < len(c) else "" for c in columns) for row in rows)
    path.write_text("\n".join([header, *lines, ""]), encoding="utf-8")


@settings(max_examples=12, derandomize=True, deadline=None)
@given(*[st.sampled_from([0.02, 0.1, 0.125, 0.5])] * 2, st.sampled_from([0.0, 3.0]))
def test_tdms_channels_are_matched_by_their_own_times(tmp_path_factory, one, other, late):
    folder = tmp_path_factory.mktemp("rates")
    write_tdms(folder, waveform("Torque", one), waveform("Angle", other, late))
    curves = bar_test(folder, 'files = ["log.tdms"]').curves
    both = np.isfinite(curves.torque + curves.twist["bar"])
    slopes = np.diff(curves.torque[both]) / np.diff(curves.twist["bar"][both])
    assert slopes == pytest.approx(1e6)


def test_groups_that_start_apart_share_one_nominal_time(tmp_path):
    write_tdms(tmp_path, waveform("Torque", 0.1), waveform("Angle", 0.5, 4.0, "slow"))
    record = bar_test(tmp_path, 'files = ["log.tdms"]\njoin = "time"\ntime = "Nominal time"')
    assert record.curves.torque[-1] == pytest.approx(5000 * 19.5)


def test_channels_of_unequal_length_and_no_rate_are_not_paired_unasked(tmp_path):
    torque = "g", "Torque", np.arange(200.0), {"unit_string": "N*m"}
    write_tdms(tmp_path, torque, ("g", "Angle", np.arange(160.0) / 1000, {"unit_string": "rad"}))
    with pytest.raises(InputError, match=r'Torque: 200, Angle: 160.*join = "row"'):
        bar_test(tmp_path, 'files = ["log.tdms"]')
    assert ratios(bar_test(tmp_path, 'files = ["log.tdms"]\njoin = "row"')) == pytest.approx(1000)


FAST, SLOW = np.arange(0, 20, 0.25), np.arange(0, 20, 0.5)


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("Time (s),Torque (N*m),Time (s),Angle (rad)", (FAST, 5 * FAST, SLOW, SLOW / 200)),
        (
            "Time 1 - default rate (s),Time 2 - slow rate (s),Angle (rad),Torque (N*m)",
            (FAST, SLOW, SLOW / 200, 5 * FAST),
        ),
        # Two buffers of one size.
        (
            "t1 (s),Torque (N*m),t2 (ms),Angle (rad)",
            (FAST[:40], 5 * FAST[:40], 1000 * SLOW, SLOW / 200),
        ),
        # No second clock.
        ("Time (s),Torque (N*m),Hold time (s),Angle (rad)", (SLOW, 5 * SLOW, 3 * SLOW, SLOW / 200)),
        (
            "Time (s),Torque (N*m),Elapsed time (s),Angle (rad)",
            (SLOW + 90, 5 * SLOW, SLOW[:30], SLOW[:30] / 200),
        ),
    ],
)
def test_a_table_with_a_clock_for_each_rate(tmp_path, header, columns):
    write_csv(tmp_path / "log.csv", header, *columns)
    assert ratios(bar_test(tmp_path, 'files = ["log.csv"]')) == pytest.approx(1000)


@pytest.mark.parametrize("stamps", ["No", "One"])
def test_lvm_channels_at_two_rates(tmp_path, stamps):
    head = (
        f"LabVIEW Measurement,\nSeparator,Comma\nX_Columns,{stamps}\n***End_of_Header***\n"
        "Channels,2\nSamples,80,40\nY_Unit_Label,N*m,rad\nX0,0,0\nDelta_X,0.25,0.5\n"
        "***End_of_Header***\nX_Value,Torque,Angle,Comment"
    )
    write_csv(tmp_path / "log.lvm", head, FAST if stamps == "One" else [], 5 * FAST, SLOW / 200)
    assert ratios(bar_test(tmp_path, 'files = ["log.lvm"]')) == pytest.approx(1000)


def journal_and_logger(folder, zone=""):
    """A journal two hours ahead of UTC, and a load that grows with the square of time."""
    minutes = np.arange(301)
    times = START + minutes * np.timedelta64(60, "s")
    torque = "g", "Torque", minutes**2 / 1000, {"unit_string": "N*m"}
    write_tdms(folder, ("g", "Time", times), torque)
    wall = [f"{time + np.timedelta64(2, 'h')}{zone}" for time in times[::30]]
    write_csv(folder / "dials.csv", "Time,Angle (rad)", wall, minutes[::30] ** 2 / 1e6)


def joined_at(offset):
    given = f', time_offset = "{offset}"' if offset else ""
    return f'files = ["dials.csv", {{ path = "log.tdms"{given} }}]\njoin = "time"'


def test_utc_is_not_joined_to_the_wall_clock_without_an_offset(tmp_path):
    journal_and_logger(tmp_path)
    with pytest.raises(InputError, match=r'log\.tdms keeps its times in UTC.*time_offset = "2 h"'):
        bar_test(tmp_path, joined_at(None))
    record = bar_test(tmp_path, joined_at("2 h"))
    assert ratios(record) == pytest.approx(1000) and not record.warnings
    lost, unused = bar_test(tmp_path, joined_at("0 h")).warnings
    assert "4 of the 11 rows of dials.csv" in lost and "stage 8, 9, 10, 11" in lost
    assert "of the 301 rows of log.tdms" in unused


def test_a_journal_that_names_its_zone_needs_no_offset(tmp_path):
    journal_and_logger(tmp_path, "+02:00")
    assert ratios(bar_test(tmp_path, joined_at(None))) == pytest.approx(1000)


def test_a_join_by_stage_names_the_stages_that_either_file_loses(tmp_path):
    one, other = np.array([0, 1, 2, 3, 9]), np.arange(7)
    write_csv(tmp_path / "a.csv", "Stage,Torque (N*m)", one, one)
    write_csv(tmp_path / "b.csv", "Stage,Angle (rad)", other, other / 1000)
    first, second = bar_test(tmp_path, 'files = ["a.csv", "b.csv"]').warnings
    assert first.endswith("stage 9.") and second.endswith("stage 4, 5, 6.")


def test_nothing_is_interpolated_across_a_pause_in_which_the_load_moved(tmp_path):
    logged, read = np.r_[0:101, 400:501], np.array([0, 50, 100, 250, 400, 500])
    write_csv(tmp_path / "a.csv", "Time (s),Torque (N*m)", logged, logged**2 / 1000)
    write_csv(tmp_path / "b.csv", "Time (s),Angle (rad)", read, read**2 / 1e6)
    record = bar_test(tmp_path, 'files = ["a.csv", "b.csv"]\njoin = "time"')
    assert ratios(record) == pytest.approx(1000)
    assert record.warnings[0].endswith("stage 4.")


def ragged(folder, short):
    rows = (f"{100 * row},{row if row < short else ''}\n" for row in range(200))
    (folder / "log.csv").write_text("Torque (Nm),Angle (rad)\n" + "".join(rows), encoding="utf-8")
    return 'files = ["log.csv"]\n'


def test_a_column_that_is_just_a_fifth_as_long_may_have_another_rate(tmp_path):
    with pytest.raises(InputError, match="Torque: 200, Angle: 40"):
        bar_test(tmp_path, ragged(tmp_path, 40))
    assert ratios(bar_test(tmp_path, ragged(tmp_path, 40) + 'join = "row"')) == pytest.approx(100)
    assert "different rates" in bar_test(tmp_path, ragged(tmp_path, 160)).warnings[0]


def test_a_column_of_dates_is_no_channel(tmp_path):
    rows = "".join(f"{month},2024-0{month}-01\n" for month in range(1, 6))
    (tmp_path / "log.csv").write_text("Torque (Nm),Angle\n" + rows, encoding="utf-8")
    with pytest.raises(InputError, match="holds dates or times"):
        bar_test(tmp_path, 'files = ["log.csv"]')
