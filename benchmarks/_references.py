"""Reference beams and values, shared by the tests and the validation page.

Unless marked as published, the values were computed independently of this package.
"""

import csv
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from model.beam import Bar, Beam, Concrete, Cracks, Steel
from model.normal_cracks import Response, respond
from model.sections import Section, box, i_section, rectangle, tee
from model.settings import Coefficients, Options
from model.types import Floats

CONCRETE = Concrete(modulus=25_000, poisson=0.2)
RECTANGLE = rectangle(100, 200)
I_SECTION = i_section(220, 30, (300, 30), (90, 40))
TORQUES = {"R": 300e3, "I": 100e3}


def reference_beam(name: str, *, bars: bool = True) -> Beam:
    """R150 is the rectangle with cracks 150 mm high, I110 the I-section with 110 mm."""
    section, level = (RECTANGLE, 25) if name[0] == "R" else (I_SECTION, 20)
    pair = (Bar(-25, level, 10), Bar(25, level, 10))
    height = float(name[1:])
    return Beam(section, CONCRETE, pair if bars else (), cracks=Cracks((height, height), 300))


class TorsionCase(NamedTuple):
    beam: str
    method: str
    expected: dict[str, float]
    tolerance: float = 0.001
    bars: bool = True
    given_knag: float | None = None
    constant: str = "rectangles"

    def respond(self) -> Response:
        beam = reference_beam(self.beam, bars=self.bars)
        coefficients, options = Coefficients(self.given_knag), Options(self.constant)
        return respond(beam, TORQUES[self.beam[0]], self.method, coefficients, options)

    @property
    def label(self) -> str:
        knag = f", Knag {self.given_knag}" if self.given_knag else ""
        exact = ", exact J" if self.constant == "exact" else ""
        return f"{self.beam}{'' if self.bars else ' without bars'}, {self.method}{knag}{exact}"


def _values(*values: float) -> dict[str, float]:
    names = ("knag", "dowel_x", "dowel_z", "slip", "stiffness")
    return dict(zip(names[-len(values) :], values, strict=True))


TORSION_CASES = (
    TorsionCase("R100", "knag", _values(0.26942, 299.02, 61.672, 0.0027255, 4.2668e11)),
    TorsionCase("R150", "knag", _values(0.24572, 665.38, 117.22, 0.0068109, 3.8107e11)),
    TorsionCase("R150", "knag", _values(464.09, 79.143, 0.0044501, 4.1127e11), given_knag=0.1),
    TorsionCase("I110", "knag", _values(0.27586, 213.26, 31.607, 0.0018693, 5.2041e10)),
    TorsionCase("R150", "stepped", _values(736.79, 149.99, 0.0077367, 3.7534e11)),
    TorsionCase("I110", "stepped", _values(260.69, 40.832, 0.0023268, 5.1832e10)),
    TorsionCase("R150", "stepped", _values(2.2361e11), bars=False),
    TorsionCase("I110", "stepped", _values(4.0452e10), bars=False),
    TorsionCase("I110", "two-tee", _values(4.2128e10), bars=False),
    TorsionCase("I110", "stepped", _values(4.45e10), 0.01, bars=False, constant="exact"),
    TorsionCase("I110", "two-tee", _values(4.56e10), 0.01, bars=False, constant="exact"),
    TorsionCase("R150", "solid", _values(3.33e11), 0.02, constant="exact"),
    TorsionCase("R150", "solid", {"dowel_x": 610, "dowel_z": 222}, 0.1, constant="exact"),
    TorsionCase("R150", "solid", _values(1.847e11), 0.02, bars=False, constant="exact"),
    TorsionCase("I110", "solid", _values(4.10e10), 0.02, bars=False, constant="exact"),
)

TORSION_CONSTANTS: dict[str, tuple[Section, float]] = {
    "rectangle 100 x 200": (RECTANGLE, 4.57363e7),
    "I, 230 high, bottom flange 90 x 50": (i_section(230, 30, (300, 30), (90, 50)), 7.03677e6),
    "tee, 300 x 30 on 30 x 90": (tee(120, 30, (300, 30)), 3.49122e6),
    "box 200 x 300, walls 40": (box(200, 300, 40), 3.66990e8),
}

BENT_BEAM = Beam(
    rectangle(200, 400),
    Concrete(30_000, compressive_strength=28, tensile_strength=2.2, peak_strain=0.002),
    tuple(Bar(x, 38, 16) for x in (-62, 0, 62)),
    Steel(yield_strength=500),
    cover=30,
)
BENDING_MOMENT = 50e6
BENDING_FIELDS = (
    "neutral_axis_angle",
    "compression_depth",
    "steel_strain",
    "cracking_moment",
    "effective_area",
    "crack_spacing",
    "mean_width",
)
BENDING_CASES = {
    0: (0.0, 105.40, 0.0012723, 13.356e6, 19_000, 110.40, 0.13044),
    10: (np.radians(42.06), 138.36, 0.0015741, 9.782e6, 9_564, 85.37, 0.12923),
}
"""By the angle of the moment, in degrees."""


def published_table(bottom_flange: float) -> tuple[list[Beam], dict[str, Floats]]:
    """The 18 published blocks with this thickness of bottom flange, and their two columns."""
    text = (files("torsionlab") / "data" / "i-beam-displacements.csv").read_text(encoding="utf-8")
    rows = [
        {key.split()[0]: float(value) for key, value in row.items()}
        for row in csv.DictReader(text.splitlines())
    ]
    beams = []
    for row in rows:
        mm = {key: round(1000 * value, 6) for key, value in row.items()}
        height = mm["hf1"] + mm["h3"] + bottom_flange
        section = i_section(height, mm["t"], (mm["bf1"], mm["hf1"]), (mm["bf2"], bottom_flange))
        beams.append(Beam(section, CONCRETE, cracks=Cracks((mm["hcrc"],) * 2, mm["lcrc"])))
    return beams, {name: np.array([row[name] for row in rows]) for name in ("method", "lira")}


def block_twists(beams: list[Beam], method: str) -> Floats:
    """Twist per torque and length, with J by rectangles wherever the method allows it."""
    options = Options("rectangles")
    return np.array([1 / respond(beam, 1e5, method, options=options).stiffness for beam in beams])


def scatter(ratios: Floats) -> float:
    """The sample coefficient of variation, which no common scale factor changes."""
    return float(ratios.std(ddof=1) / ratios.mean())


def published_slips(height: float) -> tuple[Floats, Floats]:
    """The faces' movement at the soffit corner in mm: by the lines of D 2, and by `solid`.

    The paper gives neither the section's height nor the block's length; 220 and 400 mm are ours.
    """
    section = i_section(220, 30, (250, 40), (75, 40))
    beam = Beam(section, CONCRETE, cracks=Cracks((height, height), 400))
    lines = np.array([0.049 * height - 1.227, 0.012 * height + 0.37]) / 100
    return lines, np.array(respond(beam, 100e3, "solid").movement(37.5, 0))
