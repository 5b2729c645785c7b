"""What stands around every page: the theme, the menu and the language switch."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, dcc, html

from dashboards.bench import sheet_edits
from dashboards.bench.app import Bench, translated
from dashboards.bench.folder import Folder
from model.messages import msg

_BLUES = "eef4fb dbe7f5 b4cdea 89b1df 6599d5 3f7ec5 1c63ab 004488 003a75 002f5f"
_THEME = {
    "colors": {"blue": [f"#{shade}" for shade in _BLUES.split()]},
    "primaryShade": 7,
    "defaultRadius": "md",
    "fontFamily": '"Segoe UI", system-ui, Roboto, Arial, sans-serif',
    "cursorType": "pointer",
    "respectReducedMotion": True,
}
_NO_ANSWER = msg("torsionlab does not answer. Start it again, and then repeat your last step.")
_MENU = {
    "/": msg("Tests"),
    "/calibrate": msg("Calibrate"),
    "/figures": msg("Figures"),
}


def layout(folder: Folder) -> Any:
    locale = folder.locale
    languages = [{"value": "en", "label": "English"}, {"value": "uk", "label": "Українська"}]
    header = html.Header(
        [
            html.A("torsionlab", href="/", className="product"),
            html.H1(folder.root.name),
            html.Nav(id="menu"),
            dmc.SegmentedControl(id="language", data=languages, value=locale.language, size="xs"),
        ]
    )
    parts = [
        dcc.Location(id="url", refresh=True),
        dcc.Store(id="redraw"),
        dcc.Store(id="language-kept"),
        dmc.NotificationContainer(id="toasts", position="bottom-right"),
        header,
        html.P(_NO_ANSWER, id="no-answer", className="notice error", role="alert", hidden=True),
        html.Main(html.P(msg("Loading…"), className="hint"), id="page"),
    ]
    return dmc.MantineProvider(translated(parts, locale), theme=_THEME, forceColorScheme="light")


def menu(path: str) -> list[Any]:
    return [
        html.A(text, href=href, className="here" * (href == path)) for href, text in _MENU.items()
    ]


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output("language-kept", "data"), Input("language", "value"), prevent_initial_call=True
    )
    def language_chosen(language: str) -> str:
        with folder.editing_settings() as document:
            sheet_edits.put(document, "report.language", language)
        return language

    app.clientside_callback(
        "kept => { location.reload(); }", Input("language-kept", "data"), prevent_initial_call=True
    )
