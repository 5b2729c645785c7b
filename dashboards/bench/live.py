"""A journal as the log page shows it while it is typed: rows, flags and the curve."""

from typing import Any

import numpy as np

from dashboards.bench import widgets
from dashboards.figures import style
from dashboards.figures.curves import torque_twist
from dashboards.figures.style import Figure, axis, line, marks, numbers
from dashboards.translations import Locale
from fitting.calibration import mean_widths
from fitting.comparison import against_theory
from fitting.estimates import Calibration, no_evidence
from fitting.settings import Settings
from ingest.journal import Journal
from labdata.checks import check_record
from labdata.errors import InputError
from labdata.records import Record
from model.errors import ModelError
from model.messages import msg

_NONE = no_evidence("")
_UNCALIBRATED = Calibration(Settings(), knag=_NONE, from_widths=_NONE, from_twist=_NONE)


def _width_figure(record: Record, locale: Locale) -> Figure:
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
                "Theory's mean",
                style.PUBLISHED,
                mode="lines+markers",
            )
        )
    except ModelError as error:
        caption = msg("No theory: {}", str(error))
    x, y = (
        axis(locale.heading("Width", "length"), rangemode="tozero"),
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


def _figure(record: Record) -> Figure | None:
    if record.widths:
        return _width_figure(record, Locale())
    if record.curves and record.sheet.twist and np.ptp(record.curves.torque) > 0:
        return torque_twist(against_theory(record, _UNCALIBRATED), Locale(), calibrated=False)
    return None


def view(journal: Journal) -> dict[str, Any]:
    """What is on disk now, and what the checks make of it."""
    rows, first = journal.rows(), int(journal.widths)
    flags: list[dict[str, Any]] = []
    figure = None
    try:
        record = journal.record(rows)
        figure = _figure(record)
        stages = [row.get(msg("Stage")) for row in rows]
        for finding in check_record(record, running=True):
            row = stages.index(finding.stage) if finding.stage and finding.stage in stages else None
            flags.append(
                {
                    "row": row,
                    "name": finding.channel,
                    "text": f"{finding.heading}: {finding.problem}",
                }
            )
    except InputError as error:
        flags.append({"row": None, "name": None, "text": f"{error.place}: {error.cause}"})
    waiting = (
        msg("The plot starts with the first width.")
        if journal.widths
        else msg("The curve starts with the second stage.")
    )
    word = "Row" if journal.widths else msg("Stage")
    return {
        "rows": [[row[field.name] for field in journal.fields] for row in rows],
        "flags": flags,
        "figure": widgets.on_screen(figure, waiting),
        "caption": figure.caption if figure else "",
        "history": [
            (
                f"{word} {c['row'] + first}, {c['column']}: {c['old']} → {c['new'] or 'empty'} "
                f"({c['time'].replace('T', ' ')[:19]} UTC)"
            )
            for c in journal.corrections()[::-1][:200]
        ],
    }
