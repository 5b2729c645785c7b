"""The composer's boxes, and the figure's keys that they stand for."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import dash_mantine_components as dmc
from dash import html

from dashboards.bench import widgets
from dashboards.figures import style
from dashboards.figures.composer import (
    PARTS,
    THEORIES,
    FigureKeys,
    axis_choices,
    base_choices,
    read_figure,
    theory_choices,
    unit_choices,
)
from dashboards.figures.curves import sources_of
from fitting.comparison import Analysis
from labdata.errors import InputError
from labdata.units import read_number
from model.messages import msg

_TITLES = {
    "name": msg("Name"),
    "tests": msg("Beams shown"),
    "series": msg("Whole series"),
    "bases": msg("Bases shown"),
    "part": msg("Part of the record"),
    "theories": msg("Theories"),
    "labels": msg("Names in the legend"),
    "x": msg("Horizontal axis"),
    "y": msg("Vertical axis"),
}
_FLAGS = {"landmarks": msg("Mark cracking and peak"), "wide": msg("Two columns wide")}
#: Begins the key of a box that renames a line.
_LABEL = "label:"
_MOST_WITH_THEORY = 12


def first_figure(analysis: Analysis, taken: Sequence[str]) -> FigureKeys:
    """What the composer opens with: every curve, with a theory if that stays legible.

    Where there are only results, it is the theory's curves for the first few beams.
    """
    name = next(n for k in count(1) if (n := f"figure-{k}") not in map(str.casefold, taken))
    records = [source.record for source in sources_of(analysis)]
    tests = () if any(record.curves for record in records) else tuple(r.id for r in records[:4])
    offered = theory_choices(analysis) if len(tests or records) <= _MOST_WITH_THEORY else {}
    theories = [key for key in ("calibrated", "truss", "published") if key in offered]
    return FigureKeys(name=name, tests=tests, theories=tuple(theories[:1]), landmarks=bool(tests))


def table(values: Sequence[Any], ids: Sequence[Mapping[str, str]]) -> dict[str, Any]:
    """The boxes that are filled in, as a [[figure]] table whose ranges are still texts."""
    given = {box["figure"]: value for box, value in zip(ids, values, strict=True) if value}
    labels = {key.removeprefix(_LABEL): given.pop(key) for key in list(given) if _LABEL in key}
    return dict.fromkeys(given.pop("flags", ()), True) | given | {"labels": labels}


def read(values: Sequence[Any], ids: Sequence[Mapping[str, str]], name: str) -> FigureKeys:
    keys = table(values, ids) | {"name": name.strip()}
    for axis in "xy":
        low, high = (str(keys.pop(f"{axis}_{end}", "")).strip() for end in ("from", "to"))
        if low and not high:
            raise InputError("", axis, msg("say where it ends too"))
        try:
            keys[f"{axis}_range"] = (read_number(low or "0"), read_number(high)) if high else None
        except ValueError as error:
            raise InputError("", axis, str(error)) from None
    return read_figure(keys)


def at_its_box(error: InputError) -> InputError:
    """An error about a key, placed at the title of its box."""
    key = error.place.replace(".", "_").partition("_")[0]
    return InputError("", _TITLES[key], error.cause) if key in _TITLES else error


def label_boxes(keys: Mapping[str, Any], analysis: Analysis) -> list[Any]:
    """A box for each entry that the legend may have."""
    tests, series, labels = (keys.get(key) or () for key in ("tests", "series", "labels"))
    records = [
        record
        for record in (source.record for source in sources_of(analysis))
        if not (tests or series) or record.id in tests or record.sheet.series in series
    ]
    names = [record.id for record in records]
    if len(names) > len(style.COLOURS):
        names = [record.sheet.series for record in records if record.sheet.series]
    titles = {name: name for name in names} | {k: THEORIES[k] for k in keys.get("theories", ())}
    given = dict(labels)
    return [
        widgets.text_box({"figure": _LABEL + key}, given.get(key, ""), label=title, debounce=True)
        for key, title in titles.items()
    ]


def _axis(name: str, keys: FigureKeys, analysis: Analysis) -> Any:
    shown, unit, label, ends = (getattr(keys, name + s) for s in ("", "_unit", "_label", "_range"))
    units = list(dict.fromkeys([*unit_choices(analysis.records, shown), *[unit] * bool(unit)]))
    usual = {"placeholder": msg("as usual")}

    def text(key: str, value: str, title: str) -> Any:
        box = {"figure": f"{name}_{key}"}
        return widgets.text_box(box, value, label=title, debounce=True, **usual)

    low, high = (f"{end:.12g}" for end in ends) if ends else ("", "")
    quantity = widgets.choice(
        {"figure": name}, axis_choices(analysis.records), shown, label=_TITLES[name]
    )
    unit_box = widgets.choice(
        {"figure": f"{name}_unit"}, units, unit or None, label=msg("Unit"), clearable=True, **usual
    )
    parts = text("label", label, msg("Title")), text("from", low, msg("From"))
    return html.Div([quantity, unit_box, *parts, text("to", high, msg("To"))], className="axis")


def boxes(keys: FigureKeys, analysis: Analysis) -> Any:
    records = [source.record for source in sources_of(analysis)]

    def several(key: str, offered: Any, placeholder: str = "") -> Any:
        chosen = list(getattr(keys, key))
        data = widgets.options(offered)
        known = {option["value"] for option in data}  # a saved figure may name one that is gone
        return dmc.MultiSelect(
            id={"figure": key},
            data=data + widgets.options([value for value in chosen if value not in known]),
            value=chosen,
            label=_TITLES[key],
            placeholder=placeholder,
            searchable=True,
            clearable=True,
        )

    series = list(dict.fromkeys(record.sheet.series for record in records if record.sheet.series))
    flags = dmc.CheckboxGroup(
        dmc.Group([dmc.Checkbox(value=key, label=text) for key, text in _FLAGS.items()]),
        id={"figure": "flags"},
        value=[key for key in _FLAGS if getattr(keys, key)],
        mt="sm",
    )
    lines = [
        several("tests", [record.id for record in records], msg("all, unless you choose")),
        html.Div(several("series", series), hidden=not (series or keys.series)),
        several("bases", base_choices(records)),
        several("theories", theory_choices(analysis)),
        widgets.choice({"figure": "part"}, PARTS, keys.part, label=_TITLES["part"]),
    ]
    labels = label_boxes(keys.as_table(), analysis)
    return html.Div(
        [
            widgets.card(msg("Lines"), html.Div(lines, className="stack"), flags),
            widgets.card(msg("Axes"), *(_axis(name, keys, analysis) for name in "xy")),
            widgets.folded(
                _TITLES["labels"],
                html.Div(labels, id="legend-labels", className="boxes"),
                opened=bool(keys.labels),
            ),
        ]
    )
