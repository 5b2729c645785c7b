"""Shorthands for the tests of the file readers."""

import zipfile

import numpy as np

from ingest.campaign.storing import read_test
from ingest.reading import read_file
from ingest.tables import Hints
from labdata.sheet import parse_sheet


def columns_of(table):
    """Each column's values by position, and last the line numbers."""
    columns = [[] for _ in range(len(table.columns) + 1)]
    for batch in table.batches():
        for values, array in zip(columns, batch.columns, strict=True):
            values += array.to_pylist()
    return columns


def values_of(table):
    """Each column's values, under "name [unit]" or the bare name."""
    names = [f"{c.name} [{c.unit}]" if c.unit else c.name for c in table.columns]
    return dict(zip(names, columns_of(table), strict=False))


def read_text(folder, text, codec="utf-8", **hints):
    """The contents of a file with this text."""
    path = folder / "readings.csv"
    path.write_bytes(text.encode(codec))
    return read_file(path, Hints(**hints))


def only_table(folder, text, codec="utf-8", **hints):
    (table,) = read_text(folder, text, codec, **hints).tables
    return table


def bar_test(folder, readings, torque="Torque", angle="Angle", more=""):
    """The record of a metre of bar whose [readings] are these lines."""
    text = (
        'id = "T"\nsection = { shape = "circle", diameter = "20 mm" }\n'
        f'material = {{ shear_modulus = "80 GPa" }}\ntorque = {{ channel = "{torque}" }}\n'
        f'twist = [{{ name = "bar", angle = "{angle}", length = "1 m" }}]\n'
        f"[readings]\n{readings}\n{more}"
    )
    draft = folder / "draft"
    draft.mkdir(exist_ok=True)
    return read_test(parse_sheet(text, folder / "T.toml"), draft)


def ratios(record):
    """Torque in N*m over twist in rad, at each stage that has both."""
    torque, twist = record.curves.torque, record.curves.twist["bar"]
    loaded = np.isfinite(torque + twist) & (twist != 0)
    assert loaded.sum() > 1
    return torque[loaded] / twist[loaded] / 1000


def ods(folder, rows):
    """A workbook of one sheet, B1, whose rows are given as their attributes and their cells."""
    body = "".join(f"<table:table-row {own}>{cells}</table:table-row>" for own, cells in rows)
    with zipfile.ZipFile(folder / "book.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="B1">{body}</table:table>')
    return folder / "book.ods"
