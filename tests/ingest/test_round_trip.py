"""Tables written in a drawn dialect come back as the numbers that were drawn."""

import csv
import io
from decimal import Decimal

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from labdata.errors import InputError
from tests.ingest.reader_support import columns_of, read_text

WESTERN = [("Prüfkraft", "kN"), ("Dehnung", "µm/m"), ("Temp", "°C"), ("D1", "mm"), ("M", "kN*m")]
CYRILLIC = [("Сила", "кН"), ("Прогин", "мм"), ("Кут", "град"), ("І1", "мкм"), ("Момент", "кН·м")]
POLISH = [("Siła", "kN"), ("Ugięcie", "mm"), ("Kąt", "°"), ("Czas", "s"), ("D1", "µm")]
ALPHABETS = [(WESTERN, "cp1252"), (CYRILLIC, "cp1251"), (POLISH, "cp1250")]
PREAMBLES = [[], [["Beam R1"], []], [["Operator", "AB"], ["Arm", "500", "mm"]], [["# Rig 2"]]]
MARKS = [(".", ""), (",", ""), (".", ","), (",", "."), (",", "\u00a0"), (".", "'")]


@st.composite
def files(draw):
    channels, page = draw(st.sampled_from(ALPHABETS))
    channels = channels[: draw(st.integers(2, 5))]
    mark, grouping = draw(st.sampled_from(MARKS))
    places = [draw(st.integers(0, 4)) for _ in channels]
    digits = st.integers(-9_999_999, 9_999_999)
    rows = [
        [Decimal(draw(digits)).scaleb(-count) for count in places]
        for _ in range(draw(st.integers(1, 8)))
    ]
    for row in rows[1:]:
        if draw(st.integers(0, 5)) == 0:
            row[draw(st.integers(0, len(row) - 1))] = None
    signs, absent = str.maketrans({".": mark, ",": grouping}), draw(st.sampled_from(["", "n/a"]))
    cells = [[absent if v is None else f"{v:,f}".translate(signs) for v in row] for row in rows]
    style = draw(st.sampled_from(["{} ({})", "{} [{}]", "{}, {}", None]))
    header = [[style.format(*each) for each in channels]] if style else zip(*channels, strict=True)
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=draw(st.sampled_from(",;\t|")),
        lineterminator=draw(st.sampled_from(["\n", "\r\n", "\r"])),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    ).writerows([*draw(st.sampled_from(PREAMBLES)), *header, *cells])
    codec = draw(st.sampled_from([page, "utf-8", "utf-8-sig", "utf-16"]))
    columns = [[v if v is None else float(v) for v in column] for column in zip(*rows, strict=True)]
    return text.getvalue(), codec, mark, channels, columns


@settings(max_examples=300)
@given(files())
def test_with_the_decimal_mark_named_every_dialect_comes_back(tmp_path_factory, file):
    text, codec, mark, channels, columns = file
    (table,) = read_text(tmp_path_factory.getbasetemp(), text, codec, decimal=mark).tables
    assert [(column.name, column.unit) for column in table.columns] == channels
    assert columns_of(table)[:-1] == columns
    assert table.faults == []


@settings(max_examples=300)
@given(files())
def test_without_hints_no_number_is_wrong_in_silence(tmp_path_factory, file):
    text, codec, mark, _, columns = file
    # Between unquoted commas, 1.000 is byte for byte an ordinary CSV file's one, not a thousand.
    assume(mark == "." or "," not in text.splitlines()[-1] or any(sign in text for sign in '";\t|'))
    try:
        (table,) = read_text(tmp_path_factory.getbasetemp(), text, codec).tables
    except InputError as error:
        assert "decimal =" in error.cause
    else:
        assert columns_of(table)[:-1] == columns or "decimal =" in table.warnings[0]
