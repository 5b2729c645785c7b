"""A record as Parquet files in one folder, and back."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from labdata.files import arrays
from labdata.records import Curves, Gauge, Record, Retyped, Widths
from labdata.sheet import Sheet, parse_sheet
from labdata.store.messages import with_messages, write_messages
from model.types import Floats


def to_arrow(values: np.ndarray | Sequence[str]) -> pa.Array:
    """Numbers, flags or texts as an Arrow array, with NaN as null."""
    if not isinstance(values, np.ndarray):
        return arrays.strings(values, keep_empty=True)
    return {"b": arrays.flags, "i": arrays.integers}.get(values.dtype.kind, arrays.floats)(values)


def _floats(column: pa.ChunkedArray) -> Floats:
    return np.concatenate([np.empty(0), *map(arrays.to_floats, column.chunks)])


def _repeated(value: Any, rows: int) -> pa.Array:
    one = to_arrow([value] if isinstance(value, str) else np.array([value]))
    return one if rows == 1 else pa.repeat(one[0], rows)


def write_rows(path: Path, *groups: Mapping[str, Any]) -> None:
    """Write groups of rows one below the other; a single value is repeated down its group."""
    tables = []
    for group in groups:
        columns = {k: v for k, v in group.items() if isinstance(v, list | np.ndarray)}
        rows = len(next(iter(columns.values()))) if columns else 1
        made = {
            name: to_arrow(value) if name in columns else _repeated(value, rows)
            for name, value in group.items()
        }
        tables.append(pa.Table.from_arrays(list(made.values()), names=list(made)))
    if tables:
        table = pa.concat_tables(tables)
        several = len(table) > 1  # of one row, statistics and a dictionary only repeat it
        pq.write_table(table, path, write_statistics=several, use_dictionary=several)


def read_rows(path: Path) -> pa.Table:
    """A Parquet file's rows, with the file closed again."""
    with pq.ParquetFile(path) as file:
        return file.read(use_threads=False)


def write_record(folder: Path, record: Record, fingerprint: str) -> None:
    """Write a record's sheet, curves and widths."""
    sheet, curves = record.sheet, record.curves
    key = {"test_id": record.id, "revision": record.revision}
    about = {name: getattr(sheet, name) for name in ("series", "batch", "date", "simulated")}
    test = {
        **key,
        **about,
        "peak_torque_Nmm": curves.peak if curves else np.nan,
        "sheet_file": Path(sheet.file).name,
        "sheet": sheet.text,
        "files_json": json.dumps(record.files),
        "warnings_json": json.dumps(record.warnings),
        "fingerprint": fingerprint,
        "stored_utc": datetime.now(UTC).isoformat(timespec="seconds"),
    }
    write_rows(folder / "test.parquet", test)
    write_messages(folder, record.warnings)
    write_rows(folder / "retyped.parquet", *({**key, **vars(each)} for each in record.retyped))
    key["simulated"] = sheet.simulated
    if widths := record.widths:
        rows = {"moment_Nmm": widths.moment, "crack": widths.crack, "width_mm": widths.width}
        write_rows(folder / "widths.parquet", {**key, **rows})
    if curves is None:
        return
    points = {
        **key,
        "point": np.arange(len(curves.torque)),
        "stage": curves.stages,
        "torque_Nmm": curves.torque,
        "first_loading": curves.loading,
        "service": curves.service,
    }
    write_rows(folder / "points.parquet", {**points, "note": curves.notes})
    bases = [
        {**points, "base": b.name, "length_mm": b.length, "twist_rad": curves.twist[b.name]}
        for b in sheet.twist
    ]
    write_rows(folder / "curves.parquet", *bases)
    slips = [{**points, "channel": name, "slip_mm": slip} for name, slip in curves.slip.items()]
    write_rows(folder / "slips.parquet", *slips)
    columns = _gauge_columns(record)
    gauges = [
        {**key, "point": points["point"], "channel": name, "reading": gauge.reading}
        | {column: gauge.value if column == columns[name] else np.nan for column in _CHANGES}
        for name, gauge in curves.gauges.items()
    ]
    write_rows(folder / "gauges.parquet", *gauges)


_CHANGES = ("change_mm", "change_rad", "change_N", "change_Nmm")


def _gauge_columns(record: Record) -> dict[str, str]:
    columns = dict(zip(("length", "angle", "force", "torque"), _CHANGES, strict=True))
    return {name: columns[kind] for name, kind in record.sheet.channel_kinds().items()}


def _split(path: Path, by: str, rows: int) -> dict[str, pa.Table]:
    if not path.exists():
        return {}
    table = read_rows(path)
    return {table[by][at].as_py(): table.slice(at, rows) for at in range(0, len(table), rows)}


def read_warnings(folder: Path, warnings_json: str) -> tuple[str, ...]:
    """What the reader said of a revision's files."""
    return tuple(with_messages(folder, json.loads(warnings_json)))


def _sheet(test: Mapping[str, Any], known: Sheet | None) -> Sheet:
    if known is None or known.text != test["sheet"]:
        return parse_sheet(test["sheet"], test["sheet_file"], stored=True)
    sheet = known.model_copy()
    sheet._file = test["sheet_file"]
    return sheet


def read_record(folder: Path, known: Sheet | None = None) -> Record:
    """The record that `write_record` wrote."""
    test = read_rows(folder / "test.parquet").to_pylist()[0]
    record = Record(
        _sheet(test, known),
        warnings=read_warnings(folder, test["warnings_json"]),
        revision=test["revision"],
        files=json.loads(test["files_json"]),
    )
    sheet, curves, widths = record.sheet, None, None
    if sheet.bending and sheet.bending.widths in record.files:
        table = read_rows(folder / "widths.parquet")
        crack = table["crack"].to_pylist()
        widths = Widths(_floats(table["moment_Nmm"]), crack, _floats(table["width_mm"]))
    if test["peak_torque_Nmm"] is not None:
        points = read_rows(folder / "points.parquet")
        twist = _split(folder / "curves.parquet", "base", len(points))
        slip = _split(folder / "slips.parquet", "channel", len(points))
        gauges = _split(folder / "gauges.parquet", "channel", len(points))
        curves = Curves(
            points["stage"].to_pylist(),
            _floats(points["torque_Nmm"]),
            np.array(points["first_loading"].to_pylist(), dtype=bool),
            np.array(points["service"].to_pylist(), dtype=bool),
            {base.name: _floats(twist[base.name]["twist_rad"]) for base in sheet.twist},
            {s.channel: _floats(slip[s.channel]["slip_mm"]) for s in sheet.slip},
            {
                name: Gauge(_floats(gauges[name]["reading"]), _floats(gauges[name][column]))
                for name, column in _gauge_columns(record).items()
            },
            points["note"].to_pylist(),
            test["peak_torque_Nmm"],
        )
    again = folder / "retyped.parquet"
    names = [field.name for field in fields(Retyped)]
    rows = read_rows(again).select(names).to_pylist() if again.exists() else []
    return replace(record, curves=curves, widths=widths, retyped=tuple(Retyped(**r) for r in rows))
