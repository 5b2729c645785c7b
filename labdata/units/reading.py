"""Units as labs write them, into N, mm, MPa, rad and s."""

import math
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any

from labdata.units.spellings import INCH as INCH
from labdata.units.spellings import KGF as KGF
from labdata.units.spellings import LBF as LBF
from labdata.units.spellings import MILLIPASCAL, PLAIN, doubt, spelt
from model.lazy import LazyModule
from model.messages import joined, msg

pint = LazyModule("pint")

#: For each kind of quantity: the unit used inside, and an example of how to write one.
KINDS = {
    "length": ("mm", "100 mm"),
    "force": ("N", "5 kN"),
    "torque": ("N*mm", "300 N*m"),
    "stress": ("MPa", "25 MPa"),
    "angle": ("rad", "10 deg"),
    "time": ("s", "30 s"),
    "torsion constant": ("mm**4", "4.5e7 mm^4"),
    "strain": ("mm/mm", "1 um/m"),
    "area": ("mm**2", "50 mm^2"),
    "force per length": ("N/mm", "200 N/mm"),
    "twist per length": ("rad/mm", "0.02 rad/m"),
}

_QUANTITY = re.compile(
    r"([-+]?(?:\d[\d.,']*(?: \d{3}[\d.,]*)*|[.,]\d+))"
    r"(?:[eE]([-+]?\d{1,3})| ?[*x×·] ?10\^([-+]?\d{1,2}))? *(.*)",
    re.DOTALL,
)
_TERM = re.compile(r"([^\d^]+)(?:\^?(-?[1-4]))?")
_PART = r"\d+(?:[.,]\d+)?"
#: An angle in degrees and minutes, perhaps with seconds: 1°22' or -0° 05′ 30″.
DEGREES_MINUTES = re.compile(
    rf"([-+−–]?) ?(?=\d+ ?[°º˚] ?\d)(\d+) ?[°º˚] ?({_PART}) ?"
    rf"(?:['′’´`](?: ?({_PART}) ?(?:[\"″”]|['′’´`]{{2}}))?)?",
    re.ASCII,
)
_PER_LENGTH = {"force": "force per length", "angle": "twist per length", "length": "strain"}
_STORED = ContextVar("stored", default=False)


class UnitError(ValueError):
    """A unit or quantity that cannot be read, or is of the wrong kind."""


_NAMES = {
    "length": msg("a length"),
    "force": msg("a force"),
    "torque": msg("a torque"),
    "stress": msg("a stress"),
    "angle": msg("an angle"),
    "time": msg("a time"),
    "torsion constant": msg("a torsion constant"),
    "strain": msg("a strain"),
    "area": msg("an area"),
    "force per length": msg("a force per length"),
    "twist per length": msg("a twist per length"),
}


def named(kind: str) -> str:
    """A kind of quantity with its article."""
    return _NAMES[kind]


@cache
def _registry() -> Any:
    """For compound units. Pint's own takes "Nm" for a yarn count, and an angle for a number."""
    lines = ["mm = [length]", "N = [force]", "rad = [angle]", "s = [time]", "MPa = N / mm ** 2"]
    lines += ["strain = mm / mm"]
    lines += [
        f"{name} = {size!r} {KINDS[kind][0]}" for name, (size, kind) in PLAIN.items() if size != 1
    ]
    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions(lines)
    return registry


@lru_cache(maxsize=4096)
def _tidy(text: str) -> str:
    text = text.replace("º", "°").replace("˚", "°").replace("−", "-").replace("’", "'")
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text)
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())


def _bare(unit: str) -> str:
    return _tidy(unit).strip("()[] .").replace("**", "^")


def _product(text: str) -> Any:
    """A compound unit as pint's quantity."""
    registry = _registry()
    product = registry.Quantity(1.0)
    for depth, side in enumerate(_bare(text).split("/")):
        for term in re.split(r"[*·⋅∙•×._ ]+|(?<!\^)-", side.strip("() ")):
            found = _TERM.fullmatch(term)
            name = found and spelt(found[1])
            if found and not name and (cause := doubt(found[1])):
                raise UnitError(msg('"{}" {}', found[1], cause))
            if not found or not name:
                raise UnitError(msg('"{}" is not a unit that torsionlab knows', text))
            product = product * registry(name) ** (int(found[2] or 1) * (-1 if depth else 1))
    return product


def unit_ratio(unit: str, other: str) -> float:
    """How many of the other unit one of a unit is, whatever they measure, such as a stiffness."""
    try:
        (size, kind), (other_size, other_kind) = read_unit(unit), read_unit(other)
        if kind == other_kind:
            return size / other_size
    except UnitError:
        ratio = (_product(unit) / _product(other)).to_base_units()
        if ratio.dimensionless:
            return float(ratio.magnitude)
    raise UnitError(msg('"{}" and "{}" measure different things', unit, other))


def inside_size(unit: str) -> float:
    """The size of a unit in N, mm, MPa, rad and s, whatever it measures."""
    try:
        return read_unit(unit)[0]
    except UnitError:
        return float(_product(unit).to_root_units().magnitude)


@contextmanager
def as_stored() -> Iterator[None]:
    """Within this, units mean what they did when a sheet was stored: "mPa" once passed for MPa."""
    token = _STORED.set(True)
    try:
        yield
    finally:
        _STORED.reset(token)


def read_unit(text: str) -> tuple[float, str]:
    """The size of a unit in N, mm, MPa, rad or s, and the kind of quantity it measures."""
    return _read_unit(MILLIPASCAL.sub("MPa", text) if _STORED.get() else text)


@cache
def _read_unit(text: str) -> tuple[float, str]:
    unit = _bare(text)
    if counted := re.fullmatch(r"[x×]? ?(0[.,]0*[125]) ?(\D.*)", unit):  # a dial's "0.01 mm"
        size, kind = read_unit(counted[2])
        return float(counted[1].replace(",", ".")) * size, kind
    # Most sheets never need pint, which is slow to load.
    if plain := PLAIN.get(spelt(unit) or ""):
        return plain
    if pair := _pair(unit):
        return pair
    product = _product(text)
    for kind, (inside, _) in KINDS.items():
        if product.dimensionality == _registry()(inside).dimensionality:
            return float(product.to(inside).magnitude), kind
    raise UnitError(msg('"{}" is none of these: {}', text, joined(", ", _NAMES.values())))


def _pair(unit: str) -> tuple[float, str] | None:
    """The product or quotient of two plain units, if it is of a known kind."""
    first, sign, second = (*re.split(r"([*·/])", spelt(unit) or unit, maxsplit=1), "", "")[:3]
    one, other = (PLAIN.get(spelt(word) or "") for word in (first, second))
    if not one or not other or other[1] != "length":
        return None
    if sign != "/":
        return (one[0] * other[0], "torque") if one[1] == "force" else None
    return (one[0] / other[0], _PER_LENGTH[one[1]]) if one[1] in _PER_LENGTH else None


def read_number(digits: str) -> float:
    """A typed number, with a decimal point or comma. "1,000" could be either and is refused."""
    plain = re.sub(r"[ ']", "", _tidy(digits))
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", plain):
        whole, part = plain.split(",")
        raise UnitError(
            msg('"{}" is ambiguous: write {}{} or {}.{}', digits, whole, part, whole, part)
        )
    if re.fullmatch(r"[-+]?\d{1,3}(,\d{3})+(\.\d*)?", plain) and plain.lstrip("+-")[0] != "0":
        plain = plain.replace(",", "")
    elif re.fullmatch(r"[-+]?\d{1,3}(\.\d{3})+,\d*", plain):
        plain = plain.replace(".", "")
    try:
        return float(plain.replace(",", "."))
    except ValueError:
        raise UnitError(msg('"{}" is not a number', digits)) from None


def read_degrees(text: str) -> float | None:
    """The degrees in an angle such as 1°22'30", if the text is one."""
    found = DEGREES_MINUTES.fullmatch(text)
    if not found:
        return None
    degrees, minutes, seconds = (float(part.replace(",", ".")) for part in found.groups("0")[1:])
    if max(minutes, seconds) >= 60 or not math.isfinite(degrees):
        return None
    return (degrees + minutes / 60 + seconds / 3600) * (1 if found[1] in "+" else -1)


def read_any(text: str) -> tuple[float, str]:
    """A quantity such as "2,5 кН" as its value in the inside unit, and its kind."""
    if (degrees := read_degrees(text.strip())) is not None:
        return math.radians(degrees), "angle"
    found = _QUANTITY.fullmatch(_tidy(text))
    if not found:
        raise UnitError(msg('"{}" is not a number followed by a unit', text))
    if not found[4]:
        raise UnitError(msg('"{}" has no unit', text))
    size, kind = read_unit(found[4])
    value = float(f"{read_number(found[1]):.17f}e{found[2] or found[3] or 0}") * size
    if not math.isfinite(value):
        raise UnitError(msg('"{}" is too large', text))
    return value, kind


def read_quantity(text: object, kind: str) -> float:
    """A quantity of the given kind, in N, mm, MPa, rad or s."""
    example = KINDS[kind][1]
    if isinstance(text, int | float) and not isinstance(text, bool):
        raise UnitError(
            msg('{} has no unit; write it in quotes with one, such as "{}"', text, example)
        )
    try:
        value, found = read_any(str(text))
    except UnitError as error:
        raise UnitError(
            msg('{}; expected {}, such as "{}"', str(error), named(kind), example)
        ) from None
    if found != kind:
        raise UnitError(
            msg(
                '"{}" is {}, but {} is needed, such as "{}"',
                text,
                named(found),
                named(kind),
                example,
            )
        )
    return value
