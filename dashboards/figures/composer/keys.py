"""What a composed figure shows: one [[figure]] table of campaign.toml."""

import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from dashboards.figures.curves.theories import THEORIES
from labdata.errors import InputError, suggest
from labdata.sheet import Keys, validate
from labdata.sheet.schema import BadKey, Label, listed
from model.messages import msg

#: The parts of a record that may be drawn.
PARTS = {
    "all": msg("Whole record"),
    "first loading": msg("First loading"),
    "service": msg("Service range"),
}
#: Windows keeps these names for devices.
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)

Labels = Annotated[tuple[Label, ...], BeforeValidator(listed)]
Text = Annotated[str, Field(max_length=200)]


class FigureKeys(Keys):
    """A figure. With no `tests` and no `series` it shows every test."""

    name: Label = "figure"
    tests: Labels = ()
    series: Labels = ()
    #: "mean", "each", and the names of bases.
    bases: Labels = ("mean",)
    part: str = "all"
    theories: Labels = ()
    landmarks: bool = False
    x: Label = "twist per length"
    y: Label = "torque"
    x_unit: Text = ""
    y_unit: Text = ""
    x_label: Text = ""
    y_label: Text = ""
    #: In the unit of the axis.
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    #: What the legend calls a test, a series or a theory.
    labels: dict[str, Text] = Field(default_factory=dict)
    wide: bool = False

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not re.fullmatch(r"\w[\w -]{0,59}(?<! )", self.name) or _DEVICE.fullmatch(self.name):
            cause = msg(
                '"{}" cannot name a file; use up to 60 letters, digits, spaces and hyphens',
                self.name[:70],
            )
            raise BadKey(["name"], cause)
        for theory in self.theories:
            if theory not in THEORIES:
                cause = msg('there is no theory "{}". {}', theory, suggest(theory, THEORIES))
                raise BadKey(["theories"], cause)
        if self.part not in PARTS:
            raise BadKey(
                ["part"], msg('there is no part "{}". {}', self.part, suggest(self.part, PARTS))
            )
        for key in ("x_range", "y_range"):
            if (ends := getattr(self, key)) and ends[0] >= ends[1]:
                raise BadKey([key], msg("low must be less than high"))
        return self

    def as_table(self) -> dict[str, Any]:
        """What to write into campaign.toml: the name, and the keys that are not the default."""
        return {"name": self.name} | self.model_dump(mode="json", exclude_defaults=True)


def read_figure(table: Mapping[str, Any], file: str = "") -> FigureKeys:
    """One figure's keys, checked."""
    return validate(FigureKeys, dict(table), file)


def read_figures(tables: Sequence[Mapping[str, Any]], file: str) -> list[FigureKeys]:
    """The [[figure]] tables of a campaign file, checked. One with no name takes its number."""
    figures: list[FigureKeys] = []
    for number, table in enumerate(tables, start=1):
        try:
            keys = read_figure({"name": f"figure-{number}", **table})
        except InputError as error:
            raise InputError(file, f"figure[{number}].{error.place}", error.cause) from None
        if keys.name.casefold() in (other.name.casefold() for other in figures):
            cause = msg('two figures are named "{}"', keys.name)
            raise InputError(file, f"figure[{number}].name", cause)
        figures.append(keys)
    return figures
