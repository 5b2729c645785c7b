"""Each test of a beam with stirrups beside the theories: its torques, and its whole curve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fitting.estimates import Calibration
from fitting.twist import base_twists
from labdata.records import Record
from labdata.reduction import Landmarks, landmarks
from labdata.sheet import TwistKeys
from model.beam import Beam
from model.errors import ModelError
from model.stirrups import Capacity, WholeCurve, capacities, hooped, whole_curve
from model.types import Floats

#: The torques on which the theories are judged: fields of both `Landmarks` and `Capacity`.
TORQUES = ("peak_torque", "cracking_torque")


@dataclass(frozen=True, eq=False)
class StirrupTest:
    """`theories` lacks any that does not suit the beam, and `notes` say why."""

    record: Record
    beam: Beam
    measured: Landmarks
    theories: dict[str, Capacity]
    notes: tuple[str, ...]
    calibration: Calibration = field(repr=False)

    def pair(self, theory: str, torque: str = "peak_torque") -> tuple[float, float] | None:
        """The measured and the predicted torque, if there are both."""
        if (theory, torque) == ("aci", "cracking_torque") and self.beam.cracks:
            return None  # its formula is for a whole section
        pair = getattr(self.measured, torque), getattr(self.theories.get(theory), torque, None)
        return (pair[0], pair[1]) if pair[0] and pair[1] else None

    @cached_property
    def curve(self) -> WholeCurve | None:
        """The softened truss's whole curve, whose part before cracking is as calibrated."""
        settings = self.calibration.settings
        coefficients = self.calibration.coefficients_for(self.record.sheet)
        try:
            return whole_curve(self.beam, settings.method, coefficients, settings.options)
        except ModelError:
            return None

    @cached_property
    def _early_twists(self) -> dict[str, Floats]:
        assert self.curve is not None
        sheet, settings = self.record.sheet, self.calibration.settings
        coefficients = self.calibration.coefficients_for(sheet)
        twists = base_twists(
            sheet, self.curve.torque, settings.method, coefficients, settings.options
        )
        return {base.name: twist for base, twist in zip(sheet.twist, twists, strict=True)}

    def twist_over(self, bases: Sequence[TwistKeys]) -> Floats | None:
        """Twist per length at each of `curve.torque`, over bases with their cracks and clamps."""
        if self.curve is None or not bases:
            return self.curve and self.curve.twist
        try:
            early = np.sum([self._early_twists[base.name] for base in bases], axis=0)
        except ModelError:
            return None
        return self.curve.blended(early / sum(base.length for base in bases))

    @cached_property
    def traits(self) -> dict[str, float]:
        """What a theory's error may depend on: sqrt(Ac), fc, and (F + q ph) / (Ac fc)."""
        part = hooped([self.beam])
        steel = part.bars_force + part.stirrups_force * part.hoop_perimeter
        return {
            "size": np.sqrt(part.area()).item(),
            "concrete strength": part.strength.item(),
            "reinforcement": (steel / (part.area() * part.strength)).item(),
        }


def stirrup_tests(
    records: Sequence[Record],
    calibration: Calibration,
    measured: Mapping[str, Landmarks] | None = None,
) -> dict[str, StirrupTest]:
    """The torsion tests of beams with stirrups, by id. Nothing in their torques is fitted."""
    records = [r for r in records if r.sheet.stirrups and (r.curves or r.sheet.results)]
    beams, settings = [record.sheet.beam() for record in records], calibration.settings
    found = capacities(beams, settings.method, options=settings.options)
    return {
        record.id: StirrupTest(
            record,
            beam,
            measured[record.id] if measured else landmarks(record),
            own.theories,
            own.notes,
            calibration,
        )
        for record, beam, own in zip(records, beams, found, strict=True)
    }
