"""A test's sheet as a form, with a drawing that follows it."""

from collections.abc import Mapping
from typing import Any

from dash import ALL, Input, Output, State, ctx, dcc, html, no_update, set_props
from tomlkit.exceptions import TOMLKitError

from dashboards.bench import widgets
from dashboards.bench.app import Bench, translated
from dashboards.bench.editing import changes, saving
from dashboards.bench.editing.form import BLANK, Filled, Form, box_of
from dashboards.bench.folder import Folder
from dashboards.bench.pages.test import controls
from dashboards.bench.pages.test.head import head
from dashboards.figures import drawing
from ingest.campaign import SETTINGS_FILE
from labdata.errors import InputError
from model.messages import at, msg

#: What a text that is no sheet can raise in the form's code.
_UNFIT = (InputError, TOMLKitError, AttributeError, TypeError, KeyError)
_VALUES = State({"box": ALL}, "id"), State({"box": ALL}, "value")
Opened = dict[str, Any]


def _cards(text: str, units: str) -> list[Any]:
    try:
        form = Form(text, units)
        form.filled(form.values)
    except _UNFIT:
        return []
    return controls.cards(form)


def layout(app: Bench, query: Mapping[str, str]) -> list[Any]:
    folder, name, text = app.folder, None, BLANK
    about = msg("The sizes are an example: replace them. A number takes the unit beside it.")
    top = [widgets.heading(msg("New test"), about=about)]
    if source := query.get("file") or query.get("copy"):
        entry = folder.entry(source)
        if entry.name == SETTINGS_FILE or (entry.fault and not entry.text):
            entry.require()
        if "file" in query:
            name, text, top = entry.name, entry.text, head(folder, entry, "sheet")
            if entry.row:
                words = msg(
                    "This test is a row of a table. What you change here is kept beside it."
                )
                top.append(html.P(words, className="hint"))
        else:
            text = saving.copied(folder, entry)
            top = [widgets.heading(msg("New test, copied from {}", entry.id))]
    cards = _cards(text, folder.locale.units)
    unfit = widgets.notice(msg("The form cannot show this sheet. Mend its text below, and save."))
    by_hand = widgets.folded(
        msg("For experts: the sheet as text"),
        html.P(msg("Changing a box above rewrites this text, so edit it last."), className="hint"),
        dcc.Textarea(id="sheet-text", value=text, spellCheck=False, className="code"),
        opened=not cards,
    )
    drawings = widgets.card(
        None,
        widgets.graph("section", 270, msg("Drawing…")),
        widgets.graph("elevation", 170, msg("Drawing…")),
    )
    buttons = [
        widgets.button(msg("Save"), "save", primary=True),
        widgets.button(msg("Save anyway"), "save-anyway", className="gone"),
    ]
    saving_bar = [
        html.Div(id="sheet-problem", role="alert"),
        html.Div(buttons, className="actions"),
    ]
    side = html.Div([drawings, html.Div(saving_bar, className="saving-bar")], className="side")
    return [
        *top,
        html.Div([html.Div([*(cards or [unfit]), by_hand]), side], className="split sheet-form"),
        dcc.Store(id="opened", data={"name": name, "base": text, "units": folder.locale.units}),
        dcc.Store(id="written", data=text),
        dcc.Store(id="form-typed"),
        dcc.Store(id="form-values"),
        dcc.Store(id="form-looks"),
    ]


def _values(ids: list[dict[str, str]], texts: list[str | None]) -> dict[str, str]:
    return {i["box"].replace("/", "."): text or "" for i, text in zip(ids, texts, strict=True)}


def _form(opened: Opened) -> Form:
    return Form(opened["base"], opened["units"])


def _said(folder: Folder, faults: Mapping[str, str], error: Exception | None) -> list[Any]:
    """Each wrong box by its label; or else the error."""
    lines = [at(box_of(name).label, cause) for name, cause in faults.items()]
    return [widgets.notice(line) for line in lines[:3] or [folder.brief(error or "")] if line]


def _review(folder: Folder, filled: Filled) -> tuple[dict[str, str], InputError | None]:
    """The wrong boxes. A missing id does not hide what else is wrong."""
    unnamed = {} if filled.values["id"].strip() else {"id": msg("Give the test an id.")}
    try:
        saving.check_units(saving.checked(folder, _named(filled.text), "sheet"))
    except InputError as error:
        return unnamed | (filled.faults or filled.blamed(error)), error
    return unnamed | filled.faults, None


def _named(text: str) -> str:
    """A sheet that can be checked and drawn before it has its id."""
    return text.replace('id = ""', 'id = "…"', 1)


def _next_page(folder: Folder, sheet: Any, new: bool) -> str:
    if new and saving.journals(folder, sheet):
        return widgets.address("log", file=folder.entry(sheet.id).name)
    return widgets.address("test", id=sheet.id)


def register(app: Bench, folder: Folder) -> None:
    app.clientside_callback(
        "(texts, ids) => formTyped(ids, texts)",
        Output("form-typed", "data"),
        Input({"box": ALL}, "value"),
        State({"box": ALL}, "id"),
    )
    app.clientside_callback("looks => { formLooks(looks); }", Input("form-looks", "data"))

    @app.callback(
        Output("sheet-text", "value"),
        Output("written", "data"),
        Output("form-looks", "data"),
        Output("sheet-problem", "children"),
        Input("form-values", "data"),
        State("opened", "data"),
        prevent_initial_call=True,
    )
    def typed(boxes: list[Any], opened: Opened) -> Any:
        form, values = _form(opened), _values(*boxes)
        filled = form.filled(values)
        faults, error = _review(folder, filled)
        if not opened["name"] and not values["id"]:  # it is asked for on saving
            faults.pop("id")
        looks = controls.looks(form, values, faults)
        return filled.text, filled.text, looks, _said(folder, faults, error)

    @app.callback(
        Input({"add": ALL}, "n_clicks"),
        Input({"remove": ALL, "row": ALL}, "n_clicks"),
        *_VALUES,
        State("opened", "data"),
        prevent_initial_call=True,
    )
    def rows_changed(_: Any, __: Any, ids: list[Any], texts: list[Any], opened: Opened) -> None:
        if not (asked := ctx.triggered_id) or not ctx.triggered[0]["value"]:
            return
        form, values = _form(opened), _values(ids, texts)
        key = asked.get("add") or asked["remove"]
        path = key.replace("/", ".")
        if "add" in asked:
            values |= form.new_row(path, values)
        else:
            gone = form.row_names(path, asked["row"])
            values = {name: text for name, text in values.items() if name not in gone}
        rows = translated(controls.rows(form, path, values), folder.locale)
        set_props({"rows": key}, {"children": rows})
        boxes = [{"box": controls.key(name)} for name in values], list(values.values())
        set_props("form-values", {"data": boxes})

    @app.callback(
        Output("section", "figure"), Output("elevation", "figure"), Input("sheet-text", "value")
    )
    def drawn(text: str) -> tuple[Any, Any]:
        try:
            sheet, locale = folder.parsed(_named(text), "sheet"), folder.locale
            section, elevation = drawing.section(sheet, locale), drawing.elevation(sheet, locale)
        except InputError:
            return widgets.worded(msg("The drawing waits for the marked box.")), widgets.worded("")
        return (
            widgets.on_screen(section, msg("This section has no shape to draw.")),
            widgets.on_screen(elevation, msg("There is no gauge base to draw.")),
        )

    @app.callback(
        Output("sheet-problem", "children", allow_duplicate=True),
        Output("form-looks", "data", allow_duplicate=True),
        Output("save-anyway", "className"),
        Input("save", "n_clicks"),
        Input("save-anyway", "n_clicks"),
        State("sheet-text", "value"),
        State("written", "data"),
        *_VALUES,
        State("opened", "data"),
        prevent_initial_call=True,
    )
    def saved(
        clicks: int | None, _: Any, text: str, written: str, ids: Any, texts: Any, opened: Opened
    ) -> Any:
        if not clicks:
            return no_update
        name, base, values = opened["name"], opened["base"], _values(ids, texts)
        # Unless it was edited by hand, the text may lag the last keystroke.
        filled = _form(opened).filled(values) if values and text == written else None
        faults, error = _review(folder, filled) if filled else ({}, None)
        failure: Exception | None = error
        if not faults and not error:
            try:
                text = (
                    saving.with_journals(folder, filled.text, base * bool(name)) if filled else text
                )
                anyway = ctx.triggered_id == "save-anyway"
                sheet = changes.save_form(folder, name, base, text, anyway)
                widgets.go(_next_page(folder, sheet, new=not name))
                return no_update
            except InputError as refusal:
                faults, failure = filled.blamed(refusal) if filled else {}, refusal
            except OSError as refusal:
                failure = InputError("", "", saving.locked(refusal))
        doubtful = isinstance(failure, saving.UnreadableError)
        lead = (
            msg("Not saved: the test's readings could then not be read.")
            if doubtful
            else msg("Not saved.")
        )
        looks = controls.looks(_form(opened), values, faults) if filled else no_update
        return [html.Strong(lead), *_said(folder, faults, failure)], looks, "gone" * (not doubtful)
