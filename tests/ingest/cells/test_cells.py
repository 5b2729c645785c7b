"""Labels, numbers, times and encodings. The expected values are spelt out by hand."""

from datetime import UTC, datetime

import pytest

from ingest.cells import decode, split_label, tidy
from labdata.errors import InputError
from tests.ingest.reader_support import only_table, read_text, values_of


@pytest.mark.parametrize(
    ("label", "name", "unit"),
    [
        ("Moment (kN*m)", "Moment", "kN*m"),
        ("P, кН", "P", "кН"),
        ("M, кН·м", "M", "кН·м"),
        ("Load [kN]", "Load", "kN"),
        ("LOAD (KN)", "LOAD", "KN"),
        ("Load（kN）", "Load", "kN"),
        ("F / kN", "F", "kN"),
        ("Kraft in kN", "Kraft", "kN"),
        ("Load kN", "Load", "kN"),
        ("force_N", "force", "N"),
        ("torque_kN_m", "torque", "kN*m"),
        ("time_s", "time", "s"),
        ("D1 (0.01 mm)", "D1", "0.01 mm"),
        ("Strain (top) (µm/m)", "Strain (top)", "µm/m"),
        ("Stress, N/mm²", "Stress", "N/mm²"),
    ],
)
def test_a_label_gives_name_and_unit(label, name, unit):
    assert split_label(tidy(label)) == (name, unit)


@pytest.mark.parametrize(
    "name",
    [
        *("D1", "B_2", "lira", "Strain 1", "IWA_M", "dial_m", "LVDT_N", "Gauge (A)", "Dial A"),
        *("D1 (left)", "Datum/Uhrzeit", "N/A", "D[1]", "D1, D2", "Dial, A"),
    ],
)
def test_a_name_without_a_unit_stays_whole(name):
    assert split_label(name) == (name, None)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a;b\n1,250;2\n2,500;3\n", [1.25, 2.5]),
        ("a,b\n1.250,2\n2.500,3\n", [1.25, 2.5]),
        ('a,b\n"1,250",0.5\n"2,500",1\n', [1250, 2500]),
        ('a,b\n"1,250","0,5"\n"2,500",1\n', [1.25, 2.5]),
        ("a;b\n990;0,5\n1.010;1\n", [990, 1010]),
        ("a;b\n1.234,5;0\n2.000;1\n", [1234.5, 2000]),
        ("a;b\n1\u00a0234,5;0\n−2\u202f000;1\n", [1234.5, -2000]),
        ("a;b\n1'234.5;0\n+1.5E-3;1\n", [1234.5, 0.0015]),
        ("a\n0,5\n1,5\n2\n", [0.5, 1.5, 2]),
        ("a,b\n0,5\n1,5\n", [0, 1]),
        ("a,b\n１２.５,1\n", [12.5]),
    ],
)
def test_decimal_and_thousands_marks(tmp_path, text, values):
    table = only_table(tmp_path, text)
    assert (values_of(table)["a"], table.warnings) == (values, [])


@pytest.mark.parametrize("text", ["a\tb\n1,250\t2\n", 'a,b\n"1,250",2\n'])
def test_an_ambiguous_number_is_refused_until_the_mark_is_named(tmp_path, text):
    with pytest.raises(InputError, match=r'line 2: "1,250".*decimal = ","'):
        read_text(tmp_path, text)
    assert values_of(only_table(tmp_path, text, decimal=","))["a"] == [1.25]
    assert values_of(only_table(tmp_path, text, decimal="."))["a"] == [1250]


def test_a_point_among_decimal_commas_is_not_quietly_a_thousand(tmp_path):
    with pytest.raises(InputError, match=r'line 3: "1.125"'):
        read_text(tmp_path, "a;b\n0,5;1\n1.125;2\n")


def test_decimal_commas_in_a_comma_separated_file_are_refused(tmp_path):
    with pytest.raises(InputError, match="3 fields under 2 names"):
        read_text(tmp_path, "Load,D1\n0,5,10\n1,5,20\n")


def test_one_number_or_two_is_not_decided_in_silence(tmp_path):
    assert 'decimal = ","' in read_text(tmp_path, "1,5\n2,5\n").warnings[0]
    assert values_of(only_table(tmp_path, "1,5\n2,5\n", decimal=",")) == {"col0": [1.5, 2.5]}


@pytest.mark.parametrize(
    "text",
    [
        *("2024-01-31 14:05:00", "2024-01-31T15:05:00+01:00", "31.01.2024 14:05", "31/01/24 14:05"),
        *("1/31/2024 2:05:00 PM", "2024/01/31 14:05:00,000", "31 Jan 2024 14:05"),
    ],
)
def test_dates(tmp_path, text):
    table = only_table(tmp_path, f"When;a\n{text};1\n")
    assert values_of(table)["When"] == [datetime(2024, 1, 31, 14, 5, tzinfo=UTC).timestamp()]
    assert table.warnings == []


def test_an_ambiguous_date_takes_the_shorter_test_and_says_so(tmp_path):
    table = only_table(tmp_path, "When,a\n03/04/2024 10:00,1\n03/05/2024 10:00,2\n")
    first, second = values_of(table)["When"]
    assert second - first == 86400
    assert "month first" in table.warnings[0]


def test_a_clock_runs_on_past_midnight(tmp_path):
    table = only_table(tmp_path, "Time,a\n23:59:50,1\n00:00:10,2\n0:01,3\n")
    assert values_of(table)["Time"] == [86390, 86410, 86460]


@pytest.mark.parametrize(
    ("text", "codec"),
    [
        *(('arm = "5 кН" # µ °', codec) for codec in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        ('width = "100 mm"', "utf-16-le"),
        ('width = "100 mm"', "utf-16-be"),
        ('load = "5 кН"\nwidth = "100 мм"', "cp1251"),
        ('load = "5 Н"', "cp1251"),
        ("№;Навантаження, кгс;Відлік, µm;t, °C", "cp1251"),
        ('area = "5 mm²" # 3 µm, 20 °C, 1 m³', "cp1252"),
        ("Prüfkraft;Höhe;Maß;Ø", "cp1252"),
        ("Déplacement à mi-portée;Flèche", "cp1252"),
        ("Pressão;Deformações", "cp1252"),
        ("Siła;Ugięcie;Odkształcenie", "cp1250"),
        ("Čas;Síla;Průhyb", "cp1250"),
        ("試験力,変位,時間,ひずみ,ストローク", "cp932"),
    ],
)
def test_encodings(text, codec):
    assert decode(text.encode(codec), "sheet.toml") == text


def test_one_stray_byte_does_not_spoil_utf_8():
    assert decode("µm °C ".encode() + b"caf\xe9", "a.csv") == "µm °C café"


def test_a_named_encoding_is_obeyed_or_refused():
    assert decode("Сила".encode("cp866"), "a.csv", "cp866") == "Сила"
    with pytest.raises(InputError, match="line 2: this is not utf-8"):
        decode(b"a\n\xb5m", "a.csv", "utf-8")
    for name in ("klingon", "base64"):
        with pytest.raises(InputError, match="not an encoding"):
            decode(b"a", "a.csv", name)
