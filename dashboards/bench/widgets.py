"""The pieces that the bench's pages are made of."""

import base64
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import urlencode
from uuid import uuid4

import dash_mantine_components as dmc
from dash import dcc, html, set_props
from dash_ag_grid import AgGrid

from dashboards.figures.style import Figure, Spec
from dashboards.tables import Table
from model.messages import msg

_NARROWEST = 62  # px, for any column of a grid


def address(page: str, **query: object) -> str:
    return f"/{page}" + f"?{urlencode(query)}" * bool(query)


def go(href: str) -> None:
    """From a callback: open another page."""
    set_props("url", {"href": href})


def redraw() -> None:
    """From a callback: lay the present page out again, after a change on disk."""
    set_props("redraw", {"data": uuid4().hex})


def toast(text: str, tone: str = "found") -> None:
    """From a callback: a message in the corner. The text must be translated already."""
    failed = tone == "error"
    note: dict[str, Any] = {"action": "show", "id": uuid4().hex, "message": text}
    note |= {"className": f"toast {tone}", "withBorder": True}
    note |= {"color": "red" if failed else "teal", "autoClose": 20_000 if failed else 5000}
    set_props("toasts", {"sendNotifications": [note]})


def heading(title: Any, *actions: Any, about: Any = None) -> Any:
    """A page's title, with a line about it and its buttons."""
    words = html.Div([html.H2(title), about and html.P(about, className="hint")])
    return html.Div([words, html.Div(list(actions), className="actions")], className="heading")


def nothing_yet(title: str) -> list[Any]:
    """A page that needs tests, in a campaign that has none."""
    start = link_button(msg("Start a campaign"), "/", primary=True)
    return [heading(title), card(None, html.P(msg("This folder has no test yet.")), start)]


def card(title: Any, *children: Any, **more: Any) -> Any:
    """A white panel of a page, with a title or None."""
    parts = [title and html.H3(title), *children]
    return dmc.Paper(parts, withBorder=True, p="md", className="card", **more)


def folded(title: Any, *children: Any, opened: bool = False) -> Any:
    """A panel that shows only its title until it is clicked."""
    return html.Details([html.Summary(title), *children], open=opened, className="folded")


def notice(text: Any, tone: str = "error") -> Any:
    """A tone is "error", "warning" or "open", "found", or "plain"."""
    return html.Div(text, className=f"notice {tone}")


def tag(text: str, colour: str = "orange") -> Any:
    return dmc.Badge(text, color=colour, variant="light", tt="none", className="tag")


def button(text: str, identifier: Any, primary: bool = False, **more: Any) -> Any:
    return dmc.Button(text, id=identifier, **{"variant": "filled" if primary else "default"} | more)


def link_button(text: str, href: str, primary: bool = False, **more: Any) -> Any:
    """A link that looks like a button."""
    return html.A(text, href=href, className="button" + " primary" * primary, **more)


def labelled(label: str, control: Any, **more: Any) -> Any:
    return html.Label([html.Span(label), control], className="box", **more)


def group(label: str, controls: Any) -> Any:
    """Some buttons under one label."""
    return html.Div([html.Span(label), controls], className="box", role="group")


def download(data: bytes, name: str) -> dict[str, Any]:
    """What a callback gives to a `dcc.Download`."""
    return {"content": base64.b64encode(data).decode(), "filename": name, "base64": True}


def text_box(identifier: Any, value: str = "", unit: str = "", **more: Any) -> Any:
    """A box to type in, with a unit beside it. It takes `label`, `description` and `error`."""
    if unit:
        more |= {"rightSection": unit, "rightSectionWidth": 16 + 8 * len(unit)}
    return dmc.TextInput(id=identifier, value=value, autoComplete="off", **more)


def options(given: Any) -> list[dict[str, Any]]:
    """Mantine's options from texts, or from labels by their values. Values must be texts."""
    pairs = given.items() if isinstance(given, Mapping) else zip(given, given, strict=True)
    return [v if isinstance(v, dict) else {"value": str.__str__(v), "label": t} for v, t in pairs]


def choice(identifier: Any, offered: Any, value: Any, **more: Any) -> Any:
    """One of some `options`. It takes `label`, `clearable`, `searchable` and `placeholder`."""
    return dmc.Select(
        id=identifier, data=options(offered), value=value, allowDeselect=False, **more
    )


def worded(text: str) -> Spec:
    """A figure that only says why there is nothing to draw."""
    note = {
        "text": text,
        "showarrow": False,
        "xref": "paper",
        "yref": "paper",
        "font": {"size": 13, "color": "#56606b"},
    }
    hidden = {"visible": False}
    return {
        "data": [],
        "layout": {
            "xaxis": hidden,
            "yaxis": hidden,
            "annotations": [note],
            "margin": dict.fromkeys("lrtb", 8),
            "plot_bgcolor": "#f6f7f9",
        },
    }


def on_screen(figure: Figure | None, otherwise: str) -> Spec:
    """A figure at the size of its box, in larger type than print needs."""
    if figure is None:
        return worded(otherwise)
    layout = {key: value for key, value in figure.spec["layout"].items() if key != "height"}
    larger = {"font": layout["font"] | {"size": 12}}
    larger |= {"legend": layout["legend"] | {"font": {"size": 11}}}
    return {"data": figure.spec["data"], "layout": layout | larger}


def graph(identifier: str, height: int, text: str) -> Any:
    return dcc.Graph(
        id=identifier,
        figure=worded(text),
        responsive=True,
        style={"height": f"{height}px"},
        config={"displayModeBar": False},
    )


def plot(figure: Figure, height: int = 360, **more: Any) -> Any:
    """A finished figure with its caption."""
    drawn = dcc.Graph(
        figure=on_screen(figure, ""),
        responsive=True,
        style={"height": f"{height}px"},
        config={"displayModeBar": False},
        **more,
    )
    return html.Figure([drawn, html.Figcaption(figure.caption, className="hint")])


def _least_width(column: dict[str, Any]) -> int:
    """Room for the longest word of a heading: broken in two, 0.001 mm would read as 0.001 m."""
    letters = max(map(len, column.get("headerName", "").split(" ")))
    return min(max(_NARROWEST, 16 + 7 * letters), 160)


def grid(
    identifier: Any, columns: list[dict[str, Any]], rows: list[dict[str, Any]], **more: Any
) -> Any:
    """An editable grid of texts."""
    options = {
        "stopEditingWhenCellsLoseFocus": True,
        "suppressFieldDotNotation": True,
        "rowHeight": 30,
        "headerHeight": 32,
        "animateRows": False,
    }
    column = {
        "editable": True,
        "sortable": False,
        "suppressMovable": True,
        "cellDataType": False,
        "flex": 1,
        "minWidth": _NARROWEST,
        "wrapHeaderText": True,
        "autoHeaderHeight": True,
    }
    return AgGrid(
        id=identifier,
        columnDefs=[{"minWidth": _least_width(own)} | own for own in columns],
        rowData=rows,
        defaultColDef=column,
        dashGridOptions=options | more.pop("options", {}),
        **more,
    )


def plain_table(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> Any:
    body = [html.Tr([html.Td(cell) for cell in row]) for row in rows]
    head = html.Thead(html.Tr([html.Th(heading) for heading in headings]))
    return html.Div(html.Table([head, html.Tbody(body)]), className="scroll")


def result_table(table: Table) -> Any:
    return html.Div(
        [
            html.H3(table.title),
            plain_table(table.headings, table.texts()),
            html.P(table.note, className="hint"),
        ]
    )
