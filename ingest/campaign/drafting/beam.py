"""The keys that describe a row's beam: from the table's columns, or else by asking."""

from dataclasses import replace
from typing import Any

from ingest.campaign.drafting.questions import Interview, Question
from ingest.campaign.drafting.roles import ROLES
from ingest.campaign.drafting.vocabulary import Column
from ingest.campaign.drafting.workbook import SpecimenTable
from ingest.campaign.specimens import is_dash
from ingest.campaign.specimens.table import POWER_OF_TEN
from ingest.campaign.specimens.template import Tables
from model.messages import msg

UNUSED = "unused"
#: The properties that share a cell, as in 100×200, 2Ø10 or Ø6@100.
_PAIRS = {
    "section": ("width", "height"),
    "bars": ("bar_count", "bar_diameter"),
    "top_bars": ("top_count", "top_diameter"),
    "stirrups": ("stirrup_diameter", "stirrup_spacing"),
}
_UNITS = {"length": "mm", "stress": "MPa", "force": "kN", "torque": "kN*m"}
_ASKED = {
    "width": (msg("Width of the section"), "100"),
    "height": (msg("Height of the section"), "200"),
    "flange_width": (msg("Width of the top flange"), "300"),
    "flange_thickness": (msg("Thickness of the top flange"), "30"),
    "bottom_flange_width": (msg("Width of the bottom flange"), "90"),
    "bottom_flange_thickness": (msg("Thickness of the bottom flange"), "40"),
    "bar_count": (msg("Number of longitudinal bars"), "2"),
    "bar_diameter": (msg("Diameter of the bars"), "10"),
    "top_count": (msg("Number of top bars"), "2"),
    "top_diameter": (msg("Diameter of the top bars"), "8"),
    "bar_inset": (msg("Distance from the soffit to the bars' axes"), "30"),
    "modulus": (msg("Modulus of the concrete"), "30000"),
    "strength": (msg("Cylinder or prism strength of the concrete"), "28"),
    "yield": (msg("Yield strength of the bars"), "500"),
    "stirrup_diameter": (msg("Diameter of the stirrups"), "6"),
    "stirrup_spacing": (msg("Spacing of the stirrups"), "100"),
    "cover": (msg("Clear cover of the stirrups"), "20"),
    "crack_height": (msg("Height of the cracks"), "140"),
    "crack_spacing": (msg("Spacing of the cracks"), "250"),
    "arm": (msg("Lever arm"), "600"),
    "base_length": (msg("Length of a gauge base, along the beam"), "250"),
}
_HINTS = {"arm": msg("The torque is the load times this.")}
_ALONG = {
    "bottom": msg("All along the bottom"),
    "both": msg("Half along the bottom, half along the top"),
    "around": msg("In the corners and evenly around"),
}


def assign_roles(table: SpecimenTable, interview: Interview) -> dict[str, Column]:
    """The column that plays each role. Of two that claim one, the user must choose."""
    guesses = {column.name: column.role() for column in table.columns}
    if "bar_depth" in guesses.values() and not {"height", "section"} & set(guesses.values()):
        guesses = {n: "diameter" if role == "bar_depth" else role for n, role in guesses.items()}
    claims: dict[str, list[Column]] = {}
    for column in (column for column in table.columns if column.texts):
        choices = {UNUSED: msg("not used")}
        choices |= {name: role.label for name, role in ROLES.items() if column.holds(role.kind)}
        text = msg('What column "{}" holds', column.heading.label)
        default = guesses[column.name] or UNUSED
        asked = Question(f"column:{column.name}", text, choices=choices, default=default)
        claims.setdefault(interview.ask(replace(asked, advanced=True)), []).append(column)
    roles = {}
    for name, columns in ((name, claims[name]) for name in claims if name in ROLES):
        chosen = columns[0].name
        if len(columns) > 1 and ROLES[name].kind != "text":
            text = msg("Which column holds {}", ROLES[name].label)
            choices = {column.name: column.heading.label for column in columns}
            chosen = interview.ask(Question(f"which:{name}", text, choices=choices))
        unknown = replace(columns[0], name=chosen)
        roles[name] = next((column for column in columns if column.name == chosen), unknown)
    return roles


class Properties:
    """One row's properties, each as the text that `[specimens.each]` takes for it."""

    def __init__(self, roles: dict[str, Column], row: int, interview: Interview) -> None:
        self._row, self.interview = row, interview
        self._fields = {
            name: (roles[pair], f"#{number}")
            for pair, names in _PAIRS.items()
            if pair in roles
            for number, name in enumerate(names, start=1)
        } | {name: (column, "") for name, column in roles.items()}

    def listed(self, *names: str) -> bool:
        """Whether the table has a column for any of these."""
        return any(name in self._fields for name in names)

    def filled(self, *names: str) -> bool:
        """Whether this row has a value for any of these."""
        cells = (self._fields[name][0].cells[self._row] for name in names if self.listed(name))
        return any(cell.text and not is_dash(cell.text) for cell in cells)

    def given(self, name: str) -> str | None:
        """The column that holds a property. Its unit is asked for if it has none."""
        if not self.listed(name):
            return None
        (column, part), kind = self._fields[name], ROLES[name].kind
        if column.name not in (column.heading.name, column.heading.full_name, column.heading.label):
            return column.name  # the mark of an open question
        field = f"{{{column.name}{part}}}"
        if kind in ("text", "count") or column.has_unit:
            return field
        text = msg('Unit of column "{}"', column.heading.label)
        asked = Question(f"unit:{column.name}", text, f"unit of {kind}", "", _UNITS.get(kind, ""))
        if POWER_OF_TEN.search(column.heading.full_name):
            hint = msg("Include the power of ten: if 28.5 stands for 28 500 MPa, the unit is GPa.")
            asked = replace(asked, hint=hint, example="GPa" * (kind == "stress"))
        return f"{field} {self.interview.ask(asked)}"

    def needed(self, name: str) -> Any:
        """The column that holds a property, or else one answer for all the beams."""
        if found := self.given(name):
            return found
        (text, example), kind = _ASKED[name], ROLES[name].kind
        asked = Question(name, text, kind, _UNITS.get(kind, ""), example, hint=_HINTS.get(name, ""))
        answer = self.interview.ask(asked)
        return int(answer) if answer.isdigit() else answer

    def table(self, **names: str) -> Tables:
        """Those of these keys whose properties the table lists."""
        return {key: self.given(name) for key, name in names.items() if self.listed(name)}

    @property
    def has_stirrups(self) -> bool:
        return self.listed("stirrup_diameter", "stirrup_spacing", "stirrup_force")


def _outline(row: Properties) -> Tables:
    wall = row.table(wall="wall") if row.filled("wall") else {}
    if row.listed("diameter") and not row.filled("width", "height"):
        return {"shape": "tube" if wall else "circle", "diameter": row.given("diameter"), **wall}
    width, height = row.needed("width"), row.needed("height")
    flanges = {
        key: {side: row.needed(f"{name}_{side}") for side in ("width", "thickness")}
        for key, name in (("top_flange", "flange"), ("bottom_flange", "bottom_flange"))
        if row.filled(f"{name}_width", f"{name}_thickness")
    }
    if flanges:
        shape = "i" if "bottom_flange" in flanges else "tee"
        return {"shape": shape, "web": width, "height": height, **flanges}
    return {"shape": "box" if wall else "rectangle", "width": width, "height": height, **wall}


def _bars(row: Properties, cracked: bool, is_round: bool) -> list[Tables]:
    wanted = cracked or (row.has_stirrups and not row.listed("bars_force"))
    if not wanted and not row.listed("bar_count", "bar_diameter"):
        return []
    group = {"count": row.needed("bar_count"), "diameter": row.needed("bar_diameter")}
    place = row.table(inset="bar_inset") or row.table(depth="bar_depth") or row.table(cover="cover")
    place = place or {"inset": row.needed("bar_inset")}
    if is_round:
        return [group | place | {"along": "around"}]
    text = msg("Distance from the side faces to the outer bars' axes")
    hint = msg("If empty, the same as from the soffit.")
    if side := row.interview.ask(Question("bar_side", text, "length", "mm", default="", hint=hint)):
        place["side"] = side
    if row.listed("top_count", "top_diameter"):
        top = {"count": row.needed("top_count"), "diameter": row.needed("top_diameter")}
        return [group | place, top | place | {"along": "top"}]
    default = None if row.has_stirrups else "bottom"
    asked = Question("bars_along", msg("Where the bars lie"), choices=_ALONG, default=default)
    return [group | place | {"along": row.interview.ask(asked)}]


def _stirrups(row: Properties) -> Tables:
    keys = row.table(yield_force="stirrup_force") or {"spacing": row.needed("stirrup_spacing")}
    placed = row.listed("hoop_width", "hoop_height")
    if "spacing" in keys or not placed:
        keys = {"diameter": row.needed("stirrup_diameter")} | keys
    keys |= row.table(width="hoop_width", height="hoop_height") or {"cover": row.needed("cover")}
    if row.listed("stirrup_yield"):
        return keys | row.table(yield_strength="stirrup_yield")
    text, hint = msg("Yield strength of the stirrups"), msg("If empty, the same as the bars'.")
    own = row.interview.ask(Question("stirrup_yield", text, "stress", "MPa", default="", hint=hint))
    return keys | ({"yield_strength": own} if own else {})


def _is_cracked(row: Properties, has_readings: bool) -> bool:
    if (listed := row.listed("crack_height", "crack_spacing")) or not has_readings:
        return listed
    hint = msg("If empty, the beams had no cracks when the twisting began.")
    asked = Question("crack_height", _ASKED["crack_height"][0], "length", "mm", "", {}, "", hint)
    return bool(row.interview.ask(asked))


def beam_keys(row: Properties, has_readings: bool) -> Tables:
    """The section, the materials, the cracks and the observed results."""
    cracked, section = _is_cracked(row, has_readings), _outline(row)
    if bars := _bars(row, cracked, "diameter" in section):
        section["bars"] = bars
    concrete = row.table(
        modulus="modulus", compressive_strength="strength", tensile_strength="tensile"
    ) | row.table(**{"class": "class"})
    results = row.table(**{name: name for name in ("cracking_torque", "peak_torque", "failure")})
    if not row.listed("strength", "class"):
        if row.has_stirrups or row.listed("cracking_torque", "peak_torque"):
            concrete["compressive_strength"] = row.needed("strength")
        else:
            concrete["modulus"] = row.needed("modulus")
    steel = row.table(modulus="steel_modulus", yield_strength="yield")
    steel |= {} if bars else row.table(yield_force="bars_force")
    keys = row.table(series="series", batch="batch", date="date", notes="notes")
    keys |= {"section": section, "concrete": concrete, "steel": steel}
    if row.has_stirrups:
        steel["yield_strength"] = row.needed("yield")
        keys["stirrups"] = _stirrups(row)
    if cracked:
        keys["cracks"] = {name: row.needed(f"crack_{name}") for name in ("height", "spacing")}
        only_spacing = row.listed("crack_spacing") and not row.listed("crack_height")
        if only_spacing and not row.filled("crack_spacing"):
            del keys["cracks"]
    return {key: value for key, value in (keys | {"results": results}).items() if value}
