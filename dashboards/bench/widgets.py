"""The pieces that the bench's pages are made of."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from dash import dcc, html
from dash_ag_grid import AgGrid

from dashboards.figures.style import Figure, Spec
from dashboards.tables import Table
from model.messages import msg


def address(page: str, **query: object) -> str:
    return f"/{page}" + f"?{urlencode(query)}" * bool(query)


def notice(text: str, tone: str = "error") -> Any:
    return html.P(text, className=f"notice {tone}")


def labelled(label: str, control: Any, **more: Any) -> Any:
    return html.Label([html.Span(label), control], className="box", **more)


def choice(identifier: Any, options: Any, value: Any, **more: Any) -> Any:
    return dcc.Dropdown(
        options, value, id=identifier, **{"clearable": False, "searchable": False, **more}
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
    return {"data": figure.spec["data"], "layout": layout | {"font": layout["font"] | {"size": 12}}}


def graph(identifier: str, height: int, text: str) -> Any:
    return dcc.Graph(
        id=identifier,
        figure=worded(text),
        responsive=True,
        style={"height": f"{height}px"},
        config={"displayModeBar": False},
    )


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
        "minWidth": 62,
        "wrapHeaderText": True,
        "autoHeaderHeight": True,
    }
    return AgGrid(
        id=identifier,
        columnDefs=columns,
        rowData=rows,
        defaultColDef=column,
        dashGridOptions=options | more.pop("options", {}),
        **more,
    )


def plain_table(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> Any:
    body = [html.Tr([html.Td(cell) for cell in row]) for row in rows]
    return html.Div(
        html.Table([html.Thead(html.Tr([html.Th(h) for h in headings])), html.Tbody(body)]),
        className="scroll",
    )


def result_table(table: Table) -> Any:
    return html.Div(
        [
            html.H3(table.title),
            plain_table(table.headings, table.texts()),
            html.P(table.note, className="hint"),
        ]
    )


def test_links(name: str, torsion: bool = True, bending: bool = False) -> list[Any]:
    """What can be done with one test."""
    pages = [("Log", address("log", file=name))] * torsion + [
        ("Widths", address("log", file=name, widths=1))
    ] * bending
    pages += [(msg("File"), address("file", file=name))] * torsion
    pages += [("Edit", address("sheet", file=name)), ("Copy", address("sheet", copy=name))]
    return [html.A(text, href=href, className="action") for text, href in pages]
