"""The Calibrate button and its progress, on any page that needs a fit."""

from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, dcc, html, no_update

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from dashboards.bench.job import Job
from dashboards.bench.pages.campaign import choices
from dashboards.figures import style
from fitting.comparison import Analysis
from fitting.settings import Choice, Settings, read_settings
from ingest.campaign import SETTINGS_FILE
from labdata.errors import InputError
from model.messages import msg


def _bar(job: Job) -> list[Any]:
    task, done, total = job.step
    share = max(100 * done / max(total, 1), 4)
    return [html.P(task + "…", className="hint"), dmc.Progress(value=share, animated=True)]


def button(job: Job, primary: bool = True) -> Any:
    return widgets.button(msg("Calibrate"), "start", primary, loading=job.running)


def panel(job: Job) -> Any:
    """The progress, or why the last calibration failed. The page is drawn again when it ends.

    Each answer allows one more tick. Dash drops an answer that the next tick has overtaken, so on
    a slow computer a free-running clock would never show the end.
    """
    running = job.running
    failure = job.error and widgets.notice(job.folder.brief(job.error))
    return html.Div(
        [
            html.Div(_bar(job) if running else failure, id="progress", role="status"),
            dcc.Interval(id="tick", interval=400, n_intervals=0, max_intervals=int(running)),
        ]
    )


def last_fit(job: Job) -> tuple[Analysis | None, Any]:
    """The fit to show, or a notice of why it cannot be read. A new one can be made either way."""
    try:
        return None if job.running else job.analysis(), None
    except InputError as error:
        return None, widgets.notice(job.folder.brief(error))


def _same(present: Settings, fitted: Settings) -> bool:
    """A fit chooses its own groups for the modulus factor, unless the settings do."""
    own = fitted.choices.get("modulus_factor", Choice())
    if own.by not in (None, "series"):
        present = replace(present, choices={"modulus_factor": own} | present.choices)
    return present == fitted


def staleness(folder: Folder, analysis: Analysis) -> Any:
    """A warning if the fit is not of the campaign as it stands now."""
    if analysis.outdated:
        said = msg("Changed since this calibration: {}.", style.some(analysis.outdated))
    elif not _same(read_settings(folder.settings(), SETTINGS_FILE), analysis.calibration.settings):
        said = msg("The settings differ from those of this calibration.")
    else:
        return None
    again = msg("Calibrate again to see the present results.")
    return html.Div([html.Strong(said), " ", again], className="notice warning", id="stale")


def is_current(job: Job) -> bool:
    """Whether there is a fit of the campaign as it stands now."""
    analysis = last_fit(job)[0]
    return analysis is not None and staleness(job.folder, analysis) is None


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output("progress", "children"),
        Output("tick", "max_intervals"),
        Input("tick", "n_intervals"),
        prevent_initial_call=True,
    )
    def watched(ticks: int) -> tuple[Any, Any]:
        if app.job.running:
            return _bar(app.job), ticks + 1
        if ticks:
            widgets.redraw()
        return no_update, no_update

    @app.callback(
        Output("progress", "children", allow_duplicate=True),
        Output("tick", "max_intervals", allow_duplicate=True),
        Output("start", "loading"),
        Input("start", "n_clicks"),
        State("tick", "n_intervals"),
        State({"choice": ALL}, "value"),
        State({"choice": ALL}, "id"),
        State({"choices": ALL}, "data"),
        prevent_initial_call=True,
    )
    def started(
        clicks: int | None, ticks: int, values: list[Any], ids: list[Any], saved: list[Any]
    ) -> Any:
        if not clicks:
            return no_update
        if saved:  # the last box that was typed in may not have been saved yet
            choices.save(folder, choices.by_key(values, ids), saved[0])
        app.job.start()
        return _bar(app.job), ticks + 1, True
