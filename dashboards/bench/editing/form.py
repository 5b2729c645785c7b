"""A sheet's text as the texts of a form, and back, keeping comments and keys that have no box."""

import re
from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace

from dashboards.bench.editing import boxes, view
from dashboards.bench.editing.boxes import Box
from dashboards.bench.editing.groups import GROUPS, LISTS
from dashboards.bench.sheet_edits import Tables, get, put, rewritten, rows_at
from labdata.errors import InputError
from labdata.sheet import read_toml
from labdata.units import UnitError
from model.messages import msg

#: The text of each box by its name: its path, or for a row of a list "twist#0.length".
Values = Mapping[str, str]
_BOXES = {box.path: box for group in GROUPS for box in group.boxes}
_BOXES |= {f"{path}#.{box.path}": box for path, rows in LISTS.items() for box in rows.boxes}
_MISSING = {
    "id": msg("Give the test an id."),
    "concrete.modulus": msg("Give the modulus, the strength or the class."),
    "stirrups.yield_strength": msg("Give it here, or give that of the bars."),
}
_PAIRED = {"torque.lever_weight": "torque.lever_arm"}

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


def box_of(name: str) -> Box:
    return _BOXES[re.sub(r"#\d+", "#", name)]


def _split(name: str) -> tuple[str, int, str]:
    """A name's list, row and path within the row. A box outside the lists has no list."""
    found = re.fullmatch(r"(.+)#(\d+)\.(.+)", name)
    return (found[1], int(found[2]), found[3]) if found else ("", 0, name)


def row_numbers(values: Values, path: str) -> list[int]:
    return sorted({row for own, row, _ in map(_split, values) if own == path})


def holds(when: tuple[str, ...], values: Values, row: str = "") -> bool:
    """Whether a choice is shown, and has one of the wanted values."""
    if not when:
        return True
    choice = when[0][1:] if when[0].startswith("/") else row + when[0]
    return values.get(choice, "") in when[1:] and is_shown(choice, values)


def is_shown(name: str, values: Values) -> bool:
    """Whether the choices that were made leave a place for a box."""
    path, row, _ = _split(name)
    if path and not holds(LISTS[path].when, values):
        return False
    return holds(box_of(name).when, values, f"{path}#{row}." * bool(path))


@dataclass
class Filled:
    """A sheet's text from a form, and what is wrong with each box that could not go into it."""

    text: str
    faults: dict[str, str]
    values: Values
    #: For each list, which of the form's rows went into the sheet.
    rows: dict[str, list[int]] = field(default_factory=dict)

    def _place(self, place: str) -> str:
        """A key of the sheet under the form's name for it."""
        if place.startswith("channels."):
            channel = re.sub(r"\.(unit|scale|calibration|travel|revolution)$", "", place[9:])
            key = place[10 + len(channel) :].replace("unit", "worth").replace("scale", "worth")
            own = [n for n in self.rows["gauges"] if self.values[f"gauges#{n}.name"] == channel]
            table = "load" if channel == self.values["torque.channel"] else "dials"
            return f"gauges#{own[0]}.{key}" if own else f"{table}.{key}"
        if (found := re.fullmatch(r"(.+?)\[(\d+)\](.*)", place)) and found[1] in self.rows:
            return f"{found[1]}#{self.rows[found[1]][int(found[2]) - 1]}{found[3]}"
        return place

    def blamed(self, error: InputError) -> dict[str, str]:
        """The box that an error about the sheet is about, with the cause; none if no box is."""
        place = re.sub(r"\[\d+\]", "", self._place(error.place))
        shown = [name for name in self.values if is_shown(name, self.values)]
        while "." in place and not any(f"{name}.".startswith(f"{place}.") for name in shown):
            place = place.rpartition(".")[0]
        within = [name for name in shown if name.startswith(f"{place}.") and "._" not in name]
        empty = [n for n in within if not self.values[n] and not box_of(n).rare]
        for name in [place] * (place in shown) or empty[:1] or within[:1]:
            if name in _PAIRED and error.cause.endswith("go together") and self.values[name]:
                name = _PAIRED[name]
            # The sheet's own words for a missing key name other keys, which the form does not show.
            missing = not self.values[name].strip() and (
                name == "id" or error.cause.startswith(("this key is missing", "give ", "lever_"))
            )
            return {name: _MISSING.get(name, msg("Fill in this box.")) if missing else error.cause}
        return {}


class Form:
    """The boxes of one sheet, as it was when the page was opened."""

    def __init__(self, text: str, units: str = "si") -> None:
        self.text, self._units = text, units
        self._tables = read_toml(text, "")
        self._view = view.seen(self._tables)
        self.values = {name: self.shown(name)[0] for name in self._names()}

    def _names(self) -> Iterator[str]:
        for group in GROUPS:
            yield from (box.path for box in group.boxes)
        for path in LISTS:
            for row in range(len(rows_at(self._view, path))):
                yield from self.row_names(path, row)

    @staticmethod
    def row_names(path: str, row: int) -> list[str]:
        return [f"{path}#{row}.{box.path}" for box in LISTS[path].boxes]

    def _row(self, path: str, row: int) -> Tables:
        rows = rows_at(self._view, path)
        return deepcopy(rows[row]) if row < len(rows) else view.new_row(path)

    def shown(self, name: str) -> tuple[str, str]:
        """A box's first text, and the unit beside it."""
        path, row, key = _split(name)
        value = get(self._row(path, row) if path else self._view, key)
        return boxes.shown(box_of(name), value, self._units)

    def new_row(self, path: str, values: Values) -> dict[str, str]:
        """The texts of one more row of a list."""
        row = 1 + max([*row_numbers(values, path), *row_numbers(self.values, path)], default=-1)
        return {name: self.shown(name)[0] for name in self.row_names(path, row)}

    def _write(self, table: Tables, name: str, filled: Filled) -> None:
        (first, unit), text = self.shown(name), filled.values[name]
        box, key = box_of(name), _split(name)[2]
        if not is_shown(name, filled.values):
            if name in self.values and is_shown(name, self.values):
                put(table, key, None)
        elif text.strip() != first.strip():
            try:
                put(table, key, boxes.meant(box, text, unit))
            except UnitError as error:
                filled.faults[name] = str(error)

    def filled(self, values: Values) -> Filled:
        """The sheet with what was changed in the boxes. A row left empty does not count."""
        filled, edited = Filled(self.text, {}, values), deepcopy(self._view)
        for name in (name for name in values if "#" not in name):
            self._write(edited, name, filled)
        for path in LISTS:
            rows, filled.rows[path] = [], []
            for number in row_numbers(values, path):
                names, row = self.row_names(path, number), self._row(path, number)
                if any(values[n].strip() for n in names if not box_of(n).choices):
                    for name in names:
                        self._write(row, name, filled)
                    rows.append(row)
                    filled.rows[path].append(number)
            put(edited, path, rows or None)
        strangers = view.unread_gauges(edited) - view.unread_gauges(self._view)
        for name in (f"gauges#{number}.name" for number in filled.rows["gauges"]):
            if values[name].strip() in strangers and is_shown(name, values):
                filled.faults[name] = msg("No base or slip gauge above has a channel of this name.")
        before, after = view.meant(self._view), view.meant(edited)
        same = {key for key in {**before, **after} if before.get(key) == after.get(key)}
        tables = {key: value for key, value in self._tables.items() if key in same or key in after}
        tables |= {key: value for key, value in after.items() if key not in same}
        tables |= {k: v for k, v in self._tables.items() if k not in before and k not in after}
        return replace(filled, text=rewritten(self.text, tables))
