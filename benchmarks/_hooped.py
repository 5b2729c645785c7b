"""Beams with stirrups for tests and benchmarks, and the truss as a plain script solves it."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import fsolve

from model.beam import Beam, Concrete, Steel, Stirrups, modulus_from_strength
from model.sections import Section, box, circle, rectangle

STEEL_MODULUS = 200e3


class Reference(NamedTuple):
    """A 254 x 381 beam with a 216 x 343 hoop, computed independently of this package."""

    strength: float
    bars: tuple[float, float]  # Al in mm², and fyl
    stirrups: tuple[float, float]  # At / s in mm, and fyt
    peaks: dict[str, float]  # kN·m
    early: tuple[float, float]  # the truss at a surface strain of 0.0005: kN·m and mrad/m

    def beam(self) -> Beam:
        return hooped_beam(rectangle(254, 381), (216, 343), *self[:3])


def _peaks(*torques: float) -> dict[str, float]:
    return dict(zip(("truss", "ec2", "aci"), torques, strict=True))


REFERENCES = (
    Reference(28.1, (1136, 327.6), (1.016, 320.0), _peaks(43.38, 38.38, 36.72), (17.99, 12.875)),
    Reference(28.8, (2581, 331.7), (2.258, 322.8), _peaks(54.24, 63.14, 37.18), (22.24, 9.678)),
    Reference(26.5, (2581, 334.5), (0.466, 342.1), _peaks(33.72, 40.93, 34.78), (17.04, 12.767)),
)


def hooped_beam(
    section: Section,
    hoop: tuple[float, float],
    strength: float,
    bars: tuple[float, float],
    stirrups: tuple[float, float],
) -> Beam:
    """The bars are (Al, fyl), and the stirrups (At / s, fyt)."""
    return Beam(
        section,
        Concrete(modulus_from_strength(strength), compressive_strength=strength),
        steel=Steel(yield_strength=bars[1], yield_force=math.prod(bars)),
        stirrups=Stirrups(math.prod(stirrups), stirrups[1], *hoop),
    )


def random_beams(count: int, seed: int = 0) -> list[Beam]:
    """Rectangles, boxes and circles in turn, with 0.4 to 2.5 % of each kind of steel."""
    uniform, beams = np.random.default_rng(seed).uniform, []
    for index in range(count):
        width = uniform(150, 600)
        height = width * uniform(1, 2.5)
        section = (rectangle(width, height), box(width, height, width / 5), circle(width))[
            index % 3
        ]
        hoop = (0.85 * width, section.height - 0.15 * width)
        steel = width * section.height * uniform(0.004, 0.025, 2)
        bars, stirrups = (
            (steel[0], uniform(300, 600)),
            (steel[1] / 2 / sum(hoop), uniform(300, 600)),
        )
        beams.append(hooped_beam(section, hoop, uniform(20, 90), bars, stirrups))
    return beams


def truss_by_fsolve(beam: Beam, strains: np.ndarray) -> np.ndarray:
    """Torque and twist at each surface strain, each solved from the one before it."""
    section, fc = beam.section, beam.concrete.compressive_strength
    fyl, fyt = beam.steel.yield_strength, beam.stirrups.yield_strength
    bars, stirrups = beam.steel.yield_force / fyl, beam.stirrups.yield_force / fyt
    b, h, is_round = section.width, section.height, section.is_round
    peak, thickest = min(0.7 * fc**0.31, 2.8) / 1000, section.wall or b / 2

    def state(unknowns: np.ndarray, es: float) -> tuple[list[float], float, float]:
        ed = es / 2
        el, et = (math.exp(min(log, 0.0)) - ed for log in unknowns[:2].tolist())
        t, er = min(math.exp(min(unknowns[2], 9.0)), thickest), max(el + et + ed, 0.0)
        z = min(5.8 / math.sqrt(fc), 0.9) / math.sqrt(1 + 400 * er)
        r = es / (z * peak)
        mean = (
            r - r**2 / 3 if r <= 1 else 1 - 1 / (3 * r) - (r - 1) ** 3 / (3 * r * (2 / z - 1) ** 2)
        )
        sd = z * fc * mean
        ao, po = b * h - t * (b + h) + t**2, 2 * (b + h) - 4 * t
        if is_round:
            ao, po = math.pi * (b - t) ** 2 / 4, math.pi * (b - t)
        wall = ao / po * ed * (er + ed) / ((el + ed) * (et + ed))
        misfit = [
            (el + ed) * min(STEEL_MODULUS * el, fyl) * bars / (ao * ed * sd) - 1,
            (et + ed) * min(STEEL_MODULUS * et, fyt) * stirrups * po / (ao * ed * sd) - 1,
            unknowns[2] - math.log(wall),
        ]
        angle = math.atan(math.sqrt((el + ed) / (et + ed)))
        turn = math.sin(angle) * math.cos(angle)
        return misfit, 2 * ao * t * sd * turn, po / ao * (er + ed) * turn

    guess, found = np.log([2 * strains[0], 2 * strains[0], b / 6]), []
    for es in strains.tolist():
        guess, *_ = fsolve(lambda x, es=es: state(x, es)[0], guess, xtol=1e-5, full_output=True)
        found.append(state(guess, es)[1:])
    return np.array(found).T
