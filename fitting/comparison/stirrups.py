"""Each test of a beam with stirrups beside the theories: its torques, and its whole curve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fitting.estimates import Calibration
from fitting.twist import base_twists
from labdata.checks import Finding
from labdata.records import Record
from labdata.reduction import Landmarks, landmarks
from labdata.reduction.envelope import envelope
from labdata.sheet import TwistKeys
from model.beam import Beam
from model.errors import ModelError
from model.messages import msg
from model.stirrups import Capacity, WholeCurve, capacities, hooped, whole_curve
from model.types import Floats

#: The torques on which the theories are judged: fields of both `Landmarks` and `Capacity`.
TORQUES = ("peak_torque", "cracking_torque")
#: A curve has levelled off if, over this last share of its twist, it keeps less than
#: `LEVEL` of its cracked stiffness.
LAST_PART, LEVEL = 0.15, 0.5
#: A torque that is further than this factor from every theory's is probably a slip of the pen.
FAR = 4.0
FAR_OFF = {
    "peak_torque": msg("the peak torque is {:.3g} times that of the nearest theory."),
    "cracking_torque": msg("the cracking torque is {:.3g} times that of the nearest theory."),
}
CHECK = msg("Check its unit, the lever arm, the section and the steel.")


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
        pair = getattr(self.measured, torque), getattr(self.theories.get(theory), torque, None)
        return (pair[0], pair[1]) if pair[0] and pair[1] else None

    @property
    def findings(self) -> list[Finding]:
        """The measured torques that are far from what every theory gives."""
        found = []
        for torque, text in FAR_OFF.items():
            pairs = [pair for theory in self.theories if (pair := self.pair(theory, torque))]
            ratios = [measured / predicted for measured, predicted in pairs]
            if any(own.fails_as_it_cracks for own in self.theories.values()):
                cracking = (own.cracking_torque for own in self.theories.values())
                ratios += [pairs[0][0] / each for each in cracking if each and pairs]
            nearest = min(ratios, key=lambda ratio: abs(np.log(ratio)), default=1.0)
            if not 1 / FAR <= nearest <= FAR:
                problem = msg(text, nearest)
                found.append(Finding(self.record.id, "far", None, None, problem, advice=CHECK))
        return found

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
            return None if self.curve is None else self.curve.twist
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


def _reached(record: Record, found: Landmarks) -> Landmarks:
    """Without the peak, if the record ends while the torque still climbs: that is no strength."""
    top, twist, stiffness = found.peak_torque, found.peak_twist, found.cracked_stiffness
    if record.failed or not (record.curves and top and twist and stiffness):
        return found
    curve = envelope(record.sheet, record.curves)
    before = np.interp((1 - LAST_PART) * twist, np.maximum.accumulate(curve.twist), curve.torque)
    if top - before < LEVEL * stiffness * LAST_PART * twist:
        return found
    return replace(found, peak_torque=None, peak_twist=None)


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
            _reached(record, measured[record.id] if measured else landmarks(record)),
            own.theories,
            own.notes,
            calibration,
        )
        for record, beam, own in zip(records, beams, found, strict=True)
    }
