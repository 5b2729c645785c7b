"""The figure composer: boxes on one side, the figure on the other."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl

import dash_mantine_components as dmc
import tomlkit
from dash import ALL, Input, Output, State, ctx, dcc, html, no_update

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from dashboards.bench.pages.campaign import figure_form, progress
from dashboards.export import figure_file
from dashboards.figures import style
from dashboards.figures.composer import FigureKeys, compose, read_figures, unit_choices
from dashboards.figures.style import Figure, Spec
from fitting.comparison import Analysis
from ingest.campaign import SETTINGS_FILE
from labdata.errors import InputError
from model.messages import msg

_FILES = {"svg": "SVG", "pdf": "PDF", "png": "PNG"}
_NUMBERS = {"xlsx": "Excel", "csv": "CSV"}
_BOXES = State({"figure": ALL}, "value"), State({"figure": ALL}, "id")


def _saved(folder: Folder) -> list[FigureKeys]:
    return read_figures(folder.keys().figure, SETTINGS_FILE)


def save(folder: Folder, name: str, keys: FigureKeys | None) -> None:
    """Put a figure into campaign.toml in the place of the one of this name; None deletes it."""
    with folder.editing_settings() as document:
        names = [saved.name.casefold() for saved in _saved(folder)]
        tables = document.setdefault("figure", tomlkit.aot())
        if name.casefold() not in names:
            tables.extend([keys.as_table()] if keys else [])
        elif keys:
            tables[names.index(name.casefold())] = keys.as_table()
        else:
            del tables[names.index(name.casefold())]
        if not tables:
            del document["figure"]


def _saved_links(saved: list[FigureKeys], opened: str) -> Any:
    links = [
        html.A(k.name, href=widgets.address("figures", name=k.name), className="chip" + here)
        for k in saved
        for here in [" here" * (k.name == opened)]
    ]
    new = html.A(msg("New figure"), href="/figures", className="chip")
    return [html.Span(msg("Saved figures:"), className="hint"), *links, new] if saved else []


def _preview(keys: FigureKeys, is_saved: bool) -> Any:
    def downloads(label: str, kinds: dict[str, str]) -> Any:
        buttons = [widgets.button(text, {"download": kind}) for kind, text in kinds.items()]
        return widgets.group(label, dmc.ButtonGroup(buttons))

    name = widgets.text_box("figure-name", keys.name, label=msg("Name"))
    delete = widgets.button(msg("Delete"), "delete-figure", color="red", variant="subtle")
    return widgets.card(
        None,
        html.Div(id="figure-problem", className="notice error", role="alert"),
        widgets.graph("composed", 430, msg("Loading…")),
        html.P(id="figure-notes", className="hint"),
        html.Div(
            [
                downloads(msg("Download the figure"), _FILES),
                downloads(msg("Plotted numbers"), _NUMBERS),
                name,
                widgets.button(msg("Save"), "save-figure", primary=True),
                delete if is_saved else None,
            ],
            className="actions ends",
        ),
        dcc.Download(id="figure-file"),
    )


def layout(app: Bench, query: Mapping[str, str]) -> list[Any]:
    folder, job, title = app.folder, app.job, msg("Figures")
    if not folder.entries():
        return widgets.nothing_yet(title)
    running = progress.panel(job)
    analysis, trouble = progress.last_fit(job)
    if analysis is None:
        about = msg("A figure sets the tests against theory, so calibrate them first.")
        return [widgets.heading(title, progress.button(job), about=about), running, trouble]
    saved, stale = _saved(folder), progress.staleness(folder, analysis)
    opened = next((keys for keys in saved if keys.name == query.get("name")), None)
    keys = opened or figure_form.first_figure(analysis, [keys.name for keys in saved])
    about = msg("Overlay tests and theories. Every export makes a saved figure again.")
    form = figure_form.boxes(keys, analysis)
    return [
        widgets.heading(title, *[progress.button(job)] * bool(stale), about=about),
        running,
        stale,
        html.Div(_saved_links(saved, keys.name), className="actions chips", id="saved-figures"),
        html.Div(
            [html.Div(_preview(keys, bool(opened)), className="side"), form], className="split"
        ),
    ]


def _on_screen(figure: Figure) -> Spec:
    """One legend below the plot, since the corner or the rows on paper suit only that size."""
    if not figure.spec["data"]:
        return widgets.worded(msg("Nothing to draw. Choose other beams, theories or axes."))
    spec = widgets.on_screen(figure, "")
    traces = [{k: v for k, v in trace.items() if k != "legend"} for trace in spec["data"]]
    layout = {k: v for k, v in spec["layout"].items() if not k.startswith("legend")}
    below = {"legend": style.LEGEND_BELOW | {"font": {}}, "margin": layout["margin"] | {"b": 44}}
    return {"data": traces, "layout": layout | below}


def register(app: Bench, folder: Folder) -> None:
    def fitted() -> Analysis:
        if (analysis := app.job.analysis()) is None:
            raise InputError("", "", msg("Calibrate again to see the present results."))
        return analysis

    def drawn(values: list[Any], ids: list[Any], name: str) -> tuple[FigureKeys, Figure]:
        try:
            keys = figure_form.read(values, ids, name)
            return keys, compose(keys, fitted(), folder.locale)
        except InputError as error:
            raise figure_form.at_its_box(error) from None

    @app.callback(
        Output("composed", "figure"),
        Output("figure-notes", "children"),
        Output("figure-problem", "children"),
        Input({"figure": ALL}, "value"),
        State({"figure": ALL}, "id"),
    )
    def changed(values: list[Any], ids: list[Any]) -> tuple[Any, Any, Any]:
        try:
            figure = drawn(values, ids, "figure")[1]
        except InputError as error:
            return widgets.worded(""), None, folder.brief(error)
        return _on_screen(figure), figure.caption, None

    for axis in "xy":

        @app.callback(
            Output({"figure": f"{axis}_unit"}, "data"),
            Output({"figure": f"{axis}_unit"}, "value"),
            Input({"figure": axis}, "value"),
            prevent_initial_call=True,
        )
        def units_of_the_axis(shown: str) -> tuple[Any, None]:
            return widgets.options(unit_choices(fitted().records, shown)), None

    @app.callback(
        Output("legend-labels", "children"),
        *(Input({"figure": key}, "value") for key in ("tests", "series", "theories")),
        *_BOXES,
        prevent_initial_call=True,
    )
    def labels_of_the_lines(*given: Any) -> list[Any]:
        table = figure_form.table(*given[3:])
        return figure_form.label_boxes(table, fitted())

    @app.callback(
        Output("figure-file", "data"),
        Input({"download": ALL}, "n_clicks"),
        *_BOXES,
        State("figure-name", "value"),
        running=[(Output({"download": kind}, "loading"), True, False) for kind in _FILES],
        prevent_initial_call=True,
    )
    def downloaded(clicks: list[int | None], *form: Any) -> Any:
        if not any(clicks):
            return no_update
        (keys, figure), kind = drawn(*form), ctx.triggered_id["download"]
        return widgets.download(figure_file(figure, kind, folder.locale), f"{keys.name}.{kind}")

    @app.callback(
        Input("save-figure", "n_clicks"),
        *_BOXES,
        State("figure-name", "value"),
        State("url", "search"),
        prevent_initial_call=True,
    )
    def kept(clicks: int | None, values: list[Any], ids: list[Any], name: str, query: str) -> None:
        if not clicks:
            return
        keys = drawn(values, ids, name)[0]
        here = widgets.address("figures", name=keys.name)
        opened = dict(parse_qsl(query.lstrip("?"))).get("name", "").casefold()
        if keys.name.casefold() in {k.name.casefold() for k in _saved(folder)} - {opened}:
            cause = msg('Another saved figure is named "{}". Choose another name.', keys.name)
            raise InputError("", "", cause)
        save(folder, keys.name, keys)
        widgets.toast(folder.locale.translate("The figure is saved with the campaign."))
        if keys.name.casefold() != opened:
            widgets.go(here)

    @app.callback(Input("delete-figure", "n_clicks"), State("url", "search"))
    def deleted(clicks: int | None, query: str) -> None:
        if clicks:
            save(folder, dict(parse_qsl(query.lstrip("?"))).get("name", ""), None)
            widgets.go("/figures")
