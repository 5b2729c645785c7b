"""Fuzz the file readers: any input must give strict JSON or an InputError.

Needs atheris (`pip install atheris`, Linux and macOS). It takes libFuzzer's options:

    python benchmarks/fuzz_readers.py -max_total_time=120

An input's last byte chooses the hints, whether the file is made to stream, whether its bytes stand
for words, and whether it is packed. The seeds are the fixtures of the tests, and a file of each
binary format made here.
"""

import bz2
import gzip
import io
import json
import lzma
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

import atheris
import h5py
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import scipy.io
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
    Hints(transpose=True),
    Hints(decimal=",", missing=("-9999", "off")),
    Hints(range="B2:D9"),
    Hints(range="A3:C", separator=";"),
    Hints(separator="space"),
    Hints(encoding="cp1251"),
]
# Random bytes seldom spell a table, so half of the inputs are read as a word a byte.
WORDS = [
    *("1", "2", "3", "0", "2.5", "1,250", "28x3", "-", "Load (kN)", "D1", "mm", "Total", "max"),
    *("10:05", "01/02/2024", '"', "Notes", "5 kN", "1°22'", "Min", "Deg", "", "", "", " ", "A"),
]
TOKENS = [word + end for word in WORDS for end in (",", ",", ",", "\n")] + ["\n", ";", "\t"]
JOURNALS = [
    'Stage,Load,"Dial, mm",,Notes\n,,1,2\n0,0,1.5,2\n1,2,28x3,3,crack\n2,4,5,6\nMean,2,3,4\n',
    "a;b;;c;d\n1;2,5;;3;4\n2;1.234,5;;5;6\n\na;b\n3;4\n",
    "Time,Load\n" + "".join(f"01/02/2024 23:{minute}:00,{minute}.5\n" for minute in range(10, 50)),
    "Deg*Min*Angle\n0*30*0°30'\n1*5*45'\n",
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


def matlab_files() -> list[bytes]:
    """One of each version: 4, 5, 7 (which is compressed) and 7.3."""
    plain = {"load_kN": np.arange(3.0), "data": np.eye(3)}
    nested = plain | {"rig": {"data": [1, 2], "unit": "mm"}, "names": np.array([*"abc"], object)}
    streams = [io.BytesIO() for _ in range(4)]
    scipy.io.savemat(streams[0], plain, format="4")
    scipy.io.savemat(streams[1], nested)
    scipy.io.savemat(streams[2], nested, do_compression=True)
    with h5py.File(streams[3], "w", userblock_size=512) as file:
        file.update(plain)
    streams[3].seek(0)
    streams[3].write(b"MATLAB 7.3".ljust(124) + b"\0\2IM")
    return [stream.getvalue() for stream in streams]


def parquet_file() -> bytes:
    stream, times = io.BytesIO(), np.arange(3).astype("datetime64[s]")
    table = pa.table({"Time": times, "Load (kN)": [0, 1.5, None], "Note": ["a", "b", "a"]})
    pq.write_table(table, stream, compression="none", store_schema=False)
    return stream.getvalue()


def zipped(content: bytes) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("B1/log.csv", content)
    return stream.getvalue()


def seeds() -> list[bytes]:
    recording = io.BytesIO()
    with TdmsWriter(recording) as writer:
        for _ in range(2):
            load = ChannelObject("Rig", "Load", np.arange(3.0), {"unit_string": "kN"})
            writer.write_segment([load, ChannelObject("Rig", "Note", ["zero"])])
    texts = [journal.encode() for journal in JOURNALS]
    fixtures = [path.read_bytes() for path in sorted(FIXTURES.iterdir())]
    packed = [pack(texts[0]) for pack in (zipped, gzip.compress, bz2.compress, lzma.compress)]
    binary = [recording.getvalue(), WORKBOOK.read(SHEET), parquet_file(), *matlab_files()]
    return [*fixtures, *texts, *packed, *binary]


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
        path.write_bytes(zipped(content) if choice & 32 else content)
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
        for choice in (0, 8, 16, 24, 32):
            (corpus / f"seed-{number}-{choice}").write_bytes(seed + bytes([choice]))
    inputs = [] if any(not word.startswith("-") for word in sys.argv[1:]) else [str(corpus)]
    atheris.Setup([*sys.argv, *inputs], lambda data: try_input(folder / "input", data))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
