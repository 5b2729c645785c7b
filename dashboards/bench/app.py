"""The Dash application that the pages share: it shows every message in the campaign's language."""

import functools
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any

import flask
from dash import Dash, _dash_renderer
from dash.development.base_component import Component

from dashboards.bench import widgets
from dashboards.bench.folder import Folder
from dashboards.bench.job import Job, Services
from dashboards.translations import Locale
from labdata.errors import InputError
from model.messages import Message, msg

#: Mantine needs React 19. Dash ships it, but starts with 18 unless told.
_REACT = max(v for v in _dash_renderer._available_react_versions if v.startswith("19."))


def translated(shown: Any, locale: Locale) -> Any:
    """Components or plain data with each `msg` in a language. A user's text is no `msg`."""
    if isinstance(shown, Message):
        return locale.translate(shown)
    if isinstance(shown, Component):
        for name, value in vars(shown).items():
            if not name.startswith(("_", "available_")):
                setattr(shown, name, translated(value, locale))
    elif isinstance(shown, dict):
        return {key: translated(value, locale) for key, value in shown.items()}
    elif isinstance(shown, list | tuple):
        return [translated(item, locale) for item in shown]
    return shown


class Bench(Dash):
    """A callback's answer is translated, and an error that it lets through is shown."""

    def __init__(self, folder: Folder, server: flask.Flask, services: Services) -> None:
        _dash_renderer._set_react_version(_REACT)
        super().__init__(
            __name__,
            server=server,  # type: ignore[arg-type]
            title=f"{folder.root.name} – torsionlab".replace("<", "‹"),
            update_title="",
            assets_folder=str(Path(__file__).parent / "assets"),
            suppress_callback_exceptions=True,
            on_error=self._show_error,
        )
        self.folder, self.services, self.job = folder, services, Job(folder, services)

    def callback(self, *wiring: Any, **options: Any) -> Callable[..., Any]:
        register = super().callback(*wiring, **options)

        def translating(function: Callable[..., Any]) -> Any:
            @functools.wraps(function)
            def answer(*values: Any, **named: Any) -> Any:
                return translated(function(*values, **named), self.folder.locale)

            return register(answer)

        return translating

    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        locale = self.folder.locale
        parts["app_entry"] = parts["app_entry"].replace("Loading...", locale.translate("Loading…"))
        page = super().interpolate_index(**parts)
        return page.replace("<html>", f'<html lang="{locale.language}">', 1)

    def _show_error(self, error: Exception) -> None:
        if isinstance(error, InputError | OSError):
            text = self.folder.brief(error)
        else:
            logging.getLogger(__name__).error("A page failed", exc_info=error)
            text = msg("This step failed ({!r}). The terminal has the details.", str(error))
        widgets.toast(self.folder.locale.translate(text), "error")
