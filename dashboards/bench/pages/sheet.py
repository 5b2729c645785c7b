"""A test's sheet as a form, with a drawing that follows it."""

from collections.abc import Mapping
from typing import Any

from dash import ALL, MATCH, Dash, Input, Output, State, dcc, html, no_update
from tomlkit.exceptions import TOMLKitError

from dashboards.bench import form, sheet_edits, widgets
from dashboards.bench.folder import Folder
from dashboards.figures import drawing
from dashboards.translations import Locale
from ingest.campaign import read_text
from labdata.errors import InputError
from labdata.sheet import SHAPES
from model.messages import msg

_TITLES = {
    "section.bars": msg("Bars"),
    "twist": msg("Gauge bases"),
    "slip": msg("Slip gauges across a crack (optional)"),
}
_AFTER = {"Section": ["section.bars"], "Torque": ["twist", "slip"]}
#: What a text that is valid TOML, but no sheet, can raise in the form's code.
_UNFIT = (TOMLKitError, AttributeError, TypeError, KeyError)


def _box(path: str, label: str, value: str) -> Any:
    identifier = {"box": path.replace(".", "/")}
    if path == "section.shape":
        control = widgets.choice(identifier, list(SHAPES), value.lower())
    elif path == "torque.to_failure":
        control = widgets.choice(identifier, {"": msg("no"), "yes": msg("yes")}, value)
    else:
        control = dcc.Input(id=identifier, type="text", value=value, autoComplete="off")
    return widgets.labelled(label, control, id={"label": identifier["box"]})


def _list(path: str, rows: list[dict[str, Any]]) -> list[Any]:
    columns = [
        {"field": field, "headerName": heading} for field, heading in form.LISTS[path].items()
    ]
    key = path.replace(".", "/")
    grid = widgets.grid(
        {"list": key},
        columns,
        [row | {"n": str(n)} for n, row in enumerate([*rows, {}])],
        # Without ids, adding a row redraws them all, and closes the cell that is being typed in.
        getRowId="params.data.n",
        style={"height": None},
        options={"domLayout": "autoHeight", "singleClickEdit": True},
    )
    return [html.H3(_TITLES[path]), grid]


def _form(text: str) -> list[Any]:
    values, parts = form.values_of(text), []
    for title, boxes in form.GROUPS.items():
        parts += [
            html.H3(title),
            html.Div([_box(p, label, values[p]) for p, label in boxes.items()], className="boxes"),
        ]
        for path in _AFTER.get(title, ()):
            parts += _list(path, values[path])
    return parts


def layout(folder: Folder, query: Mapping[str, str]) -> list[Any]:
    name, text = query.get("file"), form.BLANK
    if source := name or query.get("copy"):
        text = read_text(folder.sheet_path(source))
    try:
        base = text if name or not source else sheet_edits.copied(text)
        boxes = _form(base)
    except _UNFIT:
        base, boxes = (
            text,
            [
                widgets.notice(
                    msg("The form cannot show this sheet. Mend its text below, and save.")
                )
            ],
        )
    hint = msg(
        "Give every quantity its unit, as in 100 mm or 4 in. Empty a row of a list to remove it."
    )
    side = [
        widgets.graph("section", 280, "Drawing…"),
        widgets.graph("elevation", 190, "Drawing…"),
        html.Div(id="sheet-problem"),
        html.Button("Save", id="save", className="primary"),
        html.Div(id="sheet-saved"),
    ]
    by_hand = [
        html.Summary(msg("The sheet as text, for comments, corrections and keys that have no box")),
        html.P(msg("Changing a box above rewrites this text, so edit it last."), className="hint"),
        dcc.Textarea(id="sheet-text", value=base, spellCheck=False, className="code"),
    ]
    title = (
        msg("Edit {}", name)
        if name
        else msg("New test, copied from {}", source)
        if source
        else msg("New test: replace the example values")
    )
    return [
        html.H2(title),
        html.P(hint, className="hint"),
        html.Div(
            [
                html.Div([*boxes, html.Details(by_hand, open=len(boxes) == 1)]),
                html.Div(side, className="side"),
            ],
            className="split",
        ),
        dcc.Store(id="opened", data={"name": name, "base": base}),
        dcc.Store(id="written", data=base),
    ]


def _text(boxes: list[str], lists: list[Any], opened: Mapping[str, Any]) -> str:
    values = dict(zip(form.PATHS, boxes, strict=True)) | dict(zip(form.LISTS, lists, strict=True))
    return form.applied(opened["base"], values, new=not opened["name"])


def register(app: Dash, folder: Folder) -> None:
    @app.callback(Output({"label": ALL}, "style"), Input({"box": "section/shape"}, "value"))
    def boxes_of_the_shape(shape: str) -> list[dict[str, str]]:
        takes = (*SHAPES.get(shape, (None, ()))[1], "shape")
        return [
            {"display": "none"} if p.startswith("section.") and p.split(".")[1] not in takes else {}
            for p in form.PATHS
        ]

    @app.callback(
        Output("sheet-text", "value"),
        Output("written", "data"),
        Input({"box": ALL}, "value"),
        Input({"list": ALL}, "cellValueChanged"),
        State({"list": ALL}, "rowData"),
        State("opened", "data"),
    )
    def text_of_the_form(boxes: list[str], _: Any, lists: list[Any], opened: dict[str, Any]) -> Any:
        return (_text(boxes, lists, opened),) * 2 if boxes else (no_update, no_update)

    @app.callback(
        Output("section", "figure"),
        Output("elevation", "figure"),
        Output("sheet-problem", "children"),
        Input("sheet-text", "value"),
        State("opened", "data"),
    )
    def drawn(text: str, opened: dict[str, Any]) -> tuple[Any, Any, Any]:
        unnamed = text.replace('id = ""', msg('id = "new test"'), 1)
        try:
            sheet = folder.parsed(unnamed, opened["name"] or msg("the sheet"))
            figures = drawing.section(sheet, Locale()), drawing.elevation(sheet, Locale())
        except InputError as error:
            stale = widgets.worded(msg("The drawing waits for the message below."))
            return stale, stale, widgets.notice(folder.brief(error))
        problem = widgets.notice(msg("Give the test an id."), "open") if unnamed != text else None
        return (
            widgets.on_screen(figures[0], msg("This section has no shape to draw.")),
            widgets.on_screen(figures[1], msg("There is no gauge base to draw.")),
            problem,
        )

    @app.callback(
        Output("sheet-saved", "children"),
        Output("url", "href"),
        Input("save", "n_clicks"),
        State("sheet-text", "value"),
        State("written", "data"),
        State({"box": ALL}, "value"),
        State({"list": ALL}, "rowData"),
        State("opened", "data"),
        prevent_initial_call=True,
    )
    def saved(
        clicks: int | None,
        text: str,
        written: str,
        boxes: list[str],
        lists: list[Any],
        opened: dict[str, Any],
    ) -> tuple[Any, Any]:
        if not clicks:
            return None, no_update
        if boxes and text == written:  # not edited by hand; and it may lag the last keystroke
            text = _text(boxes, lists, opened)
        try:
            name = folder.save_sheet(opened["name"], opened["base"], text)
        except (InputError, OSError) as error:
            return widgets.notice(msg("Not saved. {}", folder.brief(error))), no_update
        sheet = folder.sheet(name)
        if opened["name"] or not (sheet.torque or sheet.bending):
            return None, "/"
        return None, widgets.address("log", file=name)

    @app.callback(
        Output({"list": MATCH}, "rowTransaction"),
        Input({"list": MATCH}, "cellValueChanged"),
        State({"list": MATCH}, "rowData"),
        prevent_initial_call=True,
    )
    def one_spare_row(_: Any, rows: list[dict[str, Any]]) -> Any:
        used = any(value for key, value in rows[-1].items() if key != "n")
        return {"add": [{"n": str(len(rows))}]} if used else no_update
