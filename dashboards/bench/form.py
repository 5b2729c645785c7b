"""A sheet's text as the values of a form, and back, keeping comments and keys it has no box for."""

from typing import Any

import tomlkit

from dashboards.bench.folder import file_name
from dashboards.bench.sheet_edits import get, put, rows_at
from labdata.sheet import SHAPES
from model.messages import msg

Values = dict[str, Any]

#: The form's boxes by group: the key's path in the sheet, and its label.
GROUPS = {
    "Test": {
        "id": "Id",
        "series": msg("Series"),
        "batch": msg("Batch of concrete"),
        "date": "Date",
        "notes": msg("Notes"),
    },
    "Section": {
        "section.shape": "Shape",
        "section.width": "Width",
        "section.height": "Height",
        "section.web": "Web",
        "section.wall": "Wall",
        "section.diameter": msg("Diameter"),
        "section.top_flange.width": msg("Top flange width"),
        "section.top_flange.thickness": msg("Top flange thickness"),
        "section.bottom_flange.width": msg("Bottom flange width"),
        "section.bottom_flange.thickness": msg("Bottom flange thickness"),
        "section.torsion_constant": msg("Torsion constant"),
    },
    "Materials": {
        "concrete.modulus": msg("Concrete modulus"),
        "concrete.compressive_strength": msg("Compressive strength"),
        "concrete.tensile_strength": msg("Tensile strength"),
        "steel.yield_strength": msg("Steel yield strength"),
    },
    msg("Cracks (leave empty for a control beam)"): {
        "cracks.height": "Height",
        "cracks.spacing": "Spacing",
    },
    "Torque": {
        "torque.channel": msg("Load channel"),
        "load_unit": msg("Its unit"),
        "torque.arm": msg("Lever arm"),
        "division": msg("One dial division"),
        "torque.to_failure": msg("Tested to failure"),
    },
    msg("Crack widths in bending (optional)"): {"bending.angle": msg("Angle of the moment")},
}
PATHS = [path for boxes in GROUPS.values() for path in boxes]
#: The form's lists: each column's path within a row, and its heading.
LISTS = {
    "section.bars": {
        "x": msg("x, from the middle"),
        "z": msg("z, from the soffit"),
        "diameter": msg("Diameter"),
    },
    "twist": {
        "name": "Name",
        "length": "Length",
        "cracks": msg("Cracks"),
        "start.gauges": msg("Start dials"),
        "start.spacing": "Spacing",
        "end.gauges": msg("End dials"),
        "end.spacing": "Spacing",
        "angle": msg("Or angle"),
    },
    "slip": {
        "channel": "Channel",
        "direction": msg("Along x or z"),
        "at.x": msg("At x"),
        "at.z": msg("At z"),
    },
}
_LISTED = ("gauges", "cracks.height")

BLANK = """\
id = ""

[section]
shape = "rectangle"
width = "100 mm"
height = "200 mm"
bars = [
  { x = "-25 mm", z = "25 mm", diameter = "10 mm" },
  { x = "25 mm", z = "25 mm", diameter = "10 mm" },
]

[concrete]
modulus = "25 GPa"

[cracks]
height = "150 mm"
spacing = "300 mm"

[channels]
Load = { unit = "kN" }
D1 = { scale = "0.001 mm" }
D2 = { scale = "0.001 mm" }
D3 = { scale = "0.001 mm" }
D4 = { scale = "0.001 mm" }

[torque]
channel = "Load"
arm = "500 mm"

[[twist]]
name = "B1"
length = "300 mm"
cracks = 1
start = { gauges = ["D1", "D2"], spacing = "1000 mm" }
end = { gauges = ["D3", "D4"], spacing = "1000 mm" }
"""


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return msg("yes") * value
    return (
        "; ".join(map(str, value))
        if isinstance(value, list)
        else ""
        if value is None
        else str(value)
    )


def _value(path: str, text: str) -> Any:
    if not text:
        return None
    if path.endswith(_LISTED):
        parts = [
            part.strip() for part in text.replace("," if "gauges" in path else ";", ";").split(";")
        ]
        return parts if "gauges" in path or len(parts) > 1 else parts[0]
    if path == "cracks" and text.isascii() and text.isdigit():
        return int(text)
    return True if path == "torque.to_failure" else text


def _dials(document: Any) -> list[str]:
    names = [
        g
        for base in rows_at(document, "twist")
        for end in ("start", "end")
        for g in get(base, (end, "gauges")) or []
    ]
    return list(
        dict.fromkeys(
            str(name)
            for name in [*names, *(s.get("channel") for s in rows_at(document, "slip"))]
            if name
        )
    )


def values_of(text: str) -> Values:
    """What the form shows for a sheet. A row of a list remembers which row of the sheet it is."""
    document = tomlkit.parse(text).unwrap()
    values: Values = {path: _text(get(document, path)) for path in PATHS}
    values["load_unit"] = _text(get(document, ("channels", values["torque.channel"], "unit")))
    values["division"] = next(
        (_text(get(document, ("channels", dial, "scale"))) for dial in _dials(document)), ""
    )
    for path, columns in LISTS.items():
        values[path] = [
            {"origin": n} | {c: _text(get(row, c)) for c in columns}
            for n, row in enumerate(rows_at(document, path))
        ]
    return values


def _apply_list(document: Any, path: str, before: list[Values], after: list[Values]) -> None:
    columns, rows = LISTS[path], rows_at(document, path)
    gone = []
    for row in after:
        cells = {column: str(row.get(column) or "").strip() for column in columns}
        origin = row.get("origin")
        if origin is None and any(cells.values()):
            entry: Any = tomlkit.inline_table() if "." in path else tomlkit.table()
            for column, text in cells.items():
                put(entry, column, _value(column, text), top=False)
            if get(document, path) is None:
                put(
                    document,
                    path,
                    tomlkit.array().multiline(True) if "." in path else tomlkit.aot(),
                )
            get(document, path).append(entry)
        elif origin is not None and not any(cells.values()):
            gone.append(origin)
        elif origin is not None:
            for column, text in cells.items():
                if text != before[origin][column]:
                    put(rows[origin], column, _value(column, text), top=False)
    for origin in sorted(gone, reverse=True):
        del get(document, path)[origin]
    if not get(document, path):
        put(document, path, None)


def _apply_channels(document: Any, before: Values, now: Values, old_dials: list[str]) -> None:
    dials, load = _dials(document), now["torque.channel"]
    for name in [*old_dials, before["torque.channel"]]:
        if name not in [*dials, load]:
            put(document, ("channels", name), None)
    for dial in dials:  # a dial with a scale of its own keeps it
        if (
            dial not in old_dials
            or _text(get(document, ("channels", dial, "scale")))
            == before["division"]
            != now["division"]
        ):
            put(document, ("channels", dial, "scale"), now["division"] or None)
    if load and (now["load_unit"], load) != (before["load_unit"], before["torque.channel"]):
        put(document, ("channels", load, "unit"), now["load_unit"] or None)


def applied(text: str, values: Values, new: bool) -> str:
    """The sheet with what was changed in the form. A `new` test gets journals of its own."""
    document, before = tomlkit.parse(text), values_of(text)
    now = {path: str(values.get(path) or "").strip() for path in PATHS}
    old_dials = _dials(document)
    takes = SHAPES.get(now["section.shape"].lower(), (None, ()))[1]
    for path in PATHS:
        if path.startswith("section.") and path.split(".")[1] not in (*takes, "shape"):
            put(document, path, None)
        elif now[path] != before[path] and path not in ("load_unit", "division"):
            put(document, path, _value(path, now[path]))
    for path in LISTS:
        _apply_list(document, path, before[path], values[path])
    if "cracks" not in document:
        for base in rows_at(document, "twist"):
            if base.get("cracks"):
                base["cracks"] = 0
    if not now["torque.channel"]:
        for key in ("torque", "readings"):
            put(document, key, None)
    _apply_channels(document, before, now, old_dials)
    stem = file_name(now["id"])
    if now["torque.channel"] and (new or "readings" not in document):
        put(document, "readings.files", [f"{stem}.csv"])
    has_widths = get(document, "bending.widths") is not None
    if (new and has_widths) or (now["bending.angle"] and not has_widths):
        put(document, "bending.widths", f"{stem}-widths.csv")
    return tomlkit.dumps(document)
