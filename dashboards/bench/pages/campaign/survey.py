"""Each test as one row of plain data, for the list."""

import math
import time
from pathlib import Path
from typing import Any

import numpy as np

from dashboards.bench import widgets
from dashboards.bench.folder import Folder
from dashboards.figures import style
from dashboards.figures.curves import lines
from dashboards.tables.tests import describe
from dashboards.translations import Locale
from ingest.campaign import SETTINGS_FILE, Entry, is_planned
from labdata.checks import Finding, check_record
from labdata.checks.campaign import check_campaign
from labdata.errors import InputError
from labdata.records import Record, mean_twist
from labdata.reduction import slope
from model.messages import joined, msg

Row = dict[str, Any]
STATES = {
    "ready": msg("Ready"),
    "warnings": msg("With warnings"),
    "planned": msg("No readings"),
    "excluded": msg("Left out"),
    "error": msg("Error"),
    "waiting": msg("Loading…"),
}
#: The checks take longer than all else here. For each test: what was checked last, and the result.
_CHECKED: dict[tuple[Path, str], tuple[object, list[Finding]]] = {}
#: The small curve's box, in pixels.
_WIDTH, _HEIGHT = 84, 28


def _stiffness(record: Record) -> float | None:
    """Over the service range, of all the bases that count."""
    curves = record.curves
    if curves is None or not (twist := mean_twist(record.sheet, curves.twist)).size:
        return None
    return slope(twist[curves.service], curves.torque[curves.service])


def _small_curve(record: Record) -> str:
    """Torque against twist, as the points of an SVG line that fills its box."""
    line = lines.measured(record, lines.counting(record.sheet.twist))
    points = np.c_[np.r_[0, line.twist], np.r_[0, line.torque]]
    points = points[np.isfinite(points).all(axis=1)]
    if not (span := np.ptp(points, axis=0)).all():
        return ""
    points = np.rint((points - points.min(axis=0)) / span * (_WIDTH, _HEIGHT))
    return " ".join(f"{x:.0f},{_HEIGHT - y:.0f}" for x, y in points)


def _described(record: Record, locale: Locale) -> Row:
    sheet = record.sheet
    section, bars, cracks = describe(sheet, locale)[:3]
    parts = section, bars, cracks and msg("cracks {}", cracks), sheet.stirrups and msg("stirrups")
    return {
        "beam": joined(", ", (str(part) for part in parts if part)),
        "notes": sheet.notes,
        "simulated": msg("simulated") if sheet.simulated else "",
    }


def _row(entry: Entry, state: str, said: list[str]) -> Row:
    is_test = entry.name != SETTINGS_FILE
    return {
        "id": entry.id,
        "series": entry.sheet.series if entry.sheet else "",
        "href": widgets.address("test", id=entry.id) if is_test else "",
        "state": state,
        "status": msg("Warnings: {}", len(said)) if state == "warnings" else STATES[state],
        "said": joined("\n", said),
    }


def peak_kind(rows: list[Row]) -> str:
    """The kind of quantity whose unit suits these tests' peaks."""
    return style.torque_kind(max((row.get("peak") or 0 for row in rows), default=0))


def _findings(folder: Folder, record: Record) -> list[Finding]:
    sheet = record.sheet
    state = sheet.text, folder.stamps(sheet)
    known = _CHECKED.get(key := (folder.root, record.id))
    if known is None or known[0] != state:
        known = _CHECKED[key] = state, check_record(record)
    return known[1]


def _read(
    folder: Folder, entries: list[Entry], seconds: float
) -> tuple[dict[str, Record], dict[str, str]]:
    """The records and the errors, by the entries' names, that there is time to read and check."""
    records, errors, deadline = {}, {}, time.monotonic() + seconds
    for entry in entries:
        if time.monotonic() > deadline:
            break
        try:
            _findings(folder, record := folder.record(entry))
            records[entry.name] = record
        except InputError as error:
            errors[entry.name] = folder.brief(error)
    return records, errors


def survey(folder: Folder, locale: Locale, seconds: float = math.inf) -> list[Row]:
    """The rows, with `stiffness` and `peak` in the inside units and as they are printed.

    Tests that are not reached within `seconds` have only their names, and the state "waiting".
    """
    records, errors = _read(folder, entries := folder.entries(), seconds)
    findings = check_campaign(list(records.values()), lambda record: _findings(folder, record))
    try:
        left_out = folder.keys().exclude
    except InputError:  # the Calibrate page says what is wrong
        left_out = {}
    rows = []
    for entry in entries:
        if (record := records.get(entry.name)) is None:
            error = errors.get(entry.name, "")
            rows.append(_row(entry, "error" if error else "waiting", [error]))
            continue
        said = [*record.warnings, *(finding.problem for finding in findings[record.id])]
        state = "warnings" if said else "planned" if is_planned(record.sheet) else "ready"
        if why := left_out.get(record.id) or record.sheet.exclude:
            state, said = "excluded", [why]
        measured = {"stiffness": _stiffness(record), "peak": record.peak_torque}
        rows.append(
            _row(entry, state, said)
            | _described(record, locale)
            | measured
            | {"curve": _small_curve(record)}
        )
    for key, kind in (("stiffness", "stiffness"), ("peak", peak_kind(rows))):
        for row in rows:
            value = row.get(key)
            row[f"{key}_text"] = locale.digits(value and value / locale.size(kind))
    return rows
