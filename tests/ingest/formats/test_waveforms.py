"""The time that TDMS and LVM files give as a start and a step."""

import numpy as np
import pytest
from nptdms import ChannelObject, TdmsWriter

from ingest import limits
from ingest.channels import by_role
from ingest.formats.text import file, streaming
from ingest.reading import read_file
from tests.ingest.reader_support import only_table, values_of

TIME = "Nominal time [s]"
WAVEFORM = {"wf_start_offset": 2.0, "wf_increment": 0.25, "wf_samples": 3}


def recording(folder, channels):
    """The table of channels with these properties, each written in two blocks of three."""
    with TdmsWriter(folder / "test.tdms") as writer:
        for block in np.arange(6.0).reshape(2, 3):
            objects = [ChannelObject("Rig", name, block, own) for name, own in channels.items()]
            writer.write_segment(objects)
    return read_file(folder / "test.tdms").tables[0]


def test_tdms_time_runs_on_across_blocks_and_batches(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "BATCH_CELLS", 12)
    assert values_of(recording(tmp_path, {"Load": WAVEFORM, "D1": WAVEFORM})) == {
        "Load": [0, 1, 2, 3, 4, 5],
        "D1": [0, 1, 2, 3, 4, 5],
        TIME: [2, 2.25, 2.5, 2.75, 3, 3.25],
    }


def test_a_join_by_time_does_not_take_the_nominal_time_unasked(tmp_path):
    table = recording(tmp_path, {"Load": WAVEFORM})
    assert TIME in values_of(table)
    assert by_role(table, "time") is None


@pytest.mark.parametrize(
    "stated",
    [
        {"wf_increment": 1.0},
        {"wf_increment": 0.0},
        {"wf_increment": float("inf")},
        {"wf_increment": "0.25"},
        {"wf_samples": 1},
        {"wf_xname": "Frequency"},
        {"wf_xunit_string": "ms"},
    ],
)
def test_tdms_gets_no_time_from_a_step_that_is_no_sampling_interval(tmp_path, stated):
    assert list(values_of(recording(tmp_path, {"Load": WAVEFORM | stated}))) == ["Load"]


@pytest.mark.parametrize("other", [{"D1": {}}, {"Time": WAVEFORM}])
def test_tdms_gets_no_time_if_a_channel_has_no_step_or_one_records_it(tmp_path, other):
    assert list(values_of(recording(tmp_path, {"Load": WAVEFORM} | other))) == ["Load", *other]


def segment(loads, start="0", step="0.25", names="Load\tD1", **stated):
    keys = {"Samples": len(loads), "X_Dimension": "Time", "X0": start, "Delta_X": step} | stated
    # A pair gives the two channels a value each.
    pairs = {key: own if isinstance(own, tuple) else (own, own) for key, own in keys.items()}
    return [
        "\t",
        "Channels\t2",
        *(f"{key}\t{one}\t{two}\t" for key, (one, two) in pairs.items()),
        "***End_of_Header***",
        f"X_Value\t{names}\tComment",
        *(f"\t{load}\t{-load}" for load in loads),
    ]


def measurement(folder, lines, mark="."):
    head = ["LabVIEW Measurement\t", "Separator\tTab", "Decimal_Separator\t.", "X_Columns\tNo"]
    text = "\n".join([*head, "***End_of_Header***", *lines, ""])
    return only_table(folder, text.replace(".", mark))


@pytest.mark.parametrize("mark", ".,")
def test_lvm_time_is_counted_from_each_segments_start(tmp_path, mark):
    lines = segment([1, 2, 3], "2.000") + segment([4, 5], "1.0E+1", "1.250")
    values = values_of(measurement(tmp_path, lines, mark))
    assert (values["Load"], values[TIME]) == ([1, 2, 3, 4, 5], [2, 2.25, 2.5, 10, 11.25])


def test_lvm_time_is_empty_where_a_segment_starts_at_zero_again(tmp_path):
    table = measurement(tmp_path, segment([1, 2]) + segment([3, 4]))
    values = values_of(table)
    assert (values["Load"], values[TIME]) == ([1, 2, 3, 4], [0, 0.25, None, None])
    assert "empty in 1 segment(s), first under line 21" in table.warnings[-1]


def test_lvm_time_of_a_file_that_streams(tmp_path, monkeypatch):
    for name, size in {"HEAD": 1024, "CHUNK": 2048, "SEARCHED_WHOLE": 0}.items():
        monkeypatch.setattr(file, name, size)
    monkeypatch.setattr(streaming, "_SMALLEST", 200)
    table = measurement(tmp_path, segment(range(900)) + segment(range(900), "1000"))
    expected = [start + index / 4 for start in (0, 1000) for index in range(900)]
    assert len(list(table.batches())) > 2
    assert values_of(table)[TIME] == expected


@pytest.mark.parametrize(
    "stated",
    [
        {"step": "1.000000"},
        {"Samples": 1},
        {"X_Dimension": "Frequency"},
        {"X_Unit_Label": "ms"},
        {"names": "Load\tTime"},
    ],
)
def test_lvm_gets_no_time_from_a_step_that_is_no_common_sampling_interval(tmp_path, stated):
    values = values_of(measurement(tmp_path, segment([1, 2, 3], **stated)))
    assert values["Load"] == [1, 2, 3]
    assert TIME not in values


def test_lvm_channels_named_by_numbers(tmp_path):
    values = values_of(measurement(tmp_path, segment([5, 6, 7], names="101\t102")))
    assert (values["101"], values["102"]) == ([5, 6, 7], [-5, -6, -7])
