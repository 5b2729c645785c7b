"""Names in any code page, and units as labs spell them. Sizes are those of NIST SP 811."""

import math

import numpy as np
import pytest
from nptdms import ChannelObject, TdmsWriter

from ingest.cells import split_label
from ingest.channels.selection import find
from ingest.reading import read_file
from labdata.errors import InputError
from labdata.sheet import parse_sheet
from labdata.units import UnitError, read_unit
from tests.ingest.reader_support import only_table, values_of


@pytest.mark.parametrize(
    ("names", "page", "wrong"),
    [
        ("Aşama,Açı", "cp1254", "cp1252"),
        ("Kayıt,Eğim", "cp1254", "cp1252"),
        ("时间,扭矩", "gbk", "cp932"),
        ("编号,压力计", "gbk", "cp1252"),
        ("時間,扭矩", "big5", "cp1252"),
        ("시간,하중", "cp949", "gb18030"),
        ("Χρόνος,Ροπή", "cp1253", "cp1251"),
        ("Forţa,Săgeata", "cp1250", "cp1252"),
        ("Jėga,Įlinkis", "cp1257", "cp1252"),
    ],
)
def test_names_in_a_code_page_and_as_they_were_once_misread(tmp_path, names, page, wrong):
    table = only_table(tmp_path, f"{names}\n1,2\n3,4\n", page)
    assert [column.name for column in table.columns] == names.split(",")
    assert find(table, names.split(",")[1].encode(page).decode(wrong), "") == 1


@pytest.mark.parametrize(
    ("label", "size"),
    [
        *(("Torque mNm", 1), ("M (kgcm)", 98.0665), ("T, kgf-cm", 98.0665), ("T oz-in", 7.061552)),
        *(("Load tonf", 9806.65), ("Load (Pounds)", 4.448222), ("Carga Kg", 9.80665)),
        *(("pres Kpa", 0.001), ("Angle (rev)", math.tau), ("Twist (rad/m)", 0.001)),
        *(("q (kN/m)", 1), ("e (µm/m)", 1e-6), ("T (kN·m)", 1e6)),
        *((label, math.pi / 180) for label in ("Angolo (gradi)", "Angle, degrés", "Ángulo grados")),
        *((label, math.pi / 180) for label in ("Kąt (stopnie)", "Hoek in graden", "Кут, градуси")),
    ],
)
def test_units_in_headers(label, size):
    assert read_unit(split_label(label)[1])[0] == pytest.approx(size, rel=1e-6)


@pytest.mark.parametrize(
    ("label", "question"),
    [
        *(("Load (ton)", "metric"), ("Load ton", "metric"), ("M (ton-m)", "metric")),
        *(("Winkel (Grad)", "gon"), ("Winkel in Grad", "gon"), ("p (mPa)", "thousandth")),
        *(("salida mA", "calibration"), ("load(v)", "calibration")),
    ],
)
def test_units_that_need_a_word_from_the_user(label, question):
    with pytest.raises(UnitError, match=question):
        read_unit(split_label(label)[1])


def test_a_stored_sheet_keeps_its_millipascals():
    text = 'id = "T"\nsection = { shape = "circle", diameter = "20 mm" }\n'
    text += 'material = { shear_modulus = "80000 mPa" }'
    assert parse_sheet(text, stored=True).material.shear_modulus == 80000
    with pytest.raises(InputError, match="thousandth"):
        parse_sheet(text)


def recording(folder, *channels):
    with TdmsWriter(folder / "a.tdms") as writer:
        writer.write_segment([ChannelObject("g", *channel) for channel in channels])
    return folder / "a.tdms"


def test_tdms_names_in_a_code_page_stay_apart(tmp_path):
    path = recording(
        tmp_path, ("AAAA", [1.0], {"unit_string": "UU"}), ("BBBB", [2.0]), ("CCCCC", [3.0])
    )
    data = path.read_bytes()
    for stand_in, word in {
        b"AAAA": "Сила",
        b"BBBB": "Угол",
        b"CCCCC": "Время",
        b"UU": "кН",
    }.items():
        data = data.replace(stand_in, word.encode("cp1251"))
    path.write_bytes(data)
    contents = read_file(path)
    assert values_of(contents.tables[0]) == {"Сила [кН]": [1], "Угол": [2], "Время": [3]}
    assert find(contents.tables[0], "\ufffd" * 5, "") == 2 and not contents.warnings


def test_raw_tdms_values_never_carry_the_scaled_unit(tmp_path):
    def scaled(name, kind):
        stated = {"unit_string": "kN", "NI_Number_Of_Scales": 1, "NI_Scale[0]_Scale_Type": kind}
        return name, np.array([2.0, 4.0]), stated

    contents = read_file(recording(tmp_path, scaled("a", "Reciprocal"), scaled("b", "Logarithmic")))
    assert values_of(contents.tables[0]) == {"a [kN]": [0.5, 0.25]}
    (warning,) = contents.warnings
    assert warning.startswith("Left out b") and "Logarithmic" in warning
