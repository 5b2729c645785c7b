"""An I-section cut at the crack's tip into two tees that are joined along the web (C 1, ours)."""

from functools import lru_cache

import numpy as np

from model.errors import NotApplicable
from model.messages import msg
from model.normal_cracks.crack import Crack, CrackState, Loading
from model.normal_cracks.force_method import close_by_rotation
from model.sections import Layer, Section, between
from model.settings import Coefficients, Options
from model.types import Floats
from model.uncracked import torsion_constant

_ODD = np.arange(1, 2000, 2, dtype=float)


def solve(
    crack: Crack, loading: Loading, coefficients: Coefficients, options: Options
) -> CrackState:
    """The force method, with the crack's compliance from the two tees."""
    section, poisson = crack.beam.section, crack.beam.concrete.poisson
    if section.shape != "i":
        raise NotApplicable(
            msg(
                "the two-tee method needs an I-section, not a {}; use stepped or solid",
                section.shape,
            )
        )
    web = section.layers[1]
    if not web.bottom <= crack.height <= web.top:
        raise NotApplicable(
            msg(
                "the two-tee method needs the crack's tip in the web, {:g} to {:g} mm above the "
                "soffit, not at {:g} mm; use stepped or solid",
                web.bottom,
                web.top,
                crack.height,
            )
        )
    kind = options.torsion_constant
    whole = crack.spacing * 2 * (1 + poisson) / torsion_constant(section, kind)
    cracked = block_rotation(section, crack.height, crack.spacing, poisson, kind)
    if cracked <= whole:
        raise NotApplicable(
            msg(
                "the two-tee method makes this beam stiffer cracked than whole, because its web "
                "is too thick to act as a plate; use solid"
            )
        )
    return close_by_rotation(crack, loading, options, cracked - whole)


@lru_cache(maxsize=1024)
def block_rotation(section: Section, tip: float, length: float, poisson: float, kind: str) -> float:
    """The twist of one block with its bars cut, times modulus over torque, in 1/mm³.

    The cut's moment and lateral force are sine series, found by least complementary energy.
    """
    lower_flange, web, upper_flange = section.layers
    shear = 1 / (2 * (1 + poisson))
    plate = web.width**3 / (12 * (1 - poisson**2))
    wave = _ODD * np.pi / length
    tees = (
        (between(section, tip, section.top)[0], upper_flange, web.top - tip, 1),
        (between(section, 0, tip)[0], lower_flange, tip - web.bottom, -1),
    )
    flexibility = np.zeros((len(wave), 2, 2))
    for tee, flange, clear, side in tees:
        arm = _arm(flange, tip)
        flexibility += np.outer(arm, arm) / (shear * torsion_constant(tee, kind))
        flexibility += wave[:, None, None] ** 2 / plate * _web_bending(clear, side)
        inertia = sum(layer.thickness * layer.width**3 / 12 for layer in tee.layers)
        flange_shear = 1.2 / (shear * flange.width * flange.thickness)
        flexibility[:, 1, 1] += 1 / (inertia * wave**2) + flange_shear

    arm, upper = _arm(upper_flange, tip), shear * torsion_constant(tees[0][0], kind)
    load = np.outer(4 / (_ODD * np.pi * upper), arm)
    amplitudes = np.linalg.solve(flexibility, load[..., None])[..., 0]
    return float((length - (2 * amplitudes @ arm / wave).sum()) / upper)


def _arm(flange: Layer, tip: float) -> Floats:
    """The torque on a tee per unit moment and per unit lateral force on the cut."""
    return np.array([1, (flange.bottom + flange.top) / 2 - tip])


def _web_bending(clear: float, side: int) -> Floats:
    """A cantilever strip of web under an end moment and force, times its bending stiffness."""
    coupling = side * clear**2 / 2
    return np.array([[clear, coupling], [coupling, clear**3 / 3]])
