"""Fuzz the file readers: any input must give strict JSON or an InputError.

Needs atheris (`pip install atheris`, Linux and macOS). It takes libFuzzer's options:

    python benchmarks/fuzz_readers.py -max_total_time=120

An input's last byte chooses the hints, whether the file is made to stream, and whether its bytes
stand for words. The seeds are the fixtures of the tests, and a TDMS file and a workbook made here.
"""

import io
import json
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

import atheris
import numpy as np
import xlsxwriter
from nptdms import ChannelObject, TdmsWriter

with atheris.instrument_imports(include=["ingest"]):
    from ingest.formats.text import file, streaming
    from ingest.summary import summarise
    from ingest.tables import Hints
    from labdata.errors import InputError

FIXTURES = Path(__file__).parents[1] / "tests" / "fixtures" / "files"
SHEET = "xl/worksheets/sheet1.xml"
HINTS = [
    Hints(),
    Hints(),
    Hints(),
    Hints(decimal=",", missing=("-9999", "off")),
    Hints(range="B2:D9"),
    Hints(range="A3:C", separator=";"),
    Hints(separator="space"),
    Hints(encoding="cp1251"),
]
# Random bytes seldom spell a table, so half of the inputs are read as a word a byte.
WORDS = [
    *("1", "2", "3", "0", "2.5", "1,250", "28x3", "-", "Load (kN)", "D1", "mm", "Total", "max"),
    *("10:05", "01/02/2024", '"', "Notes", "5 kN", "", "", "", " ", "A"),
]
TOKENS = [word + end for word in WORDS for end in (",", ",", ",", "\n")] + ["\n", ";", "\t"]
JOURNALS = [
    'Stage,Load,"Dial, mm",,Notes\n,,1,2\n0,0,1.5,2\n1,2,28x3,3,crack\n2,4,5,6\nMean,2,3,4\n',
    "a;b;;c;d\n1;2,5;;3;4\n2;1.234,5;;5;6\n\na;b\n3;4\n",
    "Time,Load\n" + "".join(f"01/02/2024 23:{minute}:00,{minute}.5\n" for minute in range(10, 50)),
    "t F\ns N\n" + "".join(f"{index} {index}.5\n" for index in range(60)),
]


def workbook() -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.merge_range("B1:C1", "Dials, mm")
        sheet.merge_range("A3:A4", 5)
        for line, row in enumerate([["D1", "D2"], [1, 2.5], [3, "4,5"]], 1):
            sheet.write_row(line, 1, row)
    return stream.getvalue()


WORKBOOK = zipfile.ZipFile(io.BytesIO(workbook()))


def seeds() -> list[bytes]:
    recording = io.BytesIO()
    with TdmsWriter(recording) as writer:
        for _ in range(2):
            load = ChannelObject("Rig", "Load", np.arange(3.0), {"unit_string": "kN"})
            writer.write_segment([load, ChannelObject("Rig", "Note", ["zero"])])
    texts = [journal.encode() for journal in JOURNALS]
    fixtures = [path.read_bytes() for path in sorted(FIXTURES.iterdir())]
    return [*fixtures, *texts, recording.getvalue(), WORKBOOK.read(SHEET)]


def try_input(path: Path, data: bytes) -> None:
    content, choice = data[:-1], data[-1] if data else 0
    if choice & 16:
        content = "".join(TOKENS[byte % len(TOKENS)] for byte in content[:300]).encode()
    if b"<worksheet" in content:
        # A mutated archive only ever fails its checksum, so the sheet is mutated and then zipped.
        with zipfile.ZipFile(path, "w") as archive:
            for name in WORKBOOK.namelist():
                archive.writestr(name, content if name == SHEET else WORKBOOK.read(name))
    else:
        path.write_bytes(content)
    small = choice & 8
    file.HEAD, file.CHUNK, file.SEARCHED_WHOLE = (160, 100, 0) if small else (1 << 16,) * 3
    streaming._SMALLEST = 30
    try:
        json.dumps(summarise(path, HINTS[choice % 8]), allow_nan=False)
    except InputError as error:
        assert error.cause


def main() -> None:
    folder = Path(tempfile.gettempdir()) / "torsionlab-fuzz"
    corpus = folder / "corpus"
    shutil.rmtree(corpus, ignore_errors=True)
    corpus.mkdir(parents=True)
    for number, seed in enumerate(seeds()):
        for choice in (0, 8, 16, 24):
            (corpus / f"seed-{number}-{choice}").write_bytes(seed + bytes([choice]))
    inputs = [] if any(not word.startswith("-") for word in sys.argv[1:]) else [str(corpus)]
    atheris.Setup([*sys.argv, *inputs], lambda data: try_input(folder / "input", data))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
