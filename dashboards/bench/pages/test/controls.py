"""The boxes of a test's form as components. assets/form.js hides and marks them."""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html

from dashboards.bench import widgets
from dashboards.bench.editing import boxes
from dashboards.bench.editing.form import Form, Values, box_of, holds, is_shown, row_numbers
from dashboards.bench.editing.groups import GROUPS, LISTS, Group
from model.messages import msg

#: Offered while a unit is typed. Any other that a sheet takes may be typed too.
UNITS = {
    "force": ["kN", "N", "kg", "tf", "lbf"],
    "torque": ["kN*m", "N*m", "kgf*m", "lbf*in"],
    "length": ["0.001 mm", "0.002 mm", "0.01 mm", "mm", "µm", "in"],
    "angle": ["deg", "mrad", "arcmin", "rad"],
    "strain": ["µm/m"],
}


def key(name: str) -> str:
    """A name as a component's id, which may hold no dot."""
    return name.replace(".", "/")


def _look(form: Form, name: str, values: Values, fault: str = "") -> dict[str, Any]:
    box = box_of(name)
    look: dict[str, Any] = {
        "className": box.place if is_shown(name, values) else "gone",
        "error": fault or None,
    }
    if box.kind:
        unit = boxes.symbol(form.shown(name)[1]) if boxes.takes_unit(box, values[name]) else ""
        look |= {"rightSection": unit or None, "rightSectionWidth": 18 + 7 * len(unit)}
    return look


def looks(form: Form, values: Values, faults: Mapping[str, str]) -> list[Any]:
    """The id and the properties of each box and list, for what has been typed."""
    found = [({"box": key(n)}, _look(form, n, values, faults.get(n, ""))) for n in values]
    return found + [({"list": key(path)}, _list_look(path, values)) for path in LISTS]


def _list_look(path: str, values: Values) -> dict[str, Any]:
    return {"className": "" if holds(LISTS[path].when, values) else "gone"}


def _control(form: Form, name: str, values: Values) -> Any:
    box, identifier, text = box_of(name), {"box": key(name)}, values[name]
    shared = _look(form, name, values) | {"label": box.label, "placeholder": box.hint}
    if box.choices:
        return widgets.choice(identifier, box.choices, text, **shared)
    if box.form in ("pairs", "points"):
        return dmc.Textarea(id=identifier, value=text, autosize=True, minRows=3, **shared)
    if box.form == "worth" and not box.kind:
        kinds = ("force", "torque") if name == "load.worth" else ("length", "angle", "strain")
        offered = [unit for kind in kinds for unit in UNITS[kind]]
        return dmc.Autocomplete(id=identifier, value=text, data=offered, **shared)
    return widgets.text_box(identifier, text, **shared)


def _boxes(form: Form, names: Sequence[str], values: Values) -> list[Any]:
    """Boxes side by side. The rare ones are folded away, unless one of them is in use."""
    rare = [name for name in names if box_of(name).rare]
    made: list[Any] = [
        html.Div([_control(form, n, values) for n in names if n not in rare], className="boxes")
    ]
    if rare:
        used = any(values[name] not in ("", *list(box_of(name).choices)[:1]) for name in rare)
        more = html.Div([_control(form, name, values) for name in rare], className="boxes")
        made.append(html.Details([html.Summary(msg("More")), more], open=used, className="more"))
    return made


def rows(form: Form, path: str, values: Values) -> list[Any]:
    """The rows of a list, each with a button that removes it."""
    made = []
    for number in row_numbers(values, path):
        words: dict[str, Any] = {"aria-label": msg("Remove"), "title": msg("Remove")}
        remove = html.Button("×", id={"remove": key(path), "row": number}, className="x", **words)
        own = html.Div(_boxes(form, form.row_names(path, number), values))
        made.append(html.Div([own, remove], className="form-row", key=f"{path}{number}"))
    return made


def _card(form: Form, group: Group) -> Any:
    parts: list[Any] = [group.hint and html.P(group.hint, className="hint")]
    parts += _boxes(form, [box.path for box in group.boxes], form.values)
    for each in group.rows:
        own = [
            html.H4(each.title),
            html.Div(rows(form, each.path, form.values), id={"rows": key(each.path)}),
            widgets.button(each.add, {"add": key(each.path)}, size="xs"),
        ]
        parts.append(
            html.Div(own, id={"list": key(each.path)}, **_list_look(each.path, form.values))
        )
    return widgets.card(group.title, *parts)


def cards(form: Form) -> list[Any]:
    return [_card(form, group) for group in GROUPS]
