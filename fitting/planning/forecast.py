"""How well a campaign that is only planned would determine each coefficient.

The likelihood is replaced by its expected value under assumed coefficients and scatter, and
profiled as a real one would be. That gives the typical interval without simulating.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtri

from fitting.calibration import estimate_factor
from fitting.estimates import Estimate, variation_interval
from fitting.settings import CRACK_COEFFICIENTS, Settings
from fitting.twist import STARTS, Specimen, applicable, build, fit_twist, specimen_of, with_prisms
from labdata.progress import Progress
from labdata.records import Curves, Gauge, Record
from labdata.sheet import ChannelKeys, PointKeys, Sheet, SlipKeys
from model.messages import msg
from model.normal_cracks import torsion_constant

#: Unless told, a test is taken to twist its uncracked beam by this much, in rad/mm.
TYPICAL_TWIST = 1e-6
#: A dial's reading error in divisions, rounding included.
READING_ERROR = 0.5


@dataclass(frozen=True)
class Assumptions:
    """What the tests are expected to be like. Torque in N·mm; a dial's division in mm."""

    knag: float = 0.2
    modulus_scatter: float = 0.05
    crack_variation: float = 0.35
    torque: float | None = None
    stages: int = 10
    division: float = 0.001
    cracks: int = 10
    strength_scatter: float = 0.1


@dataclass(frozen=True)
class Plan:
    """The estimates to expect; and, best first, those with one thing added."""

    assumptions: Assumptions
    main: str | None
    expected: dict[str, Estimate]
    additions: list[tuple[str, dict[str, Estimate]]]
    left_out: dict[str, str]


def _planned(sheet: Sheet, assumed: Assumptions, finer: float = 1.0) -> Specimen | None:
    rig, beam = sheet.require_rig(), sheet.beam()
    stiffness = beam.concrete.shear_modulus * torsion_constant(beam.section)
    peak = assumed.torque or TYPICAL_TWIST * stiffness
    torque = np.linspace(0, peak, assumed.stages + 1)
    service = torque <= (rig.service_limit or rig.service_fraction * peak) * (1 + 1e-9)
    # Straight lines stand in for the readings: only the torques and the errors are used.
    line, angles = torque / stiffness, {at.angle for b in sheet.twist for _, at in b.stations}
    errors = {}
    for name in sheet.used_channels():
        scale = sheet.channels[name].scale if name in sheet.channels else None
        usual = assumed.division / (1000 if name in angles else 1)
        errors[name] = (
            READING_ERROR
            * finer
            * (abs(scale[0]) if scale and abs(scale[0]) <= 100 * usual else usual)
        )
    curves = Curves(
        [""] * len(torque),
        torque,
        torque >= 0,
        service,
        {base.name: line for base in sheet.twist},
        {gauge.channel: line for gauge in sheet.slip},
        {name: Gauge(0 * line, 0 * line) for name in errors},
        [""] * len(torque),
        peak,
    )
    return specimen_of(Record(sheet, curves), errors)


def _expected(
    specimens: Sequence[Specimen], settings: Settings, assumed: Assumptions
) -> dict[str, Estimate]:
    model = build(with_prisms(specimens), settings)
    mixed, values = model.mixed, STARTS | {"knag": assumed.knag}
    scatter = {"modulus": assumed.modulus_scatter, "crack": assumed.crack_variation}
    truth = np.array(
        [np.log(values[p.name]) for p in model.parameters]
        + [scatter.get(s, 0) ** 2 for s in model.scatters]
    )
    truth = np.clip(truth, mixed.low, mixed.high)
    mean, covariance = (moment[0] for moment in mixed.moments(truth[None]))
    # Fitting the mean takes its share out of the residuals, just as the likelihood allows for.
    normal = np.einsum("six,siy->xy", mixed.design, np.linalg.solve(covariance, mixed.design))
    left = covariance - mixed.design @ np.linalg.pinv(normal) @ mixed.design.swapaxes(1, 2)
    # A sample's variance is below its mean more often than above: the median is the typical one.
    freedom = max(model.freedom, 1)
    left = mixed.noise + (left - mixed.noise) * chdtri(freedom, 0.5) / freedom
    fit = fit_twist(replace(model, mixed=replace(mixed, observed=mean, expected=left)), truth)
    return fit.estimates | {"from_twist": fit.from_twist}


def _with_slip(sheet: Sheet, most: int) -> Sheet:
    """A gauge beside the lowest bar, on a crack of each of the first `most` cracked bases."""
    bars = sheet.beam().bars
    if not sheet.cracks or sheet.slip or not bars:
        return sheet
    bar = min(bars, key=lambda bar: (bar.z, -abs(bar.x)))
    at = PointKeys.model_construct(x=bar.x, z=bar.z)
    cracks = [base.name for base in sheet.twist if base.cracks][:most]
    gauges = tuple(
        SlipKeys(channel=f"slip on {name}", direction="x", at=at, crack=name) for name in cracks
    )
    # A crack slips by a few thousandths of a millimetre, which an ordinary dial hardly shows.
    fine = dict.fromkeys(
        (g.channel for g in gauges), ChannelKeys.model_validate({"scale": "0.0001 mm"})
    )
    return sheet.model_copy(update={"slip": gauges, "channels": sheet.channels | fine})


def _deeper(sheet: Sheet) -> Sheet:
    beam = sheet.beam()
    if not sheet.cracks or not beam.cracks:
        return sheet
    heights = tuple(max(h, min(1.25 * h, 0.85 * beam.section.height)) for h in beam.cracks.heights)
    return sheet.model_copy(update={"cracks": sheet.cracks.model_copy(update={"height": heights})})


def _additions(sheets: Sequence[Sheet]) -> Iterator[tuple[str, list[Sheet], float]]:
    first = next(sheet for sheet in sheets if sheet.cracks)
    bare = first.concrete and first.concrete.model_copy(update={"prism_moduli": ()})
    twin = first.model_copy(update={"concrete": bare})
    bases = tuple(base.model_copy(update={"cracks": 0}) for base in first.twist)
    if bases:
        control = twin.model_copy(update={"cracks": None, "slip": (), "twist": bases})
        yield msg("one more uncracked control beam"), [*sheets, control], 1.0
    if any(sheet.cracks and not sheet.slip for sheet in sheets):
        yield (
            msg("a slip gauge (0.0001 mm) on each cracked beam"),
            [_with_slip(s, 1) for s in sheets],
            1.0,
        )
    if any(not sheet.slip and sum(bool(b.cracks) for b in sheet.twist) > 1 for sheet in sheets):
        yield (
            msg("a slip gauge (0.0001 mm) in each cracked base"),
            [_with_slip(s, 99) for s in sheets],
            1.0,
        )
    yield msg("deeper cracks (a quarter higher)"), [_deeper(sheet) for sheet in sheets], 1.0
    yield msg("dials ten times finer"), list(sheets), 0.1
    yield msg("one more cracked beam"), [*sheets, twin], 1.0


def _other_factors(
    sheets: Sequence[Sheet], settings: Settings, assumed: Assumptions
) -> dict[str, Estimate]:
    bent = [sheet for sheet in sheets if sheet.bending]
    broken = [sheet for sheet in sheets if sheet.torque and sheet.torque.to_failure]
    expected = {}
    if bent and assumed.cracks > 1:
        expected["from_widths"] = variation_interval(
            assumed.crack_variation, len(bent) * (assumed.cracks - 1)
        )
    for name, tests, scatter in (
        ("spacing_factor", bent, assumed.crack_variation / np.sqrt(assumed.cracks)),
        ("strength_factor", broken, assumed.strength_scatter),
    ):
        if tests and settings.choice(name).free:
            spread = np.linspace(-1, 1, len(tests)) if len(tests) > 1 else np.zeros(1)
            values = np.exp(scatter * spread / (spread.std(ddof=1) if len(tests) > 1 else 1))
            expected |= estimate_factor(
                name, replace(settings.choice(name), by=None), list(zip(tests, values, strict=True))
            )
    return expected


def plan(
    sheets: Sequence[Sheet], settings: Settings, assumed: Assumptions, progress: Progress
) -> Plan:
    """The intervals to expect from these sheets, and what would narrow the main one most."""
    sheets = [s for s in sheets if not (s.exclude or s.id in settings.exclude or s.material)]

    def specimens(these: Sequence[Sheet], finer: float) -> tuple[list[Specimen], dict[str, str]]:
        return applicable(
            [found for s in these if (found := _planned(s, assumed, finer))], settings
        )

    planned, left_out = specimens([sheet for sheet in sheets if sheet.twist or sheet.slip], 1.0)
    left_out |= {
        s.id: msg("its sheet has no [[twist]], [[slip]] or [bending]")
        for s in sheets
        if not (s.twist or s.slip or s.bending)
    }
    settings = settings.for_concretes([specimen.sheet for specimen in planned])
    expected = _expected(planned, settings, assumed) if planned else {}
    main = next((key for key in expected if key.split("[")[0] in CRACK_COEFFICIENTS), None)
    additions = []
    for done, (name, changed, finer) in enumerate(
        _additions([s.sheet for s in planned]) if main else ()
    ):
        progress(msg("Trying additions"), done, 6)
        found, _ = specimens(changed, finer)
        if len(found) == len(changed):
            additions.append((name, _expected(found, settings, assumed)))
    additions.sort(key=lambda addition: (e := addition[1][main or ""]).high / e.low)  # type: ignore[operator]
    return Plan(
        assumed, main, expected | _other_factors(sheets, settings, assumed), additions, left_out
    )
