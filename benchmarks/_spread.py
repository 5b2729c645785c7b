"""Each quick method against `solid`, over a spread of sections and crack heights."""

from collections import defaultdict
from typing import NamedTuple

from benchmarks._references import CONCRETE, I_SECTION, RECTANGLE
from model.beam import Bar, Beam, Cracks
from model.errors import NotApplicable
from model.normal_cracks import METHODS, respond
from model.sections import Section, box, circle, i_section, rectangle, tee
from model.uncracked import elastic_modulus

QUICK_METHODS = tuple(name for name in METHODS if name != "solid")
CRACK_FRACTIONS = (0.3, 0.55, 0.8)
STRESS = 0.6
"""MPa. The torque is the one that would stress the uncracked section this much."""


class Specimen(NamedTuple):
    section: Section
    bar: Bar
    """The right-hand one of a mirrored pair."""
    spacing: float


SPECIMENS = {
    "rectangle 100 x 200": Specimen(RECTANGLE, Bar(25, 25, 10), 300),
    "square 200": Specimen(rectangle(200, 200), Bar(60, 30, 16), 300),
    "rectangle 300 x 600": Specimen(rectangle(300, 600), Bar(100, 50, 25), 250),
    "slab 400 x 150": Specimen(rectangle(400, 150), Bar(150, 30, 12), 200),
    "tee 400, web 150, flange 600 x 80": Specimen(tee(400, 150, (600, 80)), Bar(40, 40, 20), 250),
    "I 220, web 30, flanges 300 x 30 and 90 x 40": Specimen(I_SECTION, Bar(25, 20, 10), 300),
    "I 600, web 100, flanges 400 x 100 and 300 x 120": Specimen(
        i_section(600, 100, (400, 100), (300, 120)), Bar(100, 50, 20), 300
    ),
    "box 200 x 300, walls 40": Specimen(box(200, 300, 40), Bar(80, 20, 12), 300),
    "circle 200": Specimen(circle(200), Bar(40, 45, 12), 200),
}


class Comparison(NamedTuple):
    """Lists with a value for each crack height; a method that does not apply is absent."""

    remaining: list[float]
    """B / B0 by `solid`."""
    mesh_errors: list[float]
    stiffness_errors: dict[str, list[float]]
    rotation_ratios: dict[str, list[float]]


def compare(specimen: Specimen) -> dict[bool, Comparison]:
    """The comparison with bars (True) and without (False)."""
    section, bar, spacing = specimen
    torque = STRESS * elastic_modulus((section,))
    results = {
        key: Comparison([], [], defaultdict(list), defaultdict(list)) for key in (True, False)
    }
    for fraction in CRACK_FRACTIONS:
        cracks = Cracks((fraction * section.height,) * 2, spacing)
        for reinforced, result in results.items():
            bars = (Bar(-bar.x, bar.z, bar.diameter), bar) if reinforced else ()
            beam = Beam(section, CONCRETE, bars, cracks=cracks)
            solid = respond(beam, torque, "solid")
            result.remaining.append(float(solid.stiffness / solid.uncracked_stiffness))
            result.mesh_errors.append(solid.mesh_error or 0.0)
            for method in QUICK_METHODS:
                try:
                    quick = respond(beam, torque, method)
                except NotApplicable:
                    continue
                result.stiffness_errors[method].append(float(quick.stiffness / solid.stiffness - 1))
                result.rotation_ratios[method].append(
                    float(quick.crack_rotation / solid.crack_rotation)
                )
    return results
