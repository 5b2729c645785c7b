"""One test at a glance: its warnings, curve against theory, landmarks, drawing and readings."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from dash import Input, Output, State, dcc, html

from dashboards.bench import remedies, widgets
from dashboards.bench.app import Bench
from dashboards.bench.editing import saving
from dashboards.bench.folder import Folder
from dashboards.bench.pages.test import live, photos, readings
from dashboards.bench.pages.test.head import head
from dashboards.figures import drawing
from dashboards.figures.curves import Source, curve, sources_of
from dashboards.figures.style import torque_kind
from dashboards.tables import table
from dashboards.tables.strength import LANDMARKS, governs_text
from dashboards.translations import Locale
from dashboards.translations.names import THEORIES
from ingest.campaign import Entry
from labdata.checks import Finding, check_record
from labdata.checks.campaign import check_campaign
from labdata.errors import InputError
from labdata.records import Record
from labdata.reduction import landmarks
from labdata.sheet import Sheet
from model.messages import at, msg

_SERVICE_ENDS = {
    "limit": msg("within the limit that you set"),
    "fraction": msg("within a share of the highest torque"),
    "cracking": msg("below the observed cracking"),
    "bend": msg("where the curve bends"),
}


def _warning(folder: Folder, finding: Finding) -> Any:
    tone = "error" if finding.gross else "open" if finding.suspect else "plain"
    parts = [at(finding.heading, finding.problem), *remedies.buttons(folder, finding.remedies)]
    return widgets.notice(parts, tone)


def among_others(folder: Folder, test: str) -> list[Finding]:
    """What only the whole campaign shows of a test, such as readings that another has too."""
    records = []
    for entry in folder.entries():
        with suppress(InputError, OSError):
            records.append(folder.record(entry))
    return check_campaign(records, lambda _: []).get(folder.entry(test).id, [])


def _warnings(folder: Folder, record: Record, findings: Sequence[Finding]) -> list[Any]:
    said = [widgets.notice(folder.brief(warning), "open") for warning in record.warnings]
    said += [_warning(folder, finding) for finding in sorted(findings, key=lambda f: not f.gross)]
    if len(said) > 4:
        said[3:] = [widgets.folded(msg("More warnings: {}", len(said) - 3), *said[3:])]
    return [html.Div(said, id="warnings")] * bool(said)


def _mending(folder: Folder, entry: Entry, error: Exception) -> Any:
    links = [widgets.link_button(msg("Open the form"), widgets.address("sheet", file=entry.name))]
    if entry.sheet and entry.sheet.torque:
        again = widgets.address("file", file=entry.name, again=1)
        links.append(widgets.link_button(msg("Look at the file's channels and cells"), again))
    parts = widgets.notice(folder.brief(error)), html.Div(links, className="actions")
    return widgets.card(msg("This test cannot be read"), *parts)


def _awaited(folder: Folder, entry: Entry, sheet: Sheet) -> Any:
    def link(text: str, page: str, **more: int) -> Any:
        return widgets.link_button(text, widgets.address(page, file=entry.name, **more))

    links = [
        link(msg("Type widths"), "log", widths=1) if j.widths else link(msg("Type readings"), "log")
        for j in saving.journals(folder, sheet)
    ]
    links += [link(msg("Import a file"), "file")] * bool(sheet.torque)
    links.append(link(msg("Give observed results"), "sheet"))
    return widgets.card(msg("No readings yet"), html.Div(links, className="actions"))


def _drawing(sheet: Sheet, locale: Locale) -> Any:
    parts = []
    with suppress(InputError):
        drawn = (drawing.section(sheet, locale), 280), (drawing.elevation(sheet, locale), 170)
        parts = [widgets.plot(figure, height) for figure, height in drawn if figure]
    facts = [(msg("Batch of concrete"), sheet.batch), (msg("Date"), sheet.date)]
    parts += [html.P(at(*fact), className="hint") for fact in facts if fact[1]]
    return widgets.card(msg("Beam"), *parts, sheet.notes and html.P(sheet.notes))


def _stiffness(source: Source, locale: Locale) -> list[Any]:
    if not source.test:
        return []
    columns: list[Any] = [
        msg("Base"),
        (msg("Measured"), "stiffness"),
        (msg("As published"), "stiffness"),
    ]
    columns += [(msg("Calibrated"), "stiffness")] * source.calibrated
    rows = [
        [each.base.name, each.stiffness, each.stiffness_before, each.stiffness_after][
            : len(columns)
        ]
        for each in source.test.bases
    ]
    made = table(locale, "stiffness", msg("Stiffness"), columns, rows)
    curves, end = source.record.curves, ""
    if curves and curves.service.any() and (why := source.record.service_end):
        top = locale.quantity(curves.torque[curves.service].max(), torque_kind(curves.peak))
        end = msg("The service range ends at {}, {}.", top, _SERVICE_ENDS[why])
    return [
        html.H3(made.title),
        widgets.plain_table(made.headings, made.texts()),
        html.P(end, className="hint"),
    ]


def _landmarks(source: Source, locale: Locale) -> list[Any]:
    record, found = source.record, landmarks(source.record)
    torque, rows = torque_kind(record.peak_torque or 0), []
    for key, heading in LANDMARKS.items():
        title, kind = heading[0], heading[1]
        if key == "uncracked_stiffness" and record.sheet.cracks:
            title = msg("Initial stiffness")
        if (value := getattr(found, key)) is not None:
            remark = msg("observed") * (key in found.observed)
            remark += msg("at least") * (found.ends_early and key in ("ductility", "energy"))
            rows.append(
                [title, locale.quantity(value, torque if kind == "moment" else str(kind)), remark]
            )
    if record.curves and found.peak_torque is None:
        rows.append(
            [msg("Highest torque"), locale.quantity(record.curves.peak, torque), msg("no failure")]
        )
    for name, own in source.stirrups.theories.items() if source.stirrups else ():
        peak = locale.quantity(own.peak_torque, torque)
        rows.append([msg("Peak: {}", THEORIES.get(name, name)), peak, governs_text(own, locale)])
    failure = record.results.failure and html.P(at(msg("How it failed"), record.results.failure))
    return [html.H3(msg("Landmarks")), widgets.plain_table([], rows), failure]


def _source(app: Bench, record: Record) -> Source:
    """With the last calibration, if that was made from the test as it is now."""
    analysis = None
    with suppress(InputError):
        analysis = app.job.analysis()
    if analysis and record.id not in analysis.outdated:
        for source in (s for s in sources_of(analysis) if s.record.id == record.id):
            return source
    return live.source(record)


def _measured(folder: Folder, record: Record) -> list[Any]:
    made = []
    if record.curves or record.sheet.results:
        plot = widgets.card(
            msg("Against theory"),
            html.Div(widgets.graph("waiting", 400, msg("Loading…")), id="test-curve"),
        )
        numbers = widgets.card(
            None, html.Div(html.P(msg("Loading…"), className="hint"), id="test-numbers")
        )
        made.append(html.Div([plot, numbers], className="split"))
    if record.widths:
        figure = live.width_figure(record, folder.locale)
        made.append(widgets.card(msg("Crack widths against theory"), widgets.plot(figure)))
    return made


def layout(app: Bench, query: Mapping[str, str]) -> list[Any]:
    folder, entry = app.folder, app.folder.entry(query.get("id", ""))
    parts, sheet, record, findings = head(folder, entry, "test"), entry.sheet, None, []
    if entry.removed:
        words = msg("This test is removed. It counts in no result; its files are kept.")
        parts.append(widgets.notice(words, "open"))
    try:
        folder.confined(entry.require())
        record = folder.record(entry)
    except (InputError, OSError) as error:
        parts.append(_mending(folder, entry, error))
    if record:
        findings = check_record(record)
        parts += [*_warnings(folder, record, findings), html.Div(id="among-others")]
    if made := remedies.applied(folder, entry.id):
        parts.append(
            widgets.folded(
                msg("Changes that can be undone: {}", len(made)), *made, opened=len(made) < 4
            )
        )
    if record:
        parts += _measured(folder, record) or [_awaited(folder, entry, record.sheet)]
        parts += readings.cards(folder, record, findings)
    if sheet:
        halves = [_drawing(sheet, folder.locale)]
        beside = [readings.channel_card()] if record and record.curves else []
        halves.append(html.Div([*beside, photos.card(folder, sheet)]))
        parts.append(html.Div(halves, className="halves"))
    return [*parts, dcc.Store(id="test", data=entry.name)]


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output("among-others", "children"), Input("among-others", "id"), State("test", "data")
    )
    def compared(_: Any, test: str) -> Any:
        return [_warning(folder, finding) for finding in among_others(folder, test)]

    @app.callback(
        Output("test-curve", "children"),
        Output("test-numbers", "children"),
        Input("test-curve", "id"),
        State("test", "data"),
    )
    def against_theory(_: Any, test: str) -> Any:
        source, locale = _source(app, folder.record(folder.entry(test))), folder.locale
        numbers = [*_stiffness(source, locale), *_landmarks(source, locale)]
        if any(finding.gross for finding in check_record(source.record)):
            words = msg("Stiffness and landmarks would be far wrong. Settle the red warning first.")
            numbers = [widgets.notice(words), widgets.folded(msg("Show them anyway"), *numbers)]
        return widgets.plot(curve(source, locale), 400), numbers
