"""The part of a sheet that describes the rig: files, channels, torque, gauges, corrections."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from labdata.sheet.schema import (
    BadKey,
    Distance,
    Force,
    Keys,
    Label,
    Length,
    Moment,
    Name,
    Quantity,
    SignedMoment,
    Size,
    Time,
    listed,
    lower,
)
from labdata.sheet.specimen import PointKeys
from model.messages import msg

Labels = Annotated[tuple[Label, ...], BeforeValidator(listed)]


class DialectKeys(Keys):
    """What settles a file that could be read in more than one way."""

    sheet: Label | None = None
    range: str | None = None
    table: Label | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    separator: str | None = None
    transpose: bool | None = None
    missing: Labels = ()
    stage: Label | None = None
    time: Label | None = None


class FileKeys(DialectKeys):
    path: str
    time_offset: Time = 0.0


def _file(value: object) -> object:
    return {"path": value} if isinstance(value, str) else value


class ReadingsKeys(DialectKeys):
    files: Annotated[
        tuple[Annotated[FileKeys, BeforeValidator(_file)], ...],
        BeforeValidator(listed),
        Field(min_length=1),
    ]
    join: Literal["append", "stage", "time", "row"] | None = None
    reduce: Literal["stages"] | None = None

    def sources(self) -> list[FileKeys]:
        """Each file with its own keys, and this table's for those that it does not set."""
        shared = {key: getattr(self, key) for key in DialectKeys.model_fields}
        return [
            file.model_copy(
                update={k: v for k, v in shared.items() if k not in file.model_fields_set}
            )
            for file in self.files
        ]


class ChannelKeys(Keys):
    scale: Quantity | None = None
    unit: str | None = None
    calibration: tuple[tuple[float, Quantity], ...] = ()
    polynomial: tuple[Quantity, ...] = ()
    zero: float = 0.0
    reversed: bool = False
    increments: bool = False
    revolution: Annotated[float, Field(gt=0)] | None = None
    travel: Size | None = None
    agrees_with: Label | None = None

    @model_validator(mode="after")
    def _one_conversion(self) -> Self:
        given = [k for k in ("scale", "unit", "calibration", "polynomial") if getattr(self, k)]
        if len(given) > 1:
            raise BadKey([given[1]], msg("give only one of {}", ", ".join(given)))
        if self.scale and self.scale[0] == 0:
            raise BadKey(["scale"], msg("must not be zero"))
        raw = [reading for reading, _ in self.calibration]
        if raw and (len(raw) < 2 or len(set(raw)) < len(raw)):
            raise BadKey(["calibration"], msg("needs two or more points, each at another reading"))
        for key, terms in (
            ("calibration", [value for _, value in self.calibration]),
            ("polynomial", self.polynomial),
        ):
            if len({kind for _, kind in terms}) > 1:
                raise BadKey([key], msg("all its quantities must be of one kind"))
        return self


class TorqueKeys(Keys):
    channel: Label
    arm: Size | None = None
    #: A second load at the same arm: true if it equals the first, or else its channel.
    couple: StrictBool | Label = False
    lever_ratio: Annotated[float, Field(gt=0)] = 1.0
    to_failure: bool = False
    lever_torque: SignedMoment = 0.0
    lever_weight: Force | None = None
    lever_arm: Length | None = None
    service_fraction: Annotated[float, Field(gt=0, le=1)] = 0.8
    service_limit: Moment | None = None

    @property
    def channels(self) -> tuple[str, ...]:
        """The channels whose sum is the load."""
        return (self.channel, self.couple) if isinstance(self.couple, str) else (self.channel,)

    @property
    def factor(self) -> float:
        """The torque for one N of the load, in mm; a plain number where the load is a torque."""
        return (self.arm or 1.0) * self.lever_ratio * (2 if self.couple is True else 1)

    @property
    def has_service_limit(self) -> bool:
        """Whether the sheet itself says where the service range ends."""
        return bool(self.service_limit) or "service_fraction" in self.model_fields_set

    @property
    def standing(self) -> float:
        """The torque of the lever's own weight, which the load channel does not see."""
        return self.lever_torque + (self.lever_weight or 0.0) * (self.lever_arm or 0.0)

    @model_validator(mode="after")
    def _lever(self) -> Self:
        if (self.lever_weight is None) != (self.lever_arm is None):
            raise BadKey(["lever_weight"], msg("lever_weight and lever_arm go together"))
        if self.couple in ("", self.channel):
            cause = msg("name the second load's channel, or write couple = true for equal loads")
            raise BadKey(["couple"], cause)
        if self.couple and self.arm is None:
            raise BadKey(["arm"], msg("a couple needs the arm from the beam's axis to each load"))
        return self


class StationKeys(Keys):
    """A cross-section whose turn is measured: by two dials, one dial, a mirror, or an angle."""

    gauges: Annotated[Labels, Field(max_length=2)] = ()
    spacing: Size | None = None
    arm: Size | None = None
    mirror_distance: Size | None = None
    angle: Label | None = None

    @property
    def lever(self) -> float:
        """The distance over which the dials' difference turns the station, in mm."""
        return self.spacing or self.arm or 2 * (self.mirror_distance or 0.5)

    @property
    def channels(self) -> tuple[str, ...]:
        return (self.angle,) if self.angle else self.gauges

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if bool(self.gauges) == bool(self.angle):
            raise BadKey(
                ["gauges"], msg("give either gauges with their spacing, or an angle channel")
            )
        if self.mirror_distance and (len(self.gauges) != 1 or self.spacing or self.arm):
            raise BadKey(["mirror_distance"], msg("a mirror has one scale, and no spacing or arm"))
        if (
            self.gauges
            and not self.mirror_distance
            and (self.spacing is None) == (self.arm is None)
        ):
            raise BadKey(
                ["spacing"], msg("give the spacing of two dials, or the arm of a single dial")
            )
        if len(self.gauges) == 2 and self.arm is not None:
            raise BadKey(["arm"], msg("two dials take their spacing, not an arm"))
        if len(set(self.gauges)) < len(self.gauges):
            raise BadKey(["gauges"], msg("names one gauge twice"))
        return self


class StrainKeys(Keys):
    """A gauge on the surface that reads the shear strain, or a strain at 45 degrees to the axis."""

    channel: Label
    reads: Annotated[
        Literal["shear", "45 deg", "half bridge", "full bridge"], BeforeValidator(lower)
    ]
    #: The shear strain over the twist per length; by default that of a round section's surface.
    radius: Size | None = None

    @property
    def shear(self) -> float:
        """The shear strain for a reading of one. A gauge at 45 degrees sees half of it."""
        return {"45 deg": 2.0, "full bridge": 0.5}.get(self.reads, 1.0)


class TwistKeys(Keys):
    name: Label = ""
    length: Size
    cracks: Annotated[int, Field(ge=0)] | None = None
    start: StationKeys | None = None
    end: StationKeys | None = None
    angle: Label | None = None
    strain: StrainKeys | None = None
    crack_heights: Annotated[tuple[Size, ...], BeforeValidator(listed)] = ()
    crack_widths: Annotated[tuple[Size, ...], BeforeValidator(listed)] = ()
    clamp_distance: Distance | None = None
    exclude: str | None = None

    @property
    def stations(self) -> list[tuple[int, StationKeys]]:
        """The stations with the sign that each has in the twist. No start is a fixed support."""
        if angle := self.strain.channel if self.strain else self.angle:
            return [(1, StationKeys(angle=angle))]
        return [(sign, at) for sign, at in ((-1, self.start), (1, self.end)) if at is not None]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if bool(self.angle) + bool(self.end) + bool(self.strain) != 1 or (
            self.start and not self.end
        ):
            raise BadKey(
                [],
                msg(
                    "give either the start and end stations, or an angle channel, or a strain gauge"
                ),
            )
        if self.strain and self.cracks:
            raise BadKey(["strain"], msg("a strain gauge does not see the turn across a crack"))
        for key in ("crack_heights", "crack_widths"):
            if (count := len(getattr(self, key))) and count != self.cracks:
                cause = msg(
                    "has {} values, so the base needs cracks = {}; give one for each crack",
                    count,
                    count,
                )
                raise BadKey([key], cause)
        if self.start and self.end and set(self.start.channels) == set(self.end.channels):
            raise BadKey(["end"], msg("has the same gauges as the start"))
        return self


class SlipKeys(Keys):
    channel: Label
    direction: Literal["x", "z"]
    at: PointKeys
    crack: Label | None = None
    exclude: str | None = None


class CorrectionKeys(Keys):
    """One change to the readings, in the numbers of the file. The file itself stays as it is."""

    channel: Label | None = None
    stage: Name | None = None
    onward: bool = False
    through: Name | None = None
    value: float | None = None
    add: float | None = None
    multiply: float | None = None
    reset_to: float | None = None
    swap_with: Label | None = None
    exclude: bool = False
    reason: str = ""

    @model_validator(mode="after")
    def _one_action(self) -> Self:
        actions = ("value", "add", "multiply", "reset_to", "swap_with")
        if sum(getattr(self, key) is not None for key in actions) + self.exclude != 1:
            raise BadKey([], msg("give exactly one of {} and exclude", ", ".join(actions)))
        if self.channel is None and not self.exclude:
            raise BadKey(["channel"], msg("this key is missing; add it"))
        whole_channel = self.add is not None or self.multiply is not None or self.swap_with
        if self.stage is None and (not whole_channel or self.through or self.onward):
            raise BadKey(["stage"], msg("this key is missing; add it"))
        return self
