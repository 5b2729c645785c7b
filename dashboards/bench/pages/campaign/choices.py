"""What a calibration depends on. Each choice goes into campaign.toml as it is made."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, ctx, dcc, html, no_update

from dashboards.bench import sheet_edits, widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from dashboards.translations import names
from fitting.settings import RANGES, read_settings
from ingest.campaign import SETTINGS_FILE
from labdata.errors import InputError
from labdata.sheet import read_toml
from model.messages import msg
from model.normal_cracks import METHODS

_MODES = {
    "default": msg("as usual"),
    "free": msg("fitted"),
    "series": msg("fitted by series"),
    "batch": msg("fitted by batch"),
    "fixed": msg("fixed at"),
    "computed": msg("from the dowels"),
}
_CHECKS = {
    "cross_check": msg("Cross-check by the solid block"),
    "bootstrap": msg("Check the intervals by bootstrap"),
    "rank": msg("Rank all methods (slower)"),
}
_UNITS = {"si": msg("SI (N, mm)"), "us": msg("US (lbf, in)"), "kgf": msg("kgf, cm")}
#: The coefficients that only one method has.
_OWNERS = {"knag": "knag", "angle": "stepped"}
_RESAMPLES = 2000
#: The store of the boxes' values as they were last saved.
SAVED = {"choices": "saved"}


def _mode(given: Any) -> str:
    if isinstance(given, dict):
        return str(given.get("by") or "free")
    return "default" if given is None else given if given in ("free", "computed") else "fixed"


def _values(folder: Folder) -> dict[str, Any]:
    """What each box shows for the present campaign.toml."""
    keys = folder.keys()
    values = {"method": keys.fit.method, "units": keys.report.units}
    for name in RANGES:
        mode = values[name] = _mode(given := keys.coefficients.get(name))
        values[f"{name} value"] = str(given) if mode == "fixed" else ""
    return values | {"checks": [key for key in _CHECKS if getattr(keys.fit, key)]}


def _coefficient(name: str, mode: str, value: str, before: Any) -> Any:
    """Its key in campaign.toml. A range that was narrowed there stays."""
    if mode == "fixed":
        if not value.strip():
            title = names.COEFFICIENTS[name]
            raise InputError("", title, msg("type the value that it is fixed at"))
        bare_angle = name == "angle" and value.strip()[-1].isdigit()
        return value.strip() + " deg" * bare_angle
    if mode in ("default", "computed"):
        return None if mode == "default" else mode
    kept = {k: v for k, v in before.items() if k != "by"} if isinstance(before, dict) else {}
    return (kept | ({} if mode == "free" else {"by": mode})) or "free"


def save(folder: Folder, values: Mapping[str, Any], saved: Mapping[str, Any]) -> None:
    """Write the boxes that were changed, so that what was changed elsewhere stays."""
    changed = {key for key, value in values.items() if value != saved[key]}
    keys = folder.keys()
    edits: dict[str, Any] = {}
    for key, path in (("method", "fit.method"), ("units", "report.units")):
        if key in changed:
            edits[path] = values[key]
    for check in set(values["checks"]) ^ set(saved["checks"]):
        ticked = check in values["checks"]
        edits[f"fit.{check}"] = ticked * _RESAMPLES if check == "bootstrap" else ticked
    for name in RANGES:
        foreign = _OWNERS.get(name, values["method"]) != values["method"]
        if changed & {name, f"{name} value", *["method"] * (name in _OWNERS)}:
            mode, before = "default" if foreign else values[name], keys.coefficients.get(name)
            edits[f"coefficients.{name}"] = _coefficient(
                name, mode, values[f"{name} value"], before
            )
    with folder.editing_settings() as document:
        for path, value in edits.items():
            sheet_edits.put(document, path, value)
        read_settings(read_toml(document.as_string(), SETTINGS_FILE), "")


def expert_settings(folder: Folder) -> Any:
    values = _values(folder)

    def choice(key: str, offered: Any, label: str) -> Any:
        return widgets.choice({"choice": key}, offered, values[key], label=label)

    def coefficient(name: str) -> Any:
        modes = {k: text for k, text in _MODES.items() if k != "computed" or name == "knag"}
        value = widgets.text_box(
            {"choice": f"{name} value"},
            values[f"{name} value"],
            msg("deg") if name == "angle" else "",
            debounce=True,
            **{"aria-label": msg("{}: value", names.COEFFICIENTS[name])},
        )
        return html.Div([choice(name, modes, names.COEFFICIENTS[name]), value], className="pair")

    checks = dmc.Group([dmc.Checkbox(value=key, label=text) for key, text in _CHECKS.items()])
    usual = msg(
        "As usual, a coefficient is fitted wherever the method uses it and the tests bear on it. "
        "The angle then stays 45°."
    )
    return widgets.folded(
        msg("Expert settings"),
        html.Div(
            [choice("method", list(METHODS), msg("Method")), choice("units", _UNITS, msg("Units"))],
            className="boxes",
        ),
        dmc.CheckboxGroup(checks, id={"choice": "checks"}, value=values["checks"], my="md"),
        html.Div([coefficient(name) for name in RANGES], className="boxes wide"),
        html.P(usual, className="hint"),
        html.Div(id="choices-problem", className="notice error", role="alert"),
        dcc.Store(id=SAVED, data=values),
    )


def left_out(folder: Folder) -> Any:
    """The tests that the fit leaves out, each with its reason."""
    chosen = folder.keys().exclude
    sheets = [entry.sheet for entry in folder.entries() if entry.sheet]
    rows: list[list[Any]] = [
        [test, why, widgets.button(msg("Put back"), {"put-back": test}, size="xs")]
        for test, why in chosen.items()
    ]
    rows += [
        [s.id, s.exclude, html.A(msg("Open the test"), href=widgets.address("test", id=s.id))]
        for s in sheets
        if s.exclude
    ]
    others = [s.id for s in sheets if s.id not in chosen and not s.exclude]
    boxes = [
        widgets.choice("leave-test", others, None, label=msg("Test"), searchable=True),
        widgets.text_box("leave-reason", label=msg("The reason, for the report")),
        widgets.button(msg("Leave out"), "leave-out"),
    ]
    listed = [
        html.Div([html.Strong(test), html.Span(why), action], className="row")
        for test, why, action in rows
    ]
    return widgets.folded(
        msg("Tests left out: {}", len(rows)),
        html.Div(listed, className="rows", id="left-out"),
        html.Div(boxes, className="leave-out"),
        opened=bool(rows),
    )


def by_key(values: list[Any], ids: list[dict[str, str]]) -> dict[str, Any]:
    return {box["choice"]: value for box, value in zip(ids, values, strict=True)}


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output(SAVED, "data"),
        Output("choices-problem", "children"),
        Input({"choice": ALL}, "value"),
        State({"choice": ALL}, "id"),
        State(SAVED, "data"),
        prevent_initial_call=True,
    )
    def chosen(values: list[Any], ids: list[dict[str, str]], saved: dict[str, Any]) -> Any:
        try:
            save(folder, given := by_key(values, ids), saved)
        except InputError as error:
            return no_update, folder.brief(error)
        return given, None

    @app.callback(
        Output({"choice": ALL}, "disabled"),
        Input({"choice": ALL}, "value"),
        State({"choice": ALL}, "id"),
    )
    def only_what_applies(values: list[Any], ids: list[dict[str, str]]) -> list[bool]:
        given = by_key(values, ids)

        def unused(key: str) -> bool:
            name, _, is_value = key.partition(" ")
            foreign = _OWNERS.get(name, given["method"]) != given["method"]
            return foreign or (bool(is_value) and given[name] != "fixed")

        return [unused(key) for key in given]

    @app.callback(
        Output("leave-test", "error"),
        Output("leave-reason", "error"),
        Input("leave-out", "n_clicks"),
        Input("leave-reason", "n_submit"),
        State("leave-test", "value"),
        State("leave-reason", "value"),
        prevent_initial_call=True,
    )
    def left(_: int, __: int, test: str | None, reason: str) -> tuple[Any, Any]:
        if not test:
            return msg("Choose a test."), None
        if not reason.strip():
            return None, msg("Say why {} should be left out; the report lists the reason.", test)
        with folder.editing_settings() as document:
            sheet_edits.put(document, ("exclude", folder.entry(test).id), reason.strip())
        widgets.redraw()
        return None, None

    @app.callback(Input({"put-back": ALL}, "n_clicks"), prevent_initial_call=True)
    def put_back(clicks: list[int | None]) -> None:
        if any(clicks):
            with folder.editing_settings() as document:
                sheet_edits.put(document, ("exclude", ctx.triggered_id["put-back"]), None)
            widgets.redraw()
