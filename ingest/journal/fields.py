"""The columns of a journal, and the entries that are made in them."""

import math
import re
from dataclasses import dataclass, replace
from typing import Literal

from labdata.sheet import Sheet
from model.messages import msg

STAGE, NOTE = "Stage", "Note"
MOMENT, CRACK, WIDTH = "Moment", "Crack", "Width"
Row = dict[str, str]


@dataclass(frozen=True)
class Field:
    """A column that is typed. `worth` is what the sheet says one of its numbers stands for."""

    name: str
    unit: str | None = None
    number: bool = True
    worth: str = ""
    #: Whether a row holds what was added at that stage, not the total.
    added: bool = False
    #: Whether nobody has stated the unit, so that it is only the usual one.
    assumed: bool = False
    #: What the column measures; empty where it has no unit to correct.
    kind: str = ""

    @property
    def header(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def prompt(self) -> str:
        name = msg("{} added", self.name) if self.added else self.name
        unit = self.worth or self.unit
        return msg("{} ({})", name, unit) if unit else name


@dataclass(frozen=True)
class Edit:
    """One cell's new text, with the text that the person saw there before."""

    row: int
    name: str
    old: str
    new: str


@dataclass(frozen=True)
class RowChange:
    """An empty row to insert or to remove. A change with a `token` seen before is not repeated."""

    row: int
    action: Literal["insert", "remove"]
    token: str


def typed_number(text: str) -> str:
    """A typed reading with a decimal point. A comma is a decimal mark here, never a thousands'."""
    plain = re.sub(r"\s", "", text).replace(",", ".").replace("−", "-")
    if plain and not (
        re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", plain, re.ASCII)
        and math.isfinite(float(plain))
    ):
        raise ValueError(msg('"{}" is not a number', text[:30]))
    return plain


_USUAL = {"force": "kN", "torque": "N*m", "angle": "deg", "length": "mm", "strain": "µm/m"}
_INSIDE = {"length": "mm", "force": "N", "torque": "N·mm", "angle": "rad"}
WIDTH_FIELDS = (
    Field(MOMENT, "kN*m", assumed=True, kind="torque"),
    Field(CRACK, number=False),
    Field(WIDTH, "mm", assumed=True, kind="length"),
)


def rig_fields(sheet: Sheet) -> list[Field]:
    """A column for each channel that the rig reads, the load first."""
    sheet.require_rig()
    kinds = sheet.channel_kinds() | {b.strain.channel: "strain" for b in sheet.twist if b.strain}
    fields = []
    for name, kind in kinds.items():
        keys = sheet.channels.get(name)
        field = Field(name, added=bool(keys and keys.increments), kind=kind)
        if keys and keys.scale:
            size, measured = keys.scale
            field = replace(field, worth=f"× {size:g} {_INSIDE.get(measured, '')}".strip())
        elif keys and (keys.calibration or keys.polynomial):
            field = replace(field, worth=msg("as read"), kind="")
        elif keys and keys.unit:
            field = replace(field, unit=keys.unit)
        else:
            field = replace(field, unit=_USUAL[kind], assumed=True)
        fields.append(field)
    return fields
