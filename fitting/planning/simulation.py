"""Simulated readings for a sheet, from known coefficients and scatter."""

from dataclasses import dataclass, field, replace

import numpy as np

from labdata.records import Channel, Readings, Widths
from labdata.sheet import Sheet
from model.bending import crack_width
from model.normal_cracks import respond
from model.settings import Coefficients, Options
from model.types import Floats


@dataclass(frozen=True)
class Truth:
    """What simulated tests are made from. Both scatters are lognormal, given as CoVs."""

    coefficients: Coefficients = field(default_factory=lambda: Coefficients(knag=0.2))
    modulus_scatter: float = 0.03
    crack_variation: float = 0.3
    #: The standard deviation of a dial's reading in divisions, before it is rounded.
    reading_noise: float = 0.4
    method: str = "knag"
    options: Options = field(default_factory=Options)


def lognormal(random: np.random.Generator, variation: float, size: int) -> Floats:
    """Draws with mean 1 and the given coefficient of variation."""
    variance = np.log1p(variation**2)
    return random.lognormal(-variance / 2, np.sqrt(variance), size)


def simulate_readings(
    sheet: Sheet, torque: Floats, truth: Truth, random: np.random.Generator
) -> Readings:
    """A journal of whole dial divisions, and load in kN, for a chain of two-dial stations."""
    assert sheet.torque is not None and sheet.torque.arm is not None
    modulus = truth.coefficients.modulus_factor * lognormal(random, truth.modulus_scatter, 1)[0]
    coefficients = replace(truth.coefficients, modulus_factor=modulus)
    response = respond(sheet.beam(), torque, truth.method, coefficients, truth.options)
    compliance = torque / response.uncracked_stiffness
    sinking = -0.02 * torque / torque.max()  # of the supports, in mm: it moves both dials alike
    moved, cracks = {}, {}
    turn = 100 * compliance  # the first station stands 100 mm from the clamp
    for base in sheet.twist:
        assert base.start is not None and base.end is not None
        cracks[base.name] = lognormal(random, truth.crack_variation, base.cracks or 0)
        twist = base.length * compliance + cracks[base.name].sum() * response.crack_rotation
        for station, angle in ((base.start, turn), (base.end, turn + twist)):
            for name, side in zip(station.gauges, (0.5, -0.5), strict=True):
                moved[name] = sinking + side * station.lever * np.tan(angle)
        turn = turn + twist
    for gauge in sheet.slip:
        own = cracks.setdefault(gauge.crack or "", lognormal(random, truth.crack_variation, 1))
        moved[gauge.channel] = (
            own[0] * response.movement(gauge.at.x, gauge.at.z)["xz".index(gauge.direction)]
        )
    channels = {sheet.torque.channel: Channel(torque / sheet.torque.arm / 1000, "kN")}
    for name, movement in moved.items():
        scale = sheet.channels[name].scale
        assert scale is not None
        noise = random.normal(0, truth.reading_noise, len(torque))
        channels[name] = Channel(np.round(random.uniform(4000, 6000) + movement / scale[0] + noise))
    return Readings(f"{sheet.id} (simulated)", [str(n) for n in range(len(torque))], channels)


def simulate_widths(
    sheet: Sheet, moments: Floats, cracks: int, truth: Truth, random: np.random.Generator
) -> Widths:
    """The widths of some cracks at each moment, read to 0.01 mm."""
    assert sheet.bending is not None
    factor = truth.coefficients.spacing_factor
    mean = crack_width(sheet.beam(), moments, sheet.bending.angle, spacing_factor=factor).mean_width
    widths = np.outer(mean, lognormal(random, truth.crack_variation, cracks))
    names = [str(number + 1) for number in range(cracks)] * len(moments)
    return Widths(np.repeat(moments, cracks), names, np.round(widths, 2).ravel())
