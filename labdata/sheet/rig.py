"""The part of a sheet that describes the rig: files, channels, torque, gauges, corrections."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from labdata.sheet.schema import (
    BadKey,
    Force,
    Keys,
    Label,
    Length,
    Moment,
    Quantity,
    SignedMoment,
    Size,
    Time,
    listed,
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
    join: Literal["append", "stage", "time"] | None = None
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
    to_failure: bool = False
    lever_torque: SignedMoment = 0.0
    lever_weight: Force | None = None
    lever_arm: Length | None = None
    service_fraction: Annotated[float, Field(gt=0, le=1)] = 0.8
    service_limit: Moment | None = None

    @property
    def standing(self) -> float:
        """The torque of the lever's own weight, which the load channel does not see."""
        return self.lever_torque + (self.lever_weight or 0.0) * (self.lever_arm or 0.0)

    @model_validator(mode="after")
    def _lever(self) -> Self:
        if (self.lever_weight is None) != (self.lever_arm is None):
            raise BadKey(["lever_weight"], msg("lever_weight and lever_arm go together"))
        return self


class StationKeys(Keys):
    """A cross-section whose turn is measured: by two dials, one dial on a lever, or an angle."""

    gauges: Annotated[Labels, Field(max_length=2)] = ()
    spacing: Size | None = None
    arm: Size | None = None
    angle: Label | None = None

    @property
    def lever(self) -> float:
        """The distance over which the dials' difference turns the station, in mm."""
        return self.spacing or self.arm or 1.0

    @property
    def channels(self) -> tuple[str, ...]:
        return (self.angle,) if self.angle else self.gauges

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if bool(self.gauges) == bool(self.angle):
            raise BadKey(
                ["gauges"], msg("give either gauges with their spacing, or an angle channel")
            )
        if self.gauges and (self.spacing is None) == (self.arm is None):
            raise BadKey(
                ["spacing"], msg("give the spacing of two dials, or the arm of a single dial")
            )
        if len(self.gauges) == 2 and self.arm is not None:
            raise BadKey(["arm"], msg("two dials take their spacing, not an arm"))
        if len(set(self.gauges)) < len(self.gauges):
            raise BadKey(["gauges"], msg("names one gauge twice"))
        return self


class TwistKeys(Keys):
    name: Label = ""
    length: Size
    cracks: Annotated[int, Field(ge=0)] | None = None
    start: StationKeys | None = None
    end: StationKeys | None = None
    angle: Label | None = None
    exclude: str | None = None

    @property
    def stations(self) -> list[tuple[int, StationKeys]]:
        """The stations with the sign that each has in the twist. No start is a fixed support."""
        if self.angle:
            return [(1, StationKeys(angle=self.angle))]
        return [(sign, at) for sign, at in ((-1, self.start), (1, self.end)) if at is not None]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if bool(self.angle) == bool(self.end) or (self.angle and self.start):
            raise BadKey([], msg("give either the start and end stations, or an angle channel"))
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
    stage: Label | None = None
    onward: bool = False
    through: Label | None = None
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
