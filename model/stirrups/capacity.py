"""The cracking and peak torques of beams with stirrups, by every theory."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from model.beam import USUAL_HOOP, Beam, hooped_size, tensile_from_strength
from model.errors import ModelError, required
from model.messages import msg
from model.normal_cracks import strength
from model.settings import DEFAULT_COEFFICIENTS, DEFAULT_OPTIONS, Coefficients, Options
from model.stirrups.hooped import LIMITS, describe, stacked
from model.stirrups.theories import THEORIES
from model.uncracked import elastic_modulus

NO_YIELD_STRENGTH = msg(
    "the softened truss needs the steel's yield_strength, to tell its area from its yield force"
)


@dataclass(frozen=True)
class Capacity:
    """One beam by one theory, in N·mm and rad."""

    peak_torque: float
    cracking_torque: float | None
    """None where the beam has normal cracks that its method, or this theory, cannot take."""
    governs: tuple[str, ...]
    """Of "stirrups" and "bars", which yield, and "concrete", which crushes."""
    strut_angle: float

    @property
    def fails_as_it_cracks(self) -> bool:
        """Whether the steel is too light to carry the cracking torque."""
        return self.peak_torque < (self.cracking_torque or 0.0)


@dataclass(frozen=True)
class Capacities:
    """One beam by each theory that suits it. The notes say why any other does not."""

    theories: dict[str, Capacity]
    notes: tuple[str, ...] = ()


def first_crack_torque(
    beam: Beam,
    method: str = "knag",
    coefficients: Coefficients = DEFAULT_COEFFICIENTS,
    options: Options = DEFAULT_OPTIONS,
) -> float:
    """The torque of the first inclined crack: by `method`, if the beam has normal cracks."""
    concrete = beam.concrete
    tensile = concrete.tensile_strength or tensile_from_strength(
        required(concrete.compressive_strength, "tensile_strength", msg("torsional strength"))
    )
    if not (beam.cracks and max(beam.cracks.heights)):
        return tensile * elastic_modulus((beam.section,))
    beam = replace(beam, concrete=replace(concrete, tensile_strength=tensile))
    return strength(beam, method, coefficients, options).first_crack_torque


def capacities(
    beams: Sequence[Beam],
    method: str = "knag",
    coefficients: Coefficients = DEFAULT_COEFFICIENTS,
    options: Options = DEFAULT_OPTIONS,
) -> list[Capacities]:
    """Each beam by each theory, all in one pass. `method` serves beams with normal cracks."""
    rows, elastic = {}, []
    notes: list[list[str]] = [[] for _ in beams]
    for index, beam in enumerate(beams):
        try:
            rows[index] = describe(beam)
            elastic.append(first_crack_torque(beam, method, coefficients, options))
        except ModelError as error:
            if index in rows:
                elastic.append(math.nan)
                notes[index].append(msg("No cracking torque: {}.", str(error)))
            else:
                notes[index].append(msg("No peak torque: {}.", str(error)))
    found: list[dict[str, Capacity]] = [{} for _ in beams]
    described = stacked(list(rows.values()))
    for name, theory in THEORIES.items():
        peak = theory.peak(described)
        cracking = theory.cracking_torque(described, np.array(elastic))
        columns = peak.torque, cracking, peak.governs, peak.angle
        for index, torque, cracks, governs, angle in zip(
            rows, *(column.tolist() for column in columns), strict=True
        ):
            if torque > 0:
                limits = tuple(compress(LIMITS, governs))
                found[index][name] = Capacity(torque, cracks if cracks > 0 else None, limits, angle)
            else:
                notes[index].append(msg("No peak torque by {}: {}.", name, _why_not(beams[index])))
    for index in rows:
        notes[index] += _notes(beams[index], found[index])
    return [Capacities(each, tuple(said)) for each, said in zip(found, notes, strict=True)]


def _why_not(beam: Beam) -> str:
    if beam.steel.yield_strength is None:
        return NO_YIELD_STRENGTH
    return msg("the theory has no solution for this concrete and steel")


def _notes(beam: Beam, found: dict[str, Capacity]) -> list[str]:
    section, stirrups, notes = beam.section, beam.stirrups, []
    assert stirrups is not None
    if stirrups.size_assumed:
        notes.append(
            msg(
                "The stirrups' diameter is not given, so {:g} mm is assumed to place them under "
                "the cover. That bears on ec2 and aci.",
                USUAL_HOOP,
            )
        )
    if len(section.layers) > 1:
        notes.append(
            msg(
                "The peak torque is that of the {:g} x {:g} mm rectangle that the hoop is in, with "
                "all the bars; the concrete outside it is not counted.",
                *hooped_size(section, stirrups),
            )
        )
    if stirrups.spacing and stirrups.spacing > (side := min(hooped_size(section, stirrups))):
        notes.append(
            msg(
                "The stirrups are {:g} mm apart, more than the lesser side of {:g} mm, so an "
                "inclined crack can pass between them. The theories spread them evenly, and may "
                "give too high a peak torque.",
                stirrups.spacing,
                side,
            )
        )
    tube = stirrups.width * stirrups.height / (2 * (stirrups.width + stirrups.height))
    if section.wall and section.wall < tube and "aci" in found:
        notes.append(
            msg(
                "The wall is thinner than Aoh / ph = {:.0f} mm. aci takes the outline alone, so "
                "its cracking torque and its limit on crushing are too high for this beam.",
                tube,
            )
        )
    if "truss" in found and found["truss"].fails_as_it_cracks:
        notes.append(
            msg(
                "The softened truss carries less than the cracking torque: the beam would fail "
                "as it cracks."
            )
        )
    return notes
