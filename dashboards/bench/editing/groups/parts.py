"""What the groups of a form are made of."""

from dataclasses import dataclass, replace
from typing import Any

from dashboards.bench.editing.boxes import YES_NO, Box
from model.messages import msg

CRACKED = ("/cracks.kind", "bending", "formed")
EACH = msg("With ; between them")
LEFT_OUT = Box("exclude", msg("Left out of the fit, because"), rare=True)


@dataclass(frozen=True)
class Rows:
    """A list of tables. In its boxes a path starts from the row, and one with "/" from the top."""

    path: str
    title: str
    add: str
    boxes: tuple[Box, ...]
    when: tuple[str, ...] = ()
    hint: str = ""


@dataclass(frozen=True)
class Group:
    title: str
    boxes: tuple[Box, ...]
    rows: tuple[Rows, ...] = ()
    hint: str = ""


def size(path: str, label: str, **more: Any) -> Box:
    return replace(Box(path, label, "length"), **more)


def flag(path: str, label: str, **more: Any) -> Box:
    return replace(Box(path, label, form="flag", choices=YES_NO), **more)


def only(when: tuple[str, ...], *boxes: Box) -> tuple[Box, ...]:
    return tuple(replace(box, when=box.when or when) for box in boxes)


def rare(*boxes: Box) -> tuple[Box, ...]:
    return tuple(replace(box, rare=True) for box in boxes)
