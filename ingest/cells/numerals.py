"""Numbers as people and machines write them, and the marks that stand for no reading."""

import math
import re

from ingest.tables import Hints
from labdata.units import read_degrees

OTHER_MARK = {".": ",", ",": "."}

_MINUS = str.maketrans("−–‒‐", "----")
# Loggers and scales pad a number to its width after the sign.
_SIGN = "(?:[-+−–‒‐] {0,6})?"


def _grammar(mark: str) -> str:
    grouped = "|".join(rf"[1-9]\d{{0,2}}(?:[{sign}]\d{{3}})+" for sign in (OTHER_MARK[mark], " '’"))
    fraction = r"\.\d*" if mark == "." else r",\d+"
    return rf"{_SIGN}(?:(?:\d+|{grouped})(?:{fraction})?|[{mark}]\d+)(?:[eEЕе][-+−]?\d+)?"


_NUMBER = {mark: re.compile(_grammar(mark), re.ASCII) for mark in OTHER_MARK}
_TO_PYTHON = {
    mark: _MINUS | str.maketrans(mark + "Ее", ".ee", other + " '’")
    for mark, other in OTHER_MARK.items()
}
NUMBER = re.compile(f"{_grammar('.')}|{_grammar(',')}", re.ASCII)
# 1,250 and 1.250: either mark could be the decimal one, or stand between thousands.
AMBIGUOUS = re.compile(_SIGN + r"[1-9]\d{0,2}[.,]\d{3}", re.ASCII)

NO_READING = re.compile(
    r"[-–—−]{1,3}|/{1,2}|[?.…×]|\*+|[-+]?(?:nan|inf|infinity|∞)|nan\(\w*\)|-?1[.,]#[a-z]+0*"
    r"|n/?a|n\.a\.?|n\.?d\.?|k\.a\.|null|none|nil|missing|no data|no reading|not read|ovf|ovl"
    r"|overflow|over|overload|н/?д|нет|немає|#{3,}|#[^\W\d][\w/ ]*[!?]|#n/a|#nv|#н/д|#n/d|err:\d+",
    re.IGNORECASE,
)


def parse(text: str, mark: str) -> float | None:
    """The number that the text spells with this decimal mark, or the degrees in 1°22'."""
    if not _NUMBER[mark].fullmatch(text):
        return read_degrees(text)
    value = float(text.translate(_TO_PYTHON[mark]))
    return value if math.isfinite(value) else None


def proven_mark(text: str) -> str | None:
    """The decimal mark without which this text would not be a number."""
    # The point after the 1 of a numbered row is no decimal mark.
    if "." not in text[:-1] and "," not in text:
        return None
    point, comma = (_NUMBER[mark].fullmatch(text) is not None for mark in ".,")
    return None if point == comma else "." if point else ","


def rough_value(cell: str | float) -> float | None:
    """A cell's number before the file's decimal mark is known: for judging layout only."""
    if not isinstance(cell, str):
        return cell
    return parse(cell, proven_mark(cell) or ("," if "," in cell else "."))


def marker_values(hints: Hints) -> list[float]:
    """The numbers that the user has named as marks of no reading."""
    values = (rough_value(marker.strip()) for marker in hints.missing)
    return [value for value in values if value is not None]
