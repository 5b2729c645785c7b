"""MATLAB files, Parquet and archives. Other libraries write them, from the values expected."""

import bz2
import datetime as dt
import decimal
import gc
import gzip
import lzma
import struct
import tempfile
import zipfile
import zlib

import h5py
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from ingest import limits
from ingest.formats.text import file
from ingest.reading import read_file
from ingest.summary import summarise
from ingest.tables import Hints
from labdata.errors import InputError
from tests.ingest.reader_support import bar_test, ratios, values_of

TABLE = b"Torque (N*m),Angle (rad)\n0,0\n1,0.001\n2,0.002\n"


def mat(folder, variables, hints=None, **options):
    scipy.io.savemat(folder / "log.mat", variables, **options)
    return read_file(folder / "log.mat", Hints(**hints or {}))


@pytest.mark.parametrize("options", [{}, {"do_compression": True}, {"format": "4"}])
def test_each_length_of_vectors_is_a_table(tmp_path, options):
    variables = {"load_kN": [1.5, np.nan, 3], "arm": 500, "who": "B1", "t": [0.0, 1]}
    variables["dials"] = np.int16([[1, 4], [2, 5], [3, 6]])
    contents = mat(tmp_path, variables, **options)
    assert [values_of(table) for table in contents.tables] == [
        {"load [kN]": [1.5, None, 3], "dials_1": [1, 2, 3], "dials_2": [4, 5, 6]},
        {"t": [0, 1]},
    ]
    assert contents.warnings == []


def test_structures_give_names_and_units_and_the_rest_is_named(tmp_path):
    variables = {
        "Channel_1_Data": [1.0, 2],
        "Channel_1_Header": {"SignalName": "Load", "Unit": "kN"},
        "rig": {"angle": {"data": [3.0, 4], "unit": "°"}, "D1": [5, 6]},
        "spectrum": [1j, 2],
    }
    contents = mat(tmp_path, variables)
    assert [(c.name, c.unit, c.label) for c in contents.tables[0].columns] == [
        ("Load", "kN", "Channel_1_Data"),
        ("angle", "°", "rig.angle.data"),
        ("D1", None, "rig.D1"),
    ]
    assert contents.warnings[0].startswith("Left out spectrum")


def test_a_wide_matrix_says_how_it_is_read(tmp_path):
    wide = {"m": np.arange(20.0).reshape(2, 10)}
    contents = mat(tmp_path, wide)
    assert len(contents.tables[0].columns) == 2 and "transpose" in contents.warnings[0]
    contents = mat(tmp_path, wide, {"transpose": False})
    assert len(contents.tables[0].columns) == 10 and not contents.warnings


def test_version_7_3(tmp_path):
    with h5py.File(tmp_path / "log.mat", "w", userblock_size=512) as root:
        root.create_group("rig").attrs["MATLAB_class"] = np.bytes_("struct")
        root["rig/dials"] = [[1.0, 2, 3], [4, 5, 6]]  # HDF5 has MATLAB's axes the other way round
        root["when"] = np.uint32([[1, 2, 3]])
        root["when"].attrs["MATLAB_object_decode"] = 3
    with (tmp_path / "log.mat").open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    contents = read_file(tmp_path / "log.mat")
    assert values_of(contents.tables[0]) == {"dials_1": [1, 2, 3], "dials_2": [4, 5, 6]}
    assert contents.warnings[0].startswith("Left out when")


def test_a_mat_file_is_refused_by_its_stated_size(tmp_path):
    packed = zlib.compress(struct.pack("<II", 14, 2**31) + bytes(1000))
    start = b"MATLAB 5.0".ljust(124) + b"\0\1IM" + struct.pack("<II", 15, len(packed))
    (tmp_path / "a.mat").write_bytes(start + packed)
    with pytest.raises(InputError, match="unpacks to more than 32 MB"):
        read_file(tmp_path / "a.mat")


def test_parquet_of_every_type(tmp_path):
    noon = dt.datetime(1970, 1, 2, 12)
    table = pa.table(
        {
            "Load (kN)": pa.array([1.5, None], pa.float32()),
            "D1": [1, -9999],
            "exact": [decimal.Decimal("0.25"), None],
            "at": pa.array([noon, None], pa.timestamp("ns", "UTC")),
            "day": [noon.date(), None],
            "clock": [noon.time(), None],
            "held": [dt.timedelta(minutes=1), None],
            "Note": pa.array(["crack", None]).dictionary_encode(),
            "spectrum": [[1], [2]],
        }
    )
    schema = table.schema.set(1, table.schema.field(1).with_metadata({"unit": "µm"}))
    pq.write_table(table.cast(schema), tmp_path / "a")
    contents = read_file(tmp_path / "a", Hints(missing=("-9999",)))
    firsts = {"Load [kN]": 1.5, "D1 [µm]": 1, "exact": 0.25, "at": 129600, "day": 86400}
    firsts |= {"clock": 43200, "held [s]": 60, "Note": "crack"}
    assert values_of(contents.tables[0]) == {name: [own, None] for name, own in firsts.items()}
    assert contents.tables[0].columns[3].utc and "spectrum" in contents.warnings[0]


def test_parquet_past_its_limits(tmp_path, monkeypatch):
    text = pa.DictionaryArray.from_arrays(np.zeros(5000, "i4"), ["x" * 10**6])
    pq.write_table(pa.table({"a": np.zeros(5000), "b": text}), tmp_path / "a", store_schema=False)
    with pytest.raises(InputError, match="unpacks to more than"):
        summarise(tmp_path / "a")
    monkeypatch.setattr(limits, "PARQUET_CELLS", 9999)
    with pytest.raises(InputError, match="5000 rows of 2 columns"):
        read_file(tmp_path / "a")


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_a_packed_table_makes_a_test(tmp_path, pack):
    (tmp_path / "log.csv.z").write_bytes(pack(TABLE))
    assert ratios(bar_test(tmp_path, 'files = ["log.csv.z"]')) == pytest.approx(1000)


def test_a_long_table_streams_from_a_zip_and_leaves_no_file_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(file, "HEAD", 1024)
    members = {"../B1.csv": TABLE + b"3,4\n" * 5000, "__MACOSX/._B1.csv": b"\0", "empty/": b""}
    (table,) = read_file(zipped(tmp_path / "a.zip", members)).tables
    gc.collect()
    assert table.name == "B1" and sum(values_of(table)["Torque [N*m]"]) == 15003
    del table
    assert [path.name for path in tmp_path.iterdir()] == ["a.zip"]


def test_one_of_several_files_is_named_by_sheet(tmp_path):
    path = zipped(tmp_path / "a.zip", {"x/B1.csv": TABLE, "x/B2.csv": b"words"})
    with pytest.raises(InputError, match=r"holds 2 files.*x/B1\.csv, x/B2\.csv"):
        read_file(path)
    assert read_file(path, Hints(sheet="x/B1.csv")).tables[0].name == "B1"
    with pytest.raises(InputError, match=r"a\.zip: x/B2\.csv: holds no rows"):
        read_file(path, Hints(sheet="x/B2.csv"))


def test_archives_that_are_refused_do_not_reach_the_readers(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_FREELY", 1000)
    much = b"0\n" * 10**5
    (tmp_path / "a.gz").write_bytes(gzip.compress(much))
    (tmp_path / "b.gz").write_bytes(gzip.compress(much) + gzip.compress(TABLE))
    for path in tmp_path / "a.gz", tmp_path / "b.gz", zipped(tmp_path / "a.zip", {"a": much}):
        with pytest.raises(InputError, match="unpacks to more than"):
            read_file(path)
    with pytest.raises(InputError, match="within an archive"):
        read_file(zipped(tmp_path / "a.zip", {"a.gz": gzip.compress(TABLE)}))


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    scipy.io.savemat(folder / "a.mat", {"s": {"a": [1.0, 2], "b": "kN"}, "m": np.eye(3)})
    pq.write_table(pa.table({"a": [1.0, 2], "b": ["x", "y"]}), folder / "a.parquet")
    (folder / "a.gz").write_bytes(gzip.compress(TABLE))
    zipped(folder / "a.zip", {"a.csv": TABLE})
    return folder, [path.read_bytes() for path in sorted(folder.iterdir())]


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.integers(0, 3), st.floats(0, 1, exclude_max=True), st.binary(max_size=2))
def test_a_damaged_file_is_read_or_refused(samples, which, share, damage):
    folder, data = samples[0], samples[1][which]
    at = int(share * len(data))
    (folder / "damaged").write_bytes(data[:at] + damage + data[at + len(damage) :] * bool(damage))
    try:
        assert summarise(folder / "damaged")["tables"]
    except InputError as error:
        assert error.file.endswith("damaged") and error.cause


def test_a_matrix_takes_the_names_that_importdata_keeps_beside_it(tmp_path):
    names = np.array(["Load (kN)", "D1 (mm)"], dtype=object)
    imported = {"data": [[0, 0.5], [1, 0.7], [2, 0.9]], "colheaders": names}
    scipy.io.savemat(tmp_path / "a.mat", {"A": imported})
    (table,) = read_file(tmp_path / "a.mat").tables
    assert values_of(table) == {"Load [kN]": [0, 1, 2], "D1 [mm]": [0.5, 0.7, 0.9]}


def test_a_note_and_a_photograph_beside_the_one_table(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for name in ("README.txt", "B1/log.csv", "B1/crack.jpg"):
            archive.writestr(name, "Load\n1\n2\n" if name.endswith("csv") else "B1")
    assert values_of(read_file(tmp_path / "a.zip").tables[0]) == {"Load": [1, 2]}
