"""The part of a sheet that describes the beam: section, cracks, bending and observed results."""

import math
import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from labdata.sheet.schema import (
    Angle,
    BadKey,
    Distance,
    Keys,
    Label,
    Length,
    Moment,
    Name,
    Size,
    TorsionConstant,
    TwistPerLength,
    listed,
    lower,
)
from model import sections
from model.beam import Bar
from model.messages import msg

#: For each shape: its constructor, and the keys that it takes in order.
SHAPES: dict[str, tuple[Any, tuple[str, ...]]] = {
    "rectangle": (sections.rectangle, ("width", "height")),
    "tee": (sections.tee, ("height", "web", "top_flange")),
    "i": (sections.i_section, ("height", "web", "top_flange", "bottom_flange")),
    "box": (sections.box, ("width", "height", "wall")),
    "circle": (sections.circle, ("diameter",)),
    "tube": (sections.tube, ("diameter", "wall")),
    "hollow-core": (
        sections.hollow_core,
        ("width", "height", "cores", "core_diameter", "core_spacing"),
    ),
    "polygon": (sections.polygon, ("outline", "holes")),
    "given": (sections.given, ("torsion_constant",)),
}
#: The keys that their shape can do without.
OPTIONAL = ("holes", "core_spacing")
_lower = BeforeValidator(lower)


class PointKeys(Keys):
    x: Length
    z: Length


def _point(value: object) -> object:
    pair = isinstance(value, list) and len(value) == 2
    return dict(zip("xz", value, strict=True)) if pair else value  # type: ignore[call-overload]


Ring = tuple[Annotated[PointKeys, BeforeValidator(_point)], ...]


class BarKeys(PointKeys):
    diameter: Size


class FlangeKeys(Keys):
    width: Size
    thickness: Size


def _plain(value: Any) -> Any:
    if isinstance(value, Keys):
        return tuple(value.model_dump().values())
    return tuple(map(_plain, value)) if isinstance(value, tuple) else value


def _shape(word: object) -> object:
    return re.sub("[ _]", "-", word.strip().lower()) if isinstance(word, str) else word


class SectionKeys(Keys):
    shape: Annotated[
        Literal[
            "rectangle", "tee", "i", "box", "circle", "tube", "hollow-core", "polygon", "given"
        ],
        BeforeValidator(_shape),
    ]
    width: Size | None = None
    height: Size | None = None
    web: Size | None = None
    wall: Size | None = None
    diameter: Size | None = None
    cores: Annotated[int, Field(ge=1)] | None = None
    core_diameter: Size | None = None
    core_spacing: Size | None = None
    top_flange: FlangeKeys | None = None
    bottom_flange: FlangeKeys | None = None
    outline: Ring | None = None
    holes: tuple[Ring, ...] = ()
    torsion_constant: TorsionConstant | None = None
    cover: Size | None = None
    bars: tuple[BarKeys, ...] = ()

    def build(self) -> sections.Section:
        """The section that these keys describe."""
        make, keys = SHAPES[self.shape]
        return make(*(_plain(getattr(self, key)) for key in keys))

    def build_bars(self) -> tuple[Bar, ...]:
        """The longitudinal bars, in the sheet's order."""
        return tuple(Bar(bar.x, bar.z, bar.diameter) for bar in self.bars)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        keys = SHAPES[self.shape][1]
        takes = msg('shape "{}" takes {}', self.shape, ", ".join(keys))
        for key in keys:
            if getattr(self, key) is None and key not in OPTIONAL:
                raise BadKey([key], msg("this key is missing; {}", takes))
        for key in sorted(self.model_fields_set - {*keys, "shape", "cover", "bars"}):
            raise BadKey([key], msg("this key does not belong here; {}", takes))
        section, places = self.build(), dict[tuple[float, float], int]()
        for index, bar in enumerate(self.bars):
            where = msg("the {:g} mm bar at x = {:g} mm, z = {:g} mm", bar.diameter, bar.x, bar.z)
            if section.outline and not section.holds(bar.x, bar.z, bar.diameter):
                raise BadKey(
                    ["bars", index],
                    msg(
                        "{} lies outside the section, wholly or in part; x runs across from the "
                        "middle, z up from the soffit",
                        where,
                    ),
                )
            if places.setdefault((bar.x, bar.z), index) != index:
                raise BadKey(["bars", index], msg("{} stands where an earlier bar does", where))
        return self


class CrackKeys(Keys):
    height: Annotated[tuple[Size, ...], BeforeValidator(listed), Field(max_length=2)] = ()
    spacing: Size | None = None
    moment: Moment | None = None
    angle: Angle = 0.0
    kind: Annotated[Literal["bending", "formed"], _lower] = "bending"
    height_scatter: Distance | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        for key in ("height", "spacing"):
            if not getattr(self, key) and self.moment is None:
                raise BadKey([key], msg("this key is missing; give it, or the bending `moment`"))
        return self


class WidthCorrectionKeys(Keys):
    """One change to a crack's widths: at one moment, or without one, at all."""

    crack: Name
    moment: Moment | None = None
    width: Size | None = None
    exclude: bool = False
    reason: str = ""

    @model_validator(mode="after")
    def _one_action(self) -> Self:
        if (self.width is not None) == self.exclude:
            raise BadKey([], msg("give exactly one of width and exclude"))
        if self.width is not None and self.moment is None:
            raise BadKey(["moment"], msg("this key is missing; add it"))
        return self


class BendingKeys(Keys):
    angle: Angle = 0.0
    widths: str | None = None
    arm: Size | None = None
    scale: Size | None = None
    sheet: str | None = None
    range: str | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    separator: str | None = None
    transpose: bool | None = None
    ultimate_moment: Moment | None = None
    cracking_moment: Moment | None = None
    long_term: bool = False
    correction: Annotated[tuple[WidthCorrectionKeys, ...], BeforeValidator(listed)] = ()


class ResultsKeys(Keys):
    """What was observed in the test, or all that a paper gives. Twists are per length."""

    cracking_torque: Moment | None = None
    cracking_twist: TwistPerLength | None = None
    peak_torque: Moment | None = None
    peak_twist: TwistPerLength | None = None
    failure: Label = ""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for first, last in (("cracking_torque", "peak_torque"), ("cracking_twist", "peak_twist")):
            if (getattr(self, first) or 0) > (getattr(self, last) or math.inf) * (1 + 1e-9):
                raise BadKey([first], msg("is greater than {}; check both units", last))
        return self
