"""One box of a form: the text that it shows for a key, and the key that its text stands for."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal

from labdata.units import SYSTEMS, UnitError, read_any, read_number, read_unit
from model.messages import msg

_NUMBER = r"[-+−]?[\d.,' ]*\d[.,]?(?:[eE][-+]?\d+)?"
#: Units that results are never shown in, by the system of units.
_OWN_UNITS = {"modulus": {"si": msg("GPa"), "us": msg("ksi"), "kgf": msg("kgf/cm²")}}
_SYMBOLS = {
    str.__str__(symbol): symbol
    for symbol in [
        *(symbol for system in SYSTEMS.values() for symbol, _ in system.values()),
        *_OWN_UNITS["modulus"].values(),
    ]
}
YES_NO = {"": msg("No"), "yes": msg("Yes")}

Form = Literal["text", "number", "flag", "worth", "names", "list", "one or two", "pairs", "points"]


@dataclass(frozen=True)
class Box:
    """A key by its dotted path. A last part that starts with "_" is a choice of the form alone."""

    path: str
    label: str
    #: The kind of quantity, as `SYSTEMS` names it; empty for a text or a plain number.
    kind: str = ""
    form: Form = "text"
    choices: Mapping[str, str] = field(default_factory=dict)
    #: The path of the choice on which the box depends, and the values with which it is shown.
    when: tuple[str, ...] = ()
    hint: str = ""
    #: Whether it is folded away until it is used.
    rare: bool = False
    #: Whether it is the "first" of a new line, or as "wide" as one.
    place: str = ""


def is_bare(text: str) -> bool:
    """Whether a text is a number without a unit."""
    return bool(re.fullmatch(_NUMBER, text.strip()))


def takes_unit(box: Box, text: str) -> bool:
    """Whether the unit beside a box applies to anything in it."""
    return not text.strip() or any(map(is_bare, _quantities(box, text)))


def symbol(unit: str) -> str:
    """A unit for the reader: one of ours is translated."""
    return _SYMBOLS.get(unit.replace("*", "·").replace("deg", "°"), unit)


def worth_keys(text: str) -> dict[str, str | None]:
    """A channel's keys for what one of its numbers is worth: "kg", or "0.01 mm"."""
    counted = bool(re.match(r"[-+−]?[.,]?\d", text))
    return {"unit": text if text and not counted else None, "scale": text if counted else None}


def worth_kind(text: str) -> str:
    """What a unit, or a number with its unit, measures. UnitError says why it is neither."""
    return (read_any if worth_keys(text)["scale"] else read_unit)(text)[1]


def _plain(value: Any) -> str:
    return "" if value is None else str(getattr(value, "text", value))


def _unit_of(quantity: str) -> str:
    found = re.fullmatch(rf"{_NUMBER} *([^\d\s.,].*)", quantity.strip())
    with suppress(UnitError):
        if found and read_unit(found[1]):
            return found[1]
    return ""


def _pair(line: str) -> list[str]:
    return [
        p.strip()
        for p in re.split(r"[\t=|]" if re.search(r"[\t=|]", line) else " ", line, maxsplit=1)
    ]


def _lines(text: str) -> list[str]:
    return [line.strip() for line in re.split(r"[;\n]", text) if line.strip()]


def _quantities(box: Box, text: str) -> list[str]:
    if box.form in ("pairs", "points"):
        return [part for line in _lines(text) for part in _pair(line)[box.form == "pairs" :]]
    return _lines(text)


def shown(box: Box, value: Any, units: str = "si") -> tuple[str, str]:
    """A key's text in its box, and the unit beside it: the value's own, or else the usual one."""
    if box.form == "flag":
        return "yes" * bool(value), ""
    items = value if isinstance(value, list) else [] if value is None else [value]
    rows = [[i.get("x"), i.get("z")] if isinstance(i, Mapping) else i for i in items]
    cells = [list(map(_plain, row if isinstance(row, list) else [row])) for row in rows]
    unit = ""
    if box.kind:
        own = {_unit_of(cell) for row in cells for cell in row[box.form == "pairs" :]}
        usual = _OWN_UNITS[box.kind][units] if box.kind in _OWN_UNITS else None
        unit = str.__str__(usual or SYSTEMS[units][box.kind][0])
        if len(own) == 1 and "" not in own:
            unit = own.pop()
            cells = [[cell.strip().removesuffix(unit).strip() for cell in row] for row in cells]
    text = ("\n" if box.form in ("pairs", "points") else "; ").join(map(" | ".join, cells))
    return text.lower() if box.choices else text, unit


def _number(text: str) -> float:
    if not is_bare(text):
        raise UnitError(msg('"{}" is not a number', text))
    number = read_number(text)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def meant(box: Box, text: str, unit: str) -> Any:
    """The value that a box's text stands for, or None. UnitError says what is wrong with it."""

    def quantity(part: str) -> str:
        whole = f"{part} {unit}" if is_bare(part) and unit else part
        if box.form == "worth":
            worth_kind(whole)
        elif box.kind:
            read_any(whole)
        return whole

    if not (text := text.strip()):
        return None
    if box.form == "flag":
        return True
    if box.form == "number":
        return _number(text)
    if box.form == "names":
        return _lines(text if ";" in text else text.replace(",", ";"))
    if box.form in ("pairs", "points"):
        first = _number if box.form == "pairs" else quantity
        for line in (line for line in _lines(text) if len(_pair(line)) < 2):
            raise UnitError(msg('"{}" is not two numbers; give one pair on each line', line))
        return [[first(a), quantity(b)] for a, b in map(_pair, _lines(text))]
    if box.form in ("list", "one or two"):
        parts = list(map(quantity, _lines(text)))
        return parts if box.form == "list" or len(parts) != 1 else parts[0]
    return quantity(text)
