"""The calibration: its answer, its plots, and its findings with their remedies."""

from collections.abc import Mapping, Sequence
from typing import Any

import flask
from dash import html

from dashboards.bench import remedies, widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from dashboards.bench.pages.campaign import choices, packing, progress
from dashboards.figures.campaign import headline_figures, series_figures
from dashboards.figures.style import Figure
from dashboards.report import conventions, findings, headline
from dashboards.tables import estimates
from dashboards.translations import Locale, Statement
from fitting.comparison import Analysis
from labdata.errors import InputError
from model.messages import msg

#: The report and the Figures page have the rest.
_MOST_SERIES = 6


def _said(folder: Folder, statements: Sequence[Statement]) -> list[Any]:
    return [
        widgets.notice(
            [html.Strong(s.lead), " ", s.detail, *remedies.buttons(folder, s.remedies)], s.tone
        )
        for s in statements
    ]


def _warnings(folder: Folder, analysis: Analysis) -> list[Any]:
    """What the readers and the checks say of single tests, and those that could not be read."""

    def about(test: str, heading: str, *more: Any, tone: str = "warning") -> Any:
        link = html.A(heading, href=widgets.address("test", id=test))
        return widgets.notice([link, ": ", *more], tone)

    errors = [about(t, t, folder.brief(why), tone="error") for t, why in analysis.errors.items()]
    checked = [
        about(f.test, f.heading, f.problem, *remedies.buttons(folder, f.remedies))
        for found in analysis.findings.values()
        for f in found
    ]
    read = [about(r.id, r.id, folder.brief(w)) for r in analysis.records for w in r.warnings]
    return [*errors, *checked, *read]


def _plots(title: str, figures: Sequence[Figure], *more: Any) -> Any:
    plots = html.Div([widgets.plot(figure, 340) for figure in figures], className="plots")
    return widgets.card(title, plots, *more) if figures else None


def _outcome(folder: Folder, analysis: Analysis, locale: Locale) -> list[Any]:
    answer = headline(analysis, locale)
    rest = [s for s in findings(analysis, locale) if s not in answer]
    cautions = [s for s in rest if s.tone == "warning"]
    rest = [s for s in rest if s not in cautions]
    warnings = _warnings(folder, analysis)
    table = estimates.estimates(analysis, locale)
    to_composer = html.P(html.A(msg("Make your own figure"), href="/figures"))
    result = widgets.card(
        msg("Result"),
        *_said(folder, [*cautions, *answer]),
        html.P(" ".join(conventions(analysis, locale)), className="hint"),
    )
    agreement = headline_figures(analysis, locale)
    first = _plots(msg("Test against theory"), agreement[:1])
    curves = series_figures(analysis, locale)[:_MOST_SERIES]
    return [
        progress.staleness(folder, analysis),
        html.Div([result, first], className="split") if first else result,
        widgets.card(msg("Findings"), *_said(folder, rest)) if rest else None,
        widgets.folded(msg("Warnings: {}", len(warnings)), *warnings, opened=len(warnings) <= 8)
        if warnings
        else None,
        _plots(msg("Plots"), [*curves, *agreement[1:]], to_composer),
        widgets.folded(msg("All coefficients"), widgets.result_table(table))
        if table.rows
        else None,
    ]


def layout(app: Bench, query: Mapping[str, str]) -> list[Any]:
    folder, job = app.folder, app.job
    if not (entries := folder.entries()):
        return widgets.nothing_yet(msg("Calibrate"))
    running = progress.panel(job)
    analysis, trouble = progress.last_fit(job)
    if analysis is None:
        about = msg("Fits the method's coefficients to the tests, and sets each against theory.")
        actions = [progress.button(job)]
    else:
        about = msg("Calibration {}. Tests in this campaign: {}.", analysis.fit, len(entries))
        download = widgets.link_button(
            msg("Download the report"), "/report.html", id="download", download="report.html"
        )
        actions = [download, packing.button(), progress.button(job)]
    applied = remedies.applied(folder)
    return [
        widgets.heading(msg("Calibrate"), *actions, about=about),
        running,
        trouble,
        html.Div([choices.left_out(folder), choices.expert_settings(folder)], className="settings"),
        html.Div(_outcome(folder, analysis, folder.locale) if analysis else None, id="outcome"),
        widgets.card(msg("Changes that you applied"), *applied) if applied else None,
    ]


def register(app: Bench, folder: Folder) -> None:
    @app.server.get("/report.html")
    def download() -> Any:
        try:
            path = folder.inside("results/report.html")
            if not app.job.running and (analysis := app.job.analysis()):
                app.services.report(analysis)
            return flask.send_file(path, as_attachment=True, max_age=0)
        except (InputError, FileNotFoundError):
            flask.abort(404)
