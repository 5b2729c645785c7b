"""A journal as the log page shows it while it is typed: rows, flags and the curve."""

import math
from typing import Any

import numpy as np

from dashboards.bench import widgets
from dashboards.bench.editing.boxes import symbol
from dashboards.bench.pages.test.units import heading
from dashboards.bench.sheet_edits import rows_at
from dashboards.figures import style
from dashboards.figures.curves import Source, curve
from dashboards.figures.style import Figure, axis, line, marks, numbers
from dashboards.translations import Locale
from fitting.calibration import mean_widths
from fitting.comparison import against_theory, stirrup_tests
from fitting.estimates import Calibration, no_evidence
from fitting.settings import Settings
from ingest.journal import MOMENT, STAGE, Field, Journal, Row, WidthTable
from labdata.checks import Finding, check_record
from labdata.checks.finding import correction_text
from labdata.errors import InputError
from labdata.records import Record
from labdata.sheet import Sheet, read_toml
from labdata.units import read_any, read_unit
from model.errors import ModelError
from model.messages import at, joined, msg

_NONE = no_evidence("")
_UNCALIBRATED = Calibration(Settings(), knag=_NONE, from_widths=_NONE, from_twist=_NONE)


def width_figure(record: Record, locale: Locale) -> Figure:
    assert record.widths is not None
    size = locale.size("moment")
    traces = [
        marks(
            numbers(record.widths.width), numbers(record.widths.moment, size), msg("Each crack"), 1
        )
    ]
    caption = ""
    try:
        moments, measured, predicted = mean_widths(record)
        traces.append(marks(numbers(measured), numbers(moments, size), msg("Their mean"), 0))
        traces.append(
            line(
                numbers(predicted),
                numbers(moments, size),
                msg("Theory's mean"),
                style.PUBLISHED,
                mode="lines+markers",
            )
        )
    except ModelError as error:
        caption = msg("No theory: {}", str(error))
    x, y = (
        axis(locale.heading(msg("Width"), "length"), rangemode="tozero"),
        axis(locale.heading(msg("Moment"), "moment"), rangemode="tozero"),
    )
    return style.figure(
        locale,
        "widths",
        caption,
        traces,
        x,
        y,
        title=style.short(record.id),
        simulated=record.sheet.simulated,
        showlegend=True,
    )


def source(record: Record) -> Source:
    """A test beside the published theory, with nothing fitted."""
    curves, test = record.curves, None
    if curves and record.sheet.twist and np.ptp(curves.torque) > 0:
        test = against_theory(record, _UNCALIBRATED)
    return Source(record, test, stirrups=stirrup_tests([record], _UNCALIBRATED).get(record.id))


def _figure(record: Record, locale: Locale) -> Figure | None:
    if record.widths:
        return width_figure(record, locale)
    return curve(found, locale) if (found := source(record)).test else None


def _heading(journal: Journal, field: Field) -> str:
    name = heading(journal, field.name)
    if journal.widths and field.number and not field.kind:
        name = msg("Crack {}", field.name)
    name = msg("{} added", name) if field.added else name
    unit = field.worth or (field.unit and symbol(field.unit))
    return msg("{} ({})", name, unit) if unit else name


def _cell(journal: Journal, finding: Finding, rows: list[Row]) -> tuple[int | None, str | None]:
    """The row and the column that a finding is about, as far as it names them."""
    if not journal.widths:
        found = (n for n, row in enumerate(rows) if row[STAGE] == finding.stage)
        return next(found, None), finding.channel
    for fix in rows_at(read_toml(finding.fix, ""), "bending.correction"):
        moment = read_any(fix["moment"])[0] / read_unit(journal.fields[0].unit or "")[0]
        for n, row in enumerate(rows):
            if row.get(fix["crack"]) and math.isclose(float(row[MOMENT]), moment, rel_tol=1e-4):
                return n, fix["crack"]
    return None, None


def _flags(journal: Journal, record: Record, rows: list[Row]) -> list[dict[str, Any]]:
    flags = []
    for finding in (found for found in check_record(record, running=True) if found.suspect):
        row, name = _cell(journal, finding, rows)
        flags.append({"row": row, "name": name, "text": at(finding.heading, finding.problem)})
    return flags


def corrections(sheet: Sheet, widths: bool = False) -> list[str]:
    """The sheet's corrections in words. They count, whatever is typed in their cells."""
    tables = read_toml(sheet.text, sheet.file)
    fixes = rows_at(tables, "bending.correction" if widths else "correction")
    return [
        msg("leave out crack {}", joined(", ", [str(f[k]) for k in ("crack", "moment") if k in f]))
        if widths and "width" not in f
        else correction_text({key: value for key, value in f.items() if value is not False})
        for f in fixes
    ]


def history(journal: Journal, rows: list[Row]) -> list[str]:
    """The readings that were typed again, newest first."""
    return [
        msg(
            "{}: {} → {} ({} UTC)",
            joined(", ", [c.stage if c.widths else msg("Stage {}", c.stage), c.channel]),
            c.old,
            c.new or msg("empty"),
            c.time.replace("T", " ")[:19],
        )
        for c in journal.retyped(rows)[::-1][:200]
    ]


def view(journal: Journal, locale: Locale, by_moment: bool = False) -> dict[str, Any]:
    """What is on disk now, and what the checks make of it. Widths may be shown by moment."""
    rows, figure = journal.rows(), None
    table = WidthTable(journal)
    fields, shown = (table.fields(rows), table.pivot(rows)) if by_moment else (journal.fields, rows)
    stages = [row.get(STAGE, str(number)) for number, row in enumerate(shown, start=1)]
    try:
        record = journal.record(rows)
        figure, flags = _figure(record, locale), _flags(journal, record, shown)
    except InputError as error:
        flags = [{"row": None, "name": None, "text": at(error.place, error.cause)}]
    if fixes := corrections(journal.sheet, journal.widths):
        text = msg("These corrections are made to what is typed here: {}.", joined("; ", fixes))
        flags.append({"row": None, "name": None, "text": text})
    waiting = (
        msg("The plot starts with the first width.")
        if journal.widths
        else msg("The curve starts with the second stage.")
    )
    return {
        "columns": [{"name": field.name, "heading": _heading(journal, field)} for field in fields],
        "stages": stages,
        "rows": [[row.get(field.name, "") for field in fields] for row in shown],
        "flags": flags,
        "figure": widgets.on_screen(figure, waiting),
        "caption": figure.caption if figure else "",
        "history": history(journal, rows),
    }
