"""Simulated readings for a sheet, from known coefficients and scatter."""

from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from fitting.twist import free_length
from labdata.records import Channel, Readings, Widths
from labdata.sheet import Sheet, TwistKeys
from model.beam import Beam, Cracks
from model.bending import crack_width
from model.normal_cracks import Response, respond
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
    #: The standard deviation of the heights that the sheet does not list, in mm.
    height_scatter: float = 0.0
    #: The share of its secant stiffness that a cracked beam has lost at 80 % of the peak torque.
    softening: float = 0.0
    #: The share of a crack's movement that friction between its faces prevents.
    friction: float = 0.0


def lognormal(random: np.random.Generator, variation: float, size: int) -> Floats:
    """Draws with mean 1 and the given coefficient of variation."""
    variance = np.log1p(variation**2)
    return random.lognormal(-variance / 2, np.sqrt(variance), size)


def scattered_heights(
    beam: Beam, scatter: float, count: int, random: np.random.Generator
) -> list[float]:
    """Heights about the beam's own, within 2.5 deviations, to a fortieth of the section's."""
    assert beam.cracks is not None
    step = beam.section.height / 40
    moved = np.round(scatter * random.normal(size=count).clip(-2.5, 2.5) / step) * step
    return (beam.cracks.heights[0] + moved).tolist()


def _cracks(
    beam: Beam, base: TwistKeys, truth: Truth, random: np.random.Generator
) -> list[Cracks | None]:
    if beam.cracks is None or not (base.crack_heights or truth.height_scatter):
        return [beam.cracks] * (base.cracks or 0)
    heights = base.crack_heights or scattered_heights(
        beam, truth.height_scatter, base.cracks or 0, random
    )
    return [replace(beam.cracks, heights=(height, height)) for height in heights]


def simulate_readings(
    sheet: Sheet, torque: Floats, truth: Truth, random: np.random.Generator
) -> Readings:
    """A journal of whole dial divisions, and load in kN, for a chain of two-dial stations."""
    assert sheet.torque is not None and sheet.torque.arm is not None
    modulus = truth.coefficients.modulus_factor * lognormal(random, truth.modulus_scatter, 1)[0]
    coefficients = replace(truth.coefficients, modulus_factor=modulus)
    beam = sheet.beam()

    @cache
    def response(cracks: Cracks | None) -> Response:
        cracked = replace(beam, cracks=cracks)
        return respond(cracked, torque, truth.method, coefficients, truth.options)

    lost = truth.softening * bool(beam.cracks) * (torque / (0.8 * torque.max())) ** 2
    growth, free = 1 / (1 - lost), 1 - truth.friction
    compliance = torque / response(beam.cracks).uncracked_stiffness
    sinking = -0.02 * torque / torque.max()  # of the supports, in mm: it moves both dials alike
    moved, cracks = {}, {}
    turn = 100 * compliance  # of the beam's end, outside the first station
    for base in sheet.twist:
        assert base.start is not None and base.end is not None
        shares = free * lognormal(random, truth.crack_variation, base.cracks or 0)
        cracks[base.name] = list(zip(shares, _cracks(beam, base, truth, random), strict=True))
        rotation = sum(share * response(own).crack_rotation for share, own in cracks[base.name])
        twist = growth * (free_length(beam, base) * compliance + rotation)
        for station, angle in ((base.start, turn), (base.end, turn + twist)):
            for name, side in zip(station.gauges, (0.5, -0.5), strict=True):
                moved[name] = sinking + side * station.lever * np.tan(angle)
        turn = turn + twist
    for gauge in sheet.slip:
        other = free * lognormal(random, truth.crack_variation, 1)[0], beam.cracks
        share, own = cracks.setdefault(gauge.crack or "", [other])[0]
        movement = response(own).movement(gauge.at.x, gauge.at.z)["xz".index(gauge.direction)]
        moved[gauge.channel] = growth * share * movement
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
