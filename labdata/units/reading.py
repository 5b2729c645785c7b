"""Units as labs write them, into N, mm, MPa, rad and s."""

import math
import re
import unicodedata
from functools import cache
from typing import Any

from model.lazy import LazyModule
from model.messages import msg

pint = LazyModule("pint")

KGF, INCH = 9.80665, 25.4
LBF = 0.45359237 * KGF
#: The size of each plain unit in the inside one. On a rig a mass means its weight, so kg is kgf.
_SIZES: dict[str, dict[str, float]] = {
    "length": {
        "mm": 1,
        "um": 1e-3,
        "cm": 10,
        "dm": 100,
        "m": 1e3,
        "inch": INCH,
        "mil": 1e-3 * INCH,
        "ft": 12 * INCH,
    },
    "force": {
        "N": 1,
        "mN": 1e-3,
        "daN": 10,
        "kN": 1e3,
        "MN": 1e6,
        "gf": 1e-3 * KGF,
        "kgf": KGF,
        "tf": 1e3 * KGF,
        "lbf": LBF,
        "kip": 1e3 * LBF,
    },
    "stress": {
        "MPa": 1,
        "Pa": 1e-6,
        "kPa": 1e-3,
        "GPa": 1e3,
        "psi": LBF / INCH**2,
        "ksi": 1e3 * LBF / INCH**2,
        "Msi": 1e6 * LBF / INCH**2,
    },
    "angle": {
        "rad": 1,
        "mrad": 1e-3,
        "urad": 1e-6,
        "deg": math.radians(1),
        "arcmin": math.radians(1 / 60),
        "arcsec": math.radians(1 / 3600),
    },
    "time": {"s": 1, "ms": 1e-3, "minute": 60, "hour": 3600, "day": 86400},
}
_PLAIN = {
    name: (float(size), kind) for kind, sizes in _SIZES.items() for name, size in sizes.items()
}

_SPELLINGS = {
    "mm": "мм millimeter millimetre millimeters millimetres",
    "um": "μm мкм micron microns micrometer micrometre",
    "cm": "см centimeter centimetre",
    "dm": "дм",
    "m": "м meter metre meters metres",
    "inch": 'in inches "',
    "mil": "mils thou",
    "ft": "foot feet",
    "N": "Н H newton newtons",
    "mN": "мН",
    "daN": "даН",
    "kN": "кН кH kН kH кN kilonewton kilonewtons",
    "MN": "МН",
    "kgf": "kg kp кгс кг",
    "gf": "g гс г",
    "tf": "t tonne тс т",
    "lbf": "lb lbs",
    "kip": "kips klbf",
    "Pa": "Па",
    "kPa": "кПа",
    "MPa": "МПа MПа",
    "GPa": "ГПа",
    "psi": "",
    "ksi": "",
    "Msi": "Mpsi",
    "rad": "рад radian radians",
    "mrad": "мрад",
    "urad": "μrad мкрад",
    "deg": "° degree degrees град",
    "arcmin": "",
    "arcsec": "",
    "s": "с sec secs second seconds сек",
    "ms": "мс msec",
    "minute": "min minutes мин хв",
    "hour": "h hr hours ч год",
    "day": "d days",
    "N*m": "Nm Нм",
    "N*cm": "Ncm Нсм",
    "N*mm": "Nmm Нмм",
    "kN*m": "kNm кНм",
    "kN*cm": "kNcm кНсм",
    "kN*mm": "kNmm кНмм",
    "kgf*m": "kgfm kgm kpm кгм",
    "kgf*cm": "kgfcm kgcm kpcm кгссм",
    "tf*m": "tfm tm тсм тм",
    "lbf*inch": "inlbf inlb inlbs lbfin lbin",
    "lbf*ft": "ftlbf ftlb ftlbs lbfft lbft",
}
_EXACT = {word: unit for unit, words in _SPELLINGS.items() for word in [unit, *words.split()]}
# Capitals may be typed loosely, except where they tell milli from mega or an hour from a newton.
_LOOSE = {w.casefold(): u for w, u in _EXACT.items() if w.casefold() not in ("mn", "мн", "h")}

#: For each kind of quantity: the unit used inside, and an example of how to write one.
KINDS = {
    "length": ("mm", "100 mm"),
    "force": ("N", "5 kN"),
    "torque": ("N*mm", "300 N*m"),
    "stress": ("MPa", "25 MPa"),
    "angle": ("rad", "10 deg"),
    "time": ("s", "30 s"),
    "torsion constant": ("mm**4", "4.5e7 mm^4"),
}

_QUANTITY = re.compile(
    r"([-+]?(?:\d[\d.,']*(?: \d{3}[\d.,]*)*|[.,]\d+))"
    r"(?:[eE]([-+]?\d{1,3})| ?[*x×·] ?10\^([-+]?\d{1,2}))? *(.*)",
    re.DOTALL,
)
_TERM = re.compile(r"([^\d^]+)(?:\^?(-?[1-4]))?")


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
}


def named(kind: str) -> str:
    """A kind of quantity with its article."""
    return _NAMES[kind]


@cache
def _registry() -> Any:
    """For compound units. Pint's own takes "Nm" for a yarn count, and an angle for a number."""
    lines = ["mm = [length]", "N = [force]", "rad = [angle]", "s = [time]", "MPa = N / mm ** 2"]
    lines += [
        f"{name} = {size!r} {KINDS[kind][0]}" for name, (size, kind) in _PLAIN.items() if size != 1
    ]
    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions(lines)
    return registry


def _tidy(text: str) -> str:
    text = text.replace("º", "°").replace("˚", "°").replace("−", "-").replace("’", "'")
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text)
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())


def _bare(unit: str) -> str:
    return _tidy(unit).strip("()[] .").replace("**", "^")


def _spelt(word: str) -> str | None:
    return _EXACT.get(word) or _LOOSE.get(word.casefold())


def _product(text: str) -> Any:
    """A compound unit as pint's quantity."""
    registry = _registry()
    product = registry.Quantity(1.0)
    for depth, side in enumerate(_bare(text).split("/")):
        for term in re.split(r"[*·⋅∙•×._ ]+|(?<!\^)-", side.strip("() ")):
            found = _TERM.fullmatch(term)
            name = found and _spelt(found[1])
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


@cache
def read_unit(text: str) -> tuple[float, str]:
    """The size of a unit in N, mm, MPa, rad or s, and the kind of quantity it measures."""
    unit = _bare(text)
    if counted := re.fullmatch(r"[x×]? ?(0[.,]0*[125]) ?(\D.*)", unit):  # a dial's "0.01 mm"
        size, kind = read_unit(counted[2])
        return float(counted[1].replace(",", ".")) * size, kind
    if plain := _PLAIN.get(
        _spelt(unit) or ""
    ):  # most sheets never need pint, which is slow to load
        return plain
    product = _product(text)
    for kind, (inside, _) in KINDS.items():
        if product.dimensionality == _registry()(inside).dimensionality:
            return float(product.to(inside).magnitude), kind
    raise UnitError(msg('"{}" is none of these: {}', text, ", ".join(KINDS)))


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


def read_any(text: str) -> tuple[float, str]:
    """A quantity such as "2,5 кН" as its value in the inside unit, and its kind."""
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
