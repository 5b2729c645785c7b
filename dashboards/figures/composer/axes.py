"""What an axis of a composed figure may show, and in which unit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dashboards.figures import style
from dashboards.figures.composer.keys import FigureKeys
from dashboards.figures.curves.lines import Line
from dashboards.figures.style import Spec
from dashboards.translations import Locale
from labdata.errors import suggest
from labdata.records import Record
from labdata.sheet.schema import BadKey
from labdata.units import UnitError, unit_ratio
from model.messages import msg
from model.types import Floats

#: Each quantity's title and kind. An axis may also name a gauge.
QUANTITIES = {
    "torque": (msg("Torque"), "torque"),
    "twist per length": (msg("Twist per length"), "twist rate"),
    "twist": (msg("Twist"), "rotation"),
    "torque / peak": (msg("Torque / peak"), "percent"),
    "stiffness": (msg("Secant stiffness"), "stiffness"),
    "slip": (msg("Slip"), "length"),
}
#: For each kind: its inside unit, and the units to offer. Any other that fits is taken too.
_UNITS = {
    "torque": ("N*mm", [msg("N·m"), msg("kN·m"), msg("kgf·m"), msg("tf·m"), "lbf·in", "kip·in"]),
    "twist rate": ("rad/mm", [msg("mrad/m"), msg("rad/m"), msg("deg/m"), "rad/in", "deg/in"]),
    "rotation": ("rad", [msg("mrad"), msg("rad"), msg("deg")]),
    "stiffness": ("N*mm^2", [msg("kN·m²"), msg("N·m²"), msg("tf·m²"), "kip·in²"]),
    "length": ("mm", [msg("mm"), msg("µm"), "in"]),
    "force": ("N", [msg("N"), msg("kN"), msg("kgf"), "lbf"]),
}
_RATIOS = {"%": 0.01, "–": 1.0, "-": 1.0, "1": 1.0}


def _gauge_kind(record: Record, name: str) -> str:
    sheet = record.sheet
    if sheet.torque and name == sheet.torque.channel:
        return "force" if sheet.torque.arm else "torque"
    angles = {at.angle for base in sheet.twist for _, at in base.stations}
    return "rotation" if name in angles else "length"


def _gauges(records: Sequence[Record]) -> dict[str, set[str]]:
    kinds: dict[str, set[str]] = {}
    for record in records:
        for name in record.curves.gauges if record.curves else ():
            kinds.setdefault(name, set()).add(_gauge_kind(record, name))
    return kinds


def axis_choices(records: Sequence[Record]) -> dict[str, str]:
    """What an axis can show of these tests, each with its title."""
    slips = any(record.sheet.slip for record in records)
    titles = {key: text for key, (text, _) in QUANTITIES.items() if slips or key != "slip"}
    return titles | {name: name for name in _gauges(records) if name not in titles}


def unit_choices(records: Sequence[Record], shown: str) -> list[str]:
    """The usual units of what an axis shows."""
    kind = QUANTITIES[shown][1] if shown in QUANTITIES else min(_gauges(records).get(shown, {""}))
    return ["%", "–"] if kind == "percent" else _UNITS.get(kind, ("", []))[1]


@dataclass(frozen=True)
class Axis:
    """One axis: what it shows, the size of its unit, and its look."""

    shown: str
    size: float
    spec: Spec

    @property
    def of_twist(self) -> bool:
        """Whether it differs from base to base."""
        return self.shown in ("twist per length", "twist", "stiffness")

    def values(self, line: Line, record: Record, length: float, start: Line) -> Floats:
        """A line along this axis, in its unit; NaN where the line does not have the quantity.

        `length` is that of one base, and `start` begins at the test's first reading.
        """
        nothing = np.nan * line.torque
        match self.shown:
            case "torque":
                found = line.torque
            case "twist per length":
                found = line.twist
            case "twist":
                found = line.twist * length
            case "torque / peak":
                found = line.torque / (record.peak_torque or np.nan)
            case "stiffness":  # near the first reading it is 0 / 0
                grown, twist = line.torque - start.torque[0], line.twist - start.twist[0]
                clear = (grown > 0.02 * np.abs(grown).max(initial=0)) & (twist > 0)
                found = grown / np.where(clear, twist, np.nan)
            case "slip":
                gauges = [g.channel for g in record.sheet.slip if not g.exclude]
                slips = [line.channels.get(name, nothing) for name in gauges]
                found = np.mean(slips or [nothing], axis=0)
            case name:
                found = line.channels.get(name, nothing)
        return found / self.size


def _title_and_kind(shown: str, key: str, records: Sequence[Record]) -> tuple[str, str]:
    if shown in QUANTITIES:
        return QUANTITIES[shown]
    kinds = _gauges(records).get(shown)
    if not kinds:
        choices = suggest(shown, axis_choices(records))
        raise BadKey([key], msg('these tests have no quantity or gauge "{}". {}', shown, choices))
    if len(kinds) > 1:
        raise BadKey([key], msg('"{}" does not measure the same thing in all these tests', shown))
    return msg("{}", shown), min(kinds)


def _size(unit: str, kind: str, key: str) -> float:
    try:
        return _RATIOS[unit] if kind == "percent" else unit_ratio(unit, _UNITS[kind][0])
    except (KeyError, UnitError):
        usual = "%, –" if kind == "percent" else ", ".join(_UNITS[kind][1])
        cause = msg('"{}" is not a unit of this axis; use one such as {}', unit, usual)
        raise BadKey([f"{key}_unit"], cause) from None


def read_axis(keys: FigureKeys, key: str, records: Sequence[Record], locale: Locale) -> Axis:
    """The axis "x" or "y" of a figure of these tests."""
    shown, unit, label, ends = (getattr(keys, key + s) for s in ("", "_unit", "_label", "_range"))
    title, kind = _title_and_kind(shown, key, records)
    if unit := unit.strip():
        size, unit = _size(unit, kind, key), locale.translate(unit.replace("*", "·"))
    else:
        if kind == "torque":
            kind = style.torque_kind(max((r.peak_torque or 0 for r in records), default=0))
        size, unit = locale.size(kind), locale.unit(kind)
    text = label or locale.translate(title)
    text += f" ({unit})" * (not text.endswith((f"({unit})", f"[{unit}]", f", {unit}")))
    reach = {"range": list(ends)} if ends else {"rangemode": "tozero"}
    return Axis(shown, size, style.axis(style.plain(text), **reach))
