"""Bars by their count, so that one line of `[specimens.each]` serves beams of any size."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from labdata.sheet import Keys
from labdata.sheet.schema import BadKey, Size, lower
from labdata.units import UnitError, read_quantity
from model.messages import msg

Point = tuple[float, float]


class BarGroupKeys(Keys):
    """Equal bars, evenly spread. `inset` runs from the faces to their axes."""

    count: Annotated[int, Field(ge=0, le=200)]
    diameter: Size
    along: Annotated[Literal["bottom", "top", "both", "around"], BeforeValidator(lower)] = "bottom"
    inset: Size | None = None
    #: The clear cover of the outermost steel, which is the stirrups where there are any.
    cover: Size | None = None
    #: The effective depth.
    depth: Size | None = None
    side: Size | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if sum(value is not None for value in (self.inset, self.cover, self.depth)) != 1:
            raise BadKey(["inset"], msg("give exactly one of inset, cover and depth"))
        return self


def _size(table: Any, *keys: str) -> float:
    for key in keys:
        if isinstance(table, dict) and key in table:
            try:
                return read_quantity(table[key], "length")
            except UnitError:  # the sheet's own check names the key
                break
    return 0.0


def _spread(count: int, half: float) -> list[float]:
    return [half * (2 * n / (count - 1) - 1) for n in range(count)] if count > 1 else [0.0] * count


def _on_rectangle(count: int, half: float, low: float, high: float) -> list[Point]:
    """One bar in each corner, and pairs of others where the gaps are widest."""
    across, up = 1, 1
    for _ in range(count // 2 - 2):
        wider = 2 * half / across > (high - low) / up
        across, up = across + wider, up + (not wider)
    rows = [(x, z) for z in (low, high) for x in _spread(across + 1, half)]
    return rows + [(x, low + (high - low) * n / up) for n in range(1, up) for x in (-half, half)]


def places(group: BarGroupKeys, sheet: Mapping[str, Any]) -> list[Point]:
    """The axes of a group's bars, in mm, in the section of a sheet's plain tables."""
    section, count = sheet.get("section"), group.count
    width, height = _size(section, "width", "web", "diameter"), _size(section, "height", "diameter")
    if not (count and width and height):
        return []
    inset = group.inset or height - (group.depth or 0)
    if group.cover:
        inset = group.cover + _size(sheet.get("stirrups"), "diameter") + group.diameter / 2
    half = width / 2 - (group.side or inset)
    if group.along == "around" and _size(section, "diameter"):
        turns = (2 * math.pi * (n + 0.5) / count for n in range(count))
        return [(half * math.sin(turn), height / 2 - half * math.cos(turn)) for turn in turns]
    if group.along in ("both", "around") and (count % 2 or count < 4 * (group.along == "around")):
        cause = msg('{} bars cannot be shared evenly with along = "{}"', count, group.along)
        raise BadKey(["count"], cause)
    in_row = count // 2 if group.along == "both" else count
    if in_row > 1 and 2 * half < group.diameter * (1 if group.along == "around" else in_row - 1):
        raise BadKey(["count"], msg("{} bars do not fit side by side in this section", in_row))
    if group.along == "around":
        return _on_rectangle(count, half, inset, height - inset)
    levels = {"bottom": [inset], "top": [height - inset], "both": [inset, height - inset]}
    return [(x, z) for z in levels[group.along] for x in _spread(in_row, half)]
