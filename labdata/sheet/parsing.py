"""A test's sheet: one TOML text that describes the beam, the rig and the readings."""

import datetime
from contextlib import nullcontext
from pathlib import Path, PureWindowsPath
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr, model_validator

from labdata.errors import InputError, suggest
from labdata.sheet.beam import build_beam
from labdata.sheet.limits import check_corners, check_counts, check_length
from labdata.sheet.materials import ConcreteKeys, MaterialKeys, SteelKeys, StirrupKeys
from labdata.sheet.rig import (
    ChannelKeys,
    CorrectionKeys,
    ReadingsKeys,
    SlipKeys,
    TorqueKeys,
    TwistKeys,
)
from labdata.sheet.schema import BadKey, Keys, Label, Name, listed, validate
from labdata.sheet.specimen import BendingKeys, CrackKeys, ResultsKeys, SectionKeys
from labdata.sheet.toml_text import read_toml
from labdata.units import as_stored
from model.beam import Beam, hooped_size
from model.errors import ModelError
from model.messages import msg


def _named_bases(bases: Any) -> Any:
    return [
        {"name": f"B{number}", **base} if isinstance(base, dict) else base
        for number, base in enumerate(listed(bases), start=1)
    ]


def _date(value: object) -> object:
    return value.isoformat() if isinstance(value, datetime.date) else value


def _inside(name: str) -> str:
    path = PureWindowsPath(name)  # which knows drives, and both slashes
    if path.anchor or not path.parts or ".." in path.parts or ":" in name or "\0" in name:
        raise ValueError(
            msg(
                '"{}" is not within the sheet\'s folder; copy it there, and name it as '
                'in "photos/B1.jpg"',
                name,
            )
        )
    return name


class Sheet(Keys):
    """A checked sheet, with every quantity in N, mm, MPa and rad."""

    id: Annotated[Name, Field(min_length=1, max_length=200)]
    series: Name = ""
    batch: Name = ""
    date: Annotated[Label, BeforeValidator(_date)] = ""
    notes: str = ""
    simulated: bool = False
    exclude: str | None = None
    attachments: Annotated[
        tuple[Annotated[str, AfterValidator(_inside)], ...], BeforeValidator(listed)
    ] = ()
    section: SectionKeys
    concrete: ConcreteKeys | None = None
    material: MaterialKeys | None = None
    steel: SteelKeys = SteelKeys()
    stirrups: StirrupKeys | None = None
    cracks: CrackKeys | None = None
    readings: ReadingsKeys | None = None
    channels: dict[str, ChannelKeys] = Field(default_factory=dict)
    torque: TorqueKeys | None = None
    twist: Annotated[tuple[TwistKeys, ...], BeforeValidator(_named_bases)] = ()
    slip: Annotated[tuple[SlipKeys, ...], BeforeValidator(listed)] = ()
    correction: Annotated[tuple[CorrectionKeys, ...], BeforeValidator(listed)] = ()
    bending: BendingKeys | None = None
    results: ResultsKeys | None = None

    _file: str = PrivateAttr("sheet")
    _text: str = PrivateAttr("")

    @property
    def file(self) -> str:
        """The file that the sheet came from, for messages."""
        return self._file

    @property
    def text(self) -> str:
        """The sheet as the user wrote it."""
        return self._text

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.concrete is None) == (self.material is None):
            raise BadKey(["concrete"], msg("give either [concrete], or [material] for a metal bar"))
        if self.material and (self.cracks or self.bending or self.stirrups):
            raise BadKey(["material"], msg("cracks, stirrups and bending need [concrete] instead"))
        if self.correction and self.bending and not self.torque:
            cause = msg(
                "this is for the readings of a torsion rig; widths take [[bending.correction]]"
            )
            raise BadKey(["correction"], cause)
        return self

    @model_validator(mode="after")
    def _within_section(self) -> Self:
        for key in ("cracks", "stirrups"):
            if getattr(self, key) and self.section.shape == "given":
                raise BadKey([key], msg('this needs the real shape of the section, not "given"'))
        if self.stirrups:
            section = self.section.build()
            try:
                hooped_size(section, self.stirrups.build(section, self.steel))
            except ModelError as error:
                raise BadKey(["stirrups", self.stirrups.misfit(section)], str(error)) from None
        if not self.cracks:
            return self
        heights: dict[tuple[str | int, ...], tuple[float, ...]] = {
            ("cracks", "height"): self.cracks.height,
            **{("twist", n, "crack_heights"): b.crack_heights for n, b in enumerate(self.twist)},
        }
        height = self.section.build().height
        if (self.cracks.height_scatter or 0) >= height / 2:
            cause = msg("is half the beam's height or more; give the standard deviation")
            raise BadKey(["cracks", "height_scatter"], cause)
        for place, cracks in heights.items():
            if (crack := max(cracks, default=0.0)) >= height:
                raise BadKey(
                    place,
                    msg(
                        "a crack {:g} mm high does not fit in a beam {:g} mm high; it must leave "
                        "some concrete uncracked",
                        crack,
                        height,
                    ),
                )
        return self

    @model_validator(mode="after")
    def _gauges_consistent(self) -> Self:
        for index, base in enumerate(self.twist):
            if base.strain and not (base.strain.radius or self.section.diameter):
                cause = msg("this key is missing; a section that is not round needs it")
                raise BadKey(["twist", index, "strain", "radius"], cause)
            if base.name in [other.name for other in self.twist[:index]]:
                raise BadKey(["twist", index, "name"], msg('two bases are named "{}"', base.name))
            if base.cracks and not self.cracks:
                raise BadKey(["twist", index, "cracks"], msg("the sheet has no [cracks] table"))
        for index, gauge in enumerate(self.slip):
            if not self.cracks:
                raise BadKey(["slip", index], msg("a slip gauge needs a [cracks] table"))
            if gauge.channel in [other.channel for other in self.slip[:index]]:
                raise BadKey(["slip", index, "channel"], msg("two slip gauges read this channel"))
        return self

    def files(self) -> dict[str, str]:
        """Each file that the sheet names, with the key that names it."""
        files = {f.path: "readings.files" for f in self.readings.files} if self.readings else {}
        if self.bending and self.bending.widths:
            files[self.bending.widths] = "bending.widths"
        return files

    def path_of(self, name: str) -> Path:
        """Where a file that the sheet names should be, with either slash in its name."""
        return Path(self.file).parent / name.replace("\\", "/")

    def used_channels(self) -> dict[str, str]:
        """Each channel that the rig reads, with the first key that names it."""
        named = list(
            zip(
                self.torque.channels if self.torque else (),
                ("torque.channel", "torque.couple"),
                strict=False,
            )
        )
        for number, base in enumerate(self.twist, start=1):
            named += [(c, f"twist[{number}]") for _, at in base.stations for c in at.channels]
        named += [(s.channel, f"slip[{n}].channel") for n, s in enumerate(self.slip, start=1)]
        for name, keys in self.channels.items():
            if keys.agrees_with:
                named += [(c, f"channels.{name}.agrees_with") for c in (name, keys.agrees_with)]
        used: dict[str, str] = {}
        for channel, key in named:
            used.setdefault(channel, key)
        return used

    def channel_kinds(self) -> dict[str, str]:
        """What each channel of the rig is reduced to: a force, torque, angle or length."""
        kinds = dict.fromkeys(self.used_channels(), "length")
        kinds |= {at.angle: "angle" for base in self.twist for _, at in base.stations if at.angle}
        if self.torque:
            kinds |= dict.fromkeys(self.torque.channels, "force" if self.torque.arm else "torque")
        return kinds

    def require_rig(self) -> TorqueKeys:
        """The [torque] table, once it is sure that the sheet describes a whole torsion rig."""
        if self.torque is None:
            raise InputError(self.file, "torque", msg("add a [torque] table that names the load"))
        if not self.twist and not self.slip:
            raise InputError(self.file, "twist", msg("add a [[twist]] table for each gauge base"))
        for number, base in enumerate(self.twist, start=1):
            if self.cracks and base.cracks is None:
                cause = msg("say how many cracks lie within this base, such as cracks = 1")
                raise InputError(self.file, f"twist[{number}].cracks", cause)
        used = self.used_channels()
        for number, fix in enumerate(self.correction, start=1):
            for name in (fix.channel, fix.swap_with):
                if name is not None and name not in used:
                    cause = msg('the rig reads no channel "{}". {}', name, suggest(name, used))
                    raise InputError(self.file, f"correction[{number}]", cause)
        return self.torque

    def beam(self) -> Beam:
        """The beam for the mechanics, with cracks worked out from bending where the sheet asks."""
        material = self.concrete or self.material
        assert material is not None
        try:
            return build_beam(self.section, material, self.steel, self.stirrups, self.cracks)
        except ModelError as error:
            raise InputError(
                self.file, "cracks" if self.cracks else "section", str(error)
            ) from None


def parse_sheet(text: str, file: str = "sheet", *, stored: bool = False) -> Sheet:
    """The sheet in a TOML text. `file` is the name that messages give it.

    A `stored` sheet was accepted once, so no limit on its size applies.
    """
    if not stored:
        check_length(text, file)
    tables = read_toml(text, file)
    if not stored:
        check_counts(tables, file)
    with as_stored() if stored else nullcontext():
        sheet = validate(Sheet, tables, file)
    if not stored:
        check_corners(sheet.section, file)
    sheet._file, sheet._text = file, text
    return sheet
