"""Choose tests, method and coefficients; watch the progress; read the verdicts."""

from collections.abc import Mapping
from typing import Any

import flask
from dash import ALL, Input, Output, State, dcc, html, no_update

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from dashboards.bench.job import Job
from dashboards.report import findings
from dashboards.tables.campaign import campaign_tables
from dashboards.translations import Locale, names
from fitting.settings import RANGES, CampaignKeys, read_settings
from ingest.campaign import SETTINGS_FILE, read_sheets, read_text
from labdata.errors import InputError
from labdata.sheet import read_toml, validate
from model.messages import msg
from model.normal_cracks import METHODS

_MODES = {
    "default": msg("as usual"),
    "free": "fitted",
    "series": msg("fitted by series"),
    "batch": msg("fitted by batch"),
    "fixed": msg("fixed at"),
}
_RESAMPLES = 2000


def layout(folder: Folder, query: Mapping[str, str]) -> list[Any]:
    folder.confine()
    path = folder.inside(SETTINGS_FILE)
    tables = read_toml(read_text(path), SETTINGS_FILE) if path.is_file() else {}
    settings, shown = (
        read_settings(tables, SETTINGS_FILE),
        validate(CampaignKeys, tables, SETTINGS_FILE).report,
    )
    sheets = read_sheets(folder.root)[0]
    if not sheets:
        return [
            html.H2("Calibrate"),
            html.P(
                [
                    msg("There is no test to calibrate on yet. "),
                    html.A(msg("Describe one."), href="/sheet"),
                ]
            ),
        ]
    reasons = {s.id: reason for s in sheets if (reason := settings.exclude.get(s.id) or s.exclude)}
    tests = [{"value": s.id, "label": s.id, "disabled": s.id in reasons} for s in sheets]
    coefficients = [
        html.Div(
            [
                widgets.labelled(
                    names.COEFFICIENTS[name], widgets.choice({"mode": name}, _MODES, "default")
                ),
                dcc.Input(
                    id={"value": name},
                    type="text",
                    value="",
                    placeholder="45 deg" if name == "angle" else "value",
                    className="narrow",
                ),
            ],
            className="pair",
        )
        for name in RANGES
    ]
    extras = {
        "bootstrap": msg("Check the intervals by bootstrap"),
        "rank": msg("Rank all methods (slower)"),
    }
    choices = [
        widgets.labelled(msg("Method"), widgets.choice("method", list(METHODS), settings.method)),
        widgets.labelled(
            "Units", widgets.choice("units", {"si": "SI", "us": "US", "kgf": "kgf"}, shown.units)
        ),
    ]
    return [
        html.H2("Calibrate"),
        html.H3("Tests"),
        dcc.Checklist(
            tests,
            [s.id for s in sheets if s.id not in reasons],
            id="chosen",
            inline=True,
            className="ticks",
        ),
        *(
            html.P(
                msg("{} is excluded by its sheet or by campaign.toml: {}", test, why),
                className="hint",
            )
            for test, why in reasons.items()
        ),
        html.Div(
            widgets.labelled(
                msg("Why the unticked tests are left out"),
                dcc.Input(id="reason", type="text", value=""),
            ),
            className="reason",
        ),
        html.Div(choices, className="boxes"),
        html.H3("Coefficients"),
        html.P(
            msg(
                "As usual means as campaign.toml says, or else fitted wherever the method "
                "uses it and the tests bear on it. The angle then stays 45°."
            ),
            className="hint",
        ),
        html.Div(coefficients, className="pairs"),
        dcc.Checklist(
            extras,
            [key for key in extras if getattr(settings, key)],
            id="extras",
            inline=True,
            className="ticks",
        ),
        html.Button("Calibrate", id="start", className="primary"),
        html.Div(id="outcome"),
        dcc.Store(
            id="offered",
            data={
                "tests": [s.id for s in sheets if s.id not in reasons],
                "resamples": settings.bootstrap or _RESAMPLES,
            },
        ),
        dcc.Interval(id="tick", interval=400),
    ]


def _outcome(job: Job, folder: Folder) -> Any:
    if job.running:
        task, done, total = job.step
        return html.Div(
            [html.Progress(value=str(done), max=str(total)), f" {task}…"], className="progress"
        )
    if job.error:
        return widgets.notice(folder.brief(job.error))
    if job.analysis is None:
        return None
    locale = Locale(**job.tables["report"])
    tables = campaign_tables(job.analysis, locale)
    return [
        html.H3(msg("{} (fit {})", locale.translate("Findings"), job.analysis.fit)),
        html.A(
            msg("Download the report"),
            href="/report.html",
            download="report.html",
            id="download",
            className="primary",
        ),
        *(
            html.P([html.Strong(s.lead), " ", s.detail], className=f"notice {s.tone}")
            for s in findings(job.analysis, locale)
        ),
        *(widgets.notice(folder.brief(error)) for error in job.analysis.errors.values()),
        *(widgets.result_table(tables[key]) for key in ("estimates", "methods") if key in tables),
    ]


def _coefficients(modes: list[str], values: list[str]) -> dict[str, Any]:
    given = zip(RANGES, modes, values, strict=True)
    return {
        name: value or "" if mode == "fixed" else mode if mode == "free" else {"by": mode}
        for name, mode, value in given
        if mode != "default"
    }


def register(app: Bench, folder: Folder) -> None:
    job = app.job

    @app.callback(Output({"value": ALL}, "disabled"), Input({"mode": ALL}, "value"))
    def values_for_fixed_ones(modes: list[str]) -> list[bool]:
        return [mode != "fixed" for mode in modes]

    @app.callback(
        Output("outcome", "children"), Output("tick", "disabled"), Input("tick", "n_intervals")
    )
    def watched(_: int) -> tuple[Any, bool]:
        running = job.running
        return _outcome(job, folder), not running

    @app.callback(
        Output("outcome", "children", allow_duplicate=True),
        Output("tick", "disabled", allow_duplicate=True),
        Input("start", "n_clicks"),
        *(State(box, "value") for box in ("chosen", "reason", "method", "extras", "units")),
        State({"mode": ALL}, "value"),
        State({"value": ALL}, "value"),
        State("offered", "data"),
        prevent_initial_call=True,
    )
    def started(
        clicks: int | None,
        chosen: list[str],
        reason: str,
        method: str,
        extras: list[str],
        units: str,
        *more: Any,
    ) -> tuple[Any, Any]:
        if not clicks:
            return no_update, no_update
        modes, values, offered = more
        left = [test for test in offered["tests"] if test not in chosen]
        if left and not (reason or "").strip():
            return widgets.notice(
                msg("Say why {} should be left out; the report lists the reason.", ", ".join(left))
            ), True
        tables = {
            "fit": {
                "method": method,
                "rank": "rank" in extras,
                "bootstrap": offered["resamples"] * ("bootstrap" in extras),
            },
            "coefficients": _coefficients(modes, values),
            "exclude": dict.fromkeys(left, (reason or "").strip()),
            "report": {"language": folder.locale.language, "units": units},
        }
        try:
            folder.confine()
            read_settings(tables, msg("the choices above"))
        except InputError as error:
            return widgets.notice(folder.brief(error)), True
        if not job.start(tables):
            return widgets.notice(
                msg("Another window's calibration is running; try again when it ends.")
            ), True
        return _outcome(job, folder), False

    @app.server.get("/report.html")
    def download() -> Any:
        try:
            return flask.send_file(
                folder.inside("results/report.html"), as_attachment=True, max_age=0
            )
        except (InputError, FileNotFoundError):
            flask.abort(404)
